//! The seam between the solvers and everything that is computed from them.

use ndarray::{Array2, Array3};
use serde::{Deserialize, Serialize};

use crate::control::Control;
use crate::grid::Node;
use crate::observable::Functional;
use crate::scheme::Scheme;
use crate::{Equations, Error, cubic, fast, limits};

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
        scheme: &Scheme,
        last: Node,
        control: &Control,
    ) -> Result<Array3<f64>, Error> {
        let values = match self {
            Self::Fast { depth } => fast::Sweep { scheme, depth, control }.plane(last),
            Self::Cubic(order) => cubic::Sweep { scheme, order, control }.plane(last),
        }?;
        Ok(if scheme.gain == 1.0 { values } else { values / scheme.gain })
    }

    /// Each functional (columns) at each node (rows), without storing the plane.
    pub fn sample(
        self,
        scheme: &Scheme,
        functionals: &[Functional],
        nodes: &[Node],
        control: &Control,
    ) -> Result<Array2<f64>, Error> {
        let values = match self {
            Self::Fast { depth } => {
                fast::Sweep { scheme, depth, control }.sample(functionals, nodes)
            }
            Self::Cubic(order) => {
                cubic::Sweep { scheme, order, control }.sample(functionals, nodes)
            }
        }?;
        Ok(values / scheme.gain)
    }

    /// The method for a scheme's [`twin`](Scheme::twin), so that truncation shows in the gap too.
    pub fn twin(self) -> Self {
        match self {
            Self::Fast { depth } => Self::Fast { depth: fast::deeper(depth) },
            Self::Cubic(_) => self,
        }
    }
}
