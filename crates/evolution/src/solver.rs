//! The public face of the solvers.

use std::fmt;
use std::sync::Arc;

use ndarray::{Array2, Zip};

use crate::accuracy::one_step::{OneStep, Solved};
use crate::accuracy::overflow;
use crate::accuracy::pilot::Pilot;
use crate::accuracy::step_error::StepError;
use crate::request::grid::{Extent, Node};
use crate::request::job::Job;
use crate::request::plan::Plan;
use crate::sweep::control::Control;
use crate::{
    Cut, Equations, Error, Estimate, Grid, InitialCondition, Line, Observable, Order, Plane, Point,
    Progress, Query, Resolution, Responses, Samples, Step, Tolerance, Warning, limits,
};

/// Solves the equations at one step or in the continuum limit, and checks its own rounding.
///
/// One step at fixed coupling is the paper's Eq. 23, solved in O(N²) time and equal to the
/// [`direct`](crate::direct) solver's result. With a running coupling it is the second-order scheme.
/// The continuum limit uses whichever of the two reaches the tolerance sooner.
///
/// # Where to start
///
/// **Start with [`along`](Self::along)**, which gives the amplitudes on a line with their error.
///
/// | For | Use |
/// | --- | --- |
/// | The amplitudes on a line, with their error | [`along`](Self::along) |
/// | Sums or integrals of them at any points, with their error | [`evaluate`](Self::evaluate) |
/// | How those depend on the initial condition | [`respond`](Self::respond) |
/// | The whole grid at one step | [`plane`](Self::plane) |
///
/// The rest are shorthands. [`line`](Self::line) and [`observe`](Self::observe) solve at one step and
/// skip the error, [`continuum_line`](Self::continuum_line) and
/// [`continuum_observe`](Self::continuum_observe) always take the limit, and [`depth`](Self::depth)
/// only says what a grid will cost.
///
/// # Errors
///
/// Every method fails if the initial condition does not suit the equations or is not finite, if the
/// request is past one of the [`limits`], if the amplitudes overflow or rounding outgrows them, if
/// memory runs out, or if it is [cancelled](Self::with_cancel). A continuum limit also fails if its
/// tolerance is out of reach.
#[derive(Clone)]
pub struct Solver {
    control: Control,
    order: Option<Order>,
}

impl Solver {
    /// A solver that uses one thread.
    pub fn new() -> Self {
        Self { control: Control { threads: 1, progress: None, cancel: None }, order: None }
    }

    /// Uses up to `threads` threads. The results do not depend on the number.
    ///
    /// At first order they share each sweep. At second order they take the independent sweeps of
    /// [`respond`](Self::respond) or of separate flavours, unless a user's function is called.
    ///
    /// # Errors
    ///
    /// Unless `threads` is from 1 to [`limits::THREADS`].
    pub fn with_threads(mut self, threads: usize) -> Result<Self, Error> {
        self.control.threads = threads;
        (1..=limits::THREADS).contains(&threads).then_some(self).ok_or(Error::Threads { threads })
    }

    /// Calls `report` now and then during a sweep, from any of its threads.
    pub fn with_progress(mut self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.control.progress = Some(Arc::new(report));
        self
    }

    /// Asks `is_cancelled` every few rows of a sweep, and stops with [`Error::Cancelled`] if it is.
    pub fn with_cancel(mut self, is_cancelled: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.control.cancel = Some(Arc::new(is_cancelled));
        self
    }

    /// What `work` gives for each number below `count`, in order, on this solver's threads.
    ///
    /// # Errors
    ///
    /// If the solver is cancelled.
    #[doc(hidden)] // For the crates that build on it, so that one setting rules all threads.
    pub fn side_by_side<T: Send>(
        &self,
        count: usize,
        work: impl Fn(usize) -> T + Sync,
    ) -> Result<Vec<T>, Error> {
        self.control.proceed()?;
        crate::sweep::side_by_side::each(count, self.control.threads, |number| Ok(work(number)))
    }

