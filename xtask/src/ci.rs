//! Every check that a change must pass.

use std::path::Path;
use std::process::Command;
use std::{env, iter};

use anyhow::{Context, Result, ensure};

use crate::root;

/// The folder with real PDF grids and their reference values, which may not be redistributed.
const TEST_DATA: &str = "HELICITY_TEST_DATA";

pub fn run() -> Result<()> {
    execute(cargo("fmt --all --check"))?;
    execute(cargo("clippy --locked --workspace --all-targets -- -D warnings"))?;
    let mut doc = cargo("doc --locked --workspace --no-deps");
    doc.env("RUSTDOCFLAGS", "-D warnings");
    execute(doc)?;
    execute(cargo("test --workspace"))?;
    if let Some(data) = env::var_os(TEST_DATA) {
        execute(cargo("test --workspace --tests -- --ignored"))?;
        crate::dssv::run(&Path::new(&data).join("pdf/DSSV14/DSSV_GLUON_UPDATE.NLO"), true)?;
    } else {
        eprintln!(
            "{TEST_DATA} is not set, so the tests on real PDF grids and with NumPy are skipped"
        );
    }
    execute(cargo("xtask reproduce --check --out target/results"))?;
    crate::packaging::run(false)
}

/// A cargo command in the workspace, with arguments that hold no blanks.
pub fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args(arguments.split(' ')).current_dir(root());
    command
}

pub fn execute(mut command: Command) -> Result<()> {
    let words = iter::once(command.get_program()).chain(command.get_args());
    let shown = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
    eprintln!("$ {shown}");
    let status = command.status().with_context(|| format!("cannot start `{shown}`"))?;
    ensure!(status.success(), "`{shown}` failed with {status}");
    Ok(())
}
