//! The solution at one step, from the quickest solver whose rounding stays small.
//!
//! Rounding is measured, not bounded: a scheme's [`twin`](Scheme::twin) rounds differently, so the
//! gap between the two solutions is the size of their errors.

use ndarray::{Array, Array2, Array3, Dimension};

use crate::control::Control;
use crate::fast::Pilot;
use crate::grid::{Extent, Node, round_down, steps_within, tidy};
use crate::method::Method;
use crate::plan::Plan;
use crate::scheme::Scheme;
use crate::stencil::Stencils;
use crate::{Error, Order, Point, envelope, limits, overflow};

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

impl OneStep<'_> {
    /// Each output of `plan` on the grid up to `last`.
    pub fn planes(&self, plan: &Plan, last: Node) -> Result<Array3<f64>, Error> {
        steps_within(last.j as f64 * self.h, self.h, self.order.most_steps())?;
        plan.planes(|scheme| {
            let solve = |method: Method, scheme: &Scheme| method.plane(scheme, last, self.control);
            self.checked(scheme, last, solve, |own, twin| {
                envelope::plane_gap(own.view(), twin.view(), self.h)
            })
        })
    }

    /// Each output of `plan` (columns) at each point (rows), and at those of its envelope.
    pub fn values(&self, plan: &Plan, probed: &[Point]) -> Result<Array2<f64>, Error> {
        steps_within(Extent::of(probed).long(), self.h, self.order.most_steps())?;
        let stencils = Stencils::new(probed, self.h)?;
        let last = plan.visit(&stencils, self.h);
        let gap = |own: &Array2<f64>, twin: &Array2<f64>| {
            envelope::worst(envelope::asked(&(own - twin)), &envelope::of(own))
        };
        let each = plan.runs.iter().map(|run| {
            let solve =
                |method, scheme: &Scheme| run.sample(method, scheme, &stencils, self.control);
            self.checked(&run.scheme, last, solve, gap)
        });
        Ok(plan.sum(probed.len(), &each.collect::<Result<Vec<_>, _>>()?, |value| value))
    }

    fn checked<D: Dimension>(
        &self,
        scheme: &Scheme,
        last: Node,
        solve: impl Fn(Method, &Scheme) -> Result<Array<f64, D>, Error>,
        gap: impl Fn(&Array<f64, D>, &Array<f64, D>) -> f64,
    ) -> Result<Array<f64, D>, Error> {
        let (Self { h, order, control }, extent) = (*self, Extent::up_to(last, self.h));
        overflow::foresee(scheme, h, extent, control)?;
        let (mut methods, mut is_quiet) = (Vec::new(), false);
        let cubic_fits = order == Order::Second || last.j.max(last.u) <= limits::SECOND_ORDER_STEPS;
        if order == Order::First {
            let pilot = Pilot::run(scheme, h, extent, control)?;
            if pilot.depth.is_none() && !cubic_fits {
                return Err(Error::DepthLimit { eta: tidy(extent.long()) });
            }
            methods.extend(
                pilot.depth.filter(|_| !pilot.is_swamped).map(|depth| Method::Fast { depth }),
            );
            is_quiet = pilot.is_quiet;
        }
        methods.extend(cubic_fits.then_some(Method::Cubic(order)));

        let prepared = scheme.prepared(h, last)?;
        let mut usable = None;
        for (tried, method) in methods.into_iter().enumerate() {
            let values = solve(method, &prepared)?;
            if !values.iter().all(|value| value.is_finite()) {
                if is_quiet || tried > 0 || order == Order::Second || !cubic_fits {
                    return Err(overflow::explain(scheme, h, extent, control));
                }
                continue;
            }
            let noise =
                if is_quiet { 0.0 } else { gap(&values, &solve(method.twin(), &prepared.twin())?) };
            if noise <= CLEAN {
                return Ok(values);
            }
            usable = (noise <= USABLE).then_some(values).or(usable);
        }
        usable.ok_or_else(|| self.refusal(scheme, extent, USABLE))
    }

    /// The error for a solution whose rounding passes `allowed`, with the range in which it does not.
    pub fn refusal(&self, scheme: &Scheme, extent: Extent, allowed: f64) -> Error {
        let step = self.h.max(extent.long() / SCOUT_STEPS);
        let (last, method, control) =
            (extent.last(step), Method::Cubic(self.order), self.control.silent());
        let first_bad_node = || {
            let scheme = scheme.prepared(step, last)?;
            let own = method.plane(&scheme, last, &control)?;
            let twin = method.plane(&scheme.twin(), last, &control)?;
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
