//! `helicity data`.

use anyhow::Result;
use helicity_inference::{Data, Reading};
use serde::Deserialize;
use serde_json::json;

use crate::flags::defaults;
use crate::flags::show::FormatFlag;
use crate::input::measurements::{ABOUT_TABLES, TableFlags};
use crate::input::source::InputSource;
use crate::output::frame::Frame;
use crate::output::report::{Layout, Report};
use crate::output::warnings::Warnings;

/// What starts each line of a reading. A reader of measurements passes over such comments.
const READING_MARK: &str = "#|";

#[derive(Debug, clap::Args, Deserialize)]
#[command(after_help = format!("\
It prints what each column, qualifier and comment was taken for, and then the measurements. In any format,
what it prints reads back to the same fit.

{ABOUT_TABLES}

Example:
  helicity data --exclude SMC --format csv"))]
pub struct Arguments {
    /// The same as --data
    #[arg(value_name = "FILE")]
    #[serde(default, deserialize_with = "defaults::if_null")]
    files: Vec<InputSource>,
    #[command(flatten)]
    #[serde(flatten)]
    tables: TableFlags,
    #[command(flatten)]
    #[serde(flatten)]
    format: FormatFlag,
}

impl Arguments {
    pub(crate) fn run(&self) -> Result<Report> {
        let (data, mut warnings) = (self.tables.read(&self.files)?, Warnings::default());
        warnings.add_all(data.warnings().iter().chain(&data.repeats()));
        data.check_errors()?;
        let mut rows = Frame::default();
        rows.push_missing(data.to_columns());
        let results = json!({
            "points": data.measurements().len(),
            "readings": data.readings(),
            "measurements": rows.to_arrays(),
        });
        let layout = Layout::Csv(reading_lines(&data));
        Ok(Report {
            layout,
            ..self.format.rows(self.tables.settings(&self.files), results, rows, warnings)
        })
    }
}

fn reading_lines(data: &Data) -> Vec<String> {
    let of_reading = |reading: &Reading| {
        let (mut frame, entries) = (Frame::default(), reading.entries());
        frame.push("role", entries.iter().map(|entry| entry.role()));
        let described = |entry: &helicity_inference::ReadingEntry| match entry.note() {
            Some(note) => format!("{} ({note})", entry.name()),
            None => entry.name().to_owned(),
        };
        frame.push("name", entries.iter().map(described));
        let title = format!("{READING_MARK} {}: {} points", reading.file(), reading.points());
        let rows = frame.words().into_iter().skip(1).map(|line| format!("{READING_MARK}   {line}"));
        [title].into_iter().chain(rows)
    };
    data.readings().iter().flat_map(of_reading).collect()
}
