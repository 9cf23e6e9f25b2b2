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
//! Y is stored by diagonal and X_k by row, so both update in place.

#![expect(clippy::needless_range_loop, reason = "the indices are those of the formulas")]

use multiversion::multiversion;
use multiversion::target::target_cfg_f;

use super::{COLUMNS, ROWS};
use crate::request::grid::Node;
use crate::sweep::lanes::{LANES, Lanes, for_shape, plus, scale};
use crate::sweep::problem::DiscreteProblem;
use crate::{Error, memory};

const BLOCKS: usize = ROWS / LANES;

/// Diagonals that cross a tile, padded to an odd number of cache lines to spread them over the cache.
const DIAGONALS: usize = ROWS + COLUMNS + LANES;

/// What a tile hands to the tile above it.
pub(super) struct Edge {
    /// Y, by level and amplitude.
    y: Vec<[f64; COLUMNS]>,
    /// Σ_{j' < j} X[j', U], by amplitude.
    col: Vec<[f64; COLUMNS]>,
}

impl Edge {
    /// The edge below the grid, where everything is zero.
    pub fn bottom(d: usize, depth: usize) -> Result<Self, Error> {
        let mut y = memory::reserved(d * (depth + 1))?;
        y.resize(d * (depth + 1), [0.0; COLUMNS]);
        Ok(Self { y, col: vec![[0.0; COLUMNS]; d] })
    }
}

/// A tile's results, and the state that moves along a strip from one tile to the next.
pub(super) struct Tile {
    /// The lowest j and U.
    pub origin: Node,
    /// How many columns were computed.
    width: usize,
    /// X, by column and amplitude.
    x: Vec<[f64; ROWS]>,
    /// Σ_{j' < j} X[j', U], by column and amplitude.
    col: Vec<[f64; ROWS]>,
    /// δ in the current column, by amplitude.
    delta: Vec<[f64; ROWS]>,
    /// Y_k for k = 0 … n, by level and amplitude.
    y: Vec<[f64; DIAGONALS]>,
    /// X_k for k = 1 … n, by block of rows, level and amplitude.
    sums: Vec<Lanes>,
}

impl Tile {
    pub fn new(d: usize, depth: usize) -> Self {
        Self {
            origin: Node { j: 0, u: 0 },
            width: 0,
            x: vec![[0.0; ROWS]; d * COLUMNS],
            col: vec![[0.0; ROWS]; d * COLUMNS],
            delta: vec![[0.0; ROWS]; d],
            y: vec![[0.0; DIAGONALS]; d * (depth + 1)],
            sums: vec![Lanes::default(); BLOCKS * depth * d],
        }
    }

    /// X and Σ_{j' < j} X[j', U] in each computed column, by amplitude and row.
    pub fn columns(&self) -> impl Iterator<Item = (&[[f64; ROWS]], &[[f64; ROWS]])> {
        let d = self.delta.len();
        self.x.chunks_exact(d).zip(self.col.chunks_exact(d)).take(self.width)
    }

