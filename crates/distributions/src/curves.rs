//! Distributions at chosen probes.

use helicity_evolution::ndarray::s;
use helicity_evolution::{Equations, Samples, Warning};
use serde::Serialize;

use crate::values::ValuesAndErrors;
use crate::{Distribution, Error, Probe};

/// Each distribution that was asked for, at each probe.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Curves {
    set: String,
    x: Vec<f64>,
    q2: Vec<f64>,
    curves: Vec<(Distribution, Curve)>,
    step_error: Option<f64>,
    warnings: Vec<Warning>,
}

impl Curves {
    pub(crate) fn new(
        equations: &Equations,
        distributions: &[Distribution],
        probes: &[Probe],
        (values, errors): &ValuesAndErrors,
        samples: &Samples,
    ) -> Self {
        let curve = |row: usize| Curve {
            values: values.slice(s![0, row, ..]).to_vec(),
            errors: errors.as_ref().map(|errors| errors.slice(s![0, row, ..]).to_vec()),
        };
        Self {
            set: equations.set().name().to_owned(),
            x: probes.iter().map(|probe| probe.x()).collect(),
            q2: probes.iter().map(|probe| probe.q2()).collect(),
            curves: distributions
                .iter()
                .copied()
                .zip((0..distributions.len()).map(curve))
                .collect(),
            step_error: samples.step_error(),
            warnings: samples.warnings().iter().filter(|at| at.is_doubt()).cloned().collect(),
        }
    }

    /// The same distributions at these probes, and then at those of `later`.
    pub(crate) fn followed_by(mut self, mut later: Self) -> Self {
        self.x.extend(later.x);
        self.q2.extend(later.q2);
        for ((_, curve), (_, more)) in self.curves.iter_mut().zip(later.curves) {
            curve.values.extend(more.values);
            if let (Some(errors), Some(more)) = (&mut curve.errors, more.errors) {
                errors.extend(more);
            }
        }
        // Only the worse of the two tells of the step's error, and an unknown one is the worst.
        if later.step_error.unwrap_or(f64::INFINITY) > self.step_error.unwrap_or(f64::INFINITY) {
            self.step_error = later.step_error;
            std::mem::swap(&mut self.warnings, &mut later.warnings);
        }
        for warning in later.warnings {
            if !matches!(warning, Warning::SingleStep { .. }) && !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        self
    }

    /// The x of each probe.
    pub fn x(&self) -> &[f64] {
        &self.x
    }

    /// The Q² of each probe.
    pub fn q2(&self) -> &[f64] {
        &self.q2
    }

    /// ΔΣ.
    ///
    /// # Errors
    ///
    /// As [`get`](Self::get).
    pub fn delta_sigma(&self) -> Result<&Curve, Error> {
        self.get(Distribution::DeltaSigma)
    }

    /// ΔG.
    ///
    /// # Errors
    ///
    /// As [`get`](Self::get).
    pub fn delta_g(&self) -> Result<&Curve, Error> {
        self.get(Distribution::DeltaG)
    }

    /// Any distribution.
    ///
    /// # Errors
    ///
    /// If the set does not define it, or it was not asked for.
    pub fn get(&self, distribution: Distribution) -> Result<&Curve, Error> {
        let found = self.iter().find(|(kind, _)| *kind == distribution).map(|(_, curve)| curve);
        found.ok_or_else(|| Error::NotDefined { set: self.set.clone(), distribution })
    }

    /// Each distribution with its curve.
    pub fn iter(&self) -> impl Iterator<Item = (Distribution, &Curve)> {
        self.curves.iter().map(|(distribution, curve)| (*distribution, curve))
    }

    /// At a single step, [an estimate](Samples::step_error) of the error that it causes.
    pub fn step_error(&self) -> Option<f64> {
        self.step_error
    }

    /// Reasons to doubt the values.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// One distribution at each probe.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Curve {
    values: Vec<f64>,
    errors: Option<Vec<f64>>,
}

impl Curve {
    /// The distribution itself, not multiplied by x.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Absolute errors, for [`Resolution::Continuum`](crate::Resolution::Continuum).
    pub fn errors(&self) -> Option<&[f64]> {
        self.errors.as_deref()
    }
}
