//! A finished fit, and how well it describes the data.

use std::sync::Arc;

use helicity_distributions::evolution::{self, Solver};
use helicity_distributions::{Distribution, Probe, Responses};

use crate::likelihood::Likelihood;
use crate::positivity::{Bounds, Effort};
use crate::views::{Knowledge, Views};
use crate::{
    Analysis, Comparison, Error, Experiment, Fitted, Forecast, Measurement, Posterior, Prior,
    Removed, Warning,
};

/// A χ² that chance exceeds less often than a normal variable does this, is a poor fit.
const POOR_FIT: f64 = 3.0;

/// A pull on the normalisations of more standard deviations than this spoils the bands.
const PULLED: f64 = 0.5;

/// The posterior, with the data that it came from.
#[derive(Debug, Clone, PartialEq)]
pub struct Inference {
    analysis: Analysis,
    posterior: Posterior,
    views: Views,
    constrained: f64,
    log_evidence: f64,
    comparison: Comparison,
    /// What a fit with another prior shares with this one.
    likelihood: Arc<Likelihood>,
    bounds: Option<Arc<Bounds>>,
}

impl Inference {
    pub(crate) fn new(
        analysis: Analysis,
        likelihood: Arc<Likelihood>,
        bounds: Option<Arc<Bounds>>,
        solver: &Solver,
    ) -> Result<Self, Error> {
        let (model, measured) = (analysis.model().clone(), likelihood.measured());
        let prior = analysis.prior().chosen_by(&measured, &model)?;
        let before = prior.over(&model)?;
        let covariance = measured.covariance()?;
        let knowledge = Knowledge {
            likelihood: &likelihood,
            measured: &measured,
            covariance: &covariance,
            bounds: bounds.as_deref(),
            solver,
        };
        let found = knowledge.outcome(&before, Effort::Full)?;
        let mut comparison = Comparison::new(model.clone(), &likelihood, &found.posterior)?;
        let views = knowledge.views(&prior, &model, &found, comparison.shift)?;

        let (chi2, points, rows) =
            (comparison.chi2(), comparison.points(), &likelihood.measurements);
        let shift = measured.pull_on_normalisations(&covariance, &found.solution);
        let uncut: f64 = measured
            .residuals(&covariance, &found.solution.gaussian.mean)
            .iter()
            .map(|own| own * own)
            .sum();
        let is_in_conflict = found.truncation.is_some() && is_poor(chi2 - uncut, before.mean.len());
        let doubts = [
            is_in_conflict.then_some(Warning::BoundsConflict { uncut, chi2 }),
            (points == 0).then_some(Warning::OnlyPlanned),
            is_poor(chi2, points).then_some(Warning::PoorFit { chi2, points }),
            (shift > PULLED).then_some(Warning::NormalisationPulled { shift }),
            found.truncation.as_ref().map(|truncation| truncation.warning()),
            found.truncation.as_ref().map(|_| Warning::EvidenceBeforeBounds),
        ];
        comparison.warnings.extend(doubts.into_iter().flatten());
        comparison
            .warnings
            .extend(prior.posterior().into_iter().flat_map(|own| own.warnings_as_prior(rows)));
        Ok(Self {
            posterior: Posterior::new(
                model,
                prior.clone(),
                rows,
                found.posterior,
                found.truncation,
            ),
            analysis: analysis.with_prior(prior),
            views,
            constrained: found.constrained,
            log_evidence: found.solution.log_evidence,
            comparison,
            likelihood,
            bounds,
        })
    }

    /// The fit to the same points with another prior. It solves no evolution, so it is quick.
    ///
    /// # Errors
    ///
    /// As [`Analysis::fit`] for the prior, and if it has non-singlet amplitudes that this fit lacks.
    pub fn with_prior(&self, solver: &Solver, prior: Prior) -> Result<Self, Error> {
        let (found, expected) =
            (prior.posterior().map_or(0, |own| own.mean().len()), self.posterior.mean().len());
        if found > expected {
            return Err(Error::PriorSize { found, expected });
        }
        let analysis = self.analysis.clone().with_prior(prior);
        Self::new(analysis, self.likelihood.clone(), self.bounds.clone(), solver)
    }

