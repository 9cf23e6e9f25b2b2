//! The fitted coefficients with their model, and the file that keeps them.

use helicity_distributions::evolution::ndarray::{Array2, ArrayView1};
use helicity_distributions::evolution::{Coefficient, InitialCondition};
use helicity_distributions::{Band, Distribution, Model, Responses};
use nalgebra::DVector;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution as _, StandardNormal};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::error::require;
use crate::gaussian::{Gaussian, rows, square, to_array};
use crate::prior::SavedPrior;
use crate::replicas::require_same;
use crate::{Error, MOST_REPLICAS, Prior, Warning};

const FORMAT_VERSION: u32 = 1;
const KIND: &str = "posterior";

/// A Gaussian over the coefficients of a model's initial condition.
#[derive(Debug, Clone, PartialEq)]
pub struct Posterior {
    model: Model,
    pub(crate) gaussian: Gaussian,
    prior: Option<Prior>,
}

#[derive(Serialize, Deserialize)]
struct File {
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
}

impl Posterior {
    pub(crate) fn new(model: Model, gaussian: Gaussian, prior: Prior) -> Self {
        Self { model, gaussian, prior: Some(prior) }
    }

    /// The prior of the fit, unless it comes from a file that does not say.
    pub fn prior(&self) -> Option<&Prior> {
        self.prior.as_ref()
    }

    /// The model that was fitted.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The coefficients, in the order of the mean and covariance.
    pub fn coefficients(&self) -> Vec<Coefficient> {
        self.model.equations().coefficients()
    }

    /// The mean.
    pub fn mean(&self) -> &[f64] {
        self.gaussian.mean.as_slice()
    }

    /// Each coefficient's standard deviation.
    pub fn sigma(&self) -> Vec<f64> {
        self.gaussian.spread.row_iter().map(|row| row.norm()).collect()
    }

    /// The covariance.
    pub fn covariance(&self) -> Array2<f64> {
        to_array(&self.gaussian.covariance())
    }

    /// The mean, as an initial condition.
    pub fn initial_condition(&self) -> InitialCondition {
        InitialCondition::from_coefficients(self.model.equations(), self.mean())
            .expect("the mean has a finite value for each coefficient")
    }

    /// Whether the coefficients mean the same in `model`.
    ///
    /// # Errors
    ///
    /// If they do not, with the first setting that differs.
    pub fn check(&self, model: &Model) -> Result<(), Error> {
        require_same("the posterior", &self.model, model)
    }

    /// Reasons to doubt its bands in `model`.
    pub fn warnings(&self, model: &Model) -> Vec<Warning> {
        let has_more = model.equations().coefficients().len() > self.mean().len();
        has_more.then_some(Warning::NonSingletUnfitted).into_iter().collect()
    }

    /// The same posterior over the coefficients of `model`, which may have the non-singlet
    /// amplitudes or not. If they were not fitted, no data bore on them, so they have their prior.
    pub(crate) fn in_model(&self, model: &Model) -> Result<Self, Error> {
        self.check(model)?;
        let (own, count) = (self.gaussian.mean.len(), model.equations().coefficients().len());
        let gaussian = if count > own {
            let width = self.prior.as_ref().and_then(Prior::width).ok_or(Error::NoNonSinglet)?;
            self.gaussian.extended(count, width)
        } else {
            let Gaussian { mean, spread } = &self.gaussian;
            Gaussian { mean: mean.rows(0, count).into(), spread: spread.rows(0, count).into() }
        };
        Ok(Self { model: model.clone(), gaussian, prior: self.prior.clone() })
    }

    /// The band of one distribution, from `responses` of the same model.
    ///
    /// # Errors
    ///
    /// If they are of another model, and as [`Responses::band`].
    pub fn band(&self, responses: &Responses, distribution: Distribution) -> Result<Band, Error> {
        let Self { gaussian, .. } = self.in_model(responses.model())?;
        Ok(responses.band(distribution, gaussian.mean_view(), to_array(&gaussian.spread).view())?)
    }

    /// `count` draws of the coefficients, one in each row. A longer draw starts with a shorter one.
    ///
    /// # Errors
    ///
    /// If `count` is zero or past [`MOST_REPLICAS`].
    pub fn replicas(&self, count: usize, seed: u64) -> Result<Array2<f64>, Error> {
        let is_allowed = (1..=MOST_REPLICAS).contains(&count);
        require("the number of replicas", count as f64, is_allowed, "from 1 to 100000")?;
        let Gaussian { mean, spread } = &self.gaussian;
        let mut normal = StandardNormal.sample_iter(ChaCha8Rng::seed_from_u64(seed));
        let mut replicas = Array2::zeros((count, mean.len()));
        for mut row in replicas.rows_mut() {
            let draw = mean
                + spread
                    * DVector::<f64>::from_iterator(mean.len(), normal.by_ref().take(mean.len()));
            row.assign(&ArrayView1::from(draw.as_slice()));
        }
        Ok(replicas)
    }

    /// The posterior and its whole model, as versioned JSON.
    ///
    /// # Errors
    ///
    /// If the model's coupling is a user's function.
    pub fn to_json(&self) -> Result<String, Error> {
        let file = File {
            format_version: FORMAT_VERSION,
            kind: KIND.to_owned(),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            model: self.model.clone(),
            coefficients: self.coefficients().iter().map(ToString::to_string).collect(),
            mean: self.mean().to_vec(),
            covariance: rows(&self.gaussian.covariance()),
            spread: rows(&self.gaussian.spread),
            prior: self.prior.as_ref().map(Prior::to_saved),
        };
        serde_json::to_string_pretty(&file).map_err(|_| Error::Unsavable)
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
        let refuse = |cause: &dyn ToString| Error::InvalidFile { cause: cause.to_string() };
        let json: Value = serde_json::from_str(text).map_err(|error| refuse(&error))?;
        if json["format_version"] != FORMAT_VERSION || json["kind"] != KIND {
            return Err(refuse(&format!(
                "its kind is {} and its format_version is {}, and this release reads {KIND:?} and \
                 {FORMAT_VERSION}",
                json["kind"], json["format_version"]
            )));
        }
        let file = File::deserialize(json).map_err(|error| refuse(&error))?;
        let expected = file.model.equations().coefficients();
        let count = expected.len();
        if !expected.iter().map(ToString::to_string).eq(file.coefficients)
            || file.mean.len() != count
        {
            return Err(refuse(&"its coefficients are not those of its model"));
        }
        let square = |rows: &[Vec<f64>]| {
            square(rows, count)
                .ok_or_else(|| refuse(&format!("its matrices must be {count} by {count}")))
        };
        let gaussian = Gaussian { mean: DVector::from(file.mean), spread: square(&file.spread)? };
        let (stated, own) = (square(&file.covariance)?, gaussian.covariance());
        let agrees = |(i, j): (usize, usize)| {
            (stated[(i, j)] - own[(i, j)]).abs() <= 1e-8 * (own[(i, i)] * own[(j, j)]).sqrt()
        };
        if !(0..count * count).all(|n| agrees((n / count, n % count))) {
            return Err(refuse(&"its covariance is not its spread times the transpose"));
        }
        let prior = file.prior.map(|saved| {
            Prior::from_saved(saved, count).ok_or_else(|| refuse(&"its prior is damaged"))
        });
        Ok(Self { model: file.model, gaussian, prior: prior.transpose()? })
    }
}
