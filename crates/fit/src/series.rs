//! A function sampled at rising abscissae.

use std::f64::consts::{PI, TAU};

use serde::Serialize;

use crate::Error;

/// How far an abscissa may be from even spacing, in steps.
const EVEN: f64 = 1e-4;

/// Finite values f(η) at rising η.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Series {
    eta: Vec<f64>,
    values: Vec<f64>,
    errors: Option<Vec<f64>>,
}

#[derive(Clone, Copy)]
pub(crate) struct SeriesPoint {
    pub eta: f64,
    pub value: f64,
    pub error: Option<f64>,
}

impl Series {
    /// A series with no errors.
    ///
    /// # Errors
    ///
    /// Unless there are at least two samples, all finite, with `eta` strictly rising.
    pub fn new(eta: Vec<f64>, values: Vec<f64>) -> Result<Self, Error> {
        if eta.len() != values.len() {
            return Err(Error::LengthMismatch { abscissae: eta.len(), values: values.len() });
        }
        if eta.len() < 2 {
            return Err(Error::TooFewPoints { count: eta.len(), needed: 2 });
        }
        let series = Self { eta, values, errors: None };
        for (index, SeriesPoint { eta, value, .. }) in series.samples().enumerate() {
            if !((eta - series.eta[0]).is_finite() && value.is_finite()) {
                return Err(Error::NotFinite { index, eta, value });
            }
        }
        match series.eta.windows(2).find(|pair| pair[1] <= pair[0]) {
            Some(pair) => Err(Error::NotRising { eta: pair[1], before: pair[0] }),
            None => Ok(series),
        }
    }

    /// Gives each value a standard error, which the asymptotic fit weights it by.
    ///
    /// # Errors
    ///
    /// Unless there is one for each value, finite and above zero.
    pub fn with_errors(self, errors: Vec<f64>) -> Result<Self, Error> {
        if errors.len() != self.eta.len() {
            return Err(Error::LengthMismatch { abscissae: self.eta.len(), values: errors.len() });
        }
        match errors.iter().position(|error| !(error.is_finite() && *error > 0.0)) {
            Some(index) => Err(Error::BadError { eta: self.eta[index], error: errors[index] }),
            None => Ok(Self { errors: Some(errors), ..self }),
        }
    }

    /// The samples up to `end`.
    ///
    /// # Errors
    ///
    /// If fewer than two are left.
    pub fn up_to(&self, end: f64) -> Result<Self, Error> {
        let count = self.eta.partition_point(|&eta| eta <= end + 1e-12 * end.abs());
        let errors = self.errors.as_ref().map(|errors| errors[..count].to_vec());
        Ok(Self { errors, ..Self::new(self.eta[..count].to_vec(), self.values[..count].to_vec())? })
    }

    /// The abscissae.
    pub fn eta(&self) -> &[f64] {
        &self.eta
    }

    /// The values.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub(crate) fn samples(&self) -> impl Iterator<Item = SeriesPoint> {
        let error = |n: usize| self.errors.as_ref().map(|errors| errors[n]);
        (0..self.eta.len()).map(move |n| SeriesPoint {
            eta: self.eta[n],
            value: self.values[n],
            error: error(n),
        })
    }

    /// The first and the last η.
    pub(crate) fn span(&self) -> (f64, f64) {
        (self.eta[0], self.eta[self.eta.len() - 1])
    }

    /// The step, if the spacing is even.
    pub(crate) fn step(&self) -> Result<f64, Error> {
        let (first, last) = self.span();
        let step = (last - first) / (self.eta.len() - 1) as f64;
        let on_grid = |(n, eta): (usize, &f64)| ((eta - first) / step - n as f64).abs() <= EVEN;
        if self.eta.iter().enumerate().all(on_grid) {
            return Ok(step);
        }
        let mut gaps: Vec<_> =
            self.eta.windows(2).map(|at| (at[1] - at[0], at[0], at[1])).collect();
        gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (narrowest, usual, widest) = (gaps[0], gaps[gaps.len() / 2].0, gaps[gaps.len() - 1]);
        let (_, before, eta) =
            if usual - narrowest.0 > widest.0 - usual { narrowest } else { widest };
        // Twelve digits hide the rounding of the subtraction.
        Err(Error::Uneven { eta, before, step: format!("{usual:.11e}").parse().unwrap_or(usual) })
    }
}

/// Where the samples change sign: midway between two of opposite sign. A value within twice its
/// error of zero has none.
pub(crate) fn sign_changes(samples: &[SeriesPoint]) -> Vec<f64> {
    let has_sign = |at: &&SeriesPoint| at.value.abs() > 2.0 * at.error.unwrap_or(0.0);
    let signed: Vec<_> = samples.iter().filter(has_sign).collect();
    let changes = signed.windows(2).filter(|pair| (pair[0].value > 0.0) != (pair[1].value > 0.0));
    changes.map(|pair| f64::midpoint(pair[0].eta, pair[1].eta)).collect()
}

/// The same phase in (−π, π].
pub(crate) fn principal(phase: f64) -> f64 {
    PI - (PI - phase).rem_euclid(TAU)
}

/// K from its logarithm, unless that leaves the range of an `f64`.
pub(crate) fn prefactor(ln_k: f64) -> Result<f64, Error> {
    if ln_k.exp().is_normal() {
        Ok(ln_k.exp())
    } else {
        let expected = "within ±708, so rescale the series or shift its abscissae";
        Err(Error::OutOfRange { name: "ln K", value: ln_k, expected })
    }
}
