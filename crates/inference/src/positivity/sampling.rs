//! The mean and covariance of a truncated Gaussian, with their Monte Carlo error.

use std::sync::Mutex;

use helicity_distributions::evolution::Solver;
use nalgebra::DMatrix;

use super::Bounds;
use super::chain::{Chain, Walls};
use crate::gaussian::Gaussian;
use crate::{Error, Positivity};

/// Chains that have not come to agree show up in the error.
const CHAINS: usize = 2;

/// The draws that each chain gives.
const DRAWS: usize = 4096;

/// The error comes from the scatter of the means of this many draws in a row.
const BATCH: usize = 32;

/// Sweeps between two draws: at first, and at most.
const FIRST_SWEEPS: usize = 3;
pub(super) const MOST_SWEEPS: usize = 512;

/// How closely to sample.
#[derive(Clone, Copy)]
pub(crate) enum Effort {
    /// To [`Positivity::MONTE_CARLO_ERROR`].
    Full,
    /// To about three times that, with so many sweeps between draws as a full run needed.
    Rough { sweeps: usize },
}

pub(crate) struct Sampled {
    /// It has the mean and covariance of the draws.
    pub gaussian: Gaussian,
    pub draws: usize,
    pub sweeps: usize,
    /// Of the mean of the worst combination of coefficients, in units of its σ.
    pub error: f64,
}

pub(crate) fn sample(
    gaussian: &Gaussian,
    bounds: &Bounds,
    effort: Effort,
    solver: &Solver,
) -> Result<Sampled, Error> {
    let walls = Walls::new(gaussian, &bounds.polarizations)?;
    let start = |stream: usize| Chain::new(&walls, bounds.positivity.seed(), stream as u64);
    let finish =
        |z, draws, sweeps, error| Sampled { gaussian: gaussian.at(&z), draws, sweeps, error };
    if let Effort::Rough { sweeps } = effort {
        let z = Gaussian::of_samples(&start(0).draws(DRAWS / 4, sweeps));
        return Ok(finish(z, DRAWS / 4, sweeps, 3.0 * Positivity::MONTE_CARLO_ERROR));
    }
    let chains = solver.side_by_side(CHAINS, |stream| Mutex::new(start(stream)))?;
    let chain = |number: usize| chains[number].lock().expect("no thread has panicked");
    let mut sweeps = FIRST_SWEEPS;
    loop {
        let each = solver.side_by_side(CHAINS, |number| chain(number).draws(DRAWS, sweeps))?;
        let all = each.iter().flatten().copied();
        let draws = DMatrix::from_iterator(gaussian.mean.len(), CHAINS * DRAWS, all);
        let z = Gaussian::of_samples(&draws);
        let error = worst_error(&draws, &z);
        if error < Positivity::MONTE_CARLO_ERROR {
            return Ok(finish(z, draws.ncols(), sweeps, error));
        } else if sweeps == MOST_SWEEPS {
            return Err(Error::NotSampled { error });
        }
        // The round is thrown away, so that the axes which it taught do not depend on the draws kept.
        (0..CHAINS).for_each(|number| chain(number).learn_from(&draws));
        let needed = 1.5 * (error / Positivity::MONTE_CARLO_ERROR).powi(2) * sweeps as f64;
        sweeps = (needed.ceil() as usize).min(MOST_SWEEPS);
    }
}

/// The largest scatter of batch means in any direction. Picking the largest overstates it a little.
fn worst_error(draws: &DMatrix<f64>, moments: &Gaussian) -> f64 {
    let batches = draws.ncols() / BATCH;
    let mut means = DMatrix::from_fn(draws.nrows(), batches, |row, batch| {
        draws.view((row, batch * BATCH), (1, BATCH)).mean() - moments.mean[row]
    });
    // The spread of samples is a lower triangle, which is singular if a chain has not moved.
    if !moments.spread.solve_lower_triangular_mut(&mut means) {
        return 1.0;
    }
    let largest = (&means * means.transpose()).symmetric_eigenvalues().max();
    (largest / (batches * (batches - 1)) as f64).sqrt()
}
