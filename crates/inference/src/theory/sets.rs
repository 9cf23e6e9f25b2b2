//! The unpolarized densities that turn helicities into asymmetries.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use helicity_collinear::{Partons, Scale};
use helicity_pdf::{Densities, FragmentationSet, Species, UnpolarizedSet};

use super::made_up;
use crate::{Error, Hadron, Measurement, Warning};

/// What messages call the densities that belong to no fit.
const MADE_UP: &str = "made-up";

const FRAGMENTATION: &str = "fragmentation functions";

/// An unpolarized PDF, and fragmentation functions for any hadrons. By default it holds none.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct CollinearSets {
    pdf: Option<Source<UnpolarizedSet>>,
    fragmentation: BTreeMap<Species, Source<FragmentationSet>>,
}

#[derive(Debug, Clone, PartialEq)]
enum Source<T> {
    Grid(Arc<T>),
    MadeUp,
}

/// Number densities at one Q².
pub(crate) type Density<'a> = Box<dyn Fn(f64) -> Partons + 'a>;

impl CollinearSets {
    /// Gives the proton's PDF, with its α_s and its masses.
    pub fn with_pdf(self, pdf: UnpolarizedSet) -> Self {
        Self { pdf: Some(Source::Grid(pdf.into())), ..self }
    }

    /// Adds the fragmentation functions of one species.
    ///
    /// # Errors
    ///
    /// If it has some for that species already.
    pub fn with_fragmentation(mut self, set: FragmentationSet) -> Result<Self, Error> {
        let (species, second) = (set.species(), set.name().to_owned());
        match self.fragmentation.insert(species, Source::Grid(set.into())) {
            Some(Source::Grid(first)) => {
                Err(Error::TwoSets { species, names: [first.name().to_owned(), second] })
            }
            _ => Ok(self),
        }
    }

    /// Gives a toy PDF with α_s = 0.35, for trying things out. Whatever uses it has a warning.
    pub fn with_made_up_pdf(self) -> Self {
        Self { pdf: Some(Source::MadeUp), ..self }
    }

    /// The same for the fragmentation functions of every species that has none.
    pub fn with_made_up_fragmentation(self) -> Self {
        let all = [Species::Pion, Species::Kaon, Species::Charged];
        all.into_iter().fold(self, Self::with_made_up_fragmentation_of)
    }

    /// The same for one species.
    pub fn with_made_up_fragmentation_of(mut self, species: Species) -> Self {
        self.fragmentation.entry(species).or_insert(Source::MadeUp);
        self
    }

    /// Whether there is a PDF.
    pub fn has_pdf(&self) -> bool {
        self.pdf.is_some()
    }

    pub(crate) fn pdf_name(&self) -> Option<&str> {
        self.pdf.as_ref().map(|source| match source {
            Source::Grid(set) => set.name(),
            Source::MadeUp => MADE_UP,
        })
    }

