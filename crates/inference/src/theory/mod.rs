//! What the model predicts for each measurement: a sum of its distributions, with fixed weights.

mod made_up;
mod sets;
mod weights;

use helicity_distributions::evolution::{InitialCondition, Solver};
use helicity_distributions::{Distribution, Model, Probe, Resolution};
use nalgebra::DMatrix;

use crate::{Error, Measurement, Warning};
pub use sets::CollinearSets;
use weights::Weights;

/// The measurements in terms of one model.
pub(crate) struct Theory {
    /// The model that was given, with the non-singlet amplitudes if a measurement needs them.
    pub model: Model,
    weights: Vec<Weights>,
    distributions: Vec<Distribution>,
    probes: Vec<Probe>,
    pub warnings: Vec<Warning>,
}

/// A column of predictions for each initial condition, and their numerical errors.
pub(crate) struct Predictions {
    pub values: DMatrix<f64>,
    pub errors: DMatrix<f64>,
}

impl Theory {
    pub fn new(model: &Model, sets: &CollinearSets, rows: &[Measurement]) -> Result<Self, Error> {
        let of_row = |row: &Measurement| {
            model.alpha_s(row.q2())?;
            Weights::new(row, model, sets)
        };
        let weights = rows.iter().map(|row| of_row(row).map_err(|cause| row.blame(cause)));
        let weights = weights.collect::<Result<Vec<_>, _>>()?;
        let is_used =
            |of: &Distribution| weights.iter().flat_map(|own| &own.terms).any(|term| term.0 == *of);
        let distributions: Vec<_> = Distribution::all().filter(is_used).collect();
        let mut warnings = sets.warnings(rows);
        warnings.extend(weights::assumed_z_ranges(rows));
        let probes = rows.iter().map(|row| Probe::at(row.x(), row.q2())).collect();
        Ok(Self {
            model: model.able_to_give(&distributions),
            weights,
            distributions,
            probes,
            warnings,
        })
    }

    /// What multiplies the target's g1 in each row, unless it is semi-inclusive.
    pub fn factors(&self) -> Vec<Option<f64>> {
        let factor =
            |own: &Weights| if let [(_, only)] = own.terms[..] { Some(only) } else { None };
        self.weights.iter().map(factor).collect()
    }

    /// The response of each measurement to each coefficient.
    pub fn respond(&self, solver: &Solver, resolution: Resolution) -> Result<Predictions, Error> {
        let found = self.model.respond(solver, &self.distributions, &self.probes, resolution)?;
        self.sum(found.coefficients().len(), |of, row, column| {
            let error = found.errors(of)?.map_or(0.0, |errors| errors[[row, column]]);
            Ok((found.matrix(of)?[[row, column]], error))
        })
    }

    /// Each measurement, for one initial condition.
    pub fn evaluate(
        &self,
        solver: &Solver,
        initial: &InitialCondition,
        resolution: Resolution,
    ) -> Result<Predictions, Error> {
        let model = self.model.able_to_take(initial);
        let curves =
            model.evaluate(solver, initial, &self.distributions, &self.probes, resolution)?;
        self.sum(1, |of, row, _| {
            let curve = curves.get(of)?;
            Ok((curve.values()[row], curve.errors().map_or(0.0, |errors| errors[row])))
        })
    }

    /// `term` gives a distribution's value and error, in a row and a column.
    fn sum(
        &self,
        columns: usize,
        term: impl Fn(Distribution, usize, usize) -> Result<(f64, f64), Error>,
    ) -> Result<Predictions, Error> {
        let mut values = DMatrix::zeros(self.weights.len(), columns);
        let mut errors = values.clone();
        for (row, own) in self.weights.iter().enumerate() {
            for &(of, weight) in &own.terms {
                for column in 0..columns {
                    let (value, error) = term(of, row, column)?;
                    values[(row, column)] += weight * value;
                    errors[(row, column)] += weight.abs() * (error + own.error * value.abs());
                }
            }
        }
        Ok(Predictions { values, errors })
    }
}
