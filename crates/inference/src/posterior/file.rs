//! The file that keeps a posterior.

use helicity_distributions::Model;
use nalgebra::DVector;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::History;
use crate::gaussian::{Gaussian, rows, square};
use crate::positivity::SavedTruncation;
use crate::prior::SavedPrior;
use crate::{Error, Posterior, Prior, Truncation};

/// The format of a Gaussian posterior.
const GAUSSIAN: u32 = 1;

/// That of a truncated one. A release that would take it for a Gaussian refuses this number.
const TRUNCATED: u32 = 2;

const KIND: &str = "posterior";

#[derive(Serialize, Deserialize)]
pub(crate) struct PosteriorFile {
    format_version: u32,
    kind: String,
    version: String,
    model: Model,
    coefficients: Vec<String>,
    mean: Vec<f64>,
    /// For other programs. It must be `spread` times its transpose.
    covariance: Vec<Vec<f64>>,
    spread: Vec<Vec<f64>>,
    /// The first files of format 1 have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    prior: Option<SavedPrior>,
    #[serde(default = "History::unknown")]
    fitted_to: History,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    positivity: Option<SavedTruncation>,
}

impl Posterior {
    /// The posterior and its whole model, as versioned JSON.
    ///
    /// # Errors
    ///
    /// If the model's coupling is a user's function.
    pub fn to_json(&self) -> Result<String, Error> {
        serde_json::to_string_pretty(&PosteriorFile::of(self)).map_err(|_| Error::Unsavable)
    }

    /// Whether `text` is meant as a saved posterior, whole or not.
    pub fn recognises(text: &str) -> bool {
        // What `helicity replicas` prints has that word too, but not as its kind.
        let word = format!("{KIND:?}");
        let is_a_value = |(place, _)| {
            let before = text[..place].trim_end().strip_suffix(':');
            before.is_some_and(|key| key.trim_end().ends_with("\"kind\""))
        };
        text.trim_start().starts_with('{') && text.match_indices(&word).any(is_a_value)
    }

    /// Reads what [`to_json`](Self::to_json) wrote.
    ///
    /// # Errors
    ///
    /// If it is of another kind or a later format, or its parts contradict each other.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let json: Value = serde_json::from_str(text).map_err(refuse)?;
        let expected = if json["positivity"].is_null() { GAUSSIAN } else { TRUNCATED };
        if json["format_version"] != expected || json["kind"] != KIND {
            return Err(refuse(format!(
                "its kind is {} and its format_version is {}, and this release reads {KIND:?} and \
                 {GAUSSIAN}, or {TRUNCATED} with positivity",
                json["kind"], json["format_version"]
            )));
        }
        PosteriorFile::deserialize(json).map_err(refuse)?.read()
    }
}

impl PosteriorFile {
    pub fn of(posterior: &Posterior) -> Self {
        Self {
            format_version: if posterior.truncation.is_some() { TRUNCATED } else { GAUSSIAN },
            kind: KIND.to_owned(),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            model: posterior.model.clone(),
            coefficients: posterior.coefficients().iter().map(ToString::to_string).collect(),
            mean: posterior.mean().to_vec(),
            covariance: rows(&posterior.gaussian.covariance()),
            spread: rows(&posterior.gaussian.spread),
            prior: posterior.prior.as_ref().map(Prior::to_saved),
            fitted_to: posterior.history.clone(),
            positivity: posterior.truncation.as_ref().map(Truncation::to_saved),
        }
    }

    pub fn read(self) -> Result<Posterior, Error> {
        let Self { model, mean, .. } = self;
        let expected = model.equations().coefficients();
        let count = expected.len();
        if !expected.iter().map(ToString::to_string).eq(self.coefficients) || mean.len() != count {
            return Err(refuse("its coefficients are not those of its model"));
        }
        let square = |rows: &[Vec<f64>]| {
            square(rows, count)
                .ok_or_else(|| refuse(format!("its matrices must be {count} by {count}")))
        };
        let gaussian = Gaussian { mean: DVector::from(mean), spread: square(&self.spread)? };
        let (stated, own) = (square(&self.covariance)?, gaussian.covariance());
        let agrees = |(i, j): (usize, usize)| {
            (stated[(i, j)] - own[(i, j)]).abs() <= 1e-8 * (own[(i, i)] * own[(j, j)]).sqrt()
        };
        if !(0..count * count).all(|n| agrees((n / count, n % count))) {
            return Err(refuse("its covariance is not its spread times the transpose"));
        }
        let prior = self.prior.map(|saved| {
            Prior::from_saved(saved, &model).ok_or_else(|| refuse("its prior is damaged"))
        });
        let truncation = self.positivity.map(|saved| {
            Truncation::from_saved(saved, &gaussian.mean)
                .ok_or_else(|| refuse("its bounds are damaged"))
        });
        let (prior, truncation) = (prior.transpose()?, truncation.transpose()?);
        Ok(Posterior { model, gaussian, prior, history: self.fitted_to, truncation })
    }
}

fn refuse(cause: impl ToString) -> Error {
    Error::InvalidFile { cause: cause.to_string() }
}
