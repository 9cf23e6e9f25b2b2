//! One measurement as a sum of the model's distributions.
//!
//! The nucleon's mass is neglected beside Q, which makes A1 and g1/F1 one observable. What divides
//! the helicities comes from the unpolarized sets, so the fit cannot change it.

use std::collections::BTreeSet;

use helicity_collinear::{Estimate, Partons, Scale, inclusive, semi_inclusive};
use helicity_distributions::{Distribution, Model};

use super::CollinearSets;
use super::sets::Density;
use crate::error::require;
use crate::measurements::NUCLEON_MASS;
use crate::{Error, Hadron, Measurement, Observable, Target, Warning};

/// The range of z for a table that gives none.
const USUAL_Z: (f64, f64) = (0.2, 0.8);

/// A light flavour, as a photon sees it.
struct Flavor {
    pdg: i32,
    squared_charge: f64,
    in_proton: Helicities,
    /// By isospin, those of the proton with u and d swapped.
    in_neutron: Helicities,
}

/// The model's two distributions for one flavour.
struct Helicities {
    /// Its term P_q in g1.
    plus: Distribution,
    /// Δq⁻.
    minus: Distribution,
}

const UP: Helicities = Helicities { plus: Distribution::G1TermU, minus: Distribution::DeltaUMinus };
const DOWN: Helicities =
    Helicities { plus: Distribution::G1TermD, minus: Distribution::DeltaDMinus };
const STRANGE: Helicities =
    Helicities { plus: Distribution::G1TermS, minus: Distribution::DeltaSMinus };

const FLAVORS: [Flavor; 3] = [
    Flavor { pdg: 2, squared_charge: 4.0 / 9.0, in_proton: UP, in_neutron: DOWN },
    Flavor { pdg: 1, squared_charge: 1.0 / 9.0, in_proton: DOWN, in_neutron: UP },
    Flavor { pdg: 3, squared_charge: 1.0 / 9.0, in_proton: STRANGE, in_neutron: STRANGE },
];

pub(super) struct Weights {
    pub terms: Vec<(Distribution, f64)>,
    /// What multiplies the target's g1, if the measurement is a multiple of that.
    pub factor: Option<f64>,
    /// The numerical error of the weights, as a share of them.
    pub error: f64,
}

impl Weights {
    pub fn new(row: &Measurement, model: &Model, sets: &CollinearSets) -> Result<Self, Error> {
        if !row.needs_pdf() {
            return Ok(Self::of_g1(row.target(), row.factor(), 0.0));
        }
        let what = row.observable().to_string();
        let what = row.hadron().map_or(what.clone(), |hadron| format!("{what} of {hadron}"));
        if row.hadron().is_some() {
            check_semi_inclusive(row, model, &what)?;
        }
        let Some((proton, scale)) = sets.proton(row.x(), row.q2())? else {
            let needs = match (row.hadron(), row.observable()) {
                (Some(_), _) => "an unpolarized PDF and fragmentation functions",
                (_, Observable::AParallel) => {
                    "an unpolarized PDF, or a column factor, which is D/F1"
                }
                _ => "an unpolarized PDF, a column F1 or a column factor",
            };
            return Err(Error::NotG1 { what, needs });
        };
        let target = of_target(row.target(), proton);
        match row.hadron() {
            Some(hadron) => Self::semi_inclusive(row, hadron, &target, scale, sets),
            None => Self::inclusive(row, &target, scale),
        }
    }

    fn of_g1(target: Target, factor: f64, error: f64) -> Self {
        Self { terms: vec![(target.g1(), factor)], factor: Some(factor), error }
    }

    /// A1 = g1/F1, and A∥ = D A1.
    fn inclusive(row: &Measurement, target: &Density, scale: Scale) -> Result<Self, Error> {
        let found = inclusive(target, row.x(), scale)?;
        let (f1, fl) = (positive("F1", found.f1())?, found.fl());
        let (mut weight, mut error) = (f1.recip(), found.f1().error() / f1);
        if row.observable() == Observable::AParallel {
            let ratio = |fl: f64| fl / (2.0 * row.x() * f1);
            weight *= depolarization(inelasticity(row)?, ratio(fl.value()));
            error += ratio(fl.error());
        }
        Ok(Self::of_g1(row.target(), weight, error))
    }

