//! The Laplace transform in u of the solution at s10 = 0, for constant initial conditions.
//!
//! For s10 > 0, y′ = H y − (0, D X0). The solution may not grow like a large root as s10 → ∞, which
//! fixes the large part of y(0). Without a cutoff, decay as s10 → −∞ makes the small part zero. With
//! one, the first half of y(0) is zero instead. Then X = D⁻¹ (C, 1) y(0).

use crate::roots::{Roots, annihilator};
use crate::system::{ComplexMatrix, System};

/// Matrices that take X0 to the transform of X.
pub(crate) struct Transform {
    /// For the equations as they are.
    pub actual: ComplexMatrix,
    /// For the same equations with no cutoff.
    pub uncut: ComplexMatrix,
}

impl Transform {
    pub fn at(system: &System, roots: &Roots) -> Option<Self> {
        let (n, at) = (system.size(), system.at(roots.w)?);
        let kills_small = annihilator(&at.h, &roots.small, roots.w);
        let kills_large = annihilator(&at.h, &roots.large, roots.w);
        // H⁻¹ on the large roots alone, since a small root may be zero.
        let large_part = (&at.h * &kills_small + &kills_large).lu().solve(&kills_small)?;
        let y = large_part.columns(n, n) * &at.d;
        let uncut = &at.d_inverse * (&system.c * y.rows(0, n) + y.rows(n, n));
        let actual = if system.ir_cutoff {
            let onto_large = (&kills_small + kills_large).lu().solve(&kills_small)?;
            let qr = onto_large.columns(n, n).qr();
            &at.d_inverse * qr.r().solve_upper_triangular(&qr.q().ad_mul(&y))?
        } else {
            uncut.clone()
        };
        Some(Self { actual, uncut })
    }
}
