//! One measurement, made or planned.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::kinds::{Hadron, Observable, Target};
use super::matrix::MatrixRow;
use super::uncertainty::{Sharing, Size, Uncertainty};
use crate::Error;
use crate::error::require;

/// Where a measurement was read. It prints as `file: line 5`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Origin {
    pub(crate) file: Arc<str>,
    /// The variable of a file that has no lines to speak of, whose rows are counted instead.
    pub(crate) variable: Option<Arc<str>>,
    pub(crate) line: usize,
    /// Its place among the rows of its table, with those that were left out, and their number.
    pub(crate) row: usize,
    pub(crate) rows: usize,
}

/// Which data set a measurement is of, beside its experiment and target.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct DataSet {
    /// The place of its table among all that were combined, so that equal names merge nothing.
    pub table: usize,
    /// What the table calls it, if it has a column for that.
    pub label: Option<String>,
}

/// What is known of a measurement beside x and Q².
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Kinematics {
    pub y: Option<f64>,
    pub beam_energy: Option<f64>,
    pub z_range: Option<(f64, f64)>,
}

/// A measurement of an [`Observable`], with its errors. Until it has a value it is a planned one.
#[derive(Debug, Clone, PartialEq)]
pub struct Measurement {
    pub(super) experiment: String,
    pub(super) target: Target,
    pub(super) x: f64,
    pub(super) q2: f64,
    pub(crate) value: Option<f64>,
    pub(crate) uncertainties: Vec<Uncertainty>,
    pub(crate) factor: Option<f64>,
    pub(crate) observable: Observable,
    pub(crate) hadron: Option<Hadron>,
    pub(crate) kinematics: Kinematics,
    pub(crate) data_set: DataSet,
    pub(crate) matrix: Option<MatrixRow>,
    pub(crate) origin: Option<Origin>,
}

impl Measurement {
    /// A planned measurement of g1 at `x` and `q2`, in GeV², with the independent error `sigma`.
    ///
    /// # Errors
    ///
    /// Unless 0 < `x` < 1, and `q2` and `sigma` are above zero.
    pub fn new(
        experiment: &str,
        target: Target,
        x: f64,
        q2: f64,
        sigma: f64,
    ) -> Result<Self, Error> {
        let bare = Self::without_errors(experiment, target, x, q2)?;
        let size = Size::Absolute(require("the error", sigma, sigma > 0.0, "above zero")?);
        Ok(bare.with_uncertainty(Uncertainty::new("error", Sharing::Independent, size)?))
    }

    pub(crate) fn without_errors(
        experiment: &str,
        target: Target,
        x: f64,
        q2: f64,
    ) -> Result<Self, Error> {
        Ok(Self {
            experiment: experiment.to_owned(),
            target,
            x: require("x", x, x > 0.0 && x < 1.0, "between 0 and 1")?,
            q2: require("Q²", q2, q2 > 0.0, "above zero")?,
            value: None,
            uncertainties: Vec::new(),
            factor: None,
            observable: Observable::G1,
            hadron: None,
            kinematics: Kinematics::default(),
            data_set: DataSet::default(),
            matrix: None,
            origin: None,
        })
    }

    /// Gives what was measured.
    ///
    /// # Errors
    ///
    /// If it is not finite.
    pub fn with_value(self, value: f64) -> Result<Self, Error> {
        Ok(Self { value: Some(require("the value", value, true, "finite")?), ..self })
    }

    /// Says what is measured, if that is not g1.
    pub fn with_observable(self, observable: Observable) -> Self {
        Self { observable, ..self }
    }

    /// Makes it semi-inclusive: `hadron` is detected, with z from `z_min` to `z_max`.
    ///
    /// # Errors
    ///
    /// Unless 0 < `z_min` < `z_max` ≤ 1.
    pub fn with_hadron(mut self, hadron: Hadron, z_min: f64, z_max: f64) -> Result<Self, Error> {
        require("z_max", z_max, z_max <= 1.0, "at most 1")?;
        require("z_min", z_min, 0.0 < z_min && z_min < z_max, "between 0 and z_max")?;
        self.kinematics.z_range = Some((z_min, z_max));
        Ok(Self { hadron: Some(hadron), ..self })
    }

