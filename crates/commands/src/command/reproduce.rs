//! `helicity reproduce`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use helicity_paper::Reproduction;
use serde::Deserialize;
use serde_json::Value;

use crate::flags::defaults::{self, help};
use crate::output::report::Report;
use crate::session::Session;

const OUT: &str = "results";

#[derive(Debug, clap::Args, Deserialize)]
#[command(after_help = "\
Files of the same names in DIR are replaced, and nothing else there is touched. In the tables, α and ω
are in units of κ = √(α_s N_c/2π), and phases in radians.

Example:
  helicity reproduce --out results table1 fig3")]
pub struct Arguments {
    #[arg(long, value_name = "DIR")]
    #[arg(help = help("The folder to write to", OUT))]
    out: Option<PathBuf>,
    /// Fail if a comparison with a published number changed from its documented outcome
    #[arg(long)]
    #[serde(default, deserialize_with = "defaults::if_null")]
    check: bool,
    /// Only these tables and figures [default: all]
    #[arg(value_name = "NAME", value_parser = Reproduction::names())]
    #[serde(default, deserialize_with = "defaults::if_null")]
    names: Vec<String>,
}

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        let out = self.out.as_deref().unwrap_or(Path::new(OUT));
        let progress = |done, total| session.tell(&format!("reproducing {done} of {total}"));
        let reproduction =
            Reproduction::run_until(&self.names, progress, || session.proceed().is_err())?;
        session.untidily(|| Ok(reproduction.write(out)?))?;
        if self.check {
            reproduction.verify()?;
        }
        let (page, summary) = (out.join("report.html"), reproduction.summary());
        let mut results: Value =
            serde_json::from_slice(reproduction.file("results.json").unwrap_or_default())?;
        results["report"] = page.display().to_string().into();
        Ok(Report::of_text(format!("{summary}\n\nOpen {}\n", page.display()), results))
    }
}
