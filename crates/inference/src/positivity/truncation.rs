//! What a truncated posterior keeps of its bounds, to be saved and drawn from.

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::chain::{Chain, Walls};
use super::{Bounds, Sampled};
use crate::gaussian::{Gaussian, rows, square};
use crate::{Error, Positivity, Warning};

/// Replicas are this many times further apart along the chain than the draws for the mean were,
/// which leaves them all but independent.
const THINNING: usize = 4;

/// How [`Positivity`] cut a posterior.
#[derive(Debug, Clone, PartialEq)]
pub struct Truncation {
    bounds: Bounds,
    uncut: Gaussian,
    samples: usize,
    sweeps: usize,
    monte_carlo_error: f64,
}

/// The key `positivity` of a posterior's file.
#[derive(Serialize, Deserialize)]
pub(crate) struct SavedTruncation {
    q2: f64,
    pdf: String,
    seed: u64,
    samples: usize,
    sweeps: u16,
    monte_carlo_error: f64,
    /// The Gaussian before the bounds.
    mean: Vec<f64>,
    spread: Vec<Vec<f64>>,
    /// Each row times the coefficients lies between −1 and 1.
    bounds: Vec<Vec<f64>>,
}

impl Truncation {
    pub(crate) fn new(bounds: &Bounds, uncut: Gaussian, sampled: &Sampled) -> Self {
        let Sampled { draws: samples, sweeps, error: monte_carlo_error, .. } = *sampled;
        Self { bounds: bounds.clone(), uncut, samples, sweeps, monte_carlo_error }
    }

    /// Its Q² and seed.
    pub fn positivity(&self) -> Positivity {
        self.bounds.positivity
    }

    /// The name of the unpolarized PDF.
    pub fn pdf(&self) -> &str {
        &self.bounds.pdf
    }

    /// The draws that the mean and covariance are of.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// The largest standard error of any prediction's mean, in units of its σ.
    pub fn monte_carlo_error(&self) -> f64 {
        self.monte_carlo_error
    }

    pub(crate) fn warning(&self) -> Warning {
        Warning::Truncated { q2: self.positivity().q2(), pdf: self.pdf().to_owned() }
    }

    /// `count` draws of the coefficients, one in each column.
    pub(crate) fn draws(&self, count: usize, seed: u64) -> Result<DMatrix<f64>, Error> {
        let walls = Walls::new(&self.uncut, &self.bounds.polarizations)?;
        let mut chain = Chain::new(&walls, seed, 0);
        let mut draws = DMatrix::zeros(self.uncut.mean.len(), count);
        for mut draw in draws.column_iter_mut() {
            let z = chain.draws(1, THINNING * self.sweeps);
            draw.copy_from(&(&self.uncut.mean + &self.uncut.spread * z.column(0)));
        }
        Ok(draws)
    }

    pub(crate) fn to_saved(&self) -> SavedTruncation {
        SavedTruncation {
            q2: self.positivity().q2(),
            pdf: self.pdf().to_owned(),
            seed: self.positivity().seed(),
            samples: self.samples,
            sweeps: self.sweeps as u16,
            monte_carlo_error: self.monte_carlo_error,
            mean: self.uncut.mean.as_slice().to_vec(),
            spread: rows(&self.uncut.spread),
            bounds: rows(&self.bounds.polarizations),
        }
    }

    /// It is none unless it suits a posterior with this `mean`, which lies within its bounds.
    pub(crate) fn from_saved(saved: SavedTruncation, mean: &DVector<f64>) -> Option<Self> {
        let SavedTruncation { pdf, samples, monte_carlo_error, bounds: rows, .. } = saved;
        let (count, sweeps) = (mean.len(), usize::from(saved.sweeps));
        let is_whole = saved.mean.len() == count && rows.iter().all(|row| row.len() == count);
        if !is_whole || rows.is_empty() || sweeps == 0 || !(0.0..1.0).contains(&monte_carlo_error) {
            return None;
        }
        let polarizations = DMatrix::from_row_slice(rows.len(), count, &rows.concat());
        let uncut = Gaussian { mean: saved.mean.into(), spread: square(&saved.spread, count)? };
        let positivity = Positivity::at(saved.q2).ok()?.with_seed(saved.seed);
        let is_within = (&polarizations * mean).amax() <= 1.0;
        let bounds = Bounds { positivity, pdf, polarizations };
        is_within.then_some(Self { bounds, uncut, samples, sweeps, monte_carlo_error })
    }
}