    /// Gives the inelasticity y, which A∥ needs.
    ///
    /// # Errors
    ///
    /// Unless 0 < `y` ≤ 1.
    pub fn with_y(mut self, y: f64) -> Result<Self, Error> {
        self.kinematics.y = Some(require("y", y, y > 0.0 && y <= 1.0, "above 0 and at most 1")?);
        Ok(self)
    }

    /// Adds an error to those that it has.
    pub fn with_uncertainty(mut self, uncertainty: Uncertainty) -> Self {
        self.uncertainties.push(uncertainty);
        self
    }

    /// Gives the normalisation error, as a fraction, in place of any other. Its data set shares it.
    ///
    /// # Errors
    ///
    /// Unless 0 ≤ `norm` < 1.
    pub fn with_norm(mut self, norm: f64) -> Result<Self, Error> {
        let norm = Uncertainty::new("norm", Sharing::Normalisation, Size::Relative(norm))?;
        self.uncertainties.retain(|other| other.sharing() != Sharing::Normalisation);
        Ok(self.with_uncertainty(norm))
    }

    /// Gives what multiplies g1, such as 1/F1 for an asymmetry. For ³He that is g1 of the nucleus.
    ///
    /// # Errors
    ///
    /// If it is zero or not finite.
    pub fn with_factor(self, factor: f64) -> Result<Self, Error> {
        let factor = require("factor", factor, factor != 0.0, "other than zero")?;
        Ok(Self { factor: Some(factor), ..self })
    }

    /// The experiment's name.
    pub fn experiment(&self) -> &str {
        &self.experiment
    }

    /// What is measured.
    pub fn observable(&self) -> Observable {
        self.observable
    }

    /// The target.
    pub fn target(&self) -> Target {
        self.target
    }

    /// The hadron that is detected, if the measurement is semi-inclusive.
    pub fn hadron(&self) -> Option<Hadron> {
        self.hadron
    }

    /// Bjorken x.
    pub fn x(&self) -> f64 {
        self.x
    }

    /// Q², in GeV².
    pub fn q2(&self) -> f64 {
        self.q2
    }

    /// The inelasticity y of an asymmetry, if its table gives it.
    pub fn y(&self) -> Option<f64> {
        self.kinematics.y
    }

    /// The energy of its beam on a fixed target, in GeV, if its table gives it.
    pub fn beam_energy(&self) -> Option<f64> {
        self.kinematics.beam_energy
    }

    /// The range of the hadron's z, if its table gives it.
    pub fn z_range(&self) -> Option<(f64, f64)> {
        self.kinematics.z_range
    }

    /// What was measured, or `None` if it is planned.
    pub fn value(&self) -> Option<f64> {
        self.value
    }

    /// Each of its errors.
    pub fn uncertainties(&self) -> &[Uncertainty] {
        &self.uncertainties
    }

    /// The independent errors in quadrature. For a planned measurement it leaves out those that are
    /// fractions of the prediction.
    pub fn sigma(&self) -> f64 {
        self.in_quadrature(Sharing::is_independent, 0.0)
    }

    /// The normalisation errors in quadrature, as a fraction.
    pub fn norm(&self) -> f64 {
        self.of_kind(|sharing| sharing == Sharing::Normalisation)
            .fold(0.0, |sum, error| sum.hypot(error.size().amount()))
    }

    /// What multiplies g1, or 1 if nothing was given.
    pub fn factor(&self) -> f64 {
        self.factor.unwrap_or(1.0)
    }

    /// Where it was read.
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    /// Whether the two are of one data set, and so share errors of one name.
    pub fn is_with(&self, other: &Self) -> bool {
        self.data_set_key() == other.data_set_key()
    }

