//! How each distribution is made of the amplitudes.

use std::f64::consts::PI;

use helicity_evolution::{AlphaS, Equations, FLAVORS, Observable};

use crate::{Distribution, Error};

/// e_f², in the order of [`FLAVORS`].
const SQUARED_CHARGES: [f64; 6] =
    [4.0 / 9.0, 1.0 / 9.0, 1.0 / 9.0, 4.0 / 9.0, 1.0 / 9.0, 4.0 / 9.0];

/// The probability of the deuteron's D state, in which the nucleons' spins are partly reversed.
const D_STATE: f64 = 0.05;

/// The polarisation of the neutron in ³He, and that of its two protons together.
const IN_HELIUM3: (f64, f64) = (0.86, -0.056);

impl Distribution {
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
            Self::G1Proton | Self::G1Neutron | Self::G1Deuteron | Self::G1Helium3 => set.g1(),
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
            Self::G1Proton | Self::G1Neutron | Self::G1Deuteron | Self::G1Helium3 => 0.5,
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
            Self::G1Helium3 => {
                (std::array::from_fn(|f| IN_HELIUM3.0 * neutron[f] + IN_HELIUM3.1 * proton[f]), 1)
            }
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
