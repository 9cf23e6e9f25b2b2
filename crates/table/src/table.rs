//! A table's rows, and the numbers in them.

use crate::cells::{Cells, StoredCells};
use crate::error::{Cause, Error, Warning};
use crate::limits::MOST_CELLS;
use crate::numbers::{self, DecimalMark};
use crate::rows::Parts;
use crate::spacing;

/// One column of a [`Table`]. Using it on another table may panic.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Column(pub(crate) usize);

/// Named columns of cells, each row with its line in the file.
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    file: String,
    /// Each column's name, if there is a header.
    names: Option<Vec<String>>,
    /// Whether each column holds numbers.
    pub(crate) numeric: Vec<bool>,
    cells: Vec<StoredCells>,
    lines: Vec<usize>,
    warnings: Vec<Warning>,
    settings: Vec<(String, String)>,
    comments: Vec<(usize, String)>,
}

impl Table {
    pub(crate) fn new(
        file: &str,
        parts: Parts,
        decimal: Option<DecimalMark>,
    ) -> Result<Self, Cause> {
        let Parts { names, rows, warnings, settings, comments } = parts;
        let width = rows[0].cells.len();
        let marks =
            decimal.map_or_else(|| numbers::decimal_marks(&rows), |mark| Ok(vec![mark; width]))?;
        let lines = rows.iter().map(|row| row.line).collect();
        let mut columns = vec![Vec::new(); width];
        for row in rows {
            columns.iter_mut().zip(row.cells).for_each(|(column, cell)| column.push(cell));
        }
        let printed = |(texts, mark)| StoredCells::Printed { texts, mark };
        let cells: Vec<_> = columns.into_iter().zip(marks).map(printed).collect();
        let numeric = cells.iter().map(StoredCells::is_numeric).collect();
        Ok(Self {
            file: file.to_owned(),
            names,
            numeric,
            cells,
            lines,
            warnings,
            settings,
            comments,
        })
    }

    /// A table of named columns of numbers or of text. Its rows count as lines, from 1.
    ///
    /// Numbers come back exactly as they are given: nothing takes them for rounded.
    ///
    /// ```
    /// use helicity_table::{Cells, Table};
    ///
    /// let eta = vec![0.0, 0.33, 0.67, 1.0];
    /// let table = Table::from_cells("mine", [("eta".to_owned(), Cells::Numbers(eta.clone()))])?;
    /// assert_eq!(table.abscissae(table.named("eta")?)?, eta);
    /// # Ok::<(), helicity_table::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the columns are empty, differ in length, or are past [`MOST_CELLS`].
    pub fn from_cells(
        name: &str,
        columns: impl IntoIterator<Item = (String, Cells)>,
    ) -> Result<Self, Error> {
        let (names, columns): (Vec<String>, Vec<Cells>) = columns.into_iter().unzip();
        let rows = common_length(names.iter().zip(columns.iter().map(Cells::len)))
            .map_err(|cause| Error::new(name, cause))?;
        let cells: Vec<_> = columns.into_iter().map(StoredCells::from).collect();
        Ok(Self {
            file: name.to_owned(),
            names: Some(names),
            numeric: cells.iter().map(StoredCells::is_numeric).collect(),
            cells,
            lines: (1..=rows).collect(),
            warnings: Vec::new(),
            settings: Vec::new(),
            comments: Vec::new(),
        })
    }

    /// The same for columns that are all [text](Cells::Texts).
    ///
    /// # Errors
    ///
    /// As [`from_cells`](Self::from_cells).
    pub fn from_columns(name: &str, columns: &[(String, Vec<String>)]) -> Result<Self, Error> {
        // A table past the limit is refused before it is copied.
        common_length(columns.iter().map(|(column, texts)| (column, texts.len())))
            .map_err(|cause| Error::new(name, cause))?;
        let copies = columns.iter().cloned();
        Self::from_cells(name, copies.map(|(column, texts)| (column, Cells::Texts(texts))))
    }

    /// The file's name.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Whether the columns have names.
    pub fn has_header(&self) -> bool {
        self.names.is_some()
    }

    /// Every column.
    pub fn columns(&self) -> impl Iterator<Item = Column> + Clone + use<> {
        (0..self.numeric.len()).map(Column)
    }

    /// A column's name, or else its position from 1.
    pub fn name(&self, column: Column) -> String {
        self.own_name(column)
            .filter(|name| !name.is_empty())
            .map_or_else(|| (column.0 + 1).to_string(), String::from)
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

    /// Every comment and title without its mark, and its line. Settings are among them.
    pub fn comments(&self) -> &[(usize, String)] {
        &self.comments
    }

    /// Each row's line in the file.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = usize> {
        self.lines.iter().copied()
    }

    /// A column's cells as they were written. Exact numbers are given with all their digits.
    pub fn texts(&self, column: Column) -> impl Iterator<Item = &str> {
        self.cells[column.0].texts().iter().map(String::as_str)
    }

    /// A column's numbers, without the [factor](crate::Heading::factor) in its name.
    ///
    /// # Errors
    ///
    /// If a cell is not a finite number.
    pub fn numbers(&self, column: Column) -> Result<Vec<f64>, Error> {
        (0..self.lines.len()).map(|row| self.number(row, column)).collect()
    }

