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

/// Coarser grids have no nodes at the start of a diagonal, where an amplitude that starts from zero
/// has its largest relative error. So points within this many steps of it get finer grids.
const FIRST_NODES: f64 = 2.5;

/// Other steps, with the points that are compared at them.
struct Comparison {
    steps: OtherSteps,
    points: Vec<Point>,
}

/// The estimate's plan.
pub(crate) struct StepError {
    /// These are tried in turn, until one gives an estimate.
    choices: Vec<Comparison>,
    /// What the first of those cannot see.
    first_nodes: Option<Comparison>,
}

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
        let compare = |(steps, _): (OtherSteps, bool)| {
            let spacing = steps.shared * h;
            let place = |&point: &Point| match steps {
                _ if steps == FINER => point,
                // The nearest shared node could be across the cutoff, where nothing is zero.
                _ if plan.equations.ir_cutoff() && point.s10() < 0.0 => Point::new(-spacing, 0.0),
                _ => point.back_to_node(0.0, spacing),
            };
            let mut placed: Vec<_> = thinned.clone().map(place).collect();
            placed.dedup();
            Comparison { steps, points: envelope::with_look_back(&placed, spacing) }
        };
        let choices: Vec<_> =
            choices.into_iter().filter(|(_, suits)| *suits).map(compare).collect();
        let is_first = |point: &&Point| point.eta().min(point.u()) < FIRST_NODES * h;
        let first: Vec<_> = points.iter().filter(is_first).take(MOST_POINTS).copied().collect();
        let is_needed = !first.is_empty() && choices[0].steps != FINER;
        let first_nodes = is_needed
            .then(|| Comparison { steps: FINER, points: envelope::with_look_back(&first, h) });
        Self { choices, first_nodes }
    }

    /// Where the estimate needs the solution at the step itself.
    pub fn points(&self) -> Vec<Point> {
        self.first_nodes.iter().chain(&self.choices).flat_map(|own| &own.points).copied().collect()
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
        let mut next = |comparison: &Comparison| {
            let (at_points, rest) = own.split_at(Axis(0), comparison.points.len());
            own = rest;
            comparison.error(plan, solver, methods, at_points)
        };
        let of_first_nodes = self.first_nodes.as_ref().map(&mut next).transpose()?.flatten();
        for choice in &self.choices {
            if let Some(error) = next(choice)? {
                return Ok(Some(error.max(of_first_nodes.unwrap_or(0.0))));
            }
        }
        Ok(None)
    }
}

impl Comparison {
    /// `None` if these steps give no estimate.
    fn error(
        &self,
        plan: &Plan,
        solver: &OneStep,
        methods: &[Method],
        own: ArrayView2<f64>,
    ) -> Result<Option<f64>, Error> {
        let solve = |multiple: &f64| {
            let other = OneStep { h: multiple * solver.h, ..*solver };
            // A method that holds on one grid holds on any coarser one.
            if *multiple > 1.0 {
                other.values_by(methods, plan, &self.points)
            } else {
                other.values(plan, &self.points, &[]).map(|solved| solved.values)
            }
        };
        match self.steps.multiples.iter().map(solve).collect::<Result<Vec<_>, _>>() {
            Ok(others) if self.steps == FAR_COARSER && !is_of_one_size(own, &others[0]) => Ok(None),
            Ok(others) => Ok(Some(distance_to_limit(own, &others, self.steps, solver.order))
                .filter(|error| error.is_finite())),
            Err(Error::Cancelled) => Err(Error::Cancelled),
            Err(_) => Ok(None),
        }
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
