//! The asymptotic form that the leading singularity gives.

use std::f64::consts::PI;

use helicity_evolution::{Equations, InitialCondition, Observable};
use num_complex::Complex64;
use serde::Serialize;
use serde::ser::SerializeStruct;

use crate::singularity::Singularity;
use crate::system::{ComplexMatrix, System, feeders};
use crate::{Error, search};

/// A part of the growing mode this far below the whole is rounding.
const NEGLIGIBLE: f64 = 1e-9;

/// The exact α, ω and p in X → K η^(−p) e^(αη) cos(ωη + φ), in units of κ = √(α_s N_c/2π).
///
/// α and ω hold for a generic initial condition. So does p at a branch point; at a pole (p = 0) an
/// initial condition that is linear in η or s10 can lower it by one.
#[derive(Debug, Clone, PartialEq)]
pub struct Intercept {
    equations: Equations,
    /// The amplitudes that the rows and columns of `singularity` stand for.
    members: Vec<usize>,
    /// The factor that turns each row into the physical amplitude.
    balance: Vec<f64>,
    unit: f64,
    w: Complex64,
    singularity: Singularity,
}

/// K and φ of one amplitude at s10 = 0.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct LeadingTerm {
    k: f64,
    phi: f64,
}

impl LeadingTerm {
    /// The prefactor K ≥ 0.
    pub fn k(self) -> f64 {
        self.k
    }

    /// The phase φ in [−π, π]. Without oscillation it is 0 or π, for the sign.
    pub fn phi(self) -> f64 {
        self.phi
    }
}

impl Intercept {
    /// The growth of the fastest-growing amplitude, to 1e-10.
    ///
    /// # Errors
    ///
    /// If the coupling runs, nothing grows exponentially, or two singularities are too close to tell
    /// apart.
    pub fn new(equations: &Equations) -> Result<Self, Error> {
        Self::of_members(equations, (0..equations.set().amplitudes().len()).collect())
    }

    /// The growth of one amplitude. It is slower than that of [`new`](Self::new) if the fastest
    /// amplitude does not feed this one, as for G at N_f = 0.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new), and if there is no such amplitude.
    pub fn of_amplitude(equations: &Equations, amplitude: &str) -> Result<Self, Error> {
        Self::of_members(equations, feeders(equations, equations.set().index_of(amplitude)?))
    }

    fn of_members(equations: &Equations, members: Vec<usize>) -> Result<Self, Error> {
        let system = System::new(equations, &members)?;
        let (w, singularity) = search::leading(&system)?;
        let System { balance, unit, .. } = system;
        Ok(Self { equations: equations.clone(), members, balance, unit, w: w * unit, singularity })
    }

    /// The equations.
    pub fn equations(&self) -> &Equations {
        &self.equations
    }

    pub(crate) fn is_at_branch_point(&self) -> bool {
        self.singularity.term.norm() == 0.0
    }

    /// The intercept α.
    pub fn alpha(&self) -> f64 {
        self.w.re
    }

    /// The frequency ω, which is exactly zero if there is no oscillation.
    pub fn omega(&self) -> f64 {
        self.w.im
    }

    /// The power p: ½ where two roots meet, 3/2 there with an infrared cutoff or at a branch point of
    /// D, and 0 at a pole.
    pub fn power(&self) -> f64 {
        1.0 + f64::from(self.singularity.power) / 2.0
    }

