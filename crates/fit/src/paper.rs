//! The fit of Appendix A.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use serde::Serialize;

use crate::maximum::Maximum;
use crate::noisy::WideStencil;
use crate::regression::StraightLine;
use crate::series::{prefactor, principal, sign_changes};
use crate::{Error, Fitted, Series, Warning};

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

/// With fewer samples than this between its zeros, a series that fails is said to be too coarse.
const COARSE: f64 = 6.0;

/// The errors in the phase, from noise, above which a fit warns and is refused.
const NOISY: (f64, f64) = (1e-3, 5e-3);

/// The form is in doubt above this residual in ln|f|, or this relative gap between two readings of
/// ω, or of α.
const POOR_RESIDUAL: f64 = 0.02;
const POOR_AGREEMENT: f64 = 0.05;

/// K e^(αη) cos(ωη + φ) (Eq. A1), fitted as in Appendix A, with its diagnostics.
///
/// A series that does not oscillate gets K e^(αη), with ω = 0 and φ = 0 or π for its sign.
/// Rounded values get a wider stencil for the second derivative, and a [`Warning`] that says so.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct PaperFit {
    alpha: f64,
    omega: f64,
    phi: f64,
    k: f64,
    maxima: Vec<f64>,
    regression_points: usize,
    rms_residual: f64,
    window: (f64, f64),
    warnings: Vec<Warning>,
}

/// The second difference of ln|f| (Eq. A2) at each sample of an evenly spaced series.
///
/// It is `None` at the two ends, and where its three points touch or straddle a zero of f.
///
/// # Errors
///
/// If the spacing is uneven.
pub fn log_curvature(series: &Series) -> Result<Vec<Option<f64>>, Error> {
    let step = series.step()?;
    let inner = series.values().windows(3).map(|f| {
        let (before, after) = (f[0] / f[1], f[2] / f[1]);
        Some((before.ln() + after.ln()) / (step * step)).filter(|curvature| curvature.is_finite())
    });
    Ok([None].into_iter().chain(inner).chain([None]).collect())
}

impl PaperFit {
    /// Fits an evenly spaced series.
    ///
    /// # Errors
    ///
    /// If it is uneven, too short, too coarse, or too noisy or irregular for its zeros to lie where the
    /// second derivative puts them.
    pub fn new(series: &Series) -> Result<Self, Error> {
        let count = series.values().iter().filter(|&&value| value != 0.0).count();
        if count < LEAST_POINTS {
            return Err(Error::TooFewPoints { count, needed: LEAST_POINTS });
        }
        let (step, samples) = (series.step()?, series.samples().collect::<Vec<_>>());
        let (zeros, (first, last)) = (sign_changes(&samples), series.span());
        let Some(&last_zero) = zeros.last() else { return Self::exponential(series) };
        let stencil = WideStencil::new(&samples, step, &zeros);
        let maxima = stencil
            .as_ref()
            .map_or_else(|| maxima(series), |wide| Ok(wide.maxima(&samples, &zeros)))?;
        let oscillating = match (maxima.last(), &stencil) {
            (_, Some(wide)) if wide.phase_error > NOISY.1 => Err(Error::Irregular { eta: last }),
            (Some(&maximum), _) => Self::oscillating(series, maximum, &maxima, &zeros),
            (None, _) => Err(Error::TooShort { eta_max: last }),
        };
        let between_zeros = (last_zero - zeros[0]) / (zeros.len() - 1) as f64 / step;
        match oscillating {
            Ok(fit) => Ok(fit.with_doubts(last - first, stencil)),
            // A sign change early on, with no oscillation after it, is a transient.
            Err(_) if last_zero < f64::midpoint(first, last) => Self::exponential(series),
            Err(_) if between_zeros < COARSE => Err(Error::TooCoarse { samples: between_zeros }),
            Err(error) => Err(error),
        }
    }

    /// Adds the warnings of an oscillating fit over a `range`.
    fn with_doubts(mut self, range: f64, stencil: Option<WideStencil>) -> Self {
        if let Some(WideStencil { noise, width, phase_error, .. }) = stencil {
            self.warnings.push(Warning::Widened { noise, width });
            self.warnings
                .extend((phase_error > NOISY.0).then_some(Warning::Noisy { phase: phase_error }));
        }
        let periods = self.omega * range / TAU;
        let spacing = self
            .omega_from_spacing()
            .filter(|other| (other / self.omega - 1.0).abs() > POOR_AGREEMENT);
        if periods < 1.0 {
            self.warnings.push(Warning::ShortRange { periods });
        } else if let Some(other) = spacing {
            let symptom = format!("the spacing of the last two maxima gives omega = {other:.4}");
            self.warnings.push(Warning::PoorForm { symptom });
        }
        self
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
        let mut fit = Self::regress(series, 0.0, if positive { 0.0 } else { PI })?;
        let [a, b, c] = [0, logs.len() / 2, logs.len() - 1].map(|index| logs[index]);
        let curvature = 2.0 * ((c.1 - b.1) / (c.0 - b.0) - (b.1 - a.1) / (b.0 - a.0)) / (c.0 - a.0);
        if -curvature * (last - first).powi(2) > ARC {
            return Err(Error::TooShort { eta_max: last });
        }
        // A slope that settles as 1/η has this far still to go.
        let drift = curvature * (b.0 - first);
        if drift.abs() > POOR_AGREEMENT * fit.alpha.abs().max((last - first).recip()) {
            let symptom =
                format!("the slope of ln|f| is still moving, with about {drift:.3} to go");
            fit.warnings.push(Warning::PoorForm { symptom });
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
        let symptom = format!("the residual in ln|f| is {:.3}", line.rms_residual);
        Ok(Self {
            window: (points[0].0, points[points.len() - 1].0),
            warnings: Vec::from_iter(
                (line.rms_residual > POOR_RESIDUAL).then_some(Warning::PoorForm { symptom }),
            ),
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

impl Fitted for PaperFit {
    fn log_envelope(&self, eta: f64) -> f64 {
        self.k.ln() + self.alpha * eta
    }

    fn shape(&self, eta: f64) -> f64 {
        (self.omega * eta + self.phi).cos()
    }

    fn window(&self) -> (f64, f64) {
        self.window
    }

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// The samples in the last quarter that are not zero.
fn tail(series: &Series) -> impl Iterator<Item = (f64, f64)> {
    let (first, last) = series.span();
    let start = last - (TAIL + 1e-12) * (last - first);
    series.samples().map(|at| (at.eta, at.value)).filter(move |&(eta, f)| eta >= start && f != 0.0)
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