    /// Uses one scheme for everything, instead of choosing.
    pub fn with_order(self, order: Order) -> Self {
        Self { order: Some(order), ..self }
    }

    /// Every amplitude on the whole grid.
    ///
    /// # Errors
    ///
    /// [As for every method](Self#errors).
    pub fn plane(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        grid: Grid,
    ) -> Result<Plane, Error> {
        Ok(self.plane_with_methods(equations, initial, grid)?.values)
    }

    /// The [`plane`](Self::plane), and what [`along`](Self::along) gives at its step, from one sweep.
    ///
    /// # Errors
    ///
    /// As those two.
    #[doc(hidden)]
    pub fn plane_with_cut(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        grid: Grid,
        cut: Cut,
    ) -> Result<(Plane, Samples), Error> {
        let points = cut.points(grid, false)?;
        let Solved { values: plane, methods } =
            self.plane_with_methods(equations, initial, grid)?;
        let (_, plan) = Plan::of_amplitudes(equations, initial)?;
        let solver = OneStep { h: grid.step(), order: plane.order(), control: &self.control };
        let estimate = StepError::new(&plan, &points, &solver);
        let own = plane.at_nodes(&estimate.points());
        let error = estimate.estimate(&plan, &solver, &methods, own.t())?;
        let single_step = Warning::SingleStep { step: grid.step(), error };
        let samples = Samples { step_error: error, ..plane.samples(points, vec![single_step]) };
        Ok((plane, samples))
    }

