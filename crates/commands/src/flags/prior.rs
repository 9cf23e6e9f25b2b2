//! The flags that say what is assumed before the data: the prior, and positivity.

use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result};
use helicity_inference::{Analysis, Positivity, Prior};
use serde::Deserialize;

use crate::error::{BadArguments, require};
use crate::flags::defaults::{self, help};
use crate::flags::scan::{MOST_RUNS, ScannedFlag, Spacing, Span};
use crate::input::parameters::read_posterior;
use crate::input::source::InputSource;
use crate::output::cell::Cell;
use crate::output::fields::Fields;

const AUTO: &str = "auto";

#[derive(Debug, clap::Args, Deserialize)]
pub(crate) struct PriorFlags {
    #[arg(long)]
    #[arg(help = help(
        "The standard deviation of each coefficient of the initial condition; auto for the one with the \
         largest evidence; or a saved posterior. NAME=WIDTH is for one amplitude. A list, or \
         FIRST:LAST:COUNT, gives one table",
        Prior::USUAL_WIDTH
    ))]
    #[serde(default, deserialize_with = "defaults::one_or_many")]
    prior: Vec<Given>,
    /// Require |Δq| ≤ q, |Δq̄| ≤ q̄ and |ΔG| ≤ g at this Q², against --pdf
    #[arg(long, value_name = "Q2")]
    positivity: Option<f64>,
    /// The same seed gives the same sampling for --positivity [default: 0]
    #[arg(long)]
    seed: Option<u64>,
}

/// One use of `--prior`.
#[derive(Debug, Clone, Deserialize)]
#[serde(untagged, expecting = "a prior is a number, a text or a posterior")]
enum Given {
    Width(f64),
    Words(String),
    Posterior(InputSource),
}

/// One of the priors to fit with.
pub(crate) struct NamedPrior {
    pub prior: Prior,
    /// `auto` or the file, unless it is a given width.
    pub origin: Option<String>,
}

impl FromStr for Given {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(Self::Words(text.to_owned()))
    }
}

impl PriorFlags {
    /// Each width, `auto` and posterior that was listed, with the widths of the amplitudes.
    pub fn priors(&self) -> Result<Vec<NamedPrior>> {
        let (mut all, mut by_name) = (Vec::new(), Vec::new());
        for given in &self.prior {
            match given {
                Given::Width(width) => all.push(NamedPrior::of_width(*width)?),
                Given::Posterior(source) => all.push(NamedPrior::of_file(source)?),
                // A path may hold a comma or an equals sign of its own.
                Given::Words(text) if text.ends_with(".json") && Path::new(text).exists() => {
                    all.push(NamedPrior::of_file(&InputSource::Path(text.into()))?);
                }
                Given::Words(text) => {
                    for word in text.split(',').map(str::trim) {
                        match word.split_once('=') {
                            Some(named) => by_name.push(named),
                            None => all.extend(NamedPrior::of_word(word)?),
                        }
                        require!(
                            all.len() <= MOST_RUNS,
                            "over {MOST_RUNS} priors are past the limit"
                        );
                    }
                }
            }
        }
        if all.is_empty() {
            all.push(NamedPrior::of_width(Prior::USUAL_WIDTH)?);
        }
        for (name, text) in by_name {
            let refusal = |_| BadArguments(format!("--prior {name}={text}: a width is one number"));
            let width = text.trim().parse().map_err(refusal)?;
            for own in &mut all {
                own.prior = own.prior.clone().with_width_of(name.trim(), width)?;
            }
        }
        Ok(all)
    }

    /// `analysis`, with positivity if that is asked for.
    pub fn bounded(&self, analysis: Analysis) -> Result<Analysis> {
        require!(
            self.seed.is_none() || self.positivity.is_some(),
            "--seed is for --positivity, without which nothing is sampled"
        );
        let Some(q2) = self.positivity else { return Ok(analysis) };
        Ok(analysis.with_positivity(Positivity::at(q2)?.with_seed(self.seed.unwrap_or_default())))
    }

    pub fn settings(&self, priors: &[NamedPrior]) -> Fields {
        let prior = match priors {
            [NamedPrior { origin: Some(origin), .. }] => Cell::from(origin.as_str()),
            [one] => one.prior.common_width().into(),
            _ => Cell::Missing,
        };
        Fields::new()
            .with("prior", prior)
            .and(widths_by_name(&priors[0].prior))
            .with_some("positivity", self.positivity)
            .with_some("seed", self.positivity.map(|_| self.seed.unwrap_or_default()))
    }
}

impl NamedPrior {
    fn of_width(width: f64) -> Result<Self> {
        Ok(Self { prior: Prior::of_width(width)?, origin: None })
    }

    fn of_file(source: &InputSource) -> Result<Self> {
        let prior = Prior::from_posterior(&read_posterior(source).context("--prior")?)?;
        let name = if source.is_in_memory() { "a posterior".to_owned() } else { source.name() };
        Ok(Self { prior, origin: Some(name) })
    }

    fn of_word(word: &str) -> Result<Vec<Self>> {
        if word == AUTO {
            return Ok(vec![Self { prior: Prior::auto(), origin: Some(AUTO.to_owned()) }]);
        }
        if let Ok(span) = word.parse::<Span>() {
            let widths = ScannedFlag::new("prior", &[span], Spacing::Logarithmic, &[])?.values;
            return widths.into_iter().map(Self::of_width).collect();
        }
        require!(
            word.ends_with(".json") || word == "-" || Path::new(word).is_file(),
            "--prior {word:?}: give a width, FIRST:LAST:COUNT, auto, NAME=WIDTH or a saved posterior"
        );
        Ok(vec![Self::of_file(&InputSource::Path(word.into()))?])
    }
}

/// The group `prior_of`, if any amplitude has a width of its own.
pub(crate) fn widths_by_name(prior: &Prior) -> Fields {
    match prior.widths_by_name().next() {
        Some(_) => Fields::new().with_group("prior_of", prior.widths_by_name().collect()),
        None => Fields::new(),
    }
}
