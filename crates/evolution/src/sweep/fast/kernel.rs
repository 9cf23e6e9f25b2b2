//! The recursion of the O(N²) solver, on one tile of the grid.
//!
//! X_k and W_k are the k-fold running sums over u of X and of the neighbour amplitude. Y_k is what a
//! grid point hands to the next one on its diagonal. At each point, with depth n:
//!
//! ```text
//! X = W_0 = X_0 = Y_0 + δ + h² C col
//! for k = 1 … n:
//!     W_k     = Y_k + E_k δ + h W_{k−1}
//!     X_k    += h X_{k−1}
//!     Y_{k−1} = W_{k−1} + h M W_k + h S X_k          (and + h² B X for k = 1)
//! Y_n = W_n
//! ```
//!
//! Y and X_k both update in place.

#![expect(clippy::needless_range_loop, reason = "the indices are those of the formulas")]

use multiversion::multiversion;
use multiversion::target::target_cfg_f;

use super::ROWS;
use super::tile::{BLOCKS, Edge, Rows, Tile, moved_up, slot};
use crate::request::grid::Node;
use crate::sweep::lanes::{LANES, Lanes, for_shape, plus, scale};
use crate::sweep::problem::DiscreteProblem;
use crate::{Error, memory};

/// What is the same for every tile.
pub(super) struct Recursion<'a> {
    problem: &'a DiscreteProblem,
    depth: usize,
    last_row: usize,
    /// E_k[U−1] = h^k binom(U − 1 + k, k) for k = 1 … n, by U.
    e: Vec<f64>,
}

impl<'a> Recursion<'a> {
    pub fn new(problem: &'a DiscreteProblem, depth: usize, last: Node) -> Result<Self, Error> {
        let mut e = memory::filled::<f64>(depth * (last.u + 1))?;
        for u in 1..=last.u {
            let mut lower = 1.0;
            for k in 0..depth {
                lower = e[(u - 1) * depth + k] + problem.h * lower;
                e[u * depth + k] = lower;
            }
        }
        Ok(Self { problem, depth, last_row: last.j, e })
    }

    /// Computes `tile`, and turns `edge` from its bottom into its top.
    pub fn advance(&self, tile: &mut Tile, edge: &mut Edge) -> Result<(), Error> {
        sweep_on_this_processor(self, tile, edge)
    }

