//! The main job.

use std::path::PathBuf;

use anyhow::Result;
use helicity_paper::Reproduction;
use indicatif::ProgressBar;

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "results")]
    out: PathBuf,
    /// Fail if a comparison changed from its documented outcome, or if the docs are stale
    #[arg(long)]
    check: bool,
    /// Only these tables and figures
    #[arg(value_name = "NAME", value_parser = Reproduction::names())]
    names: Vec<String>,
}

pub fn compute(names: &[String]) -> Result<Reproduction> {
    let bar = ProgressBar::new(0);
    let reproduction = Reproduction::run(names, |done, total| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    });
    bar.finish_and_clear();
    Ok(reproduction?)
}

pub fn run(Arguments { out, check, names }: &Arguments) -> Result<()> {
    let reproduction = compute(names)?;
    reproduction.write(out)?;
    println!("{}\n\nOpen {}", reproduction.summary(), out.join("report.html").display());
    if *check {
        reproduction.verify()?;
        if names.is_empty() {
            crate::docs::check(&reproduction)?;
        }
    }
    Ok(())
}
