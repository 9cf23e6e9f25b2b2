//! Everything that this crate refuses, and why.

/// Samples that give no extrapolation.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Error {
    #[error("{name} = {value:?} is out of range: it must be {expected}")]
    OutOfRange { name: &'static str, value: f64, expected: &'static str },

    #[error("{count} points are too few: a quadratic surface and its error need at least 7")]
    TooFew { count: usize },

    #[error(
        "the points, with {steps} different steps and {ranges} different eta_max, do not fix a \
         quadratic surface: vary the two independently, over at least 3 values each"
    )]
    Degenerate { steps: usize, ranges: usize },

    #[error("{distinct} different values of {name} do not fix a parabola: it needs 3, well apart")]
    TooFewValues { name: &'static str, distinct: usize },

    #[error("{name} varies from point to point, so it cannot be left out of the extrapolation")]
    Varies { name: &'static str },

    #[error("a parabola goes through three points exactly, so they give no interval")]
    NoFreedom,

    #[error("the surface's coefficients overflow a 64-bit float: rescale the input")]
    Overflow,
}
