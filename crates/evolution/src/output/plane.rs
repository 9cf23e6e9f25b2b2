//! A solution on a whole grid.

use ndarray::{Array2, Array3, ArrayView2, Axis};
use serde::Serialize;

use crate::physics::set::index_of;
use crate::{
    Cut, Equations, Error, Grid, InitialCondition, Line, Linear, Order, Point, Samples, Warning,
    limits,
};

/// Every amplitude on a whole grid.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Plane {
    #[serde(skip)]
    pub(crate) equations: Equations,
    pub(crate) names: Vec<String>,
    pub(crate) initial: Vec<Option<Linear>>,
    pub(crate) grid: Grid,
    pub(crate) order: Order,
    /// Indexed by amplitude, j and U.
    pub(crate) values: Array3<f64>,
}

impl Plane {
    pub(crate) fn new(
        equations: &Equations,
        initial: &InitialCondition,
        grid: Grid,
        order: Order,
        values: Array3<f64>,
    ) -> Result<Self, Error> {
        let (names, initial) = (initial.amplitudes(equations)?, initial.linear_forms(equations)?);
        Ok(Self { equations: equations.clone(), names, initial, grid, order, values })
    }

    pub(crate) fn check_size(grid: Grid, amplitudes: usize) -> Result<(), Error> {
        let limit = (limits::PLANE_VALUES / amplitudes).isqrt() - 1;
        if grid.steps() <= limit {
            Ok(())
        } else {
            Err(Error::PlaneTooLarge { steps: grid.steps(), amplitudes, limit })
        }
    }

    /// The equations that were solved.
    pub fn equations(&self) -> &Equations {
        &self.equations
    }

    /// The amplitudes' names, as [`InitialCondition::amplitudes`] gives them.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Each amplitude's initial condition, or `None` where a function gave it.
    pub fn initial_forms(&self) -> &[Option<Linear>] {
        &self.initial
    }

    /// The grid.
    pub fn grid(&self) -> Grid {
        self.grid
    }

    /// The scheme that was solved.
    pub fn order(&self) -> Order {
        self.order
    }

    /// One amplitude, with `[j, U]` at η = j·step and s10 = (j − U)·step.
    ///
    /// # Errors
    ///
    /// If it is not one of [`names`](Self::names).
    pub fn amplitude(&self, name: &str) -> Result<ArrayView2<'_, f64>, Error> {
        Ok(self.values.index_axis(Axis(0), index_of(&self.names, name)?))
    }

    /// The amplitudes at fixed s10.
    ///
    /// # Errors
    ///
    /// If `s10` is off the grid.
    pub fn line(&self, s10: f64) -> Result<Line, Error> {
        let samples = self.samples(Cut::S10(s10).points(self.grid, false)?, Vec::new());
        Ok(Line::new(self.names.clone(), samples))
    }

    /// The amplitudes along a cut through the nodes, with its own warnings after `warnings`.
    pub(crate) fn samples(&self, points: Vec<Point>, warnings: Vec<Warning>) -> Samples {
        let values = self.at_nodes(&points);
        let mut samples = Samples { points, values, errors: None, step_error: None, warnings };
        samples.note_constants(&self.equations, &self.names);
        samples
    }

    /// Each amplitude (rows) at points (columns) that are nodes.
    pub(crate) fn at_nodes(&self, points: &[Point]) -> Array2<f64> {
        let index = |coordinate: f64| (coordinate / self.grid.step()).round() as usize;
        Array2::from_shape_fn((self.names.len(), points.len()), |(a, n)| {
            self.values[[a, index(points[n].eta()), index(points[n].u())]]
        })
    }
}
