//! `cargo xtask bench`: the solvers against each other and against the machine's limit.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use helicity_bench::report;
use helicity_plot::Format;

use crate::shell::{cargo, printed_by, root};

/// The run that the performance page shows.
const RECORD: &str = "docs/benchmark.json";

#[derive(clap::Args)]
pub struct Arguments {
    /// Make this run the one that the docs show
    #[arg(long)]
    pub record: bool,
    /// A Python that has the package installed, to measure what a call from it adds
    #[arg(long, value_name = "PATH")]
    python: Option<PathBuf>,
    /// A folder with jam/database and pdf, to measure the fit of JAM's asymmetries
    #[arg(long, value_name = "FOLDER")]
    data: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let mut measure = cargo("run --release --package helicity-bench --");
    if let Some(python) = &arguments.python {
        measure.arg("--python").arg(python);
    }
    if let Some(folder) = &arguments.data {
        for part in ["jam/database", "pdf"] {
            ensure!(folder.join(part).is_dir(), "{} has no folder {part}", folder.display());
        }
        measure.arg("--data").arg(std::path::absolute(folder)?);
    }
    let run = serde_json::from_slice(&printed_by(measure, "the measurement")?)?;
    let folder = root().join("target/bench");
    fs::create_dir_all(&folder)?;
    for (name, contents) in report::files(&run, &[Format::Svg, Format::Png])? {
        if name.ends_with(".md") {
            println!("{}", String::from_utf8_lossy(&contents));
        }
        fs::write(folder.join(name), contents)?;
    }
    println!("Tables and plots are in {}", folder.display());
    if arguments.record {
        fs::write(root().join(RECORD), serde_json::to_string_pretty(&run)? + "\n")?;
    }
    Ok(())
}

/// The tables and plots of the recorded run, by file name.
pub fn recorded_files() -> Result<BTreeMap<String, Vec<u8>>> {
    let json =
        fs::read_to_string(root().join(RECORD)).with_context(|| format!("cannot read {RECORD}"))?;
    report::files(&serde_json::from_str(&json)?, &[Format::Svg])
}
