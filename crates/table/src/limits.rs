//! The largest input that is read.

/// Bytes in one file.
pub const MOST_BYTES: u64 = 64 << 20;

/// Cells in one table.
pub const MOST_CELLS: usize = 5_000_000;

/// Bytes in a spreadsheet once it is unpacked.
pub const MOST_UNPACKED_BYTES: u64 = 256 << 20;
