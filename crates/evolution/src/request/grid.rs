//! Points of the (s10, η) plane and the square grid that covers it.

use serde::Serialize;

use crate::error::{Error, require};
use crate::limits;

/// How far from a multiple of the step, relative to itself, a typed number may be.
const ROUNDING: f64 = 1e-6;

/// A point of the plane, in the scaled logarithms of Eq. 21.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Point {
    s10: f64,
    eta: f64,
}

impl Point {
    /// The point (s10, η), in the paper's order.
    pub fn new(s10: f64, eta: f64) -> Self {
        Self { s10, eta }
    }

    /// s10 = κ ln(1/(x10² Λ²)), the dipole's size.
    pub fn s10(self) -> f64 {
        self.s10
    }

    /// η = κ ln(z s/Λ²), the energy.
    pub fn eta(self) -> f64 {
        self.eta
    }

    /// u = η − s10.
    pub fn u(self) -> f64 {
        self.eta - self.s10
    }

    /// The point that is `distance` further along the same diagonal.
    pub(crate) fn later_by(self, distance: f64) -> Self {
        Self { eta: self.eta + distance, ..self }
    }

    /// The nearest node at the step `h` that has no larger |s10| and is at least `distance` further
    /// back along its diagonal, or at the diagonal's start.
    pub(crate) fn back_to_node(self, distance: f64, h: f64) -> Self {
        let whole = |length: f64| (length / h + 1e-9).floor();
        let i = whole(self.s10.abs()).copysign(self.s10);
        let along = whole((self.eta.min(self.u()) - distance).max(0.0));
        Self { s10: i * h, eta: (along + i.max(0.0)) * h }
    }
}

/// The step Δη = Δs of a grid.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Step(f64);

impl Step {
    /// A step.
    ///
    /// # Errors
    ///
    /// Unless it is finite and above zero.
    pub fn new(step: f64) -> Result<Self, Error> {
        require("step", step, step > 0.0, "a finite number above zero").map(Self)
    }

    /// The step as a number.
    pub fn get(self) -> f64 {
        self.0
    }
}

/// The paper's domain, 0 ≤ η, u ≤ η_max, in equal steps.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Grid {
    step: f64,
    steps: usize,
}

impl Grid {
    /// The grid up to `eta_max`.
    ///
    /// # Errors
    ///
    /// Unless both numbers are above zero, and `eta_max` is a multiple of `step` to one part in a
    /// million, within [`limits::STEPS`].
    pub fn new(step: f64, eta_max: f64) -> Result<Self, Error> {
        let step = Step::new(step)?.get();
        require("eta_max", eta_max, eta_max > 0.0, "a finite number above zero")?;
        let steps = steps_within(eta_max, step, limits::STEPS)?.max(1);
        let grid = Self { step, steps };
        if is_multiple(eta_max, step, steps as f64) {
            Ok(grid)
        } else {
            Err(Error::NotAMultiple { eta_max, step, nearest: grid.eta_max() })
        }
    }

    /// The step Δη = Δs.
    pub fn step(self) -> f64 {
        self.step
    }

    /// The number of steps N along each axis, which has N + 1 points.
    pub fn steps(self) -> usize {
        self.steps
    }

    /// The largest η, and the largest u.
    pub fn eta_max(self) -> f64 {
        self.coordinate(self.steps as isize)
    }

    /// The values that η takes, and so does u.
    pub fn axis(self) -> Vec<f64> {
        (0..=self.steps as isize).map(|index| self.coordinate(index)).collect()
    }

    /// `index` steps, so that 3 × 0.1 prints as 0.3.
    pub(crate) fn coordinate(self, index: isize) -> f64 {
        tidy(index as f64 * self.step)
    }

    /// The index i = j − U of the line at `s10`.
    pub(crate) fn diagonal(self, s10: f64) -> Result<isize, Error> {
        let reach = self.steps as isize;
        let nearest = ((s10 / self.step).round() as isize).clamp(-reach, reach);
        if is_multiple(s10, self.step, nearest as f64) {
            Ok(nearest)
        } else {
            let (step, eta_max) = (self.step, self.eta_max());
            Err(Error::OffGrid { s10, step, eta_max, nearest: self.coordinate(nearest) })
        }
    }

    /// The nodes of diagonal `i`, by rising η.
    pub(crate) fn nodes_on(self, i: isize) -> Vec<Node> {
        (0..=self.steps - i.unsigned_abs()).map(|along| Node::on_diagonal(i, along)).collect()
    }
}

/// The grid point η = j h, u = U h.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Node {
    pub j: usize,
    pub u: usize,
}

impl Node {
    /// The node `along` steps from the start of diagonal `i`.
    pub fn on_diagonal(i: isize, along: usize) -> Self {
        Self { j: along + i.max(0).unsigned_abs(), u: along + i.min(0).unsigned_abs() }
    }

    /// The far corner of the least rectangle that holds `nodes`.
    pub fn corner(nodes: &[Self]) -> Self {
        let further = |a: Self, b: &Self| Self { j: a.j.max(b.j), u: a.u.max(b.u) };
        nodes.iter().fold(Self { j: 0, u: 0 }, further)
    }

    pub fn point(self, h: f64) -> Point {
        Point::new((self.j as f64 - self.u as f64) * h, self.j as f64 * h)
    }
}

/// The sides of the rectangle that some results depend on.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Extent {
    pub eta: f64,
    pub u: f64,
}

impl Extent {
    pub fn of(points: &[Point]) -> Self {
        let largest = |of: fn(Point) -> f64| points.iter().copied().map(of).fold(0.0, f64::max);
        Self { eta: largest(Point::eta), u: largest(Point::u) }
    }

    pub fn up_to(last: Node, h: f64) -> Self {
        Self { eta: last.j as f64 * h, u: last.u as f64 * h }
    }

    pub fn long(self) -> f64 {
        self.eta.max(self.u)
    }

    pub fn short(self) -> f64 {
        self.eta.min(self.u)
    }

    /// The side of a square of the same area, which sets how far the amplitudes grow.
    pub fn mean(self) -> f64 {
        self.eta.sqrt() * self.u.sqrt()
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { eta: factor * self.eta, u: factor * self.u }
    }

    /// The last node of the rectangle, on a grid of step `h`.
    pub fn last(self, h: f64) -> Node {
        Node { j: (self.eta / h + 1e-9) as usize, u: (self.u / h + 1e-9) as usize }
    }
}

/// A sum or product of typed numbers, cleared of binary rounding.
pub(crate) fn tidy(value: f64) -> f64 {
    format!("{value:.14e}").parse().unwrap_or(value)
}

/// A range to quote: a whole number, or one digit if it is below 1.
pub(crate) fn round_down(range: f64) -> f64 {
    let unit = 10_f64.powf(range.log10().floor().clamp(-300.0, 0.0));
    tidy((range / unit).floor() * unit)
}

/// The nearest whole number of steps in `range`, if that is within `limit`.
pub(crate) fn steps_within(range: f64, step: f64, limit: usize) -> Result<usize, Error> {
    let steps = (range / step).round();
    if steps <= limit as f64 {
        Ok(steps as usize)
    } else {
        Err(Error::TooManySteps { range, step, limit })
    }
}

fn is_multiple(value: f64, step: f64, count: f64) -> bool {
    (value / step - count).abs() <= ROUNDING * count.abs().max(1.0)
}
