//! How far the solution at one step is from the continuum.

use ndarray::Array2;

use crate::control::Control;
use crate::grid::Extent;
use crate::numerics::zero_step_weights;
use crate::one_step::OneStep;
use crate::plan::Plan;
use crate::{Error, Order, Point, envelope};

/// The estimate looks at no more points than this.
const MOST_POINTS: usize = 1000;

/// Multiples of the step that a small grid is solved at again, and those for a large one.
const FINER: [f64; 3] = [1.0, 1.0 / 2.0, 1.0 / 3.0];
const COARSER: [f64; 3] = [2.0, 3.0, 4.0];

/// The nodes that all of [`COARSER`] share are this many steps apart.
const SHARED: f64 = 12.0;

/// A grid is large from this many steps along the side of a square of its area, by order.
const LARGE: [f64; 2] = [800.0, 200.0];

/// The largest error of the outputs of `plan` at the step `h`, relative to their envelope.
///
/// It is the fall to zero step of the parabola through three solutions. It is `None` if those
/// cannot be made, as happens close to overflow.
pub(crate) fn estimate(
    plan: &Plan,
    points: &[Point],
    &OneStep { h, order, control }: &OneStep,
) -> Result<Option<f64>, Error> {
    let extent = Extent::of(points);
    let is_large = extent.mean() > order.pick(LARGE) * h
        || 3.0 * extent.long() > order.most_steps() as f64 * h;
    let can_coarsen = extent.short() >= 3.0 * SHARED * h;
    let choices = if is_large && can_coarsen { &[COARSER][..] } else { &[FINER, COARSER] };
    let thinned = points.iter().rev().step_by(points.len().div_ceil(MOST_POINTS).max(1));
    for &multiples in choices.iter().filter(|&&choice| choice == FINER || can_coarsen) {
        let spacing = if multiples == FINER { h } else { SHARED * h };
        let place = |&point: &Point| {
            if multiples == FINER { point } else { point.back_to_node(0.0, spacing) }
        };
        let probed =
            envelope::with_look_back(&thinned.clone().map(place).collect::<Vec<_>>(), spacing);
        match from_steps(plan, &probed, multiples, h, order, control) {
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Ok(error) if error.is_finite() => return Ok(Some(error)),
            _ => {}
        }
    }
    Ok(None)
}

fn from_steps(
    plan: &Plan,
    probed: &[Point],
    multiples: [f64; 3],
    h: f64,
    order: Order,
    control: &Control,
) -> Result<f64, Error> {
    let solve = |multiple: &f64| OneStep { h: multiple * h, order, control }.values(plan, probed);
    let solutions = multiples.iter().map(solve).collect::<Result<Vec<_>, _>>()?;
    let [own, limit] = [1.0, 0.0].map(|at| {
        let weights = zero_step_weights(&multiples.map(|multiple| order.parameter(multiple) - at));
        let terms = weights.iter().zip(&solutions);
        // A share of each keeps the large weights from causing overflow.
        let start = Array2::zeros(solutions[0].dim());
        terms.fold(start, |sum, (weight, solution)| sum + solution * (weight / 32.0))
    });
    let mut size = envelope::of(&own);
    size.zip_mut_with(&envelope::of(&limit), |size, other| *size = size.max(*other));
    // What is left of a sum that cancels exactly is rounding, which has no error of the step.
    let floor = 1e-12 * size.fold(0.0, |largest: f64, &size| largest.max(size)).min(1.0);
    Ok(envelope::worst(envelope::asked(&(own - limit)), &size.mapv(|size| size.max(floor))))
}
