//! What this crate refuses, and what it only warns of.

use crate::Flavor;

/// A file or request that cannot be used, with the offending value.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Error {
    #[error("{file}: {cause}")]
    File { file: String, cause: String },

    #[error("{file}, line {line}: {cause}")]
    Syntax { file: String, line: usize, cause: String },

    #[error(
        "{name:?} is not a file or folder, nor a set in LHAPDF_DATA_PATH or LHAPATH ({searched:?})"
    )]
    NotFound { name: String, searched: String },

    #[error("{file} has no column for the flavour {flavor} and its antiquark; its ids are {ids:?}")]
    MissingFlavor { file: String, flavor: Flavor, ids: Vec<i32> },

    #[error("unknown flavour {name:?}: use d, u, s, c, b or t")]
    UnknownFlavor { name: String },

    #[error("{name} = {value:?} is outside the grid, which covers {low:?} to {high:?}")]
    OutsideGrid { name: &'static str, value: f64, low: f64, high: f64 },

    #[error("{name} = {value:?} is out of range: it must be {expected}")]
    OutOfRange { name: &'static str, value: f64, expected: &'static str },

    #[error("cannot use the table of xΔΣ: {cause}")]
    Table { cause: String },

    #[error(
        "the integral of ΔΣ down to x = 0 diverges, because alpha_h = {alpha_h:.4} is not below 1: \
         use an x_min above zero"
    )]
    Diverges { alpha_h: f64 },

    #[error("the tail overflows a 64-bit float at x = {x:e}: use a larger x")]
    Overflow { x: f64 },

    #[error(
        "{file}: the ErrorType {kind:?} is not supported with these members; name one member file instead"
    )]
    UnsupportedErrorType { file: String, kind: String },

    #[error("member {member} gives {value}, so the set gives no band")]
    MemberNotFinite { member: usize, value: f64 },

    #[error("{set} cannot be used as {role}: {cause}")]
    WrongKind { set: String, role: &'static str, cause: String },

    #[error("unknown hadron {name:?}: use pi, K or h")]
    UnknownSpecies { name: String },
}

/// Something that makes a result doubtful without making it impossible.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Warning {
    #[error(
        "the set looks unpolarized: its integral from x = {from} is {integral:.2}, \
         where that of ΔΣ is below 1"
    )]
    LooksUnpolarized { from: f64, integral: f64 },

    #[error(
        "the grid is too coarse near x0 = {x0} to give a reliable slope: \
         neighbouring nodes there differ by a factor of {ratio:.1}"
    )]
    CoarseGrid { x0: f64, ratio: f64 },

    #[error("the grid ends at x = {last}, so ΔΣ is taken to fall to zero between there and x = 1")]
    EndsBelowOne { last: f64 },

    #[error("the set has no quark and antiquark columns, so its ids 901 to 906 are read as q + q̄")]
    PrivateIds,

    #[error("{found} members were found where the .info file states {stated}")]
    MemberCount { found: usize, stated: usize },

    #[error("a band needs at least 2 replicas, and the set has {found}")]
    TooFewReplicas { found: usize },

    #[error(
        "the set has ForcePositive on, so LHAPDF would cut off its negative values. That is wrong \
         for a helicity, and is not done here: check that the set is polarized"
    )]
    ForcePositive,

    #[error(
        "the gluon is missing or zero, as in a transversity set: check that this is a helicity PDF"
    )]
    NoGluon,

    #[error(
        "the grid is interpolated linearly, by its Interpolator key or because it has only two Q \
         knots here, so the slope at x0 is that of a chord"
    )]
    Linear,

    #[error(
        "omega is zero, so the tail is a power law matched in value only. With any omega above zero \
         the slope is matched too, which can change the moment greatly"
    )]
    ValueOnly,

    #[error(
        "omega_h = {omega_h:.1e} is barely an oscillation, yet the slope is matched as well as the \
         value. At omega = 0 only the value is, which can change the moment greatly"
    )]
    SlowOscillation { omega_h: f64 },

    #[error(
        "ErrorType says that the last {members} members vary a parameter, but their PdfType says \
         that they are replicas, and they are counted as such"
    )]
    NoVariations { members: usize },

    #[error("{set} has OrderQCD = {order}, so it is not at next-to-leading order, which is 1")]
    NotNextToLeadingOrder { set: String, order: String },

    #[error("{set} states no OrderQCD: check that it is at next-to-leading order")]
    NoOrder { set: String },

    #[error("the grid of {set} ends at {last}, so it is taken to be zero between there and 1")]
    ZeroAbove { set: String, last: f64 },

    #[error("the Flavors key of {set} leaves out the id {id}, so that column is taken for zero")]
    UnlistedFlavor { set: String, id: i32 },

    #[error("the partons in the grid of {set} carry {sum:.3} of the proton's momentum, not 1")]
    MomentumSum { set: String, sum: f64 },

    #[error("{set} has AlphaS_Type = {kind}, but α_s is interpolated in its table of AlphaS_Vals")]
    CouplingFromTable { set: String, kind: String },

    #[error(
        "{set} names no Particle, and ū gives more of its hadron than u does, so it is read as the \
         negative hadron's and conjugated"
    )]
    TakenAsNegative { set: String },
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
