//! The equations after a Laplace transform in u: a linear system y′ = H(w) y in s10.

use helicity_evolution::{Equations, Term};
use nalgebra::{DMatrix, Schur};
use num_complex::Complex64;

use crate::Error;

pub(crate) type ComplexMatrix = DMatrix<Complex64>;

/// The search first stays this far to the right of D's branch points, where the roots are easy to
/// follow.
const CLEARANCE: f64 = 1e-3;

/// A branch point with a smaller imaginary part is real, but for rounding.
const REAL: f64 = 1e-6;

/// M, S and C, balanced and scaled so that every singularity has Re w ≤ 2.
#[derive(Clone)]
pub(crate) struct System {
    m: ComplexMatrix,
    s: ComplexMatrix,
    pub c: ComplexMatrix,
    pub ir_cutoff: bool,
    /// The physical w is this times the system's.
    pub unit: f64,
    /// The physical amplitudes are these times the system's.
    pub balance: Vec<f64>,
    /// The rightmost branch point of D, in the upper half-plane.
    pub branch: Complex64,
    /// The search stays to the right of this. D is analytic there.
    pub floor: f64,
    pub sought: Sought,
    /// Whether every amplitude feeds every other, at least indirectly.
    pub irreducible: bool,
}

/// The two ways in which the solution's transform can be singular, each the zeros of a function Φ.
#[derive(Clone, Copy)]
pub(crate) enum Sought {
    /// A small root meets a large one.
    Collisions,
    /// The small modes alone meet the boundary condition that a cutoff sets at s10 = 0.
    BoundStates,
}

/// The system at one w.
pub(crate) struct Evaluated {
    pub d: ComplexMatrix,
    pub d_inverse: ComplexMatrix,
    /// Its eigenvalues are the roots γ of F(w, γ).
    pub h: ComplexMatrix,
}

impl System {
    /// The equations for `members`, a list of amplitudes that no other amplitude feeds.
    pub fn new(equations: &Equations, members: &[usize]) -> Result<Self, Error> {
        if equations.coupling().is_running() {
            return Err(Error::RunningCoupling);
        }
        let size = members.len();
        let restricted = |term| {
            let matrix = equations.matrix(term);
            DMatrix::from_fn(size, size, |a, b| matrix[[members[a], members[b]]])
        };
        let [m, s, c] = [Term::M, Term::S, Term::C].map(restricted);
        let mut strength = m.abs() + s.abs() + c.abs();
        let balance = balance(&mut strength);
        let unit = Some(strength.column_sum().max().sqrt()).filter(|&u| u > 0.0).unwrap_or(1.0);
        let [m, s, c] = [m, s, c].map(|matrix| {
            let entry = |a, b| matrix[(a, b)] * (balance[b] / balance[a]) / (unit * unit);
            ComplexMatrix::from_fn(size, size, |a, b| entry(a, b).into())
        });
        let edges = eigenvalues(&m).unwrap_or_else(|| vec![1.0.into()]);
        let branches = edges.iter().map(|mu| 2.0 * mu.sqrt());
        let branch = branches.max_by(|a, b| a.re.total_cmp(&b.re)).unwrap_or_default();
        let branch =
            Complex64::new(branch.re, if branch.im.abs() < REAL { 0.0 } else { branch.im.abs() });
        let floor = branch.re + CLEARANCE;
        let irreducible = members.iter().all(|&a| feeders(equations, a).len() == size);
        let (ir_cutoff, sought) = (equations.ir_cutoff(), Sought::Collisions);
        Ok(Self { m, s, c, ir_cutoff, unit, balance, branch, floor, sought, irreducible })
    }

    /// The same system, for a search for bound states to the right of `floor`.
    pub fn bound_states_beyond(&self, floor: f64) -> Self {
        Self { floor, sought: Sought::BoundStates, ..self.clone() }
    }

    /// The same system, for a search that comes within `distance` of the branch point.
    pub fn nearer_the_branch(&self, distance: f64) -> Self {
        Self { floor: self.branch.re + distance, ..self.clone() }
    }

