//! Measurements beside what is predicted for them.

use std::collections::BTreeMap;

use helicity_distributions::Model;
use serde::Serialize;

use crate::gaussian::Gaussian;
use crate::likelihood::Likelihood;
use crate::{Error, Hadron, Measurement, Observable, Removed, Sharing, Target, Warning};

/// The solver's error is worth a warning once it may move the fit by this share of a band.
const NUMERICAL: f64 = 0.05;

/// How well a fit, or any other initial condition, describes the data.
#[derive(Debug, Clone, PartialEq)]
pub struct Comparison {
    model: Model,
    fitted: Vec<Fitted>,
    experiments: Vec<Experiment>,
    kinds: Vec<Kind>,
    removed: Removed,
    pub(crate) warnings: Vec<Warning>,
    /// How far the numerical errors may move the predictions, in units of the data's errors.
    pub(crate) shift: f64,
    pub(crate) chi2_with_band: Option<f64>,
    pub(crate) chi2_of_each: Vec<f64>,
}

/// A measurement beside the fit.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Fitted {
    #[serde(flatten)]
    measurement: Measurement,
    fit: f64,
    fit_sigma: f64,
    fit_error: f64,
    #[serde(skip)]
    factor: Option<f64>,
}

/// One data set's share of χ²: the rows of one table with one experiment and target.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Experiment {
    experiment: String,
    target: Target,
    points: usize,
    chi2: f64,
    file: Option<String>,
    observable: Option<Observable>,
    hadron: Option<Hadron>,
}

/// The share of χ² of one observable on one target, inclusive or not.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Kind {
    observable: Observable,
    semi_inclusive: bool,
    target: Target,
    points: usize,
    chi2: f64,
}

impl Comparison {
    /// For coefficients that are distributed as `gaussian`.
    pub(crate) fn new(
        model: Model,
        likelihood: &Likelihood,
        gaussian: &Gaussian,
    ) -> Result<Self, Error> {
        let moved = &likelihood.errors * gaussian.sizes();
        let fitted = gaussian.through(&likelihood.responses).into_iter().enumerate().map(
            |(n, (fit, fit_sigma))| Fitted {
                measurement: likelihood.measurements[n].clone(),
                fit,
                fit_sigma,
                fit_error: moved[n],
                factor: likelihood.factors[n],
            },
        );
        let fitted: Vec<_> = fitted.collect();
        if let Some(row) = fitted.iter().find(|row| !(row.fit + row.fit_sigma).is_finite()) {
            return Err(helicity_distributions::Error::Overflow { x: row.measurement.x() }.into());
        }
        // Data that move by a length δ, in units of their errors, move no prediction by over δ σ.
        let with_errors = fitted.iter().filter(|row| row.sigma() > 0.0);
        let shift = with_errors.fold(0.0, |sum: f64, row| sum.hypot(row.fit_error / row.sigma()));
        let measured = likelihood.measured();
        let residuals = measured.residuals(&measured.covariance()?, &gaussian.mean);
        let squares = residuals.iter().map(|residual| residual * residual);
        let shares: Vec<_> = measured.measurements.iter().zip(squares).collect();
        if !shares.iter().map(|(_, square)| square).sum::<f64>().is_finite() {
            return Err(Error::Chi2Overflow);
        }
        let mut warnings = likelihood.warnings.clone();
        warnings.extend((shift > NUMERICAL).then_some(Warning::Numerical { shift }));
        Ok(Self {
            model,
            fitted,
            experiments: shares.chunk_by(|a, b| a.0.is_with(b.0)).map(Experiment::new).collect(),
            kinds: Kind::each(&shares),
            removed: likelihood.removed,
            warnings,
            shift,
            chi2_with_band: None,
            chi2_of_each: Vec::new(),
        })
    }

    /// The model of the predictions. It has the non-singlet amplitudes if they were needed or given.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// χ² of the mean.
    pub fn chi2(&self) -> f64 {
        self.experiments.iter().fold(0.0, |sum, at| sum + at.chi2)
    }

    /// χ² with the covariance of the band added to that of the data. It judges a posterior or
    /// replicas on data that they were not fitted to.
    pub fn chi2_with_band(&self) -> Option<f64> {
        self.chi2_with_band
    }

    /// χ² of each replica, if it is replicas that were compared.
    pub fn chi2_of_each(&self) -> &[f64] {
        &self.chi2_of_each
    }

    /// The measured points that passed the cuts.
    pub fn points(&self) -> usize {
        self.experiments.iter().map(|at| at.points).sum()
    }

    /// The planned points that passed the cuts.
    pub fn planned(&self) -> usize {
        self.fitted.len() - self.points()
    }

    /// χ² for each data set.
    pub fn experiments(&self) -> &[Experiment] {
        &self.experiments
    }

    /// χ² for each kind of measurement.
    pub fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    /// Each point that passed the cuts, by target, experiment and x.
    pub fn fitted(&self) -> &[Fitted] {
        &self.fitted
    }

    /// What the cuts removed.
    pub fn removed(&self) -> Removed {
        self.removed
    }

    /// Reasons for doubt.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl Kind {
    fn each(shares: &[(&Measurement, f64)]) -> Vec<Self> {
        let mut all = BTreeMap::new();
        for (row, chi2) in shares {
            let (semi_inclusive, observable, target) =
                (row.hadron().is_some(), row.observable(), row.target());
            let empty = Self { observable, semi_inclusive, target, points: 0, chi2: 0.0 };
            let kind = all.entry((semi_inclusive, observable, target)).or_insert(empty);
            (kind.points, kind.chi2) = (kind.points + 1, kind.chi2 + chi2);
        }
        all.into_values().collect()
    }

    /// What is measured.
    pub fn observable(self) -> Observable {
        self.observable
    }

    /// Whether a hadron is detected.
    pub fn is_semi_inclusive(self) -> bool {
        self.semi_inclusive
    }

    /// The target.
    pub fn target(self) -> Target {
        self.target
    }

    /// Its measured points that passed the cuts.
    pub fn points(self) -> usize {
        self.points
    }

    /// Their χ².
    pub fn chi2(self) -> f64 {
        self.chi2
    }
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

    /// The numerical error of the mean.
    pub fn fit_error(&self) -> f64 {
        self.fit_error
    }

    /// What multiplies the target's g1: the table's factor, or 1/F1 or D/F1 from the PDF. A
    /// semi-inclusive point has none.
    pub fn factor(&self) -> Option<f64> {
        self.factor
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
    fn new(shares: &[(&Measurement, f64)]) -> Self {
        let first = shares[0].0;
        let all = |is_alike: fn(&Measurement, &Measurement) -> bool| {
            shares.iter().all(|(row, _)| is_alike(row, first))
        };
        Self {
            experiment: first.experiment().to_owned(),
            target: first.target(),
            points: shares.len(),
            chi2: shares.iter().map(|(_, chi2)| chi2).sum(),
            file: first.origin().map(|origin| origin.file().to_owned()),
            observable: all(|a, b| a.observable() == b.observable()).then_some(first.observable()),
            hadron: first.hadron().filter(|_| all(|a, b| a.hadron() == b.hadron())),
        }
    }

    /// What it measures, unless its rows differ in that.
    pub fn observable(&self) -> Option<Observable> {
        self.observable
    }

    /// The hadron that all of its rows detect, if there is one.
    pub fn hadron(&self) -> Option<Hadron> {
        self.hadron
    }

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
