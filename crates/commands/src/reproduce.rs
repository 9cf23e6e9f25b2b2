//! `helicity reproduce`.

use std::path::PathBuf;

use anyhow::Result;
use helicity_paper::Reproduction;

use crate::output;
use crate::progress::Progress;

#[derive(clap::Args)]
#[command(after_help = "\
Files of the same names in DIR are replaced, and nothing else there is touched. In the tables, α and ω
are in units of κ = √(α_s N_c/2π), and phases in radians.

Example:
  helicity reproduce --out results table1 fig3")]
pub struct Arguments {
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "results")]
    out: PathBuf,
    /// Fail if a comparison with a published number changed from its documented outcome
    #[arg(long)]
    check: bool,
    /// Only these tables and figures [default: all]
    #[arg(value_name = "NAME", value_parser = Reproduction::names())]
    names: Vec<String>,
}

pub fn run(Arguments { out, check, names }: &Arguments) -> Result<()> {
    let progress = Progress::start("reproducing");
    let reproduction =
        Reproduction::run(names, |done, total| progress.set(format!("{done} of {total}")))?;
    reproduction.write(out)?;
    drop(progress);
    let report = out.join("report.html");
    output::print(format!("{}\n\nOpen {}\n", reproduction.summary(), report.display()).as_bytes())?;
    if *check {
        reproduction.verify()?;
    }
    Ok(())
}