    /// The proton's densities from `x` up. It is none with no PDF.
    pub(crate) fn densities(&self, x: f64, q2: f64) -> Result<Option<Density<'_>>, Error> {
        Ok(match &self.pdf {
            None => None,
            Some(Source::MadeUp) => Some(Box::new(made_up::proton)),
            Some(Source::Grid(set)) => Some(from_grid(set.name(), set.at(q2), "x", x)?),
        })
    }

    /// The same with α_s and the active flavours. It is none with no PDF.
    pub(super) fn proton(&self, x: f64, q2: f64) -> Result<Option<(Density<'_>, Scale)>, Error> {
        let Some(density) = self.densities(x, q2)? else { return Ok(None) };
        let scale = match &self.pdf {
            Some(Source::Grid(set)) => {
                let alpha_s = set.alpha_s(q2).map_err(|cause| in_set(set.name(), cause))?;
                Scale::new(alpha_s, set.flavors(q2))?
            }
            _ => Scale::new(made_up::ALPHA_S, 3)?,
        };
        Ok(Some((density, scale)))
    }

    /// The fragmentation functions into `hadron`, from `z` up.
    pub(super) fn fragmentation_into(
        &self,
        hadron: Hadron,
        z: f64,
        q2: f64,
    ) -> Result<Density<'_>, Error> {
        let species = hadron.species();
        let positive: Density = match self.fragmentation.get(&species) {
            None => return Err(Error::NoFragmentation { hadron, species }),
            Some(Source::Grid(set)) => from_grid(set.name(), set.at(q2), "z", z)?,
            Some(Source::MadeUp) => {
                let favored = if species == Species::Kaon { [2, -3] } else { [2, -1] };
                Box::new(move |z| made_up::fragmentation(favored, z))
            }
        };
        Ok(match hadron {
            Hadron::PiPlus | Hadron::KPlus | Hadron::HPlus => positive,
            Hadron::PiMinus | Hadron::KMinus | Hadron::HMinus => {
                Box::new(move |z| positive(z).conjugate())
            }
            Hadron::KSum => Box::new(move |z| {
                let own = positive(z);
                own + own.conjugate()
            }),
        })
    }

    /// The doubts about the sets that `rows` use, and the names of those that they do not.
    /// Bounds of positivity use the PDF too.
    pub(crate) fn warnings(&self, rows: &[Measurement], has_bounds: bool) -> Vec<Warning> {
        let of_set = |notes: &[helicity_pdf::Warning]| -> Vec<_> {
            notes.iter().cloned().map(Warning::Set).collect()
        };
        let made_up = |what: &str| {
            let note = format!("{what} belong to no fit, so the results say nothing of the proton");
            vec![Warning::Reading { file: MADE_UP.to_owned(), note }]
        };
        let unused = |role, name: &str| vec![Warning::UnusedSet { role, name: name.to_owned() }];
        let mut warnings = match (&self.pdf, has_bounds || rows.iter().any(Measurement::needs_pdf))
        {
            (None, _) => Vec::new(),
            (Some(Source::Grid(set)), true) => of_set(set.warnings()),
            (Some(Source::Grid(set)), false) => unused("PDF", set.name()),
            (Some(Source::MadeUp), true) => made_up("the unpolarized densities"),
            (Some(Source::MadeUp), false) => unused("PDF", MADE_UP),
        };
        let needed: BTreeSet<_> =
            rows.iter().filter_map(|row| Some(row.hadron()?.species())).collect();
        // The toys of all species count as one set, which is used if any of them is.
        let mut is_toy_used = None;
        for (species, source) in &self.fragmentation {
            match (source, needed.contains(species)) {
                (Source::Grid(set), true) => warnings.extend(of_set(set.warnings())),
                (Source::Grid(set), false) => warnings.extend(unused(FRAGMENTATION, set.name())),
                (Source::MadeUp, is_used) => *is_toy_used.get_or_insert(false) |= is_used,
            }
        }
        warnings.extend(match is_toy_used {
            None => Vec::new(),
            Some(true) => made_up("the fragmentation functions"),
            Some(false) => unused(FRAGMENTATION, MADE_UP),
        });
        warnings
    }
}

/// A grid holds x f(x), for the PDG ids from −6 to 6 with the gluon in the middle. It must reach down
/// to `least`, and `variable` is what messages call its x.
fn from_grid<'a>(
    name: &str,
    densities: Result<Densities<'a>, helicity_pdf::Error>,
    variable: &'static str,
    least: f64,
) -> Result<Density<'a>, Error> {
    let densities = densities.map_err(|cause| in_set(name, cause))?;
    densities.check(least).map_err(|mut cause| {
        if let helicity_pdf::Error::OutsideGrid { name, .. } = &mut cause {
            *name = variable;
        }
        in_set(name, cause)
    })?;
    Ok(Box::new(move |x| {
        let all = densities.xf(x);
        Partons::from_fn(|pdg| all[if pdg == 21 { 6 } else { (pdg + 6) as usize }] / x)
    }))
}

/// Only a point outside the grid is a row's fault. Any other is the set's, and names it already.
fn in_set(name: &str, cause: helicity_pdf::Error) -> Error {
    match cause {
        helicity_pdf::Error::OutsideGrid { .. } => {
            Error::OutsideSet { name: name.to_owned(), cause }
        }
        _ => Error::Set(cause),
    }
}
