//! The ladder: the steps of a Richardson extrapolation, and what can be expected of them.
//!
//! Pairs of constants are for the first order and the second.

use ndarray::Array2;

use crate::accuracy::lagrange::WIDTH;
use crate::numerics::zero_step_weights;
use crate::request::grid::{Extent, steps_within};
use crate::request::plan::Plan;
use crate::{Error, Order, Tolerance, limits};

/// Solutions needed before the error can be estimated.
pub(crate) const LEAST_LEVELS: usize = 4;

/// How many of the finest steps enter one extrapolation. More would only amplify rounding.
const WINDOW: usize = 9;

/// A second-order grid costs N³, so from this level, at h0/16, closer steps save time. They amplify
/// rounding more, so they are not for a tolerance below the second number.
const DENSE_LEVEL: usize = 7;
const DENSE_TOLERANCE: f64 = 1e-9;

/// Between close steps the error of interpolation changes by less than its own size.
const DENSE_MARGIN: f64 = 4.0;

/// Rounding and truncation in one solution, relative to the envelope: a floor, and a part that
/// grows as the square root of the number of steps.
const NOISE: (f64, f64) = (2e-14, 1e-15);

/// The forecast of an error may be this many times too high: up to [`SETTLED_LEVEL`], and from it on.
const FORECAST_MARGIN: [f64; 2] = [100.0, 2.0];
const SETTLED_LEVEL: usize = 6;

/// The coarsest step times the rate scale. At second order even a useless grid adds a power of h².
const COARSEST: [f64; 2] = [0.3, 2.8];

/// The λ of [`Ladder::model`] is about this times √(e-folds of growth), in units of the rate scale.
/// It is typical of the built-in sets, and only decides which scheme is tried first.
const TYPICAL_LAMBDA: [f64; 2] = [0.6, 0.15];

/// Nanoseconds for each node of the finest grid, and for each node and column.
const COST: [(f64, f64); 2] = [(38.0, 0.0), (60.0, 0.5)];

/// Grids of up to this many steps cost too little to give up on for a forecast.
const CHEAP_STEPS: [f64; 2] = [2000.0, 250.0];

/// A trial solves no grid of more steps than this, and relies on a forecast for finer ones.
const TRIAL_STEPS: [f64; 2] = [3000.0, 700.0];

/// The most steps for a function that is not resolved, which take seconds; and in a trial.
const ROUGH_STEPS: [f64; 2] = [4000.0, 2000.0];
const ROUGH_TRIAL_STEPS: [f64; 2] = [1500.0, 700.0];

/// With a user's function the coarsest grid has at least this many steps. A stencil then reaches
/// only a little past the domain, and the fourth grid sees most of what the function does.
const FUNCTION_STEPS: f64 = 80.0;

/// A line's own step is used for a user's function, up to this many steps.
const ALIGNED_STEPS: f64 = 2000.0;

/// The steps h0/1, h0/2, h0/3, h0/4, h0/6, h0/8, … of one scheme.
pub(crate) struct Ladder {
    pub order: Order,
    coarsest: f64,
    /// Whether there are three steps to an octave from [`DENSE_LEVEL`] on.
    is_dense: bool,
    /// The nodes that one grid may have.
    most_nodes: f64,
}

impl Ladder {
    /// The ladders to try, the quickest first. `spacing` is that of the points, if they have one.
    pub fn choose(
        plan: &Plan,
        extent: Extent,
        spacing: Option<f64>,
        tolerance: Tolerance,
        only: Option<Order>,
    ) -> Result<Vec<Self>, Error> {
        let only = only.or(plan.equations.coupling().is_running().then_some(Order::Second));
        let rate = plan.equations.growth_bound(extent.long())? / 2.0;
        let ladder = |order| Self {
            is_dense: order == Order::Second && tolerance.get() >= DENSE_TOLERANCE,
            ..Self::new(plan, order, rate, extent, spacing)
        };
        if let Some(order) = only {
            return Ok(vec![ladder(order.check(&plan.equations)?)]);
        }
        let mut both = vec![ladder(Order::Second), ladder(Order::First)];
        let cost = |ladder: &Self| ladder.cost(rate, extent, tolerance.get());
        both.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        Ok(both)
    }

