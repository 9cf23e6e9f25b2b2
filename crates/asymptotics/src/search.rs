//! The search for the rightmost singularity, and the check that nothing lies beyond it.
//!
//! The phase of Φ along a vertical line counts the zeros to its right (the argument principle).
//! Candidates come from walking downhill in |Φ| from a line with none. The best is accepted only if
//! the count just to its right is explained; otherwise the line moves closer and the search repeats.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::roots::Roots;
use crate::singularity::{Singularity, Zero};
use crate::system::{Sought, System};
use crate::{Error, branch};

/// To the right of every singularity of a scaled [`System`].
const CLEAR_LINE: f64 = 2.1;

/// How far to the right of a candidate the count is taken.
const MARGIN: f64 = 1e-9;

/// The same for bound states, whose Φ is noisier near a collision.
const BOUND_STATE_MARGIN: f64 = 1e-6;

/// How near D's branch point the search comes before it takes that point for the leader.
const BRANCH_MARGIN: f64 = 1e-6;

/// A branch point to the left of this may be a zero eigenvalue of M, moved by rounding.
const LEAST_BRANCH: f64 = 0.02;

const MOST_ROUNDS: usize = 16;
const MOST_DESCENT_STEPS: usize = 150;

/// The least and the most that a zero is expected to be from its seed.
const REACH: (f64, f64) = (1e-6, 0.1);

/// Where the bracket is cut: not at its middle, so that a simple number is unlikely to be hit exactly.
const CUT: f64 = 0.47;

/// A count of zeros is whole, so anything this small is none.
const NO_ZEROS: f64 = 1e-3;

/// A descent starts at least this share of its reach above the real axis, which it could never leave.
const LIFT: f64 = 0.3;

/// The share of the last step over which the derivative of ln Φ is taken.
const PROBE: f64 = 0.02;

/// The least and the greatest order of a zero: a branch point, and a fourfold pole.
const ORDERS: (f64, f64) = (0.5, 4.0);

/// An estimate of the order is steady once it changes by less than this share.
const STEADY: f64 = 0.02;

/// Newton's step is cut to this share, and to this length.
const DAMPING: f64 = 0.9;
const LONGEST_STEP: f64 = 0.15;

/// A descent ends at a step this short, or this far from the real axis.
const SHORTEST_STEP: f64 = 1e-12;
const HIGHEST: f64 = 10.0;

/// A descent that ends is within this many of its last steps of the zero.
const STEPS_TO_GO: f64 = 20.0;

/// A descent within this share of a known zero's radius has found that zero.
const SAME_ZERO: f64 = 0.1;

/// The leading singularity and its place, in the system's units.
pub(crate) fn leading(system: &System) -> Result<(Complex64, Singularity), Error> {
    if let Some(found) = of_the_roots(system)? {
        return Ok(found);
    }
    if system.branch.re < LEAST_BRANCH {
        return Err(Error::NoCollision { bound: system.floor * system.unit });
    }
    let nearer = system.nearer_the_branch(BRANCH_MARGIN);
    let found = of_the_roots(&nearer)?.or_else(|| branch::singularity(&nearer));
    found.ok_or(Error::Unresolved { near: system.branch.re * system.unit })
}

/// The rightmost collision or bound state, if there is one to the right of the system's floor.
fn of_the_roots(system: &System) -> Result<Option<(Complex64, Singularity)>, Error> {
    let collision = rightmost(system)?;
    let mut bound_state = None;
    if system.ir_cutoff {
        let floor = collision.as_ref().map_or(system.floor, |(w, _)| w.re + BOUND_STATE_MARGIN);
        bound_state = rightmost(&system.bound_states_beyond(floor))?;
    }
    Ok(bound_state.or(collision))
}

fn rightmost(system: &System) -> Result<Option<(Complex64, Singularity)>, Error> {
    let mut search = ZeroSearch { system, zeros: Vec::new() };
    let unresolved = |near: f64| Error::Unresolved { near: near * system.unit };
    let (mut left, mut right) = (system.floor, CLEAR_LINE);
    let mut seeds = match system.sought {
        Sought::Collisions => search.scan(right, None).ok_or_else(|| unresolved(right))?.dips,
        // There is seldom one, so count first.
        Sought::BoundStates => Vec::new(),
    };
    for _ in 0..MOST_ROUNDS {
        let reach = (right - left).clamp(REACH.0, REACH.1);
        seeds.drain(..).for_each(|seed| search.descend_from(seed, reach));
        let best = search.zeros.iter().filter(|zero| zero.singularity.is_some());
        let best = best.max_by(|a, b| a.w.re.total_cmp(&b.w.re));
        let edge = best.map_or(system.floor, |zero| zero.w.re + MARGIN);
        if let Some(scan) = search.scan(edge, best) {
            if scan.is_clear {
                // Coupled roots never cross freely: this one is a pair too close to resolve.
                let crossing =
                    search.zeros.iter().find(|zero| zero.is_collision && zero.w.re > edge);
                if let Some(zero) = crossing.filter(|_| system.irreducible) {
                    return Err(unresolved(zero.w.re));
                }
                return Ok(best.and_then(|zero| Some((zero.w, zero.singularity.clone()?))));
            }
            seeds.extend(scan.dips);
        }
        left = left.max(edge);
        for _ in 0..2 {
            let middle = left + CUT * (right - left);
            match search.scan(middle, None) {
                Some(scan) if scan.is_clear => (right, seeds) = (middle, scan.dips),
                _ => left = middle,
            }
        }
    }
    Err(unresolved(right))
}

