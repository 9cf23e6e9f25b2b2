//! The public face of the O(N²) solver.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use ndarray::Array2;

use crate::error::{Error, require};
use crate::fast::{self, Functional, Sweep};
use crate::grid::{Node, steps_within};
use crate::scheme::Scheme;
use crate::{Equations, Estimate, Grid, InitialCondition, Line, Observable, Plane, Point, Step};
use crate::{Tolerance, continuum, limits, stencil};

/// How far one sweep of a grid has come. The continuum limit makes several, at falling steps.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Progress {
    step: f64,
    fraction: f64,
}

impl Progress {
    pub(crate) fn new(step: f64, fraction: f64) -> Self {
        Self { step, fraction }
    }

    /// The step of the grid being swept.
    pub fn step(self) -> f64 {
        self.step
    }

    /// The share of the sweep that is done, from 0 to 1.
    pub fn fraction(self) -> f64 {
        self.fraction
    }
}

/// Solves Eq. 23 in O(N²) time, to within 1e-12 of the [`direct`](crate::direct) solver.
///
/// Only [`plane`](Self::plane) stores the grid; the other methods need O(N) memory.
#[derive(Clone)]
pub struct Solver {
    threads: usize,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Solver {
    /// A solver that uses one thread.
    pub fn new() -> Self {
        Self { threads: 1, progress: None }
    }

    /// Uses up to `threads` threads. The results do not depend on the number.
    pub fn with_threads(self, threads: usize) -> Result<Self, Error> {
        if (1..=limits::THREADS).contains(&threads) {
            Ok(Self { threads, ..self })
        } else {
            Err(Error::Threads { threads })
        }
    }

    /// Calls `report` now and then during a sweep, from any of its threads.
    pub fn with_progress(self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }

    /// Every amplitude on the whole grid.
    pub fn plane(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        grid: Grid,
    ) -> Result<Plane, Error> {
        let scheme = Scheme::new(equations, initial, grid.step())?;
        Plane::check_size(grid, scheme.amplitudes())?;
        let depth = self.depth(equations, initial, grid)?;
        let values = self.sweep(&scheme, depth).plane(Node::on_diagonal(0, grid.steps()))?;
        check_finite(&scheme, grid.eta_max(), &values)?;
        Ok(Plane::new(&scheme, grid, values))
    }

    /// Every amplitude at fixed `s10`, which must be on the grid.
    pub fn line(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        grid: Grid,
        s10: f64,
    ) -> Result<Line, Error> {
        let scheme = Scheme::new(equations, initial, grid.step())?;
        let i = grid.diagonal(s10)?;
        let nodes = grid.nodes_on(i);
        let depth = depth_for(&scheme, &[nodes[nodes.len() - 1].point(scheme.h)])?;
        let amplitudes = Functional::amplitudes(scheme.amplitudes());
        let values = self.sweep(&scheme, depth).sample(&amplitudes, &nodes)?;
        check_finite(&scheme, grid.eta_max(), &values)?;
        Ok(Line::new(equations, grid, i, values, None))
    }

    /// The solution of Eq. 22 itself, with error bars, at the points of [`line`](Self::line).
    ///
    /// ```
    /// use helicity_evolution::*;
    ///
    /// let equations = Equations::new(EquationSet::named("kps")?, Nf::new(3.0)?, Nc::QCD)?;
    /// let (ones, grid) = (InitialCondition::ones(), Grid::new(1.0, 5.0)?);
    /// let line = Solver::new().continuum_line(&equations, &ones, grid, 0.0, Tolerance::new(1e-8)?)?;
    /// assert!((line.amplitude("G")?[5] + 23058.977).abs() < 1e-3);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn continuum_line(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        grid: Grid,
        s10: f64,
        tolerance: Tolerance,
    ) -> Result<Line, Error> {
        let i = grid.diagonal(s10)?;
        let points: Vec<_> = grid.nodes_on(i).iter().map(|node| node.point(grid.step())).collect();
        let coarsest = continuum::coarsest_step(equations, grid.eta_max());
        // A step that divides the grid's, or is a multiple of it, puts most points on nodes.
        let ratio = grid.step() / coarsest;
        let h0 = grid.step() * if ratio > 1.0 { 1.0 / ratio.ceil() } else { (1.0 / ratio).floor() };
        let scheme = Scheme::new(equations, initial, h0)?;
        let amplitudes = Functional::amplitudes(scheme.amplitudes());
        let limit = self.limit(&scheme, &amplitudes, &points, tolerance)?;
        let (values, errors) = (limit.mapv(Estimate::value), limit.mapv(Estimate::error));
        Ok(Line::new(equations, grid, i, values, Some(errors)))
    }

