//! What a header's keys say about a member's numbers. Each is honoured, warned of or refused.

use super::header::{HeaderEntry, SetInfo};
use crate::{Error, Warning};

/// The proton, the neutron and their antiparticles, in all of which ΔΣ is the same.
const NUCLEONS: [f64; 2] = [2212.0, 2112.0];

/// The values of `SetType` that a nucleon's helicity PDF may have, in lower case and letters only.
const PDF_TYPES: [&str; 9] = [
    "pdf",
    "ppdf",
    "polpdf",
    "pdfpol",
    "polarized",
    "polarised",
    "polarizedpdf",
    "helicity",
    "spacelike",
];

#[derive(Debug, Clone, PartialEq)]
pub(super) struct HeaderMeaning {
    /// Whether the interpolation is linear in ln x and ln Q².
    pub is_linear: bool,
    /// The particle ids that LHAPDF would not take for zero.
    pub flavors: Option<Vec<f64>>,
    pub warnings: Vec<Warning>,
}

impl HeaderMeaning {
    pub fn of(header: &SetInfo) -> Result<Self, Error> {
        let word = |key: &str| header.get(key).map(|entry| (entry, entry.value.to_lowercase()));
        require_lhagrid1(header)?;
        let is_nucleon = |id: &str| id.parse().is_ok_and(|id: f64| NUCLEONS.contains(&id.abs()));
        let fits = |key: &str, entry: &HeaderEntry| match key {
            "Particle" => is_nucleon(&entry.value),
            "SetType" => PDF_TYPES.contains(&entry.letters().as_str()),
            _ => !entry.is_off(),
        };
        let keys = ["Particle", "SetType", "Polarized"].into_iter();
        let against: Vec<_> =
            keys.filter_map(|key| header.get(key).filter(|entry| !fits(key, entry))).collect();
        if let Some(first) = against.first() {
            let keys: Vec<_> =
                against.iter().map(|entry| format!("{} = {}", entry.key, entry.value)).collect();
            return Err(first.error(format!(
                "by its {}, this is no helicity PDF of a nucleon",
                keys.join(" and ")
            )));
        }
        let is_linear = match word("Interpolator") {
            Some((_, kind)) if ["log", "loglinear", "logbilinear"].contains(&kind.as_str()) => true,
            Some((entry, kind)) if !["logcubic", "logbicubic"].contains(&kind.as_str()) => {
                return Err(entry.error(format!(
                    "the Interpolator {kind:?} is not supported: only logcubic and log are"
                )));
            }
            _ => false,
        };
        let flavors = header.get("Flavors").and_then(|entry| {
            entry
                .value
                .split([' ', ','])
                .filter(|id| !id.is_empty())
                .map(|id| id.parse().ok())
                .collect()
        });
        let clips = header.get("ForcePositive").is_some_and(|entry| !entry.is_off());
        Ok(Self {
            is_linear,
            flavors,
            warnings: Vec::from_iter(clips.then_some(Warning::ForcePositive)),
        })
    }
}

pub(super) fn require_lhagrid1(header: &SetInfo) -> Result<(), Error> {
    match header.get("Format").filter(|entry| entry.value.to_lowercase() != "lhagrid1") {
        Some(entry) => Err(entry.error(format!("the format {:?} is not lhagrid1", entry.value))),
        None => Ok(()),
    }
}
