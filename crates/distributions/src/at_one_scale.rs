//! The short way to ΔΣ and ΔG at one Q².

use helicity_evolution::{Equations, InitialCondition, Resolution, Solver};

use crate::{Curves, Distribution, Error, Model, Probe, Scales};

/// The distributions of one problem at one Q². A [`Model`] does the same for any quantities and
/// scales.
#[derive(Debug, Clone)]
pub struct Distributions {
    equations: Equations,
    initial: InitialCondition,
    scales: Scales,
    solver: Solver,
}

impl Distributions {
    /// Sets up the problem. Nothing is solved until [`at`](Self::at).
    pub fn new(equations: Equations, initial: InitialCondition, scales: Scales) -> Self {
        Self { equations, initial, scales, solver: Solver::new() }
    }

    /// Uses `solver`, for its threads or progress reports.
    pub fn with_solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// Each of [`Distribution::defined`] at each `x`. One call costs what its smallest x does.
    ///
    /// # Errors
    ///
    /// As [`Model::evaluate`].
    pub fn at(&self, x: &[f64], resolution: Resolution) -> Result<Curves, Error> {
        let Self { equations, initial, scales, solver } = self;
        let probes: Vec<_> = x.iter().map(|&x| Probe::at(x, scales.q2())).collect();
        let model = Model::new(equations.clone(), scales.alpha_s(), scales.lambda2())?;
        model.evaluate(solver, initial, &Distribution::defined(equations)?, &probes, resolution)
    }
}
