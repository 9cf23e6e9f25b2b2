//! A finished fit, and how well it describes the data.

use helicity_distributions::evolution::Solver;
use helicity_distributions::{Distribution, Probe};

use crate::forecast::{PRIOR_FACTOR, Views};
use crate::likelihood::Likelihood;
use crate::{
    Analysis, Comparison, Error, Experiment, Fitted, Forecast, Measurement, Posterior, Removed,
    Warning,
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
    comparison: Comparison,
}

impl Inference {
    pub(crate) fn new(analysis: Analysis, likelihood: &Likelihood) -> Result<Self, Error> {
        let prior = analysis.prior().over(likelihood.responses.ncols())?;
        let [now, later] = likelihood.solve(&prior)?;
        let under =
            |factor: f64| Ok::<_, Error>(likelihood.solve(&prior.widened(factor))?[1].clone());
        let other_priors = [under(PRIOR_FACTOR.recip())?.gaussian, under(PRIOR_FACTOR)?.gaussian];
        let mut comparison =
            Comparison::new(analysis.model().clone(), likelihood, &later.gaussian)?;
        let (chi2, points) = (comparison.chi2(), comparison.points());
        comparison.warnings.extend((points == 0).then_some(Warning::OnlyPlanned));
        comparison
            .warnings
            .extend(is_poor(chi2, points).then_some(Warning::PoorFit { chi2, points }));
        let shift = likelihood.measured().pull_on_normalisations(&now)?;
        comparison
            .warnings
            .extend((shift > PULLED).then_some(Warning::NormalisationPulled { shift }));
        Ok(Self {
            posterior: Posterior::new(
                analysis.model().clone(),
                later.gaussian.clone(),
                analysis.prior().clone(),
            ),
            analysis,
            constrained: later.constrained,
            views: Views {
                posterior: later.gaussian,
                without_planned: (comparison.planned() > 0).then_some(now.gaussian),
                other_priors,
                shift: comparison.shift,
            },
            comparison,
        })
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

    /// How many directions among the coefficients the data constrain: tr(R Σ Rᵀ W).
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
        let responses = model.respond(solver, distributions, probes, resolution)?;
        Forecast::new(&self.views, responses, distributions)
    }
}

/// By Wilson and Hilferty, the cube root of χ²/n is close to normal.
fn is_poor(chi2: f64, points: usize) -> bool {
    let (ratio, variance) = (chi2 / points as f64, 2.0 / (9.0 * points as f64));
    points > 0 && ratio.cbrt() > 1.0 - variance + POOR_FIT * variance.sqrt()
}
