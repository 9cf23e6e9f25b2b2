//! Everything that this crate refuses, and why.

use crate::Complex64;

/// An asymptotic form that could not be established.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Error {
    #[error(
        "no small root meets a large one to the right of Re w = {bound:.4}, where D is singular: \
         alpha is at most about that, and a fit to a numerical solution will give it"
    )]
    NoCollision { bound: f64 },

    #[error(
        "the singularities near Re w = {near:.6} cannot be told apart in 64-bit arithmetic: \
         fit a numerical solution instead"
    )]
    Unresolved { near: f64 },

    #[error("the roots cannot be followed to w = {w}: use a finite w with Re w above {bound:.4}")]
    OutsideDomain { w: Complex64, bound: f64 },

    #[error("the leading term is known only for an initial condition that is constant")]
    InitialNotConstant,

    #[error("{quantity} is not fixed by the leading singularity of these equations")]
    NotDetermined { quantity: &'static str },

    #[error(transparent)]
    Evolution(#[from] helicity_evolution::Error),
}