    /// Fills `delta` for the column of a strip that starts at `start`.
    #[inline(never)]
    fn increments(&self, start: Node, delta: &mut [Rows]) -> Result<(), Error> {
        let is_inside = start.j > 0 && start.u > 0 && !self.problem.is_cut_off(start);
        for (amplitude, delta) in delta.iter_mut().enumerate() {
            if let Some(uniform) = self.problem.uniform_increment(amplitude).filter(|_| is_inside) {
                *delta = Rows([Lanes([uniform; LANES]); BLOCKS]);
                continue;
            }
            for (row, j) in (start.j..=self.last_row).take(ROWS).enumerate() {
                delta[row] = self.problem.increment(amplitude, Node { j, u: start.u })?;
            }
        }
        Ok(())
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn sweep_on_this_processor(
    recursion: &Recursion,
    tile: &mut Tile,
    edge: &mut Edge,
) -> Result<(), Error> {
    const FUSED: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    for_shape!(recursion.problem, TileKernel::<FUSED>(recursion).sweep(recursion, tile, edge))
}

/// The matrices, scaled by the step, for `d` ≤ `D` amplitudes.
struct TileKernel<const D: usize, const FUSED: bool> {
    d: usize,
    coupled: usize,
    h: f64,
    hm: [[f64; D]; D],
    hs: [[f64; D]; D],
    h2c: [[f64; D]; D],
    h2b: [[f64; D]; D],
}

impl<const D: usize, const FUSED: bool> TileKernel<D, FUSED> {
    #[inline(always)]
    fn new(recursion: &Recursion, d: usize, coupled: usize) -> Self {
        let DiscreteProblem { h, m, s, c, b, .. } = recursion.problem;
        let (hm, hs, h2c, h2b) = (scale(m, *h), scale(s, *h), scale(c, h * h), scale(b, h * h));
        Self { d, coupled, h: *h, hm, hs, h2c, h2b }
    }

    #[inline(always)]
    fn sweep(&self, recursion: &Recursion, tile: &mut Tile, edge: &mut Edge) -> Result<(), Error> {
        let (d, n, is_constant) = (self.d, recursion.depth, recursion.problem.is_constant_in_eta());
        let levels = (n + 1) * d;
        for column in 0..tile.width {
            let start = Node { j: tile.origin.j, u: tile.origin.u + column };
            let has_source = start.j == 0 || start.u == 0 || !is_constant;
            if has_source {
                recursion.increments(start, &mut tile.delta)?;
            }
            let x = &mut tile.x[column * d..][..d];
            let crossing = &mut edge.y[column * levels..][..levels];

            // z = Y_0 + δ, which is zero on the diagonals that the cutoff removes.
            for a in 0..d {
                for block in 0..BLOCKS {
                    x[a].0[block] = tile.y[slot(block, start.u) * levels + a * (n + 1)];
                }
                x[a].0[0] = moved_up(x[a].0[0], crossing[a * (n + 1)]);
                if has_source {
                    (0..BLOCKS).for_each(|block| {
                        x[a].0[block] = x[a].0[block].and(tile.delta[a].0[block])
                    });
                }
                if recursion.problem.is_cut_off(start) {
                    (0..ROWS.min(start.u - start.j)).for_each(|row| x[a][row] = 0.0);
                }
            }

            // The sum waits on one row after another, which leaves time to move block 0's Y up.
            let col = &mut tile.col[column * d..][..d];
            let mut running = [0.0; D];
            (0..d).for_each(|a| running[a] = edge.col[column * d + a]);
            let to_move = &mut tile.y[slot(0, start.u) * levels..][..levels];
            for lane in 0..LANES {
                self.sum_column(lane, x, &mut running, col);
                let share = lane * levels / LANES..(lane + 1) * levels / LANES;
                for (y, crossing) in to_move[share.clone()].iter_mut().zip(&mut crossing[share]) {
                    (*y, *crossing) = (moved_up(*y, *crossing), y.0[LANES - 1]);
                }
            }
            (0..d).for_each(|a| edge.col[column * d + a] = running[a]);

            let e = &recursion.e[start.u * n..][..n];
            for block in (0..BLOCKS).rev() {
                let x_0 = self.times(&self.h2c, d, self.load(col, block), self.load(x, block));
                (0..d).for_each(|a| x[a].0[block] = x_0[a]);
                let sums = &mut tile.sums[block * n * d..][..n * d];
                let y = &mut tile.y[slot(block, start.u) * levels..][..levels];
                if has_source {
                    self.climb(x_0, Some(self.load(&tile.delta, block)), e, y, sums);
                } else {
                    self.climb(x_0, None, e, y, sums);
                }
            }
        }
        Ok(())
    }

    /// `col[j + 1] = col[j] + X[j]` for the rows in one lane, with X = z + h² C col: the only
    /// serial step.
    #[inline(always)]
    fn sum_column(&self, lane: usize, z: &[Rows], running: &mut [f64; D], col: &mut [Rows]) {
        for block in 0..BLOCKS {
            let before = *running;
            for a in 0..self.d {
                col[a].0[block].0[lane] = before[a];
                running[a] += z[a].0[block].0[lane];
                for b in 0..self.d {
                    running[a] = plus::<FUSED>(running[a], self.h2c[a][b], before[b]);
                }
            }
        }
    }

    /// The loop over k, for one block of rows.
    #[inline(always)]
    fn climb(
        &self,
        x_0: [Lanes; D],
        delta: Option<[Lanes; D]>,
        e: &[f64],
        y: &mut [Lanes],
        sums: &mut [Lanes],
    ) {
        let (d, h) = (self.d, self.h);
        let (mut w, mut x) = (x_0, x_0);
        let mut w_below = self.times(&self.h2b, d, x_0, x_0);
        let (n, mut each) = (e.len(), y.chunks_exact_mut(e.len() + 1));
        // A slice for each amplitude keeps the compiler from making vectors across two of them.
        let y: [&mut [Lanes]; D] = std::array::from_fn(|a| {
            if a < d { each.next().expect("each amplitude has its levels") } else { &mut [] }
        });
        for (k, x_k) in (0..n).zip(sums.chunks_exact_mut(d)) {
            for a in 0..d {
                let mut z = y[a][k + 1];
                if let Some(delta) = &delta {
                    z = z.plus::<FUSED>(e[k], delta[a]);
                }
                w[a] = z.plus::<FUSED>(h, w[a]);
                x[a] = x_k[a].plus::<FUSED>(h, x[a]);
                x_k[a] = x[a];
            }
            let next = self.times(&self.hm, self.coupled, w, w_below);
            let next = self.times(&self.hs, self.coupled, x, next);
            for a in 0..d {
                y[a][k] = next[a];
            }
            w_below = w;
        }
        for a in 0..d {
            y[a][n] = w[a];
        }
    }

    /// `sum + matrix × vector`, where the matrix is zero from row `rows` on.
    #[inline(always)]
    fn times(
        &self,
        matrix: &[[f64; D]; D],
        rows: usize,
        vector: [Lanes; D],
        mut sum: [Lanes; D],
    ) -> [Lanes; D] {
        for a in 0..rows {
            for b in 0..self.d {
                sum[a] = sum[a].plus::<FUSED>(matrix[a][b], vector[b]);
            }
        }
        sum
    }

    #[inline(always)]
    fn load(&self, rows: &[Rows], block: usize) -> [Lanes; D] {
        let mut lanes = [Lanes::default(); D];
        for a in 0..self.d {
            lanes[a] = rows[a].0[block];
        }
        lanes
    }
}
