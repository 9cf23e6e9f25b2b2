//! `helicity replicas`.

use anyhow::{Context, Result, bail};
use helicity_inference::Posterior;
use serde::Deserialize;
use serde_json::json;

use crate::frame::Frame;
use crate::report::{FormatFlag, Report, Warnings};
use crate::source::{Contents, Source};

#[derive(Debug, clap::Args, Deserialize)]
#[command(after_help = "\
Each row is one initial condition: the columns Q_u, Q_u_eta and Q_u_s10 multiply 1, eta and s10 in Q_u.
They hold only in the posterior's own model.

Example, after `helicity infer --output posterior.json`:
  helicity replicas posterior.json --count 3 --seed 1 --format csv")]
pub struct Arguments {
    /// What `infer --output` saved. Use - for standard input
    file: Source,
    /// How many to draw, up to 100,000
    #[arg(long, default_value_t = 100)]
    count: usize,
    /// The same seed gives the same replicas
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    #[serde(flatten)]
    format: FormatFlag,
}

impl Arguments {
    pub(crate) fn run(&self) -> Result<Report> {
        let Contents::Text(text) = self.file.read()? else { bail!("a table is no posterior") };
        let posterior =
            Posterior::from_json(text.contents()).with_context(|| text.name().to_owned())?;
        let (draws, mut rows) = (posterior.replicas(self.count, self.seed)?, Frame::default());
        for (coefficient, column) in posterior.coefficients().iter().zip(draws.columns()) {
            rows.push(&coefficient.to_string(), column.iter().copied());
        }
        let settings = json!({"posterior": text.name(), "count": self.count, "seed": self.seed});
        Ok(self.format.rows(settings, rows.to_arrays(), rows, Warnings::default()))
    }
}