    /// Whether it is an asymmetry whose table does not say how it follows from g1.
    pub(crate) fn needs_pdf(&self) -> bool {
        self.hadron.is_some() || (self.observable != Observable::G1 && self.factor.is_none())
    }

    /// What is measured, whatever the experiment.
    pub(crate) fn kind(&self) -> (Target, Observable, Option<Hadron>) {
        (self.target, self.observable, self.hadron)
    }

    pub(crate) fn of_kind(
        &self,
        is_wanted: impl Fn(Sharing) -> bool,
    ) -> impl Iterator<Item = &Uncertainty> {
        self.uncertainties.iter().filter(move |error| is_wanted(error.sharing()))
    }

    /// Some kinds of error in quadrature, for a fit that predicts `prediction`.
    pub(crate) fn in_quadrature(
        &self,
        is_wanted: impl Fn(Sharing) -> bool,
        prediction: f64,
    ) -> f64 {
        self.of_kind(is_wanted).fold(0.0, |sum, error| sum.hypot(self.size_of(error, prediction)))
    }

    /// One of its errors in the units of the value. A normalisation is a fraction of the prediction
    /// even where there is a value: else points that fell low would weigh more, and bias the fit.
    pub(crate) fn size_of(&self, error: &Uncertainty, prediction: f64) -> f64 {
        let measured = self.value.filter(|_| error.sharing() != Sharing::Normalisation);
        error.size().at(measured.unwrap_or(prediction))
    }

    pub(crate) fn data_set_key(&self) -> (Target, &str, &DataSet, Option<&str>) {
        (self.target, &self.experiment, &self.data_set, self.origin.as_ref().map(Origin::file))
    }

    /// Its numbers, in a form that can be sorted.
    pub(crate) fn numbers(&self) -> [u64; 8] {
        let value = self.value.unwrap_or(f64::NAN);
        let (z_min, z_max) = self.z_range().unwrap_or_default();
        [self.x, self.q2, value, self.sigma(), self.factor(), self.norm(), z_min, z_max]
            .map(f64::to_bits)
    }

    /// By data set, then by kind, and then by x.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        let by_data_set = self.data_set_key().cmp(&other.data_set_key());
        by_data_set
            .then_with(|| (self.kind(), self.numbers()).cmp(&(other.kind(), other.numbers())))
    }

    /// Where it was read, or else its experiment and kinematics.
    pub(crate) fn place(&self) -> String {
        let made = || format!("{} at x = {}, Q² = {}", self.experiment, self.x, self.q2);
        self.origin.as_ref().map_or_else(made, Origin::to_string)
    }

    /// `cause`, as an error that names this point.
    pub(crate) fn blame(&self, cause: Error) -> Error {
        match &self.origin {
            Some(origin) => origin.blame(cause),
            None => Error::Point { place: self.place(), cause: cause.into() },
        }
    }
}

impl Serialize for Measurement {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = serde_json::json!({
            "experiment": self.experiment,
            "target": self.target,
            "x": self.x,
            "q2": self.q2,
            "value": self.value,
            "sigma": self.sigma(),
            "norm": self.norm(),
            "factor": self.factor(),
            "observable": self.observable,
            "hadron": self.hadron,
            "uncertainties": self.uncertainties,
        });
        json.serialize(serializer)
    }
}

impl Origin {
    /// The file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Its line there. In a spreadsheet, in YAML or in memory, its row from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    pub(crate) fn blame(&self, cause: Error) -> Error {
        let (file, line, cause) = (self.file.to_string(), self.line, Box::new(cause));
        match self.variable {
            None => Error::Row { file, line, cause },
            Some(_) => Error::Point { place: self.to_string(), cause },
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.variable {
            None => write!(f, "{}: line {}", self.file, self.line),
            Some(variable) => write!(f, "{}: {variable}, row {}", self.file, self.line),
        }
    }
}
