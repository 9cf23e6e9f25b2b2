//! The unpolarized densities that turn helicities into asymmetries.

use std::collections::BTreeMap;
use std::sync::Arc;

use helicity_collinear::{Partons, Scale};
use helicity_pdf::{Densities, FragmentationSet, Species, UnpolarizedSet};

use super::made_up;
use crate::{Error, Hadron, Measurement, Warning};

/// What messages call the densities that belong to no fit.
const MADE_UP: &str = "made-up";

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
pub(super) type Density<'a> = Box<dyn Fn(f64) -> Partons + 'a>;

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
    pub fn with_made_up_fragmentation(mut self) -> Self {
        for species in [Species::Pion, Species::Kaon, Species::Charged] {
            self.fragmentation.entry(species).or_insert(Source::MadeUp);
        }
        self
    }

    /// Whether there is a PDF.
    pub fn has_pdf(&self) -> bool {
        self.pdf.is_some()
    }

    /// The proton's densities from `x` up, with α_s and the active flavours. It is none with no PDF.
    pub(super) fn proton(&self, x: f64, q2: f64) -> Result<Option<(Density<'_>, Scale)>, Error> {
        Ok(match &self.pdf {
            None => None,
            Some(Source::MadeUp) => {
                Some((Box::new(made_up::proton), Scale::new(made_up::ALPHA_S, 3)?))
            }
            Some(Source::Grid(set)) => {
                let density = from_grid(set.name(), set.at(q2), x)?;
                let alpha_s = set.alpha_s(q2).map_err(|cause| in_set(set.name(), &cause))?;
                Some((density, Scale::new(alpha_s, set.flavors(q2))?))
            }
        })
    }

    /// The fragmentation functions into `hadron`, from `z` up.
    pub(super) fn into_hadron(
        &self,
        hadron: Hadron,
        z: f64,
        q2: f64,
    ) -> Result<Density<'_>, Error> {
        let species = hadron.species();
        let positive: Density = match self.fragmentation.get(&species) {
            None => return Err(Error::NoFragmentation { hadron, species }),
            Some(Source::Grid(set)) => from_grid(set.name(), set.at(q2), z)?,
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

    /// The doubts about the sets that `rows` use.
    pub(super) fn warnings(&self, rows: &[Measurement]) -> Vec<Warning> {
        let of_set = |name: &str, notes: &[helicity_pdf::Warning]| -> Vec<_> {
            let note =
                |note: &_| Warning::Reading { file: name.to_owned(), note: format!("{note}") };
            notes.iter().map(note).collect()
        };
        let made_up = |what: &str| {
            let note = format!("{what} belong to no fit, so the results say nothing of the proton");
            vec![Warning::Reading { file: MADE_UP.to_owned(), note }]
        };
        let mut warnings =
            match self.pdf.as_ref().filter(|_| rows.iter().any(Measurement::needs_pdf)) {
                Some(Source::Grid(set)) => of_set(set.name(), set.warnings()),
                Some(Source::MadeUp) => made_up("the unpolarized densities"),
                None => Vec::new(),
            };
        for (&species, source) in &self.fragmentation {
            if rows.iter().any(|row| row.hadron().is_some_and(|own| own.species() == species)) {
                warnings.extend(match source {
                    Source::Grid(set) => of_set(set.name(), set.warnings()),
                    Source::MadeUp => made_up("the fragmentation functions"),
                });
            }
        }
        warnings.dedup();
        warnings
    }
}

/// A grid holds x f(x), for the PDG ids from −6 to 6 with the gluon in the middle.
fn from_grid<'a>(
    name: &str,
    densities: Result<Densities<'a>, helicity_pdf::Error>,
    least: f64,
) -> Result<Density<'a>, Error> {
    let densities = densities.and_then(|own| own.check(least).map(|()| own));
    let densities = densities.map_err(|cause| in_set(name, &cause))?;
    Ok(Box::new(move |x| {
        let all = densities.xf(x);
        Partons::from_fn(|pdg| all[if pdg == 21 { 6 } else { (pdg + 6) as usize }] / x)
    }))
}

fn in_set(name: &str, cause: &helicity_pdf::Error) -> Error {
    Error::OutsideSet { name: name.to_owned(), cause: cause.to_string() }
}
