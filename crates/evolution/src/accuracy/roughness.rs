//! What a grid misses of a user's functions, and how much that can move the results.
//!
//! The equations are linear. So an initial condition that is off by δX0 gives a solution that is off
//! by the solution for δX0. A [`Survey`] measures |δX0|, which is averaged over small tiles.

use std::sync::Arc;

use ndarray::{Array1, Array2};

use crate::accuracy::survey::{Gap, GridLine, Survey};
use crate::physics::inhomogeneity::{Inhomogeneity, Pointwise};
use crate::request::grid::{Extent, Node};
use crate::request::plan::{Part, Plan};
use crate::{Error, Point};

/// Tiles along the longer side. The coarsest grid of a ladder has a node in each.
const TILES: usize = 64;

/// A coupling's one line is probed at this many places in each step.
const COUPLING_PROBES: usize = 64;

/// A finer grid is surveyed as if it had this many steps, which can only overstate its gaps.
const MOST_STEPS: f64 = 8192.0;

/// Where a function has all but vanished, the tolerance is relative to this share of its peak. It is
/// large for the loose tolerances that a jump allows, since an integral starts from zero there.
pub(crate) fn faint_share(tolerance: f64) -> f64 {
    if tolerance >= 0.02 { 1.0 } else { 1e-6 }
}

/// Where a user's function is furthest from smooth.
#[derive(Clone)]
pub(crate) struct RoughSpot {
    what: String,
    gap: Gap,
}

impl RoughSpot {
    pub fn none() -> Self {
        Self { what: "the initial condition".to_owned(), gap: Gap::none() }
    }

    /// Moves to `gap` if that is larger.
    pub(super) fn note(&mut self, amplitude: &str, gap: Gap) {
        if gap.size > self.gap.size {
            *self = Self { what: format!("the initial condition for {amplitude}"), gap };
        }
    }

    /// The refusal that names it.
    pub fn refusal(&self, requested: f64, reached: f64) -> Error {
        let (what, eta, s10) = (self.what.clone(), self.gap.point.eta(), self.gap.point.s10());
        Error::NotSmooth { what, eta, s10, is_outside: false, requested, reached }
    }
}

pub(crate) struct Roughness {
    /// The same sweeps, from the mean gap in each tile.
    pub plan: Plan,
    /// The mean gap of a coupling that is a function, relative to its value.
    pub of_coupling: f64,
    pub spot: RoughSpot,
    /// The largest value of the functions in each part.
    peaks: Vec<f64>,
}

impl Roughness {
    /// For the grid of step `h` that ends at `last`. No function is called outside it.
    pub fn measure(plan: &Plan, last: Node, h: f64) -> Result<Self, Error> {
        let extent = Extent::up_to(last, h);
        let h = h.max(extent.long() / MOST_STEPS);
        let survey = Survey::new(grid_lines(plan, extent.last(h), h));
        let points = survey.points()?;
        let (mut spot, mut peaks) = (RoughSpot::none(), Vec::new());
        let gaps_of_part = |part: &Part| {
            let mut sources = vec![Inhomogeneity::ZERO; part.problem.amplitudes()];
            let mut peak = 0.0_f64;
            for amplitude in part.problem.with_functions() {
                let values = part.problem.x0_at(amplitude, &points)?;
                peak = values.iter().fold(peak, |peak, value| peak.max(value.abs()));
                let (mut tiles, mut worst) = (Tiles::new(extent, plan.start), Gap::none());
                survey.gaps(&values, |gap| {
                    tiles.add(gap);
                    worst = worst.or_larger(gap);
                });
                spot.note(part.problem.name(amplitude), worst);
                let mean: Arc<Pointwise> = Arc::new(move |_, point| tiles.mean_at(point));
                sources[amplitude] = Inhomogeneity::pointwise("", &mean);
            }
            peaks.push(peak);
            Ok(sources)
        };
        let of_gaps = plan.with_sources(gaps_of_part)?;
        let (of_coupling, worst) = gaps_of_coupling(plan, extent.last(h).j, h)?;
        if worst.size * peaks.iter().copied().fold(f64::MIN_POSITIVE, f64::max) > spot.gap.size {
            spot = RoughSpot { what: "the coupling".to_owned(), gap: worst };
        }
        Ok(Self { plan: of_gaps, of_coupling, spot, peaks })
    }

    /// The size of each output (columns) at each point (rows) below which it counts as vanished.
    pub fn faint(&self, points: &[Point], tolerance: f64) -> Array2<f64> {
        let of_part = |(part, peak): (&Part, &f64)| {
            Array2::from_shape_fn((points.len(), part.functionals.len()), |(row, column)| {
                let functional = &part.functionals[column];
                let area = points[row].eta() * points[row].u();
                let weight: f64 = functional.weights.iter().map(|weight| weight.abs()).sum();
                faint_share(tolerance)
                    * peak
                    * weight
                    * if functional.integrated { area } else { 1.0 }
            })
        };
        let each: Vec<_> = self.plan.parts.iter().zip(&self.peaks).map(of_part).collect();
        self.plan.sum(points.len(), &each, f64::abs)
    }
}

