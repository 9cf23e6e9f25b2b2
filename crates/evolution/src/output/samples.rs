//! Results at a list of points.

use ndarray::{Array2, ArrayView1, ArrayView2, ArrayView3};
use serde::Serialize;

use crate::physics::set::index_of;
use crate::{Coefficient, Equations, Error, Point, Term, Warning};

/// A continuum value with its error bar.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Estimate {
    pub(crate) value: f64,
    pub(crate) error: f64,
}

impl Estimate {
    /// The value.
    pub fn value(self) -> f64 {
        self.value
    }

    /// An estimate of the absolute error, meant to cover the true one.
    pub fn error(self) -> f64 {
        self.error
    }
}

/// Quantities (rows) at points (columns), with what is known of their errors.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Samples {
    pub(crate) points: Vec<Point>,
    pub(crate) values: Array2<f64>,
    pub(crate) errors: Option<Array2<f64>>,
    pub(crate) step_error: Option<f64>,
    pub(crate) warnings: Vec<Warning>,
}

impl Samples {
    /// The points.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The values.
    pub fn values(&self) -> ArrayView2<'_, f64> {
        self.values.view()
    }

    /// Their absolute errors, in the continuum limit.
    pub fn errors(&self) -> Option<ArrayView2<'_, f64>> {
        self.errors.as_ref().map(|errors| errors.view())
    }

    /// At a single step, an estimate of the largest error that it causes, relative to the envelope.
    /// Above 0.5 it only means that no digit is right.
    pub fn step_error(&self) -> Option<f64> {
        self.step_error
    }

    /// Reasons to doubt the values.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Warns of each row, an amplitude of `names`, that does not change from point to point.
    pub(crate) fn note_constants(&mut self, equations: &Equations, names: &[String]) {
        let (cutoff, points) = (equations.ir_cutoff(), &self.points);
        if cutoff && points.iter().all(|point| point.s10() < 0.0) {
            return self.warnings.push(Warning::CutOff);
        }
        let is_edge = cutoff && points.iter().all(|point| point.s10() == 0.0);
        let feeding = equations.matrix(Term::M).abs() + equations.matrix(Term::S).abs();
        for (name, values) in names.iter().zip(self.values.rows()).filter(|_| points.len() > 1) {
            let (amplitude, value) = (name.clone(), crate::request::grid::tidy(values[0]));
            if values.iter().all(|other| (other - value).abs() <= 1e-13 * value.abs()) {
                let is_unfed =
                    equations.amplitude(name).is_ok_and(|at| feeding.row(at.index).sum() == 0.0);
                self.warnings.push(if is_edge && is_unfed {
                    Warning::NoLargerDipoles { amplitude, value }
                } else {
                    Warning::Constant { amplitude, value }
                });
            }
        }
    }
}

/// The amplitudes at fixed s10, one value for each step in η.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Line {
    names: Vec<String>,
    eta: Vec<f64>,
    samples: Samples,
}

impl Line {
    pub(crate) fn new(names: Vec<String>, samples: Samples) -> Self {
        Self { names, eta: samples.points.iter().map(|point| point.eta()).collect(), samples }
    }

    /// The amplitudes' names.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The line's s10.
    pub fn s10(&self) -> f64 {
        self.samples.points[0].s10()
    }

    /// η, from max(0, s10) to η_max + min(0, s10).
    pub fn eta(&self) -> &[f64] {
        &self.eta
    }

    /// One amplitude at each η.
    ///
    /// # Errors
    ///
    /// If it is not one of [`names`](Self::names).
    pub fn amplitude(&self, name: &str) -> Result<ArrayView1<'_, f64>, Error> {
        Ok(self.samples.values.row(index_of(&self.names, name)?))
    }

    /// The absolute error of one amplitude at each η, if this line is a continuum limit.
    ///
    /// # Errors
    ///
    /// If it is not one of [`names`](Self::names).
    pub fn error(&self, name: &str) -> Result<Option<ArrayView1<'_, f64>>, Error> {
        let index = index_of(&self.names, name)?;
        Ok(self.samples.errors.as_ref().map(|errors| errors.row(index)))
    }

    /// Reasons to doubt the values. [`Solver::along`](crate::Solver::along) adds the step's error.
    pub fn warnings(&self) -> &[Warning] {
        self.samples.warnings()
    }
}

/// How observables at points depend on each coefficient of a linear initial condition.
#[derive(Debug, Clone, PartialEq)]
pub struct Responses {
    pub(crate) coefficients: Vec<Coefficient>,
    pub(crate) samples: Samples,
}

impl Responses {
    /// The coefficients.
    pub fn coefficients(&self) -> &[Coefficient] {
        &self.coefficients
    }

    /// The derivatives, by coefficient, observable and point.
    pub fn values(&self) -> ArrayView3<'_, f64> {
        self.split(&self.samples.values)
    }

    /// Their absolute errors, in the continuum limit.
    pub fn errors(&self) -> Option<ArrayView3<'_, f64>> {
        self.samples.errors.as_ref().map(|errors| self.split(errors))
    }

    /// The same numbers with a row for each coefficient and observable, and their warnings.
    pub fn samples(&self) -> &Samples {
        &self.samples
    }

    fn split<'a>(&self, rows: &'a Array2<f64>) -> ArrayView3<'a, f64> {
        let shape = (self.coefficients.len(), rows.nrows() / self.coefficients.len(), rows.ncols());
        rows.view().into_shape_with_order(shape).expect("it is in standard order")
    }
}
