//! The choices of a fit: its model, prior, cuts and accuracy.

use helicity_distributions::evolution::{
    AlphaS, Coupling, EquationSet, Equations, Nc, Nf, Solver, Tolerance, limits,
};
use helicity_distributions::{Model, Probe, Resolution};
use nalgebra::DMatrix;

use crate::error::require;
use crate::likelihood::Likelihood;
use crate::measurements::Cuts;
use crate::{Data, Error, Inference, Measurement, Observable, Prior, Target};

/// How to fit. The default is JAM's model: `ctt` with three flavours, a running coupling, and
/// evolution from x = 0.1.
#[derive(Debug, Clone, PartialEq)]
pub struct Analysis {
    model: Model,
    prior: Prior,
    q2_min: f64,
    q2_max: Option<f64>,
    tolerance: Tolerance,
}

impl Analysis {
    /// Where JAM starts the evolution.
    pub const X_START: f64 = 0.1;

    /// The usual cut on Q², in GeV²: the charm quark's mass squared.
    pub const Q2_MIN: f64 = 1.69;

    /// The usual accuracy of the responses.
    pub const TOLERANCE: f64 = 1e-7;

    /// A fit of `model`, with the usual prior, cut and accuracy.
    pub fn new(model: Model) -> Self {
        let tolerance = Tolerance::new(Self::TOLERANCE).expect("it is in range");
        Self { model, prior: Prior::default(), q2_min: Self::Q2_MIN, q2_max: None, tolerance }
    }

    /// Sets the prior.
    pub fn with_prior(self, prior: Prior) -> Self {
        Self { prior, ..self }
    }

    /// Keeps only points with Q² above `q2_min`, in GeV².
    ///
    /// # Errors
    ///
    /// If it is negative or not finite.
    pub fn with_q2_min(self, q2_min: f64) -> Result<Self, Error> {
        Ok(Self { q2_min: require("q2_min", q2_min, q2_min >= 0.0, "zero or more")?, ..self })
    }

    /// Keeps only points with Q² up to `q2_max`, in GeV².
    ///
    /// # Errors
    ///
    /// Unless it is finite and above zero.
    pub fn with_q2_max(self, q2_max: f64) -> Result<Self, Error> {
        Ok(Self { q2_max: Some(require("q2_max", q2_max, q2_max > 0.0, "above zero")?), ..self })
    }

    /// Sets the accuracy of the responses.
    pub fn with_tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The prior.
    pub fn prior(&self) -> &Prior {
        &self.prior
    }

    /// The cut on Q².
    pub fn q2_min(&self) -> f64 {
        self.q2_min
    }

    /// Fits the points of `data` that have x below the model's x_start and Q² within the cuts.
    ///
    /// # Errors
    ///
    /// If the cuts leave no point or over [`limits::POINTS`], the set defines no g1, a point is
    /// below Λ² or is an asymmetry with no factor, the prior is of another size or far too wide, or the solver fails.
    pub fn fit(&self, solver: &Solver, data: &Data) -> Result<Inference, Error> {
        let prior = self.prior.over(self.model.equations().coefficients().len())?;
        let cuts = Cuts { x_start: self.model.x_start(), q2_min: self.q2_min, q2_max: self.q2_max };
        let (measurements, removed, warnings) = cuts.apply(data)?;
        if measurements.len() > limits::POINTS {
            return Err(Error::TooManyPoints { count: measurements.len() });
        }
        for measurement in &measurements {
            self.check(measurement).map_err(|cause| measurement.blame(cause))?;
        }
        let [responses, errors] = self.respond(solver, &measurements)?;
        let likelihood = Likelihood { measurements, responses };
        Inference::new(self.clone(), prior, likelihood, &errors, removed, warnings)
    }

    pub(crate) fn resolution(&self) -> Resolution {
        Resolution::Continuum(self.tolerance)
    }

    /// Whether the model gives what `row` measures, as g1 times a factor.
    fn check(&self, row: &Measurement) -> Result<(), Error> {
        self.model.alpha_s(row.q2())?;
        let refuse = |what: String, needs| Err(Error::NotG1 { what, needs });
        match (row.hadron(), row.observable(), row.factor) {
            (Some(hadron), own, _) => {
                refuse(format!("{own} of {hadron}"), "fragmentation functions")
            }
            (_, Observable::G1, _) | (.., Some(_)) => Ok(()),
            (_, own @ Observable::AParallel, _) => {
                refuse(own.to_string(), "a column factor, which is D/F1")
            }
            (_, own, _) => refuse(own.to_string(), "a column F1, or a column factor"),
        }
    }

    /// The response of each measurement to each coefficient, and its numerical error.
    fn respond(&self, solver: &Solver, rows: &[Measurement]) -> Result<[DMatrix<f64>; 2], Error> {
        let is_used = |target: &Target| rows.iter().any(|row| row.target() == *target);
        let g1: Vec<_> = Target::ALL.into_iter().filter(is_used).map(Target::g1).collect();
        let probes: Vec<_> = rows.iter().map(|row| Probe::at(row.x(), row.q2())).collect();
        let found = self.model.respond(solver, &g1, &probes, self.resolution())?;
        let mut responses = DMatrix::zeros(rows.len(), found.coefficients().len());
        let mut errors = responses.clone();
        for (n, row) in rows.iter().enumerate() {
            let (values, own) =
                (found.matrix(row.target().g1())?, found.errors(row.target().g1())?);
            for column in 0..values.ncols() {
                responses[(n, column)] = row.factor() * values[[n, column]];
                errors[(n, column)] = own.map_or(0.0, |own| row.factor().abs() * own[[n, column]]);
            }
        }
        Ok([responses, errors])
    }
}

impl Default for Analysis {
    fn default() -> Self {
        let model = || -> Result<Model, Error> {
            let ctt = Equations::new(EquationSet::named("ctt")?, Nf::new(3.0)?, Nc::QCD)?;
            let running = ctt.with_coupling(Coupling::one_loop(Coupling::LAMBDA_QCD, 1.0)?)?;
            Ok(Model::new(running, AlphaS::new(0.25)?, 1.0)?.with_x_start(Self::X_START)?)
        };
        Self::new(model().expect("the usual model is valid"))
    }
}
