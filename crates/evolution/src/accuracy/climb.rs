//! Climbing one ladder: solving at each of its steps until the error meets the tolerance.

use ndarray::{Array2, Zip, s};

use crate::accuracy::continuum::{BY_ROUNDING, BY_STEPS, Continuum, Limit};
use crate::accuracy::ladder::{LEAST_LEVELS, Ladder};
use crate::accuracy::one_step::OneStep;
use crate::accuracy::pilot::Pilot;
use crate::accuracy::roughness::{self, RoughSpot, Roughness};
use crate::accuracy::{envelope, overflow};
use crate::request::grid::{Extent, Node, tidy};
use crate::request::plan::{Part, Plan};
use crate::sweep::method::Method;
use crate::sweep::problem::DiscreteProblem;
use crate::sweep::side_by_side;
use crate::{Error, Order, Point};

/// Rounding is measured on the grids up to this level, and on finer ones only if it shows there.
const WATCHED_LEVEL: usize = 2;

/// Rounding below this share of the envelope is what the ladder allows for anyway.
const QUIET: f64 = 1e-12;

/// One measurement of rounding can be low by chance, and finer grids make more.
const ROUNDING_MARGIN: f64 = 4.0;

/// Where flavours cancel, the tolerance is relative to no less than this share of the parts.
const CANCELLATION: f64 = 0.05;

/// For a response, it is relative to no less than this share of the observable's largest one.
const AMONG_RESPONSES: f64 = 0.1;

/// Rounding is real, and not the noise of its own measurement, from this share of the envelope.
const AUDIBLE: f64 = 10.0 * QUIET;

/// Interpolation on a coarse grid draws on far nodes, whose rounding fades on finer ones. Rounding
/// that keeps this share of its size from one level to the next is there to stay.
const LASTING_SHARE: f64 = 0.3;

/// Rounding is blamed for a missed tolerance only once it is this share of the truncation error.
/// Until then the truncation hides it, and its measurement says little.
const BLAMED_SHARE: f64 = 0.1;

/// An error that rises from one level to the next has met rounding if its best was within this
/// factor of the ordinary noise. Further above, the rise is chance and finer levels go on to gain.
const STALLED_WITHIN: f64 = 1e3;

/// The pilot chooses a depth for steps down to the coarsest over this. The depth that is needed
/// hardly changes below that.
const PILOT_REFINEMENT: f64 = 64.0;

/// The extrapolation amplifies the recursion's truncation error, so each this many levels of depth
/// get one more.
const LEVELS_FOR_EACH_SPARE: usize = 8;

/// At a jump, the error of one grid is up to this many times what its mean gap accounts for.
const ROUGHNESS_MARGIN: f64 = 3.0;

/// A trial takes a forecast for a promise if that is this many times below the tolerance.
const TRUSTED_FORECAST: f64 = 10.0;

/// Everything that one grid gives, by point and output.
struct Level {
    /// With the rows of the envelope's points.
    values: Array2<f64>,
    /// The largest size near each point: of the output, and of the sweeps that add up to it.
    envelope: Array2<f64>,
    parts: Array2<f64>,
    /// The gap to the twin, if that was solved.
    rounding: Option<Array2<f64>>,
}

/// What one grid misses of a user's functions, by point and output.
struct Missed {
    /// Its effect on the limit.
    errors: Array2<f64>,
    /// The size below which an output counts as vanished.
    faint: Array2<f64>,
    spot: RoughSpot,
}

/// What is known of a user's function as the ladder is climbed.
#[derive(PartialEq)]
enum Function {
    /// No grid so far has missed enough of it to matter, or there is none.
    Resolved,
    /// One has, but the finest grid would not.
    Resolvable,
}

impl Function {
    /// The spot that keeps every grid from the tolerance, if there is one. A survey of the `finest`
    /// grid tells that far more cheaply than a sweep.
    fn obstacle(
        &mut self,
        missed: Missed,
        is_last: bool,
        is_rough: impl Fn(&Missed) -> bool,
        finest: impl FnOnce() -> Result<Missed, Error>,
    ) -> Result<Option<RoughSpot>, Error> {
        if *self == Self::Resolved && is_rough(&missed) {
            let finest = finest()?;
            if is_rough(&finest) {
                return Ok(Some(finest.spot));
            }
            *self = Self::Resolvable;
        }
        Ok((is_last && *self == Self::Resolvable).then_some(missed.spot))
    }
}

