//! Measurements from a user's table.

use std::path::Path;

use helicity_table::{Column, Reader, Table, X_STEMS};

use crate::error::require;
use crate::{Data, Error, Measurement, Target, Warning};

const EXPERIMENT: [&str; 4] = ["experiment", "exp", "expt", "dataset"];
const TARGET: [&str; 2] = ["target", "tar"];
const NORM: [&str; 6] = ["norm", "normalisation", "normalization", "normerror", "normerr", "normc"];

/// Stems of the measured value. A target's letter may follow.
const VALUES: [&str; 2] = ["g1", "value"];

/// The same, for values that are g1 only with a factor.
const ASYMMETRIES: [&str; 3] = ["a1", "asymmetry", "g1/f1"];

/// Stems of an error that do not say so in the usual words.
const ERRORS: [&str; 3] = ["sigma", "dg1", "deltag1"];

/// Columns that describe a row without changing it.
const DESCRIPTIVE: [&str; 6] = ["record", "table", "y", "w", "w2", "nu"];

/// One source of uncorrelated error: a column, or the two sides of an asymmetric one.
struct ErrorSource {
    sides: Vec<Vec<f64>>,
    is_relative: bool,
}

/// A table whose columns are being given their roles.
struct Sheet<'a> {
    table: &'a Table,
    used: Vec<Column>,
}

impl Data {
    /// A reader that knows the usual names, and so finds a header in a comment.
    pub fn reader() -> Reader {
        Reader::new().with_hints(&["x", "q2", "g1", "stat"])
    }

    /// Reads the columns `x`, `q2`, `target`, `g1`, and `stat` and `sys` or else `error`.
    ///
    /// `experiment`, `norm` and `factor` are optional. A row with no value is a planned measurement.
    /// `target` is for a table that names none.
    ///
    /// # Errors
    ///
    /// If a column is missing or its name is unclear, or a row is invalid. The error names its line.
    pub fn from_table(table: &Table, target: Option<Target>) -> Result<Self, Error> {
        let mut sheet = Sheet { table, used: table.with_stem(&DESCRIPTIVE) };
        let x = sheet.column(X_STEMS)?.ok_or_else(|| sheet.missing("x"))?;
        let x = sheet.numbers(x)?;
        let scale = table.scale()?.ok_or_else(|| sheet.missing("q2"))?;
        sheet.used.extend(table.columns().filter(|&column| table.is_scale(column)));
        let (norms, factors) = (sheet.column(&NORM)?, sheet.column(&["factor"])?);
        let (values, named_target) = sheet.values(factors.is_some())?;
        let (norms, factors) = (sheet.optional(norms, 0.0)?, sheet.optional(factors, 1.0)?);
        let sources = sheet.sources()?;
        let file = table.file();
        let own_name =
            Path::new(file).file_stem().map_or(file.into(), |stem| stem.to_string_lossy());
        let experiments = sheet.texts(&EXPERIMENT)?;
        let targets = match (sheet.texts(&TARGET)?, named_target.or(target)) {
            (Some(names), _) => names.into_iter().map(str::parse).collect(),
            (None, Some(target)) => vec![Ok(target); x.len()],
            (None, None) => return Err(Error::NoTarget { file: file.to_owned() }),
        };
        let row = |n: usize| {
            let experiment = experiments.as_ref().map_or(&*own_name, |names| names[n]);
            let sigma = sources.iter().try_fold(0.0, |sum: f64, source| {
                Ok::<_, Error>(sum.hypot(source.at(n, values[n])?))
            })?;
            let planned =
                Measurement::new(experiment, targets[n].clone()?, x[n], scale.squares()[n], sigma)?
                    .with_norm(norms[n])?
                    .with_factor(factors[n])?;
            values[n].map_or(Ok(planned.clone()), |value| planned.with_value(value))
        };
        let measurements = table.lines().enumerate().map(|(n, line)| {
            row(n).map_err(|cause| Error::Row { file: file.to_owned(), line, cause: cause.into() })
        });
        let measurements = measurements.collect::<Result<_, _>>()?;
        Ok(Self { measurements, warnings: warnings(table, table.others(&sheet.used)) })
    }
}

/// The table's own warnings, and one that names the `unused` columns.
pub(crate) fn warnings(table: &Table, unused: Vec<Column>) -> Vec<Warning> {
    let file = || table.file().to_owned();
    let own =
        table.warnings().iter().map(|at| Warning::Table { file: file(), warning: at.clone() });
    let names = Some(table.listed(unused)).filter(|names| !names.is_empty());
    own.chain(names.map(|names| Warning::Unused { file: file(), names })).collect()
}

impl<'a> Sheet<'a> {
    fn refuse(&self, cause: String) -> Error {
        Error::Columns { file: self.table.file().to_owned(), cause }
    }

    fn missing(&self, name: &str) -> Error {
        let names = self.table.listed(self.table.columns()).join(", ");
        self.refuse(format!("it needs a header with a column {name}, and has {names}"))
    }

    /// The one column with any of these stems, if there is one.
    fn column(&mut self, stems: &[&str]) -> Result<Option<Column>, Error> {
        let found = self.table.with_stem(stems);
        if found.len() > 1 {
            let names = self.table.listed(found).join(" and ");
            return Err(self.refuse(format!("{names} could each be {}: keep one", stems[0])));
        }
        self.used.extend(&found);
        Ok(found.first().copied())
    }

