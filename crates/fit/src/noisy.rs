//! The paper's fit on rounded data: measuring the noise, and widening the stencil to suit.
//!
//! Appendix A reads ω and φ off the second and third derivatives of ln|f| at one point, so three
//! samples amplify the noise by 1/(ω h)³. The same two derivatives come from a least-squares fit of
//! the form to as many samples around that point as the noise demands.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::asymptotic::curve::Exponents;
use crate::asymptotic::model::LeastSquares;
use crate::asymptotic::search;
use crate::maximum::Maximum;
use crate::regression::StraightLine;
use crate::series::SeriesPoint;

/// Noise gives the same size from differences of both these orders, and a smooth function does not.
const ORDERS: [usize; 2] = [8, 12];

/// The error in the phase that three samples may have, and that a wider stencil aims for.
const HARMLESS: f64 = 1e-4;
const AIM: f64 = 2e-4;

/// The phase's error is this times the noise over (ω h)³ from three samples. From n samples within
/// ±w radians it is the second number times the noise over w³ √n.
const AMPLIFICATION: (f64, f64) = (0.8, 20.0);

/// A stencil reaches at least this many samples to each side, and at most this many radians.
const LEAST_REACH: f64 = 3.5;
const MOST_REACH: f64 = 1.3;

/// A stencil for a noisy series.
pub(crate) struct WideStencil {
    /// The relative noise of one sample.
    pub noise: f64,
    /// Its length along the abscissa.
    pub width: f64,
    /// The error that the noise still leaves in the phase.
    pub phase_error: f64,
    step: f64,
    rough: Exponents,
}

impl WideStencil {
    /// The stencil for evenly spaced `samples` with these `zeros`, if three samples are not enough.
    pub fn new(samples: &[SeriesPoint], step: f64, zeros: &[f64]) -> Option<Self> {
        let (noise, span) =
            (noise(samples, step)?, samples[samples.len() - 1].eta - samples[0].eta);
        let (last_zero, half_period) = match zeros {
            [.., before, last] => (last, last - before),
            [only] => (only, span / 2.0),
            [] => return None,
        };
        if AMPLIFICATION.0 * noise / (PI * step / half_period).powi(3) < HARMLESS {
            return None;
        }
        let (rough, _) = local_fit(
            &samples[samples.partition_point(|at| at.eta < last_zero - half_period)..],
            None,
        )?;
        let angle = rough.omega * step;
        let error_at_one_radian = AMPLIFICATION.1 * noise * (angle / 2.0).sqrt();
        let reach =
            (error_at_one_radian / AIM).powf(1.0 / 3.5).min(MOST_REACH).max(LEAST_REACH * angle);
        let (width, phase_error) =
            (2.0 * reach / rough.omega, error_at_one_radian / reach.powf(3.5));
        (reach < FRAC_PI_2).then_some(Self { noise, width, phase_error, step, rough })
    }

    /// The maxima of the second derivative, back from the end for as long as they can be found.
    pub fn maxima(&self, samples: &[SeriesPoint], zeros: &[f64]) -> Vec<Maximum> {
        let quarter = FRAC_PI_2 / self.rough.omega;
        let after_the_last = zeros.last().and_then(|zero| self.maximum(samples, zero + quarter));
        let before = zeros.iter().rev().map_while(|zero| self.maximum(samples, zero - quarter));
        let mut maxima: Vec<_> = after_the_last.into_iter().chain(before).collect();
        maxima.reverse();
        maxima
    }

    fn maximum(&self, samples: &[SeriesPoint], guess: f64) -> Option<Maximum> {
        let (first, last) = (samples[0].eta, samples[samples.len() - 1].eta);
        let (mut eta, mut exponents) = (guess, self.rough);
        for _ in 0..3 {
            let start = (eta - self.width / 2.0).min(last - self.width).max(first);
            let [from, to] =
                [start, start + self.width].map(|end| samples.partition_point(|at| at.eta < end));
            let (fitted, crest) =
                local_fit(&samples[from..(to + 1).min(samples.len())], Some(exponents))?;
            let half_period = PI / fitted.omega;
            (eta, exponents) =
                (crest + ((eta - crest) / half_period).round() * half_period, fitted);
        }
        // Three samples find no maximum closer to an end than this.
        let is_inside = (first + 1.5 * self.step..last - 1.5 * self.step).contains(&eta);
        let value =
            samples.get(samples.partition_point(|at| at.eta < eta)).filter(|_| is_inside)?.value;
        // The second difference of ln cos, which is what three samples would give.
        let curvature = 2.0 * (exponents.omega * self.step).cos().ln() / (self.step * self.step);
        Some(Maximum { eta, curvature, positive: value > 0.0 })
    }
}

/// The exponents of K e^(αη) cos(ωη + φ) through `samples`, and an η at which the cosine is ±1.
fn local_fit(samples: &[SeriesPoint], start: Option<Exponents>) -> Option<(Exponents, f64)> {
    let origin = samples.get(5).map(|_| 2.0 * samples[0].eta - samples[samples.len() - 1].eta)?;
    let shifted: Vec<_> =
        samples.iter().map(|at| SeriesPoint { eta: at.eta - origin, error: None, ..*at }).collect();
    let start = start.or_else(|| search::first_guess(&shifted, true, 0.0).ok())?;
    let fit = search::minimise(&LeastSquares::new(&shifted, start, true), start).ok()?;
    Some((fit.exponents, origin - fit.phi.value() / fit.exponents.omega))
}

/// The relative noise in the later half of `samples`, if high differences show noise at all.
fn noise(samples: &[SeriesPoint], step: f64) -> Option<f64> {
    let later = &samples[(samples.len() / 2).min(samples.len().checked_sub(2 * ORDERS[1])?)..];
    let nonzero = later.iter().filter(|at| at.value != 0.0);
    let logs: Vec<_> = nonzero.map(|at| (at.eta, at.value.abs().ln())).collect();
    let damping = (-StraightLine::through(&logs).ok()?.slope * step).exp();
    let [low, high] = ORDERS.map(|order| {
        let mut sizes: Vec<f64> =
            later.windows(order + 1).map(|window| difference(window, damping)).collect();
        // Four fifths of Gaussian noise is below 1.28 standard deviations.
        let rank = sizes.len() * 4 / 5;
        *sizes.select_nth_unstable_by(rank, f64::total_cmp).1 / 1.28
    });
    (low < 2.0 * high).then_some(high)
}

/// The highest difference of `window` with its growth removed, relative to what unit noise gives.
fn difference(window: &[SeriesPoint], damping: f64) -> f64 {
    let (order, largest) =
        (window.len() - 1, window.iter().fold(0.0, |m, at| at.value.abs().max(m)));
    let (mut weight, mut sum, mut squares) = (1.0, 0.0, 0.0);
    for (k, at) in window.iter().enumerate() {
        let term = weight * (at.value / largest);
        (sum, squares) = (sum + term, squares + term * term);
        weight *= -damping * (order - k) as f64 / (k + 1) as f64;
    }
    if squares > 0.0 { sum.abs() / squares.sqrt() } else { 0.0 }
}
