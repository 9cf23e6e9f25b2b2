//! How each distribution is made of the amplitudes.

use helicity_evolution::{Equations, FLAVORS, Observable};

use crate::{Distribution, Error};

/// e_f², in the order of [`FLAVORS`].
const SQUARED_CHARGES: [f64; 6] =
    [4.0 / 9.0, 1.0 / 9.0, 1.0 / 9.0, 4.0 / 9.0, 1.0 / 9.0, 4.0 / 9.0];

/// The probability of the deuteron's D state, in which the nucleons' spins are partly reversed.
const D_STATE: f64 = 0.05;

/// The polarisation of the neutron in ³He, and that of its two protons together.
const IN_HELIUM3: (f64, f64) = (0.86, -0.056);

/// By flavour, in the order of [`FLAVORS`].
const PLUS: [Distribution; 6] = {
    use Distribution::*;
    [DeltaUPlus, DeltaDPlus, DeltaSPlus, DeltaCPlus, DeltaBPlus, DeltaTPlus]
};
const MINUS: [Distribution; 3] =
    [Distribution::DeltaUMinus, Distribution::DeltaDMinus, Distribution::DeltaSMinus];
const QUARKS: [Distribution; 3] =
    [Distribution::DeltaU, Distribution::DeltaD, Distribution::DeltaS];
const ANTIQUARKS: [Distribution; 3] =
    [Distribution::DeltaUBar, Distribution::DeltaDBar, Distribution::DeltaSBar];
const G1_TERMS: [Distribution; 3] =
    [Distribution::G1TermU, Distribution::G1TermD, Distribution::G1TermS];

/// A term of a distribution, which is one observable.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Term {
    pub of: Distribution,
    /// Which of its parts, if it is a set's own quantity.
    part: usize,
}

impl Term {
    pub fn observable(self, equations: &Equations) -> Result<Observable, Error> {
        match self.of.in_set(equations) {
            Some(own) => Ok(own.parts()[self.part].clone()),
            None => self.of.with_flavors(equations),
        }
    }

    pub fn is_integral(self, equations: &Equations) -> Result<bool, Error> {
        Ok(match self.of.in_set(equations) {
            Some(own) => own.parts()[self.part].is_integral(),
            None => self.of.observable(equations)?.is_integral(),
        })
    }
}

impl Distribution {
    /// For a g1: the weights of the proton's helicities in its target, and of the neutron's.
    #[doc(hidden)] // For asymmetries with a hadron, which weight the flavours alike.
    pub fn nucleon_weights(self) -> Option<(f64, f64)> {
        let in_deuteron = (1.0 - 1.5 * D_STATE) / 2.0;
        match self {
            Self::G1Proton => Some((1.0, 0.0)),
            Self::G1Neutron => Some((0.0, 1.0)),
            Self::G1Deuteron => Some((in_deuteron, in_deuteron)),
            Self::G1Helium3 => Some((IN_HELIUM3.1, IN_HELIUM3.0)),
            _ => None,
        }
    }

    /// Those of ΔΣ, ΔG and Δq⁻ that the set defines, and the quantities that it names.
    ///
    /// # Errors
    ///
    /// If it defines none.
    pub fn defined(equations: &Equations) -> Result<Vec<Self>, Error> {
        let usual = [Self::DeltaSigma, Self::DeltaG, Self::DeltaQMinus];
        let defined: Vec<_> = usual
            .into_iter()
            .chain(Self::named())
            .filter(|at| at.observable(equations).is_ok())
            .collect();
        if defined.is_empty() {
            Self::DeltaSigma.observable(equations)?;
        }
        Ok(defined)
    }

    /// The combination of amplitudes that gives this distribution, up to its
    /// [`prefactor`](Self::prefactor). For Δq± and g1 it is that of a single flavour. For a sum such
    /// as Δu it is that of the last term.
    ///
    /// # Errors
    ///
    /// If the set does not define it.
    pub fn observable(self, equations: &Equations) -> Result<&Observable, Error> {
        let set = equations.set();
        let has_flavors = |observable: &&Observable| {
            observable.weights(set).is_ok_and(|weights| {
                let mut terms = set.amplitudes().iter().zip(weights);
                terms.all(|(name, weight)| weight == 0.0 || set.quarks().contains(name))
            })
        };
        match self {
            Self::DeltaG => set.delta_g(),
            Self::Spin => {
                Self::DeltaSigma.observable(equations)?;
                return Self::DeltaG.observable(equations);
            }
            _ if self.is_named() => self.in_set(equations).and_then(|own| own.parts().last()),
            Self::DeltaQMinus => set.delta_q_minus().filter(|_| set.singlet_part().is_none()),
            Self::G1Proton | Self::G1Neutron | Self::G1Deuteron | Self::G1Helium3 => set.g1(),
            Self::G1TermU | Self::G1TermD | Self::G1TermS => set.g1(),
            _ if MINUS.contains(&self) => set.delta_q_minus().filter(has_flavors),
            _ if self.needs_non_singlet() => {
                set.delta_sigma().and(set.delta_q_minus()).filter(has_flavors)
            }
            _ => set.delta_sigma(),
        }
        .ok_or_else(|| Error::NotDefined { set: set.name().to_owned(), distribution: self })
    }

    /// Whether it holds a flavour's Δq⁻.
    pub fn needs_non_singlet(self) -> bool {
        [MINUS, QUARKS, ANTIQUARKS].as_flattened().contains(&self)
    }

    /// What it is a sum of, with the weights.
    pub(crate) fn terms(self, equations: &Equations) -> Vec<(Term, f64)> {
        if let Some(own) = self.in_set(equations) {
            return (0..own.parts().len()).map(|part| (Term { of: self, part }, 1.0)).collect();
        }
        let place = |each: [Self; 3]| each.iter().position(|&own| own == self);
        let terms = match (place(QUARKS), place(ANTIQUARKS)) {
            (Some(flavor), _) => vec![(PLUS[flavor], 0.5), (MINUS[flavor], 0.5)],
            (_, Some(flavor)) => vec![(PLUS[flavor], 0.5), (MINUS[flavor], -0.5)],
            _ if self == Self::Spin => vec![(Self::DeltaSigma, 0.5), (Self::DeltaG, 1.0)],
            _ => vec![(self, 1.0)],
        };
        terms.into_iter().map(|(of, weight)| (Term { of, part: 0 }, weight)).collect()
    }

    /// The [`observable`](Self::observable), summed over the flavours that it holds.
    fn with_flavors(self, equations: &Equations) -> Result<Observable, Error> {
        let observable = self.observable(equations)?;
        let (proton, mut neutron) = (SQUARED_CHARGES, SQUARED_CHARGES);
        neutron.swap(0, 1);
        let (weights, needed): ([f64; 6], _) = match (self, self.nucleon_weights()) {
            (Self::DeltaSigma | Self::DeltaG | Self::DeltaQMinus, _) => {
                return Ok(observable.clone());
            }
            (_, Some((of_proton, of_neutron))) => (
                std::array::from_fn(|f| of_proton * proton[f] + of_neutron * neutron[f]),
                usize::from(of_neutron != 0.0),
            ),
            _ => {
                let places = [&PLUS[..], &MINUS, &G1_TERMS]
                    .map(|each| each.iter().position(|&own| own == self));
                let flavor = places.into_iter().flatten().next().expect("a sum has no observable");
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
