//! What this crate refuses, and what it only warns of.

use num_complex::Complex64;

/// An asymptotic form that could not be established.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Error {
    #[error(
        "the amplitudes do not grow exponentially, or alpha is below {bound:.4}: \
         a numerical solution will show what they do"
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

    #[error(
        "a running coupling has no intercept: it weakens as the dipoles shrink, so the growth is \
         no single power of x. Use a fixed coupling"
    )]
    RunningCoupling,

    #[error(transparent)]
    Evolution(#[from] helicity_evolution::Error),
}

/// Something that makes a result doubtful without making it impossible.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Warning {
    #[error(
        "the growth is set by a branch point of D, that is by M alone: it holds for a generic \
         initial condition, and a special one such as a constant can cancel it"
    )]
    BranchPoint,

    #[error("the growth of {amplitude} is unknown, as {cause}")]
    Unresolved { amplitude: String, cause: String },
}