    /// The same, with `None` for a cell that is empty or marks a missing value, as `nan` or `-` do.
    ///
    /// # Errors
    ///
    /// If any other cell is not a finite number.
    pub fn optional_numbers(&self, column: Column) -> Result<Vec<Option<f64>>, Error> {
        let cells = &self.cells[column.0];
        let number = |row| (!cells.is_blank(row)).then(|| self.number(row, column)).transpose();
        (0..self.lines.len()).map(number).collect()
    }

    /// Each cell's number, with `None` for any cell that holds no finite one.
    #[doc(hidden)]
    pub fn cell_numbers(&self, column: Column) -> impl Iterator<Item = Option<f64>> {
        (0..self.lines.len()).map(move |row| self.cells[column.0].number(row))
    }

    /// A number that is part of a cell of `column`, such as the 5 of `5%`.
    #[doc(hidden)]
    pub fn number_in(&self, column: Column, text: &str) -> Option<f64> {
        let marks = match self.cells[column.0] {
            StoredCells::Printed { mark: DecimalMark::Comma, .. } => {
                [DecimalMark::Comma, DecimalMark::Point]
            }
            _ => [DecimalMark::Point, DecimalMark::Comma],
        };
        marks.into_iter().find_map(|mark| numbers::parse(text, mark)).filter(|at| at.is_finite())
    }

    /// Whether `text` stands for a value that was never there, as `nan` or `-` do.
    #[doc(hidden)]
    pub fn is_blank(text: &str) -> bool {
        numbers::is_blank(text)
    }

    /// Keeps the rows whose number in `column` passes `test`.
    ///
    /// # Errors
    ///
    /// As [`numbers`](Self::numbers).
    pub fn retain(&mut self, column: Column, test: impl Fn(f64) -> bool) -> Result<(), Error> {
        let numbers = self.numbers(column)?;
        let kept: Vec<_> = (0..numbers.len()).filter(|&row| test(numbers[row])).collect();
        self.select(&kept);
        Ok(())
    }

    /// Orders the rows by `column`.
    ///
    /// # Errors
    ///
    /// As [`numbers`](Self::numbers), and if a value repeats.
    pub fn sort_by(&mut self, column: Column) -> Result<(), Error> {
        let numbers = self.numbers(column)?;
        let mut order: Vec<_> = (0..numbers.len()).collect();
        order.sort_by(|&a, &b| numbers[a].total_cmp(&numbers[b]));
        let repeated = order.windows(2).find(|pair| numbers[pair[0]] == numbers[pair[1]]);
        let repeated = repeated.map(|pair| {
            self.error(Cause::Repeated {
                first: self.lines[pair[0]],
                second: self.lines[pair[1]],
                column: self.name(column),
                value: numbers[pair[0]],
            })
        });
        self.select(&order);
        repeated.map_or(Ok(()), Err)
    }

    /// A rising column, made exactly even if only its rounding in print makes it uneven.
    /// [Exact numbers](Cells::Numbers) stay as they are.
    ///
    /// # Errors
    ///
    /// As [`numbers`](Self::numbers).
    pub fn abscissae(&self, column: Column) -> Result<Vec<f64>, Error> {
        let numbers = self.numbers(column)?;
        Ok(match self.cells[column.0].printed_digits() {
            Some(printed) => spacing::unrounded(numbers, printed),
            None => numbers,
        })
    }

    /// The logarithms of a rising column, made exactly even likewise.
    ///
    /// # Errors
    ///
    /// As [`numbers`](Self::numbers).
    pub fn log_abscissae(&self, column: Column) -> Result<Vec<f64>, Error> {
        let numbers = self.numbers(column)?;
        Ok(match self.cells[column.0].printed_digits() {
            Some(printed) => spacing::unrounded_logs(&numbers, printed),
            None => numbers.into_iter().map(f64::ln).collect(),
        })
    }

    pub(crate) fn error(&self, cause: Cause) -> Error {
        Error::new(&self.file, cause)
    }

    pub(crate) fn own_name(&self, column: Column) -> Option<&str> {
        self.names.as_ref().map(|names| names[column.0].as_str())
    }

    /// Keeps only `rows`, in that order.
    fn select(&mut self, rows: &[usize]) {
        self.lines = rows.iter().map(|&row| self.lines[row]).collect();
        self.cells.iter_mut().for_each(|cells| cells.select(rows));
    }

    fn number(&self, row: usize, column: Column) -> Result<f64, Error> {
        let cells = &self.cells[column.0];
        cells.number(row).ok_or_else(|| {
            self.error(Cause::NotANumber {
                line: self.lines[row],
                column: self.name(column),
                text: cells.texts()[row].chars().take(40).collect(),
            })
        })
    }
}

/// The number of rows, given each column's name and length.
fn common_length<'a>(lengths: impl Iterator<Item = (&'a String, usize)>) -> Result<usize, Cause> {
    let lengths: Vec<_> = lengths.collect();
    let expected = lengths.first().map_or(0, |&(_, length)| length);
    match lengths.iter().find(|&&(_, length)| length != expected) {
        Some(&(column, found)) => {
            Err(Cause::ColumnLength { column: column.clone(), found, expected })
        }
        None if expected == 0 => Err(Cause::NoData),
        None if expected * lengths.len() > MOST_CELLS => Err(Cause::TooManyCells),
        None => Ok(expected),
    }
}
