//! A table's rows, and the numbers in them.

use crate::numbers::{self, DecimalMark, is_missing, is_number};
use crate::{Cause, Error, MOST_CELLS, Warning, spacing};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

/// What a parser finds. There is a row or more, all of one length.
#[derive(Default)]
pub(crate) struct Parts {
    pub names: Option<Vec<String>>,
    pub rows: Vec<Row>,
    pub warnings: Vec<Warning>,
    pub settings: Vec<(String, String)>,
}

/// One column of a [`Table`]. Using it on another table may panic.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Column(pub(crate) usize);

/// Named columns of cells, each row with its line in the file.
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    file: String,
    /// Each column's name, if there is a header.
    pub(crate) names: Option<Vec<String>>,
    /// Whether each column holds numbers.
    pub(crate) numeric: Vec<bool>,
    marks: Vec<DecimalMark>,
    rows: Vec<Row>,
    warnings: Vec<Warning>,
    settings: Vec<(String, String)>,
}

impl Table {
    pub(crate) fn new(
        file: &str,
        parts: Parts,
        decimal: Option<DecimalMark>,
    ) -> Result<Self, Cause> {
        let Parts { names, rows, warnings, settings } = parts;
        let width = rows[0].cells.len();
        let is_numeric = |n: usize| {
            let given = rows.iter().map(|row| &row.cells[n]).filter(|cell| !is_missing(cell));
            given.take(200).map(|cell| if is_number(cell) { 1 } else { -1 }).sum::<i32>() > 0
        };
        let marks =
            decimal.map_or_else(|| numbers::decimal_marks(&rows), |mark| Ok(vec![mark; width]))?;
        Ok(Self {
            file: file.to_owned(),
            names,
            numeric: (0..width).map(is_numeric).collect(),
            marks,
            rows,
            warnings,
            settings,
        })
    }

    /// A table of named columns of cells. Its rows count as lines, from 1.
    ///
    /// # Errors
    ///
    /// If the columns are empty, differ in length, or are past [`MOST_CELLS`].
    pub fn from_columns(name: &str, columns: &[(String, Vec<String>)]) -> Result<Self, Error> {
        let expected = columns.first().map_or(0, |(_, cells)| cells.len());
        let table = match columns.iter().find(|(_, cells)| cells.len() != expected) {
            Some((column, cells)) => {
                Err(Cause::ColumnLength { column: column.clone(), found: cells.len(), expected })
            }
            None if expected == 0 => Err(Cause::NoData),
            None if expected * columns.len() > MOST_CELLS => Err(Cause::TooManyCells),
            None => {
                let row = |n: usize| Row {
                    line: n + 1,
                    cells: columns.iter().map(|(_, cells)| cells[n].clone()).collect(),
                };
                let names = Some(columns.iter().map(|(name, _)| name.clone()).collect());
                let parts =
                    Parts { names, rows: (0..expected).map(row).collect(), ..Parts::default() };
                Self::new(name, parts, Some(DecimalMark::Point))
            }
        };
        table.map_err(|cause| Error::new(name, cause))
    }

    /// The file's name.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// What was left out of the file.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// What the file says about itself: `key = value` above the table, HEPData's qualifiers, or the
    /// settings in JSON.
    pub fn settings(&self) -> &[(String, String)] {
        &self.settings
    }

    /// Each row's line in the file.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = usize> {
        self.rows.iter().map(|row| row.line)
    }

    /// A column's cells as they were written.
    pub fn texts(&self, column: Column) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row.cells[column.0].as_str())
    }

    /// A column's numbers, without the [factor](crate::Heading::factor) in its name.
    ///
    /// # Errors
    ///
    /// If a cell is not a finite number.
    pub fn numbers(&self, column: Column) -> Result<Vec<f64>, Error> {
        self.rows.iter().map(|row| self.number(row, column)).collect()
    }

    /// The same, with `None` for a cell that is empty or marks a missing value, as `nan` or `-` do.
    ///
    /// # Errors
    ///
    /// If any other cell is not a finite number.
    pub fn optional_numbers(&self, column: Column) -> Result<Vec<Option<f64>>, Error> {
        let number = |row: &Row| {
            (!numbers::is_blank(&row.cells[column.0])).then(|| self.number(row, column)).transpose()
        };
        self.rows.iter().map(number).collect()
    }

    /// Keeps the rows whose number in `column` passes `test`.
    ///
    /// # Errors
    ///
    /// As [`numbers`](Self::numbers).
    pub fn retain(&mut self, column: Column, test: impl Fn(f64) -> bool) -> Result<(), Error> {
        let mut kept = self.numbers(column)?.into_iter().map(test);
        self.rows.retain(|_| kept.next().unwrap_or(false));
        Ok(())
    }

    /// Orders the rows by `column`.
    ///
    /// # Errors
    ///
    /// As [`numbers`](Self::numbers), and if a value repeats.
    pub fn sort_by(&mut self, column: Column) -> Result<(), Error> {
        let mut keyed: Vec<_> =
            self.numbers(column)?.into_iter().zip(self.rows.drain(..)).collect();
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        let repeated = keyed.windows(2).find(|pair| pair[0].0 == pair[1].0).map(|pair| {
            let (first, second) = (pair[0].1.line, pair[1].1.line);
            self.error(Cause::Repeated {
                first,
                second,
                column: self.name(column),
                value: pair[0].0,
            })
        });
        self.rows = keyed.into_iter().map(|(_, row)| row).collect();
        repeated.map_or(Ok(()), Err)
    }

    /// A rising column, made exactly even if only its rounding in print makes it uneven.
    ///
    /// # Errors
    ///
    /// As [`numbers`](Self::numbers).
    pub fn abscissae(&self, column: Column) -> Result<Vec<f64>, Error> {
        Ok(spacing::unrounded(self.numbers(column)?, self.printed(column)))
    }

    /// The logarithms of a rising column, made exactly even likewise.
    ///
    /// # Errors
    ///
    /// As [`numbers`](Self::numbers).
    pub fn log_abscissae(&self, column: Column) -> Result<Vec<f64>, Error> {
        Ok(spacing::unrounded_logs(&self.numbers(column)?, self.printed(column)))
    }

    pub(crate) fn error(&self, cause: Cause) -> Error {
        Error::new(&self.file, cause)
    }

    fn printed(&self, column: Column) -> impl Iterator<Item = String> {
        self.texts(column).filter_map(move |text| numbers::canonical(text, self.marks[column.0]))
    }

    fn number(&self, row: &Row, column: Column) -> Result<f64, Error> {
        let text = &row.cells[column.0];
        numbers::parse(text, self.marks[column.0]).filter(|value| value.is_finite()).ok_or_else(
            || {
                self.error(Cause::NotANumber {
                    line: row.line,
                    column: self.name(column),
                    text: text.chars().take(40).collect(),
                })
            },
        )
    }
}
