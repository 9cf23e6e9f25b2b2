//! A request as independent sweeps whose results add up.
//!
//! The equations are linear. So separate flavours are the average's sweep plus those of the
//! differences, and each response is a sweep from one term of the initial condition.

use std::cell::Cell;
use std::sync::Arc;

use ndarray::{Array2, Array3, Axis};

use crate::accuracy::stencil::Stencils;
use crate::physics::flavor::Weights;
use crate::physics::inhomogeneity::Inhomogeneity;
use crate::physics::observable::Functional;
use crate::request::grid::{Extent, Node};
use crate::sweep::control::Control;
use crate::sweep::method::Method;
use crate::sweep::problem::{DiscreteProblem, Problem};
use crate::{
    EquationSet, Equations, Error, InitialCondition, Linear, Observable, Order, Point, memory,
};

/// A grid with fewer nodes is swept in less time than a thread takes to start.
const NODES_WORTH_A_THREAD: usize = 200;

/// One independent sweep, and what it adds to the outputs.
pub(crate) struct Part {
    pub problem: Problem,
    pub functionals: Vec<Functional>,
    /// The output of each functional.
    pub outputs: Vec<usize>,
}

impl Part {
    /// Each functional (columns) at each point (rows), for this part's problem at a step.
    pub fn sample(
        &self,
        method: Method,
        discrete: &DiscreteProblem,
        stencils: &Stencils,
        control: &Control,
    ) -> Result<Array2<f64>, Error> {
        stencils.interpolate(&method.sample(
            discrete,
            &self.functionals,
            &stencils.nodes,
            control,
        )?)
    }
}

/// The parts that a request needs, and how their results add up to its outputs.
pub(crate) struct Plan {
    pub parts: Vec<Part>,
    pub outputs: usize,
    /// Outputs this many apart are responses of one observable, which are used in a sum.
    pub observables: usize,
    pub equations: Arc<Equations>,
    /// The evolution starts at this η and u.
    pub start: f64,
    /// The largest rectangle that has been swept.
    pub reach: Cell<Extent>,
}

impl Plan {
    /// One output for each observable.
    pub fn new(
        equations: &Equations,
        initial: &InitialCondition,
        observables: &[Observable],
        start: f64,
    ) -> Result<Self, Error> {
        let mut plan = Self::empty(equations, observables.len(), start);
        let (initial, weights) = (initial.resolve(equations)?, weights(equations, observables)?);
        let averages = weights.iter().map(|weights| weights.average.clone());
        plan.add(
            plan.equations.clone(),
            initial.average.clone(),
            observables,
            averages.enumerate(),
        );
        // The differences sum to zero, so the last flavour's needs no sweep.
        let last = initial.flavors.first().map_or(0, |each| each.len() - 1);
        let of_differences = Arc::new(equations.of_differences());
        for flavor in 0..last {
            let quarks = initial.flavors.iter().zip(equations.set().quark_indices());
            let sources =
                quarks.map(|(each, at)| each[flavor].clone().plus(-1.0, &initial.average[at]));
            let relative = weights.iter().map(|Weights { differences, .. }| {
                differences[flavor].iter().zip(&differences[last]).map(|(a, b)| a - b).collect()
            });
            plan.add(of_differences.clone(), sources.collect(), observables, relative.enumerate());
        }
        Ok(plan)
    }

    /// One output for each amplitude, with their names.
    pub fn of_amplitudes(
        equations: &Equations,
        initial: &InitialCondition,
    ) -> Result<(Vec<String>, Self), Error> {
        let names = initial.amplitudes(equations)?;
        let each: Vec<_> = names.iter().map(|name| Observable::value(&[(name, 1.0)])).collect();
        Ok((names, Self::new(equations, initial, &each, 0.0)?))
    }

