//! What a truncated posterior keeps of its bounds, to be saved and drawn from.

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::chain::{Chain, Walls};
use super::sampling::MOST_SWEEPS;
use super::{Bounds, Sampled};
use crate::gaussian::{Gaussian, rows, square};
use crate::{Error, Positivity, Warning};

/// Replicas are this many times further apart along the chain than the draws for the mean were,
/// which leaves them all but independent.
const THINNING: usize = 4;

/// So many draws give a mean and σ to about 6% of σ.
const TRIAL_DRAWS: usize = 512;

/// How [`Positivity`] cut a posterior.
#[derive(Debug, Clone, PartialEq)]
pub struct Truncation {
    bounds: Bounds,
    uncut: Gaussian,
    samples: usize,
    sweeps: usize,
    monte_carlo_error: f64,
    /// A root of the covariance without the planned points, if there are any.
    spread_without_planned: Option<DMatrix<f64>>,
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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    spread_without_planned: Option<Vec<Vec<f64>>>,
}

impl Truncation {
    pub(crate) fn new(bounds: &Bounds, uncut: Gaussian, sampled: &Sampled) -> Self {
        let Sampled { draws: samples, sweeps, error: monte_carlo_error, .. } = *sampled;
        Self {
            bounds: bounds.clone(),
            uncut,
            samples,
            sweeps,
            monte_carlo_error,
            spread_without_planned: None,
        }
    }

    /// Planned points sit at the sampled mean of the measured ones, `before`, and inherit its error.
    pub(crate) fn after(self, earlier: &Self, before: &Gaussian) -> Self {
        let monte_carlo_error = self.monte_carlo_error.max(earlier.monte_carlo_error);
        Self { monte_carlo_error, spread_without_planned: Some(before.spread.clone()), ..self }
    }

    /// The Monte Carlo error of the mean of each row of `responses`, whose bands are `sigma`.
    pub(crate) fn errors_of(&self, responses: &DMatrix<f64>, sigma: &[f64]) -> Vec<f64> {
        // A model without the non-singlet amplitudes has only the first coefficients.
        let before = self
            .spread_without_planned
            .as_ref()
            .map(|spread| responses * spread.rows(0, responses.ncols()));
        let inherited = |row: usize| before.as_ref().map_or(0.0, |root| root.row(row).norm());
        (0..sigma.len()).map(|row| self.monte_carlo_error * (sigma[row] + inherited(row))).collect()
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

    /// The largest standard error of any prediction's mean, in units of its σ. With planned points the
    /// same share of the σ without them comes on top.
    pub fn monte_carlo_error(&self) -> f64 {
        self.monte_carlo_error
    }

    pub(crate) fn warning(&self) -> Warning {
        Warning::Truncated { q2: self.positivity().q2(), pdf: self.pdf().to_owned() }
    }

    /// `count` draws of the coefficients, one in each column. A trial must first come out near `stated`,
    /// which a damaged file would not.
    pub(crate) fn draws(
        &self,
        stated: &Gaussian,
        count: usize,
        seed: u64,
    ) -> Result<DMatrix<f64>, Error> {
        let walls = Walls::new(&self.uncut, &self.bounds.polarizations)?;
        let mut chain = Chain::new(&walls, seed, 0);
        let trial = self.uncut.at(&Gaussian::of_samples(&chain.draws(TRIAL_DRAWS, self.sweeps)));
        let is_near = |n: usize| {
            let [own, expected] = [&trial, stated].map(|own| own.spread.row(n).norm());
            (trial.mean[n] - stated.mean[n]).abs().max((own - expected).abs())
                <= 0.5 * expected + 1e-12 * stated.mean[n].abs()
        };
        if !(0..stated.mean.len()).all(is_near) {
            return Err(Error::InvalidFile {
                cause: "its bounds do not give its mean and covariance".to_owned(),
            });
        }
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
            spread_without_planned: self.spread_without_planned.as_ref().map(rows),
        }
    }

    /// It is none unless it suits a posterior with this `mean`, which lies within its bounds.
    pub(crate) fn from_saved(saved: SavedTruncation, mean: &DVector<f64>) -> Option<Self> {
        let SavedTruncation { pdf, samples, monte_carlo_error, bounds: rows, .. } = saved;
        let (count, sweeps) = (mean.len(), usize::from(saved.sweeps));
        let is_whole = saved.mean.len() == count && rows.iter().all(|row| row.len() == count);
        if !is_whole
            || rows.is_empty()
            || !(1..=MOST_SWEEPS).contains(&sweeps)
            || !(0.0..1.0).contains(&monte_carlo_error)
        {
            return None;
        }
        let polarizations = DMatrix::from_row_slice(rows.len(), count, &rows.concat());
        let uncut = Gaussian { mean: saved.mean.into(), spread: square(&saved.spread, count)? };
        let positivity = Positivity::at(saved.q2).ok()?.with_seed(saved.seed);
        let is_within = (&polarizations * mean).amax() <= 1.0;
        let bounds = Bounds { positivity, pdf, polarizations };
        let spread_without_planned = match saved.spread_without_planned {
            Some(rows) => Some(square(&rows, count)?),
            None => None,
        };
        is_within.then_some(Self {
            bounds,
            uncut,
            samples,
            sweeps,
            monte_carlo_error,
            spread_without_planned,
        })
    }
}