impl Continuum<'_> {
    pub(super) fn climb(&self, ladder: &Ladder) -> Result<Limit, Error> {
        let (extent, requested) = (Extent::of(self.points), self.tolerance.get());
        let give_up =
            |reached, reason| Err(Error::ToleranceNotReached { requested, reached, reason });
        let levels = ladder.levels(extent);
        if levels < LEAST_LEVELS {
            let range = tidy(extent.long() + self.plan.start);
            return Err(Error::RangeTooLong { range, limit: ladder.most_steps() });
        }
        if let Some(floor) = ladder.floor(extent).filter(|&floor| floor > requested) {
            return give_up(floor, BY_ROUNDING);
        }
        let probed = envelope::with_look_back(self.points, ladder.envelope_step(self.plan));
        let methods = self.methods(ladder, &probed)?;
        let (mut solutions, mut limits_so_far) = (Vec::new(), Vec::new());
        // The least relative error of any level so far.
        let mut reached = f64::INFINITY;
        // The last level's rounding relative to the envelope, and whether the next one measures it.
        let mut measured = 0.0;
        let mut is_watched = true;
        let mut function = Function::Resolved;
        for number in 0..levels {
            let step = ladder.step(number);
            let mut level = self.level(self.plan, &methods, &probed, step, is_watched)?;
            let before = measured;
            measured =
                level.rounding.as_ref().map_or(0.0, |gap| envelope::worst(gap, &level.parts));
            is_watched = number < WATCHED_LEVEL || measured > QUIET;
            solutions.push(std::mem::take(&mut level.values));
            limits_so_far.push(ladder.extrapolate(&solutions));
            // Only the last three are compared, and with many points they are large.
            limits_so_far.drain(..limits_so_far.len().saturating_sub(3));
            if number + 1 < LEAST_LEVELS {
                continue;
            }

            let [older, old, new] = limits_so_far.last_chunk().expect("there are several levels");
            let mut size = self.size(new, &level);
            let missed_at = |number| self.missed(ladder, number, &methods, &probed, &level);
            let missed = self.plan.has_function().then(|| missed_at(number)).transpose()?;
            if let Some(missed) = &missed {
                size.zip_mut_with(&missed.faint, |size, faint| *size = size.max(*faint));
            }
            let [older, old, new] = [older, old, new].map(envelope::asked);
            let (amplification, noise) =
                (ladder.amplification(number), ladder.noise(number, extent));
            let mut errors = Zip::from(new).and(old).and(older).map_collect(|new, old, older| {
                ladder.truncation((new - old).abs(), (old - older).abs())
            });
            let truncation = envelope::worst(&errors, &size);
            Zip::from(&mut errors).and(&size).and(&level.parts).for_each(|error, size, parts| {
                *error += noise * size.max(*parts);
            });
            if let Some(gap) = &level.rounding {
                errors.scaled_add(ROUNDING_MARGIN * amplification, gap);
            }
            if let Some(missed) = &missed {
                errors += &missed.errors;
            }
            let worst = envelope::worst(&errors, &size);
            if worst <= requested {
                return Ok([new.to_owned(), errors]);
            }

            let is_lasting = measured > AUDIBLE && measured > LASTING_SHARE * before;
            // A response that all but vanishes is noisy beside itself, and harmless beside the others.
            let harmful = level.rounding.as_ref().map_or(0.0, |gap| envelope::worst(gap, &size));
            if is_lasting
                && ROUNDING_MARGIN * amplification * measured.min(harmful)
                    > requested.max(BLAMED_SHARE * truncation)
            {
                let allowed = requested / (ROUNDING_MARGIN * ladder.amplification(usize::MAX));
                return Err(self.swamped(step, allowed));
            }
            let is_stalled = worst > reached && reached < STALLED_WITHIN * noise;
            reached = reached.min(worst);
            if is_stalled {
                return give_up(reached, BY_ROUNDING);
            }
            let is_rough =
                |missed: &Missed| envelope::worst(&missed.errors, &size) > requested.max(noise);
            if let Some(missed) = missed {
                let levels = ladder.levels_if_rough(extent, self.is_trial);
                let finest = || missed_at(levels.max(LEAST_LEVELS) - 1);
                if let Some(spot) =
                    function.obstacle(missed, number + 1 >= levels, is_rough, finest)?
                {
                    return Err(spot.refusal(requested, reached));
                }
            }
            if function != Function::Resolved {
                // No forecast holds for such a function.
                continue;
            }
            if self.is_trial && !ladder.is_for_a_trial(number + 1, extent) {
                let promised = TRUSTED_FORECAST * ladder.forecast(number, extent, truncation);
                return if promised <= requested {
                    Ok([new.to_owned(), errors])
                } else {
                    give_up(promised.min(reached), BY_STEPS)
                };
            }
            match ladder.out_of_reach(number, extent, truncation, requested) {
                Some((best, true)) => return give_up(best.min(reached), BY_ROUNDING),
                Some((best, false)) => return give_up(best.min(reached), BY_STEPS),
                None => {}
            }
        }
        give_up(reached, BY_STEPS)
    }

    /// What the grid at the level `number` misses. `solved` is any level, for the outputs' size.
    fn missed(
        &self,
        ladder: &Ladder,
        number: usize,
        methods: &[Method],
        probed: &[Point],
        solved: &Level,
    ) -> Result<Missed, Error> {
        let (h, extent) = (ladder.step(number), Extent::of(self.points));
        let last = Node::corner(&self.plan.stencils(probed, h)?.nodes);
        let mut found = Roughness::measure(self.plan, last, h)?;
        let mut errors = self.level(&found.plan, methods, probed, ladder.step(0), false)?.parts;
        errors += &roughness::at_points(self.plan, self.points, h, &mut found.spot)?;
        // A coupling that is off by some share moves the exponent of the growth by as much.
        let exponent = self.plan.equations.growth_bound(extent.long())? * extent.mean();
        errors.scaled_add(found.of_coupling * (1.0 + exponent), &solved.parts);
        errors *= ROUGHNESS_MARGIN * ladder.amplification(number);
        Ok(Missed {
            errors,
            faint: found.faint(self.points, self.tolerance.get()),
            spot: found.spot,
        })
    }

    /// What the tolerance is relative to: the envelope of the limit. That of a grid can be far larger
    /// where the limit vanishes, so it counts only up to the size of the initial condition.
    fn size(&self, limit: &Array2<f64>, level: &Level) -> Array2<f64> {
        let initial = self.plan.parts.iter().map(|part| part.problem.size()).fold(0.0, f64::max);
        let mut size = Zip::from(&envelope::of(limit))
            .and(&level.envelope)
            .and(&level.parts)
            .map_collect(|limit, grid, parts| {
                limit.max(grid.min(initial)).max(CANCELLATION * (parts - grid))
            });
        for first in 0..self.plan.observables {
            let step = self.plan.observables as isize;
            for mut responses in size.slice_mut(s![.., first..;step]).rows_mut() {
                let least = AMONG_RESPONSES * responses.fold(0.0, |most: f64, &own| most.max(own));
                responses.mapv_inplace(|own| own.max(least));
            }
        }
        size
    }

    /// How to make each sweep of the plan.
    fn methods(&self, ladder: &Ladder, probed: &[Point]) -> Result<Vec<Method>, Error> {
        if ladder.order == Order::Second {
            return Ok(vec![Method::Cubic(Order::Second); self.plan.parts.len()]);
        }
        let h0 = ladder.step(0);
        let extent = Extent::up_to(self.plan.visit(&self.plan.stencils(probed, h0)?, h0), h0);
        let method = |part: &Part| {
            let depth =
                Pilot::run(&part.problem, h0 / PILOT_REFINEMENT, extent, self.control)?.depth;
            let depth =
                depth.ok_or(Error::DepthLimit { eta: tidy(Extent::of(self.points).long()) })?;
            Ok(Method::Fast { depth: depth + depth / LEVELS_FOR_EACH_SPARE + 1 })
        };
        self.plan.parts.iter().map(method).collect()
    }

    fn level(
        &self,
        plan: &Plan,
        methods: &[Method],
        probed: &[Point],
        h: f64,
        with_twin: bool,
    ) -> Result<Level, Error> {
        let stencils = self.plan.stencils(probed, h)?;
        let (last, extent) = (plan.visit(&stencils, h), Extent::of(self.points));
        let (parts, control) = (&plan.parts, self.control);
        let overflows = |part: &Part| overflow::explain(&part.problem, 0.0, extent, control);
        let is_second_order = methods.contains(&Method::Cubic(Order::Second));
        let order = if is_second_order { Order::Second } else { Order::First };
        let threads = self.plan.parts_at_once(order, last, control);
        let swept = side_by_side::each(parts.len(), threads, |n| {
            let (part, method) = (&parts[n], methods[n]);
            let problem = part.problem.at_step(h, last)?;
            let sample = |method: Method, problem: &DiscreteProblem| {
                method.sample(problem, &part.functionals, &stencils.nodes, control)
            };
            let values = sample(method, &problem)?;
            if !values.iter().all(|value| value.is_finite()) {
                return Err(overflows(part));
            }
            let twin = with_twin.then(|| sample(method.twin(), &problem.twin())).transpose()?;
            let gap = twin.map(|twin| twin - &values);
            Ok((values, gap))
        })?;
        let (each, gaps): (Vec<_>, Vec<_>) = swept.into_iter().unzip();
        let gaps: Vec<_> = gaps.into_iter().flatten().collect();
        let (each, gaps) = (stencils.interpolate_each(&each)?, stencils.interpolate_each(&gaps)?);
        if let Some(n) = each.iter().position(|own| !own.iter().all(|value| value.is_finite())) {
            return Err(overflows(&plan.parts[n]));
        }
        let values = plan.sum(probed.len(), &each, |value| value);
        Ok(Level {
            envelope: envelope::of(&values),
            values,
            parts: envelope::of(&plan.sum(probed.len(), &each, f64::abs)),
            rounding: with_twin.then(|| envelope::of(&plan.sum(probed.len(), &gaps, f64::abs))),
        })
    }

    /// The error for rounding that grows past `allowed`, with the range that every sweep allows.
    fn swamped(&self, h: f64, allowed: f64) -> Error {
        let solver = OneStep { h, order: Order::Second, control: self.control };
        let refusals = (self.plan.parts.iter())
            .map(|part| solver.refusal(&part.problem, Extent::of(self.points), allowed));
        let range = |error: &Error| {
            if let Error::Rounding { safe_eta, .. } = error { *safe_eta } else { -1.0 }
        };
        refusals.min_by(|a, b| range(a).total_cmp(&range(b))).expect("rounding needs a sweep")
    }
}
