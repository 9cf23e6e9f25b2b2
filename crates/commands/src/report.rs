//! Results on standard output, as a table, CSV or JSON.

use std::io::{self, Write};

use anyhow::{Context, Result};
use serde_json::{Value, json};

pub const FORMAT_VERSION: u32 = 1;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
}

#[derive(clap::Args)]
pub struct FormatFlag {
    /// How to print. CSV and JSON keep full precision
    #[arg(long, default_value = "table", help_heading = "Output")]
    format: Format,
}

/// A named column of numbers.
pub type Column = (String, Vec<f64>);

pub struct Report {
    pub settings: Value,
    /// The JSON keys.
    pub results: Value,
    /// The table and CSV. With none, they show `results` instead.
    pub columns: Vec<Column>,
}

/// The keys of two JSON objects together.
pub fn joined(mut first: Value, second: Value) -> Value {
    if let (Some(first), Value::Object(second)) = (first.as_object_mut(), second) {
        first.extend(second);
    }
    first
}

/// Writes to standard output. A reader that has gone away is no error.
pub fn print(text: &[u8]) -> Result<()> {
    let mut output = io::stdout().lock();
    match output.write_all(text).and_then(|()| output.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

impl FormatFlag {
    pub fn print(&self, report: Report) -> Result<()> {
        match self.format {
            Format::Table => print(report.table().as_bytes()),
            Format::Csv => {
                let mut writer = csv::Writer::from_writer(Vec::new());
                for row in report.rows(|_, number| format!("{number:?}")) {
                    writer.write_record(row)?;
                }
                print(&writer.into_inner()?)
            }
            Format::Json => {
                let version = env!("CARGO_PKG_VERSION");
                let about = json!({"format_version": FORMAT_VERSION, "version": version, "settings": report.settings});
                print(format!("{}\n", joined(about, report.results)).as_bytes())
            }
        }
    }
}

impl Report {
    /// A header, and then the rows. `number` is given each number with its name.
    fn rows(&self, number: impl Fn(&str, f64) -> String) -> Vec<Vec<String>> {
        if self.columns.is_empty() {
            let (keys, values) = flattened("", &self.results, &number).into_iter().unzip();
            return vec![keys, values];
        }
        let row =
            |n: usize| self.columns.iter().map(|(name, values)| number(name, values[n])).collect();
        let header = self.columns.iter().map(|(name, _)| name.clone()).collect();
        [header].into_iter().chain((0..self.columns[0].1.len()).map(row)).collect()
    }

    fn table(&self) -> String {
        let settings = flattened("", &self.settings, &readable);
        let settings: Vec<_> =
            settings.iter().map(|(key, value)| format!("{key} = {value}")).collect();
        let mut rows = self.rows(readable);
        if self.columns.is_empty() {
            rows = rows[0]
                .iter()
                .zip(&rows[1])
                .map(|(key, value)| vec![key.clone(), value.clone()])
                .collect();
        }
        let width = |n: usize| rows.iter().map(|row| row[n].chars().count()).max().unwrap_or(0);
        let widths: Vec<_> = (0..rows[0].len()).map(width).collect();
        let cell = |(text, &width): (&String, &usize)| {
            if self.columns.is_empty() {
                format!("{text:<width$}")
            } else {
                format!("{text:>width$}")
            }
        };
        let lines =
            rows.iter().map(|row| row.iter().zip(&widths).map(cell).collect::<Vec<_>>().join("  "));
        let all = [format!("# {}", settings.join(", "))].into_iter().chain(lines);
        all.map(|line| line.trim_end().replace(char::is_control, " ") + "\n").collect()
    }
}

/// Two significant digits for an error. Otherwise eleven, without trailing zeros.
fn readable(name: &str, number: f64) -> String {
    if name.ends_with("_error") {
        return format!("{number:.1e}");
    }
    let rounded: f64 = format!("{number:.10e}").parse().unwrap_or(number);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

/// Each scalar in `value` that is not null, under its path such as `ratios.Q.phase`.
fn flattened(
    path: &str,
    value: &Value,
    number: &impl Fn(&str, f64) -> String,
) -> Vec<(String, String)> {
    let inside = |key: &str, value| {
        flattened(
            &if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") },
            value,
            number,
        )
    };
    let text = match value {
        Value::Null => return Vec::new(),
        Value::Object(map) => {
            return map.iter().flat_map(|(key, value)| inside(key, value)).collect();
        }
        Value::Array(items) => {
            return items
                .iter()
                .enumerate()
                .flat_map(|(n, value)| inside(&n.to_string(), value))
                .collect();
        }
        Value::String(text) => text.clone(),
        other => other
            .as_f64()
            .filter(|_| other.is_f64())
            .map_or(other.to_string(), |at| number(path, at)),
    };
    vec![(path.to_owned(), text)]
}
