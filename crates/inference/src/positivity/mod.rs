//! The bound that no helicity distribution exceeds its unpolarized one.

mod bounds;
mod chain;
mod normal;
mod sampling;
mod truncation;

use crate::Error;
use crate::error::require;
pub(crate) use bounds::Bounds;
pub(crate) use sampling::{Effort, Sampled, sample};
pub(crate) use truncation::SavedTruncation;
pub use truncation::Truncation;

/// |Δq| ≤ q and |Δq̄| ≤ q̄ for u, d and s, and |ΔG| ≤ g, at one Q² and at 25 values of x from
/// [`X_MIN`](Self::X_MIN) to x_start. It holds strictly only at leading order.
///
/// The bounds are linear in the coefficients, so they truncate the Gaussian posterior. Its mean and
/// covariance are then found by sampling.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Positivity {
    q2: f64,
    seed: u64,
}

impl Positivity {
    /// The smallest x at which it is imposed.
    pub const X_MIN: f64 = 1e-5;

    /// Sampling goes on until no mean has a larger error than this, in units of its σ.
    pub const MONTE_CARLO_ERROR: f64 = 0.02;

    /// The bounds at `q2`, in GeV², sampled with the seed 0.
    ///
    /// # Errors
    ///
    /// Unless `q2` is finite and above zero.
    pub fn at(q2: f64) -> Result<Self, Error> {
        Ok(Self { q2: require("the Q² of positivity", q2, q2 > 0.0, "above zero")?, seed: 0 })
    }

    /// The same seed gives the same posterior, on any number of threads.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Where it is imposed.
    pub fn q2(self) -> f64 {
        self.q2
    }

    /// The seed.
    pub fn seed(self) -> u64 {
        self.seed
    }
}
