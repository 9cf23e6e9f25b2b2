//! The roots γ(w), told apart as small or large by following them in from large w.

use std::f64::consts::{PI, TAU};

use helicity_evolution::Equations;
use num_complex::Complex64;

use crate::Error;
use crate::system::{ComplexMatrix, Sought, System, eigenvalues};

/// A step is taken only if each root ends this much nearer to its own kind than to the other.
const CLEAR: f64 = 0.25;

/// A step may change ln Φ by this much, so that its phase is never ambiguous.
const LARGEST_CHANGE: f64 = 0.7;

const MOST_STEPS: usize = 3000;

/// The resummed anomalous dimensions at `w`: the roots γ that vanish at large w, largest real part
/// first. Both are in units of κ = √(α_s N_c/2π).
///
/// To the left of a branch point they are continued from large |Im w|, from above for real w.
///
/// ```
/// use helicity_asymptotics::anomalous_dimensions;
/// use helicity_evolution::{EquationSet, Equations, Nc, Nf};
///
/// let equations = Equations::new(EquationSet::named("ctt-large-nc")?, Nf::new(0.0)?, Nc::QCD)?;
/// let gamma = anomalous_dimensions(&equations, 100.0.into())?[0];
/// assert!((gamma.re - (4e-2 + 8e-6 + 56e-10)).abs() < 1e-11);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the coupling runs, or `w` is not to the right of the branch points of D.
pub fn anomalous_dimensions(equations: &Equations, w: Complex64) -> Result<Vec<Complex64>, Error> {
    let all: Vec<_> = (0..equations.set().amplitudes().len()).collect();
    let system = System::new(equations, &all)?;
    let upper = Complex64::new(w.re, w.im.abs()) / system.unit;
    let roots = (upper.norm_sqr().is_finite() && upper.re > system.floor)
        .then(|| Roots::from_above(&system, upper, |_| ()))
        .flatten()
        .ok_or(Error::OutsideDomain { w, bound: system.floor * system.unit })?;
    let physical = |gamma: &Complex64| system.unit * if w.im < 0.0 { gamma.conj() } else { *gamma };
    let mut small: Vec<_> = roots.small.iter().map(physical).collect();
    small.sort_by(|a, b| b.re.total_cmp(&a.re));
    Ok(small)
}

/// The roots at one w.
#[derive(Clone)]
pub(crate) struct Roots {
    pub w: Complex64,
    pub small: Vec<Complex64>,
    pub large: Vec<Complex64>,
    /// ln Φ, with its phase followed continuously. Φ → 1 at large w, and vanishes at what is
    /// [`Sought`].
    pub log_phi: Complex64,
    /// The length of the next step to try.
    stride: f64,
}

impl Roots {
    /// Follows the roots straight down to `w`, showing each stop to `visit`.
    pub fn from_above(system: &System, w: Complex64, visit: impl FnMut(&Self)) -> Option<Self> {
        // Out here the two kinds differ in size, and the phase of Φ is well below π.
        let far = 5.0 + 2.0 * system.size() as f64;
        let start = if w.norm() >= far { w } else { Complex64::new(w.re, far) };
        let h = system.at(start)?.h;
        let mut small = eigenvalues(&h)?;
        small.sort_by(|a, b| a.norm().total_cmp(&b.norm()));
        let large = small.split_off(system.size());
        let log_phi = log_phi(system, start, &h, &small, &large, 0.0);
        Self { w: start, small, large, log_phi, stride: 1.0 }.walk(system, w, visit)
    }

    /// Follows the roots along the straight line to `target`.
    pub fn moved(&self, system: &System, target: Complex64) -> Option<Self> {
        self.clone().walk(system, target, |_| ())
    }

    pub fn walk(
        mut self,
        system: &System,
        target: Complex64,
        mut visit: impl FnMut(&Self),
    ) -> Option<Self> {
        for _ in 0..MOST_STEPS {
            let remaining = (target - self.w).norm();
            if remaining == 0.0 {
                return Some(self);
            }
            let length = self.stride.min(0.3 * self.w.norm()).min(remaining);
            let w = target - (target - self.w) * (1.0 - length / remaining);
            if let Some(next) = self.step(system, w) {
                let stride = self.stride.min(4.0 * length).max(1.5 * length);
                self = Self { stride, ..next };
                visit(&self);
            } else if length > 4.0 * f64::EPSILON {
                self.stride = length / 2.5;
            } else {
                break;
            }
        }
        None
    }

    /// The roots at `w`, if it is near enough that there is no doubt which is which.
    fn step(&self, system: &System, w: Complex64) -> Option<Self> {
        let h = system.at(w)?.h;
        let (mut small, mut large) = (Vec::new(), Vec::new());
        for gamma in eigenvalues(&h)? {
            let distance = |to: &[Complex64]| {
                to.iter().map(|old| (gamma - old).norm()).fold(f64::INFINITY, f64::min)
            };
            match (distance(&self.small), distance(&self.large)) {
                (to_small, to_large) if to_small < CLEAR * to_large => small.push(gamma),
                (to_small, to_large) if to_large < CLEAR * to_small => large.push(gamma),
                _ => return None,
            }
        }
        let log_phi = log_phi(system, w, &h, &small, &large, self.log_phi.im);
        (small.len() == large.len() && (log_phi - self.log_phi).norm() < LARGEST_CHANGE)
            .then_some(Self { w, small, large, log_phi, stride: self.stride })
    }

    /// Midway between the small and the large root that are closest.
    pub fn meeting_point(&self) -> Complex64 {
        let pairs = self.small.iter().flat_map(|s| self.large.iter().map(move |l| (s, l)));
        let closest = pairs.min_by(|a, b| (a.0 - a.1).norm().total_cmp(&(b.0 - b.1).norm()));
        closest.map_or(Complex64::ZERO, |(small, large)| (small + large) / 2.0)
    }
}

/// Π (γ − H)/w over `roots`: it annihilates their invariant subspace.
pub(crate) fn annihilator(h: &ComplexMatrix, roots: &[Complex64], w: Complex64) -> ComplexMatrix {
    let identity = ComplexMatrix::identity(h.nrows(), h.ncols());
    roots.iter().fold(identity.clone(), |product, &gamma| product * (&identity * gamma - h) / w)
}

/// ln Φ with the phase nearest to `phase`.
///
/// For collisions Φ = Π (γ_large − γ_small)/w over all pairs. For bound states it is a minor that
/// vanishes when some sum of small modes has no first half.
fn log_phi(
    system: &System,
    w: Complex64,
    h: &ComplexMatrix,
    small: &[Complex64],
    large: &[Complex64],
    phase: f64,
) -> Complex64 {
    let factor = |s: &Complex64| large.iter().map(|l| (l - s) / w).product::<Complex64>().ln();
    let half = (system.size(), system.size());
    let log: Complex64 = match system.sought {
        Sought::Collisions => small.iter().map(factor).sum(),
        Sought::BoundStates => annihilator(h, large, w).view((0, 0), half).determinant().ln(),
    };
    Complex64::new(log.re, phase + (log.im - phase + PI).rem_euclid(TAU) - PI)
}
