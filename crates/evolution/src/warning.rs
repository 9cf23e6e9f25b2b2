//! What a result cannot show by itself.

use serde::Serialize;

/// Something that makes a result doubtful, or easy to misread.
#[derive(Debug, Clone, PartialEq, Serialize, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Warning {
    #[error("the result is that of the step {step}, and is {}", distance(*error))]
    SingleStep { step: f64, error: Option<f64> },

    #[error(
        "every amplitude is zero on this line, as the infrared cutoff removes s10 < 0: try s10 ≥ 0"
    )]
    CutOff,

    #[error(
        "{amplitude} is {value} all along this line, as it evolves only through larger dipoles and \
         the infrared cutoff leaves none at s10 = 0: try s10 above 0"
    )]
    NoLargerDipoles { amplitude: String, value: f64 },

    #[error(
        "{amplitude} is {value} all along this line: try another line or initial condition to see \
         it evolve"
    )]
    Constant { amplitude: String, value: f64 },

    /// This alone is [no doubt](Self::is_doubt): if the function is not smooth there, the error
    /// bar, a refusal or [`PoorlyInterpolated`](Self::PoorlyInterpolated) says so.
    #[error(
        "points between nodes are interpolated, so your function was called outside the domain \
         asked for, up to eta = {eta:.4} and eta − s10 = {u:.4}: it must continue smoothly there"
    )]
    OutsideDomain { eta: f64, u: f64 },

    #[error(
        "points between nodes are interpolated, and your function is not smooth over the ten steps \
         around them, which reach past the domain: that puts them {}",
        distance(Some(*error))
    )]
    PoorlyInterpolated { error: f64 },
}

impl Warning {
    /// Whether a user should be told. Anything else only records how the result was made.
    pub fn is_doubt(&self) -> bool {
        !matches!(self, Self::OutsideDomain { .. })
    }
}

fn distance(error: Option<f64>) -> String {
    match error {
        None => "an unknown distance from the continuum".to_owned(),
        Some(0.5..) => "off by 50% of the envelope or more".to_owned(),
        Some(error @ 0.095..) => {
            format!("off by up to about {:.0}% of the envelope", 100.0 * error)
        }
        Some(error @ 0.001..) => {
            format!("off by up to about {:.1}% of the envelope", 100.0 * error)
        }
        Some(error) => format!("off by up to about {error:.0e} of the envelope"),
    }
}
