//! Everything that this crate refuses, and why.

/// A series that cannot be fitted, with the offending value.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Error {
    #[error("the series has {abscissae} abscissae but {values} values")]
    LengthMismatch { abscissae: usize, values: usize },

    #[error("sample {index} of the series, ({eta}, {value}), is not finite")]
    NotFinite { index: usize, eta: f64, value: f64 },

    #[error("the abscissae must rise, but {eta} follows {before}")]
    NotRising { eta: f64, before: f64 },

    #[error(
        "the series is unevenly spaced: {eta} follows {before} where the usual step is {step}; \
         the asymptotic method takes any spacing"
    )]
    Uneven { eta: f64, before: f64, step: f64 },

    #[error("the series is too short: {count} usable points where the fit needs {needed}")]
    TooFewPoints { count: usize, needed: usize },

    #[error(
        "the series is too short: it bends or changes sign by {eta_max} without completing half an \
         oscillation, so extend it"
    )]
    TooShort { eta_max: f64 },

    #[error(
        "near {eta} the second derivative of ln|f| does not match the zeros of f: the series is \
         noisy or not of the fitted form, so try the asymptotic method"
    )]
    Irregular { eta: f64 },

    #[error("{name} = {value:?} is out of range: it must be {expected}")]
    OutOfRange { name: &'static str, value: f64, expected: &'static str },

    #[error("the least-squares fit failed, as {cause}: extend the series, or give the power")]
    NotConverged { cause: String },
}