    /// One output for each of the equations' coefficients and, within that, each observable.
    pub fn of_responses(
        equations: &Equations,
        observables: &[Observable],
        start: f64,
    ) -> Result<Self, Error> {
        let (coefficients, count) = (equations.coefficients(), observables.len());
        let mut plan = Self::empty(equations, coefficients.len() * count, start);
        let (weights, quarks) = (weights(equations, observables)?, equations.set().quark_indices());
        let nf = equations.nf().get();
        plan.observables = count;
        let of_averages = uncoupled(equations, Equations::clone);
        let of_differences = uncoupled(equations, Equations::of_differences);
        for (first, leader) in
            coefficients.iter().enumerate().filter(|(_, at)| at.is_first_flavor())
        {
            // The same term in each flavour shares one sweep of the average and one of a difference.
            let shared =
                coefficients.iter().enumerate().skip(first).filter(|(_, at)| at.is_like(leader));
            let outputs = || {
                (shared.clone())
                    .flat_map(|(n, at)| weights.iter().zip(n * count..).map(move |o| (at, o)))
            };
            let index = leader.resolved().index;
            let share = if leader.resolved().flavor.is_some() { 1.0 / nf } else { 1.0 };
            let averages = outputs().map(|(_, (weights, output))| {
                (output, weights.average.iter().map(|w| share * w).collect())
            });
            plan.add_response(&of_averages, index, leader.form(), observables, averages);
            let Some(quark) = quarks.iter().position(|&at| at == index) else { continue };
            let differences =
                outputs().filter_map(|(at, (Weights { differences, .. }, output))| {
                    let own = differences[at.resolved().flavor?].iter().enumerate();
                    let mean = |q: usize| differences.iter().map(|each| each[q]).sum::<f64>() / nf;
                    Some((output, own.map(|(q, weight)| weight - mean(q)).collect()))
                });
            plan.add_response(&of_differences, quark, leader.form(), observables, differences);
        }
        Ok(plan)
    }

    fn empty(equations: &Equations, outputs: usize, start: f64) -> Self {
        let (equations, reach) = (Arc::new(equations.clone()), Cell::new(Extent::of(&[])));
        Self { parts: Vec::new(), outputs, observables: outputs, equations, start, reach }
    }

    /// Adds the sweep from `form` in the amplitude at `place`, for only the one of `blocks` that
    /// holds it. The others stay zero.
    fn add_response(
        &mut self,
        blocks: &[Arc<Equations>],
        place: usize,
        form: Linear,
        observables: &[Observable],
        weights: impl Iterator<Item = (usize, Vec<f64>)>,
    ) {
        let mut own = 0..0;
        for block in blocks {
            own = own.end..own.end + block.set().amplitudes().len();
            if own.contains(&place) {
                let source =
                    |a| if a == place { Inhomogeneity::linear(form) } else { Inhomogeneity::ZERO };
                let weights = weights.map(|(output, all)| (output, all[own.clone()].to_vec()));
                return self.add(
                    block.clone(),
                    own.clone().map(source).collect(),
                    observables,
                    weights,
                );
            }
        }
    }

    /// Adds a sweep, given the weights that it has in each output, unless they are all zero.
    fn add(
        &mut self,
        equations: Arc<Equations>,
        sources: Vec<Inhomogeneity>,
        observables: &[Observable],
        weights: impl Iterator<Item = (usize, Vec<f64>)>,
    ) {
        let functional = |(output, weights): (usize, Vec<f64>)| {
            let integrated = observables[output % observables.len()].is_integral();
            (output, Functional { weights, integrated })
        };
        let needed = weights.filter(|(_, weights)| weights.iter().any(|&weight| weight != 0.0));
        let (outputs, functionals): (Vec<_>, _) = needed.map(functional).unzip();
        if !outputs.is_empty() {
            let problem = Problem::new(&equations, sources, self.start);
            self.parts.push(Part { problem, functionals, outputs });
        }
    }

    /// Whether a function of the user's is called at every node.
    pub fn has_function(&self) -> bool {
        self.equations.coupling().is_function()
            || self.parts.iter().any(|part| part.problem.has_function())
    }

