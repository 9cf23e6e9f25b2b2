//! `helicity equations`.

use anyhow::Result;
use helicity_evolution::EquationSet;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::flags::physics;
use crate::flags::show::FormatFlag;
use crate::output::fields::Fields;
use crate::output::frame::Frame;
use crate::output::report::{Layout, Report};
use crate::output::warnings::Warnings;

#[derive(Debug, clap::Args, Deserialize)]
#[command(after_help = "\
A printed set is a start for one of your own: edit it, and give the file to --equations.

Example:
  helicity equations ctt")]
pub struct Arguments {
    /// A set to print as JSON, by name or as a file [default: list the built-in sets]
    name: Option<String>,
    #[command(flatten)]
    #[serde(flatten)]
    format: FormatFlag,
}

impl Arguments {
    pub(crate) fn run(&self) -> Result<Report> {
        if let Some(name) = &self.name {
            let set: Map<String, Value> = serde_json::from_str(&physics::set(name)?.to_json())?;
            // A line for each key keeps a matrix readable.
            let lines: Vec<_> =
                set.iter().map(|(key, value)| format!("  {}: {value}", json!(key))).collect();
            return Ok(Report::of_text(
                format!("{{\n{}\n}}\n", lines.join(",\n")),
                json!({"set": set}),
            ));
        }
        let sets =
            EquationSet::built_in_names().map(EquationSet::named).collect::<Result<Vec<_>, _>>()?;
        let mut rows = Frame::default();
        rows.push("name", sets.iter().map(EquationSet::name));
        rows.push("amplitudes", sets.iter().map(|set| set.amplitudes().join(" ")));
        rows.push("ir_cutoff", sets.iter().map(EquationSet::default_ir_cutoff));
        rows.push("source", sets.iter().map(EquationSet::source));
        let layout = Layout::Lines(rows.words());
        Ok(Report {
            layout,
            ..self.format.rows(Fields::new(), rows.to_arrays(), rows, Warnings::default())
        })
    }
}
