//! Prints the tables of docs/asymmetries.md and docs/spin.md as JSON, given the folder of the field's data.

mod field;
#[cfg(test)]
mod outside;
mod spin;
mod tables;

use std::env;
use std::path::Path;

use anyhow::{Context, Result};

fn main() -> Result<()> {
    let folder = env::args_os().nth(1).context("run `cargo xtask asymmetries FOLDER`")?;
    let tables = tables::all(&field::Field::read(Path::new(&folder))?)?;
    println!("{}", serde_json::to_string_pretty(&tables)?);
    Ok(())
}