    /// The ratio of two observables at large η: its modulus is that of their envelopes, and its
    /// argument the difference of their phases.
    ///
    /// With a cutoff this is the limit of large s10 as well, because the boundary at s10 = 0 mixes
    /// in other modes. At a pole it is the ratio at s10 = 0.
    ///
    /// # Errors
    ///
    /// If the denominator does not lead, or the ratio depends on the initial condition.
    pub fn ratio(
        &self,
        numerator: &Observable,
        denominator: &Observable,
    ) -> Result<Complex64, Error> {
        let undetermined = || Error::NotDetermined { quantity: "this ratio" };
        let (above, below) = (self.weights(numerator)?, self.weights(denominator)?);
        let mode = &self.singularity.term;
        let (top, bottom) = (&above * mode, &below * mode);
        let mut ratio = bottom.dotc(&top) / bottom.norm_squared();
        // The columns are the initial conditions, and the ratio must be the same for all.
        if bottom.norm() <= NEGLIGIBLE * below.norm() * mode.norm()
            || (top - bottom * ratio).norm() > 1e3 * NEGLIGIBLE * above.norm() * mode.norm()
        {
            return Err(undetermined());
        }
        let integrals = i32::from(numerator.is_integral()) - i32::from(denominator.is_integral());
        if integrals != 0 {
            // The mode is exp(γ η + (w − γ) u).
            let gamma = self.singularity.gamma.ok_or_else(undetermined)? * self.unit;
            ratio /= (gamma * (self.w - gamma)).powi(integrals);
        }
        Ok(self.real_unless_oscillating(ratio))
    }

    /// K and φ of `amplitude` at s10 = 0, for a constant initial condition and no cutoff.
    ///
    /// # Errors
    ///
    /// If either does not hold, or the growth is set by a branch point of D.
    pub fn leading_term(
        &self,
        amplitude: &str,
        initial: &InitialCondition,
    ) -> Result<LeadingTerm, Error> {
        if self.equations.ir_cutoff() {
            return Err(Error::NotDetermined { quantity: "the leading term with a cutoff" });
        }
        if self.is_at_branch_point() {
            return Err(Error::NotDetermined {
                quantity: "the leading term at a branch point of D",
            });
        }
        let forms = initial.linear_forms(&self.equations)?;
        let mut x0 = ComplexMatrix::zeros(self.members.len(), 1);
        for (row, &member) in self.members.iter().enumerate() {
            let form = forms[member].ok_or(Error::InitialNotConstant)?;
            if form.per_eta() != 0.0 || form.per_s10() != 0.0 {
                return Err(Error::InitialNotConstant);
            }
            x0[row] = (form.constant() / self.balance[row]).into();
        }
        let row = self.weights(&Observable::value(&[(amplitude, 1.0)]))?;
        // (w − w*)^(p − 1) is the transform of η^(−p) e^(w* η)/Γ(1 − p).
        let scale =
            self.unit.powf(-self.power()) / gamma_of_half(self.singularity.power.unsigned_abs());
        let term = self.real_unless_oscillating((row * &self.singularity.term * x0)[0] * scale);
        let mirror_images = if self.omega() > 0.0 { 2.0 } else { 1.0 };
        Ok(LeadingTerm { k: mirror_images * term.norm(), phi: term.arg() })
    }

    /// An observable's weights, as a row that acts on the balanced amplitudes.
    fn weights(&self, observable: &Observable) -> Result<ComplexMatrix, Error> {
        let weights = observable.weights(self.equations.set())?;
        if (0..weights.len()).any(|a| weights[a] != 0.0 && !self.members.contains(&a)) {
            return Err(Error::NotDetermined {
                quantity: "an amplitude outside those that feed it",
            });
        }
        let entry = |_, a: usize| (weights[self.members[a]] * self.balance[a]).into();
        Ok(ComplexMatrix::from_fn(1, self.members.len(), entry))
    }

    fn real_unless_oscillating(&self, value: Complex64) -> Complex64 {
        if self.omega() > 0.0 { value } else { value.re.into() }
    }
}

impl Serialize for Intercept {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Intercept", 3)?;
        fields.serialize_field("alpha", &self.alpha())?;
        fields.serialize_field("omega", &self.omega())?;
        fields.serialize_field("power", &self.power())?;
        fields.end()
    }
}

/// Γ(n/2), for n above zero.
fn gamma_of_half(n: u32) -> f64 {
    match n {
        1 => PI.sqrt(),
        2 => 1.0,
        _ => gamma_of_half(n - 2) * (f64::from(n - 2) / 2.0),
    }
}
