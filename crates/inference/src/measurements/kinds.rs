//! What is measured, on what, and with which hadron. Each is known by whole names only.

use std::fmt;
use std::str::FromStr;

use helicity_distributions::Distribution;
use helicity_pdf::Species;
use helicity_table::Heading;
use serde::{Serialize, Serializer};

use crate::Error;

/// The mean mass M of a nucleon, in GeV.
pub(crate) const NUCLEON_MASS: f64 = 0.9389;

/// What the lepton scatters on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Target {
    /// `p`.
    Proton,
    /// `d`, for each nucleon.
    Deuteron,
    /// `n`.
    Neutron,
    /// `he3`, for the whole nucleus.
    Helium3,
}

/// What is measured.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Observable {
    /// `g1`, the structure function.
    G1,
    /// `a1`, the asymmetry of the virtual photon.
    A1,
    /// `g1/f1`.
    G1OverF1,
    /// `a-par`, the asymmetry A∥ of the lepton.
    AParallel,
}

/// The hadron that a semi-inclusive measurement detects.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names are the hadrons'")]
pub enum Hadron {
    PiPlus,
    PiMinus,
    KPlus,
    KMinus,
    /// K⁺ and K⁻ together.
    KSum,
    /// Any positive hadron.
    HPlus,
    /// Any negative hadron.
    HMinus,
}

/// Each value with its [stems](Heading::stem). The first is how it is printed.
type Spellings<T> = [(T, &'static [&'static str])];

const TARGETS: &Spellings<Target> = &[
    (Target::Proton, &["p", "proton"]),
    (Target::Deuteron, &["d", "deut", "deuteron", "deuterium"]),
    (Target::Neutron, &["n", "neutron"]),
    (Target::Helium3, &["he3", "3he", "he-3", "helium3", "helium-3"]),
];

const OBSERVABLES: &Spellings<Observable> = &[
    (Observable::G1, &["g1"]),
    (Observable::A1, &["a1"]),
    (Observable::G1OverF1, &["g1/f1", "g1overf1"]),
    (Observable::AParallel, &["a-par", "apar", "apa", "aparallel", "a∥", "a||"]),
];

const HADRONS: &Spellings<Hadron> = &[
    (Hadron::PiPlus, &["pi+", "π+", "piplus"]),
    (Hadron::PiMinus, &["pi-", "π-", "piminus"]),
    (Hadron::KPlus, &["K+", "k+", "kplus"]),
    (Hadron::KMinus, &["K-", "k-", "kminus"]),
    (Hadron::KSum, &["Ksum", "ksum", "k+-"]),
    (Hadron::HPlus, &["h+", "hplus", "hadron+", "charged+"]),
    (Hadron::HMinus, &["h-", "hminus", "hadron-", "charged-"]),
];

/// The value of which `name` is a spelling, with nothing in brackets beside it.
fn spelt<T: Copy>(spellings: &Spellings<T>, name: &str) -> Option<T> {
    let heading = Heading::new(name);
    let is_bare = heading.remarks().is_empty() && heading.factor().is_none();
    let found = spellings.iter().find(|(_, stems)| stems.contains(&heading.stem()));
    found.filter(|_| is_bare).map(|&(value, _)| value)
}

/// Gives a kind its parsing, its printing and its JSON from its spellings.
macro_rules! named {
    ($kind:ident, $spellings:ident, $error:ident) => {
        impl FromStr for $kind {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                spelt($spellings, name).ok_or_else(|| Error::$error { name: name.to_owned() })
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str($spellings[*self as usize].1[0])
            }
        }

        impl Serialize for $kind {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }
    };
}

named!(Target, TARGETS, UnknownTarget);
named!(Observable, OBSERVABLES, UnknownObservable);
named!(Hadron, HADRONS, UnknownHadron);

impl Target {
    /// Its g1.
    pub fn g1(self) -> Distribution {
        match self {
            Self::Proton => Distribution::G1Proton,
            Self::Deuteron => Distribution::G1Deuteron,
            Self::Neutron => Distribution::G1Neutron,
            Self::Helium3 => Distribution::G1Helium3,
        }
    }

    /// Its number of nucleons, which is the largest that x can be.
    pub(crate) fn nucleons(self) -> f64 {
        match self {
            Self::Proton | Self::Neutron => 1.0,
            Self::Deuteron => 2.0,
            Self::Helium3 => 3.0,
        }
    }

    /// Each stem, with its target.
    pub(crate) fn stems() -> impl Iterator<Item = (&'static str, Self)> {
        TARGETS.iter().flat_map(|&(target, stems)| stems.iter().map(move |&stem| (stem, target)))
    }
}

impl Hadron {
    /// The species whose fragmentation functions give it.
    pub fn species(self) -> Species {
        match self {
            Self::PiPlus | Self::PiMinus => Species::Pion,
            Self::KPlus | Self::KMinus | Self::KSum => Species::Kaon,
            Self::HPlus | Self::HMinus => Species::Charged,
        }
    }
}

impl Observable {
    /// Each stem, with its observable.
    pub(crate) fn stems() -> impl Iterator<Item = (&'static str, Self)> {
        OBSERVABLES.iter().flat_map(|&(kind, stems)| stems.iter().map(move |&stem| (stem, kind)))
    }
}