/// A value holds X0 at its own point. This is how far interpolation at the step `h` is from that, for
/// each output (columns) at each point (rows).
pub(crate) fn at_points(
    plan: &Plan,
    points: &[Point],
    h: f64,
    spot: &mut RoughSpot,
) -> Result<Array2<f64>, Error> {
    let stencils = plan.stencils(points, h)?;
    let called = stencils.nodes.iter().map(|node| node.point(h)).chain(points.iter().copied());
    let called: Vec<_> = called.map(|point| point.later_by(plan.start)).collect();
    let mut of_part = |part: &Part| {
        let mut errors = Array2::zeros((points.len(), part.functionals.len()));
        for amplitude in part.problem.with_functions() {
            let weights: Array1<f64> = (part.functionals.iter())
                .map(|own| if own.integrated { 0.0 } else { own.weights[amplitude].abs() })
                .collect();
            if !stencils.interpolates() || weights.sum() == 0.0 {
                continue;
            }
            let values = part.problem.x0_at(amplitude, &called)?;
            let (at_nodes, found) = values.split_at(stencils.nodes.len());
            let column = Array2::from_shape_fn((at_nodes.len(), 1), |(node, _)| at_nodes[node]);
            for (row, expected) in stencils.interpolate(&column)?.into_iter().enumerate() {
                let size = (found[row] - expected).abs();
                errors.row_mut(row).scaled_add(size, &weights);
                let gap = Gap { point: called[at_nodes.len() + row], size };
                spot.note(part.problem.name(amplitude), gap);
            }
        }
        Ok(errors)
    };
    let each = plan.parts.iter().map(&mut of_part).collect::<Result<Vec<_>, Error>>()?;
    Ok(plan.sum(points.len(), &each, f64::abs))
}

/// Rows and columns of the grid, cut at s10 = 0, where a function need not be smooth.
fn grid_lines(plan: &Plan, last: Node, h: f64) -> Vec<GridLine> {
    let line = |from: Node, to: Node| GridLine {
        from: from.point(h).later_by(plan.start),
        to: to.point(h).later_by(plan.start),
        steps: (to.j + to.u).saturating_sub(from.j + from.u),
    };
    let (stride, has_larger_dipoles) =
        (Survey::stride(last.j.max(last.u)), !plan.equations.ir_cutoff());
    let mut lines = Vec::new();
    for j in (0..=last.j).step_by(stride) {
        lines.push(line(Node { j, u: 0 }, Node { j, u: j.min(last.u) }));
        lines.extend(has_larger_dipoles.then(|| line(Node { j, u: j + 1 }, Node { j, ..last })));
    }
    for u in (0..=last.u).step_by(stride) {
        lines.push(line(Node { j: u, u }, Node { u, ..last }));
        let below_the_diagonal = Node { j: u.saturating_sub(1).min(last.j), u };
        lines.extend(has_larger_dipoles.then(|| line(Node { j: 0, u }, below_the_diagonal)));
    }
    lines
}

/// The mean gap of a coupling that is a function and its largest one, both relative to its value.
fn gaps_of_coupling(plan: &Plan, steps: usize, h: f64) -> Result<(f64, Gap), Error> {
    let count = if plan.equations.coupling().is_function() { COUPLING_PROBES } else { 0 };
    let (from, to) = (Point::new(0.0, 0.0), Point::new(steps as f64 * h, steps as f64 * h));
    let survey = Survey::new((0..count).map(|_| GridLine { from, to, steps }));
    let logarithm = |point: Point| Ok(plan.equations.weight(point.s10())?.ln());
    let values = survey.points()?.into_iter().map(logarithm).collect::<Result<Vec<_>, Error>>()?;
    let (mut sum, mut worst) = (0.0, Gap::none());
    survey.gaps(&values, |gap| (sum, worst) = (sum + gap.size, worst.or_larger(gap)));
    Ok((sum / (count * steps).max(1) as f64, worst))
}

/// The sum and the number of the gaps in each square tile of a rectangle.
struct Tiles {
    start: f64,
    side: f64,
    totals: Array2<(f64, u32)>,
}

impl Tiles {
    fn new(extent: Extent, start: f64) -> Self {
        let side = (extent.long() / TILES as f64).max(f64::MIN_POSITIVE);
        let count = |length: f64| ((length / side).round() as usize).max(1);
        Self { start, side, totals: Array2::default((count(extent.eta), count(extent.u))) }
    }

    /// A point past the rectangle is in the nearest tile.
    fn place(&self, point: Point) -> [usize; 2] {
        let index =
            |at: f64, count: usize| (((at - self.start) / self.side) as usize).min(count - 1);
        [index(point.eta(), self.totals.nrows()), index(point.u(), self.totals.ncols())]
    }

    fn add(&mut self, gap: Gap) {
        let place = self.place(gap.point);
        let (sum, count) = &mut self.totals[place];
        (*sum, *count) = (*sum + gap.size, *count + 1);
    }

    fn mean_at(&self, point: Point) -> f64 {
        let (sum, count) = self.totals[self.place(point)];
        sum / f64::from(count.max(1))
    }
}