    /// How many of the parts may be swept at once, on the grid up to `last`.
    ///
    /// At first order the threads share each sweep instead. A user's function is called in one
    /// order, from the thread that asked.
    pub fn parts_at_once(&self, order: Order, last: Node, control: &Control) -> usize {
        let is_long = (last.j + 1) * (last.u + 1) >= NODES_WORTH_A_THREAD;
        if order == Order::Second && is_long && !self.has_function() { control.threads } else { 1 }
    }

    /// The same sweeps and outputs, from other inhomogeneous terms.
    pub fn with_sources(
        &self,
        mut sources: impl FnMut(&Part) -> Result<Vec<Inhomogeneity>, Error>,
    ) -> Result<Self, Error> {
        let part = |part: &Part| {
            let problem = Problem::new(&part.problem.equations, sources(part)?, self.start);
            Ok(Part {
                problem,
                functionals: part.functionals.clone(),
                outputs: part.outputs.clone(),
            })
        };
        let parts = self.parts.iter().map(part).collect::<Result<_, Error>>()?;
        let empty = Self::empty(&self.equations, self.outputs, self.start);
        Ok(Self { parts, observables: self.observables, ..empty })
    }

    /// How to interpolate to `points` at the step `h`, near their domain if it calls a function.
    pub fn stencils(&self, points: &[Point], h: f64) -> Result<Stencils, Error> {
        Stencils::new(points, h, self.has_function().then(|| Extent::of(points)))
    }

    /// Notes that a grid is about to be swept, and returns its last node.
    pub fn visit(&self, stencils: &Stencils, h: f64) -> Node {
        let last = Node::corner(&stencils.nodes);
        let (now, before) = (Extent::up_to(last, h), self.reach.get());
        self.reach.set(Extent { eta: now.eta.max(before.eta), u: now.u.max(before.u) });
        last
    }

    /// The outputs (columns) at `points` points, from `term` of each part's values.
    pub fn sum(&self, points: usize, each: &[Array2<f64>], term: fn(f64) -> f64) -> Array2<f64> {
        let mut sums = Array2::zeros((points, self.outputs));
        for (part, values) in self.parts.iter().zip(each) {
            for (mut sums, values) in sums.rows_mut().into_iter().zip(values.rows()) {
                part.outputs.iter().zip(values).for_each(|(&at, &value)| sums[at] += term(value));
            }
        }
        sums
    }

    /// The outputs of a plan [`of_amplitudes`](Self::of_amplitudes), from each part's whole plane.
    pub fn planes(
        &self,
        mut solve: impl FnMut(&Problem) -> Result<Array3<f64>, Error>,
    ) -> Result<Array3<f64>, Error> {
        let first = solve(&self.parts[0].problem)?;
        let (d, rows, columns) = first.dim();
        if d == self.outputs {
            return Ok(first);
        }
        let mut sums = memory::zeros((self.outputs, rows, columns))?;
        let mut first = Some(first);
        for part in &self.parts {
            let plane = first.take().map_or_else(|| solve(&part.problem), Ok)?;
            for (&output, functional) in part.outputs.iter().zip(&part.functionals) {
                for (&weight, values) in functional.weights.iter().zip(plane.outer_iter()) {
                    sums.index_axis_mut(Axis(0), output).scaled_add(weight, &values);
                }
            }
        }
        Ok(sums)
    }
}

/// What `sector` makes of the equations, as blocks of consecutive amplitudes that do not mix: the
/// singlet and the non-singlet ones, if there are both.
fn uncoupled(equations: &Equations, sector: fn(&Equations) -> Equations) -> Vec<Arc<Equations>> {
    let Some(singlet) = equations.set().singlet_part() else {
        return vec![Arc::new(sector(equations))];
    };
    // The average and the differences of the non-singlet amplitudes evolve alike.
    let non_singlet = EquationSet::non_singlet();
    vec![Arc::new(sector(&equations.with_set(singlet))), Arc::new(equations.with_set(non_singlet))]
}

fn weights(equations: &Equations, observables: &[Observable]) -> Result<Vec<Weights>, Error> {
    observables.iter().map(|observable| equations.weights(observable)).collect()
}
