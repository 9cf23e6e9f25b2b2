//! The fragmentation functions of a charged hadron.

use std::path::Path;

use crate::lhapdf::{Grid, HeaderEntry, SingleMember};
use crate::unpolarized::PROTON;
use crate::{Densities, Error, Species, Warning};

/// The values of `SetType` that such a set may have, in lower case and letters only.
const SET_TYPES: [&str; 5] = ["fragfn", "ff", "fragmentation", "fragmentationfunction", "timelike"];

const PDG_IDS: [(f64, Species); 2] = [(211.0, Species::Pion), (321.0, Species::Kaon)];

/// Below this (q − q̄)/(q + q̄), a quark equals its antiquark. For u into one charge it is about 0.4.
const LEAST_ASYMMETRY: f64 = 0.02;

/// A hadron holds a d̄ or an s̄ if that has this share of what the two give beyond d and s. In sets for
/// pions and kaons one has it all, and in those for unidentified hadrons each has about half.
const LEAST_SHARE: f64 = 0.1;

/// One member of an LHAPDF6 set of fragmentation functions, always those of the positive hadron.
#[derive(Debug, Clone, PartialEq)]
pub struct FragmentationSet {
    name: String,
    species: Species,
    grid: Grid,
    warnings: Vec<Warning>,
}

impl FragmentationSet {
    /// Finds a set as [`PdfSet::open`](crate::PdfSet::open) does, and reads member 0 or the one named.
    ///
    /// The set's `Particle` gives the species: ±211, ±321, or a symbol and a sign such as `h+`.
    /// Without one, `hadron` does. A negative hadron's set is conjugated.
    ///
    /// # Errors
    ///
    /// If it cannot be found or read, is a PDF, or is for both charges or another hadron. Also if
    /// `Particle`, `hadron` and its numbers disagree on the species, or neither of the first two names it.
    pub fn open(name: &Path, hadron: Option<Species>) -> Result<Self, Error> {
        let member = SingleMember::open(name, &[])?;
        let refusal = |cause| Error::WrongKind {
            set: member.name.clone(),
            role: "a charged hadron's fragmentation function",
            cause,
        };
        if let Some(cause) = member.contrary_key(&SET_TYPES) {
            return Err(refusal(cause));
        }
        // No particle has the id 0.
        let particle = member.header.get("Particle").filter(|entry| entry.number() != Ok(0.0));
        let stated = particle.map(Hadron::stated).transpose().map_err(refusal)?;
        let samples = member.grid.samples()?;
        let Hadron { species, is_negative } =
            identify(stated, hadron, &samples).map_err(refusal)?;
        let SingleMember { name, mut grid, mut warnings, .. } = member;
        if is_negative {
            grid.conjugate();
            warnings
                .extend(stated.is_none().then(|| Warning::TakenAsNegative { set: name.clone() }));
        }
        Ok(Self { name, species, grid, warnings })
    }

    /// The set's name, followed by `/3` for member 3 and by nothing for member 0.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Reasons to doubt the set, such as an order other than next-to-leading.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The kind of hadron.
    pub fn species(&self) -> Species {
        self.species
    }

    /// z·D of each parton into the positive hadron, at `q2` in GeV².
    ///
    /// # Errors
    ///
    /// If `q2` is outside the grid.
    pub fn at(&self, q2: f64) -> Result<Densities<'_>, Error> {
        self.grid.at(q2)
    }
}

#[derive(Clone, Copy)]
struct Hadron {
    species: Species,
    is_negative: bool,
}

impl Hadron {
    fn stated(particle: &HeaderEntry) -> Result<Self, String> {
        let (value, id) = (&particle.value, particle.number().ok());
        let by_id = id.and_then(|id| {
            let &(_, species) = PDG_IDS.iter().find(|(known, _)| *known == id.abs())?;
            Some(Self { species, is_negative: id < 0.0 })
        });
        let by_symbol = || {
            let species = value.strip_suffix(['+', '-'])?.parse().ok()?;
            Some(Self { species, is_negative: value.ends_with('-') })
        };
        by_id.or_else(by_symbol).ok_or_else(|| {
            let hint = if id == Some(PROTON) { ", as a proton's PDF does" } else { "" };
            format!("it states Particle = {value}{hint}, which is not one of 211, -211, 321, -321, h+ and h-")
        })
    }
}

/// The hadron that the set's key, the caller and the numbers agree on, or else how they differ.
fn identify(
    stated: Option<Hadron>,
    asked: Option<Species>,
    samples: &[Densities<'_>; 3],
) -> Result<Hadron, String> {
    let moments = samples.each_ref().map(Densities::moments);
    // A pion's PDF has the same Particle as its fragmentation function. But only a PDF keeps a
    // momentum sum of 1 and a whole number of valence quarks at every scale.
    if moments.iter().all(|own| {
        let is_whole = [1.0, 2.0].iter().any(|count| (own.net_up_quarks.abs() - count).abs() < 0.3);
        (own.momentum() - 1.0).abs() < 0.08 && is_whole
    }) {
        return Err("it keeps the momentum and valence sum rules, so it is a PDF".into());
    }
    let ([down_sum, up_sum, _], [down, up, strange]) = (moments[1].plus(), moments[1].minus());
    if down_sum <= 0.0 || up_sum <= 0.0 {
        return Err("its u or d quark is missing or negative, as in a polarized PDF".into());
    }
    if up.abs() < LEAST_ASYMMETRY * up_sum {
        return Err(
            "u and ū fragment alike, so it is for the sum of both charges or for a neutral \
                    hadron: use the set for one charge"
                .into(),
        );
    }
    let is_negative = up < 0.0;
    let look = look(-down / up, -strange / up)?;
    let (species, claim) = match (stated, asked) {
        (Some(Hadron { species, .. }), Some(asked)) if species != asked => {
            return Err(format!("by its Particle it is for {species}, not for {asked}"));
        }
        (Some(stated), _) if stated.is_negative != is_negative => {
            let (sign, favored) = if is_negative { ("positive", "ū") } else { ("negative", "u") };
            return Err(format!("its Particle is {sign}, yet of u and ū it favours {favored}"));
        }
        (Some(stated), _) => (stated.species, " as its Particle says"),
        (None, Some(asked)) => (asked, ""),
        (None, None) => {
            return Err("it states no Particle: say whether it is for pi, K or h".into());
        }
    };
    if species != look {
        let favored = match look {
            Species::Pion => "d and not s",
            Species::Kaon => "s and not d",
            Species::Charged => "both d and s",
        };
        return Err(format!(
            "beside u its hadron has the valence flavours {favored}, so it looks like a set for \
             {look}, not for {species}{claim}"
        ));
    }
    Ok(Hadron { species, is_negative })
}

/// The species by the momenta of d̄ − d and s̄ − s, in units of that of u − ū. Beside its u, a π⁺ holds
/// a d̄ and a K⁺ an s̄, and unidentified hadrons are mostly a mixture of the two.
fn look(down_bar: f64, strange_bar: f64) -> Result<Species, String> {
    let least = LEAST_SHARE * (down_bar.abs() + strange_bar.abs()).max(1.0);
    let has_second_quark = down_bar.min(strange_bar) < -least;
    match (has_second_quark, down_bar > least, strange_bar > least) {
        (false, true, false) => Ok(Species::Pion),
        (false, false, true) => Ok(Species::Kaon),
        (false, true, true) => Ok(Species::Charged),
        _ => {
            Err("its valence quarks are not the quark and antiquark of a meson, so it looks like \
                  a proton's PDF or a set for baryons"
                .into())
        }
    }
}
