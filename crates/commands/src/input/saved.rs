//! Reading back what the commands saved.

use std::fs::File;
use std::io::{BufReader, Read, Seek};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use helicity_evolution::Plane;
use helicity_inference::{Posterior, StatedModel};
use helicity_table::{Reader, Table, Text};
use serde_json::{Value, json};

use crate::error::Error;
use crate::input::parameters::model_fields;
use crate::output::frame::Frame;
use crate::output::report::{self, FORMAT_VERSION};

/// A file that a command wrote.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Saved {
    /// The plane of `solve`.
    Plane(Box<Plane>),
    /// The text of a posterior, which has been checked.
    Posterior(String),
    /// The keys of printed JSON or of a table, and its columns if it has any.
    Output(Value, Value),
}

impl Saved {
    /// Reads a file, whose kind is told by its contents.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is damaged, or is of a later format.
    pub fn load(path: &Path) -> Result<Self, Error> {
        load(path).map_err(|error| Error::new(&error))
    }
}

fn load(path: &Path) -> Result<Saved> {
    let name = || path.display().to_string();
    let mut file = File::open(path).with_context(|| format!("cannot read {}", name()))?;
    let mut start = [0; 2];
    if file.read_exact(&mut start).is_ok() && start == *b"PK" {
        file.rewind()?;
        return Ok(Saved::Plane(Plane::read_npz(BufReader::new(file)).with_context(name)?.into()));
    }
    let text = Text::read(path)?;
    if Posterior::recognises(text.contents()) {
        Posterior::from_json(text.contents()).with_context(name)?;
        return Ok(Saved::Posterior(text.contents().to_owned()));
    }
    let table = Reader::new().parse(&text);
    if let Ok(json @ Value::Object(_)) = serde_json::from_str(text.contents()) {
        let version = &json["format_version"];
        ensure!(
            *version == FORMAT_VERSION,
            "{}: its format_version is {version}, and this release reads {FORMAT_VERSION}",
            name()
        );
        let Ok(table) = table else { return Ok(Saved::Output(json, json!({}))) };
        let mut rows = columns(&table);
        if json["settings"]["posterior"].is_string() {
            // Replicas, whose CSV has their model in columns.
            rows.push_constants(model_fields(&StatedModel::from_table(&table)?).to_row());
        }
        return Ok(Saved::Output(json, rows.to_arrays()));
    }
    let table = table?;
    let warnings: Vec<_> = table.warnings().iter().map(ToString::to_string).collect();
    let arrays = columns(&table).to_arrays();
    Ok(Saved::Output(report::joined(arrays.clone(), json!({"warnings": warnings})), arrays))
}

fn columns(table: &Table) -> Frame {
    let mut frame = Frame::default();
    for column in table.columns() {
        match table.optional_numbers(column) {
            Ok(numbers) => frame.push(&table.name(column), numbers),
            Err(_) => frame.push(&table.name(column), table.texts(column)),
        }
    }
    frame
}
