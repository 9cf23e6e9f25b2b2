//! Many initial conditions at once: a table of replicas, or a saved posterior.

use anyhow::{Context, Result};
use helicity_distributions::{Band, Distribution, Model, Responses};
use helicity_inference::{Posterior, Replicas};
use helicity_table::{Reader, Table};

use crate::error::require;
use crate::input::source::{Contents, DecimalFlag, InputSource};
use crate::output::warnings::Warnings;

pub(crate) enum Parameters {
    Posterior(Box<Posterior>),
    Table(Table),
}

impl Parameters {
    pub fn read(source: &InputSource, decimal: &DecimalFlag) -> Result<Self> {
        Ok(match source.read()? {
            Contents::Text(text) if Posterior::recognises(text.contents()) => {
                let posterior = Posterior::from_json(text.contents());
                Self::Posterior(posterior.with_context(|| text.name().to_owned())?.into())
            }
            contents => Self::Table(
                decimal
                    .parse(contents, Reader::new().with_hints(&["q", "qu", "g", "g2", "qns"]))?,
            ),
        })
    }

    /// The model that they belong to, if they say.
    pub fn model(&self) -> Option<&Model> {
        match self {
            Self::Posterior(posterior) => Some(posterior.model()),
            Self::Table(_) => None,
        }
    }

    /// The number of rows of a table.
    pub fn count(&self) -> Option<usize> {
        match self {
            Self::Posterior(_) => None,
            Self::Table(table) => Some(table.lines().len()),
        }
    }

    /// The responses of `model`, which `respond` finds, and the band of each of `quantities`.
    pub fn bands(
        &self,
        model: &Model,
        quantities: &[Distribution],
        respond: impl FnOnce() -> Result<Responses, helicity_distributions::Error>,
        warnings: &mut Warnings,
    ) -> Result<(Vec<Band>, Responses)> {
        match self {
            Self::Posterior(posterior) => {
                require!(
                    posterior.model() == model,
                    "the posterior holds only for the model that it was fitted in, which it brings \
                     with it: leave out the flags that change the model"
                );
                warnings
                    .add("the bands of a posterior depend on its prior: `infer` says by how much");
                let responses = respond()?;
                let bands = quantities.iter().map(|&of| posterior.band(&responses, of));
                Ok((bands.collect::<Result<_, _>>()?, responses))
            }
            Self::Table(table) => {
                let (replicas, responses) =
                    (Replicas::from_table(table, model.equations())?, respond()?);
                warnings.add_all(replicas.warnings());
                warnings.add_all(
                    (self.count() == Some(1))
                        .then_some("there is one replica, so the bands are zero"),
                );
                let bands =
                    quantities.iter().map(|&of| responses.band_of_replicas(of, replicas.values()));
                Ok((bands.collect::<Result<_, _>>()?, responses))
            }
        }
    }
}
