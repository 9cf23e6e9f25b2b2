//! What a zero of Φ is, found from a small circle around it.
//!
//! Near a zero w*, everything is a Laurent series in t = √(w − w*). Two turns of the circle are one
//! turn in t, so Fourier sums give the coefficients without ever coming close to w*, where the roots
//! lose half their digits.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::roots::Roots;
use crate::system::{ComplexMatrix, System};
use crate::transform::Transform;

/// Points on the two turns.
const SAMPLES: i32 = 64;

/// The most singular power of t that is looked for: a pole of fourth order.
const STRONGEST_POWER: i32 = -8;

/// The first circle's radius, and how much each further one shrinks.
const LARGEST_RADIUS: f64 = 0.01;
const SHRINKING: f64 = 5.0;

/// A circle is this many times wider than the uncertainty of its centre, at least.
const LEAST_ROOM: f64 = 10.0;

/// The negative powers of t in ln Φ that would show a second zero nearby.
const STRAY_POWERS: std::ops::Range<i32> = -24..0;

/// The rounding in those terms: a floor, and a part that grows as 1/radius.
const STRAY_NOISE: (f64, f64) = (1e-11, 1e-12);

/// A term of the transform counts as absent below a floor plus this many times the stray terms.
const ABSENT: (f64, f64) = (1e-7, 1e3);

/// A complex zero within this share of the radius from the axis would have its mirror image inside.
const ON_THE_AXIS: f64 = 0.1;

/// A small root within this many radii of the meeting point takes part in the collision.
const MEETING: f64 = 10.0;

/// An isolated zero of Φ in the upper half-plane, in the system's units.
pub(crate) struct Zero {
    pub w: Complex64,
    /// Φ ∝ (w − w*)^order, counting the mirror image of a complex zero too.
    pub order: f64,
    /// No other zero is closer than this.
    pub radius: f64,
    /// Whether a small and a large root meet here.
    pub is_collision: bool,
    /// `None` if the solution's transform is regular here.
    pub singularity: Option<Singularity>,
}

/// The transform's leading singular term, which goes as (w − w*)^(power/2).
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Singularity {
    pub power: i32,
    /// Its columns are multiples of the growing mode. Without a cutoff it takes X0 to the term's
    /// coefficient.
    pub term: ComplexMatrix,
    /// The mode's γ, at a branch point.
    pub gamma: Option<Complex64>,
}

impl Zero {
    /// The zero within `uncertainty` of `guess`, if there is one on the physical sheet.
    pub fn near(system: &System, guess: Complex64, uncertainty: f64) -> Option<Self> {
        let mut radius = LARGEST_RADIUS.min((guess.re - system.floor) / 4.0);
        while radius > LEAST_ROOM * uncertainty {
            let mut centre = guess;
            for _ in 0..2 {
                let Some(circle) = Circle::new(system, centre, radius) else { break };
                if circle.order == 0.0 {
                    return None;
                }
                // ln(z − δ) = ln z − δ/z − …, so the term in 1/z locates the zero.
                centre -= circle.log_phi_term(-2) * radius / circle.order;
                if (centre - guess).norm() > uncertainty {
                    break;
                }
                // A lone zero at the centre leaves no negative power at all.
                let stray = STRAY_POWERS.map(|n| circle.log_phi_term(n).norm()).fold(0.0, f64::max);
                if stray < STRAY_NOISE.0 + STRAY_NOISE.1 / radius {
                    return circle.describe(system, centre, ABSENT.0 + ABSENT.1 * stray);
                }
            }
            radius /= SHRINKING;
        }
        None
    }
}

struct Circle {
    radius: f64,
    stops: Vec<Roots>,
    order: f64,
}

impl Circle {
    fn new(system: &System, centre: Complex64, radius: f64) -> Option<Self> {
        let mut stops = vec![Roots::from_above(system, centre + radius, |_| ())?];
        for n in 1..=SAMPLES {
            let w = centre + radius * turn(2, n);
            stops.push(stops.last()?.moved(system, w)?);
        }
        let turns = (stops.pop()?.log_phi.im - stops[0].log_phi.im) / TAU;
        Some(Self { radius, stops, order: turns.round() / 2.0 })
    }

    /// The size on the circle of the term t^power in ln(Φ/(w − centre)^order).
    fn log_phi_term(&self, power: i32) -> Complex64 {
        let term = |(n, stop): (i32, &Roots)| {
            let winding = Complex64::I * self.order * 4.0 * PI * f64::from(n) / f64::from(SAMPLES);
            (stop.log_phi - winding) * turn(-power, n)
        };
        (0..).zip(&self.stops).map(term).sum::<Complex64>() / f64::from(SAMPLES)
    }

    /// Terms below `negligible`, relative to the transform, count as absent.
    fn describe(&self, system: &System, centre: Complex64, negligible: f64) -> Option<Zero> {
        let transforms: Vec<_> =
            self.stops.iter().map(|stop| Transform::at(system, stop)).collect::<Option<_>>()?;
        let term = |power: i32, of: fn(&Transform) -> &ComplexMatrix| {
            let terms = (0..).zip(&transforms).map(|(n, at)| of(at) * turn(-power, n));
            terms.sum::<ComplexMatrix>().unscale(f64::from(SAMPLES))
        };
        let strongest = |of: fn(&Transform) -> &ComplexMatrix| {
            let size = of(&transforms[0]).norm();
            let is_present = |&power: &i32| term(power, of).norm() > negligible * size;
            let power = (STRONGEST_POWER..0).find(is_present)?;
            Some((power, term(power, of).unscale(self.radius.sqrt().powi(power))))
        };
        let gamma =
            self.stops.iter().map(Roots::meeting_point).sum::<Complex64>() / f64::from(SAMPLES);
        let singularity = match strongest(|at| &at.uncut) {
            // With a cutoff the projector's 1/t cancels against that of its inverse, leaving t.
            Some((power, term)) if power % 2 != 0 => {
                let power = if system.ir_cutoff { 1 } else { power };
                Some(Singularity { power, term, gamma: Some(gamma) })
            }
            _ => strongest(|at| &at.actual).map(|(power, term)| Singularity {
                power,
                term,
                gamma: None,
            }),
        };
        let is_real = centre.im.abs() < ON_THE_AXIS * self.radius;
        let near_gamma = |root: &Complex64| (root - gamma).norm() < MEETING * self.radius;
        Some(Zero {
            w: if is_real { centre.re.into() } else { centre },
            order: if is_real { self.order } else { 2.0 * self.order },
            radius: self.radius,
            is_collision: self.stops[0].small.iter().any(near_gamma),
            singularity,
        })
    }
}

/// (t/|t|)^power at stop `n`.
fn turn(power: i32, n: i32) -> Complex64 {
    Complex64::cis(TAU * f64::from((power * n).rem_euclid(SAMPLES)) / f64::from(SAMPLES))
}
