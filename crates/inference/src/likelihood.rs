//! From a prior and measurements to the posterior: linear algebra, with no physics.

use std::borrow::Cow;
use std::f64::consts::TAU;

use nalgebra::{DMatrix, DVector};

use crate::covariance::{Covariance, Whitening};
use crate::gaussian::Gaussian;
use crate::{Error, Measurement, Removed, Warning};

/// Iterations allowed for the normalisation errors to settle.
const ITERATIONS: usize = 500;

/// They have settled when the fitted values move by less than this share of their size or error.
const SETTLED: f64 = 1e-10;

/// Past this ratio of the prior's width to the data's, rounding reaches 1e-4 of the loosest band.
const WORST_CONDITION: f64 = 1e12;

/// The measurements that pass the cuts, in their groups, with all that does not depend on the prior.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Likelihood {
    pub measurements: Vec<Measurement>,
    /// The response of each to every coefficient, and its numerical error.
    pub responses: DMatrix<f64>,
    pub errors: DMatrix<f64>,
    /// What multiplies g1 in each.
    pub factors: Vec<Option<f64>>,
    pub removed: Removed,
    pub warnings: Vec<Warning>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Solution {
    pub gaussian: Gaussian,
    /// tr(R Σ Rᵀ W).
    pub constrained: f64,
    /// rᵀ K⁻¹ r, for the residuals r of the prior's mean and K = V + R Σ₀ Rᵀ.
    pub misfit: f64,
    /// ln Z = −½ rᵀ K⁻¹ r − ½ ln det(2π K).
    pub log_evidence: f64,
}

