//! The quantities that the amplitudes give, and their names.

use std::fmt;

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
    /// g1 of ³He, for the whole nucleus: 0.86 g1ⁿ − 0.056 g1ᵖ.
    G1Helium3,
    /// Δu⁻ = Δu − Δū. These need [the non-singlet amplitudes](crate::Model::with_non_singlet).
    DeltaUMinus,
    /// Δd⁻ = Δd − Δd̄.
    DeltaDMinus,
    /// Δs⁻ = Δs − Δs̄.
    DeltaSMinus,
    /// Δu = (Δu⁺ + Δu⁻)/2.
    DeltaU,
    /// Δd = (Δd⁺ + Δd⁻)/2.
    DeltaD,
    /// Δs = (Δs⁺ + Δs⁻)/2.
    DeltaS,
    /// Δū = (Δu⁺ − Δu⁻)/2.
    DeltaUBar,
    /// Δd̄ = (Δd⁺ − Δd⁻)/2.
    DeltaDBar,
    /// Δs̄ = (Δs⁺ − Δs⁻)/2.
    DeltaSBar,
    /// P_u, one flavour's term in g1ᵖ = ½ Σ e_f² P_f. Unless the set says otherwise it is Δu⁺.
    G1TermU,
    /// P_d.
    G1TermD,
    /// P_s.
    G1TermS,
    /// ΔΣ/2 + ΔG: what the helicities of quarks and gluons give to the proton's spin.
    Spin,
    // These stand for a set's own quantities, which `Model::quantity` finds by name.
    #[doc(hidden)]
    Named1,
    #[doc(hidden)]
    Named2,
    #[doc(hidden)]
    Named3,
    #[doc(hidden)]
    Named4,
    #[doc(hidden)]
    Named5,
    #[doc(hidden)]
    Named6,
    #[doc(hidden)]
    Named7,
    #[doc(hidden)]
    Named8,
}

/// Each one's key and symbol, in the order of the variants.
const NAMES: [(Distribution, &str, &str); 34] = [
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
    (Distribution::G1Helium3, "g1_he3", "g1(³He)"),
    (Distribution::DeltaUMinus, "delta_u_minus", "Δu⁻"),
    (Distribution::DeltaDMinus, "delta_d_minus", "Δd⁻"),
    (Distribution::DeltaSMinus, "delta_s_minus", "Δs⁻"),
    (Distribution::DeltaU, "delta_u", "Δu"),
    (Distribution::DeltaD, "delta_d", "Δd"),
    (Distribution::DeltaS, "delta_s", "Δs"),
    (Distribution::DeltaUBar, "delta_ubar", "Δū"),
    (Distribution::DeltaDBar, "delta_dbar", "Δd̄"),
    (Distribution::DeltaSBar, "delta_sbar", "Δs̄"),
    (Distribution::G1TermU, "g1_term_u", "P_u"),
    (Distribution::G1TermD, "g1_term_d", "P_d"),
    (Distribution::G1TermS, "g1_term_s", "P_s"),
    (Distribution::Spin, "spin", "spin"),
    (Distribution::Named1, "quantity_1", "the set's quantity 1"),
    (Distribution::Named2, "quantity_2", "the set's quantity 2"),
    (Distribution::Named3, "quantity_3", "the set's quantity 3"),
    (Distribution::Named4, "quantity_4", "the set's quantity 4"),
    (Distribution::Named5, "quantity_5", "the set's quantity 5"),
    (Distribution::Named6, "quantity_6", "the set's quantity 6"),
    (Distribution::Named7, "quantity_7", "the set's quantity 7"),
    (Distribution::Named8, "quantity_8", "the set's quantity 8"),
];

impl Distribution {
    /// Every one but those that a set names.
    pub fn all() -> impl Iterator<Item = Self> {
        NAMES[..Self::Named1 as usize].iter().map(|&(distribution, ..)| distribution)
    }

    /// Those that stand for a set's own quantities, in its order.
    pub(crate) fn named() -> impl Iterator<Item = Self> {
        NAMES[Self::Named1 as usize..].iter().map(|&(distribution, ..)| distribution)
    }

    /// Whether it stands for a quantity that a set names.
    pub fn is_named(self) -> bool {
        Self::named().any(|own| own == self)
    }

    /// Its name in JSON and tables, such as `delta_sigma` or `g1_p`.
    /// [`Model::key`](crate::Model::key) also knows the names that a set gives.
    pub fn key(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// Its symbol for a figure, with `$` around italics and `_` and `^` before scripts.
    #[doc(hidden)] // For the crates that draw figures.
    pub fn markup(self) -> String {
        let symbol = self.to_string();
        match self.key().strip_prefix("g1_") {
            _ if self == Self::Spin => "($ΔΣ$/2 + $ΔG$)".to_owned(),
            Some("he3") => "$g_1$(^3He)".to_owned(),
            Some(target) if target.len() == 1 => format!("$g_{{1{target}}}$"),
            _ => format!("${}$", symbol.replace('⁺', "^+").replace('⁻', "^−")),
        }
    }
}

impl fmt::Display for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(NAMES[*self as usize].2)
    }
}

impl serde::Serialize for Distribution {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.key())
    }
}
