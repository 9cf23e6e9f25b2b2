//! Pilots: small coarse sweeps that choose the recursion's depth, and tell whether rounding needs watching.

use ndarray::{Array3, s};

use crate::accuracy::envelope;
use crate::physics::equations::largest_row_sum;
use crate::request::grid::{Extent, Node};
use crate::sweep::control::Control;
use crate::sweep::method::{Method, deeper};
use crate::sweep::problem::{DiscreteProblem, Problem};
use crate::{Error, Term, limits};

/// The truncation error to aim for, relative to the local amplitude.
const TARGET: f64 = 1e-13;

/// Two pilots that differ by less than this may differ by rounding alone.
const ROUNDING: f64 = 1e-10;

/// Steps along the short side of the smallest pilot and of the largest.
const PILOT_STEPS: (f64, f64) = (63.0, 1000.0);

/// A depth near a pilot's number of steps is exact there, and says nothing of finer grids.
const STEPS_FOR_EACH_LEVEL: f64 = 2.5;

/// A rectangle longer than this times its width needs too large a pilot to resolve the width.
const THIN: f64 = 4.0;

/// Up to this depth each level about halves the error or better, and so cannot amplify rounding.
const CONTRACTING_DEPTH: usize = 48;

/// What is known of a sweep before it is made.
pub(crate) struct Pilot {
    /// The least depth that gives full accuracy, if that is within the limit.
    pub depth: Option<usize>,
    /// Whether the sweep can be trusted without a check of its rounding.
    pub is_quiet: bool,
    /// Whether rounding swamps even the pilot, at its far corner.
    pub is_swamped: bool,
}

impl Pilot {
    /// For a sweep over `extent` at any step from `h` up.
    ///
    /// The truncation error falls about geometrically with the depth and hardly depends on the step,
    /// so it is measured on a coarse grid over the same rectangle, as the change between two depths.
    pub fn run(
        problem: &Problem,
        h: f64,
        extent: Extent,
        control: &Control,
    ) -> Result<Self, Error> {
        let unchecked = |depth| Ok(Self { depth, is_quiet: false, is_swamped: false });
        if extent.long() > THIN * extent.short() || extent.short() < h {
            let bound = depth_bound(problem, h, extent);
            if bound.is_some() {
                return unchecked(bound);
            }
        }
        let control = &control.silent();
        let resolved = problem.equations.rate_scale() * extent.mean();
        let mut steps = resolved.clamp(PILOT_STEPS.0, PILOT_STEPS.1);
        loop {
            let step = h.max(extent.short() / steps);
            let last = extent.last(step);
            let pilot = problem.at_step(step, last)?;
            let Some((mut depth, solution)) = converge(&pilot, last, control)? else {
                return unchecked(None);
            };
            let mut is_quiet = true;
            if problem.has_function() {
                // A coarse grid may miss what a function does between its nodes.
                let ones = converge(&problem.with_ones().at_step(step, last)?, last, control)?;
                depth = depth.max(ones.map_or(limits::DEPTH, |(depth, _)| depth));
                is_quiet = solution.iter().any(|&value| value != 0.0);
            }
            if step > h && STEPS_FOR_EACH_LEVEL * depth as f64 > steps {
                steps = (1.5 * steps).max(3.0 * depth as f64);
                continue;
            }
            let twin = Method::Fast { depth }.twin().plane(&pilot.twin(), last, control)?;
            let corner = s![.., last.j.saturating_sub(1).., last.u.saturating_sub(1)..];
            let at_corner = envelope::plane_gap(solution.slice(corner), twin.slice(corner), step);
            is_quiet &= envelope::plane_gap(solution.view(), twin.view(), step) < 10.0 * TARGET;
            return Ok(Self {
                depth: Some(if step > h { depth + depth.div_ceil(12) } else { depth }),
                is_quiet: is_quiet && depth <= CONTRACTING_DEPTH,
                is_swamped: at_corner > 1e-3 && at_corner.is_finite(),
            });
        }
    }
}

/// A depth that needs no trial: level n reaches X through n more integrals along each side, so it
/// weighs (‖M‖ η u)ⁿ/(n!)² at most. A diagonal of n nodes is exact at depth n.
fn depth_bound(problem: &Problem, h: f64, extent: Extent) -> Option<usize> {
    let (size, exact) =
        (largest_row_sum(&problem.equations.matrix(Term::M)), extent.short() / h + 1.0);
    let mut weight = 1.0;
    (1..=limits::DEPTH).find(|&depth| {
        let (n, is_negligible) = (depth as f64, weight < 1e-4 * TARGET);
        weight *= size * extent.short() * (extent.u + n * h) / (n * n);
        is_negligible || n >= exact
    })
}

/// The depth at which the solution up to `last` stops changing, if it does within the limit, and
/// that solution.
fn converge(
    problem: &DiscreteProblem,
    last: Node,
    control: &Control,
) -> Result<Option<(usize, Array3<f64>)>, Error> {
    let solve = |depth| Method::Fast { depth }.plane(problem, last, control);
    let (mut depth, mut solution) = (2, solve(2)?);
    let mut earlier: Option<(usize, f64)> = None;
    while depth <= limits::DEPTH {
        let better = solve(deeper(depth))?;
        let error = envelope::plane_gap(solution.view(), better.view(), problem.h);
        if error <= TARGET {
            return Ok(Some((depth, better)));
        }
        if let Some((earlier_depth, earlier_error)) = earlier.filter(|_| error < 1e-7) {
            let fall_per_level = (earlier_error / error).ln() / (depth - earlier_depth) as f64;
            let needed = depth as f64 + (error / TARGET).ln() / fall_per_level;
            if fall_per_level > 0.0 && needed <= deeper(depth) as f64 {
                return Ok(Some((needed.ceil() as usize, better)));
            }
            if error < ROUNDING && error > 0.5 * earlier_error {
                return Ok(Some((depth, better)));
            }
        }
        (earlier, depth, solution) = (Some((depth, error)), deeper(depth), better);
    }
    Ok(None)
}