    fn texts(&mut self, stems: &[&str]) -> Result<Option<Vec<&'a str>>, Error> {
        Ok(self.column(stems)?.map(|column| self.table.texts(column).collect()))
    }

    /// The power of ten in a column's name, which must hold nothing else.
    fn unit(&self, column: Column) -> Result<f64, Error> {
        let heading = self.table.heading(column);
        match heading.remarks().iter().find(|remark| remark.parse::<Target>().is_err()) {
            Some(remark) => Err(self.refuse(format!(
                "{remark:?} in the name of column {:?} is not understood: remove it",
                self.table.name(column)
            ))),
            None => Ok(heading.factor().unwrap_or(1.0)),
        }
    }

    fn numbers(&self, column: Column) -> Result<Vec<f64>, Error> {
        let unit = self.unit(column)?;
        Ok(self.table.numbers(column)?.into_iter().map(|value| unit * value).collect())
    }

    /// A column's numbers, with `usual` for an empty cell or for no column at all.
    fn optional(&self, column: Option<Column>, usual: f64) -> Result<Vec<f64>, Error> {
        Ok(self.cells(column)?.into_iter().map(|value| value.unwrap_or(usual)).collect())
    }

    fn cells(&self, column: Option<Column>) -> Result<Vec<Option<f64>>, Error> {
        let Some(column) = column else { return Ok(vec![None; self.table.lines().len()]) };
        let (unit, cells) = (self.unit(column)?, self.table.optional_numbers(column)?);
        Ok(cells.into_iter().map(|cell| Some(unit * cell?)).collect())
    }

    /// The measured values, and the target that their name gives.
    fn values(&mut self, has_factor: bool) -> Result<(Vec<Option<f64>>, Option<Target>), Error> {
        let kinds = VALUES.iter().chain(ASYMMETRIES.iter().filter(|_| has_factor));
        let stems: Vec<_> =
            kinds.flat_map(|kind| ["", "p", "d", "n"].map(|end| format!("{kind}{end}"))).collect();
        let column = self.column(&stems.iter().map(String::as_str).collect::<Vec<_>>())?;
        let is_error = |column: &Column| ERRORS.contains(&self.table.heading(*column).stem());
        let other = self.table.others(&self.used).into_iter().find(|column| !is_error(column));
        // With no column of values all rows are planned, which a misnamed one must not pass for.
        if let (None, Some(other)) = (column, other) {
            return Err(self.refuse(format!(
                "it has no column g1. If {:?} is g1 times something, name it value and give that \
                 something in a column named factor",
                self.table.name(other)
            )));
        }
        let target = column.map(|column| self.table.heading(column)).and_then(|heading| {
            let kinds = VALUES.iter().chain(&ASYMMETRIES);
            let ends = kinds.filter_map(|kind| heading.stem().strip_prefix(kind));
            ends.chain(heading.remarks().iter().map(String::as_str))
                .find_map(|end| end.parse().ok())
        });
        Ok((self.cells(column)?, target))
    }

    /// Every column of uncorrelated errors.
    fn sources(&mut self) -> Result<Vec<ErrorSource>, Error> {
        let table = self.table;
        let stem = |column| table.heading(column).stem().to_owned();
        let is_error = |&column: &Column| {
            !self.used.contains(&column)
                && (table.is_uncertainty(column) || ERRORS.contains(&&*stem(column)))
        };
        let columns: Vec<_> = table.columns().filter(is_error).collect();
        let is_part = |column: &Column| ["stat", "sys"].iter().any(|at| stem(*column).contains(at));
        let is_pair = |a: &Column, b: &Column| {
            stem(*a).strip_suffix('+').is_some_and(|name| stem(*b).strip_suffix('-') == Some(name))
        };
        let groups: Vec<_> = columns.chunk_by(is_pair).collect();
        let is_correlated = |column: &&Column| stem(**column).contains("norm");
        if let Some(column) = columns.iter().find(is_correlated) {
            let name = table.name(*column);
            return Err(self.refuse(format!("give {name:?} as a fraction, in a column named norm")));
        }
        // Two statistical errors belong to two quantities, such as A1 and g1.
        let statistical = groups.iter().filter(|group| stem(group[0]).contains("stat")).count();
        match groups.len() {
            0 => return Err(self.missing("stat or error")),
            2.. if statistical > 1 || !columns.iter().all(is_part) => {
                let names = table.listed(columns).join(", ");
                return Err(self.refuse(format!(
                    "the errors {names} may overlap: keep one total, or else stat and sys"
                )));
            }
            _ => self.used.extend(&columns),
        }
        groups.into_iter().map(|group| self.source(group)).collect()
    }

    fn source(&self, columns: &[Column]) -> Result<ErrorSource, Error> {
        let name = self.table.name(columns[0]).to_lowercase();
        let sides = match *columns {
            [up, down] => {
                let down = self.numbers(down)?.into_iter().map(f64::abs).collect();
                vec![self.numbers(up)?, down]
            }
            _ if name.contains("sys") => vec![self.optional(Some(columns[0]), 0.0)?],
            _ => vec![self.numbers(columns[0])?],
        };
        Ok(ErrorSource { sides, is_relative: name.contains('%') || name.contains("percent") })
    }
}

impl ErrorSource {
    /// The error of row `n`, whose value is `value`. Two sides are averaged.
    fn at(&self, n: usize, value: Option<f64>) -> Result<f64, Error> {
        let mut sum = 0.0;
        for side in &self.sides {
            sum += require("the error", side[n], side[n] >= 0.0, "above zero")?;
        }
        let size =
            if self.is_relative { value.ok_or(Error::RelativeToNothing)?.abs() } else { 1.0 };
        Ok(size * sum / self.sides.len() as f64)
    }
}