impl Likelihood {
    /// The rows that have a value.
    pub fn measured(&self) -> Cow<'_, Self> {
        let all = &self.measurements;
        let rows: Vec<_> = (0..all.len()).filter(|&n| all[n].value().is_some()).collect();
        if rows.len() == all.len() {
            return Cow::Borrowed(self);
        }
        Cow::Owned(Self {
            measurements: rows.iter().map(|&n| all[n].clone()).collect(),
            responses: self.responses.select_rows(&rows),
            errors: self.errors.select_rows(&rows),
            factors: rows.iter().map(|&n| self.factors[n]).collect(),
            removed: self.removed,
            warnings: Vec::new(),
        })
    }

    /// Whether any row has no value.
    pub fn has_planned(&self) -> bool {
        self.measurements.iter().any(|row| row.value().is_none())
    }

    /// The posterior of all rows, if the planned ones come out as the coefficients `expected` give.
    pub fn with_planned(
        &self,
        prior: &Gaussian,
        expected: &DVector<f64>,
    ) -> Result<Solution, Error> {
        let predictions = &self.responses * expected;
        let covariance = Covariance::new(&self.measurements, &predictions)?;
        let values =
            predictions.map_with_location(|n, _, at| self.measurements[n].value().unwrap_or(at));
        self.update(prior, &covariance.at(&predictions), &values)
    }

    /// V, if all rows are measured. It is then the same for any fit, and a matrix makes it dear.
    pub fn covariance(&self) -> Result<Covariance<'_>, Error> {
        Covariance::new(&self.measurements, &DVector::zeros(self.measurements.len()))
    }

    /// χ² of each of `replicas`.
    pub fn chi2_of_each(
        &self,
        replicas: impl Iterator<Item = DVector<f64>>,
    ) -> Result<Vec<f64>, Error> {
        let covariance = self.covariance()?;
        Ok(replicas.map(|own| self.residuals(&covariance, &own).norm_squared()).collect())
    }

    /// χ² of the mean of `gaussian`, with the covariance of its predictions added to the data's.
    pub fn chi2_with_band(&self, gaussian: &Gaussian) -> Result<f64, Error> {
        let fitted = &self.responses * &gaussian.mean;
        Ok(self.update(gaussian, &self.covariance()?.at(&fitted), &self.values())?.misfit)
    }

    /// About how many standard deviations the prior pulls the whole fit towards zero.
    ///
    /// The fit treats a normalisation as a shift in proportion to the fitted values. That leaves out
    /// the volume, (1 + δ)^k, of the k constrained directions which a common scale δ stretches.
    pub fn pull_on_normalisations(&self, covariance: &Covariance, solution: &Solution) -> f64 {
        let fitted = &self.responses * &solution.gaussian.mean;
        let variance_of_scale = |normalised_to: &DVector<f64>| {
            let mut signal = fitted.clone();
            covariance.at(normalised_to).whiten(signal.as_mut_slice());
            signal.norm_squared().recip()
        };
        let [with, without] = [&fitted, &(&fitted * 0.0)].map(variance_of_scale);
        solution.constrained * (with - without) / with.sqrt()
    }

    /// Residuals that are independent and of unit variance. Their squares add up to χ².
    pub fn residuals(&self, covariance: &Covariance, mean: &DVector<f64>) -> DVector<f64> {
        let fitted = &self.responses * mean;
        let mut residuals = self.values() - &fitted;
        covariance.at(&fitted).whiten(residuals.as_mut_slice());
        residuals
    }

    /// The posterior, if all rows are measured. A normalisation error is a fraction of the fitted
    /// values, so the fit is iterated.
    pub fn settle(&self, covariance: &Covariance, prior: &Gaussian) -> Result<Solution, Error> {
        let rows = &self.measurements;
        let values = self.values();
        let mut fitted = values.clone();
        for iteration in 0..ITERATIONS {
            let solution = self.update(prior, &covariance.at(&fitted), &values)?;
            let next = &self.responses * &solution.gaussian.mean;
            let rounding = (self.responses.abs() * solution.gaussian.mean.abs()) * SETTLED;
            let has_settled = |n: usize| {
                let allowed = rounding[n] + SETTLED * rows[n].sigma();
                rows[n].norm() == 0.0 || (next[n] - fitted[n]).abs() <= allowed
            };
            if (0..rows.len()).all(has_settled) {
                return Ok(solution);
            }
            // Half steps damp a swing between two values.
            fitted = if iteration < ITERATIONS / 10 { next } else { (next + fitted) / 2.0 };
        }
        Err(Error::NotSettled { iterations: ITERATIONS })
    }

    /// Σ = (Rᵀ W R + Σ₀⁻¹)⁻¹ and its mean, by QR in the prior's units. That does not square the
    /// condition number, and needs no inverse of Σ₀.
    fn update(
        &self,
        prior: &Gaussian,
        errors: &Whitening,
        values: &DVector<f64>,
    ) -> Result<Solution, Error> {
        let (rows, count) = self.responses.shape();
        let mut stacked = DMatrix::zeros(rows + count, count + 1);
        stacked.view_mut((0, 0), (rows, count)).copy_from(&(&self.responses * &prior.spread));
        stacked
            .view_mut((0, count), (rows, 1))
            .copy_from(&(values - &self.responses * &prior.mean));
        for column in stacked.as_mut_slice().chunks_mut(rows + count) {
            errors.whiten(&mut column[..rows]);
        }
        if !stacked.iter().all(|entry| entry.abs() < WORST_CONDITION) {
            return Err(Error::IllConditioned);
        }
        stacked.view_mut((rows, 0), (count, count)).fill_with_identity();
        let upper = stacked.qr().unpack_r();
        let inverse = upper
            .view((0, 0), (count, count))
            .solve_upper_triangular(&DMatrix::identity(count, count))
            .ok_or(Error::IllConditioned)?;
        let spread = &prior.spread * &inverse;
        let mean = &prior.mean + &spread * upper.view((0, count), (count, 1)).column(0);
        let constrained = (count as f64 - inverse.norm_squared()).max(0.0);
        let misfit = upper.get((count, count)).map_or(0.0, |left_over| left_over * left_over);
        // det K is det V times the square of the determinant of the triangle.
        let log_volume =
            errors.log_volume() + (0..count).map(|n| upper[(n, n)].abs().ln()).sum::<f64>();
        let log_evidence = -0.5 * misfit - log_volume - 0.5 * rows as f64 * TAU.ln();
        Ok(Solution { gaussian: Gaussian { mean, spread }, constrained, misfit, log_evidence })
    }

    /// The value of each row, all of which are measured.
    fn values(&self) -> DVector<f64> {
        let values = self.measurements.iter().map(|row| row.value().expect("it is measured"));
        DVector::from_iterator(self.measurements.len(), values)
    }
}
