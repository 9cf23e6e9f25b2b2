//! One row of the O(N³) solver, for a block of diagonals that advance together.
//!
//! Each diagonal hands the next row Z[u] = V[u] + its running sum up to u. With w the cell's weight
//! times the coupling, and `run` the sum of w (M V + S X) over the u before this one,
//!
//! ```text
//! first order:     V[u] = Z[u] + δ
//! second order:    V[u] = Z[u] + δ + run
//! ```
//!
//! X is V at the diagonal's own end, where Z has been given the term of the larger dipoles.

#![expect(clippy::needless_range_loop, reason = "the indices are those of the formulas")]

use multiversion::multiversion;
use multiversion::target::target_cfg_f;

use crate::sweep::lanes::{Lanes, for_shape, plus, scale};
use crate::sweep::problem::DiscreteProblem;

/// Diagonals in a block: two vectors, so that one fills the other's latency.
pub(super) const WIDTH: usize = 16;

pub(super) type Block = Lanes<WIDTH>;

/// One row j. Its arrays are indexed by U and then by amplitude.
pub(super) struct GridRow {
    /// The largest U.
    pub top: usize,
    /// The diagonal at U has the slot `origin` − U, which it keeps from row to row.
    pub origin: usize,
    pub second_order: bool,
    /// Whether `run` enters V: at second order, in every row but the first.
    pub carries: bool,
    /// w, by U alone.
    pub weights: Vec<f64>,
    pub delta: Vec<f64>,
    /// The term of the larger dipoles.
    pub larger: Vec<f64>,
    pub x: Vec<f64>,
    /// S X.
    pub sx: Vec<f64>,
}

/// Fills `row.x` and advances `carried`, a ring of blocks with `stride` entries of Z each.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
pub(super) fn advance(
    problem: &DiscreteProblem,
    row: &mut GridRow,
    carried: &mut [Block],
    stride: usize,
) {
    const FUSED: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    for_shape!(problem, RowKernel::<FUSED>(problem).advance(row, carried, stride));
}

struct RowKernel<const D: usize, const FUSED: bool> {
    d: usize,
    coupled: usize,
    m: [[f64; D]; D],
    s: [[f64; D]; D],
}

/// What a block carries along a row.
struct Running<const D: usize> {
    delta: [Block; D],
    run: [Block; D],
    carry: f64,
}

impl<const D: usize, const FUSED: bool> RowKernel<D, FUSED> {
    #[inline(always)]
    fn new(problem: &DiscreteProblem, d: usize, coupled: usize) -> Self {
        Self { d, coupled, m: scale(&problem.m, 1.0), s: scale(&problem.s, 1.0) }
    }

    #[inline(always)]
    fn advance(&self, row: &mut GridRow, carried: &mut [Block], stride: usize) {
        let (d, ring) = (self.d, carried.len() / stride);
        // Smaller U first, since a diagonal needs X at every U below its own.
        for block in ((row.origin - row.top) / WIDTH..=row.origin / WIDTH).rev() {
            let z = &mut carried[block % ring * stride..][..stride];
            // Lane n ends at U = widest − n. Lanes outside the row hold garbage that nothing reads.
            let widest = row.origin - block * WIDTH;
            let (first, last) = (widest.saturating_sub(WIDTH - 1), widest.min(row.top));
            let (zero, carry) = ([Block::default(); D], f64::from(row.carries));
            let mut delta = zero;
            for u in first..=last {
                for a in 0..d {
                    let before = if u > 0 { z[(u - 1) * d + a].0[widest - u] } else { 0.0 };
                    z[u * d + a].0[widest - u] = before + row.larger[u * d + a];
                    delta[a].0[widest - u] = row.delta[u * d + a];
                }
            }
            let mut state = Running { delta, run: zero, carry };
            let v = self.step(row, &mut z[..d], 0, &mut state, (first == 0).then_some(widest));
            if row.second_order {
                // The corner at u = 0 belongs to this row's cells only.
                for a in 0..self.coupled {
                    state.delta[a] = state.delta[a].plus::<FUSED>(carry, state.run[a]);
                    (z[a], state.run[a]) = (v[a], Block::default());
                }
            }
            for u in 1..first {
                self.step(row, &mut z[u * d..][..d], u, &mut state, None);
            }
            for u in first.max(1)..=last {
                self.step(row, &mut z[u * d..][..d], u, &mut state, Some(widest - u));
            }
        }
    }

    /// Returns V at `u`. The lane `ending`, if any, is that of the diagonal whose X this is.
    #[inline(always)]
    fn step(
        &self,
        row: &mut GridRow,
        z: &mut [Block],
        u: usize,
        state: &mut Running<D>,
        ending: Option<usize>,
    ) -> [Block; D] {
        let d = self.d;
        let mut v = [Block::default(); D];
        for a in 0..d {
            v[a] = z[a].and(state.delta[a]);
            if a < self.coupled {
                v[a] = v[a].plus::<FUSED>(state.carry, state.run[a]);
            }
        }
        let sx = &mut row.sx[u * d..][..d];
        if let Some(lane) = ending {
            let x = &mut row.x[u * d..][..d];
            for a in 0..d {
                z[a] = v[a];
                x[a] = z[a].0[lane];
            }
            for a in 0..self.coupled {
                sx[a] = (0..d).rev().fold(0.0, |sum, b| plus::<FUSED>(sum, self.s[a][b], x[b]));
            }
        }
        let weight = row.weights[u];
        for a in 0..self.coupled {
            let mut integrand = Lanes([sx[a]; WIDTH]);
            for b in (0..d).rev() {
                integrand = integrand.plus::<FUSED>(self.m[a][b], v[b]);
            }
            state.run[a] = state.run[a].plus::<FUSED>(weight, integrand);
        }
        for a in 0..d {
            z[a] = if a < self.coupled { v[a].and(state.run[a]) } else { v[a] };
        }
        v
    }
}
