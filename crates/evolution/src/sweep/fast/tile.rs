//! The numbers of one tile, laid out so that no vector straddles two cache lines.
//!
//! Row r of a strip is in block r mod [`BLOCKS`], at lane r div [`BLOCKS`]. What a row hands to the
//! row above then stays in its lane, and only the last block's has to move up by one. With
//! consecutive rows in a vector, every block's would.

use std::ops::{Index, IndexMut};

use super::{COLUMNS, ROWS};
use crate::request::grid::Node;
use crate::sweep::lanes::{LANES, Lanes};
use crate::{Error, memory};

/// Vectors in one column of a strip.
pub(super) const BLOCKS: usize = ROWS / LANES;

/// One number for each row of a strip. It is indexed by row.
#[derive(Clone, Copy, Default)]
pub(super) struct Rows(pub [Lanes; BLOCKS]);

impl Index<usize> for Rows {
    type Output = f64;

    #[inline(always)]
    fn index(&self, row: usize) -> &f64 {
        &self.0[row % BLOCKS].0[row / BLOCKS]
    }
}

impl IndexMut<usize> for Rows {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut f64 {
        &mut self.0[row % BLOCKS].0[row / BLOCKS]
    }
}

/// What a tile hands to the tile above it.
pub(super) struct Edge {
    /// The Y that the top row hands on, by receiving column, amplitude and level.
    pub y: Vec<f64>,
    /// Σ_{j' < j} X[j', U], by column and amplitude.
    pub col: Vec<f64>,
}

impl Edge {
    /// The edge below the grid, where everything is zero.
    pub fn bottom(d: usize, depth: usize) -> Result<Self, Error> {
        Ok(Self { y: memory::filled(COLUMNS * d * (depth + 1))?, col: vec![0.0; COLUMNS * d] })
    }
}

/// Where a block finds its Y in the column `u`. It leaves its own there, which in the next column
/// is the next block's slot.
#[inline(always)]
pub(super) fn slot(block: usize, u: usize) -> usize {
    (block + BLOCKS - u % BLOCKS) % BLOCKS
}

/// `lanes` moved up by one, with `lowest` in the lane that this frees.
#[inline(always)]
pub(super) fn moved_up(lanes: Lanes, lowest: f64) -> Lanes {
    let mut moved = Lanes([lowest; LANES]);
    moved.0[1..].copy_from_slice(&lanes.0[..LANES - 1]);
    moved
}

/// A tile's results, and the state that moves along a strip from one tile to the next.
pub(super) struct Tile {
    /// The lowest j and U.
    pub origin: Node,
    /// How many columns were computed.
    pub width: usize,
    /// X, by column and amplitude.
    pub x: Vec<Rows>,
    /// Σ_{j' < j} X[j', U], by column and amplitude.
    pub col: Vec<Rows>,
    /// δ in the current column, by amplitude.
    pub delta: Vec<Rows>,
    /// Y_k for k = 0 … n, by [`slot`], amplitude and level.
    pub y: Vec<Lanes>,
    /// X_k for k = 1 … n, by block, level and amplitude.
    pub sums: Vec<Lanes>,
}

impl Tile {
    pub fn new(d: usize, depth: usize) -> Self {
        Self {
            origin: Node { j: 0, u: 0 },
            width: 0,
            x: vec![Rows::default(); COLUMNS * d],
            col: vec![Rows::default(); COLUMNS * d],
            delta: vec![Rows::default(); d],
            y: vec![Lanes::default(); BLOCKS * d * (depth + 1)],
            sums: vec![Lanes::default(); BLOCKS * depth * d],
        }
    }

    /// Makes this the tile of `width` columns from `origin`. A strip starts with nothing carried.
    pub fn move_to(&mut self, origin: Node, width: usize) {
        (self.origin, self.width) = (origin, width);
        if origin.u == 0 {
            self.y.fill(Lanes::default());
            self.sums.fill(Lanes::default());
        }
    }

    /// X and Σ_{j' < j} X[j', U] in each computed column, by amplitude.
    pub fn columns(&self) -> impl Iterator<Item = (&[Rows], &[Rows])> {
        let d = self.delta.len();
        self.x.chunks_exact(d).zip(self.col.chunks_exact(d)).take(self.width)
    }
}
