//! Distributions as linear functions of the initial condition's coefficients.

use helicity_evolution::ndarray::{Array1, Array2, ArrayView1, ArrayView2, Axis};
use helicity_evolution::{Coefficient, Samples, Warning};
use serde::Serialize;

use crate::values::ValuesAndErrors;
use crate::{Distribution, Error, Model, Probe};

/// The matrix of each distribution, at each probe, against each coefficient.
#[derive(Debug, Clone, PartialEq)]
pub struct Responses {
    model: Model,
    coefficients: Vec<Coefficient>,
    distributions: Vec<Distribution>,
    probes: Vec<Probe>,
    table: ValuesAndErrors,
    step_error: Option<f64>,
    warnings: Vec<Warning>,
}

/// The mean and spread of one distribution over many initial conditions, at each probe.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Band {
    mean: Vec<f64>,
    sigma: Vec<f64>,
    errors: Option<Vec<f64>>,
}

impl Responses {
    /// Predictions in one [`covariance`](Self::covariance).
    pub const MOST_JOINT: usize = 2000;

    pub(crate) fn new(
        model: &Model,
        distributions: &[Distribution],
        probes: &[Probe],
        table: ValuesAndErrors,
        samples: &Samples,
    ) -> Self {
        Self {
            model: model.clone(),
            coefficients: model.equations().coefficients(),
            distributions: distributions.to_vec(),
            probes: probes.to_vec(),
            table,
            step_error: samples.step_error(),
            warnings: samples.warnings().iter().filter(|at| at.is_doubt()).cloned().collect(),
        }
    }

    /// The model that they are of.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The coefficients, in the order of the matrices' columns.
    pub fn coefficients(&self) -> &[Coefficient] {
        &self.coefficients
    }

    /// The distributions that were asked for.
    pub fn distributions(&self) -> &[Distribution] {
        &self.distributions
    }

    /// The probes, in the order of the matrices' rows.
    pub fn probes(&self) -> &[Probe] {
        &self.probes
    }

