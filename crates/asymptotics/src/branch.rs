//! Growth that is set by a branch point of D, at w = 2√μ for an eigenvalue μ of M.
//!
//! It leads when no root collides to its right. The transform then has a term in √(w − w*), unless a
//! collision at the branch point itself makes it diverge.

use num_complex::Complex64;

use crate::roots::Roots;
use crate::singularity::Singularity;
use crate::system::{ComplexMatrix, System};
use crate::transform::Transform;

/// The two distances from the branch point at which the transform is compared. They differ by a
/// factor of 2 in t = √(w − w*).
const NEAR: [f64; 2] = [4e-6, 16e-6];

/// The leading singularity at `system.branch`, if the roots can be followed that far.
pub(crate) fn singularity(system: &System) -> Option<(Complex64, Singularity)> {
    let size = |distance: f64| {
        let roots = Roots::from_above(system, system.branch + distance, |_| ())?;
        Some(Transform::at(system, &roots)?.actual.norm())
    };
    let divergence = (size(NEAR[0])? / size(NEAR[1])?).log2().round() as i32;
    let power = if divergence > 0 { -divergence } else { 1 };
    // The term's direction is not computed, which leaves every ratio undetermined.
    let term = ComplexMatrix::zeros(system.size(), system.size());
    Some((system.branch, Singularity { power, term, gamma: None }))
}
