//! One item, computed and rendered to its files.

use helicity_plot::Format;

use crate::check::Check;
use crate::error::Result;
use crate::section::{Item, Section};
use crate::table::ResultTable;

/// The tables that are also written as LaTeX.
const FOR_PRINT: [&str; 3] = ["table1", "exact", "exact_phases"];

/// A file's name and contents.
pub(crate) type OutputFile = (String, Vec<u8>);

pub(crate) struct RenderedItem {
    pub item: Item,
    pub is_beyond: bool,
    pub text: &'static str,
    pub tables: Vec<ResultTable>,
    pub checks: Vec<Check>,
    pub files: Vec<OutputFile>,
}

impl RenderedItem {
    pub fn new(item: Item, is_beyond: bool, section: Section) -> Result<Self> {
        let Section { text, figure, tables, checks } = section;
        let mut files = Vec::new();
        let mut add =
            |stem: &str, extension: &str, bytes| files.push((format!("{stem}.{extension}"), bytes));
        if let Some((figure, plotted)) = figure {
            for (format, bytes) in Format::ALL.iter().zip(figure.render_each(Format::ALL)?) {
                add(item.name, format.extension(), bytes);
            }
            if !plotted.is_empty() {
                add(item.name, "csv", plotted.csv());
            }
        }
        for table in &tables {
            add(table.name, "md", table.markdown().into());
            add(table.name, "csv", table.csv());
            if FOR_PRINT.contains(&table.name) {
                add(table.name, "tex", table.latex().into());
            }
        }
        Ok(Self { item, is_beyond, text, tables, checks, files })
    }
}
