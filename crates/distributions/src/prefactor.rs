//! What turns a sum of amplitudes into a distribution.

use std::f64::consts::PI;

use helicity_evolution::{AlphaS, Equations, Quantity, Units};
use serde::{Deserialize, Serialize};

use crate::definition::Term;
use crate::{Distribution, Error, Model};

/// Which running coupling divides ΔG. The double logarithms do not fix it, and at Q² = 10 GeV² the
/// two differ by a factor of 2.8.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DeltaGPrefactor {
    /// That of the evolution, for a dipole of size 1/Q: α = 1/(β₂ ln(4Q²/Λ_QCD²)).
    #[default]
    Dipole,
    /// That of JAM (arXiv:2308.07461): α = 1/(β₂ ln(Q²/Λ²)).
    Jam,
}

impl Distribution {
    /// N_f/(α_s π²) for ΔΣ (Eq. 31), 2 N_c/(α_s π²) for ΔG, 1/(2 α_s π²) for g1, its units for a
    /// set's own quantity, and otherwise 1/(α_s π²). For a sum it is that of the last term.
    pub fn prefactor(self, equations: &Equations, alpha_s: AlphaS) -> f64 {
        let count = match (self.units(equations), self) {
            (Some(Units::DeltaSigma), _) => equations.nf().get(),
            (Some(Units::DeltaG), _) => 2.0 * equations.nc().get(),
            (Some(_), _) => return 1.0,
            (_, Self::G1Proton | Self::G1Neutron | Self::G1Deuteron | Self::G1Helium3) => 0.5,
            _ => 1.0,
        };
        count / (alpha_s.get() * PI * PI)
    }

    fn units(self, equations: &Equations) -> Option<Units> {
        match self {
            Self::DeltaSigma => Some(Units::DeltaSigma),
            Self::DeltaG | Self::Spin => Some(Units::DeltaG),
            _ => self.in_set(equations).map(Quantity::units),
        }
    }
}

impl Model {
    /// The prefactor of Eq. 31, such as N_f/(α_s π²). Its 1/α_s comes from dη du = κ² d ln z d ln x10²,
    /// with κ² ∝ α_s. A running coupling scales the logarithms by c instead, so an integral has none.
    pub(crate) fn prefactor(&self, term: Term, q2: f64) -> Result<f64, Error> {
        let equations = self.equations();
        if equations.coupling().is_running() && term.is_integral(equations)? {
            return Ok(term.of.prefactor(equations, AlphaS::new(1.0)?));
        }
        let usual = term.of.prefactor(equations, self.alpha_s(q2)?);
        Ok(
            match (
                self.delta_g_prefactor(),
                term.of.units(equations),
                equations.coupling().scales(),
            ) {
                (DeltaGPrefactor::Jam, Some(Units::DeltaG), Some((lambda_qcd, lambda2))) => {
                    let above_cutoff = (q2.ln() - lambda2.ln()).max(0.0);
                    usual * above_cutoff / (q2.ln() + 2.0 * (2.0 / lambda_qcd).ln())
                }
                _ => usual,
            },
        )
    }
}
