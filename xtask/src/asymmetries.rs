//! `cargo xtask asymmetries`: the tables that need the field's data, which is not in the project.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::shell::{cargo, printed_by, root};

/// The tables that the docs show.
const RECORD: &str = "docs/asymmetries.json";

pub fn record(folder: &Path) -> Result<()> {
    let mut command = cargo("run --release --package helicity-asymmetries --");
    let folder =
        folder.canonicalize().with_context(|| format!("cannot read {}", folder.display()))?;
    command.arg(folder);
    Ok(fs::write(root().join(RECORD), printed_by(command, "the fits")?)?)
}

/// The recorded tables, by file name.
pub fn recorded_files() -> Result<BTreeMap<String, Vec<u8>>> {
    let json = fs::read(root().join(RECORD)).with_context(|| format!("cannot read {RECORD}"))?;
    let tables: BTreeMap<String, String> = serde_json::from_slice(&json)?;
    Ok(tables.into_iter().map(|(name, table)| (name, table.into())).collect())
}
