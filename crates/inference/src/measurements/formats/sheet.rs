//! A table in the one form that every format is brought to.

use std::sync::Arc;

use helicity_table::Table;

use crate::{Origin, Warning};

/// One table of a file. A HEPData file has one for each dependent variable.
#[derive(Debug, Clone)]
pub(crate) struct Sheet {
    pub file: Arc<str>,
    /// Which of the file's tables it is, if it has several.
    pub part: Option<Arc<str>>,
    pub format: Format,
    /// Each row's line, or in YAML its number.
    pub lines: Vec<usize>,
    pub fields: Vec<Field>,
    pub warnings: Vec<Warning>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Plain,
    HepDataCsv,
    HepDataYaml,
}

/// A column, or something that the file says of all its rows.
#[derive(Debug, Clone)]
pub(crate) struct Field {
    pub name: String,
    pub kind: FieldKind,
    /// One for each row, or a single one for them all.
    pub cells: Vec<FieldCell>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum FieldKind {
    /// A column that only its name explains, with its number from 1 if it has one.
    Column(Option<usize>),
    /// The dependent variable of a HEPData table.
    Dependent,
    /// One side of one of its errors.
    LabelledError { label: String, side: Side },
    /// What follows a ± in the cells of the field `owner`: the first of two, the second, or the only one.
    AfterPlusMinus { owner: String, place: usize, count: usize },
    /// A qualifier, or `key = value` in a comment. One below the first row may not be meant for all.
    Statement { is_above: bool },
    /// Any other comment. Its name is its text.
    Prose { is_among_rows: bool },
    /// What a file says of itself, such as its name or description.
    Metadata,
}

/// One side of an asymmetric error.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Up,
    Down,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct FieldCell {
    pub text: String,
    /// For `5%` it is 5.
    pub number: Option<f64>,
    pub is_percent: bool,
}

impl FieldCell {
    /// `parse` reads a number as the cell's file writes them.
    pub fn new(text: &str, parse: impl Fn(&str) -> Option<f64>) -> Self {
        let text = text.trim();
        let bare = text.strip_suffix('%');
        let number = parse(bare.unwrap_or(text).trim());
        Self { text: text.to_owned(), number, is_percent: bare.is_some() && number.is_some() }
    }

    /// A cell whose number, if it has one, has a decimal point.
    pub fn plain(text: &str) -> Self {
        Self::new(text, |text| {
            text.replace('−', "-").parse().ok().filter(|at: &f64| at.is_finite())
        })
    }

    pub fn is_blank(&self) -> bool {
        self.number.is_none() && Table::is_blank(&self.text)
    }
}

impl Field {
    pub fn statement(key: &str, value: &str, is_above: bool) -> Self {
        let (name, cells) = (key.trim().to_owned(), vec![FieldCell::plain(value)]);
        Self { name, kind: FieldKind::Statement { is_above }, cells }
    }

    pub fn metadata(key: &str, value: &str) -> Self {
        Self { kind: FieldKind::Metadata, ..Self::statement(key, value, true) }
    }

    pub fn prose(text: &str, is_among_rows: bool) -> Self {
        Self { kind: FieldKind::Prose { is_among_rows }, ..Self::statement(text, "", true) }
    }

    /// Whether it has one cell for all the rows.
    pub fn is_comment(&self) -> bool {
        matches!(
            self.kind,
            FieldKind::Statement { .. } | FieldKind::Prose { .. } | FieldKind::Metadata
        )
    }

    /// Its number among the columns of a file, from 1.
    pub fn number(&self) -> Option<usize> {
        match self.kind {
            FieldKind::Column(number) => number,
            _ => None,
        }
    }

    pub fn cell(&self, row: usize) -> &FieldCell {
        &self.cells[if self.is_comment() { 0 } else { row }]
    }

    /// Whether most of the cells that hold something hold numbers.
    pub fn is_numeric(&self) -> bool {
        let votes = self.cells.iter().filter(|cell| !cell.is_blank());
        votes.map(|cell| if cell.number.is_some() { 1 } else { -1 }).sum::<i64>() > 0
    }

    /// The name by which a user gives it a role. A `#` tells a comment from a column.
    pub fn handle(&self) -> String {
        match &self.kind {
            FieldKind::Prose { .. } | FieldKind::Metadata => "comments".to_owned(),
            FieldKind::Statement { .. } => format!("#{}", self.name),
            FieldKind::LabelledError { label, .. } => label.clone(),
            _ => self.name.clone(),
        }
    }

    /// How it is shown: a column by its name, and a comment much as it was written.
    pub fn shown(&self) -> String {
        const MOST_CHARACTERS: usize = 100;
        let whole = match self.kind {
            FieldKind::Prose { .. } => format!("#{}", self.name),
            _ if self.is_comment() => format!("#{} = {}", self.name, self.cells[0].text),
            _ => return self.name.clone(),
        };
        let more = if whole.chars().count() > MOST_CHARACTERS { "…" } else { "" };
        whole.chars().take(MOST_CHARACTERS).chain(more.chars()).collect()
    }
}

impl Sheet {
    pub fn is_hepdata(&self) -> bool {
        self.format != Format::Plain
    }

    /// The file, and the part of it.
    pub fn title(&self) -> String {
        self.part.as_ref().map_or(self.file.to_string(), |part| format!("{} ({part})", self.file))
    }

    pub fn origin(&self, row: usize) -> Origin {
        let variable = self.part.clone().filter(|_| self.format == Format::HepDataYaml);
        Origin {
            file: self.file.clone(),
            variable,
            line: self.lines[row],
            row,
            rows: self.lines.len(),
        }
    }
}
