//! What follows from an intercept: each amplitude's growth, and the growth in ln(1/x).

use std::f64::consts::TAU;

use helicity_evolution::{AlphaS, Observable};
use num_complex::Complex64;
use serde::Serialize;

use crate::{Error, Intercept, Warning};

/// Two intercepts this close are the same one.
const SAME: f64 = 1e-9;

/// How one amplitude grows.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Growth {
    /// As fast as any.
    Leading,
    /// More slowly, because the fastest amplitude does not feed it.
    Slower(Box<Intercept>),
    /// Not exponentially, or with an intercept below this small bound.
    AtMost(f64),
    /// The search could not tell.
    Unresolved(Error),
}

/// The growth per unit of ln(1/x): x^(−α_h) cos(ω_h ln(1/x) + φ).
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct SmallX {
    alpha_h: f64,
    omega_h: f64,
}

impl SmallX {
    /// From α and ω in units of `kappa` = √(α_s N_c/2π).
    pub fn new(alpha: f64, omega: f64, kappa: f64) -> Self {
        Self { alpha_h: kappa * alpha, omega_h: kappa * omega }
    }

    /// α_h = κ α.
    pub fn alpha_h(self) -> f64 {
        self.alpha_h
    }

    /// ω_h = κ ω.
    pub fn omega_h(self) -> f64 {
        self.omega_h
    }

    /// The period in ln(1/x), if there is an oscillation.
    pub fn period(self) -> Option<f64> {
        (self.omega_h > 0.0).then(|| TAU / self.omega_h)
    }
}

impl Intercept {
    /// The growth in ln(1/x) at the coupling `alpha_s`.
    pub fn at_small_x(&self, alpha_s: AlphaS) -> SmallX {
        SmallX::new(self.alpha(), self.omega(), alpha_s.kappa(self.equations().nc()))
    }

    /// The limit of ΔG/ΔΣ at small x, where the set defines both and they do not oscillate.
    pub fn delta_g_over_delta_sigma(&self) -> Option<f64> {
        let (equations, set) = (self.equations(), self.equations().set());
        let ratio = self.ratio(set.delta_g()?, set.delta_sigma()?).ok()?;
        let ratio = ratio.re * 2.0 * equations.nc().get() / equations.nf().get();
        (self.omega() == 0.0 && ratio.is_finite()).then_some(ratio)
    }

    /// How each amplitude of the set grows. Those that do not lead need a search of their own.
    pub fn growths(&self) -> Vec<(&str, Growth)> {
        let growth = |name: &str| {
            if self.ratio_of(name, name).is_some() {
                return Growth::Leading;
            }
            match Self::of_amplitude(self.equations(), name) {
                Ok(own) if (own.alpha() - self.alpha()).abs() < SAME => Growth::Leading,
                Ok(own) => Growth::Slower(Box::new(own)),
                Err(Error::NoCollision { bound }) => Growth::AtMost(bound),
                Err(error) => Growth::Unresolved(error),
            }
        };
        self.equations()
            .set()
            .amplitudes()
            .iter()
            .map(|name| (name.as_str(), growth(name)))
            .collect()
    }

    /// Each leading amplitude over the first of them, as their names and the [`ratio`](Self::ratio).
    pub fn ratios(&self) -> Vec<(&str, &str, Complex64)> {
        let names = self.equations().set().amplitudes().iter().map(String::as_str);
        let mut leading = names.filter(|name| self.ratio_of(name, name).is_some());
        let Some(first) = leading.next() else { return Vec::new() };
        leading.filter_map(|name| Some((name, first, self.ratio_of(name, first)?))).collect()
    }

    /// Reasons to take care with this intercept, and with `growths` if they were found.
    pub fn warnings(&self, growths: &[(&str, Growth)]) -> Vec<Warning> {
        let unresolved = growths.iter().filter_map(|(name, growth)| match growth {
            Growth::Unresolved(error) => Some(Warning::Unresolved {
                amplitude: (*name).to_owned(),
                cause: error.to_string(),
            }),
            _ => None,
        });
        self.is_at_branch_point()
            .then_some(Warning::BranchPoint)
            .into_iter()
            .chain(unresolved)
            .collect()
    }

    fn ratio_of(&self, above: &str, below: &str) -> Option<Complex64> {
        let alone = |name| Observable::value(&[(name, 1.0)]);
        self.ratio(&alone(above), &alone(below)).ok()
    }
}
