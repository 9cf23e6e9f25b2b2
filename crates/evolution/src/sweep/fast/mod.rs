//! The O(N²) solver.
//!
//! [`kernel`] holds the recursion, [`tile`] the numbers that it works on, [`pipeline`] the order in
//! which the grid is swept, and [`sink`] what is kept of it.

mod kernel;
mod pipeline;
mod sink;
mod tile;

pub(crate) use pipeline::FastSweep;

/// Rows j in a strip: few enough that a column's repeated sums stay in the first-level cache.
const ROWS: usize = 32;

/// Columns U in a tile: enough that passing a tile's edge on costs little beside computing it.
const COLUMNS: usize = 128;
