//! The fit of Appendix A.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::regression::StraightLine;
use crate::series::{prefactor, principal, sign_changes};
use crate::{Error, Series};

/// The regression for α uses this last share of the range.
const TAIL: f64 = 0.25;

/// It leaves out phases this close to a zero of the cosine: 5% of a period.
const ZERO_MARGIN: f64 = PI / 10.0;

/// Three points in the last quarter, and their neighbours.
const LEAST_POINTS: usize = 12;

/// How far the zeros of f may be from where ω puts them, as a share of the distance.
const MISMATCH: f64 = 0.25;

/// −(ln|f|)″ × range² above which a series with no zero is the arc of a cosine, which has at least
/// (ω × range)². A power η^n gives about 1.3 n.
const ARC: f64 = 4.0;

/// K e^(αη) cos(ωη + φ) (Eq. A1), fitted as in Appendix A, with its diagnostics.
///
/// A series that does not oscillate gets K e^(αη), with ω = 0 and φ = 0 or π for its sign.
#[derive(Debug, Clone, PartialEq)]
pub struct PaperFit {
    alpha: f64,
    omega: f64,
    phi: f64,
    k: f64,
    maxima: Vec<f64>,
    regression_points: usize,
    rms_residual: f64,
}

/// The second difference of ln|f| (Eq. A2) at each sample of an evenly spaced series.
///
/// It is `None` at the two ends, and where its three points touch or straddle a zero of f.
pub fn log_curvature(series: &Series) -> Result<Vec<Option<f64>>, Error> {
    let step = series.step()?;
    let inner = series.values().windows(3).map(|f| {
        let (before, after) = (f[0] / f[1], f[2] / f[1]);
        Some((before.ln() + after.ln()) / (step * step)).filter(|curvature| curvature.is_finite())
    });
    Ok([None].into_iter().chain(inner).chain([None]).collect())
}

/// A maximum of the second derivative, located between samples by a parabola through three.
#[derive(Clone, Copy)]
struct Maximum {
    eta: f64,
    curvature: f64,
    positive: bool,
}

impl PaperFit {
    /// Fits an evenly spaced series.
    pub fn new(series: &Series) -> Result<Self, Error> {
        let count = series.values().iter().filter(|&&value| value != 0.0).count();
        if count < LEAST_POINTS {
            return Err(Error::TooFewPoints { count, needed: LEAST_POINTS });
        }
        let maxima = maxima(series)?;
        let zeros = sign_changes(series.samples());
        let (first, last) = series.span();
        let Some(&last_zero) = zeros.last() else { return Self::exponential(series) };
        let oscillating = match maxima.last() {
            Some(&maximum) => Self::oscillating(series, maximum, &maxima, &zeros),
            None => Err(Error::TooShort { eta_max: last }),
        };
        // A sign change early on, with no oscillation after it, is a transient.
        let transient = last_zero < f64::midpoint(first, last);
        oscillating.or_else(|error| if transient { Self::exponential(series) } else { Err(error) })
    }

    fn oscillating(
        series: &Series,
        last: Maximum,
        maxima: &[Maximum],
        zeros: &[f64],
    ) -> Result<Self, Error> {
        // Eq. A3, and then ω η* + φ = π n with n set by the sign of f.
        let omega = (-last.curvature).sqrt();
        let phi = principal(if last.positive { 0.0 } else { PI } - omega * last.eta);

        let to_zero = zeros.iter().map(|zero| (zero - last.eta).abs()).fold(f64::MAX, f64::min);
        let slack = MISMATCH * FRAC_PI_2 + 0.5 * omega * series.step()?;
        if omega.is_nan() || (omega * to_zero - FRAC_PI_2).abs() > slack {
            return Err(Error::Irregular { eta: last.eta });
        }
        let mut fit = Self::regress(series, omega, phi)?;
        fit.maxima = maxima.iter().filter(|at| at.curvature < 0.0).map(|at| at.eta).collect();
        Ok(fit)
    }

