//! A function sampled at rising abscissae.

use std::f64::consts::{PI, TAU};

use crate::Error;

/// How far an abscissa may be from even spacing, in steps.
const EVEN: f64 = 1e-4;

/// Finite values f(η) at rising η.
#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    eta: Vec<f64>,
    values: Vec<f64>,
}

impl Series {
    /// Accepts at least two finite samples, with `eta` strictly rising.
    pub fn new(eta: Vec<f64>, values: Vec<f64>) -> Result<Self, Error> {
        if eta.len() != values.len() {
            return Err(Error::LengthMismatch { abscissae: eta.len(), values: values.len() });
        }
        if eta.len() < 2 {
            return Err(Error::TooFewPoints { count: eta.len(), needed: 2 });
        }
        let series = Self { eta, values };
        for (index, (eta, value)) in series.samples().enumerate() {
            if !((eta - series.eta[0]).is_finite() && value.is_finite()) {
                return Err(Error::NotFinite { index, eta, value });
            }
        }
        match series.eta.windows(2).find(|pair| pair[1] <= pair[0]) {
            Some(pair) => Err(Error::NotRising { eta: pair[1], before: pair[0] }),
            None => Ok(series),
        }
    }

    /// The abscissae.
    pub fn eta(&self) -> &[f64] {
        &self.eta
    }

    /// The values.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub(crate) fn samples(&self) -> impl Iterator<Item = (f64, f64)> {
        self.eta.iter().copied().zip(self.values.iter().copied())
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

/// Where the samples change sign: midway between two of opposite sign.
pub(crate) fn sign_changes(samples: impl Iterator<Item = (f64, f64)>) -> Vec<f64> {
    let nonzero: Vec<_> = samples.filter(|&(_, value)| value != 0.0).collect();
    let changes = nonzero.windows(2).filter(|pair| (pair[0].1 > 0.0) != (pair[1].1 > 0.0));
    changes.map(|pair| f64::midpoint(pair[0].0, pair[1].0)).collect()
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