    /// The derivatives of one distribution, by probe and coefficient.
    ///
    /// # Errors
    ///
    /// If it was not asked for.
    pub fn matrix(&self, distribution: Distribution) -> Result<ArrayView2<'_, f64>, Error> {
        Ok(self.table.0.index_axis(Axis(1), self.row(distribution)?).reversed_axes())
    }

    /// The absolute errors of that matrix, in the continuum limit.
    ///
    /// # Errors
    ///
    /// As [`matrix`](Self::matrix).
    pub fn errors(&self, distribution: Distribution) -> Result<Option<ArrayView2<'_, f64>>, Error> {
        let row = self.row(distribution)?;
        Ok(self.table.1.as_ref().map(|errors| errors.index_axis(Axis(1), row).reversed_axes()))
    }

    /// The band of coefficients with this `mean` and the covariance `spread` × `spread`ᵀ.
    ///
    /// # Errors
    ///
    /// As [`matrix`](Self::matrix), if either has not a row for each coefficient, or on overflow.
    pub fn band(
        &self,
        distribution: Distribution,
        mean: ArrayView1<f64>,
        spread: ArrayView2<f64>,
    ) -> Result<Band, Error> {
        let matrix = self.matrix(distribution)?;
        [mean.len(), spread.nrows()].into_iter().try_for_each(|found| self.check_count(found))?;
        let sigma =
            |row: ArrayView1<f64>| row.dot(&spread).fold(0.0, |sum: f64, term| sum.hypot(*term));
        let band = Band {
            mean: matrix.dot(&mean).to_vec(),
            sigma: matrix.rows().into_iter().map(sigma).collect(),
            errors: self.errors(distribution)?.map(|errors| errors.dot(&mean.abs()).to_vec()),
        };
        match (0..self.probes.len()).find(|&n| !(band.mean[n] + band.sigma[n]).is_finite()) {
            Some(n) => Err(Error::Overflow { x: self.probes[n].x() }),
            None => Ok(band),
        }
    }

    /// The mean and the sample standard deviation over `replicas`, each a row of coefficients.
    ///
    /// # Errors
    ///
    /// As [`band`](Self::band), and if there is no replica. A single one has no spread.
    pub fn band_of_replicas(
        &self,
        distribution: Distribution,
        replicas: ArrayView2<f64>,
    ) -> Result<Band, Error> {
        let (mean, spread) = mean_and_spread(replicas)?;
        self.band(distribution, mean.view(), spread.view())
    }

    /// The covariance of all the predictions, for coefficients with the covariance `spread` ×
    /// `spread`ᵀ. Its rows are the first distribution at each probe, then the second, and so on.
    ///
    /// # Errors
    ///
    /// If there are over [`MOST_JOINT`](Self::MOST_JOINT), `spread` has not a row for each
    /// coefficient, or on overflow.
    pub fn covariance(&self, spread: ArrayView2<f64>) -> Result<Array2<f64>, Error> {
        let count = self.distributions.len() * self.probes.len();
        if count > Self::MOST_JOINT {
            return Err(Error::TooManyJoint { count });
        }
        self.check_count(spread.nrows())?;
        let place = |n: usize| (n / self.probes.len(), n % self.probes.len());
        let stacked = Array2::from_shape_fn((count, spread.nrows()), |(n, coefficient)| {
            self.table.0[[coefficient, place(n).0, place(n).1]]
        });
        // Going through the root keeps narrow directions, and a few columns at a time bound the memory.
        let mut covariance = Array2::zeros((count, count));
        for columns in spread.axis_chunks_iter(Axis(1), Self::MOST_JOINT) {
            let root = stacked.dot(&columns);
            covariance += &root.dot(&root.t());
        }
        match covariance.diag().iter().position(|variance| !variance.is_finite()) {
            Some(n) => Err(Error::Overflow { x: self.probes[place(n).1].x() }),
            None => Ok(covariance),
        }
    }

    /// The same as a sample covariance over `replicas`, each a row of coefficients.
    ///
    /// # Errors
    ///
    /// As [`covariance`](Self::covariance), and if there is no replica.
    pub fn covariance_of_replicas(&self, replicas: ArrayView2<f64>) -> Result<Array2<f64>, Error> {
        self.covariance(mean_and_spread(replicas)?.1.view())
    }

    /// At a single step, [an estimate](Samples::step_error) of the error that it causes.
    pub fn step_error(&self) -> Option<f64> {
        self.step_error
    }

    /// Reasons to doubt the values.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn check_count(&self, found: usize) -> Result<(), Error> {
        let expected = self.coefficients.len();
        let mismatch = helicity_evolution::Error::CoefficientCount { found, expected };
        if found == expected { Ok(()) } else { Err(mismatch.into()) }
    }

    fn row(&self, distribution: Distribution) -> Result<usize, Error> {
        let row = self.distributions.iter().position(|&known| known == distribution);
        let set = self.model.equations().set().name();
        row.ok_or_else(|| Error::NotDefined { set: set.to_owned(), distribution })
    }
}

/// The mean of `replicas`, and a root of their sample covariance.
fn mean_and_spread(replicas: ArrayView2<f64>) -> Result<(Array1<f64>, Array2<f64>), Error> {
    let mean = replicas.mean_axis(Axis(0)).ok_or(Error::NoReplicas)?;
    let spread = (&replicas - &mean) / (replicas.nrows() as f64 - 1.0).max(1.0).sqrt();
    Ok((mean, spread.reversed_axes()))
}

impl Band {
    /// The same, with further errors of its mean.
    #[doc(hidden)] // For a mean that is found by sampling.
    pub fn with_more_errors(mut self, more: &[f64]) -> Self {
        self.errors.iter_mut().flatten().zip(more).for_each(|(error, more)| *error += more);
        self
    }

    /// The mean.
    pub fn mean(&self) -> &[f64] {
        &self.mean
    }

    /// The standard deviation.
    pub fn sigma(&self) -> &[f64] {
        &self.sigma
    }

    /// The numerical error of the mean, in the continuum limit.
    pub fn errors(&self) -> Option<&[f64]> {
        self.errors.as_deref()
    }
}
