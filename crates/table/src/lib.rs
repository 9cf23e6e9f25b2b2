//! Tables of numbers, read as people save them.
//!
//! A [`Reader`] finds the encoding, separator, header and decimal mark of what spreadsheets, pandas,
//! R, Mathematica, Fortran and HEPData write. It gives the same [`Table`] as a clean file would, or
//! an [`Error`] that names the line. Whatever it leaves out, it reports as a [`Warning`].
//! Numbers that are already in memory go through [`Table::from_cells`], which keeps them exact. The
//! feature `spreadsheets` adds Excel workbooks.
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
mod heading;
mod limits;
mod numbers;
mod parse;
mod reader;
mod rows;
mod scale;
mod spacing;
#[cfg(feature = "spreadsheets")]
mod spreadsheet;
mod table;
mod text;

pub use cells::Cells;
#[doc(hidden)]
pub use columns::X_STEMS;
pub use error::{Cause, Error, Warning};
pub use heading::Heading;
pub use limits::{MOST_BYTES, MOST_CELLS, MOST_UNPACKED_BYTES};
pub use numbers::DecimalMark;
pub use reader::Reader;
pub use scale::Scale;
pub use table::{Column, Table};
pub use text::Text;
