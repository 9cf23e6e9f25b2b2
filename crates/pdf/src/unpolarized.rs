//! The proton's unpolarized PDFs, with their α_s.

use std::ops::RangeInclusive;
use std::path::Path;

use crate::lhapdf::{Coupling, Grid, SingleMember, Thresholds};
use crate::{Densities, Error, Warning};

pub(crate) const PROTON: f64 = 2212.0;

/// The values of `SetType` that such a set may have, in lower case and letters only.
const SET_TYPES: [&str; 7] =
    ["pdf", "updf", "unpolpdf", "unpolarized", "unpolarised", "unpolarizedpdf", "spacelike"];

/// The momentum sum is 1, but a grid misses the smallest x, and some leading-order fits let it
/// float. The same integral of a helicity set is about 0.15.
const POSSIBLE_MOMENTUM: RangeInclusive<f64> = 0.6..=1.3;
const USUAL_MOMENTUM: RangeInclusive<f64> = 0.95..=1.05;

/// Valence u carries over twice the momentum of valence d in a proton, about 1.3 times in ³He, and
/// no more than it in a heavier nucleus.
const LEAST_UP_TO_DOWN: f64 = 1.5;

/// One member of an unpolarized LHAPDF6 set for the proton.
#[derive(Debug, Clone, PartialEq)]
pub struct UnpolarizedSet {
    name: String,
    grid: Grid,
    /// The densities are of use without α_s, so a fault in its table waits until it is needed.
    coupling: Result<Coupling, Error>,
    thresholds: Thresholds,
    warnings: Vec<Warning>,
}

impl UnpolarizedSet {
    /// Finds a set as [`PdfSet::open`](crate::PdfSet::open) does, and reads member 0 or the one named.
    ///
    /// # Errors
    ///
    /// If it cannot be found or read, or its keys or its numbers show that it is polarized, a
    /// fragmentation function, or not for the proton.
    pub fn open(name: &Path) -> Result<Self, Error> {
        let member = SingleMember::open(name, &[&Coupling::KEYS[..], &Thresholds::KEYS].concat())?;
        let doubt = require_proton(&member)?;
        let SingleMember { name, header, grid, mut warnings } = member;
        warnings.extend(doubt);
        let coupling = Coupling::of(&name, &header, &mut warnings);
        let thresholds = Thresholds::of(&name, &header, &grid)?;
        Ok(Self { name, grid, coupling, thresholds, warnings })
    }

    /// The set's name, followed by `/3` for member 3 and by nothing for member 0.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Reasons to doubt the set, such as an order other than next-to-leading.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// α_s at `q2` in GeV², interpolated in the set's table as LHAPDF's `ipol` does. At a threshold
    /// that the table repeats, it is the value above.
    ///
    /// # Errors
    ///
    /// If the table is missing or damaged, or does not reach `q2`.
    pub fn alpha_s(&self, q2: f64) -> Result<f64, Error> {
        self.coupling.as_ref().map_err(Error::clone)?.at(q2)
    }

    /// The number of active flavours at `q2` in GeV².
    ///
    /// A heavy quark counts from its threshold, or else from its mass, and the top only if the
    /// set holds it. `NumFlavors` is the most, and in a fixed-flavour set it is the number.
    pub fn flavors(&self, q2: f64) -> usize {
        self.thresholds.flavors(q2)
    }

    /// The partons at `q2` in GeV². Where two blocks meet, the upper one gives them.
    ///
    /// # Errors
    ///
    /// If `q2` is outside the grid.
    pub fn at(&self, q2: f64) -> Result<Densities<'_>, Error> {
        self.grid.at(q2)
    }
}

/// Sets of every kind are written with `Particle: 2212`, so the numbers are asked too.
fn require_proton(member: &SingleMember) -> Result<Option<Warning>, Error> {
    let set = member.name.clone();
    let refuse = |cause| {
        Err(Error::WrongKind { set: set.clone(), role: "the proton's unpolarized PDF", cause })
    };
    if let Some(cause) = member.contrary_key(&SET_TYPES) {
        return refuse(cause);
    }
    if let Some(entry) = member.header.get("Particle").filter(|own| own.number() != Ok(PROTON)) {
        return refuse(format!(
            "it states Particle = {}, not {PROTON}, so it is a fragmentation function or the PDF of \
             another hadron or a nucleus",
            entry.value
        ));
    }
    if !(member.grid.has(1) && member.grid.has(2)) {
        return refuse(
            "it has no d or no u quark (ids 1 and 2), as when a polarized set holds only q + q̄"
                .into(),
        );
    }
    let [_, typical, _] = member.grid.samples()?;
    let moments = typical.moments();
    let (sum, [down, up, _]) = (moments.momentum(), moments.minus());
    if !POSSIBLE_MOMENTUM.contains(&sum) {
        return refuse(format!(
            "its momentum sum is {sum:.2}, not 1, so it looks polarized or like a fragmentation function"
        ));
    }
    if !(down > 0.0 && up > LEAST_UP_TO_DOWN * down) {
        return refuse(format!(
            "its valence u and d carry {up:.2} and {down:.2} of the momentum, where a proton's carry \
             about 0.3 and 0.1, so it looks like another hadron or a nucleus"
        ));
    }
    Ok((!USUAL_MOMENTUM.contains(&sum)).then_some(Warning::MomentumSum { set, sum }))
}
