//! `helicity reproduce`.

use std::path::PathBuf;

use anyhow::Result;
use helicity_paper::Reproduction;
use serde::Deserialize;
use serde_json::Value;

use crate::{Report, Session};

#[derive(Debug, clap::Args, Deserialize)]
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

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        let progress = |done, total| session.tell(&format!("reproducing {done} of {total}"));
        let reproduction =
            Reproduction::run_until(&self.names, progress, || session.proceed().is_err())?;
        session.untidily(|| Ok(reproduction.write(&self.out)?))?;
        if self.check {
            reproduction.verify()?;
        }
        let (page, summary) = (self.out.join("report.html"), reproduction.summary());
        let mut results: Value =
            serde_json::from_slice(reproduction.file("results.json").unwrap_or_default())?;
        results["report"] = page.display().to_string().into();
        Ok(Report::of_text(format!("{summary}\n\nOpen {}\n", page.display()), results))
    }
}
