//! A command's result, as a table, CSV or JSON.

use helicity_evolution::Plane;
use helicity_inference::Comparison;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::error::one_line;
use crate::output::comparison;
use crate::output::fields::Fields;
use crate::output::frame::Frame;
use crate::output::warnings::Warnings;

pub(crate) const FORMAT_VERSION: u32 = 1;

#[derive(Debug, Clone, Copy, Default, PartialEq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum PrintFormat {
    #[default]
    Table,
    Csv,
    Json,
}

/// How a report's table is laid out.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Layout {
    /// A header and the rows.
    Rows,
    /// The one row, with a line for each column.
    List,
    /// These lines.
    Lines(Vec<String>),
    /// These comments and then the CSV, so that it reads back with every digit.
    Csv(Vec<String>),
    /// This text, with no settings above it.
    Text(String),
}

/// What a command found.
#[derive(Debug, Clone)]
pub struct Report {
    pub(crate) format: PrintFormat,
    pub(crate) settings: Fields,
    /// The JSON keys.
    pub(crate) results: Value,
    /// The CSV.
    pub(crate) rows: Frame,
    pub(crate) layout: Layout,
    pub(crate) warnings: Warnings,
    pub(crate) plane: Option<Plane>,
    /// The points of the JSON key `data`, which is large, and so built only when it is asked for.
    pub(crate) data: Option<Comparison>,
}

impl Report {
    /// A report that is printed as `text`.
    pub(crate) fn of_text(text: String, results: Value) -> Self {
        Self {
            format: PrintFormat::Table,
            settings: Fields::new(),
            results,
            rows: Frame::default(),
            layout: Layout::Text(text),
            warnings: Warnings::default(),
            plane: None,
            data: None,
        }
    }

    /// The same with a row of `data` in its JSON for each point of `comparison`.
    pub(crate) fn with_data(self, comparison: &Comparison) -> Self {
        Self { data: Some(comparison.clone()), ..self }
    }

    /// The result with its `format_version`, `version`, `settings` and `warnings`.
    pub fn json(&self) -> Value {
        let version = env!("CARGO_PKG_VERSION");
        let about = json!({"format_version": FORMAT_VERSION, "version": version, "settings": self.settings.to_json()});
        let mut all = joined(about, self.results.clone());
        if let Some(data) = &self.data {
            all["data"] = comparison::points(data).to_arrays();
        }
        all["warnings"] = self.warnings().into();
        all
    }

    /// The columns of the CSV, as an object of arrays, or of numbers for a single record.
    pub fn columns(&self) -> Value {
        if self.layout == Layout::List { self.rows.to_scalars() } else { self.rows.to_arrays() }
    }

    /// Reasons to doubt the result, each on one line.
    pub fn warnings(&self) -> &[String] {
        self.warnings.lines()
    }

    /// The whole plane, if `solve` was asked for it.
    #[doc(hidden)]
    pub fn into_plane(self) -> Option<Plane> {
        self.plane
    }

    /// The result in the format that the command asked for.
    pub fn printed(&self) -> String {
        self.in_format(self.format)
    }

    pub(crate) fn in_format(&self, format: PrintFormat) -> String {
        let lines = match (format, &self.layout) {
            (_, Layout::Text(text)) => return text.clone(),
            (PrintFormat::Csv, _) => return self.rows.csv(),
            (PrintFormat::Json, _) => return format!("{}\n", self.json()),
            (_, Layout::Csv(comments)) => {
                let comments = comments.iter().map(|line| one_line(line.trim_end()) + "\n");
                return comments.chain([self.rows.csv()]).collect();
            }
            (_, Layout::Rows) => self.rows.table(),
            (_, Layout::List) => self.rows.list(),
            (_, Layout::Lines(lines)) => lines.clone(),
        };
        let settings = Some(self.settings.to_row()).filter(|all| all.rows() > 0);
        settings
            .map(|all| format!("# {}", all.line()))
            .iter()
            .chain(&lines)
            .map(|line| one_line(line.trim_end()) + "\n")
            .collect()
    }
}

/// The keys of two JSON objects together.
pub(crate) fn joined(mut first: Value, second: Value) -> Value {
    if let (Some(first), Value::Object(second)) = (first.as_object_mut(), second) {
        first.extend(second);
    }
    first
}
