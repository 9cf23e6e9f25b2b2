//! Small trial runs that choose the recursion's depth and foresee overflow.

use ndarray::{Array3, s};

use super::{Functional, Sweep};
use crate::grid::Node;
use crate::scheme::Scheme;
use crate::{Error, Linear, limits};

/// The truncation error to aim for, relative to the local amplitude.
const TARGET: f64 = 1e-13;

/// Two pilots that differ by less than this may differ by rounding alone.
const ROUNDING: f64 = 1e-10;

/// Steps in the shortest pilot and in the longest.
const PILOT_STEPS: (f64, f64) = (63.0, 1000.0);

/// The least depth that solves up to (`eta`, `u`) to full accuracy at any step from `scheme`'s up.
///
/// The truncation error falls about geometrically with the depth and hardly depends on the step,
/// so it is measured on a coarse grid over the same range, as the change between two depths.
pub(crate) fn depth(scheme: &Scheme, eta: f64, u: f64) -> Result<usize, Error> {
    let (rate, range) = (scheme.equations.rate_scale(), eta.max(u));
    let reach = eta.min(u);
    if 2.0 * rate * reach > f64::MAX.ln() && reach > 1.05 * overflow_eta(scheme)? {
        return Err(overflow(scheme, range));
    }
    let mut steps = (rate * range).clamp(PILOT_STEPS.0, PILOT_STEPS.1);
    loop {
        let mut pilot = scheme.with_step(scheme.h.max(range / steps));
        let last = Node { j: (eta / pilot.h).round() as usize, u: (u / pilot.h).round() as usize };
        let mut depth = converge(&pilot, last)?;
        if pilot.forms.contains(&None) {
            // A coarse grid may miss what a function does between its nodes.
            pilot.forms.fill(Some(Linear::new(1.0, 0.0, 0.0)?));
            depth = depth.zip(converge(&pilot, last)?).map(|(own, ones)| own.max(ones));
        }
        let depth = depth.ok_or(Error::DepthLimit { eta: range })?;
        if pilot.h == scheme.h {
            return Ok(depth);
        }
        // A depth near the pilot's number of steps is exact there, and says nothing of finer grids.
        if 2.5 * depth as f64 <= steps {
            return Ok(depth + depth.div_ceil(12));
        }
        steps = (1.5 * steps).max(3.0 * depth as f64);
    }
}

/// The depth at which the solution up to `last` stops changing, if it does within the limit.
fn converge(scheme: &Scheme, last: Node) -> Result<Option<usize>, Error> {
    let solve = |depth| Sweep::serial(scheme, depth).plane(last);
    let (mut depth, mut solution) = (2, solve(2)?);
    let mut earlier: Option<(usize, f64)> = None;
    while depth <= limits::DEPTH {
        let deeper = depth + (depth / 3).max(6);
        let better = solve(deeper)?;
        let error = difference(&solution, &better);
        if error <= TARGET {
            return Ok(Some(depth));
        }
        if let Some((earlier_depth, earlier_error)) = earlier.filter(|_| error < 1e-7) {
            let fall_per_level = (earlier_error / error).ln() / (depth - earlier_depth) as f64;
            let needed = depth as f64 + (error / TARGET).ln() / fall_per_level;
            if fall_per_level > 0.0 && needed <= deeper as f64 {
                return Ok(Some(needed.ceil() as usize));
            }
            if error < ROUNDING && error > 0.5 * earlier_error {
                return Ok(Some(depth));
            }
        }
        (earlier, depth, solution) = (Some((depth, error)), deeper, better);
    }
    Ok(None)
}

/// The largest difference, relative to the largest value in each short stretch of a row.
fn difference(solution: &Array3<f64>, better: &Array3<f64>) -> f64 {
    let mut worst = 0.0_f64;
    for (row, better) in solution.rows().into_iter().zip(better.rows()) {
        let [row, better] = [row, better].map(|row| row.to_slice().expect("rows are contiguous"));
        for (stretch, better) in row.rchunks(4).zip(better.rchunks(4)) {
            let size = better.iter().fold(0.0, |size, value| value.abs().max(size));
            let gap = stretch.iter().zip(better).fold(0.0, |gap, (a, b)| (a - b).abs().max(gap));
            if gap > worst * size && (gap / size).is_finite() {
                worst = gap / size;
            }
        }
    }
    worst
}

/// The error for a run up to `eta` whose amplitudes do not fit in an `f64`.
pub(crate) fn overflow(scheme: &Scheme, eta: f64) -> Error {
    match overflow_eta(scheme) {
        Ok(limit) => Error::Overflow { eta, safe_eta: (0.95 * limit.min(eta)).floor() },
        Err(error) => error,
    }
}

/// Roughly where the amplitudes at s10 = 0 overflow, from their growth over a short run.
fn overflow_eta(scheme: &Scheme) -> Result<f64, Error> {
    const STEPS: usize = 1200;
    let scout = scheme.with_step(scheme.h.max(0.1 / scheme.equations.rate_scale().max(1e-3)));
    let nodes: Vec<_> = (0..=STEPS).map(|j| Node::on_diagonal(0, j)).collect();
    let amplitudes = Functional::amplitudes(scheme.amplitudes());
    let line = Sweep::serial(&scout, 16).sample(&amplitudes, &nodes)?;
    let finite = line.columns().into_iter().take_while(|x| x.sum().is_finite()).count();
    if finite <= STEPS {
        return Ok(finite.saturating_sub(1) as f64 * scout.h);
    }
    let log_size = |end: usize| line.slice(s![.., ..=end]).fold(0.0, |m, x| x.abs().max(m)).ln();
    let growth = (log_size(STEPS) - log_size(STEPS / 2)) / (STEPS / 2) as f64;
    let steps_left = (f64::MAX.ln() - log_size(STEPS)) / growth;
    Ok(if growth > 0.0 { (STEPS as f64 + steps_left) * scout.h } else { f64::INFINITY })
}
