//! A user's table, from a file or from memory, and the choice of its columns.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use helicity_table::{Cells, Column, DecimalMark, Reader, Table, Text};
use serde::Deserialize;

use crate::output::warnings::Warnings;

/// Where a table, a grid or a posterior is. Only a path can come from the command line.
#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum InputSource {
    Path(PathBuf),
    Text(String),
    Columns(Vec<(String, GivenCells)>),
}

/// A column in memory, as serde reads it.
#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum GivenCells {
    Numbers(Vec<f64>),
    Texts(Vec<String>),
}

/// What a table in memory is called in messages.
const IN_MEMORY: &str = "the data";

/// A source that has been read, but not yet parsed.
pub(crate) enum Contents {
    Text(Text),
    Table(Table),
}

#[derive(Debug, Clone, Copy, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Mark {
    Point,
    Comma,
}

#[derive(Debug, clap::Args, Deserialize)]
pub(crate) struct DecimalFlag {
    /// A table's decimal mark [default: what its numbers show]
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,
}

impl From<OsString> for InputSource {
    fn from(path: OsString) -> Self {
        Self::Path(path.into())
    }
}

impl InputSource {
    pub fn name(&self) -> String {
        match self {
            Self::Path(path) => path.display().to_string(),
            _ => IN_MEMORY.to_owned(),
        }
    }

    pub fn is_in_memory(&self) -> bool {
        !matches!(self, Self::Path(_))
    }

    pub fn read(&self) -> Result<Contents> {
        self.read_as(IN_MEMORY)
    }

    /// `name` is what messages call it, unless it is a file.
    pub fn read_as(&self, name: &str) -> Result<Contents> {
        let column = |(name, given): &(String, GivenCells)| match given {
            GivenCells::Numbers(numbers) => (name.clone(), Cells::Numbers(numbers.clone())),
            GivenCells::Texts(texts) => (name.clone(), Cells::Texts(texts.clone())),
        };
        Ok(match self {
            Self::Path(path) => Contents::Text(Text::read(path)?),
            Self::Text(text) => Contents::Text(Text::new(name, text)),
            Self::Columns(columns) => {
                Contents::Table(Table::from_cells(name, columns.iter().map(column))?)
            }
        })
    }
}

impl DecimalFlag {
    pub fn mark(&self) -> Option<DecimalMark> {
        self.decimal.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        })
    }

    pub fn parse(&self, contents: Contents, reader: Reader) -> Result<Table> {
        Ok(match contents {
            Contents::Text(text) => reader.with_decimal(self.mark()).parse(&text)?,
            Contents::Table(table) => table,
        })
    }

    /// The table, with what was left out of it added to `warnings`. `hints` are stems of its header.
    pub fn table(
        &self,
        contents: Contents,
        hints: &[&str],
        warnings: &mut Warnings,
    ) -> Result<Table> {
        let table = self.parse(contents, Reader::new().with_hints(hints))?;
        warnings.add_all(table.warnings().iter().map(|at| format!("{}: {at}", table.file())));
        Ok(table)
    }
}

/// The column that was `asked` for with `flag`, or else the only candidate.
pub(crate) fn choose(
    table: &Table,
    flag: &str,
    asked: Option<&str>,
    candidates: &[Column],
) -> Result<Column> {
    match (asked, candidates) {
        (Some(name), _) => Ok(table.named(name)?),
        (None, &[only]) => Ok(only),
        (None, []) => {
            let names = table.listed(table.columns()).join(", ");
            bail!(
                "{}: none of its columns ({names}) holds the numbers that {flag} would name",
                table.file()
            )
        }
        (None, _) => {
            let names = table.listed(candidates.iter().copied()).join(", ");
            bail!("{}: choose the column with {flag}: one of {names}", table.file())
        }
    }
}

/// What a column's numbers must be multiplied by. Any other part of its name is warned of.
pub(crate) fn factor(table: &Table, column: Column, warnings: &mut Warnings) -> f64 {
    let heading = table.heading(column);
    if !heading.remarks().is_empty() {
        warnings.add(format!(
            "{}: the numbers of column {:?} are taken as they stand, without regard to {:?}",
            table.file(),
            table.name(column),
            heading.remarks().join(", ")
        ));
    }
    heading.factor().unwrap_or(1.0)
}

/// A column's numbers, times its [`factor`].
pub(crate) fn numbers(table: &Table, column: Column, warnings: &mut Warnings) -> Result<Vec<f64>> {
    let factor = factor(table, column, warnings);
    Ok(table.numbers(column)?.into_iter().map(|value| factor * value).collect())
}

/// Puts the table's name before an error that its numbers caused.
pub(crate) fn blame<T, E>(table: &Table, result: Result<T, E>) -> Result<T>
where
    Result<T, E>: Context<T, E>,
{
    result.with_context(|| table.file().to_owned())
}
