//! What this crate refuses, and what it only warns of.

use std::io;

use crate::limits::{MOST_BYTES, MOST_CELLS};

/// A table that cannot be read, or a column that cannot be found in it.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{}{file}: {cause}", if cause.is_unreadable() { "cannot read " } else { "" })]
pub struct Error {
    file: String,
    cause: Box<Cause>,
}

impl Error {
    pub(crate) fn new(file: &str, cause: Cause) -> Self {
        Self { file: file.to_owned(), cause: Box::new(cause) }
    }

    /// The file's name.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// What is wrong with it.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }
}

/// Why a table cannot be used.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Cause {
    #[error("{message}")]
    Io { kind: io::ErrorKind, message: String },

    #[error("it is past the limit of {} MiB", MOST_BYTES >> 20)]
    TooLarge,

    #[error("it is {kind}: {remedy}")]
    NotText { kind: &'static str, remedy: &'static str },

    #[error("it has no rows with two or more numbers")]
    NoData,

    #[error("it is past the limit of {} cells", MOST_CELLS)]
    TooManyCells,

    #[error("line {line} has {found} fields where the table has {expected}")]
    FieldCount { line: usize, found: usize, expected: usize },

    #[error(
        "the header on line {line} has {found} fields but the rows have {expected}{}",
        if *by_commas { ": if they hold decimal commas, separate the fields with ; or tabs" } else { "" }
    )]
    HeaderCount { line: usize, found: usize, expected: usize, by_commas: bool },

    #[error("a second table starts on line {line}: keep one table in a file")]
    SecondTable { line: usize },

    #[error("line {line}: {text:?} in column {column} is not a finite number")]
    NotANumber { line: usize, column: String, text: String },

    #[error("line {line}: the mark in {text:?} may be decimal or group thousands")]
    AmbiguousMark { line: usize, text: String },

    #[error("it has no column {name:?}: use one of {}", valid.join(", "))]
    UnknownColumn { name: String, valid: Vec<String> },

    #[error("the name {name:?} fits the columns {numbers:?}: give the number of one")]
    AmbiguousColumn { name: String, numbers: Vec<usize> },

    #[error("lines {first} and {second} both have {column} = {value}")]
    Repeated { first: usize, second: usize, column: String, value: f64 },

    #[error("column {column} has {found} values where the first has {expected}")]
    ColumnLength { column: String, found: usize, expected: usize },

    #[error(
        "column {name:?} may hold the scale or its square: name it \"Q2 [GeV^2]\" or \"Q [GeV]\""
    )]
    UnclearScale { name: String },

    #[error("the columns {} give different scales: keep one", names.join(" and "))]
    TwoScales { names: Vec<String> },

    #[error("line {line}: {cause}")]
    List { line: usize, cause: &'static str },

    #[error("it is JSON but no table: {cause}")]
    Json { cause: String },

    #[error("the spreadsheet {cause}")]
    Spreadsheet { cause: String },
}

impl Cause {
    fn is_unreadable(&self) -> bool {
        matches!(self, Self::Io { .. } | Self::TooLarge | Self::NotText { .. })
    }
}

/// Something in a file that was not taken as data.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Warning {
    #[error("{} taken for a title or footer and left out: {text:?}", listed(lines))]
    Skipped { lines: Vec<usize>, text: String },

    #[error(
        "{} commented out, and left out although shaped like a row of the table",
        listed(lines)
    )]
    CommentedOut { lines: Vec<usize> },

    #[error("line {line} holds no number, and was read as the units of the header above it")]
    Units { line: usize },

    #[error(
        "line {line} was read as a row, although it may be the column numbers 0, 1, … of pandas"
    )]
    MaybeHeader { line: usize },
}

fn listed(lines: &[usize]) -> String {
    let shown: Vec<_> = lines.iter().take(8).map(usize::to_string).collect();
    match lines.len() {
        1 => format!("line {} was", shown[0]),
        ..=8 => format!("lines {} were", shown.join(", ")),
        count => format!("lines {} and {} more were", shown.join(", "), count - shown.len()),
    }
}
