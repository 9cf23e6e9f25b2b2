//! Every check that a change must pass.

use std::env;
use std::path::Path;

use anyhow::Result;

use crate::shell::{cargo, execute};

/// The folder with PDF grids, HEPData tables and reference values, some of which may not be
/// redistributed.
const TEST_DATA: &str = "HELICITY_TEST_DATA";

pub fn run() -> Result<()> {
    execute(cargo("fmt --all --check"))?;
    execute(cargo("clippy --locked --workspace --all-targets --all-features -- -D warnings"))?;
    let mut doc = cargo("doc --locked --workspace --all-features --no-deps");
    doc.env("RUSTDOCFLAGS", "-D warnings");
    execute(doc)?;
    execute(cargo("test --workspace"))?;
    if let Some(data) = env::var_os(TEST_DATA) {
        execute(cargo("test --workspace --tests -- --ignored"))?;
        crate::dssv::run(&Path::new(&data).join("pdf/DSSV14/DSSV_GLUON_UPDATE.NLO"), true)?;
    } else {
        eprintln!("{TEST_DATA} is not set, so the tests on outside data are skipped");
        execute(cargo(
            "test --workspace --tests -- --ignored --skip outside:: --skip real_grids::",
        ))?;
    }
    execute(cargo("xtask reproduce --check --out target/results"))?;
    crate::release::run(env::var_os(TEST_DATA).is_some())?;
    crate::packaging::run(false)
}
