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

    #[error("x_start = {x_start:?} is out of range: it must be above 0 and at most 1")]
    XStart { x_start: f64 },

    #[error("x = {x:?} is above x_start = {x_start:?}, where the evolution starts")]
    AboveStart { x: f64, x_start: f64 },

    #[error("Λ² = {lambda2:?} is not the Λ² = {of_coupling:?} of the running coupling")]
    TwoLambdas { lambda2: f64, of_coupling: f64 },

    #[error("{distribution} needs the flavour {flavor}, which N_f = {nf} leaves out")]
    MissingFlavor { distribution: Distribution, flavor: &'static str, nf: usize },

    #[error(
        "unknown quantity {name:?}: use one of {}",
        Distribution::all().map(|at| at.key().replace('_', "-")).collect::<Vec<_>>().join(", ")
    )]
    UnknownQuantity { name: String },

    #[error(
        "the tolerance {requested:e} cannot be reached, because a moment would need more than the \
         limit of {} points: give a tolerance of {:.0e} or more",
        helicity_evolution::limits::POINTS,
        2.0 * reached
    )]
    Moment { requested: f64, reached: f64 },

    #[error("{cause}; or one that the set names: {}", named.join(", "))]
    UnknownInSet { cause: Box<Error>, named: Vec<String> },

    #[error("the set calls one of its quantities {name:?}, which means something else: rename it")]
    NameTaken { name: String },

    #[error(
        "x_max = {x_max:?} is out of range: it must lie between x_min = {x_min:?} and x_start = \
         {x_start:?}"
    )]
    XMax { x_max: f64, x_min: f64, x_start: f64 },

    #[error("JAM's prefactor of ΔG is a form of the running coupling, and this model has another")]
    PrefactorNeedsRunning,

    #[error(
        "the covariance of {count} predictions is past the limit of {}",
        crate::Responses::MOST_JOINT
    )]
    TooManyJoint { count: usize },

    #[error("there is no replica to take a mean of")]
    NoReplicas,

    #[error(transparent)]
    Evolution(#[from] helicity_evolution::Error),
}
