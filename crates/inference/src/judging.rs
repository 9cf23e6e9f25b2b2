//! χ² and predictions for initial conditions that are given, not fitted.

use helicity_distributions::Model;
use helicity_distributions::evolution::{InitialCondition, Solver};
use helicity_table::Table;
use nalgebra::{DMatrix, DVector};

use crate::gaussian::{Gaussian, to_matrix};
use crate::likelihood::Likelihood;
use crate::{Analysis, Comparison, Data, Error, Posterior, Replicas, Warning};

impl Analysis {
    /// The points of `data` within the cuts, beside what `initial` gives. The prior plays no part.
    ///
    /// # Errors
    ///
    /// As [`fit`](Self::fit), and if `initial` does not suit the model.
    pub fn compare(
        &self,
        solver: &Solver,
        data: &Data,
        initial: &InitialCondition,
    ) -> Result<Comparison, Error> {
        let (model, likelihood) = self.likelihood(self.model(), data, |theory| {
            theory.evaluate(solver, initial, self.resolution())
        })?;
        // The predictions are one column, whose coefficient is exactly 1.
        let exactly_one =
            Gaussian { mean: DVector::from_element(1, 1.0), spread: DMatrix::zeros(1, 1) };
        let taken = self.model().able_to_take(initial);
        let is_unnamed = model != *self.model() && taken == *self.model();
        let whole = if is_unnamed { model } else { taken };
        let mut comparison = Comparison::new(whole, &likelihood, &exactly_one)?;
        comparison.warnings.extend(is_unnamed.then_some(Warning::NonSingletUnnamed));
        Ok(comparison)
    }

    /// The same for the mean and band of a posterior.
    ///
    /// # Errors
    ///
    /// As [`fit`](Self::fit), and if the posterior is of another model.
    pub fn compare_posterior(
        &self,
        solver: &Solver,
        data: &Data,
        posterior: &Posterior,
    ) -> Result<Comparison, Error> {
        posterior.check(self.model())?;
        let (model, likelihood) = self.likelihood(posterior.model(), data, |theory| {
            theory.respond(solver, self.resolution())
        })?;
        let mut comparison = with_band(&model, &likelihood, &posterior.gaussian_in(&model)?)?;
        comparison.warnings.extend(posterior.warnings(&model));
        Ok(comparison)
    }

    /// The same for a table of [`Replicas`], with the χ² of each.
    ///
    /// # Errors
    ///
    /// As [`fit`](Self::fit) and [`Replicas::for_model`].
    pub fn compare_replicas(
        &self,
        solver: &Solver,
        data: &Data,
        table: &Table,
    ) -> Result<Comparison, Error> {
        let model = Replicas::model_for(table, self.model());
        let (model, likelihood) =
            self.likelihood(&model, data, |theory| theory.respond(solver, self.resolution()))?;
        let replicas = Replicas::for_model(table, &model)?;
        let columns = to_matrix(replicas.values().t());
        let mut comparison = with_band(&model, &likelihood, &Gaussian::of_samples(&columns))?;
        comparison.chi2_of_each =
            likelihood.measured().chi2_of_each(columns.column_iter().map(Into::into))?;
        comparison.warnings.extend_from_slice(replicas.warnings());
        Ok(comparison)
    }
}

fn with_band(
    model: &Model,
    likelihood: &Likelihood,
    gaussian: &Gaussian,
) -> Result<Comparison, Error> {
    let mut comparison = Comparison::new(model.clone(), likelihood, gaussian)?;
    comparison.chi2_with_band = Some(likelihood.measured().chi2_with_band(gaussian)?);
    Ok(comparison)
}
