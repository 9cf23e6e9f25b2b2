//! The least-squares fit of K η^(−p) e^(αη) cos(ωη + φ) with corrections in 1/η.

mod chain;
pub(crate) mod curve;
pub(crate) mod model;
mod parameter;
mod reading;
pub(crate) mod search;

use std::f64::consts::PI;

use serde::Serialize;
use statrs::distribution::{ChiSquared, ContinuousCDF};

use crate::series::{prefactor, sign_changes};
use crate::{Error, Fitted, Series, Warning};
use chain::Chain;
use curve::FittedForm;
pub use parameter::Parameter;
use reading::Reading;

/// The fit starts at this share of the last η, unless told otherwise.
const DEFAULT_START: f64 = 0.4;

/// A χ² with less than this probability gives a warning.
const UNLIKELY: f64 = 1e-3;

/// Enough for the simplest two models, whose difference gives the error bars.
const LEAST_POINTS: usize = 12;

/// Choices for an [`AsymptoticFit`]. By default it decides all of them from the series.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct AsymptoticOptions {
    power: Option<f64>,
    start: Option<f64>,
    oscillation: Option<bool>,
}

impl AsymptoticOptions {
    /// Holds p fixed instead of fitting it: ½ without an infrared cutoff, 3/2 with one.
    pub fn with_power(self, power: f64) -> Self {
        Self { power: Some(power), ..self }
    }

    /// Fits the samples from this η on, instead of those from 0.4 of the last η.
    pub fn with_start(self, eta: f64) -> Self {
        Self { start: Some(eta), ..self }
    }

    /// Chooses the form, instead of trying both wherever the samples change sign less than twice.
    pub fn with_oscillation(self, oscillation: bool) -> Self {
        Self { oscillation: Some(oscillation), ..self }
    }
}

/// η^(−p) e^(αη) Σ_m η^(−m) (a_m cos ωη + b_m sin ωη), fitted by nonlinear least squares.
///
/// K and φ are those of the term m = 0. The number of further terms, up to four, is chosen by the
/// Bayesian information criterion. Unless the series has errors, noise is taken to be proportional
/// to the envelope. The form without oscillation has ω = 0, and φ = 0 or π for its sign.
///
/// ```
/// use helicity_fit::{AsymptoticFit, AsymptoticOptions, Series};
///
/// let f = |eta: f64| (2.3 * eta).exp() / eta.sqrt() * (0.47 * eta + 0.3 - 1.0 / eta).cos();
/// let eta: Vec<f64> = (10..=400).map(|j| 0.1 * f64::from(j)).collect();
/// let series = Series::new(eta.clone(), eta.into_iter().map(f).collect())?;
/// let fit = AsymptoticFit::new(&series, AsymptoticOptions::default())?;
/// assert!((fit.omega().value() - 0.47).abs() < 1e-7 && (fit.power().value() - 0.5).abs() < 1e-5);
/// # Ok::<(), helicity_fit::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct AsymptoticFit {
    alpha: Parameter,
    omega: Parameter,
    power: Parameter,
    phi: Parameter,
    k: Parameter,
    corrections: usize,
    points: usize,
    rms_residual: f64,
    chi2: Option<f64>,
    curve: FittedForm,
    warnings: Vec<Warning>,
}

impl AsymptoticFit {
    /// Fits the samples with η above zero and past the start. They may be unevenly spaced.
    ///
    /// # Errors
    ///
    /// If an option is not finite, fewer than twelve samples are left, or the search converges for
    /// neither form.
    pub fn new(series: &Series, options: AsymptoticOptions) -> Result<Self, Error> {
        for (name, value) in [("the power", options.power), ("the start", options.start)] {
            if let Some(value) = value.filter(|value| !value.is_finite()) {
                return Err(Error::OutOfRange { name, value, expected: "finite" });
            }
        }
        let start = options.start.unwrap_or(DEFAULT_START * series.span().1);
        let samples: Vec<_> =
            series.samples().filter(|at| at.eta >= start && at.eta > 0.0).collect();
        let count = samples.iter().filter(|at| at.value != 0.0).count();
        if count < LEAST_POINTS {
            return Err(Error::TooFewPoints { count, needed: LEAST_POINTS });
        }
        let read = |oscillates| {
            Chain::fit(&samples, oscillates, options.power).map(|fits| Reading::new(&fits))
        };
        let (reading, is_undecided) = match (options.oscillation, sign_changes(&samples).len()) {
            (Some(oscillates), _) => (read(oscillates)?, false),
            (None, 2..) => (read(true)?, false),
            (None, _) => match (read(false).map(Reading::with_hidden_oscillation), read(true)) {
                (Ok(plain), Ok(oscillating)) => Reading::choose(plain, oscillating),
                (plain, oscillating) => (plain.or(oscillating)?, false),
            },
        };
        Self::from_reading(reading.with_its_effect(), samples.len(), is_undecided)
    }

    fn from_reading(reading: Reading, points: usize, is_undecided: bool) -> Result<Self, Error> {
        let is_open = reading.is_open() || (is_undecided && reading.omega.interval().0 <= 0.0);
        let Reading { best, alpha, omega, power, phi, ln_k } = reading;
        // If the series may or may not oscillate, it says nothing of the phase.
        let phi = Parameter { error: if is_open { PI } else { phi.error.min(PI) }, ..phi };
        let mut warnings =
            Vec::from_iter(is_open.then_some(Warning::Undecided { omega: omega.interval().1 }));
        if let Some((chi2, freedom)) = best.chi2
            && ChiSquared::new(freedom as f64)
                .is_ok_and(|law| law.sf(chi2.min(f64::MAX)) < UNLIKELY)
        {
            warnings.push(Warning::LargeChi2 { chi2, freedom });
        }
        let k = prefactor(ln_k.value)?;
        Ok(Self {
            alpha,
            omega,
            power,
            phi,
            k: Parameter { value: k, error: (k * ln_k.error.exp_m1()).min(f64::MAX) },
            corrections: best.corrections,
            points,
            rms_residual: best.rms_residual,
            chi2: best.chi2.map(|(chi2, _)| chi2),
            curve: best.curve,
            warnings,
        })
    }

    /// The intercept α.
    pub fn alpha(&self) -> Parameter {
        self.alpha
    }

    /// The frequency ω ≥ 0.
    pub fn omega(&self) -> Parameter {
        self.omega
    }

    /// The power p.
    pub fn power(&self) -> Parameter {
        self.power
    }

    /// The phase φ, in (−π, π].
    pub fn phi(&self) -> Parameter {
        self.phi
    }

    /// The prefactor K > 0.
    pub fn k(&self) -> Parameter {
        self.k
    }

    /// Whether the form with oscillation was fitted.
    pub fn oscillates(&self) -> bool {
        self.omega.value > 0.0
    }

    /// How many powers of 1/η the chosen model has.
    pub fn corrections(&self) -> usize {
        self.corrections
    }

    /// How many samples were fitted.
    pub fn points(&self) -> usize {
        self.points
    }

    /// The root-mean-square residual, relative to that of the series, both over the envelope.
    pub fn rms_residual(&self) -> f64 {
        self.rms_residual
    }

    /// χ², if the series has errors.
    pub fn chi2(&self) -> Option<f64> {
        self.chi2
    }
}

impl Fitted for AsymptoticFit {
    fn log_envelope(&self, eta: f64) -> f64 {
        self.curve.log_envelope(eta)
    }

    fn shape(&self, eta: f64) -> f64 {
        self.curve.shape(eta)
    }

    fn window(&self) -> (f64, f64) {
        self.curve.window
    }

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
