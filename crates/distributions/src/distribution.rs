//! The quantities that the amplitudes give.

use std::f64::consts::PI;
use std::fmt;
use std::str::FromStr;

use helicity_evolution::{AlphaS, Equations, FLAVORS, Observable};

use crate::Error;

/// e_f², in the order of [`FLAVORS`].
const SQUARED_CHARGES: [f64; 6] =
    [4.0 / 9.0, 1.0 / 9.0, 1.0 / 9.0, 4.0 / 9.0, 1.0 / 9.0, 4.0 / 9.0];

/// The probability of the deuteron's D state, in which the nucleons' spins are partly reversed.
const D_STATE: f64 = 0.05;

/// A helicity distribution or structure function. It parses from its [`key`](Self::key), with
/// dashes or underscores.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Distribution {
    /// ΔΣ, summed over quarks and antiquarks.
    DeltaSigma,
    /// ΔG.
    DeltaG,
    /// Δu⁺ = Δu + Δū.
    DeltaUPlus,
    /// Δd⁺.
    DeltaDPlus,
    /// Δs⁺.
    DeltaSPlus,
    /// Δc⁺.
    DeltaCPlus,
    /// Δb⁺.
    DeltaBPlus,
    /// Δt⁺.
    DeltaTPlus,
    /// Δq⁻ = Δq − Δq̄, from the `non-singlet` set.
    DeltaQMinus,
    /// g1 of the proton.
    G1Proton,
    /// g1 of the neutron, which swaps u and d.
    G1Neutron,
    /// g1 of the deuteron, for each nucleon: (1 − 1.5 × 0.05)(g1ᵖ + g1ⁿ)/2.
    G1Deuteron,
}

/// Each one's key and symbol, in the order of the variants.
const NAMES: [(Distribution, &str, &str); 12] = [
    (Distribution::DeltaSigma, "delta_sigma", "ΔΣ"),
    (Distribution::DeltaG, "delta_g", "ΔG"),
    (Distribution::DeltaUPlus, "delta_u_plus", "Δu⁺"),
    (Distribution::DeltaDPlus, "delta_d_plus", "Δd⁺"),
    (Distribution::DeltaSPlus, "delta_s_plus", "Δs⁺"),
    (Distribution::DeltaCPlus, "delta_c_plus", "Δc⁺"),
    (Distribution::DeltaBPlus, "delta_b_plus", "Δb⁺"),
    (Distribution::DeltaTPlus, "delta_t_plus", "Δt⁺"),
    (Distribution::DeltaQMinus, "delta_q_minus", "Δq⁻"),
    (Distribution::G1Proton, "g1_p", "g1(p)"),
    (Distribution::G1Neutron, "g1_n", "g1(n)"),
    (Distribution::G1Deuteron, "g1_d", "g1(d)"),
];

impl Distribution {
    /// Every one.
    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.iter().map(|&(distribution, ..)| distribution)
    }

    /// Those of ΔΣ, ΔG and Δq⁻ that the set defines.
    ///
    /// # Errors
    ///
    /// If it defines none.
    pub fn defined(equations: &Equations) -> Result<Vec<Self>, Error> {
        let usual = [Self::DeltaSigma, Self::DeltaG, Self::DeltaQMinus];
        let defined: Vec<_> =
            usual.into_iter().filter(|at| at.observable(equations).is_ok()).collect();
        if defined.is_empty() {
            Self::DeltaSigma.observable(equations)?;
        }
        Ok(defined)
    }

    /// Its name in JSON and tables, such as `delta_sigma` or `g1_p`.
    pub fn key(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// Its symbol for a figure, with `$` around italics and `_` and `^` before scripts.
    pub fn markup(self) -> String {
        let symbol = self.to_string();
        match self.key().strip_prefix("g1_") {
            Some(target) => format!("$g_{{1{target}}}$"),
            None => format!("${}$", symbol.replace('⁺', "^+").replace('⁻', "^−")),
        }
    }

    /// The combination of amplitudes that gives this distribution, up to its
    /// [`prefactor`](Self::prefactor). For Δq⁺ and g1 it is that of a single flavour.
    ///
    /// # Errors
    ///
    /// If the set does not define it.
    pub fn observable(self, equations: &Equations) -> Result<&Observable, Error> {
        let set = equations.set();
        match self {
            Self::DeltaG => set.delta_g(),
            Self::DeltaQMinus => set.delta_q_minus(),
            Self::G1Proton | Self::G1Neutron | Self::G1Deuteron => set.g1(),
            _ => set.delta_sigma(),
        }
        .ok_or_else(|| Error::NotDefined { set: set.name().to_owned(), distribution: self })
    }

    /// N_f/(α_s π²) for ΔΣ (Eq. 31), 2 N_c/(α_s π²) for ΔG, 1/(2 α_s π²) for g1, and otherwise
    /// 1/(α_s π²).
    pub fn prefactor(self, equations: &Equations, alpha_s: AlphaS) -> f64 {
        let count = match self {
            Self::DeltaSigma => equations.nf().get(),
            Self::DeltaG => 2.0 * equations.nc().get(),
            Self::G1Proton | Self::G1Neutron | Self::G1Deuteron => 0.5,
            _ => 1.0,
        };
        count / (alpha_s.get() * PI * PI)
    }

    /// The [`observable`](Self::observable), summed over the flavours that it holds.
    pub(crate) fn with_flavors(self, equations: &Equations) -> Result<Observable, Error> {
        let observable = self.observable(equations)?;
        let (proton, mut neutron) = (SQUARED_CHARGES, SQUARED_CHARGES);
        neutron.swap(0, 1);
        let (weights, needed) = match self {
            Self::DeltaSigma | Self::DeltaG | Self::DeltaQMinus => return Ok(observable.clone()),
            Self::G1Proton => (proton, 0),
            Self::G1Neutron => (neutron, 1),
            Self::G1Deuteron => (
                std::array::from_fn(|f| {
                    (1.0 - 1.5 * D_STATE) * f64::midpoint(proton[f], neutron[f])
                }),
                1,
            ),
            _ => {
                let flavor = self as usize - Self::DeltaUPlus as usize;
                (std::array::from_fn(|f| f64::from(f == flavor)), flavor)
            }
        };
        let flavors = equations.flavors()?;
        if needed >= flavors.len() {
            return Err(Error::MissingFlavor {
                distribution: self,
                flavor: FLAVORS[needed],
                nf: flavors.len(),
            });
        }
        let weighted: Vec<_> = flavors.iter().copied().zip(weights).collect();
        Ok(observable.over_flavors(equations.set(), &weighted))
    }
}

impl fmt::Display for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(NAMES[*self as usize].2)
    }
}

impl FromStr for Distribution {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let key = name.trim().replace('-', "_");
        let found = Self::all().find(|known| known.key().eq_ignore_ascii_case(&key));
        found.ok_or_else(|| Error::UnknownQuantity { name: name.to_owned() })
    }
}

impl serde::Serialize for Distribution {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.key())
    }
}
