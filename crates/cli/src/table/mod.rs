//! Tables of numbers, read as people save them.

mod json;
mod layout;
mod numbers;
mod spacing;

use std::path::Path;

use anyhow::{Context, Result};

use crate::files::{self, Text};
pub use numbers::DecimalMark;

/// A table that cannot be read, or a column that cannot be found in it.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("it has no rows with two or more numbers")]
    NoData,

    #[error("it is past the limit of {} cells", layout::MOST_CELLS)]
    TooManyCells,

    #[error("line {line} has {found} fields where the table has {expected}")]
    FieldCount { line: usize, found: usize, expected: usize },

    #[error(
        "the header on line {line} has {found} fields but the rows have {expected}: \
         if they hold decimal commas, separate the fields with ; or tabs"
    )]
    HeaderCount { line: usize, found: usize, expected: usize },

    #[error("line {line}: {text:?} in column {column} is not a finite number")]
    NotANumber { line: usize, column: String, text: String },

    #[error(
        "line {line}: the mark in {text:?} may be decimal or group thousands: say --decimal point or --decimal comma"
    )]
    AmbiguousMark { line: usize, text: String },

    #[error("it has no column {name:?}: use one of {}", valid.join(", "))]
    UnknownColumn { name: String, valid: Vec<String> },

    #[error("choose the column with {flag}: one of {}", valid.join(", "))]
    ChooseColumn { flag: &'static str, valid: Vec<String> },

    #[error("found no column of numbers for {flag}: the columns are {}", valid.join(", "))]
    NoColumn { flag: &'static str, valid: Vec<String> },

    #[error("lines {first} and {second} both have {column} = {value}")]
    Repeated { first: usize, second: usize, column: String, value: f64 },

    #[error("it is not JSON from `helicity solve` or `helicity distribution`: {0}")]
    Json(String),
}

#[derive(clap::Args)]
pub struct DecimalFlag {
    /// The table's decimal mark, needed only if every number looks like 1,234
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
}

struct Row {
    line: usize,
    cells: Vec<String>,
}

pub struct Table {
    pub file: String,
    /// Each column's name, if there is a header.
    names: Option<Vec<String>>,
    /// Whether each column holds numbers.
    numeric: Vec<bool>,
    rows: Vec<Row>,
    marks: Vec<DecimalMark>,
}

/// Names that mark a line as the header, in the form that [`simplified`] gives.
const KNOWN_NAMES: [&str; 4] = ["eta", "x", "step", "etamax"];

/// A name without its case, blanks, punctuation and unit, and with Greek spelt out.
pub fn simplified(name: &str) -> String {
    let name = name.trim().split(['(', '[']).next().unwrap_or_default().to_lowercase();
    let greek =
        [("η", "eta"), ("δ", "delta"), ("∆", "delta"), ("σ", "sigma"), ("ς", "sigma"), ("²", "2")];
    let spelt = greek.iter().fold(name, |name, (letter, word)| name.replace(letter, word));
    spelt.chars().filter(|c| c.is_alphanumeric()).collect()
}

impl DecimalFlag {
    pub fn read(&self, path: &Path) -> Result<Table> {
        self.parse(files::read(path)?)
    }

    pub fn parse(&self, Text { name, contents }: Text) -> Result<Table> {
        let is_json = contents
            .trim_start()
            .strip_prefix('{')
            .is_some_and(|rest| rest.trim_start().starts_with('"'));
        let table =
            if is_json { json::parse(&contents) } else { layout::parse(&contents, self.decimal) };
        Ok(Table { file: name.clone(), ..table.context(name)? })
    }
}

impl Table {
    /// Puts the file's name before an error.
    pub fn blame<T>(&self, result: Result<T, impl Into<anyhow::Error>>) -> Result<T> {
        result.map_err(|error| error.into().context(self.file.clone()))
    }

    pub fn has_header(&self) -> bool {
        self.names.is_some()
    }

    /// A column's name, or else its position from 1.
    pub fn name(&self, column: usize) -> String {
        let name = self.names.as_ref().map(|names| &names[column]).filter(|name| !name.is_empty());
        name.cloned().unwrap_or_else(|| (column + 1).to_string())
    }

    /// The columns of numbers, without `taken`, error bars, and an index with no name.
    pub fn others(&self, taken: &[usize]) -> Vec<usize> {
        let is_extra = |column: usize| {
            let name = self.names.as_ref().map(|names| &names[column]);
            name.is_some_and(|name| name.is_empty() || simplified(name).ends_with("error"))
        };
        (0..self.numeric.len())
            .filter(|&n| self.numeric[n] && !taken.contains(&n) && !is_extra(n))
            .collect()
    }

    /// The first column whose [`simplified`] name is one of `names`.
    pub fn known(&self, names: &[&str]) -> Option<usize> {
        self.names.as_ref()?.iter().position(|name| names.contains(&simplified(name).as_str()))
    }

    /// The column that the user names or numbers. The name's case counts only where it must.
    pub fn named(&self, wanted: &str) -> Result<usize> {
        let all = || 0..self.numeric.len();
        let tests: [&dyn Fn(&usize) -> bool; 4] = [
            &|&n| self.name(n) == wanted,
            &|&n| self.name(n).to_lowercase() == wanted.to_lowercase(),
            &|&n| !simplified(wanted).is_empty() && simplified(&self.name(n)) == simplified(wanted),
            &|&n| (n + 1).to_string() == wanted,
        ];
        let mut matches = tests.iter().map(|test| all().filter(test).collect::<Vec<_>>());
        self.blame(match matches.find(|found| !found.is_empty()).as_deref() {
            Some(&[column]) => Ok(column),
            Some(several) => {
                let valid = several.iter().map(|column| (column + 1).to_string()).collect();
                Err(Error::ChooseColumn { flag: "its number, as the name is used twice", valid })
            }
            None => {
                Err(Error::UnknownColumn { name: wanted.to_owned(), valid: self.listed(all()) })
            }
        })
    }

    /// The column that the user asked for with `flag`, or else the only candidate.
    pub fn choose(
        &self,
        flag: &'static str,
        asked: Option<&str>,
        candidates: &[usize],
    ) -> Result<usize> {
        match (asked, candidates) {
            (Some(name), _) => self.named(name),
            (None, &[only]) => Ok(only),
            (None, []) => {
                self.blame(Err(Error::NoColumn { flag, valid: self.listed(0..self.numeric.len()) }))
            }
            (None, _) => self.blame(Err(Error::ChooseColumn {
                flag,
                valid: self.listed(candidates.iter().copied()),
            })),
        }
    }

    fn listed(&self, columns: impl Iterator<Item = usize>) -> Vec<String> {
        columns.take(30).map(|column| self.name(column)).collect()
    }

    /// Each row's line in the file.
    pub fn lines(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|row| row.line)
    }

    pub fn numbers(&self, column: usize) -> Result<Vec<f64>> {
        let number = |row: &Row| {
            let text = &row.cells[column];
            numbers::parse(text, self.marks[column]).filter(|value| value.is_finite()).ok_or_else(
                || Error::NotANumber {
                    line: row.line,
                    column: self.name(column),
                    text: text.chars().take(40).collect(),
                },
            )
        };
        self.blame(self.rows.iter().map(number).collect::<Result<_, _>>())
    }

    /// Keeps the rows whose number in `column` passes `test`.
    pub fn retain(&mut self, column: usize, test: impl Fn(f64) -> bool) -> Result<()> {
        let mut kept = self.numbers(column)?.into_iter().map(test);
        self.rows.retain(|_| kept.next().unwrap_or(false));
        Ok(())
    }

    /// Orders the rows by `column`, in which no value may repeat.
    pub fn sort_by(&mut self, column: usize) -> Result<()> {
        let mut keyed: Vec<_> =
            self.numbers(column)?.into_iter().zip(self.rows.drain(..)).collect();
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let Some([(value, first), (_, second)]) =
            keyed.windows(2).find(|pair| pair[0].0 == pair[1].0)
        {
            let (first, second, column) = (first.line, second.line, self.name(column));
            return self.blame(Err(Error::Repeated { first, second, column, value: *value }));
        }
        self.rows = keyed.into_iter().map(|(_, row)| row).collect();
        Ok(())
    }

    /// A rising column, made exactly even if only its rounding in print makes it uneven.
    pub fn abscissae(&self, column: usize) -> Result<Vec<f64>> {
        let printed = self
            .rows
            .iter()
            .filter_map(|row| numbers::canonical(&row.cells[column], self.marks[column]));
        Ok(spacing::unrounded(self.numbers(column)?, printed))
    }
}
