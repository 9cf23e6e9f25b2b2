//! A look at a user's function between the nodes of a grid.
//!
//! A solver knows a function at the nodes only. So the function is also called once in each step of
//! many grid lines, and compared with what interpolation along the line gives. That gap falls as h¹⁰
//! where the function is smooth and resolved. It stays large at a jump, a kink or a narrow peak.

use crate::accuracy::lagrange::{Lagrange, WIDTH};
use crate::{Error, Point, memory};

/// Shorter lines lie in corners, and would interpolate too poorly to tell anything.
const LEAST_STEPS: usize = 6;

/// Lines are left out until about this many nodes remain in each direction, but no fewer lines than
/// the second number.
const NODES: usize = 150_000;
const LEAST_LINES: usize = 64;

/// A gap below this share of the values around it is their rounding.
const ROUNDING: f64 = 1e-14;

/// Multiples of the golden ratio fill the space between two nodes evenly.
const GOLDEN: f64 = 0.618_033_988_749_895;

/// A straight line of evenly spaced nodes.
pub(super) struct GridLine {
    pub from: Point,
    pub to: Point,
    pub steps: usize,
}

impl GridLine {
    /// The point that is `position` steps along it.
    pub fn at(&self, position: f64) -> Point {
        let mix = |from: f64, to: f64| from + (to - from) * (position / self.steps as f64);
        Point::new(mix(self.from.s10(), self.to.s10()), mix(self.from.eta(), self.to.eta()))
    }
}

pub(super) struct Survey {
    /// Each line, with how far into each step it is probed.
    lines: Vec<(GridLine, f64)>,
}

/// How far interpolation is from the function at one point.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub point: Point,
    pub size: f64,
}

impl Survey {
    /// Every so many lines are looked at, on a grid whose longer side has `steps`.
    pub fn stride(steps: usize) -> usize {
        (steps / (NODES / steps.max(1)).max(LEAST_LINES)).max(1)
    }

    pub fn new(lines: impl IntoIterator<Item = GridLine>) -> Self {
        let offsets = (0..).map(|n| (0.5 + f64::from(n) * GOLDEN).fract());
        let lines = lines.into_iter().filter(|line| line.steps >= LEAST_STEPS);
        Self { lines: lines.zip(offsets).collect() }
    }

    /// Where to call the function: each line's nodes, followed by its probes.
    pub fn points(&self) -> Result<Vec<Point>, Error> {
        let count = self.lines.iter().map(|(line, _)| 2 * line.steps + 1).sum();
        let mut points = memory::reserved(count)?;
        for (line, offset) in &self.lines {
            points.extend((0..=line.steps).map(|node| line.at(node as f64)));
            points.extend((0..line.steps).map(|cell| line.at(cell as f64 + offset)));
        }
        Ok(points)
    }

    /// Shows `visit` the gap at each probe, given the function at [`points`](Self::points).
    pub fn gaps(&self, mut values: &[f64], mut visit: impl FnMut(Gap)) {
        for (line, offset) in &self.lines {
            let (nodes, probes);
            (nodes, values) = values.split_at(line.steps + 1);
            (probes, values) = values.split_at(line.steps);
            // The weights depend only on a cell's place within its stencil.
            let last = line.steps.min(WIDTH - 1);
            let stencils: Vec<_> =
                (0..last).map(|place| Lagrange::within(place as f64 + offset, last)).collect();
            for (cell, found) in probes.iter().enumerate() {
                let first = Lagrange::first_within(cell, line.steps);
                let expected = stencils[cell - first].weigh(&nodes[first..]);
                let rounding = ROUNDING * nodes[first].abs().max(nodes[first + last].abs());
                let size = ((found - expected).abs() - rounding).max(0.0);
                visit(Gap { point: line.at(cell as f64 + offset), size });
            }
        }
    }
}

impl Gap {
    pub fn none() -> Self {
        Self { point: Point::new(0.0, 0.0), size: 0.0 }
    }

    pub fn or_larger(self, other: Self) -> Self {
        if other.size > self.size { other } else { self }
    }
}