    /// Computes `width` columns from `origin`, and turns `edge` from this tile's bottom into its top.
    pub fn advance(
        &mut self,
        recursion: &Recursion,
        origin: Node,
        width: usize,
        edge: &mut Edge,
    ) -> Result<(), Error> {
        (self.origin, self.width) = (origin, width);
        if origin.u == 0 {
            self.y.fill([0.0; DIAGONALS]);
            self.sums.fill(Lanes::default());
        }
        for (y, below) in self.y.iter_mut().zip(&edge.y) {
            y.copy_within(..ROWS, COLUMNS);
            y[..COLUMNS].copy_from_slice(below);
        }
        sweep_on_this_processor(recursion, self, &mut edge.col)?;
        for (y, above) in self.y.iter().zip(&mut edge.y) {
            above.copy_from_slice(&y[ROWS..ROWS + COLUMNS]);
        }
        Ok(())
    }
}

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

    /// Fills `delta` for the column of a strip that starts at `start`.
    #[inline(never)]
    fn increments(&self, start: Node, delta: &mut [[f64; ROWS]]) -> Result<(), Error> {
        for (amplitude, delta) in delta.iter_mut().enumerate() {
            for (j, delta) in (start.j..=self.last_row).zip(delta) {
                *delta = self.problem.increment(amplitude, Node { j, u: start.u })?;
            }
        }
        Ok(())
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn sweep_on_this_processor(
    recursion: &Recursion,
    tile: &mut Tile,
    col: &mut [[f64; COLUMNS]],
) -> Result<(), Error> {
    const FUSED: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    for_shape!(recursion.problem, TileKernel::<FUSED>(recursion).sweep(recursion, tile, col))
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
    fn sweep(
        &self,
        recursion: &Recursion,
        tile: &mut Tile,
        col: &mut [[f64; COLUMNS]],
    ) -> Result<(), Error> {
        let (d, n, is_constant) = (self.d, recursion.depth, recursion.problem.is_constant_in_eta());
        for column in 0..tile.width.min(COLUMNS) {
            let start = Node { j: tile.origin.j, u: tile.origin.u + column };
            let has_source = start.j == 0 || start.u == 0 || !is_constant;
            if has_source {
                recursion.increments(start, &mut tile.delta)?;
            }
            let diagonal = COLUMNS - 1 - column;
            let x = &mut tile.x[column * d..][..d];

            // Y_0 + δ, which is zero on the diagonals that the cutoff removes.
            for a in 0..d {
                x[a].copy_from_slice(&tile.y[a][diagonal..diagonal + ROWS]);
                if has_source {
                    x[a].iter_mut().zip(tile.delta[a]).for_each(|(x, delta)| *x += delta);
                }
                if recursion.problem.is_cut_off(start) {
                    x[a][..ROWS.min(start.u - start.j)].fill(0.0);
                }
            }

            let mut running = [0.0; D];
            (0..d).for_each(|a| running[a] = col[a][column]);
            let col_by_row = &mut tile.col[column * d..][..d];
            let e = &recursion.e[start.u * n..][..n];
            self.sum_column(0, x, &mut running, col_by_row);
            for block in 0..BLOCKS {
                let row = block * LANES;
                // One block ahead, so that this serial sum overlaps with the vector work.
                if block + 1 < BLOCKS {
                    self.sum_column(row + LANES, x, &mut running, col_by_row);
                }
                let x_0 = self.times(&self.h2c, d, self.load(col_by_row, row), self.load(x, row));
                (0..d).for_each(|a| x_0[a].store(&mut x[a], row));
                let sums = &mut tile.sums[block * n * d..][..n * d];
                let at = diagonal + row;
                if has_source {
                    self.climb(x_0, Some(self.load(&tile.delta, row)), e, &mut tile.y, at, sums);
                } else {
                    self.climb(x_0, None, e, &mut tile.y, at, sums);
                }
            }
            (0..d).for_each(|a| col[a][column] = running[a]);
        }
        Ok(())
    }

    /// `col[j + 1] = col[j] + X[j]` for one block, with X = z + h² C col: the only serial step.
    #[inline(always)]
    fn sum_column(
        &self,
        first_row: usize,
        z: &[[f64; ROWS]],
        running: &mut [f64; D],
        col: &mut [[f64; ROWS]],
    ) {
        for row in first_row..first_row + LANES {
            let before = *running;
            for a in 0..self.d {
                col[a][row] = before[a];
                running[a] += z[a][row];
                for b in 0..self.d {
                    running[a] = plus::<FUSED>(running[a], self.h2c[a][b], before[b]);
                }
            }
        }
    }

    /// The loop over k, for one block of rows whose first diagonal is `at`.
    #[inline(always)]
    fn climb(
        &self,
        x_0: [Lanes; D],
        delta: Option<[Lanes; D]>,
        e: &[f64],
        y: &mut [[f64; DIAGONALS]],
        at: usize,
        sums: &mut [Lanes],
    ) {
        let (d, h) = (self.d, self.h);
        let (mut w, mut x) = (x_0, x_0);
        let mut w_below = self.times(&self.h2b, d, x_0, x_0);
        let (mut y_below, y_above) = y.split_at_mut(d);
        for ((y_k, x_k), &e_k) in y_above.chunks_exact_mut(d).zip(sums.chunks_exact_mut(d)).zip(e) {
            for a in 0..d {
                let mut z = Lanes::load(&y_k[a], at);
                if let Some(delta) = &delta {
                    z = z.plus::<FUSED>(e_k, delta[a]);
                }
                w[a] = z.plus::<FUSED>(h, w[a]);
                x[a] = x_k[a].plus::<FUSED>(h, x[a]);
                x_k[a] = x[a];
            }
            let next = self.times(&self.hm, self.coupled, w, w_below);
            let next = self.times(&self.hs, self.coupled, x, next);
            for a in 0..d {
                next[a].store(&mut y_below[a], at);
            }
            (w_below, y_below) = (w, y_k);
        }
        for a in 0..d {
            w[a].store(&mut y_below[a], at);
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
    fn load(&self, rows: &[[f64; ROWS]], row: usize) -> [Lanes; D] {
        let mut lanes = [Lanes::default(); D];
        for a in 0..self.d {
            lanes[a] = Lanes::load(&rows[a], row);
        }
        lanes
    }
}
