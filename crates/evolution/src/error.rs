//! Everything that this crate refuses, and why.

use crate::limits;

/// A request that cannot be met, with the offending value.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Error {
    #[error("{name} = {value:?} is out of range: it must be {expected}")]
    OutOfRange { name: &'static str, value: f64, expected: &'static str },

    #[error("eta_max = {eta_max} is not a multiple of the step {step}: {nearest} is")]
    NotAMultiple { eta_max: f64, step: f64, nearest: f64 },

    #[error(
        "s10 = {s10:?} is off the grid: it must be a multiple of the step {step} \
         between -{eta_max} and {eta_max}, such as {nearest}"
    )]
    OffGrid { s10: f64, step: f64, eta_max: f64, nearest: f64 },

    #[error(
        "a range of {range:?} at step {step:?} is past the limit of {limit} steps: \
         use a larger step or a shorter range"
    )]
    TooManySteps { range: f64, step: f64, limit: usize },

    #[error(
        "a plane of {steps} steps is past the limit of {limit} steps for {amplitudes} stored \
         amplitudes: use a larger step, or ask for a line only"
    )]
    PlaneTooLarge { steps: usize, amplitudes: usize, limit: usize },

    #[error("{count} points are past the limit of {} at a time", limits::POINTS)]
    TooManyPoints { count: usize },

    #[error("{threads} threads is out of range: use 1 to {}", limits::THREADS)]
    Threads { threads: usize },

    #[error("unknown equation set {name:?}: use one of {}", valid.join(", "))]
    UnknownSet { name: String, valid: Vec<String> },

    #[error("unknown amplitude {name:?}: use one of {}", valid.join(", "))]
    UnknownAmplitude { name: String, valid: Vec<String> },

    #[error("cannot read {text:?} as a linear expression in {}: {cause}", variables.join(", "))]
    Expression { text: String, variables: Vec<String>, cause: String },

    #[error("invalid equation set: {cause}")]
    InvalidSet { cause: String },

    #[error(
        "the initial condition `{initial}` belongs to the kps sets: \
         for {set:?} use `ones` or linear forms"
    )]
    InitialNotForSet { initial: &'static str, set: String },

    #[error("the initial condition for {amplitude} is {value} at eta = {eta}, s10 = {s10}")]
    InitialNotFinite { amplitude: String, value: f64, eta: f64, s10: f64 },

    #[error(
        "the amplitudes overflow a 64-bit float before eta = {eta:?}: keep the range below about \
         {safe_eta:.0}, or lower the step, N_f/N_c or the initial condition"
    )]
    Overflow { eta: f64, safe_eta: f64 },

    #[error(
        "these equations need a recursion deeper than {} for a range of {eta}: \
         use a shorter range or the direct solver",
        limits::DEPTH
    )]
    DepthLimit { eta: f64 },

    /// `reached` is a tolerance that works, or infinite.
    #[error(
        "the tolerance {requested:e} cannot be reached, {reason}: {}",
        looser(*reached).unwrap_or("use a shorter range".to_owned())
    )]
    ToleranceNotReached { requested: f64, reached: f64, reason: &'static str },

    /// `reached` is a tolerance that works, or infinite.
    #[error(
        "the tolerance {requested:e} cannot be reached, because {what} is not smooth near \
         eta = {eta:.3}, s10 = {s10:.3}{}: it has a jump or a kink there, or a peak that is too narrow \
         for the finest grid. Make it smooth, or {}",
        if *is_outside { ", just past the points, which are interpolated from there" } else { "" },
        looser(*reached).unwrap_or("solve at a single step".to_owned())
    )]
    NotSmooth { what: String, eta: f64, s10: f64, is_outside: bool, requested: f64, reached: f64 },

    #[error(
        "the continuum limit over a range of {range:.4} needs a grid past the limit of {limit} steps, or on nodes: \
         use a shorter range"
    )]
    RangeTooLong { range: f64, limit: usize },

    #[error(
        "Λ_QCD = {lambda_qcd} puts the Landau pole so near the largest dipoles that no grid within the \
         limit on steps follows the coupling: use Λ_QCD = {safe} or less"
    )]
    NearLandauPole { lambda_qcd: f64, safe: f64 },

    #[error(
        "rounding errors outgrow the solution of these equations before eta = {eta}: \
         it holds up to about eta = {safe_eta}"
    )]
    Rounding { eta: f64, safe_eta: f64 },

    #[error("cannot allocate {} MB of memory: use a larger step or a shorter range", bytes >> 20)]
    OutOfMemory { bytes: usize },

    #[error("cannot start a thread, so use fewer: {cause}")]
    Spawn { cause: String },

    #[error("the solution was cancelled")]
    Cancelled,

    #[error("{name} = {value:?} is off the grid: {expected}")]
    OffLine { name: &'static str, value: f64, expected: String },

    #[error("the initial condition for {amplitude} failed: {cause}")]
    InitialFailed { amplitude: String, cause: String },

    #[error(
        "the initial condition for {amplitude} is {value} at eta = {eta}, s10 = {s10}. That is \
         outside the domain asked for, but points between nodes are interpolated from a little \
         further out: continue the function smoothly"
    )]
    InitialOutsideDomain { amplitude: String, value: f64, eta: f64, s10: f64 },

    #[error(
        "a grid of {count} nodes is past the limit of {} for a vectorised initial condition: \
         use a larger step or tolerance",
        limits::VECTORIZED_NODES
    )]
    TooManyNodes { count: usize },

    #[error(
        "the Landau pole lies among the dipoles: Λ_QCD = {lambda_qcd} must be below 2Λ, \
         where Λ² = {lambda2}"
    )]
    LandauPole { lambda_qcd: f64, lambda2: f64 },

    #[error(
        "β₂ = {beta2:.4} is not above zero at N_f = {nf} and N_c = {nc}: \
         a running coupling needs N_f below 11 N_c/2"
    )]
    NotAsymptoticallyFree { nf: f64, nc: f64, beta2: f64 },

    #[error("the coupling is {value} at s = {s}: it must be a finite number above zero")]
    CouplingValue { value: f64, s: f64 },

    #[error(
        "a running coupling needs the infrared cutoff to be on, which keeps the dipoles away from \
         the Landau pole"
    )]
    RunningNeedsCutoff,

    #[error("Eq. 23, the first-order scheme, is for a fixed coupling only")]
    RunningNeedsSecondOrder,

    #[error("separate flavours need a whole N_f from 1 to 6, and it is {nf}")]
    FlavorsNeedWholeNf { nf: f64 },

    #[error("unknown flavour {name:?}: at this N_f use one of {}", valid.join(", "))]
    UnknownFlavor { name: String, valid: &'static [&'static str] },

    #[error("{amplitude} has no flavours: the set's quark amplitudes are [{}]", quarks.join(", "))]
    NotAQuark { amplitude: String, quarks: Vec<String> },

    #[error("{found} values were given for {expected} coefficients of the initial condition")]
    CoefficientCount { found: usize, expected: usize },

    #[error("cannot use the archive: {cause}")]
    Archive { cause: String },
}

fn looser(tolerance: f64) -> Option<String> {
    tolerance.is_finite().then(|| format!("give a tolerance of {tolerance:e} or more"))
}

/// Passes `value` through if it is finite and `holds`.
pub(crate) fn require(
    name: &'static str,
    value: f64,
    holds: bool,
    expected: &'static str,
) -> Result<f64, Error> {
    if value.is_finite() && holds {
        Ok(value)
    } else {
        Err(Error::OutOfRange { name, value, expected })
    }
}
