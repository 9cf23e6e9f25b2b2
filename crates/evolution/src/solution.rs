//! What the solvers return.

use ndarray::{Array2, Array3, ArrayView1, ArrayView2, Axis};

use crate::scheme::Scheme;
use crate::set::index_of;
use crate::{Equations, Error, Grid, Linear, limits};

/// Every amplitude on a whole grid.
#[derive(Debug, Clone, PartialEq)]
pub struct Plane {
    pub(crate) equations: Equations,
    pub(crate) initial: Vec<Option<Linear>>,
    pub(crate) grid: Grid,
    /// Indexed by amplitude, j and U.
    pub(crate) values: Array3<f64>,
}

impl Plane {
    pub(crate) fn new(scheme: &Scheme, grid: Grid, values: Array3<f64>) -> Self {
        Self { equations: scheme.equations.clone(), initial: scheme.forms.clone(), grid, values }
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

    /// Each amplitude's initial condition, or `None` where a function gave it.
    pub fn initial_forms(&self) -> &[Option<Linear>] {
        &self.initial
    }

    /// The grid.
    pub fn grid(&self) -> Grid {
        self.grid
    }

    /// One amplitude, with `[j, U]` at η = j·step and s10 = (j − U)·step.
    pub fn amplitude(&self, name: &str) -> Result<ArrayView2<'_, f64>, Error> {
        Ok(self.values.index_axis(Axis(0), self.equations.set().index_of(name)?))
    }

    /// The amplitudes at fixed s10, which must be on the grid.
    pub fn line(&self, s10: f64) -> Result<Line, Error> {
        let i = self.grid.diagonal(s10)?;
        let nodes = self.grid.nodes_on(i);
        let shape = (self.values.dim().0, nodes.len());
        let values =
            Array2::from_shape_fn(shape, |(a, n)| self.values[[a, nodes[n].j, nodes[n].u]]);
        Ok(Line::new(&self.equations, self.grid, i, values, None))
    }
}

/// The amplitudes at fixed s10, one value for each step in η.
#[derive(Debug, Clone, PartialEq)]
pub struct Line {
    names: Vec<String>,
    s10: f64,
    eta: Vec<f64>,
    values: Array2<f64>,
    errors: Option<Array2<f64>>,
}

impl Line {
    pub(crate) fn new(
        equations: &Equations,
        grid: Grid,
        i: isize,
        values: Array2<f64>,
        errors: Option<Array2<f64>>,
    ) -> Self {
        let eta = grid.nodes_on(i).iter().map(|node| grid.coordinate(node.j as isize)).collect();
        let names = equations.set().amplitudes().to_vec();
        Self { names, s10: grid.coordinate(i), eta, values, errors }
    }

    /// The line's s10.
    pub fn s10(&self) -> f64 {
        self.s10
    }

    /// η, from max(0, s10) to η_max + min(0, s10).
    pub fn eta(&self) -> &[f64] {
        &self.eta
    }

    /// One amplitude at each η.
    pub fn amplitude(&self, name: &str) -> Result<ArrayView1<'_, f64>, Error> {
        Ok(self.values.row(index_of(&self.names, name)?))
    }

    /// The absolute error of one amplitude at each η, if this line is a continuum limit.
    pub fn error(&self, name: &str) -> Result<Option<ArrayView1<'_, f64>>, Error> {
        let index = index_of(&self.names, name)?;
        Ok(self.errors.as_ref().map(|errors| errors.row(index)))
    }
}
