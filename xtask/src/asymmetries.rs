//! `cargo xtask asymmetries`: the tables that need the field's data, which is not in the project.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Stdio;

use anyhow::{Context, Result, ensure};

use crate::shell::{cargo, root};

/// The tables that the docs show.
const RECORD: &str = "docs/asymmetries.json";

pub fn record(folder: &Path) -> Result<()> {
    let mut command = cargo("run --release --package helicity-asymmetries --");
    let folder =
        folder.canonicalize().with_context(|| format!("cannot read {}", folder.display()))?;
    let output =
        command.arg(folder).stderr(Stdio::inherit()).output().context("cannot start cargo")?;
    ensure!(output.status.success(), "the fits failed with {}", output.status);
    Ok(fs::write(root().join(RECORD), output.stdout)?)
}

/// The recorded tables, by file name.
pub fn recorded_files() -> Result<BTreeMap<String, Vec<u8>>> {
    let json = fs::read(root().join(RECORD)).with_context(|| format!("cannot read {RECORD}"))?;
    let tables: BTreeMap<String, String> = serde_json::from_slice(&json)?;
    Ok(tables.into_iter().map(|(name, table)| (name, table.into())).collect())
}
