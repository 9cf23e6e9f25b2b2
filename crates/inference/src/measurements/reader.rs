//! The way in for files of measurements.

use std::path::Path;

use helicity_table::{DecimalMark, Table, Text};

use super::data::Data;
use super::formats::sheet::Sheet;
use super::formats::{folder, hepdata_csv, hepdata_yaml, plain};
use super::kinds::{Observable, Target};
use super::matrix;
use super::reading::{Choices, role, tables};
use crate::{Error, Warning};

/// Reads measurements: HEPData's YAML and CSV, JAM's tables, and any table with a header.
///
/// Each column, qualifier and comment gets a role from its whole name, or is reported as unused.
/// One that is in doubt and could change a measurement is refused, as [`Error::Unclear`].
/// Spreadsheets need the feature `spreadsheets` of `helicity-table`.
///
/// ```
/// use helicity_inference::table::Text;
/// use helicity_inference::{DataReader, Error};
///
/// let text = Text::new("mine", "x,q2,y,yerr\n0.015,2.5,0.45,0.05\n");
/// assert!(matches!(DataReader::new().parse(&text), Err(Error::Unclear { .. })));
///
/// let data = DataReader::new().with_columns("y=g1p")?.parse(&text)?;
/// assert_eq!((data.measurements()[0].value(), data.measurements()[0].sigma()), (Some(0.45), 0.05));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct DataReader {
    choices: Choices,
    decimal: Option<DecimalMark>,
}

impl DataReader {
    /// A reader that takes everything from the files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives the target of tables that name none.
    pub fn with_target(mut self, target: Option<Target>) -> Self {
        self.choices.target = target;
        self
    }

    /// Gives the observable of tables that name none. Otherwise that is g1.
    pub fn with_observable(mut self, observable: Option<Observable>) -> Self {
        self.choices.observable = observable;
        self
    }

    /// Settles the decimal mark, which is needed only if every number looks like `1,234`.
    pub fn with_decimal(self, decimal: Option<DecimalMark>) -> Self {
        Self { decimal, ..self }
    }

    /// Takes every row as planned, whatever value it has.
    pub fn as_planned(mut self) -> Self {
        self.choices.is_planned = true;
        self
    }

    /// Gives roles as `NAME=ROLE,…`, in every table that has such a name.
    ///
    /// A name is that of a column, its number from 1, `#KEY` for a qualifier or a `KEY = value` in
    /// a comment, or `comments` for all other comments. The error for an unknown role lists them.
    ///
    /// # Errors
    ///
    /// If a role is unknown or missing.
    pub fn with_columns(mut self, list: &str) -> Result<Self, Error> {
        self.choices.roles.extend(role::parse_pairs(list)?);
        Ok(self)
    }

    /// Reads a file, every table in a folder and below it, or standard input for `-`.
    ///
    /// In a folder, a table that does not say its target or observable is left out with a warning,
    /// and so is a matrix.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, a column is missing or unclear, or a row is invalid. The error
    /// names the file and the row.
    pub fn read(&self, path: &Path) -> Result<Data, Error> {
        if !path.is_dir() {
            return self.parse(&Text::read(path)?);
        }
        let ((files, others), name) = (folder::files(path)?, path.display().to_string());
        let mut all = Data::default();
        for file in &files {
            match self.parse(&Text::read(file)?) {
                Err(
                    cause @ (Error::NoTarget { .. }
                    | Error::NoObservable { .. }
                    | Error::IsMatrix { .. }),
                ) => {
                    all.warnings.push(Warning::FileLeftOut { cause: cause.into() });
                }
                data => all = all.with(data?),
            }
        }
        if !others.is_empty() {
            let names: Vec<_> =
                others.iter().take(5).map(|other| other.display().to_string()).collect();
            let note = format!(
                "{} files are no tables by their names, and are not read: {}",
                others.len(),
                names.join(", ")
            );
            all.warnings.push(Warning::Reading { file: name.clone(), note });
        }
        if files.is_empty() {
            Err(Error::Columns { file: name, cause: "the folder holds no table".into() })
        } else {
            Ok(all)
        }
    }

    /// Reads the text of one file.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read).
    pub fn parse(&self, text: &Text) -> Result<Data, Error> {
        self.of_sheets(sheets(text, self.decimal)?)
    }

    /// Reads a table that is already in memory.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read).
    pub fn of_table(&self, table: &Table) -> Result<Data, Error> {
        self.of_sheets(hepdata_csv::sheets(table))
    }

    /// Checks that every role which was given was used, once all of `data` has been read.
    ///
    /// # Errors
    ///
    /// If no table has a column or comment of its name.
    pub fn check_columns(&self, data: &Data) -> Result<(), Error> {
        let entries = || data.readings().iter().flat_map(|reading| reading.entries());
        let is_used = |name: &String| entries().any(|entry| entry.given_as.as_ref() == Some(name));
        match self.choices.roles.iter().find(|role| !is_used(&role.name)) {
            Some(role) => Err(Error::UnknownColumn { name: role.name.clone() }),
            None => Ok(()),
        }
    }

    fn of_sheets(&self, sheets: Vec<Sheet>) -> Result<Data, Error> {
        if let Some(sheet) = sheets.first().filter(|sheet| matrix::is_list_of_entries(sheet)) {
            return Err(Error::IsMatrix { file: sheet.file.to_string() });
        }
        tables::read(sheets, &self.choices)
    }
}

/// The sheets of a file, by the reader of its format.
pub(super) fn sheets(text: &Text, decimal: Option<DecimalMark>) -> Result<Vec<Sheet>, Error> {
    let reader = Data::reader().with_decimal(decimal);
    if hepdata_yaml::is_web_json(text) {
        let cause =
            "it is HEPData's JSON, which is not read: download the table as YAML or CSV".to_owned();
        Err(Error::Columns { file: text.name().to_owned(), cause })
    } else if hepdata_yaml::recognises(text) {
        hepdata_yaml::sheets(text)
    } else if hepdata_csv::recognises(text) {
        Ok(hepdata_csv::blocks(&reader, text)?.iter().flat_map(hepdata_csv::sheets).collect())
    } else {
        Ok(vec![plain::sheet(&plain::parse(&reader, text)?)])
    }
}
