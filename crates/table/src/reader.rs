//! From text to a table.

use std::path::Path;

use crate::error::{Cause, Error};
use crate::limits::MOST_CELLS;
use crate::numbers::DecimalMark;
use crate::parse::{json, layout, lists};
use crate::table::Table;
use crate::text::Text;

/// How to read tables. By default everything is found from the file.
#[derive(Debug, Clone, Default)]
pub struct Reader {
    decimal: Option<DecimalMark>,
    hints: Vec<String>,
}

impl Reader {
    /// A reader with no hints.
    pub fn new() -> Self {
        Self::default()
    }

    /// Settles the decimal mark, which is needed only if every number looks like `1,234`.
    pub fn with_decimal(self, decimal: Option<DecimalMark>) -> Self {
        Self { decimal, ..self }
    }

    /// Gives [stems](crate::Heading::stem) that mark a line as the header, so that it is found in a
    /// comment or above a row of units.
    pub fn with_hints(self, stems: &[&str]) -> Self {
        Self { hints: stems.iter().map(ToString::to_string).collect(), ..self }
    }

    /// Reads a file, or standard input for `-`.
    ///
    /// # Errors
    ///
    /// As [`Text::read`] and [`parse`](Self::parse).
    pub fn read(&self, path: &Path) -> Result<Table, Error> {
        self.parse(&Text::read(path)?)
    }

    /// Reads a text table, a nested list, or JSON.
    ///
    /// # Errors
    ///
    /// If it is past [`MOST_CELLS`], holds no table or two, has a row of the wrong length, or its
    /// decimal mark is in doubt.
    pub fn parse(&self, text: &Text) -> Result<Table, Error> {
        let (contents, ends_cell) = (text.contents(), |byte: &u8| b"\n,;|\t ".contains(byte));
        let cells = contents
            .as_bytes()
            .windows(2)
            .filter(|pair| ends_cell(&pair[1]) && pair != b"  ")
            .count();
        let (parts, decimal) = if cells > MOST_CELLS {
            (Err(Cause::TooManyCells), None)
        } else if json::recognises(contents) {
            (json::parse(contents), Some(DecimalMark::Point))
        } else if let Some(list) = lists::recognise(contents) {
            (lists::parse(&list), Some(DecimalMark::Point))
        } else {
            (layout::parse(contents, &self.hints), self.decimal)
        };
        parts
            .and_then(|parts| Table::new(text.name(), parts, decimal))
            .map_err(|cause| Error::new(text.name(), cause))
    }
}
