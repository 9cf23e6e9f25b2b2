//! What a parser finds in a file, before any cell is read as a number.

use crate::error::Warning;

/// A line's number and its text.
pub(crate) type NumberedLine<'a> = (usize, &'a str);

/// The cells of one line, as they were written.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct TextRow {
    pub line: usize,
    pub cells: Vec<String>,
}

/// A file, cut into cells. There is a row or more, all of one length.
#[derive(Default)]
pub(crate) struct Parts {
    pub names: Option<Vec<String>>,
    pub rows: Vec<TextRow>,
    pub warnings: Vec<Warning>,
    pub settings: Vec<(String, String)>,
    /// Every comment and title that is neither the header nor a row, with its line.
    pub comments: Vec<(usize, String)>,
}
