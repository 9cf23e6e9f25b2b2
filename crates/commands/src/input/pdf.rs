//! The large-x input of `helicity match`: built in, a grid, or a user's table.

use std::path::Path;

use anyhow::{Result, bail};
use helicity_data::DSSV14_Q2;
use helicity_pdf::{Curve, Ensemble, Flavor, PdfSet};
use serde::Deserialize;

use crate::error::{BadArguments, require};
use crate::flags::defaults;
use crate::flags::scan::{MOST_RUNS, ScannedFlag, Spacing, Span};
use crate::input::pdf_table::TableFlags;
use crate::input::source::{Contents, InputSource};
use crate::output::fields::Fields;
use crate::output::files::extension;
use crate::output::warnings::Warnings;

#[derive(Debug, clap::Args, Deserialize)]
pub(crate) struct PdfFlags {
    /// A DSSV grid; an LHAPDF6 folder, .tar.gz, member, or NAME or NAME/MEMBER in LHAPDF_DATA_PATH;
    /// or a table of x and xΔΣ [default: DSSV14 at Q² = 10 GeV²]
    #[arg(long, value_name = "PATH")]
    pdf: Option<InputSource>,
    /// The scale Q² in GeV²; or a list, or FIRST:LAST:COUNT [default: 10, or a table's only one]
    #[arg(long, value_delimiter = ',')]
    #[serde(default, deserialize_with = "defaults::if_null")]
    q2: Vec<Span>,
    /// The quarks of a grid that ΔΣ sums over, with their antiquarks [default: u,d,s]
    #[arg(long, value_delimiter = ',')]
    flavors: Option<Vec<String>>,
    #[command(flatten)]
    #[serde(flatten)]
    table: TableFlags,
}

/// The input at one scale, which a table may leave unknown.
pub(crate) type PdfAtScale = (Option<f64>, Ensemble);

impl PdfFlags {
    pub fn settings(&self, slices: &[PdfAtScale]) -> Fields {
        let flavors = self.flavors.as_ref();
        Fields::new()
            .with("pdf", self.pdf.as_ref().map_or("DSSV14".to_owned(), InputSource::name))
            .with("q2", slices[0].0.filter(|_| slices.len() == 1))
            .with(
                "flavors",
                flavors.map(|all| all.iter().map(|name| name.trim()).collect::<String>()),
            )
    }

    pub fn load(&self, warnings: &mut Warnings) -> Result<Vec<PdfAtScale>> {
        let scales = ScannedFlag::new("q2", &self.q2, Spacing::Logarithmic, &[DSSV14_Q2])?.values;
        require!(
            scales.len() <= MOST_RUNS,
            "{} values of q2 are past the limit of {MOST_RUNS}",
            scales.len()
        );
        for q2 in &scales {
            require!(
                q2.is_finite() && *q2 > 0.0,
                "Q² = {q2} is out of range: it must be above zero"
            );
        }
        let flavors = self.flavors.iter().flatten().map(|name| name.trim().parse());
        let flavors: Vec<Flavor> = flavors
            .collect::<Result<_, helicity_pdf::Error>>()
            .map_err(|error| BadArguments(error.to_string()))?;
        let Some(source) = &self.pdf else {
            require!(
                self.flavors.is_none() && !self.table.is_given(),
                "--flavors and the flags for a table need --pdf"
            );
            return scales.into_iter().map(built_in).collect();
        };
        let path = match source {
            InputSource::Path(path) if path != Path::new("-") => Some(path.as_path()),
            _ => None,
        };
        if let Some(path) = path.filter(|path| ["lhgrid", "lhpdf"].contains(&&*extension(path))) {
            bail!("{} is a grid of LHAPDF5: use the set's LHAPDF6 version", path.display());
        }
        let set = match path.filter(|path| PdfSet::is_set(path)) {
            Some(path) => PdfSet::open(path)?,
            None => match source.read()? {
                Contents::Text(text)
                    if !self.table.is_given() && PdfSet::is_grid(text.contents()) =>
                {
                    PdfSet::from_file(path.unwrap_or(Path::new("")), &text)?
                }
                contents => {
                    require!(
                        self.flavors.is_none(),
                        "--flavors needs a grid, and {} is a table",
                        source.name()
                    );
                    return self.table.slices(
                        contents,
                        (!self.q2.is_empty()).then_some(&scales),
                        warnings,
                    );
                }
            },
        };
        if self.table.is_given() {
            warnings
                .add(format!("{} is a grid, so the flags for a table are not used", source.name()));
        }
        let each =
            set.at_each(&scales, if flavors.is_empty() { &Flavor::LIGHT } else { &flavors })?;
        Ok(scales.into_iter().map(Some).zip(each).collect())
    }
}

fn built_in(q2: f64) -> Result<PdfAtScale> {
    require!(
        q2 == DSSV14_Q2,
        "the built-in DSSV14 is at Q² = {DSSV14_Q2} only: for {q2}, give a grid with --pdf"
    );
    let (x, values) = helicity_data::dssv14();
    Ok((Some(q2), Curve::from_table(&x, &values)?.into()))
}
