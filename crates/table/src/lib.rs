//! Tables of numbers, read as people save them.
//!
//! A [`Reader`] finds the encoding, separator, header and decimal mark of what spreadsheets, pandas,
//! R, Mathematica, Fortran and HEPData write. It gives the same [`Table`] as a clean file would, or
//! an [`Error`] that names the line. Whatever it leaves out, it reports as a [`Warning`].
//!
//! ```
//! use helicity_table::{Reader, Text};
//!
//! let text = Text::new("example", "x;f [10^-3]\n0,1;2,5\n0,2;4\n");
//! let table = Reader::new().parse(&text)?;
//! let column = table.named("f")?;
//! assert_eq!(table.numbers(column)?, [2.5, 4.0]);
//! assert_eq!(table.heading(column).factor(), Some(1e-3));
//! # Ok::<(), helicity_table::Error>(())
//! ```

mod cells;
mod columns;
mod error;
mod header;
mod heading;
mod json;
mod layout;
mod lists;
mod numbers;
mod reader;
mod scale;
mod spacing;
mod table;
mod text;

pub use error::{Cause, Error, Warning};
pub use heading::Heading;
pub use numbers::DecimalMark;
pub use reader::Reader;
pub use scale::Scale;
pub use table::{Column, Table};
pub use text::Text;

/// Bytes in one file.
pub const MOST_BYTES: u64 = 64 << 20;

/// Cells in one table.
pub const MOST_CELLS: usize = 5_000_000;

/// The [stems](Heading::stem) of a column of Bjorken x.
pub const X_STEMS: &[&str] = &["x", "xbj", "xb", "xbjorken", "bjorkenx", "<x>", "meanx"];
