//! A finished fit, and how well it describes the data.

use helicity_distributions::evolution::Solver;
use helicity_distributions::{Distribution, Probe};
use nalgebra::DMatrix;
use serde::Serialize;

use crate::forecast::{PRIOR_FACTOR, Views};
use crate::gaussian::Gaussian;
use crate::likelihood::Likelihood;
use crate::{Analysis, Error, Forecast, Measurement, Posterior, Removed, Sharing, Target, Warning};

/// A χ² that chance exceeds less often than a normal variable does this, is a poor fit.
const POOR_FIT: f64 = 3.0;

/// The solver's error is worth a warning once it may move the fit by this share of a band.
const NUMERICAL: f64 = 0.05;

/// The posterior, with the data that it came from.
#[derive(Debug, Clone, PartialEq)]
pub struct Inference {
    analysis: Analysis,
    posterior: Posterior,
    views: Views,
    constrained: f64,
    fitted: Vec<Fitted>,
    experiments: Vec<Experiment>,
    removed: Removed,
    warnings: Vec<Warning>,
}

/// A measurement beside the fit.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Fitted {
    #[serde(flatten)]
    measurement: Measurement,
    fit: f64,
    fit_sigma: f64,
}

/// One data set's share of χ²: the rows of one table with one experiment and target.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Experiment {
    experiment: String,
    target: Target,
    points: usize,
    chi2: f64,
    file: Option<String>,
}

impl Inference {
    pub(crate) fn new(
        analysis: Analysis,
        prior: Gaussian,
        likelihood: Likelihood,
        errors: &DMatrix<f64>,
        removed: Removed,
        mut warnings: Vec<Warning>,
    ) -> Result<Self, Error> {
        let [now, later] = likelihood.solve(&prior)?;
        let under =
            |factor: f64| Ok::<_, Error>(likelihood.solve(&prior.widened(factor))?[1].clone());
        let other_priors = [under(PRIOR_FACTOR.recip())?.gaussian, under(PRIOR_FACTOR)?.gaussian];
        let (rows, measured) = (&likelihood.measurements, likelihood.measured());
        // Data that move by a length δ, in units of their errors, move no prediction by over δ σ.
        let moved = errors * later.gaussian.sizes();
        let fitted = (rows.iter().zip(later.gaussian.through(&likelihood.responses)))
            .map(|(row, (fit, fit_sigma))| Fitted { measurement: row.clone(), fit, fit_sigma });
        let fitted: Vec<_> = fitted.collect();
        let shift = moved.map_with_location(|n, _, error| error / fitted[n].sigma()).norm();
        let mut residuals = measured.residuals(&later.gaussian.mean)?.into_iter();
        let experiment = |group: &[Measurement]| Experiment {
            experiment: group[0].experiment().to_owned(),
            target: group[0].target(),
            points: group.len(),
            chi2: residuals.by_ref().take(group.len()).map(|residual| residual * residual).sum(),
            file: group[0].origin().map(|origin| origin.file().to_owned()),
        };
        let experiments = measured.measurements.chunk_by(Measurement::is_with).map(experiment);
        warnings.extend((shift > NUMERICAL).then_some(Warning::Numerical { shift }));
        let has_planned = measured.measurements.len() < rows.len();
        let mut inference = Self {
            posterior: Posterior::new(
                analysis.model().clone(),
                later.gaussian.clone(),
                analysis.prior().clone(),
            ),
            analysis,
            constrained: later.constrained,
            fitted,
            experiments: experiments.collect(),
            views: Views {
                posterior: later.gaussian,
                without_planned: has_planned.then_some(now.gaussian),
                other_priors,
                shift,
            },
            removed,
            warnings,
        };
        let (chi2, points) = (inference.chi2(), inference.points());
        inference
            .warnings
            .extend(is_poor(chi2, points).then_some(Warning::PoorFit { chi2, points }));
        Ok(inference)
    }

    /// The choices that were made.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// The posterior. Planned measurements have narrowed it.
    pub fn posterior(&self) -> &Posterior {
        &self.posterior
    }

    /// χ² of the mean, without the prior's term.
    pub fn chi2(&self) -> f64 {
        self.experiments.iter().fold(0.0, |sum, at| sum + at.chi2)
    }

    /// The measured points that passed the cuts.
    pub fn points(&self) -> usize {
        self.experiments.iter().map(|at| at.points).sum()
    }

    /// The planned points that passed the cuts.
    pub fn planned(&self) -> usize {
        self.fitted.len() - self.points()
    }

    /// How many directions among the coefficients the data constrain: tr(R Σ Rᵀ W).
    pub fn constrained(&self) -> f64 {
        self.constrained
    }

    /// χ² for each data set.
    pub fn experiments(&self) -> &[Experiment] {
        &self.experiments
    }

    /// Each point that passed the cuts, by target, experiment and x.
    pub fn fitted(&self) -> &[Fitted] {
        &self.fitted
    }

    /// The smallest x that has been measured, below which all is extrapolation.
    pub fn smallest_x(&self) -> Option<f64> {
        let measured =
            self.fitted.iter().map(|at| &at.measurement).filter(|at| at.value().is_some());
        measured.map(Measurement::x).reduce(f64::min)
    }

    /// What the cuts removed.
    pub fn removed(&self) -> Removed {
        self.removed
    }

    /// Reasons to doubt the fit.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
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

impl Fitted {
    /// The measurement.
    pub fn measurement(&self) -> &Measurement {
        &self.measurement
    }

    /// The posterior mean of what it measures.
    pub fn fit(&self) -> f64 {
        self.fit
    }

    /// The posterior standard deviation of that.
    pub fn fit_sigma(&self) -> f64 {
        self.fit_sigma
    }

    /// Its independent errors in quadrature. Those of a planned point may be fractions of the fit.
    pub fn sigma(&self) -> f64 {
        self.measurement.in_quadrature(Sharing::is_independent, self.fit)
    }

    /// The value less the fit, over all of its errors in quadrature.
    pub fn pull(&self) -> Option<f64> {
        let own = &self.measurement;
        own.value().map(|value| (value - self.fit) / own.in_quadrature(|_| true, self.fit))
    }
}

impl Experiment {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.experiment
    }

    /// The target.
    pub fn target(&self) -> Target {
        self.target
    }

    /// Its measured points that passed the cuts.
    pub fn points(&self) -> usize {
        self.points
    }

    /// The file that they are from.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// Their χ².
    pub fn chi2(&self) -> f64 {
        self.chi2
    }
}
