//! The tables of measurements that `data`, `infer` and `compare` read.

use std::ffi::OsString;
use std::path::Path;

use anyhow::Result;
use helicity_inference::{Data, DataReader, ErrorMatrix};
use serde::Deserialize;

use crate::error::{BadArguments, require};
use crate::flags::defaults;
use crate::input::source::{Contents, DecimalFlag, InputSource};
use crate::output::fields::Fields;

/// What `--data` calls the measurements that come with the program.
const BUILT_IN: &str = "built-in";

/// What the help of those commands says of tables.
pub(crate) const ABOUT_TABLES: &str = "\
HEPData's YAML and CSV and JAM's spreadsheets are read as they are. Any other table has the columns x, q2,
target (p, n or d), g1, and stat and sys or else error. It may add experiment, norm (a fraction that one
experiment's rows for a target share), shared1, shared2, … (signed errors that they share) and factor (which
multiplies the model's g1). A row with no value is a planned measurement: it narrows the bands without moving them.

The value may be an asymmetry instead, and its target then also he3. A1 and g1/F1 need --pdf, or else a column
F1 or factor. Apar needs --pdf with a column y or beam_energy, or else factor, which is D/F1. A row with a hadron
needs --pdf and --ff. Its z runs from z_min to z_max, or with a warning from 0.2 to 0.8.

The roles for --columns are x, q2, q, y, w, w2, beam-energy, z-min, z-max, target, hadron, observable,
experiment, data-set, factor, f1 and unused; the values g1, a1, g1/f1 and a-par, which may end in a target;
and the errors stat, sys, error, shared and norm, which may end in :absolute, :value-unit, :fraction or
:percent.";

#[derive(Debug, clap::Args, Deserialize)]
#[command(next_help_heading = "Measurements")]
pub(crate) struct TableFlags {
    /// A table of measurements, a folder of them, or built-in for the published ones. Repeat it to
    /// combine them [default: built-in]
    #[arg(long, value_name = "FILE")]
    #[serde(default, deserialize_with = "defaults::if_null")]
    data: Vec<InputSource>,
    /// A table whose rows are planned, whatever values it has. It is added to --data
    #[arg(long, value_name = "FILE")]
    #[serde(default, deserialize_with = "defaults::if_null")]
    planned: Vec<InputSource>,
    /// The observable of a table that does not name it: g1, a1, g1/f1 or a-par [default: g1]
    #[arg(long)]
    observable: Option<String>,
    /// The target of a table that does not name it: p, n, d or he3
    #[arg(long)]
    target: Option<String>,
    /// The role of a column, by its name or number; of a qualifier or KEY = value, as #KEY; or of
    /// the other comments, as comments
    #[arg(long, value_name = "NAME=ROLE,…")]
    #[serde(default, deserialize_with = "defaults::if_null")]
    columns: Vec<String>,
    /// The covariances of one table's rows. NAME= picks the table, as in --exclude
    #[arg(long, value_name = "[NAME=]FILE")]
    #[serde(default, deserialize_with = "defaults::if_null")]
    covariance: Vec<MatrixSource>,
    /// The same for the correlations of its statistical errors
    #[arg(long, value_name = "[NAME=]FILE")]
    #[serde(default, deserialize_with = "defaults::if_null")]
    correlation: Vec<MatrixSource>,
    /// Leave out an experiment, a file or an observable, or its rows for one target as in HERMES:d
    #[arg(long, value_name = "NAME")]
    #[serde(default, deserialize_with = "defaults::if_null")]
    exclude: Vec<String>,
    #[command(flatten)]
    #[serde(flatten)]
    decimal: DecimalFlag,
}

/// A matrix, and the table that it is for if that is named.
#[derive(Debug, Clone, Deserialize)]
pub(crate) struct MatrixSource {
    table: Option<String>,
    #[serde(flatten)]
    source: InputSource,
}

impl From<OsString> for MatrixSource {
    fn from(text: OsString) -> Self {
        // A file's own name may hold an equals sign.
        let named = text
            .to_str()
            .filter(|_| !Path::new(&text).exists())
            .and_then(|text| text.split_once('='));
        match named {
            Some((table, path)) => {
                Self { table: Some(table.to_owned()), source: InputSource::Path(path.into()) }
            }
            None => Self { table: None, source: text.into() },
        }
    }
}

impl TableFlags {
    /// All the measurements. `others` are tables that were given without a flag.
    pub fn read(&self, others: &[InputSource]) -> Result<Data> {
        let reader = self.reader()?;
        let sources: Vec<_> = others.iter().chain(&self.data).collect();
        let mut data = if sources.is_empty() { Data::built_in() } else { Data::default() };
        require!(
            !self.planned.iter().any(is_built_in),
            "the built-in measurements cannot be planned"
        );
        let planned_reader = reader.clone().as_planned();
        let measured = sources.into_iter().map(|source| (source, &reader));
        let all: Vec<_> =
            measured.chain(self.planned.iter().map(|source| (source, &planned_reader))).collect();
        let is_alone = all.iter().filter(|(source, _)| source.is_in_memory()).count() == 1;
        for (place, (source, reader)) in all.into_iter().enumerate() {
            // Tables in memory have no names of their own to tell them apart.
            let name =
                if is_alone { source.name() } else { format!("{} {}", source.name(), place + 1) };
            data = data.with(match source {
                _ if is_built_in(source) => Data::built_in(),
                InputSource::Path(path) => reader.read(path)?,
                _ => match source.read_as(&name)? {
                    Contents::Text(text) => reader.parse(&text)?,
                    Contents::Table(table) => reader.of_table(&table)?,
                },
            });
        }
        reader.check_columns(&data).map_err(bad_argument)?;
        for (sources, is_covariance) in [(&self.covariance, true), (&self.correlation, false)] {
            for MatrixSource { table, source } in sources {
                let matrix = match (source.read_as("the matrix")?, is_covariance) {
                    (Contents::Text(text), true) => ErrorMatrix::covariance(&text),
                    (Contents::Text(text), false) => ErrorMatrix::correlation(&text),
                    (Contents::Table(table), true) => ErrorMatrix::covariance_of_table(&table),
                    (Contents::Table(table), false) => ErrorMatrix::correlation_of_table(&table),
                };
                data = data.with_matrix(&matrix?, table.as_deref())?;
            }
        }
        Ok(data.without_each(&self.exclude).map_err(bad_argument)?)
    }

    pub fn decimal(&self) -> &DecimalFlag {
        &self.decimal
    }

    fn reader(&self) -> Result<DataReader, BadArguments> {
        let target = self.target.as_deref().map(str::parse).transpose().map_err(bad_argument)?;
        let observable =
            self.observable.as_deref().map(str::parse).transpose().map_err(bad_argument)?;
        let reader = DataReader::new()
            .with_target(target)
            .with_observable(observable)
            .with_decimal(self.decimal.mark());
        self.columns
            .iter()
            .try_fold(reader, |reader, list| reader.with_columns(list))
            .map_err(bad_argument)
    }

    /// `data`, and each other flag that was given.
    pub fn settings(&self, others: &[InputSource]) -> Fields {
        let listed = |names: Vec<String>| Some(names.join(" + ")).filter(|all| !all.is_empty());
        let of_matrices =
            |each: &[MatrixSource]| listed(each.iter().map(|own| own.source.name()).collect());
        let data = listed(others.iter().chain(&self.data).map(InputSource::name).collect());
        Fields::new()
            .with("data", data.unwrap_or(BUILT_IN.to_owned()))
            .with_some("planned", listed(self.planned.iter().map(InputSource::name).collect()))
            .with_some("observable", self.observable.as_deref())
            .with_some("target", self.target.as_deref())
            .with_some("columns", listed(self.columns.clone()))
            .with_some("covariance", of_matrices(&self.covariance))
            .with_some("correlation", of_matrices(&self.correlation))
            .with_some("exclude", listed(self.exclude.clone()))
    }
}

fn is_built_in(source: &InputSource) -> bool {
    matches!(source, InputSource::Path(path) if path == Path::new(BUILT_IN))
}

fn bad_argument(error: helicity_inference::Error) -> BadArguments {
    BadArguments(error.to_string())
}
