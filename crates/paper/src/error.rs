//! Why a reproduction can fail.

use std::path::PathBuf;

/// A reproduction that could not be made or written, or that no longer matches its documentation.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Error {
    #[error("unknown table or figure {name:?}: use any of {}", valid.join(", "))]
    UnknownName { name: String, valid: Vec<&'static str> },

    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: std::io::Error },

    #[error("these comparisons changed from their documented outcome: {}", ids.join(", "))]
    OutcomeChanged { ids: Vec<String> },

    #[error("the Padé fit failed: {cause}")]
    Pade { cause: String },

    #[error(transparent)]
    Evolution(#[from] helicity_evolution::Error),

    #[error(transparent)]
    Distributions(#[from] helicity_distributions::Error),

    #[error(transparent)]
    Fit(#[from] helicity_fit::Error),

    #[error(transparent)]
    Extrapolate(#[from] helicity_extrapolate::Error),

    #[error(transparent)]
    Asymptotics(#[from] helicity_asymptotics::Error),

    #[error(transparent)]
    Inference(#[from] helicity_inference::Error),

    #[error(transparent)]
    Pdf(#[from] helicity_pdf::Error),

    #[error(transparent)]
    Plot(#[from] helicity_plot::Error),
}

pub(crate) type Result<T> = std::result::Result<T, Error>;