    fn new(plan: &Plan, order: Order, rate: f64, extent: Extent, spacing: Option<f64>) -> Self {
        // The coarsest step worth solving at is one on which the amplitudes are still smooth.
        let resolved = order.pick(COARSEST) / rate.max(1e-3);
        let resolved =
            resolved.min(plan.equations.coupling().distance_to_pole(plan.equations.nc()) / 2.0);
        let least_steps = if plan.has_function() { FUNCTION_STEPS } else { 4.0 };
        let range_of_a_point = if plan.has_function() { 1e-6 } else { f64::INFINITY };
        let range = if extent.long() > 0.0 { extent.long() } else { range_of_a_point };
        let mut coarsest = resolved.min(range / least_steps).max(resolved * 1e-12);
        if let Some(spacing) = spacing {
            // A step that divides the spacing, or is a multiple of it, puts most points on nodes.
            // One that divides it never calls a user's function outside the grid.
            let divides =
                spacing > coarsest || (plan.has_function() && range <= ALIGNED_STEPS * spacing);
            let ratio = spacing / coarsest;
            coarsest = spacing * if divides { 1.0 / ratio.ceil() } else { (1.0 / ratio).floor() };
        }
        let is_tabulated = plan.parts.iter().any(|part| part.problem.is_vectorized());
        let most_nodes = if is_tabulated { limits::VECTORIZED_NODES as f64 } else { f64::INFINITY };
        Self { order, coarsest, is_dense: false, most_nodes }
    }

    pub fn step(&self, level: usize) -> f64 {
        let divisor = match level {
            0 => 1.0,
            DENSE_LEVEL.. if self.is_dense => {
                let (octaves, place) = ((level - DENSE_LEVEL) / 3, (level - DENSE_LEVEL) % 3);
                [16.0, 20.0, 24.0][place] * 2_f64.powi(octaves as i32)
            }
            _ => {
                f64::from(2 + u32::from(level.is_multiple_of(2)))
                    * 2_f64.powi((level as i32 - 1) / 2)
            }
        };
        self.coarsest / divisor
    }

    /// The step whose nodes the envelope looks at. Only those of the coarsest are on every grid.
    pub fn envelope_step(&self, plan: &Plan) -> f64 {
        self.step(if self.order == Order::First || plan.has_function() { 0 } else { 5 })
    }

    pub fn most_steps(&self) -> usize {
        self.order.most_steps().min(limits::CONTINUUM_STEPS)
    }

    /// How many levels are within the limit on steps.
    pub fn levels(&self, extent: Extent) -> usize {
        let fits = |&level: &usize| {
            let nodes = |side: f64| side / self.step(level) + 2.0 * WIDTH as f64;
            steps_within(extent.long(), self.step(level), self.most_steps()).is_ok()
                && nodes(extent.eta) * nodes(extent.u) <= self.most_nodes
        };
        (0..64).take_while(fits).count()
    }

    /// The limit from a solution at each level so far.
    pub fn extrapolate(&self, solutions: &[Array2<f64>]) -> Array2<f64> {
        let (level, weights) = (solutions.len() - 1, self.weights(solutions.len() - 1));
        // Differences from the finest solution keep the large weights from causing overflow.
        let mut limit = solutions[level].clone();
        for (weight, solution) in weights.iter().zip(&solutions[solutions.len() - weights.len()..])
        {
            limit.scaled_add(*weight, &(solution - &solutions[level]));
        }
        limit
    }

    /// The error that the last two changes of the limit suggest. The older change guards against
    /// the newer one passing through zero by chance.
    pub fn truncation(&self, change: f64, older_change: f64) -> f64 {
        let margin = if self.is_dense { DENSE_MARGIN } else { 1.0 };
        margin * change.max(older_change / self.order.pick([4.0, 64.0]))
    }

    /// How much the extrapolation at `level` multiplies the solutions' rounding errors.
    pub fn amplification(&self, level: usize) -> f64 {
        self.weights(level.min(2 * WINDOW)).iter().map(|weight| weight.abs()).sum()
    }

    /// The ordinary rounding in the limit at `level`, relative to the envelope.
    pub fn noise(&self, level: usize, extent: Extent) -> f64 {
        self.amplification(level) * (NOISE.0 + NOISE.1 * (extent.long() / self.step(level)).sqrt())
    }

    /// The least rounding that any level leaves, unless it is cheap to find the true limit.
    pub fn floor(&self, extent: Extent) -> Option<f64> {
        (!self.is_cheap(LEAST_LEVELS - 1, extent)).then(|| self.noise(LEAST_LEVELS - 1, extent))
    }

