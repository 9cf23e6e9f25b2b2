//! The choices of a fit: its model, prior, cuts and accuracy.

use helicity_distributions::evolution::{
    AlphaS, Coupling, EquationSet, Equations, Nc, Nf, Solver, Tolerance, limits,
};
use helicity_distributions::{Model, Probe, Resolution};
use nalgebra::DMatrix;

use crate::error::require;
use crate::likelihood::Likelihood;
use crate::{Data, Error, Inference, Measurement, Prior, Target};

/// How to fit. The default is JAM's model: `ctt` with three flavours, a running coupling, and
/// evolution from x = 0.1.
#[derive(Debug, Clone, PartialEq)]
pub struct Analysis {
    model: Model,
    prior: Prior,
    q2_min: f64,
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
        Self { model, prior: Prior::default(), q2_min: Self::Q2_MIN, tolerance }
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

    /// Fits the points of `data` that have x below the model's x_start and Q² above the cut.
    ///
    /// # Errors
    ///
    /// If the cuts leave no point or over [`limits::POINTS`], the set defines no g1, a point is
    /// below Λ², the prior is of another size or far too wide, or the solver fails.
    pub fn fit(&self, solver: &Solver, data: &Data) -> Result<Inference, Error> {
        let prior = self.prior.over(self.model.equations().coefficients().len())?;
        let (Data { measurements, warnings }, removed) =
            data.cut(self.model.x_start(), self.q2_min)?;
        if measurements.len() > limits::POINTS {
            return Err(Error::TooManyPoints { count: measurements.len() });
        }
        let [responses, errors] = self.respond(solver, &measurements)?;
        let likelihood = Likelihood { measurements, responses };
        Inference::new(self.clone(), prior, likelihood, &errors, removed, warnings)
    }

    pub(crate) fn resolution(&self) -> Resolution {
        Resolution::Continuum(self.tolerance)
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
