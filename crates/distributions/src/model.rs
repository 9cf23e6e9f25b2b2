//! Equations with their scales: everything but the initial condition.

use helicity_evolution::ndarray::{Array3, ArrayView3, Axis, s};
use helicity_evolution::{
    AlphaS, Equations, InitialCondition, Point, Query, Resolution, Samples, Solver, limits,
};
use serde::{Deserialize, Serialize};

use crate::probe::QuadratureNode;
use crate::values::ValuesAndErrors;
use crate::{Curves, Distribution, Error, Probe, Responses, Scales};

/// Equations, the proton's scale Λ², the fixed coupling if they have one, and where they start.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "SavedModel", into = "SavedModel")]
pub struct Model {
    equations: Equations,
    alpha_s: AlphaS,
    lambda2: f64,
    x_start: f64,
}

#[derive(Serialize, Deserialize)]
struct SavedModel {
    #[serde(flatten)]
    equations: Equations,
    alpha_s: f64,
    lambda2: f64,
    x_start: f64,
}

impl Model {
    /// A model that evolves from x = 1. `alpha_s` counts only where the coupling does not run.
    ///
    /// # Errors
    ///
    /// If `lambda2` is not above zero, or is not the Λ² of the running coupling.
    pub fn new(equations: Equations, alpha_s: AlphaS, lambda2: f64) -> Result<Self, Error> {
        Scales::new(alpha_s, lambda2, lambda2)?;
        match equations.coupling().scales() {
            Some((_, of_coupling)) if of_coupling != lambda2 => {
                Err(Error::TwoLambdas { lambda2, of_coupling })
            }
            _ => Ok(Self { equations, alpha_s, lambda2, x_start: 1.0 }),
        }
    }

    /// Starts the evolution at `x_start`. Above it the amplitudes are their initial condition.
    ///
    /// # Errors
    ///
    /// Unless 0 < `x_start` ≤ 1.
    pub fn with_x_start(self, x_start: f64) -> Result<Self, Error> {
        (x_start > 0.0 && x_start <= 1.0)
            .then_some(Self { x_start, ..self })
            .ok_or(Error::XStart { x_start })
    }

    /// The equations.
    pub fn equations(&self) -> &Equations {
        &self.equations
    }

    /// Λ², in GeV².
    pub fn lambda2(&self) -> f64 {
        self.lambda2
    }

    /// The coupling that counts where it does not run.
    pub fn fixed_alpha_s(&self) -> AlphaS {
        self.alpha_s
    }

    /// Where the evolution starts.
    pub fn x_start(&self) -> f64 {
        self.x_start
    }

    /// The coupling in a prefactor at `q2`: the fixed one, or α(s10).
    ///
    /// # Errors
    ///
    /// If `q2` is below Λ².
    pub fn alpha_s(&self, q2: f64) -> Result<AlphaS, Error> {
        Ok(self.equations.alpha_s(self.point(self.x_start / 2.0, q2)?.s10(), self.alpha_s)?)
    }

    /// Each distribution at each probe, all from one sweep of each grid.
    ///
    /// # Errors
    ///
    /// If the set does not define a distribution, an x is outside (0, 1) or above x_start, a Q² is
    /// below Λ², or the [`Solver`] fails.
    pub fn evaluate(
        &self,
        solver: &Solver,
        initial: &InitialCondition,
        distributions: &[Distribution],
        probes: &[Probe],
        resolution: Resolution,
    ) -> Result<Curves, Error> {
        let (query, nodes) = self.query(distributions, probes, resolution)?;
        let samples =
            solver.evaluate(&self.equations, initial, &query).map_err(in_terms_of_x(probes))?;
        let table = self.combine(&samples, 1, distributions, probes, &nodes)?;
        Ok(Curves::new(&self.equations, distributions, probes, &table, &samples))
    }

    /// The derivatives of [`evaluate`](Self::evaluate) by each coefficient of a linear initial
    /// condition.
    ///
    /// # Errors
    ///
    /// As [`evaluate`](Self::evaluate).
    pub fn respond(
        &self,
        solver: &Solver,
        distributions: &[Distribution],
        probes: &[Probe],
        resolution: Resolution,
    ) -> Result<Responses, Error> {
        let (query, nodes) = self.query(distributions, probes, resolution)?;
        let found = solver.respond(&self.equations, &query).map_err(in_terms_of_x(probes))?;
        let table = self.combine(
            found.samples(),
            found.coefficients().len(),
            distributions,
            probes,
            &nodes,
        )?;
        Ok(Responses::new(&self.equations, distributions, probes, table, found.samples()))
    }

