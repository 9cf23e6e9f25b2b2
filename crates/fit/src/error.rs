//! What this crate refuses, and what it only warns of.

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

    #[error(
        "the series is too coarse: it has {samples:.1} samples between its zeros where this method \
         needs about 6, so use a smaller step or the asymptotic method"
    )]
    TooCoarse { samples: f64 },

    #[error("the error at {eta} is {error}: it must be a finite number above zero")]
    BadError { eta: f64, error: f64 },

    #[error("{name} = {value:?} is out of range: it must be {expected}")]
    OutOfRange { name: &'static str, value: f64, expected: &'static str },

    #[error("the least-squares fit failed, as {cause}: extend the series, or give the power")]
    NotConverged { cause: String },
}

/// Something that makes a fit doubtful without making it impossible.
#[derive(Debug, Clone, PartialEq, serde::Serialize, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Warning {
    #[error(
        "the values carry a relative noise of {noise:.0e}, as from rounding in print, so the \
         second derivative was taken over {width:.2} in the abscissa instead of three samples"
    )]
    Widened { noise: f64, width: f64 },

    #[error(
        "that noise leaves the phase uncertain by about {phase:.0e}, and alpha and omega alike"
    )]
    Noisy { phase: f64 },

    #[error(
        "the range is too short for the form to hold: it covers {periods:.2} of a period, so alpha \
         and omega may be far off. Extend it, or use the asymptotic method"
    )]
    ShortRange { periods: f64 },

    #[error(
        "the form does not hold: {symptom}, so alpha and omega may be far off. Extend the range, \
         or use the asymptotic method"
    )]
    PoorForm { symptom: String },

    #[error(
        "the data cannot decide whether the series oscillates: they allow any omega from 0 to \
         {omega:.3}. The intervals cover both readings; extend the range to tell them apart"
    )]
    Undecided { omega: f64 },

    #[error(
        "χ² is {chi2:.1} for {freedom} degrees of freedom, so the form or the errors do not hold: \
         the intervals use the actual scatter"
    )]
    LargeChi2 { chi2: f64, freedom: usize },
}

pub(crate) fn failed(cause: impl ToString) -> Error {
    Error::NotConverged { cause: cause.to_string() }
}
