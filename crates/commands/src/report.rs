//! A command's result, as a table, CSV or JSON.

use std::fmt::Display;

use helicity_evolution::Plane;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::error::one_line;
use crate::frame::{Frame, stacked};

pub(crate) const FORMAT_VERSION: u32 = 1;

#[derive(Debug, Clone, Copy, Default, PartialEq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Format {
    #[default]
    Table,
    Csv,
    Json,
}

#[derive(Debug, clap::Args, Deserialize)]
pub(crate) struct FormatFlag {
    /// How to print. CSV and JSON keep full precision
    #[arg(long, default_value = "table", help_heading = "Output")]
    #[serde(default)]
    format: Format,
}

/// Reasons to doubt a result, each once.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Warnings(Vec<String>);

/// How a report's table is laid out.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Layout {
    /// A header and the rows.
    Rows,
    /// The one row, with a line for each column.
    List,
    /// These lines.
    Lines(Vec<String>),
    /// This text, with no settings above it.
    Text(String),
}

/// What a command found.
#[derive(Debug, Clone)]
pub struct Report {
    pub(crate) format: Format,
    pub(crate) settings: Value,
    /// The JSON keys.
    pub(crate) results: Value,
    /// The CSV.
    pub(crate) rows: Frame,
    pub(crate) layout: Layout,
    pub(crate) warnings: Warnings,
    pub(crate) plane: Option<Plane>,
}

impl FormatFlag {
    /// A report whose table and CSV are `rows`.
    pub fn rows(&self, settings: Value, results: Value, rows: Frame, warnings: Warnings) -> Report {
        let layout = Layout::Rows;
        Report { format: self.format, settings, results, rows, layout, warnings, plane: None }
    }

    /// A report of one record, or of a scan with a row for each.
    pub fn records(&self, settings: Value, records: &[Value], warnings: Warnings) -> Report {
        let mut rows = Frame::default();
        records.iter().for_each(|record| rows.append(Frame::of_record(record)));
        match records {
            [one] => {
                Report { layout: Layout::List, ..self.rows(settings, one.clone(), rows, warnings) }
            }
            _ => self.rows(settings, stacked(&records.iter().collect::<Vec<_>>()), rows, warnings),
        }
    }
}

impl Report {
    /// A report that is printed as `text`.
    pub(crate) fn of_text(text: String, results: Value) -> Self {
        let plain = FormatFlag { format: Format::Table };
        let empty = plain.rows(json!({}), results, Frame::default(), Warnings::default());
        Self { layout: Layout::Text(text), ..empty }
    }

    /// The result with its `format_version`, `version`, `settings` and `warnings`.
    pub fn json(&self) -> Value {
        let version = env!("CARGO_PKG_VERSION");
        let about = json!({"format_version": FORMAT_VERSION, "version": version, "settings": self.settings});
        let mut all = joined(about, self.results.clone());
        all["warnings"] = self.warnings().into();
        all
    }

    /// The columns of the CSV, as an object of arrays, or of numbers for a single record.
    pub fn columns(&self) -> Value {
        if self.layout == Layout::List { self.rows.to_scalars() } else { self.rows.to_arrays() }
    }

    /// Reasons to doubt the result, each on one line.
    pub fn warnings(&self) -> &[String] {
        &self.warnings.0
    }

    /// The whole plane, if `solve` was asked for it.
    pub fn into_plane(self) -> Option<Plane> {
        self.plane
    }

    /// The result in the format that the command asked for.
    pub fn printed(&self) -> String {
        self.in_format(self.format)
    }

    pub(crate) fn in_format(&self, format: Format) -> String {
        let lines = match (format, &self.layout) {
            (_, Layout::Text(text)) => return text.clone(),
            (Format::Csv, _) => return self.rows.csv(),
            (Format::Json, _) => return format!("{}\n", self.json()),
            (_, Layout::Rows) => self.rows.table(),
            (_, Layout::List) => self.rows.list(),
            (_, Layout::Lines(lines)) => lines.clone(),
        };
        let settings = Some(Frame::of_record(&self.settings)).filter(|all| all.rows() > 0);
        settings
            .map(|all| format!("# {}", all.line()))
            .iter()
            .chain(&lines)
            .map(|line| one_line(line.trim_end()) + "\n")
            .collect()
    }
}

impl Warnings {
    pub fn add(&mut self, warning: impl Display) {
        let line = one_line(&warning.to_string());
        if !self.0.contains(&line) {
            self.0.push(line);
        }
    }

    pub fn add_all(&mut self, warnings: impl IntoIterator<Item = impl Display>) {
        warnings.into_iter().for_each(|warning| self.add(warning));
    }

    /// Adds a solver's warnings, with the flag that removes the error of a single step.
    pub fn of_solver(&mut self, warnings: &[helicity_evolution::Warning], at: &str) {
        for warning in warnings {
            let is_of_step = matches!(warning, helicity_evolution::Warning::SingleStep { .. });
            let hint = if is_of_step { ": --tolerance gives the continuum limit" } else { "" };
            self.add(format!("{at}{warning}{hint}"));
        }
    }
}

/// The keys of two JSON objects together.
pub(crate) fn joined(mut first: Value, second: Value) -> Value {
    if let (Some(first), Value::Object(second)) = (first.as_object_mut(), second) {
        first.extend(second);
    }
    first
}