    pub fn size(&self) -> usize {
        self.balance.len()
    }

    /// D = (w + √(w² − 4M))/2, and H acting on (∫ X ds10 from below, the part of D X from above).
    pub fn at(&self, w: Complex64) -> Option<Evaluated> {
        let n = self.size();
        let identity = ComplexMatrix::identity(n, n);
        let root = square_root(&identity - &self.m * (2.0 * w.inv()).powi(2))?;
        let d = (identity + root) * (w / 2.0);
        let d_inverse = d.clone().try_inverse()?;
        let mut top = ComplexMatrix::zeros(n, 2 * n);
        top.columns_mut(0, n).copy_from(&(&d_inverse * &self.c));
        top.columns_mut(n, n).copy_from(&d_inverse);
        let mut h = ComplexMatrix::zeros(2 * n, 2 * n);
        h.rows_mut(n, n).copy_from(&-(&self.s * &top));
        h.rows_mut(0, n).copy_from(&top);
        let mut corner = h.view_mut((n, n), (n, n));
        corner += &d;
        Some(Evaluated { d, d_inverse, h })
    }
}

/// `amplitude` and all that feed it, directly or not, in the set's order.
pub(crate) fn feeders(equations: &Equations, amplitude: usize) -> Vec<usize> {
    let matrices = [Term::M, Term::S, Term::C].map(|term| equations.matrix(term));
    let mut found = vec![amplitude];
    let feeds = |found: &[usize], b: usize| {
        !found.contains(&b) && found.iter().any(|&a| matrices.iter().any(|m| m[[a, b]] != 0.0))
    };
    while let Some(next) = (0..matrices[0].nrows()).find(|&b| feeds(&found, b)) {
        found.push(next);
    }
    found.sort_unstable();
    found
}

/// Rescales the amplitudes until each gives as much as it takes (Osborne's balancing).
///
/// At small N_f this turns couplings of 1 and r into two of √r, which keeps close roots accurate.
fn balance(strength: &mut DMatrix<f64>) -> Vec<f64> {
    let size = strength.nrows();
    let mut factors = vec![1.0; size];
    for a in (0..size).cycle().take(20 * size) {
        let others = || (0..size).filter(|&b| b != a);
        let takes: f64 = others().map(|b| strength[(a, b)]).sum();
        let gives: f64 = others().map(|b| strength[(b, a)]).sum();
        let factor = takes.sqrt() / gives.sqrt();
        if factor.is_normal() {
            factors[a] *= factor;
            for b in others() {
                strength[(a, b)] /= factor;
                strength[(b, a)] *= factor;
            }
        }
    }
    factors
}

/// The principal square root by the Denman–Beavers iteration, which needs no eigenvectors.
fn square_root(mut root: ComplexMatrix) -> Option<ComplexMatrix> {
    let mut inverse = ComplexMatrix::identity(root.nrows(), root.ncols());
    for _ in 0..60 {
        let next = (&root + inverse.clone().try_inverse()?).scale(0.5);
        inverse = (inverse + root.clone().try_inverse()?).scale(0.5);
        // Convergence is quadratic, so the error left is the square of this change.
        if (&next - &root).norm() < 1e-9 * next.norm() {
            return Some(next);
        }
        root = next;
    }
    None
}

pub(crate) fn eigenvalues(matrix: &ComplexMatrix) -> Option<Vec<Complex64>> {
    // The QR iteration stalls on eigenvalues at zero, and now and then on symmetric spectra.
    let size = matrix.camax().max(1.0);
    [(0.31, 0.53), (-0.67, 0.23), (0.11, -0.83)].into_iter().zip([1.0, 4.0, 64.0]).find_map(
        |((re, im), slack)| {
            let shift = Complex64::new(re, im) * size;
            let shifted = matrix + ComplexMatrix::identity(matrix.nrows(), matrix.ncols()) * shift;
            let schur = Schur::try_new(shifted, slack * f64::EPSILON, 60 * matrix.nrows())?;
            Some(schur.eigenvalues()?.iter().map(|value| value - shift).collect())
        },
    )
}
