//! The fitted coefficients with their model.

mod file;
mod history;

use helicity_distributions::evolution::ndarray::Array2;
use helicity_distributions::evolution::{Coefficient, InitialCondition};
use helicity_distributions::{Band, Distribution, Model, Responses};
use nalgebra::DMatrix;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution as _, StandardNormal};

use crate::error::require;
use crate::gaussian::{Gaussian, to_array, to_matrix};
use crate::replicas::require_same;
use crate::{Error, MOST_REPLICAS, Measurement, Prior, Truncation, Warning};
pub(crate) use file::PosteriorFile;
use history::History;

/// A Gaussian over the coefficients of a model's initial condition, which
/// [positivity](crate::Positivity) may have truncated.
#[derive(Debug, Clone, PartialEq)]
pub struct Posterior {
    model: Model,
    /// After any truncation, this has the posterior's mean and covariance but not its shape.
    gaussian: Gaussian,
    prior: Option<Prior>,
    history: History,
    truncation: Option<Truncation>,
}

impl Posterior {
    pub(crate) fn new(
        model: Model,
        prior: Prior,
        rows: &[Measurement],
        gaussian: Gaussian,
        truncation: Option<Truncation>,
    ) -> Self {
        let earlier = prior.posterior().map(|earlier| earlier.history.clone());
        let history = earlier.unwrap_or_default().followed_by(rows);
        Self { model, gaussian, prior: Some(prior), history, truncation }
    }

    /// The bounds that cut it, if any do.
    pub fn truncation(&self) -> Option<&Truncation> {
        self.truncation.as_ref()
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

    /// Reasons to doubt its bands in `model`, or to read them with care.
    pub fn warnings(&self, model: &Model) -> Vec<Warning> {
        let has_more = model.equations().coefficients().len() > self.mean().len();
        let is_other = model.delta_g_prefactor() != self.model.delta_g_prefactor();
        let warnings = [
            has_more.then_some(Warning::NonSingletUnfitted),
            self.history.planned(),
            self.truncation.as_ref().map(Truncation::warning),
            (is_other && self.truncation.is_some()).then_some(Warning::BoundInOtherPrefactor),
        ];
        warnings.into_iter().flatten().collect()
    }

    /// Reasons to doubt a fit to `rows` that has it as its prior.
    pub(crate) fn warnings_as_prior(&self, rows: &[Measurement]) -> impl Iterator<Item = Warning> {
        self.history.warnings_for(rows)
    }

    /// The same, with the prior that stood before any earlier posterior.
    pub(crate) fn with_first_prior(&self) -> Self {
        Self { prior: self.prior.as_ref().and_then(Prior::first).cloned(), ..self.clone() }
    }

    /// The mean and covariance of the coefficients of `model`, which may have the non-singlet
    /// amplitudes or not. If they were not fitted, no data bore on them, so they have their prior.
    pub(crate) fn gaussian_in(&self, model: &Model) -> Result<Gaussian, Error> {
        self.check(model)?;
        let count = model.equations().coefficients().len();
        if count <= self.mean().len() {
            return Ok(self.gaussian.first(count));
        }
        let first = self.prior.as_ref().and_then(Prior::first);
        let of_widths =
            first.filter(|own| own.common_width().is_some()).ok_or(Error::NoNonSinglet)?;
        Ok(self.gaussian.extended(of_widths.over(model)?))
    }

    /// The band of one distribution, from `responses` of the same model.
    ///
    /// # Errors
    ///
    /// If they are of another model, and as [`Responses::band`].
    pub fn band(&self, responses: &Responses, distribution: Distribution) -> Result<Band, Error> {
        let gaussian = self.gaussian_in(responses.model())?;
        let band = responses.band(
            distribution,
            gaussian.mean_view(),
            to_array(&gaussian.spread).view(),
        )?;
        let Some(truncation) = &self.truncation else { return Ok(band) };
        let errors =
            truncation.errors_of(&to_matrix(responses.matrix(distribution)?), band.sigma());
        Ok(band.with_more_errors(&errors))
    }

    /// The covariance of all that `responses` predict, in the order of [`Responses::covariance`].
    ///
    /// # Errors
    ///
    /// If they are of another model, and as that.
    pub fn covariance_of(&self, responses: &Responses) -> Result<Array2<f64>, Error> {
        Ok(responses.covariance(to_array(&self.gaussian_in(responses.model())?.spread).view())?)
    }

    /// `count` draws of the coefficients, one in each row. A longer draw starts with a shorter one.
    /// Those of a truncated posterior obey its bounds.
    ///
    /// # Errors
    ///
    /// If `count` is zero or past [`MOST_REPLICAS`], or the bounds come from a damaged file.
    pub fn replicas(&self, count: usize, seed: u64) -> Result<Array2<f64>, Error> {
        let is_allowed = (1..=MOST_REPLICAS).contains(&count);
        require("the number of replicas", count as f64, is_allowed, "from 1 to 100000")?;
        if let Some(truncation) = &self.truncation {
            return Ok(to_array(&truncation.draws(&self.gaussian, count, seed)?.transpose()));
        }
        let Gaussian { mean, spread } = &self.gaussian;
        let normal = StandardNormal.sample_iter(ChaCha8Rng::seed_from_u64(seed));
        let normal =
            DMatrix::<f64>::from_iterator(mean.len(), count, normal.take(mean.len() * count));
        let mut replicas = Array2::zeros((count, mean.len()));
        for (mut row, own) in replicas.rows_mut().into_iter().zip(normal.column_iter()) {
            row.iter_mut().zip(&(mean + spread * own)).for_each(|(to, &drawn)| *to = drawn);
        }
        Ok(replicas)
    }
}