    /// Every amplitude at fixed `s10`, without storing the plane.
    ///
    /// # Errors
    ///
    /// [As for every method](Self#errors), and if `s10` is off the grid.
    pub fn line(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        grid: Grid,
        s10: f64,
    ) -> Result<Line, Error> {
        let samples = self.cut(equations, initial, grid, Cut::S10(s10), None, false)?;
        Ok(Line::new(initial.amplitudes(equations)?, samples))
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
    ///
    /// # Errors
    ///
    /// [As for every method](Self#errors), and if |`s10`| is above η_max. It need not be on the grid.
    pub fn continuum_line(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        grid: Grid,
        s10: f64,
        tolerance: Tolerance,
    ) -> Result<Line, Error> {
        let samples = self.along(equations, initial, grid, Cut::S10(s10), Some(tolerance))?;
        Ok(Line::new(initial.amplitudes(equations)?, samples))
    }

    /// Each of [`InitialCondition::amplitudes`] along a cut through the grid: the continuum limit to
    /// a `tolerance`, or else the solution at the grid's step with an estimate of its error.
    ///
    /// # Errors
    ///
    /// [As for every method](Self#errors), and if the cut misses the grid or, with no tolerance, its
    /// nodes.
    pub fn along(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        grid: Grid,
        cut: Cut,
        tolerance: Option<Tolerance>,
    ) -> Result<Samples, Error> {
        self.cut(equations, initial, grid, cut, tolerance, true)
    }

    /// The observables of `query` at its points, all from one sweep of each grid.
    ///
    /// # Errors
    ///
    /// [As for every method](Self#errors), and if an observable names an unknown amplitude.
    pub fn evaluate(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        query: &Query,
    ) -> Result<Samples, Error> {
        let plan = Plan::new(equations, initial, &query.observables, query.start)?;
        self.job(&plan, &query.points, query.resolution).run()
    }

    /// The derivatives of what [`evaluate`](Self::evaluate) gives by each of
    /// [`Equations::coefficients`]. Any linear initial condition is then a sum of them.
    ///
    /// For one that is under a tenth of the largest at its point, the tolerance is relative to that
    /// tenth.
    ///
    /// # Errors
    ///
    /// As [`evaluate`](Self::evaluate).
    pub fn respond(&self, equations: &Equations, query: &Query) -> Result<Responses, Error> {
        let plan = Plan::of_responses(equations, &query.observables, query.start)?;
        let samples = self.job(&plan, &query.points, query.resolution).run()?;
        Ok(Responses { coefficients: equations.coefficients(), samples })
    }

    /// The values of [`evaluate`](Self::evaluate) at one step, without its estimate of the error or
    /// its warnings. Points between the nodes are interpolated.
    ///
    /// # Errors
    ///
    /// As [`Query::new`] and [`evaluate`](Self::evaluate).
    pub fn observe(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        observables: &[Observable],
        points: &[Point],
        step: Step,
    ) -> Result<Array2<f64>, Error> {
        let query = Query::new(observables, points, Resolution::Step(step))?;
        let plan = Plan::new(equations, initial, observables, 0.0)?;
        Ok(Job { with_step_error: false, ..self.job(&plan, points, query.resolution) }
            .run()?
            .values)
    }

    /// The continuum limit of [`observe`](Self::observe), with error bars.
    ///
    /// # Errors
    ///
    /// As [`observe`](Self::observe).
    pub fn continuum_observe(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        observables: &[Observable],
        points: &[Point],
        tolerance: Tolerance,
    ) -> Result<Array2<Estimate>, Error> {
        let query = Query::new(observables, points, Resolution::Continuum(tolerance))?;
        let Samples { values, errors, .. } = self.evaluate(equations, initial, &query)?;
        let errors = errors.expect("a continuum limit has errors");
        Ok(Zip::from(&values).and(&errors).map_collect(|&value, &error| Estimate { value, error }))
    }

    /// The depth at which the O(N²) recursion is cut on this grid. Time is proportional to it.
    ///
    /// # Errors
    ///
    /// [As for every method](Self#errors), and if the coupling runs.
    pub fn depth(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        grid: Grid,
    ) -> Result<usize, Error> {
        Order::First.check(equations)?;
        let (problem, eta) =
            (&Plan::of_amplitudes(equations, initial)?.1.parts[0].problem, grid.eta_max());
        let extent = Extent { eta, u: eta };
        overflow::foresee(problem, grid.step(), extent, &self.control)?;
        Pilot::run(problem, grid.step(), extent, &self.control)?
            .depth
            .ok_or(Error::DepthLimit { eta })
    }

    fn plane_with_methods(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        grid: Grid,
    ) -> Result<Solved<Plane>, Error> {
        let (names, plan) = Plan::of_amplitudes(equations, initial)?;
        Plane::check_size(grid, names.len())?;
        let order = self.order.unwrap_or(Order::usual(equations)).check(equations)?;
        let solver = OneStep { h: grid.step(), order, control: &self.control };
        let Solved { values, methods } =
            solver.planes(&plan, Node::on_diagonal(0, grid.steps()))?;
        Ok(Solved { values: Plane::new(equations, initial, grid, order, values)?, methods })
    }

    fn cut(
        &self,
        equations: &Equations,
        initial: &InitialCondition,
        grid: Grid,
        cut: Cut,
        tolerance: Option<Tolerance>,
        with_step_error: bool,
    ) -> Result<Samples, Error> {
        let (names, plan) = Plan::of_amplitudes(equations, initial)?;
        let points = cut.points(grid, tolerance.is_some())?;
        let resolution =
            tolerance.map_or(Resolution::Step(Step::new(grid.step())?), Resolution::Continuum);
        let job = Job { grid: Some(grid), with_step_error, ..self.job(&plan, &points, resolution) };
        let mut samples = job.run()?;
        samples.note_constants(equations, &names);
        Ok(samples)
    }

    fn job<'a>(&'a self, plan: &'a Plan, points: &'a [Point], resolution: Resolution) -> Job<'a> {
        let (order, control) = (self.order, &self.control);
        Job { plan, points, resolution, grid: None, with_step_error: true, order, control }
    }
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (threads, order) = (&self.control.threads, &self.order);
        f.debug_struct("Solver")
            .field("threads", threads)
            .field("order", order)
            .finish_non_exhaustive()
    }
}
