//! The search for the rightmost singularity, and the check that nothing lies beyond it.
//!
//! The phase of Φ along a vertical line counts the zeros to its right (the argument principle).
//! Candidates come from walking downhill in |Φ| from a line with none. The best is accepted only if
//! the count just to its right is explained; otherwise the line moves closer and the search repeats.

use std::f64::consts::PI;

use crate::roots::Roots;
use crate::singularity::{Singularity, Zero};
use crate::system::{Sought, System};
use crate::{Complex64, Error};

/// To the right of every singularity of a scaled [`System`].
const CLEAR_LINE: f64 = 2.1;

/// How far to the right of a candidate the count is taken.
const MARGIN: f64 = 1e-9;

/// The same for bound states, whose Φ is noisier near a collision.
const BOUND_STATE_MARGIN: f64 = 1e-6;

const MOST_ROUNDS: usize = 16;
const MOST_DESCENT_STEPS: usize = 150;

/// The leading singularity and its place, in the system's units.
pub(crate) fn leading(system: &System) -> Result<(Complex64, Singularity), Error> {
    let collision = rightmost(system)?;
    let mut bound_state = None;
    if system.ir_cutoff {
        let floor = collision.as_ref().map_or(system.floor, |(w, _)| w.re + BOUND_STATE_MARGIN);
        bound_state = rightmost(&system.bound_states_beyond(floor))?;
    }
    bound_state.or(collision).ok_or(Error::NoCollision { bound: system.floor * system.unit })
}

fn rightmost(system: &System) -> Result<Option<(Complex64, Singularity)>, Error> {
    let mut search = Search { system, zeros: Vec::new() };
    let unresolved = |near: f64| Error::Unresolved { near: near * system.unit };
    let (mut left, mut right) = (system.floor, CLEAR_LINE);
    let mut seeds = match system.sought {
        Sought::Collisions => search.scan(right, None).ok_or_else(|| unresolved(right))?.dips,
        // There is seldom one, so count first.
        Sought::BoundStates => Vec::new(),
    };
    for _ in 0..MOST_ROUNDS {
        let reach = (right - left).clamp(1e-6, 0.1);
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
            // Not the midpoint, so that a simple number is unlikely to be hit exactly.
            let middle = left + 0.47 * (right - left);
            match search.scan(middle, None) {
                Some(scan) if scan.is_clear => (right, seeds) = (middle, scan.dips),
                _ => left = middle,
            }
        }
    }
    Err(unresolved(right))
}

struct Search<'a> {
    system: &'a System,
    zeros: Vec<Zero>,
}

/// What a walk down a vertical line found.
struct Scan {
    /// Whether every zero to the right is known, and leaves the solution regular.
    is_clear: bool,
    /// The local minima of |Φ|.
    dips: Vec<Roots>,
}

impl Search<'_> {
    /// Walks down Re w = `line` to the real axis, stepping to the right around `avoiding`.
    fn scan(&self, line: f64, avoiding: Option<&Zero>) -> Option<Scan> {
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
        Some(Scan { is_clear: unexplained.abs() < 1e-3, dips })
    }

    /// Damped Newton steps towards a zero of Φ, which is recorded if it is new.
    ///
    /// The zero is expected within about `reach` of the seed.
    fn descend_from(&mut self, seed: Roots, reach: f64) {
        let system = self.system;
        // On the real axis the descent could never reach a complex zero.
        let start = Complex64::new(seed.w.re, seed.w.im.max(0.3 * reach));
        let Some(mut at) = seed.moved(system, start) else { return };
        let (mut length, mut before, mut last_estimate) = (0.5 * reach, None, 0.0);
        for _ in 0..MOST_DESCENT_STEPS {
            let probe = at.w + 0.02 * length;
            let Some(nearby) = at.moved(system, probe) else { break };
            // Near a zero of order m this is (w − w*)/m, and its change gives m.
            let newton = (probe - at.w) / (nearby.log_phi - at.log_phi);
            let estimate = before.map_or(0.0, |(w, earlier): (Complex64, Complex64)| {
                ((at.w - w) / (newton - earlier)).re
            });
            // Overshooting a branch point leaves the physical sheet, so assume the lowest order
            // until the estimate is steady.
            let is_steady = (estimate - last_estimate).abs() < 0.02 * estimate;
            let step = -0.9 * newton * if is_steady { estimate.clamp(0.5, 4.0) } else { 0.5 };
            last_estimate = estimate;
            let target = at.w + step * (0.15 / step.norm()).min(1.0);
            if !(target.re > system.floor && target.re < CLEAR_LINE && target.im.abs() < 10.0) {
                return;
            }
            let Some(next) = at.moved(system, target) else { break };
            (length, before, at) = ((target - at.w).norm(), Some((at.w, newton)), next);
            let is_known = |zero: &Zero| (upper(at.w) - zero.w).norm() < 0.1 * zero.radius;
            if self.zeros.iter().any(is_known) {
                return;
            }
            if length < 1e-12 {
                break;
            }
        }
        self.zeros.extend(Zero::near(system, upper(at.w), 20.0 * length.max(1e-12)));
    }
}

fn upper(w: Complex64) -> Complex64 {
    Complex64::new(w.re, w.im.abs())
}