struct ZeroSearch<'a> {
    system: &'a System,
    zeros: Vec<Zero>,
}

/// What a walk down a vertical line found.
struct LineScan {
    /// Whether every zero to the right is known, and leaves the solution regular.
    is_clear: bool,
    /// The local minima of |Φ|.
    dips: Vec<Roots>,
}

impl ZeroSearch<'_> {
    /// Walks down Re w = `line` to the real axis, stepping to the right around `avoiding`.
    fn scan(&self, line: f64, avoiding: Option<&Zero>) -> Option<LineScan> {
        let corners = match avoiding {
            None => vec![(line, 0.0)],
            Some(zero) => {
                let (half, height) = (zero.radius / 2.0, zero.w.im);
                let mut corners = vec![(line, height + half), (line + half, height)];
                if height > 0.0 {
                    corners.extend([(line, height - half), (line, 0.0)]);
                }
                corners
            }
        };
        let mut corners = corners.into_iter().map(|(re, im)| Complex64::new(re, im));
        let mut stops = Vec::new();
        let mut end = Roots::from_above(self.system, corners.next()?, |at| stops.push(at.clone()))?;
        for corner in corners {
            end = end.walk(self.system, corner, |at| stops.push(at.clone()))?;
        }
        let harmless =
            self.zeros.iter().filter(|zero| zero.w.re > line && zero.singularity.is_none());
        let unexplained = end.log_phi.im / PI - harmless.map(|zero| zero.order).sum::<f64>();
        let is_dip = |at: &&[Roots]| at[1].log_phi.re < at[0].log_phi.re.min(at[2].log_phi.re);
        let mut dips: Vec<_> = stops.windows(3).filter(is_dip).map(|at| at[1].clone()).collect();
        // The end is always worth a try: zeros near the axis can hide behind a slope.
        dips.push(end);
        Some(LineScan { is_clear: unexplained.abs() < NO_ZEROS, dips })
    }

    /// Damped Newton steps towards a zero of Φ, which is recorded if it is new.
    ///
    /// The zero is expected within about `reach` of the seed.
    fn descend_from(&mut self, seed: Roots, reach: f64) {
        let system = self.system;
        let start = Complex64::new(seed.w.re, seed.w.im.max(LIFT * reach));
        let Some(mut at) = seed.moved(system, start) else { return };
        let (mut length, mut before, mut last_estimate) = (0.5 * reach, None, 0.0);
        for _ in 0..MOST_DESCENT_STEPS {
            let probe = at.w + PROBE * length;
            let Some(nearby) = at.moved(system, probe) else { break };
            // Near a zero of order m this is (w − w*)/m, and its change gives m.
            let newton = (probe - at.w) / (nearby.log_phi - at.log_phi);
            let estimate = before.map_or(0.0, |(w, earlier): (Complex64, Complex64)| {
                ((at.w - w) / (newton - earlier)).re
            });
            let target = at.w + damped(newton, estimate, last_estimate);
            last_estimate = estimate;
            if !(target.re > system.floor && target.re < CLEAR_LINE && target.im.abs() < HIGHEST) {
                return;
            }
            let Some(next) = at.moved(system, target) else { break };
            (length, before, at) = ((target - at.w).norm(), Some((at.w, newton)), next);
            let is_known = |zero: &Zero| (upper(at.w) - zero.w).norm() < SAME_ZERO * zero.radius;
            if self.zeros.iter().any(is_known) {
                return;
            }
            if length < SHORTEST_STEP {
                break;
            }
        }
        self.zeros.extend(Zero::near(system, upper(at.w), STEPS_TO_GO * length.max(SHORTEST_STEP)));
    }
}

/// The step towards a zero, from Newton's for a simple one and two estimates of its order.
///
/// Overshooting a branch point leaves the physical sheet, so the lowest order is assumed until the
/// estimate is steady.
fn damped(newton: Complex64, order: f64, order_before: f64) -> Complex64 {
    let is_steady = (order - order_before).abs() < STEADY * order;
    let step =
        -DAMPING * newton * if is_steady { order.clamp(ORDERS.0, ORDERS.1) } else { ORDERS.0 };
    step * (LONGEST_STEP / step.norm()).min(1.0)
}

fn upper(w: Complex64) -> Complex64 {
    Complex64::new(w.re, w.im.abs())
}