    /// A1ʰ = ½ Σ e_q² Δq ∫D_q dz / ∫F1ʰ dz, with Δq = (P_q ± Δq⁻)/2. The upper sign is for quarks
    /// and the lower for antiquarks.
    fn semi_inclusive(
        row: &Measurement,
        hadron: Hadron,
        target: &Density,
        scale: Scale,
        sets: &CollinearSets,
    ) -> Result<Self, Error> {
        let z = row.z_range().unwrap_or(USUAL_Z);
        let found = semi_inclusive(
            target,
            sets.fragmentation_into(hadron, z.0, row.q2())?,
            row.x(),
            z,
            scale,
        )?;
        let f1 = positive("the semi-inclusive F1", found.f1())?;
        let (of_proton, of_neutron) = row.target().g1().nucleon_weights().expect("it is a g1");
        let (mut terms, mut total, mut total_error) = (Vec::new(), 0.0, 0.0);
        for Flavor { pdg, squared_charge, in_proton, in_neutron } in FLAVORS {
            let [quark, antiquark] = [pdg, -pdg].map(|pdg| found.multiplicity(pdg));
            for (Helicities { plus, minus }, share) in
                [(in_proton, of_proton), (in_neutron, of_neutron)]
            {
                let weight = share * squared_charge / (4.0 * f1);
                terms.push((plus, weight * (quark.value() + antiquark.value())));
                terms.push((minus, weight * (quark.value() - antiquark.value())));
            }
            total += quark.value().abs() + antiquark.value().abs();
            total_error += quark.error() + antiquark.error();
        }
        Ok(Self {
            terms,
            factor: None,
            error: found.f1().error() / f1 + total_error / f64::max(total, f64::MIN_POSITIVE),
        })
    }
}

fn check_semi_inclusive(row: &Measurement, model: &Model, what: &str) -> Result<(), Error> {
    let cause = if !matches!(row.observable(), Observable::A1 | Observable::G1OverF1) {
        "with a hadron, only a1 and g1/f1 are computed"
    } else if row.factor.is_some() {
        "it is no multiple of g1, so its column factor or F1 cannot be used"
    } else if model.equations().nf().get() != 3.0 {
        "asymmetries with a hadron need a model with N_f = 3"
    } else {
        return Ok(());
    };
    Err(Error::NotComputed { what: what.to_owned(), cause })
}

/// The densities of a target, for as many nucleons as its g1 is.
fn of_target(target: Target, proton: Density) -> Density {
    let (protons, neutrons) = match target {
        Target::Proton => return proton,
        Target::Neutron => (0.0, 1.0),
        Target::Deuteron => (0.5, 0.5),
        Target::Helium3 => (2.0, 1.0),
    };
    Box::new(move |x| {
        let own: Partons = proton(x);
        own * protons + own.with_u_and_d_swapped() * neutrons
    })
}

/// The share y of its energy that the lepton loses. A target at rest takes Q²/(2Mx) from the beam.
fn inelasticity(row: &Measurement) -> Result<f64, Error> {
    let (name, y, expected) = match (row.y(), row.beam_energy()) {
        (Some(y), _) => ("y", y, "above 0 and at most 1"),
        (None, Some(energy)) => {
            require("the beam's energy", energy, energy > 0.0, "above zero")?;
            let y = row.q2() / (2.0 * NUCLEON_MASS * row.x() * energy);
            ("y = Q²/(2MxE)", y, "at most 1, so check the beam's energy, or give a column y")
        }
        (None, None) => return Err(Error::NoBeamEnergy),
    };
    require(name, y, y > 0.0 && y <= 1.0, expected)
}

/// D = y (2 − y) / (y² + 2 (1 − y)(1 + R)), with R = F_L/(2x F1).
fn depolarization(y: f64, r: f64) -> f64 {
    y * (2.0 - y) / (y * y + 2.0 * (1.0 - y) * (1.0 + r))
}

fn positive(name: &'static str, f1: Estimate) -> Result<f64, Error> {
    require(
        name,
        f1.value(),
        f1.value() > f1.error(),
        "above zero, so these densities do not hold here",
    )
}

/// A warning of the rows that have a hadron and no range of z.
pub(super) fn assumed_z_ranges(rows: &[Measurement]) -> Option<Warning> {
    let bare: Vec<_> =
        rows.iter().filter(|row| row.hadron().is_some() && row.z_range().is_none()).collect();
    let names: BTreeSet<_> = bare.iter().map(|row| row.experiment().to_owned()).collect();
    let (count, experiments) = (bare.len(), names.into_iter().collect());
    (count > 0).then_some(Warning::AssumedZ { count, experiments, range: USUAL_Z })
}
