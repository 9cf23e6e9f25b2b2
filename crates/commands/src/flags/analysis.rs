//! The flags that `infer` and `compare` share: the cuts, the accuracy and the unpolarized sets.

use std::path::Path;

use anyhow::{Context, Result};
use helicity_distributions::Model;
use helicity_evolution::Tolerance;
use helicity_inference::{Analysis, CollinearSets};
use helicity_pdf::{FragmentationSet, Species, UnpolarizedSet};
use serde::Deserialize;

use crate::flags::defaults::{self, help};
use crate::flags::scan::{ScannedFlag, Spacing, Span};
use crate::output::fields::Fields;

/// What `--pdf` and `--ff` call the densities that belong to no fit.
const MADE_UP: &str = "made-up";

#[derive(Debug, clap::Args, Deserialize)]
pub(crate) struct AnalysisFlags {
    /// The unpolarized PDF that asymmetries need: an LHAPDF6 set by its name or folder, or made-up
    /// for a toy. NAME/3 is member 3
    #[arg(long, value_name = "SET")]
    pdf: Option<String>,
    /// Fragmentation functions, likewise. Repeat it for each hadron. If a set does not name its
    /// hadron, say pi=SET, K=SET or h=SET
    #[arg(long, value_name = "SET")]
    #[serde(default, deserialize_with = "defaults::if_null")]
    ff: Vec<String>,
    #[arg(long, value_delimiter = ',')]
    #[arg(help = help("Use only points with Q² above this, in GeV²", Analysis::Q2_MIN))]
    #[serde(default, deserialize_with = "defaults::one_or_many")]
    q2_min: Vec<Span>,
    /// Use only points with Q² up to this, in GeV²
    #[arg(long)]
    q2_max: Option<f64>,
    #[arg(long)]
    #[arg(help = help("The accuracy of the solver, relative to the envelope", Analysis::TOLERANCE))]
    tolerance: Option<f64>,
}

impl AnalysisFlags {
    /// It has the first of the cuts on Q².
    pub fn analysis(&self, model: Model) -> Result<Analysis> {
        let analysis = Analysis::new(model).with_q2_min(self.q2_mins()?.values[0])?;
        let analysis = analysis.with_tolerance(Tolerance::new(self.tolerance())?);
        let analysis =
            self.q2_max.map_or(Ok(analysis.clone()), |most| analysis.with_q2_max(most))?;
        Ok(analysis.with_sets(self.sets()?))
    }

    /// These settings, with `more` before the tolerance.
    pub fn settings(&self, more: Fields) -> Result<Fields> {
        Ok(Fields::new()
            .with_some("pdf", self.pdf.as_deref())
            .with_some("ff", Some(self.ff.join(" + ")).filter(|all| !all.is_empty()))
            .with("q2_min", self.q2_mins()?.setting())
            .with_some("q2_max", self.q2_max)
            .and(more)
            .with("tolerance", self.tolerance()))
    }

    pub fn q2_mins(&self) -> Result<ScannedFlag> {
        ScannedFlag::new("q2_min", &self.q2_min, Spacing::Logarithmic, &[Analysis::Q2_MIN])
    }

    fn tolerance(&self) -> f64 {
        self.tolerance.unwrap_or(Analysis::TOLERANCE)
    }

    fn sets(&self) -> Result<CollinearSets> {
        let mut sets = match self.pdf.as_deref() {
            None => CollinearSets::default(),
            Some(MADE_UP) => CollinearSets::default().with_made_up_pdf(),
            Some(name) => CollinearSets::default()
                .with_pdf(UnpolarizedSet::open(Path::new(name)).context("--pdf")?),
        };
        for text in &self.ff {
            // A path may hold an equals sign of its own.
            let named = text.split_once('=').filter(|_| !Path::new(text).exists());
            let species = named.map(|(species, _)| species.parse::<Species>()).transpose();
            sets = match (species.context("--ff")?, named.map_or(text.as_str(), |(_, name)| name)) {
                (None, MADE_UP) => sets.with_made_up_fragmentation(),
                (Some(species), MADE_UP) => sets.with_made_up_fragmentation_of(species),
                (species, name) => {
                    let set = FragmentationSet::open(Path::new(name), species);
                    sets.with_fragmentation(set.context("--ff")?)?
                }
            };
        }
        Ok(sets)
    }
}
