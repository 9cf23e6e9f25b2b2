//! The seam between the solvers and everything that is computed from them.

use ndarray::{Array2, Array3};
use serde::{Deserialize, Serialize};

use super::cubic::CubicSweep;
use super::fast::FastSweep;
use crate::physics::observable::Functional;
use crate::request::grid::Node;
use crate::sweep::control::Control;
use crate::sweep::problem::DiscreteProblem;
use crate::{Equations, Error, limits};

/// The power of the step in a scheme's error.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Order {
    /// The paper's Eq. 23, solved in O(N²) time. It is for a fixed coupling only.
    First,
    /// The trapezoid rule, solved in O(N³) time.
    Second,
}

impl Order {
    /// The scheme of a single step: Eq. 23 wherever it applies.
    pub(crate) fn usual(equations: &Equations) -> Self {
        if equations.coupling().is_running() { Self::Second } else { Self::First }
    }

    pub(crate) fn check(self, equations: &Equations) -> Result<Self, Error> {
        equations.weight(0.0)?;
        if self == Self::First && equations.coupling().is_running() {
            return Err(Error::RunningNeedsSecondOrder);
        }
        Ok(self)
    }

    /// The first or the second of a pair.
    pub(crate) fn pick<T: Copy>(self, pair: [T; 2]) -> T {
        pair[usize::from(self == Self::Second)]
    }

    /// What the error is a power series in.
    pub(crate) fn parameter(self, h: f64) -> f64 {
        self.pick([h, h * h])
    }

    /// The most steps along an axis of one grid.
    pub(crate) fn most_steps(self) -> usize {
        self.pick([limits::STEPS, limits::SECOND_ORDER_STEPS])
    }
}

/// One way to sweep a grid.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Method {
    Fast { depth: usize },
    Cubic(Order),
}

impl Method {
    /// X up to `last`, by amplitude, j and U.
    pub fn plane(
        self,
        problem: &DiscreteProblem,
        last: Node,
        control: &Control,
    ) -> Result<Array3<f64>, Error> {
        let values = match self {
            Self::Fast { depth } => FastSweep { problem, depth, control }.plane(last),
            Self::Cubic(order) => CubicSweep { problem, order, control }.plane(last),
        }?;
        Ok(if problem.gain == 1.0 { values } else { values / problem.gain })
    }

    /// Each functional (columns) at each node (rows), without storing the plane.
    pub fn sample(
        self,
        problem: &DiscreteProblem,
        functionals: &[Functional],
        nodes: &[Node],
        control: &Control,
    ) -> Result<Array2<f64>, Error> {
        let values = match self {
            Self::Fast { depth } => {
                FastSweep { problem, depth, control }.sample(functionals, nodes)
            }
            Self::Cubic(order) => CubicSweep { problem, order, control }.sample(functionals, nodes),
        }?;
        Ok(values / problem.gain)
    }

    /// The method for a problem's [`twin`](DiscreteProblem::twin), so that truncation shows in the gap too.
    pub fn twin(self) -> Self {
        match self {
            Self::Fast { depth } => Self::Fast { depth: deeper(depth) },
            Self::Cubic(_) => self,
        }
    }
}

/// A depth whose truncation error is far below that of `depth`.
pub(crate) fn deeper(depth: usize) -> usize {
    depth + (depth / 3).max(6)
}