    /// Observables (rows) at points with 0 ≤ s10 ≤ η (columns), from the solution at one step.
    ///
    /// Points between the nodes are interpolated.
    pub fn observe(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        observables: &[Observable],
        points: &[Point],
        step: Step,
    ) -> Result<Array2<f64>, Error> {
        let functionals = resolve(equations, observables, points)?;
        steps_within(largest_eta(points), step.get(), limits::STEPS)?;
        let scheme = Scheme::new(equations, initial, step.get())?;
        self.interpolate(&scheme, depth_for(&scheme, points)?, &functionals, points)
    }

    /// The continuum limit of [`observe`](Self::observe), with error bars.
    pub fn continuum_observe(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        observables: &[Observable],
        points: &[Point],
        tolerance: Tolerance,
    ) -> Result<Array2<Estimate>, Error> {
        let functionals = resolve(equations, observables, points)?;
        let h0 = continuum::coarsest_step(equations, largest_eta(points));
        self.limit(&Scheme::new(equations, initial, h0)?, &functionals, points, tolerance)
    }

    /// The depth at which the recursion is truncated on this grid. Time is proportional to it.
    pub fn depth(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        grid: Grid,
    ) -> Result<usize, Error> {
        fast::depth(&Scheme::new(equations, initial, grid.step())?, grid.eta_max(), grid.eta_max())
    }

    /// The continuum limit, with `scheme`'s step as the coarsest.
    fn limit(
        &self,
        scheme: &Scheme,
        functionals: &[Functional],
        points: &[Point],
        tolerance: Tolerance,
    ) -> Result<Array2<Estimate>, Error> {
        let mut depth = None;
        continuum::extrapolate(points, scheme.h, tolerance, |h, probed| {
            let depth = match depth {
                Some(depth) => depth,
                // Extrapolation amplifies the truncation error, so go a little deeper.
                None => *depth.insert(depth_for(&scheme.with_step(h / 64.0), points)? * 9 / 8 + 1),
            };
            self.interpolate(&scheme.with_step(h), depth, functionals, probed)
        })
    }

    fn interpolate(
        &self,
        scheme: &Scheme,
        depth: usize,
        functionals: &[Functional],
        points: &[Point],
    ) -> Result<Array2<f64>, Error> {
        // Close points share most of their nodes, so each node is sampled once.
        let stencil = |&point: &Point| stencil::weights(point, scheme.h);
        let mut nodes = BTreeSet::new();
        nodes.extend(points.iter().flat_map(stencil).map(|(node, _)| node));
        let nodes = Vec::from_iter(nodes);
        let sampled = self.sweep(scheme, depth).sample(functionals, &nodes)?;
        let mut values = Array2::zeros((functionals.len(), points.len()));
        for (mut value, point) in values.columns_mut().into_iter().zip(points) {
            for (node, weight) in stencil(point) {
                value.scaled_add(weight, &sampled.column(nodes.partition_point(|&at| at < node)));
            }
        }
        check_finite(scheme, largest_eta(points), &values)?;
        Ok(values)
    }

    fn sweep<'a>(&'a self, scheme: &'a Scheme<'a>, depth: usize) -> Sweep<'a> {
        Sweep { scheme, depth, threads: self.threads, progress: self.progress.as_deref() }
    }
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver").field("threads", &self.threads).finish_non_exhaustive()
    }
}

/// Checks the points of a request, and resolves the names in its observables.
fn resolve(
    equations: &Equations,
    observables: &[Observable],
    points: &[Point],
) -> Result<Vec<Functional>, Error> {
    if points.len() > limits::POINTS {
        return Err(Error::TooManyPoints { count: points.len() });
    }
    for point in points {
        require("s10", point.s10(), point.s10() >= 0.0, "a finite number, zero or more")?;
        require("eta", point.eta(), point.u() >= 0.0, "a finite number, s10 or more")?;
    }
    observables.iter().map(|observable| Functional::new(observable, equations.set())).collect()
}

fn largest_eta(points: &[Point]) -> f64 {
    points.iter().map(|point| point.eta()).fold(0.0, f64::max)
}

fn depth_for(scheme: &Scheme, points: &[Point]) -> Result<usize, Error> {
    let u = points.iter().map(|point| point.u()).fold(0.0, f64::max);
    fast::depth(scheme, largest_eta(points), u)
}

fn check_finite<'a>(
    scheme: &Scheme,
    eta: f64,
    values: impl IntoIterator<Item = &'a f64>,
) -> Result<(), Error> {
    if values.into_iter().fold(true, |finite, value| finite & value.is_finite()) {
        Ok(())
    } else {
        Err(fast::overflow(scheme, eta))
    }
}
