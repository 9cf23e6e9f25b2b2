//! From probes in x and Q² to points of the plane, and from the solver's samples back.

use helicity_evolution::ndarray::{Array3, ArrayView1, Axis, s};
use helicity_evolution::{Error as SolverError, Query, Resolution, Samples, limits};

use crate::definition::Term;
use crate::probe::{PANEL, QuadratureNode};
use crate::values::ValuesAndErrors;
use crate::{Distribution, Error, Model, Probe};

/// A moment of a user's function starts with so many panels that its nodes see any peak which the
/// solver's grids resolve.
const PANELS_FOR_A_FUNCTION: usize = 64;

/// A moment that misses the tolerance is tried again with this many times the panels.
const REFINEMENT: usize = 4;

/// Distributions at probes, in one model.
pub(crate) struct Request<'a> {
    pub model: &'a Model,
    pub distributions: &'a [Distribution],
    pub probes: &'a [Probe],
    pub resolution: Resolution,
}

/// One probe's weighted sum over its nodes.
struct Sum {
    value: f64,
    /// The same sum of sizes.
    size: f64,
    solver_error: f64,
    quadrature_error: f64,
}

impl Request<'_> {
    /// `solve` gives a row for each observable, or such rows for each of several initial conditions.
    pub fn run(
        &self,
        has_function: bool,
        solve: impl Fn(&Query) -> Result<Samples, SolverError>,
    ) -> Result<(ValuesAndErrors, Samples), Error> {
        let most_panels = self.most_panels();
        let mut panels = if has_function { PANELS_FOR_A_FUNCTION } else { 1 };
        loop {
            let (query, nodes) = self.query(panels)?;
            let samples = solve(&query).map_err(|error| self.in_terms_of_x(error))?;
            let (table, reached) = self.combine(&samples, &nodes)?;
            match self.resolution {
                Resolution::Continuum(tolerance) if reached > tolerance.get() => {
                    if panels >= most_panels {
                        return Err(Error::Moment { requested: tolerance.get(), reached });
                    }
                    let used = nodes.iter().map(|own| own.len() / PANEL).max().unwrap_or(1);
                    panels = (REFINEMENT * used).min(most_panels);
                }
                _ => return Ok((table, samples)),
            }
        }
    }

    /// Whether the probes together leave the moments of a function too few panels.
    pub fn is_too_crowded_for_a_function(&self) -> Result<bool, Error> {
        let has_moment = self.probes.iter().any(|probe| probe.is_moment());
        let is_crowded = has_moment && self.most_panels() < PANELS_FOR_A_FUNCTION;
        if is_crowded {
            // The limit on points is for the whole request, however it is then split.
            self.query(1)?;
        }
        Ok(is_crowded)
    }

    /// The panels that each moment may have within the solver's limit on points.
    fn most_panels(&self) -> usize {
        let moments = self.probes.iter().filter(|probe| probe.is_moment()).count();
        let room = limits::POINTS.saturating_sub(self.probes.len() - moments);
        room / (PANEL * moments.max(1))
    }

    /// The terms of all the distributions, each once.
    fn solved_for(&self) -> Vec<Term> {
        let mut all = Vec::new();
        for (term, _) in self.distributions.iter().flat_map(|at| at.terms(self.model.equations())) {
            all.extend(Some(term).filter(|term| !all.contains(term)));
        }
        all
    }

    fn query(&self, least_panels: usize) -> Result<(Query, Vec<Vec<QuadratureNode>>), Error> {
        let (model, equations) = (self.model, self.model.equations());
        self.distributions.iter().try_for_each(|at| at.observable(equations).map(drop))?;
        let observables = self.solved_for().into_iter().map(|at| at.observable(equations));
        let observables = observables.collect::<Result<Vec<_>, _>>()?;
        let scale = equations.log_scale(model.fixed_alpha_s());
        let (mut points, mut nodes) = (Vec::new(), Vec::new());
        for probe in self.probes {
            let probe = probe.within(model.x_start(), model.lambda2());
            let eta = model.point(probe.x(), probe.q2())?.eta();
            let growth = if probe.is_moment() { scale * equations.growth_bound(eta)? } else { 0.0 };
            let own = probe.nodes(probe.upper_end(model.x_start())?, growth, least_panels);
            if points.len() + own.len() > limits::POINTS {
                let count = self.probes.len().max(points.len() + own.len());
                return Err(SolverError::TooManyPoints { count }.into());
            }
            for node in &own {
                points.push(model.point(node.x, probe.q2())?);
            }
            nodes.push(own);
        }
        let query = Query::new(&observables, &points, self.resolution)?;
        Ok((query.with_start(-scale * model.x_start().ln())?, nodes))
    }

    /// Sums each probe's nodes, and applies the prefactors. Also gives the largest relative error of
    /// a moment's quadrature, where that stands out from the solver's own.
    fn combine(
        &self,
        samples: &Samples,
        nodes: &[Vec<QuadratureNode>],
    ) -> Result<(ValuesAndErrors, f64), Error> {
        let (found, found_errors) = (samples.values(), samples.errors());
        let solved = self.solved_for();
        let count = found.nrows().checked_div(solved.len()).unwrap_or(0);
        let mut values = Array3::<f64>::zeros((count, self.distributions.len(), self.probes.len()));
        let mut terms = Vec::new();
        for (row, distribution) in self.distributions.iter().enumerate() {
            for (term, weight) in distribution.terms(self.model.equations()) {
                let source = solved.iter().position(|&own| own == term).expect("it was solved for");
                terms.push((row, source, weight));
            }
        }
        let (mut errors, mut first, mut reached) = (values.clone(), 0, 0.0_f64);
        for (place, (probe, nodes)) in self.probes.iter().zip(nodes).enumerate() {
            for &(row, source, weight) in &terms {
                let prefactor = weight * self.model.prefactor(solved[source], probe.q2())?;
                for n in 0..count {
                    let own = s![n * solved.len() + source, first..first + nodes.len()];
                    let own_errors = found_errors.as_ref().map(|errors| errors.slice(own));
                    let sum = Sum::new(nodes, found.slice(own), own_errors);
                    values[[n, row, place]] += prefactor * sum.value;
                    errors[[n, row, place]] +=
                        prefactor.abs() * (sum.solver_error + sum.quadrature_error);
                    if sum.quadrature_error > 2.0 * sum.solver_error {
                        reached = reached.max(sum.quadrature_error / sum.size);
                    }
                }
            }
            if !values.index_axis(Axis(2), place).iter().all(|value| value.is_finite()) {
                return Err(Error::Overflow { x: probe.x() });
            }
            first += nodes.len();
        }
        Ok(((values, found_errors.map(|_| errors)), reached))
    }

    fn in_terms_of_x(&self, error: SolverError) -> Error {
        match error {
            SolverError::Overflow { .. } => {
                Error::Overflow { x: self.probes.iter().map(|probe| probe.x()).fold(1.0, f64::min) }
            }
            other => other.into(),
        }
    }
}

impl Sum {
    fn new(
        nodes: &[QuadratureNode],
        values: ArrayView1<f64>,
        errors: Option<ArrayView1<f64>>,
    ) -> Self {
        let mut sum = Self { value: 0.0, size: 0.0, solver_error: 0.0, quadrature_error: 0.0 };
        for (panel, first) in nodes.chunks(PANEL).zip((0..).step_by(PANEL)) {
            let mut check = 0.0;
            for (node, n) in panel.iter().zip(first..) {
                sum.value += node.weight * values[n];
                sum.size += node.weight * values[n].abs();
                sum.solver_error += errors.map_or(0.0, |errors| node.weight * errors[n]);
                check += node.check * values[n];
            }
            sum.quadrature_error += f64::abs(check);
        }
        sum
    }
}
