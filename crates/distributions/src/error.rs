//! Everything that this crate refuses, and why.

use crate::Distribution;

/// A request that cannot be met, with the offending value.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Error {
    #[error("x = {x:?} is out of range: it must lie between 0 and 1, both excluded")]
    X { x: f64 },

    #[error("Λ² = {lambda2:?} is out of range: it must be a finite number above zero")]
    Lambda2 { lambda2: f64 },

    #[error("Q² = {q2:?} is out of range: it must be finite and at least Λ² = {lambda2:?}")]
    Q2 { q2: f64, lambda2: f64 },

    #[error("the equation set {set:?} does not define {distribution}")]
    NotDefined { set: String, distribution: Distribution },

    #[error(
        "the distributions overflow a 64-bit float by x = {x:e}: use a larger x or a smaller Q²"
    )]
    Overflow { x: f64 },

    #[error(transparent)]
    Evolution(#[from] helicity_evolution::Error),
}
