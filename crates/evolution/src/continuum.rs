//! The limit of zero step, by polynomial extrapolation.
//!
//! At a fixed point the error of Eq. 23 is a power series in the step h. Solutions at h0/1, h0/2,
//! h0/3, h0/4, h0/6, … are extrapolated to h = 0 until the result stops changing.

use ndarray::{Array2, Axis, Zip, s};

use crate::error::{Error, require};
use crate::grid::steps_within;
use crate::stencil::lagrange_weights;
use crate::{Equations, Point, limits};

/// How many of the finest steps enter one extrapolation. More would only amplify rounding.
const ORDER: usize = 9;

/// Solutions needed before the error can be estimated.
const LEAST_LEVELS: usize = 4;

/// How far back along its diagonal, in η, a point's envelope looks.
const LOOK_BACK: [f64; 2] = [0.3, 0.6];

/// Rounding and truncation in one solution, relative to the envelope: a floor, and a part that
/// grows as the square root of the number of steps.
const NOISE: (f64, f64) = (2e-14, 1e-15);

/// The error to reach, relative to the envelope of each amplitude.
///
/// The envelope at a point is the largest size at the point and a little before it on the line of
/// fixed s10, so a zero crossing does not ask for unlimited accuracy.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Tolerance(f64);

impl Tolerance {
    /// Accepts a number between 0 and 1. Rounding puts about 1e-10 out of reach.
    pub fn new(tolerance: f64) -> Result<Self, Error> {
        let holds = tolerance > 0.0 && tolerance < 1.0;
        require("tolerance", tolerance, holds, "between 0 and 1, such as 1e-8").map(Self)
    }

    /// The tolerance as a number.
    pub fn get(self) -> f64 {
        self.0
    }
}

/// A continuum value with its error bar.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    value: f64,
    error: f64,
}

impl Estimate {
    /// The value.
    pub fn value(self) -> f64 {
        self.value
    }

    /// An estimate of the absolute error, meant to cover the true one.
    pub fn error(self) -> f64 {
        self.error
    }
}

/// The coarsest step worth solving at: one on which the amplitudes are still smooth.
pub(crate) fn coarsest_step(equations: &Equations, range: f64) -> f64 {
    let resolved = 0.3 / equations.rate_scale().max(1e-3);
    if range > 0.0 { resolved.min(range / 4.0).max(resolved * 1e-12) } else { resolved }
}

/// The divisors 1, 2, 3, 4, 6, 8, 12, 16, … of the coarsest step.
fn divisor(level: usize) -> f64 {
    match level {
        0 => 1.0,
        _ => f64::from(2 + u32::from(level.is_multiple_of(2))) * 2_f64.powi((level as i32 - 1) / 2),
    }
}

/// Extrapolates `solve`, which gives quantities (rows) at points (columns) for a step.
pub(crate) fn extrapolate(
    points: &[Point],
    h0: f64,
    tolerance: Tolerance,
    mut solve: impl FnMut(f64, &[Point]) -> Result<Array2<f64>, Error>,
) -> Result<Array2<Estimate>, Error> {
    let range = points.iter().map(|point| point.eta().max(point.u())).fold(0.0, f64::max);
    steps_within(range, h0 / divisor(LEAST_LEVELS - 1), limits::CONTINUUM_STEPS)?;
    let probed = with_envelope_points(points, h0);
    let (mut steps, mut solutions, mut limits_so_far) = (Vec::new(), Vec::new(), Vec::new());
    let mut reached = f64::INFINITY;
    let give_up = |reached, reason| {
        Err(Error::ToleranceNotReached { requested: tolerance.get(), reached, reason })
    };
    for level in 0.. {
        let h = h0 / divisor(level);
        let Ok(count) = steps_within(range, h, limits::CONTINUUM_STEPS) else { break };
        let all = solve(h, &probed)?;
        steps.push(h);
        solutions.push(all.slice(s![.., ..points.len()]).to_owned());

        let first = steps.len().saturating_sub(ORDER);
        let weights = lagrange_weights(&steps[first..], 0.0);
        // Differences from the finest solution keep the large weights from causing overflow.
        let mut limit = solutions[level].clone();
        for (weight, solution) in weights.iter().zip(&solutions[first..]) {
            limit.scaled_add(*weight, &(solution - &solutions[level]));
        }
        limits_so_far.push(limit);
        if steps.len() < LEAST_LEVELS {
            continue;
        }

        let [older, old, new] = limits_so_far.last_chunk().expect("there are several levels");
        let mut envelope = new.abs();
        for chunk in all.axis_chunks_iter(Axis(1), points.len().max(1)) {
            envelope.zip_mut_with(&chunk, |size, value| *size = size.max(value.abs()));
        }
        let amplification: f64 = weights.iter().map(|weight| weight.abs()).sum();
        let noise = amplification * (NOISE.0 + NOISE.1 * (count as f64).sqrt());
        // The older change guards against the newer one passing through zero by chance.
        let estimates = Zip::from(new).and(old).and(older).and(&envelope).map_collect(
            |&value, old, older, size| {
                let change = (value - old).abs().max(0.25 * (old - older).abs());
                Estimate { value, error: change + noise * size }
            },
        );
        let worst = Zip::from(&estimates).and(&envelope).fold(0.0_f64, |worst, estimate, size| {
            let relative = if estimate.error == 0.0 { 0.0 } else { estimate.error / size };
            if relative.is_nan() { f64::INFINITY } else { worst.max(relative) }
        });
        if worst <= tolerance.get() {
            return Ok(estimates);
        }
        let stalled = worst > reached && reached < 1e3 * noise;
        reached = reached.min(worst);
        if stalled || (noise > tolerance.get() && worst < 3.0 * noise) {
            return give_up(reached, "because rounding errors are larger");
        }
    }
    give_up(reached, "because it needs a grid past the limit on steps")
}

/// `points`, then the same points moved back along their diagonals by each of [`LOOK_BACK`].
fn with_envelope_points(points: &[Point], h0: f64) -> Vec<Point> {
    let mut all = points.to_vec();
    for distance in LOOK_BACK {
        all.extend(points.iter().map(|point| {
            // A node of every grid, so that it needs no interpolation.
            let s10 = (point.s10() / h0).round() * h0;
            let along = (point.eta().min(point.u()) - distance).max(0.0);
            Point::new(s10, (along / h0).floor() * h0 + s10.max(0.0))
        }));
    }
    all
}