    /// The upper corner of the integral in Eq. 31.
    fn point(&self, x: f64, q2: f64) -> Result<Point, Error> {
        let point = Scales::new(self.alpha_s, q2, self.lambda2)?
            .scaled(x, self.equations.log_scale(self.alpha_s))?;
        if x > self.x_start {
            Err(Error::AboveStart { x, x_start: self.x_start })
        } else {
            Ok(point)
        }
    }

    fn query(
        &self,
        distributions: &[Distribution],
        probes: &[Probe],
        resolution: Resolution,
    ) -> Result<(Query, Vec<Vec<QuadratureNode>>), Error> {
        let observables = distributions.iter().map(|at| at.with_flavors(&self.equations));
        let observables = observables.collect::<Result<Vec<_>, _>>()?;
        let (scale, mut points, mut nodes) =
            (self.equations.log_scale(self.alpha_s), Vec::new(), Vec::new());
        for probe in probes {
            let eta = self.point(probe.x(), probe.q2())?.eta();
            let growth =
                if probe.is_moment() { scale * self.equations.growth_bound(eta)? } else { 0.0 };
            let own = probe.nodes(self.x_start, growth);
            if points.len() + own.len() > limits::POINTS {
                let count = probes.len().max(points.len() + own.len());
                return Err(helicity_evolution::Error::TooManyPoints { count }.into());
            }
            for node in &own {
                points.push(self.point(node.x, probe.q2())?);
            }
            nodes.push(own);
        }
        Ok((
            Query::new(&observables, &points, resolution)?
                .with_start(-scale * self.x_start.ln())?,
            nodes,
        ))
    }

    /// Sums each probe's nodes, and applies the prefactors.
    fn combine(
        &self,
        samples: &Samples,
        count: usize,
        distributions: &[Distribution],
        probes: &[Probe],
        nodes: &[Vec<QuadratureNode>],
    ) -> Result<ValuesAndErrors, Error> {
        let shape = (count, distributions.len(), samples.points().len());
        let split =
            |rows| ArrayView3::from_shape(shape, rows).expect("there is a row for each pair");
        let contiguous = "samples are in standard order";
        let found = split(samples.values().to_slice().expect(contiguous));
        let found_errors =
            samples.errors().map(|errors| split(errors.to_slice().expect(contiguous)));
        let mut values = Array3::zeros((count, distributions.len(), probes.len()));
        let (mut errors, mut first) = (values.clone(), 0);
        for (place, (probe, nodes)) in probes.iter().zip(nodes).enumerate() {
            for (row, &distribution) in distributions.iter().enumerate() {
                let prefactor = self.prefactor(distribution, probe.q2())?;
                for n in 0..count {
                    let own = s![n, row, first..first + nodes.len()];
                    let sum = |of: &ArrayView3<f64>, weight: fn(&QuadratureNode) -> f64| {
                        prefactor
                            * nodes
                                .iter()
                                .zip(of.slice(own))
                                .map(|(node, at)| weight(node) * at)
                                .sum::<f64>()
                    };
                    values[[n, row, place]] = sum(&found, |node| node.weight);
                    if let Some(found_errors) = &found_errors {
                        errors[[n, row, place]] = sum(found_errors, |node| node.weight)
                            + sum(&found, |node| node.check).abs();
                    }
                }
            }
            if !values.index_axis(Axis(2), place).iter().all(|value| value.is_finite()) {
                return Err(Error::Overflow { x: probe.x() });
            }
            first += nodes.len();
        }
        Ok((values, found_errors.map(|_| errors)))
    }

    /// In units of c an integral has no 1/α_s: that factor only undoes the two κ of its measure.
    fn prefactor(&self, distribution: Distribution, q2: f64) -> Result<f64, Error> {
        let is_bare = self.equations.coupling().is_running()
            && distribution.observable(&self.equations)?.is_integral();
        Ok(distribution.prefactor(
            &self.equations,
            if is_bare { AlphaS::new(1.0)? } else { self.alpha_s(q2)? },
        ))
    }
}

fn in_terms_of_x(probes: &[Probe]) -> impl Fn(helicity_evolution::Error) -> Error {
    |error| match error {
        helicity_evolution::Error::Overflow { .. } => {
            Error::Overflow { x: probes.iter().map(|probe| probe.x()).fold(1.0, f64::min) }
        }
        other => other.into(),
    }
}

impl TryFrom<SavedModel> for Model {
    type Error = Error;

    fn try_from(record: SavedModel) -> Result<Self, Error> {
        Self::new(record.equations, AlphaS::new(record.alpha_s)?, record.lambda2)?
            .with_x_start(record.x_start)
    }
}

impl From<Model> for SavedModel {
    fn from(Model { equations, alpha_s, lambda2, x_start }: Model) -> Self {
        Self { equations, alpha_s: alpha_s.get(), lambda2, x_start }
    }
}
