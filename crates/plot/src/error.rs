//! Why a figure can fail.

/// A figure that could not be made.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Error {
    #[error("cannot tell a figure's format from {path:?}: end it with .svg, .png or .pdf")]
    UnknownFormat { path: String },

    #[error("a panel of {width} by {height} points is out of range: each side must be 100 to 2000")]
    PanelSize { width: f64, height: f64 },

    #[error("cannot render the figure: {cause}")]
    Render { cause: String },
}

pub(crate) fn failed(cause: impl ToString) -> Error {
    Error::Render { cause: cause.to_string() }
}
