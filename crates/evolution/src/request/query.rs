//! What to compute, where, and how finely.

use crate::error::{Error, require};
use crate::request::grid::{Node, tidy};
use crate::{Grid, Observable, Point, Step, limits};

/// The error to reach, relative to the envelope of each amplitude.
///
/// The envelope at a point is the largest size at the point and a little before it on the line of
/// fixed s10, so a zero crossing does not ask for unlimited accuracy.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Tolerance(f64);

impl Tolerance {
    /// A tolerance. Rounding puts about 1e-12 out of reach, and 1e-10 over a long range.
    ///
    /// # Errors
    ///
    /// Unless it is between 0 and 1.
    pub fn new(tolerance: f64) -> Result<Self, Error> {
        let holds = tolerance > 0.0 && tolerance < 1.0;
        require("tolerance", tolerance, holds, "between 0 and 1, such as 1e-8").map(Self)
    }

    /// The tolerance as a number.
    pub fn get(self) -> f64 {
        self.0
    }
}

/// How finely to solve.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Resolution {
    /// The limit of zero step, with error bars.
    Continuum(Tolerance),
    /// One step, as in the paper. The result has an estimate of the step's error, but no error bars.
    Step(Step),
}

/// Observables at points of the plane.
#[derive(Debug, Clone, PartialEq)]
pub struct Query {
    pub(crate) observables: Vec<Observable>,
    pub(crate) points: Vec<Point>,
    pub(crate) resolution: Resolution,
    pub(crate) start: f64,
}

impl Query {
    /// Each observable at each point.
    ///
    /// # Errors
    ///
    /// If there are more than [`limits::POINTS`], or one is outside 0 ≤ s10 ≤ η.
    pub fn new(
        observables: &[Observable],
        points: &[Point],
        resolution: Resolution,
    ) -> Result<Self, Error> {
        if points.len() > limits::POINTS {
            return Err(Error::TooManyPoints { count: points.len() });
        }
        for point in points {
            require("s10", point.s10(), point.s10() >= 0.0, "a finite number, zero or more")?;
            require("eta", point.eta(), point.u() >= 0.0, "a finite number, s10 or more")?;
        }
        Ok(Self {
            observables: observables.to_vec(),
            points: points.to_vec(),
            resolution,
            start: 0.0,
        })
    }

    /// Starts the evolution at η = u = `start`, which is κ ln(1/x_start). Before that the amplitudes
    /// are their initial condition, and integrals include that strip.
    ///
    /// # Errors
    ///
    /// If `start` is below zero, or beyond the u of a point.
    pub fn with_start(self, start: f64) -> Result<Self, Error> {
        require("the start", start, start >= 0.0, "a finite number, zero or more")?;
        for point in &self.points {
            let holds = point.u() >= start - 1e-12 * point.eta();
            require("u", point.u(), holds, "at or past the start of the evolution")?;
        }
        Ok(Self { start, ..self })
    }
}

/// A straight cut through a [`Grid`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Cut {
    /// The line at this s10, by rising η from max(0, s10).
    S10(f64),
    /// The line at this η, by rising s10 from η − η_max to η.
    Eta(f64),
}

impl Cut {
    /// The cut's points, a step apart. Only `off_grid` lets them lie between the nodes.
    pub(crate) fn points(self, grid: Grid, off_grid: bool) -> Result<Vec<Point>, Error> {
        let (Self::S10(value) | Self::Eta(value)) = self;
        let (step, eta_max) = (grid.step(), grid.eta_max());
        let node =
            grid.diagonal(value).ok().filter(|&i| !off_grid || grid.coordinate(i) == tidy(value));
        let tidied = |node: Node| {
            Point::new(
                grid.coordinate(node.j as isize - node.u as isize),
                grid.coordinate(node.j as isize),
            )
        };
        let steps = |range: f64| (0..=(range / step + 1e-9) as isize).map(|n| grid.coordinate(n));
        match (self, node) {
            (Self::S10(_), Some(i)) => Ok(grid.nodes_on(i).into_iter().map(tidied).collect()),
            (Self::S10(s10), None) if off_grid && s10.abs() <= eta_max => {
                let point = |along: f64| Point::new(s10, tidy(along + s10.max(0.0)).max(s10));
                Ok(steps(eta_max - s10.abs()).map(point).collect())
            }
            (Self::S10(s10), None) if off_grid => Err(Error::OffLine {
                name: "s10",
                value: s10,
                expected: format!("it must be between -{eta_max} and {eta_max}"),
            }),
            (Self::S10(s10), None) => Err(grid.diagonal(s10).expect_err("it has no node")),
            (Self::Eta(_), Some(j)) if j >= 0 => {
                Ok((0..=grid.steps()).rev().map(|u| tidied(Node { j: j as usize, u })).collect())
            }
            (Self::Eta(eta), None) if off_grid && (0.0..=eta_max).contains(&eta) => {
                Ok(steps(eta_max).rev().map(|u| Point::new(tidy(eta - u).min(eta), eta)).collect())
            }
            (Self::Eta(eta), _) => {
                let multiple = if off_grid {
                    String::new()
                } else {
                    format!("a multiple of the step {step} ")
                };
                Err(Error::OffLine {
                    name: "eta",
                    value: eta,
                    expected: format!("it must be {multiple}between 0 and {eta_max}"),
                })
            }
        }
    }
}
