//! The solution at one step, from the quickest solver whose rounding stays small.
//!
//! Rounding is measured, not bounded: a problem's [`twin`](DiscreteProblem::twin) rounds
//! differently, so the gap between the two solutions is the size of their errors.

use ndarray::{Array, Array2, Array3, Dimension, s};

use crate::accuracy::pilot::Pilot;
use crate::accuracy::{envelope, overflow};
use crate::request::grid::{Extent, Node, round_down, steps_within, tidy};
use crate::request::plan::Plan;
use crate::sweep::control::Control;
use crate::sweep::method::Method;
use crate::sweep::problem::{DiscreteProblem, Problem};
use crate::sweep::side_by_side;
use crate::{Error, Order, Point, limits};

/// Rounding, relative to the envelope, above which the next solver is tried.
const CLEAN: f64 = 1e-11;

/// The same, above which a result is refused.
const USABLE: f64 = 1e-9;

/// Steps in the run that finds how far a refused solution would hold.
const SCOUT_STEPS: f64 = 500.0;

#[derive(Clone, Copy)]
pub(crate) struct OneStep<'a> {
    pub h: f64,
    pub order: Order,
    pub control: &'a Control,
}

/// The outputs of a plan, and the method that each of its parts needed.
pub(crate) struct Solved<T> {
    pub values: T,
    pub methods: Vec<Method>,
}

impl OneStep<'_> {
    /// Each output of `plan` on the grid up to `last`.
    pub fn planes(&self, plan: &Plan, last: Node) -> Result<Solved<Array3<f64>>, Error> {
        steps_within(last.j as f64 * self.h, self.h, self.order.most_steps())?;
        let mut methods = Vec::new();
        let values = plan.planes(|problem| {
            let solve = |method: Method, problem: &DiscreteProblem| {
                method.plane(problem, last, self.control)
            };
            let (values, method) = self.checked(problem, last, solve, |own, twin| {
                envelope::plane_gap(own.view(), twin.view(), self.h)
            })?;
            methods.push(method);
            Ok(values)
        })?;
        Ok(Solved { values, methods })
    }

    /// Each output of `plan` (columns) at each point (rows): first those of `probed`, which are
    /// [`envelope::with_look_back`] and where rounding is checked, and then those of `extra`.
    pub fn values(
        &self,
        plan: &Plan,
        probed: &[Point],
        extra: &[Point],
    ) -> Result<Solved<Array2<f64>>, Error> {
        steps_within(Extent::of(probed).long(), self.h, self.order.most_steps())?;
        let stencils = plan.stencils(&[probed, extra].concat(), self.h)?;
        let last = plan.visit(&stencils, self.h);
        let gap = |own: &Array2<f64>, twin: &Array2<f64>| {
            let [own, twin] = [own, twin].map(|all| all.slice(s![..probed.len(), ..]).to_owned());
            envelope::worst(envelope::asked(&(&own - twin)), &envelope::of(&own))
        };
        let (parts, threads) = (&plan.parts, plan.parts_at_once(self.order, last, self.control));
        let each = side_by_side::each(parts.len(), threads, |n| {
            let part = &parts[n];
            let solve = |method, problem: &DiscreteProblem| {
                part.sample(method, problem, &stencils, self.control)
            };
            self.checked(&part.problem, last, solve, gap)
        })?;
        let (each, methods): (Vec<_>, _) = each.into_iter().unzip();
        Ok(Solved { values: plan.sum(probed.len() + extra.len(), &each, |value| value), methods })
    }

    /// The same by a given method for each part, with no check.
    pub fn values_by(
        &self,
        methods: &[Method],
        plan: &Plan,
        points: &[Point],
    ) -> Result<Array2<f64>, Error> {
        let stencils = plan.stencils(points, self.h)?;
        let last = plan.visit(&stencils, self.h);
        let (parts, threads) = (&plan.parts, plan.parts_at_once(self.order, last, self.control));
        let each = side_by_side::each(parts.len(), threads, |n| {
            let problem = parts[n].problem.at_step(self.h, last)?;
            parts[n].sample(methods[n], &problem, &stencils, self.control)
        })?;
        Ok(plan.sum(points.len(), &each, |value| value))
    }

    /// What `solve` gives by the quickest method whose `gap` to its twin is small, and that method.
    fn checked<D: Dimension>(
        &self,
        problem: &Problem,
        last: Node,
        solve: impl Fn(Method, &DiscreteProblem) -> Result<Array<f64, D>, Error>,
        gap: impl Fn(&Array<f64, D>, &Array<f64, D>) -> f64,
    ) -> Result<(Array<f64, D>, Method), Error> {
        let (Self { h, order, control }, extent) = (*self, Extent::up_to(last, self.h));
        overflow::foresee(problem, h, extent, control)?;
        let (mut methods, mut is_quiet) = (Vec::new(), false);
        let cubic_fits = order == Order::Second || last.j.max(last.u) <= limits::SECOND_ORDER_STEPS;
        if order == Order::First {
            let pilot = Pilot::run(problem, h, extent, control)?;
            if pilot.depth.is_none() && !cubic_fits {
                return Err(Error::DepthLimit { eta: tidy(extent.long()) });
            }
            methods.extend(
                pilot.depth.filter(|_| !pilot.is_swamped).map(|depth| Method::Fast { depth }),
            );
            is_quiet = pilot.is_quiet;
        }
        methods.extend(cubic_fits.then_some(Method::Cubic(order)));

        let discrete = problem.at_step(h, last)?;
        let mut usable = None;
        for (tried, method) in methods.into_iter().enumerate() {
            let values = solve(method, &discrete)?;
            if !values.iter().all(|value| value.is_finite()) {
                if is_quiet || tried > 0 || order == Order::Second || !cubic_fits {
                    return Err(overflow::explain(problem, h, extent, control));
                }
                continue;
            }
            let noise =
                if is_quiet { 0.0 } else { gap(&values, &solve(method.twin(), &discrete.twin())?) };
            if noise <= CLEAN {
                return Ok((values, method));
            }
            usable = (noise <= USABLE).then_some((values, method)).or(usable);
        }
        usable.ok_or_else(|| self.refusal(problem, extent, USABLE))
    }

    /// The error for a solution whose rounding passes `allowed`, with the range in which it does not.
    pub fn refusal(&self, problem: &Problem, extent: Extent, allowed: f64) -> Error {
        let step = self.h.max(extent.long() / SCOUT_STEPS);
        let (last, method, control) =
            (extent.last(step), Method::Cubic(self.order), self.control.silent());
        let first_bad_node = || {
            let problem = problem.at_step(step, last)?;
            let own = method.plane(&problem, last, &control)?;
            let twin = method.plane(&problem.twin(), last, &control)?;
            let (own, twin) = (own.view(), twin.view());
            // The scout's coarser grid makes fewer errors, and they grow more slowly.
            let bad =
                envelope::plane_gaps(&own, &twin, step).filter(|(_, gap)| *gap > allowed / 30.0);
            Ok(bad.map(|(node, _)| node).min().unwrap_or(last.j.max(last.u)))
        };
        first_bad_node().map_or_else(
            |other| other,
            |node| {
                let safe =
                    0.9 * (node as f64 * step).min(limits::SECOND_ORDER_STEPS as f64 * self.h);
                Error::Rounding { eta: tidy(extent.long()), safe_eta: round_down(safe) }
            },
        )
    }
}