    /// ln Z, where the evidence Z is the probability density of the measured values under the model
    /// and prior. It compares those on the same points, and takes no account of positivity.
    pub fn log_evidence(&self) -> Option<f64> {
        (self.points() > 0).then_some(self.log_evidence)
    }

    /// Whether the two were fitted to the same measurements, without which their evidences cannot be
    /// compared.
    pub fn has_same_points(&self, other: &Self) -> bool {
        self.likelihood.measured().measurements == other.likelihood.measured().measurements
    }

    /// The data beside the fit.
    pub fn comparison(&self) -> &Comparison {
        &self.comparison
    }

    /// The choices that were made. The model has the non-singlet amplitudes if the data need them.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// The posterior. Planned measurements have narrowed it.
    pub fn posterior(&self) -> &Posterior {
        &self.posterior
    }

    /// χ² of the mean, without the prior's term.
    pub fn chi2(&self) -> f64 {
        self.comparison.chi2()
    }

    /// The measured points that passed the cuts.
    pub fn points(&self) -> usize {
        self.comparison.points()
    }

    /// The planned points that passed the cuts.
    pub fn planned(&self) -> usize {
        self.comparison.planned()
    }

    /// How many directions among the coefficients the data constrain: tr(R Σ Rᵀ W). Each counts by the
    /// share of the prior's variance that they remove.
    pub fn constrained(&self) -> f64 {
        self.constrained
    }

    /// χ² for each data set.
    pub fn experiments(&self) -> &[Experiment] {
        self.comparison.experiments()
    }

    /// Each point that passed the cuts, by target, experiment and x.
    pub fn fitted(&self) -> &[Fitted] {
        self.comparison.fitted()
    }

    /// The smallest x that has been measured, below which all is extrapolation.
    pub fn smallest_x(&self) -> Option<f64> {
        let measured =
            self.fitted().iter().map(Fitted::measurement).filter(|at| at.value().is_some());
        measured.map(Measurement::x).reduce(f64::min)
    }

    /// What the cuts removed.
    pub fn removed(&self) -> Removed {
        self.comparison.removed()
    }

    /// Reasons to doubt the fit.
    pub fn warnings(&self) -> &[Warning] {
        self.comparison.warnings()
    }

    /// Each distribution at each probe, with its band and its dependence on the prior.
    ///
    /// # Errors
    ///
    /// As [`Model::respond`](helicity_distributions::Model::respond).
    pub fn predict(
        &self,
        solver: &Solver,
        distributions: &[Distribution],
        probes: &[Probe],
    ) -> Result<Forecast, Error> {
        let (model, resolution) = (self.analysis.model(), self.analysis.resolution());
        self.predict_from(&model.respond(solver, distributions, probes, resolution)?)
    }

    /// The same from `responses` that are at hand, such as [another forecast's](Forecast::responses).
    ///
    /// # Errors
    ///
    /// If they are of another model, or on overflow.
    pub fn predict_from(&self, responses: &Responses) -> Result<Forecast, Error> {
        self.posterior.check(responses.model())?;
        let (found, expected) = (responses.coefficients().len(), self.posterior.mean().len());
        if found != expected {
            return Err(evolution::Error::CoefficientCount { found, expected }.into());
        }
        Forecast::new(&self.views, responses.clone())
    }
}

/// By Wilson and Hilferty, the cube root of χ²/n is close to normal.
fn is_poor(chi2: f64, points: usize) -> bool {
    let (ratio, variance) = (chi2 / points as f64, 2.0 / (9.0 * points as f64));
    points > 0 && ratio.cbrt() > 1.0 - variance + POOR_FIT * variance.sqrt()
}
