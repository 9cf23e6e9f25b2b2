//! How far the solution at one step is from the continuum.
//!
//! The same points are solved at other steps, and a Richardson extrapolation through all of them
//! gives the distance to zero step.

use ndarray::{Array2, ArrayView2, Axis};

use super::envelope;
use super::one_step::OneStep;
use crate::numerics::zero_step_weights;
use crate::request::grid::Extent;
use crate::request::plan::Plan;
use crate::sweep::method::Method;
use crate::{Error, Order, Point};

/// The estimate looks at no more points than this.
const MOST_POINTS: usize = 1000;

/// Other steps to solve at, as multiples of the step that was asked for.
#[derive(Clone, Copy, PartialEq)]
struct OtherSteps {
    multiples: &'static [f64],
    /// The nodes that all of those grids share are this many steps apart.
    shared: f64,
}

/// For a small grid, where time does not matter.
const FINER: OtherSteps = OtherSteps { multiples: &[1.0 / 2.0, 1.0 / 3.0], shared: 1.0 };

/// For a large one: 42% more work at first order, and 18% at second.
const COARSER: OtherSteps = OtherSteps { multiples: &[2.0, 3.0, 4.0], shared: 12.0 };

/// For a very large one that is well resolved: 5% more work at first order, and 1% at second.
const FAR_COARSER: OtherSteps = OtherSteps { multiples: &[5.0, 10.0, 20.0], shared: 20.0 };

/// A grid is large from this many steps along the side of a square of its area, by order.
const LARGE: [f64; 2] = [800.0, 200.0];

/// It is very large from this many steps along its long side, and this many along its short one.
const VERY_LARGE: [f64; 2] = [1500.0, 1000.0];
const NOT_THIN: f64 = 200.0;

/// A step h moves the exponent of the growth in proportion to h η times the size of the matrices.
/// Up to this value of that product, far coarser grids gave the error within a factor of two for
/// every built-in set. Past it their phases are too far off to extrapolate from.
const WELL_RESOLVED: f64 = 7.0;

/// Nor can one extrapolate from a grid whose solution has another size altogether. This is the
/// most that the logarithm of their ratio may be, on average over the points.
const MOST_LOG_RATIO: f64 = 0.6;

/// A coarse grid says little unless it has this many shared nodes along its short side.
const LEAST_SHARED_NODES: f64 = 3.0;

/// Weights are divided by this, so that they cannot make a sum overflow. It cancels in the ratio.
const HEADROOM: f64 = 32.0;

/// Below this share of the largest output, what is left of a sum that cancels exactly is rounding,
/// which has no error of the step.
const CANCELLED: f64 = 1e-12;

/// The estimate's plan: each choice of other steps to try in turn, with the points that it compares.
pub(crate) struct StepError(Vec<(OtherSteps, Vec<Point>)>);

impl StepError {
    pub fn new(plan: &Plan, points: &[Point], &OneStep { h, order, .. }: &OneStep) -> Self {
        let extent = Extent::of(points);
        let is_large = extent.mean() > order.pick(LARGE) * h
            || 3.0 * extent.long() > order.most_steps() as f64 * h;
        let is_very_large =
            extent.long() > order.pick(VERY_LARGE) * h && extent.short() >= NOT_THIN * h;
        let shift = order.parameter(h) * extent.long() * plan.equations.rate_scale().powi(2);
        let can_coarsen = extent.short() >= LEAST_SHARED_NODES * COARSER.shared * h;
        let choices = [
            (FAR_COARSER, is_very_large && shift <= WELL_RESOLVED),
            (FINER, !(can_coarsen && (is_large || is_very_large))),
            (COARSER, can_coarsen),
        ];
        let thinned = points.iter().rev().step_by(points.len().div_ceil(MOST_POINTS).max(1));
        let with_points = |(steps, _): (OtherSteps, bool)| {
            let spacing = steps.shared * h;
            let place = |&point: &Point| {
                if steps == FINER { point } else { point.back_to_node(0.0, spacing) }
            };
            let mut placed: Vec<_> = thinned.clone().map(place).collect();
            placed.dedup();
            (steps, envelope::with_look_back(&placed, spacing))
        };
        Self(choices.into_iter().filter(|(_, suits)| *suits).map(with_points).collect())
    }

    /// Where the estimate needs the solution at the step itself.
    pub fn points(&self) -> Vec<Point> {
        self.0.iter().flat_map(|(_, points)| points).copied().collect()
    }

    /// The largest error of the outputs of `plan`, relative to their envelope. `own` holds them at
    /// [`points`](Self::points), as `methods` gave them.
    ///
    /// It is `None` if the other grids cannot be solved, as happens close to overflow.
    pub fn estimate(
        &self,
        plan: &Plan,
        solver: &OneStep,
        methods: &[Method],
        mut own: ArrayView2<f64>,
    ) -> Result<Option<f64>, Error> {
        for (steps, points) in &self.0 {
            let (at_points, rest) = own.split_at(Axis(0), points.len());
            own = rest;
            let solve = |multiple: &f64| {
                let other = OneStep { h: multiple * solver.h, ..*solver };
                // A method that holds on one grid holds on any coarser one.
                if *multiple > 1.0 {
                    other.values_by(methods, plan, points)
                } else {
                    other.values(plan, points, &[]).map(|solved| solved.values)
                }
            };
            match steps.multiples.iter().map(solve).collect::<Result<Vec<_>, _>>() {
                Ok(others) if *steps == FAR_COARSER && !is_of_one_size(at_points, &others[0]) => {}
                Ok(others) => {
                    let error = distance_to_limit(at_points, &others, *steps, solver.order);
                    if error.is_finite() {
                        return Ok(Some(error));
                    }
                }
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(_) => {}
            }
        }
        Ok(None)
    }
}

fn is_of_one_size(own: ArrayView2<f64>, other: &Array2<f64>) -> bool {
    let ratios = envelope::of(other) / envelope::of(&own.to_owned());
    ratios.columns().into_iter().all(|of_output| {
        // Where both are zero there is nothing to compare.
        let logs: Vec<_> =
            of_output.iter().map(|ratio| ratio.ln()).filter(|log| !log.is_nan()).collect();
        logs.iter().sum::<f64>().abs() <= MOST_LOG_RATIO * logs.len() as f64
    })
}

fn distance_to_limit(
    own: ArrayView2<f64>,
    others: &[Array2<f64>],
    steps: OtherSteps,
    order: Order,
) -> f64 {
    let multiples = [1.0].iter().chain(steps.multiples);
    let parameters: Vec<_> = multiples.map(|&multiple| order.parameter(multiple)).collect();
    let weights = zero_step_weights(&parameters);
    let own = &own / HEADROOM;
    let mut limit = &own * weights[0];
    for (weight, other) in weights[1..].iter().zip(others) {
        limit.scaled_add(weight / HEADROOM, other);
    }
    let mut size = envelope::of(&own);
    size.zip_mut_with(&envelope::of(&limit), |size, other| *size = size.max(*other));
    let floor = CANCELLED * size.fold(0.0, |largest: f64, &size| largest.max(size)).min(1.0);
    envelope::worst(envelope::asked(&(own - limit)), &size.mapv(|size| size.max(floor)))
}
