//! Many initial conditions at once: a table of replicas, or a saved posterior.

use anyhow::{Context, Result, bail};
use helicity_distributions::{Band, Distribution, Model, Responses};
use helicity_evolution::ndarray::Array2;
use helicity_inference::{Posterior, Prior, Replicas, Setting, StatedModel};
use helicity_table::{Reader, Table};

use crate::flags::model::{ModelFlags, Models};
use crate::flags::prior::widths_by_name;
use crate::input::source::{Contents, DecimalFlag, InputSource};
use crate::output::cell::Cell;
use crate::output::fields::Fields;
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

    /// What `flags` say, and for the rest the model that the parameters state, or else `usual`.
    pub fn models(
        &self,
        flags: &ModelFlags,
        usual: Option<&Model>,
        warnings: &mut Warnings,
    ) -> Result<Models> {
        match self {
            Self::Posterior(posterior) => flags.models(Some(posterior.model()), warnings),
            Self::Table(table) => {
                let models = flags.or(&StatedModel::from_table(table)?).models(usual, warnings)?;
                Ok(models.map(|model| Replicas::model_for(table, model)))
            }
        }
    }

    /// What a posterior assumed.
    pub fn settings(&self) -> Fields {
        match self {
            Self::Posterior(posterior) => assumptions(posterior),
            Self::Table(_) => Fields::new(),
        }
    }

    /// The covariance of all that `responses` predict.
    pub fn covariance(&self, responses: &Responses) -> Result<Array2<f64>> {
        Ok(match self {
            Self::Posterior(posterior) => posterior.covariance_of(responses)?,
            Self::Table(table) => {
                Replicas::for_model(table, responses.model())?.covariance_of(responses)?
            }
        })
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
                posterior.check(model)?;
                let width = posterior
                    .prior()
                    .and_then(Prior::width)
                    .map_or(String::new(), |width| format!(", of width {width}"));
                warnings.add(format!(
                    "the bands of a posterior depend on its prior{width}: `infer` says by how much"
                ));
                warnings.add_all(posterior.warnings(model));
                let responses = respond()?;
                let bands = quantities.iter().map(|&of| posterior.band(&responses, of));
                Ok((bands.collect::<Result<_, _>>()?, responses))
            }
            Self::Table(table) => {
                let (replicas, responses) = (Replicas::for_model(table, model)?, respond()?);
                warnings.add_all(replicas.warnings());
                warnings.add_all(
                    (self.count() == Some(1))
                        .then_some("there is one replica, so the bands are zero"),
                );
                let bands = quantities.iter().map(|&of| replicas.band(&responses, of));
                Ok((bands.collect::<Result<_, _>>()?, responses))
            }
        }
    }
}

pub(crate) fn read_posterior(source: &InputSource) -> Result<Posterior> {
    let Contents::Text(text) = source.read()? else { bail!("a table is no posterior") };
    Posterior::from_json(text.contents()).with_context(|| text.name().to_owned())
}

/// The widths of a posterior's prior, and the Q² of its positivity, if it has them.
pub(crate) fn assumptions(posterior: &Posterior) -> Fields {
    Fields::new()
        .with_some("prior", posterior.prior().and_then(Prior::common_width))
        .and(posterior.prior().map(widths_by_name).unwrap_or_default())
        .with_some("positivity", posterior.truncation().map(|own| own.positivity().q2()))
}

/// A model's settings, as a table of replicas holds them.
pub(crate) fn model_fields(model: &StatedModel) -> Fields {
    let cell = |setting: &Setting| match setting {
        Setting::Number(number) => Cell::from(*number),
        Setting::Word(word) => Cell::from(word.as_str()),
        other => Cell::from(other.to_string()),
    };
    model.settings().iter().map(|(key, setting)| (key, cell(setting))).collect()
}
