//! `helicity replicas`.

use anyhow::Result;
use helicity_inference::StatedModel;
use serde::Deserialize;

use crate::flags::defaults::help;
use crate::flags::show::FormatFlag;
use crate::input::parameters::{assumptions, model_fields, read_posterior};
use crate::input::source::InputSource;
use crate::output::fields::Fields;
use crate::output::frame::Frame;
use crate::output::report::Report;
use crate::output::warnings::Warnings;

const COUNT: usize = 100;
const SEED: u64 = 0;

#[derive(Debug, clap::Args, Deserialize)]
#[command(after_help = "\
Each row is one initial condition: the columns Q_u, Q_u_eta and Q_u_s10 multiply 1, eta and s10 in Q_u.
They hold only in the posterior's own model, which the columns after them state.

Example, after `helicity infer --output posterior.json`:
  helicity replicas posterior.json --count 3 --seed 1 --format csv")]
pub struct Arguments {
    /// What `infer --output` saved. Use - for standard input
    file: InputSource,
    #[arg(long)]
    #[arg(help = help("How many to draw, up to 100,000", COUNT))]
    count: Option<usize>,
    #[arg(long)]
    #[arg(help = help("The same seed gives the same replicas", SEED))]
    seed: Option<u64>,
    #[command(flatten)]
    #[serde(flatten)]
    format: FormatFlag,
}

impl Arguments {
    pub(crate) fn run(&self) -> Result<Report> {
        let posterior = read_posterior(&self.file)?;
        let (count, seed) = (self.count.unwrap_or(COUNT), self.seed.unwrap_or(SEED));
        let (draws, mut rows) = (posterior.replicas(count, seed)?, Frame::default());
        for (coefficient, column) in posterior.coefficients().iter().zip(draws.columns()) {
            rows.push(&coefficient.to_string(), column.iter().copied());
        }
        let results = rows.to_arrays();
        let model = model_fields(&StatedModel::of(posterior.model()));
        rows.push_constants(model.to_row());
        let settings = Fields::new()
            .with("posterior", self.file.name())
            .with("count", count)
            .with("seed", seed)
            .and(assumptions(&posterior));
        let mut warnings = Warnings::default();
        warnings.add_all(posterior.warnings(posterior.model()));
        Ok(self.format.rows(settings.and(model), results, rows, warnings))
    }
}
