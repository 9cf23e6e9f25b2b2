//! The flags that say how to show a result.

use std::path::PathBuf;

use anyhow::Result;
use serde::Deserialize;
use serde_json::Value;

use crate::flags::defaults;
use crate::output::fields::{Fields, stacked};
use crate::output::frame::Frame;
use crate::output::plot::Plotter;
use crate::output::report::{Layout, PrintFormat, Report};
use crate::output::warnings::Warnings;
use crate::session::Session;

#[derive(Debug, clap::Args, Deserialize)]
pub(crate) struct FormatFlag {
    /// How to print. CSV and JSON keep full precision
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    #[serde(default, deserialize_with = "defaults::if_null")]
    format: PrintFormat,
}

#[derive(Debug, clap::Args, Deserialize)]
pub(crate) struct ShowFlags {
    #[command(flatten)]
    #[serde(flatten)]
    pub format: FormatFlag,
    /// Also draw the result, as FILE.svg, FILE.png or FILE.pdf
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    plot: Option<PathBuf>,
}

impl FormatFlag {
    /// A report whose table and CSV are `rows`.
    pub fn rows(
        &self,
        settings: Fields,
        results: Value,
        rows: Frame,
        warnings: Warnings,
    ) -> Report {
        let layout = Layout::Rows;
        Report {
            format: self.format,
            settings,
            results,
            rows,
            layout,
            warnings,
            plane: None,
            data: None,
        }
    }

    /// A report of one record, or of a scan with a row for each.
    pub fn records(&self, settings: Fields, records: &[Fields], warnings: Warnings) -> Report {
        let mut rows = Frame::default();
        records.iter().for_each(|record| rows.append(record.to_row()));
        match records {
            [one] => Report {
                layout: Layout::List,
                ..self.rows(settings, one.to_json(), rows, warnings)
            },
            _ => self.rows(settings, stacked(records), rows, warnings),
        }
    }
}

impl ShowFlags {
    pub fn plotter<'a>(&self, session: &'a Session) -> Result<Plotter<'a>> {
        Plotter::new(self.plot.as_deref(), session)
    }
}