    fn exponential(series: &Series) -> Result<Self, Error> {
        let (first, last) = series.span();
        let logs: Vec<_> = tail(series).map(|(eta, f)| (eta, f.abs().ln())).collect();
        let positive = tail(series).last().is_some_and(|(_, f)| f > 0.0);
        let fit = Self::regress(series, 0.0, if positive { 0.0 } else { PI })?;
        let [a, b, c] = [0, logs.len() / 2, logs.len() - 1].map(|index| logs[index]);
        let curvature = 2.0 * ((c.1 - b.1) / (c.0 - b.0) - (b.1 - a.1) / (b.0 - a.0)) / (c.0 - a.0);
        if -curvature * (last - first).powi(2) > ARC {
            return Err(Error::TooShort { eta_max: last });
        }
        Ok(fit)
    }

    /// The linear regression of Eq. A4.
    fn regress(series: &Series, omega: f64, phi: f64) -> Result<Self, Error> {
        let mut points = Vec::new();
        for (eta, f) in tail(series) {
            let cosine = (omega * eta + phi).cos();
            if cosine.abs() >= ZERO_MARGIN.sin() {
                if (f > 0.0) != (cosine > 0.0) {
                    return Err(Error::Irregular { eta });
                }
                points.push((eta, f.abs().ln() - cosine.abs().ln()));
            }
        }
        let line = StraightLine::through(&points)?;
        Ok(Self {
            alpha: line.slope,
            omega,
            phi,
            k: prefactor(line.intercept)?,
            maxima: Vec::new(),
            regression_points: points.len(),
            rms_residual: line.rms_residual,
        })
    }

    /// The intercept α.
    pub fn alpha(&self) -> f64 {
        self.alpha
    }

    /// The frequency ω ≥ 0.
    pub fn omega(&self) -> f64 {
        self.omega
    }

    /// The phase φ, in (−π, π].
    pub fn phi(&self) -> f64 {
        self.phi
    }

    /// The prefactor K > 0.
    pub fn k(&self) -> f64 {
        self.k
    }

    /// Whether the series oscillates. If not, the fit is a pure exponential.
    pub fn oscillates(&self) -> bool {
        self.omega > 0.0
    }

    /// Where the second derivative of ln|f| has its maxima. The last one, η*, gave ω and φ.
    pub fn maxima(&self) -> &[f64] {
        &self.maxima
    }

    /// The cross-check on ω: π over the distance between the last two maxima, if there are two.
    pub fn omega_from_spacing(&self) -> Option<f64> {
        self.maxima.last_chunk().map(|[before, last]| PI / (last - before))
    }

    /// How many points entered the regression for α.
    pub fn regression_points(&self) -> usize {
        self.regression_points
    }

    /// The root-mean-square residual of that regression, in ln|f|.
    pub fn rms_residual(&self) -> f64 {
        self.rms_residual
    }
}

/// The samples in the last quarter that are not zero.
fn tail(series: &Series) -> impl Iterator<Item = (f64, f64)> {
    let (first, last) = series.span();
    let start = last - (TAIL + 1e-12) * (last - first);
    series.samples().filter(move |&(eta, f)| eta >= start && f != 0.0)
}

/// The highest point of the second derivative between each two zeros, unless that is at an end.
fn maxima(series: &Series) -> Result<Vec<Maximum>, Error> {
    let step = series.step()?;
    let indexed: Vec<_> = log_curvature(series)?.into_iter().enumerate().collect();
    let peak = |lobe: &[(usize, Option<f64>)]| {
        let heights: Vec<f64> = lobe.iter().filter_map(|&(_, height)| height).collect();
        let top = (0..heights.len()).max_by(|&a, &b| heights[a].total_cmp(&heights[b]))?;
        let (before, at, after) =
            (heights[top.checked_sub(1)?], heights[top], heights.get(top + 1)?);
        let shift = 0.5 * (before - after) / (before - 2.0 * at + after);
        Some(Maximum {
            eta: series.eta()[lobe[top].0] + shift * step,
            curvature: at - 0.25 * (before - after) * shift,
            positive: series.values()[lobe[top].0] > 0.0,
        })
    };
    Ok(indexed.split(|(_, height)| height.is_none()).filter_map(peak).collect())
}
