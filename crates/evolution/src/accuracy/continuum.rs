//! Richardson extrapolation to zero step.
//!
//! At a fixed point the error of a scheme is a power series in h, or in h² at second order.
//! Solutions at h0/1, h0/2, h0/3, h0/4, h0/6, … are extrapolated to h = 0 until the result stops
//! changing.

use ndarray::{Array2, Zip, s};

use crate::accuracy::ladder::{LEAST_LEVELS, Ladder};
use crate::accuracy::one_step::OneStep;
use crate::accuracy::pilot::Pilot;
use crate::accuracy::stencil::Stencils;
use crate::accuracy::{envelope, overflow};
use crate::request::grid::{Extent, round_down, steps_within, tidy};
use crate::request::plan::{Part, Plan};
use crate::sweep::control::Control;
use crate::sweep::method::Method;
use crate::sweep::problem::DiscreteProblem;
use crate::{Error, Order, Point, Tolerance};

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

/// To say how far a refused limit would hold, its range is shrunk by this factor, at most so many
/// times, which reaches a tenth of the first guess.
const RETRY_SHRINK: f64 = 0.75;
const MOST_RETRIES: usize = 8;

/// The range that is quoted is this share of one that held, as the user's points will differ.
const QUOTED_SHARE: f64 = 0.9;

const BY_ROUNDING: &str = "because rounding errors are larger";
const BY_STEPS: &str = "because it needs a grid past the limit on steps";

/// The values, by point and output, and their errors.
pub(crate) type Limit = [Array2<f64>; 2];

pub(crate) struct Continuum<'a> {
    pub plan: &'a Plan,
    pub points: &'a [Point],
    /// The distance between the points, if they are a cut through a grid.
    pub spacing: Option<f64>,
    pub tolerance: Tolerance,
    pub order: Option<Order>,
    pub control: &'a Control,
}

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

impl Continuum<'_> {
    pub fn solve(&self) -> Result<Limit, Error> {
        for part in &self.plan.parts {
            overflow::foresee(&part.problem, 0.0, Extent::of(self.points), self.control)?;
        }
        match self.by_any_ladder() {
            Err(Error::Rounding { eta, safe_eta }) => {
                Err(Error::Rounding { eta, safe_eta: self.range_that_holds(safe_eta / eta)? })
            }
            result => result,
        }
    }

    /// Shrinks the rectangle from `share` of its size until the limit can be taken.
    fn range_that_holds(&self, mut share: f64) -> Result<f64, Error> {
        for _ in 0..MOST_RETRIES {
            let scaled = |point: &Point| Point::new(share * point.s10(), share * point.eta());
            let points = &self.points.iter().map(scaled).collect::<Vec<_>>();
            match (Continuum { points, spacing: None, ..*self }).by_any_ladder() {
                Ok(_) => return Ok(round_down(QUOTED_SHARE * Extent::of(points).long())),
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(_) => share *= RETRY_SHRINK,
            }
        }
        Ok(0.0)
    }

    /// The limit by the first ladder that reaches the tolerance.
    fn by_any_ladder(&self) -> Result<Limit, Error> {
        let extent = Extent::of(self.points);
        let ladders = &Ladder::choose(self.plan, extent, self.spacing, self.tolerance, self.order)?;
        let mut failures = Vec::new();
        for ladder in ladders {
            match self.climb(ladder) {
                Err(
                    failure @ (Error::ToleranceNotReached { .. }
                    | Error::Rounding { .. }
                    | Error::TooManySteps { .. }
                    | Error::DepthLimit { .. }),
                ) => failures.push(failure),
                result => return result,
            }
        }
        let distance = |failure: &Error| match *failure {
            Error::Rounding { safe_eta, .. } => -safe_eta,
            Error::ToleranceNotReached { reached, .. } => reached,
            _ => f64::INFINITY,
        };
        let nearest = failures.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        Err(nearest.expect("there is always a ladder"))
    }

    fn climb(&self, ladder: &Ladder) -> Result<Limit, Error> {
        let (extent, requested) = (Extent::of(self.points), self.tolerance.get());
        let give_up =
            |reached, reason| Err(Error::ToleranceNotReached { requested, reached, reason });
        steps_within(extent.long(), ladder.step(LEAST_LEVELS - 1), ladder.most_steps())?;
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
        for number in 0..ladder.levels(extent) {
            let mut level = self.level(&methods, &probed, ladder.step(number), is_watched)?;
            let before = measured;
            measured =
                level.rounding.as_ref().map_or(0.0, |gap| envelope::worst(gap, &level.parts));
            is_watched = number < WATCHED_LEVEL || measured > QUIET;
            solutions.push(std::mem::take(&mut level.values));
            limits_so_far.push(ladder.extrapolate(&solutions));
            if number + 1 < LEAST_LEVELS {
                continue;
            }

            let [older, old, new] = limits_so_far.last_chunk().expect("there are several levels");
            let size = self.size(new, &level);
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
            let worst = envelope::worst(&errors, &size);
            if worst <= requested {
                return Ok([new.to_owned(), errors]);
            }
            let is_lasting = measured > AUDIBLE && measured > LASTING_SHARE * before;
            if is_lasting
                && ROUNDING_MARGIN * amplification * measured
                    > requested.max(BLAMED_SHARE * truncation)
            {
                let allowed = requested / (ROUNDING_MARGIN * ladder.amplification(usize::MAX));
                return Err(self.swamped(ladder.step(number), allowed));
            }
            let is_stalled = worst > reached && reached < STALLED_WITHIN * noise;
            reached = reached.min(worst);
            if is_stalled {
                return give_up(reached, BY_ROUNDING);
            }
            match ladder.out_of_reach(number, extent, truncation, requested) {
                Some((best, true)) => return give_up(best.min(reached), BY_ROUNDING),
                Some((best, false)) => return give_up(best.min(reached), BY_STEPS),
                None => {}
            }
        }
        give_up(reached, BY_STEPS)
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
        let extent = Extent::up_to(self.plan.visit(&Stencils::new(probed, h0)?, h0), h0);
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
        methods: &[Method],
        probed: &[Point],
        h: f64,
        with_twin: bool,
    ) -> Result<Level, Error> {
        let (plan, stencils) = (self.plan, Stencils::new(probed, h)?);
        let (last, mut each, mut gaps) = (plan.visit(&stencils, h), Vec::new(), Vec::new());
        let overflows = |part: &Part| {
            overflow::explain(&part.problem, 0.0, Extent::of(self.points), self.control)
        };
        for (part, &method) in plan.parts.iter().zip(methods) {
            let problem = part.problem.at_step(h, last)?;
            let sample = |method: Method, problem: &DiscreteProblem| {
                method.sample(problem, &part.functionals, &stencils.nodes, self.control)
            };
            let values = sample(method, &problem)?;
            if !values.iter().all(|value| value.is_finite()) {
                return Err(overflows(part));
            }
            if with_twin {
                gaps.push(sample(method.twin(), &problem.twin())? - &values);
            }
            each.push(values);
        }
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
