//! The choices of a fit: its model, prior, cuts and accuracy.

use std::sync::Arc;

use helicity_distributions::evolution::{
    AlphaS, Coupling, EquationSet, Equations, Nc, Nf, Solver, Tolerance, limits,
};
use helicity_distributions::{Model, Resolution};

use crate::error::require;
use crate::likelihood::Likelihood;
use crate::measurements::Cuts;
use crate::positivity::Bounds;
use crate::theory::{Predictions, Theory};
use crate::{CollinearSets, Data, Error, Inference, Positivity, Prior};

/// How to fit. The default is JAM's model: `ctt` with three flavours, a running coupling, and
/// evolution from x = 0.1.
#[derive(Debug, Clone, PartialEq)]
pub struct Analysis {
    model: Model,
    prior: Prior,
    q2_min: f64,
    q2_max: Option<f64>,
    tolerance: Tolerance,
    sets: CollinearSets,
    positivity: Option<Positivity>,
}

impl Analysis {
    /// Where JAM starts the evolution.
    pub const X_START: f64 = 0.1;

    /// The usual cut on Q², in GeV²: the charm quark's mass squared.
    pub const Q2_MIN: f64 = 1.69;

    /// The usual accuracy of the responses.
    pub const TOLERANCE: f64 = 1e-7;

    /// A fit of `model`, with the usual prior, cut and accuracy.
    pub fn new(model: Model) -> Self {
        let tolerance = Tolerance::new(Self::TOLERANCE).expect("it is in range");
        Self {
            model,
            prior: Prior::default(),
            q2_min: Self::Q2_MIN,
            q2_max: None,
            tolerance,
            sets: CollinearSets::default(),
            positivity: None,
        }
    }

    /// The same choices in another model.
    pub fn with_model(self, model: Model) -> Self {
        Self { model, ..self }
    }

    /// Sets the prior.
    pub fn with_prior(self, prior: Prior) -> Self {
        Self { prior, ..self }
    }

    /// Keeps only points with Q² above `q2_min`, in GeV².
    ///
    /// # Errors
    ///
    /// If it is negative or not finite.
    pub fn with_q2_min(self, q2_min: f64) -> Result<Self, Error> {
        Ok(Self { q2_min: require("q2_min", q2_min, q2_min >= 0.0, "zero or more")?, ..self })
    }

    /// Keeps only points with Q² up to `q2_max`, in GeV².
    ///
    /// # Errors
    ///
    /// Unless it is finite and above zero.
    pub fn with_q2_max(self, q2_max: f64) -> Result<Self, Error> {
        Ok(Self { q2_max: Some(require("q2_max", q2_max, q2_max > 0.0, "above zero")?), ..self })
    }

    /// Gives the unpolarized densities that asymmetries need.
    pub fn with_sets(self, sets: CollinearSets) -> Self {
        Self { sets, ..self }
    }

    /// Truncates the posterior of a fit by `positivity`, which needs a PDF among the
    /// [sets](Self::with_sets).
    pub fn with_positivity(self, positivity: Positivity) -> Self {
        Self { positivity: Some(positivity), ..self }
    }

    /// Sets the accuracy of the responses.
    pub fn with_tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The prior.
    pub fn prior(&self) -> &Prior {
        &self.prior
    }

    /// The cut on Q².
    pub fn q2_min(&self) -> f64 {
        self.q2_min
    }

    /// Fits the points of `data` that have x below the model's x_start and Q² within the cuts.
    ///
    /// # Errors
    ///
    /// If the cuts leave no point or over [`limits::POINTS`], the set defines no g1, a point is
    /// below Λ² or needs [sets](Self::with_sets) that are missing or do not reach it, the prior is of
    /// another size or far too wide, positivity cannot be imposed, or the solver fails.
    pub fn fit(&self, solver: &Solver, data: &Data) -> Result<Inference, Error> {
        let earlier = self.prior.posterior();
        earlier.map(|posterior| posterior.check(&self.model)).transpose()?;
        // What an earlier fit learnt of the non-singlet amplitudes is not to be lost.
        let count = self.model.equations().coefficients().len();
        let needs_more =
            self.positivity.is_some() || earlier.is_some_and(|own| own.mean().len() > count);
        let model = if needs_more { self.model.with_non_singlet() } else { self.model.clone() };
        let bounds = self.positivity.map(|own| Bounds::new(own, &model, &self.sets, solver));
        let bounds = bounds.transpose()?.map(Arc::new);
        let (model, likelihood) =
            self.likelihood(&model, data, |theory| theory.respond(solver, self.resolution()))?;
        Inference::new(Self { model, ..self.clone() }, likelihood.into(), bounds, solver)
    }

    pub(crate) fn resolution(&self) -> Resolution {
        Resolution::Continuum(self.tolerance)
    }

    /// The points within the cuts with what `predict` gives for them, and the model that they need.
    pub(crate) fn likelihood(
        &self,
        model: &Model,
        data: &Data,
        predict: impl FnOnce(&Theory) -> Result<Predictions, Error>,
    ) -> Result<(Model, Likelihood), Error> {
        let cuts = Cuts { x_start: model.x_start(), q2_min: self.q2_min, q2_max: self.q2_max };
        let (measurements, removed, mut warnings) = cuts.apply(data)?;
        if measurements.len() > limits::POINTS {
            return Err(Error::TooManyPoints { count: measurements.len() });
        }
        let theory = Theory::new(model, &self.sets, &measurements)?;
        let (Predictions { values, errors }, factors) = (predict(&theory)?, theory.factors());
        warnings.extend(self.sets.warnings(&measurements, self.positivity.is_some()));
        warnings.extend(theory.warnings);
        let likelihood =
            Likelihood { measurements, responses: values, errors, factors, removed, warnings };
        Ok((theory.model, likelihood))
    }
}

impl Default for Analysis {
    fn default() -> Self {
        let model = || -> Result<Model, Error> {
            let ctt = Equations::new(EquationSet::named("ctt")?, Nf::new(3.0)?, Nc::QCD)?;
            let running = ctt.with_coupling(Coupling::one_loop(Coupling::LAMBDA_QCD, 1.0)?)?;
            Ok(Model::new(running, AlphaS::new(0.25)?, 1.0)?.with_x_start(Self::X_START)?)
        };
        Self::new(model().expect("the usual model is valid"))
    }
}
