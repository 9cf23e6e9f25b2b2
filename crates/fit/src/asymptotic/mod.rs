//! The least-squares fit of K η^(−p) e^(αη) cos(ωη + φ) with corrections in 1/η.

mod model;
mod search;

use std::f64::consts::FRAC_PI_2;

use model::{Model, Solution};

use crate::series::{prefactor, principal, sign_changes};
use crate::{Error, Series};

/// The fit starts at this share of the last η, unless told otherwise.
const DEFAULT_START: f64 = 0.4;

/// The most powers of 1/η that are tried.
const MOST_CORRECTIONS: usize = 4;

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

    /// Chooses the form, instead of fitting an oscillation if the samples change sign.
    pub fn with_oscillation(self, oscillation: bool) -> Self {
        Self { oscillation: Some(oscillation), ..self }
    }
}

/// A fitted number with its uncertainty.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Parameter {
    value: f64,
    error: f64,
}

impl Parameter {
    /// The best value.
    pub fn value(self) -> f64 {
        self.value
    }

    /// The half-width of the 95% confidence interval. It is zero for a number that was held fixed.
    ///
    /// It adds two parts: the shift between the chosen number of corrections and the next, and the
    /// Student-t half-width of the larger of those two models, widened if its residuals are correlated.
    pub fn error(self) -> f64 {
        self.error
    }

    /// The 95% confidence interval.
    pub fn interval(self) -> (f64, f64) {
        (self.value - self.error, self.value + self.error)
    }
}

/// η^(−p) e^(αη) Σ_m η^(−m) (a_m cos ωη + b_m sin ωη), fitted by nonlinear least squares.
///
/// K and φ are those of the term m = 0. The number of further terms, up to four, is chosen by the
/// Bayesian information criterion. Noise is taken to be proportional to the envelope. The form
/// without oscillation has ω = 0, and φ = 0 or π for its sign.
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
#[derive(Debug, Clone, PartialEq)]
pub struct AsymptoticFit {
    alpha: Parameter,
    omega: Parameter,
    power: Parameter,
    phi: Parameter,
    k: Parameter,
    corrections: usize,
    points: usize,
    rms_residual: f64,
}

impl AsymptoticFit {
    /// Fits the samples with η above zero and past the start. They may be unevenly spaced.
    pub fn new(series: &Series, options: AsymptoticOptions) -> Result<Self, Error> {
        for (name, value) in [("the power", options.power), ("the start", options.start)] {
            if let Some(value) = value.filter(|value| !value.is_finite()) {
                return Err(Error::OutOfRange { name, value, expected: "finite" });
            }
        }
        let start = options.start.unwrap_or(DEFAULT_START * series.span().1);
        let samples: Vec<_> =
            series.samples().filter(|&(eta, _)| eta >= start && eta > 0.0).collect();
        let count = samples.iter().filter(|(_, value)| *value != 0.0).count();
        if count < LEAST_POINTS {
            return Err(Error::TooFewPoints { count, needed: LEAST_POINTS });
        }
        let oscillates = (options.oscillation)
            .unwrap_or_else(|| !sign_changes(samples.iter().copied()).is_empty());

        let guess = search::first_guess(&samples, oscillates, options.power.unwrap_or(0.0))?;
        let rough = search::minimise(&Model::new(&samples, guess, oscillates), guess)?;
        let mut model = Model::new(&samples, rough.exponents, oscillates);
        model.fits_power = options.power.is_none();

        // Each model starts from the one before, which keeps the search in the right valley.
        let mut fits = vec![search::minimise(&model, rough.exponents)?];
        while model.corrections < MOST_CORRECTIONS {
            model.corrections += 1;
            if model.parameters() + 4 > samples.len() {
                break;
            }
            match search::minimise(&model, fits[fits.len() - 1].exponents) {
                Ok(fit) => fits.push(fit),
                Err(error) if fits.len() < 2 => return Err(error),
                Err(_) => break,
            }
        }
        let eta_max = series.span().1;
        let fit = Self::choose(&fits, samples.len(), eta_max)?;
        // Over less than a quarter of a period, the corrections can stand in for the oscillation.
        if oscillates && fit.omega.value * (eta_max - samples[0].0) < FRAC_PI_2 {
            return Err(Error::TooShort { eta_max });
        }
        Ok(fit)
    }

    fn choose(fits: &[Solution], points: usize, last_eta: f64) -> Result<Self, Error> {
        let criterion = |&index: &usize| fits[index].information_criterion;
        let best =
            (0..fits.len()).min_by(|a, b| criterion(a).total_cmp(&criterion(b))).unwrap_or(0);
        let larger = (best + 1).min(fits.len() - 1);
        let (smaller, larger, fit) = (&fits[larger - 1], &fits[larger], &fits[best]);
        let shift = |of: fn(&Solution) -> Parameter| of(larger).value - of(smaller).value;
        // A missing correction moves α + iω and ln K + iφ in the complex plane. One part of such a
        // move can be small by chance, so both parts get its whole length.
        let rate_shift = shift(|fit| fit.alpha).hypot(shift(|fit| fit.omega));
        let prefactor_shift = shift(|fit| fit.ln_k).hypot(principal(shift(|fit| fit.phi)));
        let power_shift = shift(|fit| fit.power).hypot(last_eta * rate_shift);
        let parameter = |of: fn(&Solution) -> Parameter, shift: f64| {
            let is_fixed = of(larger).error == 0.0;
            let error = if is_fixed { 0.0 } else { shift + of(larger).error };
            Parameter { value: of(fit).value, error }
        };
        let ln_k = parameter(|fit| fit.ln_k, prefactor_shift);
        let k = prefactor(ln_k.value)?;
        Ok(Self {
            alpha: parameter(|fit| fit.alpha, rate_shift),
            omega: parameter(|fit| fit.omega, rate_shift),
            power: parameter(|fit| fit.power, power_shift),
            phi: parameter(|fit| fit.phi, prefactor_shift),
            k: Parameter { value: k, error: (k * ln_k.error.exp_m1()).min(f64::MAX) },
            corrections: best,
            points,
            rms_residual: fit.rms_residual,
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
}

fn failed(cause: impl ToString) -> Error {
    Error::NotConverged { cause: cause.to_string() }
}
