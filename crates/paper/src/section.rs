//! What one table or figure contributes to the output.

use helicity_plot::{Figure, Label, Trace};

use crate::Check;
use crate::error::Result;
use crate::study::Study;
use crate::table::{Plotted, ResultTable};

/// A table or figure that can be asked for by name.
#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub name: &'static str,
    pub title: &'static str,
    pub compute: fn(&Study) -> Result<Section>,
}

#[derive(Default)]
pub(crate) struct Section {
    /// The caption, in the markup of [`crate::markup`].
    pub text: &'static str,
    pub figure: Option<(Figure, Plotted)>,
    pub tables: Vec<ResultTable>,
    pub checks: Vec<Check>,
}

impl Section {
    pub fn figure(text: &'static str, figure: Figure, plotted: Plotted) -> Self {
        Self { text, figure: Some((figure, plotted)), ..Self::default() }
    }

    pub fn tables(text: &'static str, tables: Vec<ResultTable>, checks: Vec<Check>) -> Self {
        Self { text, figure: None, tables, checks }
    }
}

pub(crate) fn math(markup: impl AsRef<str>) -> Label {
    Label::math(markup.as_ref())
}

pub(crate) fn line(x: &[f64], y: &[f64]) -> Trace {
    Trace::line(x.iter().copied().zip(y.iter().copied()))
}