    fn is_cheap(&self, level: usize, extent: Extent) -> bool {
        extent.mean() / self.step(level) <= self.order.pick(CHEAP_STEPS)
    }

    pub fn is_for_a_trial(&self, level: usize, extent: Extent) -> bool {
        extent.mean() / self.step(level) <= self.order.pick(TRIAL_STEPS)
    }

    /// How many levels are worth climbing for a function that the grids resolve only slowly.
    pub fn levels_if_rough(&self, extent: Extent, is_trial: bool) -> usize {
        let most = self.order.pick(if is_trial { ROUGH_TRIAL_STEPS } else { ROUGH_STEPS });
        (0..self.levels(extent))
            .take_while(|&level| extent.mean() / self.step(level) <= most)
            .count()
    }

    /// The least error that is expected of any finer level. `truncation` is the one at `level`.
    pub fn forecast(&self, level: usize, extent: Extent, truncation: f64) -> f64 {
        let errors = self.finer(level, extent, truncation);
        errors.map(|(truncation, noise)| truncation + noise).fold(f64::INFINITY, f64::min)
    }

    /// The truncation error and the rounding that are expected of each finer level.
    fn finer(
        &self,
        level: usize,
        extent: Extent,
        truncation: f64,
    ) -> impl Iterator<Item = (f64, f64)> + Clone {
        // The λ at which the model gives the error that was found.
        let (model, terms) = self.model(level, 1.0);
        let lambda = (truncation.min(1.0) / model).powf(1.0 / terms);
        (level + 1..self.levels(extent))
            .map(move |finer| (self.model(finer, lambda).0, self.noise(finer, extent)))
    }

    /// If no finer level can reach `tolerance`: the best that one would, and whether rounding is
    /// the cause. `truncation` is the relative error at `level`.
    pub fn out_of_reach(
        &self,
        level: usize,
        extent: Extent,
        truncation: f64,
        tolerance: f64,
    ) -> Option<(f64, bool)> {
        let parts = self.finer(level, extent, truncation);
        let total =
            |margin: f64| move |(truncation, noise): (f64, f64)| truncation / margin + noise;
        let is_rounding = self.noise(level + 1, extent) > tolerance;
        let is_hopeless = parts
            .clone()
            .map(total(FORECAST_MARGIN[usize::from(level >= SETTLED_LEVEL)]))
            .all(|best| best > tolerance);
        let is_settled = is_rounding && truncation < self.noise(level, extent);
        let best = parts.min_by(|a, b| total(1.0)(*a).total_cmp(&total(1.0)(*b)))?;
        (is_hopeless && (!self.is_cheap(level + 1, extent) || is_settled))
            .then_some((total(1.0)(best), best.1 > best.0))
    }

    /// The error estimate at `level` for solutions that go as exp(−λ h), or exp(−λ h²), and the
    /// power of λ in it. That estimate is about the error of the limit two levels before.
    fn model(&self, level: usize, lambda: f64) -> (f64, f64) {
        let used = (level - 1).saturating_sub(WINDOW)..level - 1;
        let factor = |(n, level): (usize, usize)| {
            lambda * self.order.parameter(self.step(level)) / (n + 1) as f64
        };
        let error: f64 = used.clone().enumerate().map(factor).product();
        (self.truncation(0.0, error), used.len() as f64)
    }

    /// About how many nanoseconds the limit takes, for equations of this rate scale.
    fn cost(&self, rate: f64, extent: Extent, tolerance: f64) -> f64 {
        let growth = rate * extent.mean();
        let lambda =
            self.order.pick(TYPICAL_LAMBDA) * growth.max(1.0).sqrt() * self.order.parameter(rate);
        let reaches =
            |&level: &usize| self.model(level, lambda).0 + self.noise(level, extent) < tolerance;
        let Some(level) = (LEAST_LEVELS - 1..self.levels(extent)).find(reaches) else {
            return self.order.pick([f64::MAX, f64::INFINITY]);
        };
        let [rows, columns] = [extent.eta, extent.u].map(|side| side / self.step(level) + 10.0);
        let (each_node, each_column) = self.order.pick(COST);
        rows * columns * (each_node + each_column * columns)
    }

    fn weights(&self, level: usize) -> Vec<f64> {
        let used = (level + 1).saturating_sub(WINDOW)..=level;
        zero_step_weights(
            &used
                .map(|level| self.order.parameter(self.step(level) / self.coarsest))
                .collect::<Vec<_>>(),
        )
    }
}
