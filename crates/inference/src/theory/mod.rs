//! What the model predicts for each measurement: a sum of its distributions, with fixed weights.

mod made_up;
mod response_table;
mod sets;
mod weights;

use helicity_distributions::evolution::{InitialCondition, Solver};
use helicity_distributions::{Distribution, Model, Probe, Resolution};
use nalgebra::DMatrix;

use crate::{Error, Measurement, Warning};
use response_table::ResponseTable;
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
        let blame = |row: &Measurement, cause| match cause {
            Error::Set(_) => cause,
            _ => row.blame(cause),
        };
        let weights = rows.iter().map(|row| of_row(row).map_err(|cause| blame(row, cause)));
        let weights = weights.collect::<Result<Vec<_>, _>>()?;
        let is_used =
            |of: &Distribution| weights.iter().flat_map(|own| &own.terms).any(|term| term.0 == *of);
        let distributions: Vec<_> = Distribution::all().filter(is_used).collect();
        let warnings = weights::assumed_z_ranges(rows).into_iter().collect();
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
        self.weights.iter().map(|own| own.factor).collect()
    }

    /// The response of each measurement to each coefficient. Many are interpolated from a table,
    /// and any that this leaves outside the tolerance are solved for at their own x and Q².
    pub fn respond(&self, solver: &Solver, resolution: Resolution) -> Result<Predictions, Error> {
        let Self { model, distributions, probes, .. } = self;
        let table = match resolution {
            Resolution::Continuum(tolerance) => {
                ResponseTable::for_many(model, solver, distributions, probes, tolerance)?
            }
            _ => None,
        };
        let mut all = Predictions::zeros(probes.len(), model.equations().coefficients().len());
        let mut left = Vec::new();
        for (row, own) in self.weights.iter().enumerate() {
            let term = |&(of, _): &(Distribution, f64)| table.as_ref()?.at(of, probes[row]);
            match own.terms.iter().map(term).collect::<Option<Vec<_>>>() {
                Some(terms) => all.add(row, own, |term, column| Ok(terms[term][column]))?,
                None => left.push(row),
            }
        }
        if !left.is_empty() {
            self.respond_at(&left, solver, resolution, &mut all)?;
        }
        Ok(all)
    }

    /// Fills `rows` of `all` by solving at their own x and Q².
    fn respond_at(
        &self,
        rows: &[usize],
        solver: &Solver,
        resolution: Resolution,
        all: &mut Predictions,
    ) -> Result<(), Error> {
        let probes: Vec<_> = rows.iter().map(|&row| self.probes[row]).collect();
        let found = self.model.respond(solver, &self.distributions, &probes, resolution)?;
        rows.iter().enumerate().try_for_each(|(place, &row)| {
            let own = &self.weights[row];
            all.add(row, own, |term, column| {
                let of = own.terms[term].0;
                let error = found.errors(of)?.map_or(0.0, |errors| errors[[place, column]]);
                Ok((found.matrix(of)?[[place, column]], error))
            })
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
        let mut all = Predictions::zeros(self.probes.len(), 1);
        for (row, own) in self.weights.iter().enumerate() {
            all.add(row, own, |term, _| {
                let curve = curves.get(own.terms[term].0)?;
                Ok((curve.values()[row], curve.errors().map_or(0.0, |errors| errors[row])))
            })?;
        }
        Ok(all)
    }
}

impl Predictions {
    fn zeros(rows: usize, columns: usize) -> Self {
        Self { values: DMatrix::zeros(rows, columns), errors: DMatrix::zeros(rows, columns) }
    }

    /// Sums one row. `found` gives the value and error of each of its terms, in each column.
    fn add(
        &mut self,
        row: usize,
        weights: &Weights,
        found: impl Fn(usize, usize) -> Result<(f64, f64), Error>,
    ) -> Result<(), Error> {
        for (term, &(_, weight)) in weights.terms.iter().enumerate() {
            for column in 0..self.values.ncols() {
                let (value, error) = found(term, column)?;
                self.values[(row, column)] += weight * value;
                self.errors[(row, column)] += weight.abs() * (error + weights.error * value.abs());
            }
        }
        Ok(())
    }
}
