//! Equations with their scales: everything but the initial condition.

use helicity_evolution::{AlphaS, Equations, InitialCondition, Point, Query, Resolution, Solver};
use serde::{Deserialize, Serialize};

use crate::request::Request;
use crate::{Curves, DeltaGPrefactor, Distribution, Error, Probe, Responses, Scales, names};

/// Equations, the proton's scale Λ², the fixed coupling if they have one, and where they start.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "SavedModel", into = "SavedModel")]
pub struct Model {
    equations: Equations,
    alpha_s: AlphaS,
    lambda2: f64,
    x_start: f64,
    delta_g_prefactor: DeltaGPrefactor,
}

#[derive(Serialize, Deserialize)]
struct SavedModel {
    #[serde(flatten)]
    equations: Equations,
    alpha_s: f64,
    lambda2: f64,
    x_start: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    delta_g_prefactor: Option<DeltaGPrefactor>,
}

impl Model {
    /// A model that evolves from x = 1. `alpha_s` counts only where the coupling does not run.
    ///
    /// # Errors
    ///
    /// If `lambda2` is not above zero, or is not the Λ² of the running coupling, or if the set gives
    /// one of its quantities the name of a [`Distribution`].
    pub fn new(equations: Equations, alpha_s: AlphaS, lambda2: f64) -> Result<Self, Error> {
        Scales::new(alpha_s, lambda2, lambda2)?;
        names::check(&equations)?;
        let delta_g_prefactor = DeltaGPrefactor::default();
        match equations.coupling().scales() {
            Some((_, of_coupling)) if of_coupling != lambda2 => {
                Err(Error::TwoLambdas { lambda2, of_coupling })
            }
            _ => Ok(Self { equations, alpha_s, lambda2, x_start: 1.0, delta_g_prefactor }),
        }
    }

    /// Starts the evolution at `x_start`. Above it the amplitudes are their initial condition.
    ///
    /// # Errors
    ///
    /// Unless 0 < `x_start` ≤ 1.
    pub fn with_x_start(self, x_start: f64) -> Result<Self, Error> {
        (x_start > 0.0 && x_start <= 1.0)
            .then_some(Self { x_start, ..self })
            .ok_or(Error::XStart { x_start })
    }

    /// Chooses the coupling that divides ΔG, and with it the spin and whatever is in ΔG's units.
    ///
    /// # Errors
    ///
    /// For JAM's, unless the coupling is the [one-loop](helicity_evolution::Coupling::one_loop) one.
    pub fn with_delta_g_prefactor(self, delta_g_prefactor: DeltaGPrefactor) -> Result<Self, Error> {
        let has_scales = self.equations.coupling().scales().is_some();
        (has_scales || delta_g_prefactor == DeltaGPrefactor::Dipole)
            .then_some(Self { delta_g_prefactor, ..self })
            .ok_or(Error::PrefactorNeedsRunning)
    }

    /// Adds the non-singlet amplitudes `Qns_u`, `Qns_d` and `Qns_s`, whose coefficients follow the
    /// others. They give Δq⁻, and with it Δq and Δq̄.
    pub fn with_non_singlet(&self) -> Self {
        Self { equations: self.equations.with_non_singlet(), ..self.clone() }
    }

    /// The same model, with the non-singlet amplitudes if one of `distributions` needs them.
    pub fn able_to_give(&self, distributions: &[Distribution]) -> Self {
        let is_needed = distributions.iter().any(|at| at.needs_non_singlet());
        if is_needed { self.with_non_singlet() } else { self.clone() }
    }

    /// The same model, with the non-singlet amplitudes if `initial` names one.
    pub fn able_to_take(&self, initial: &InitialCondition) -> Self {
        let (extended, takes) =
            (self.with_non_singlet(), |model: &Self| initial.amplitudes(&model.equations).is_ok());
        if !takes(self) && takes(&extended) { extended } else { self.clone() }
    }

    /// The equations.
    pub fn equations(&self) -> &Equations {
        &self.equations
    }

    /// Λ², in GeV².
    pub fn lambda2(&self) -> f64 {
        self.lambda2
    }

    /// The coupling that counts where it does not run.
    pub fn fixed_alpha_s(&self) -> AlphaS {
        self.alpha_s
    }

    /// Where the evolution starts.
    pub fn x_start(&self) -> f64 {
        self.x_start
    }

    /// Which coupling divides ΔG.
    pub fn delta_g_prefactor(&self) -> DeltaGPrefactor {
        self.delta_g_prefactor
    }

    /// Whether `x` is no more than x_start, or is x_start but for rounding.
    pub fn reaches(&self, x: f64) -> bool {
        Probe::at(x, self.lambda2).within(self.x_start, self.lambda2).x() <= self.x_start
    }

    /// Whether the same coefficients give the same amplitudes in both. One may lack the non-singlet
    /// amplitudes, or have the other prefactor of ΔG.
    pub fn evolves_as(&self, other: &Self) -> bool {
        let has_same_coupling =
            self.equations.coupling().is_running() || self.alpha_s == other.alpha_s;
        self.equations.with_non_singlet() == other.equations.with_non_singlet()
            && (self.lambda2, self.x_start) == (other.lambda2, other.x_start)
            && has_same_coupling
    }

    /// The coupling in a prefactor at `q2`: the fixed one, or α(s10).
    ///
    /// # Errors
    ///
    /// If `q2` is below Λ².
    pub fn alpha_s(&self, q2: f64) -> Result<AlphaS, Error> {
        Ok(self.equations.alpha_s(self.point(self.x_start / 2.0, q2)?.s10(), self.alpha_s)?)
    }

    /// Each distribution at each probe, all from one sweep of each grid.
    ///
    /// # Errors
    ///
    /// If the set does not define a distribution, an x is outside (0, 1) or above x_start, a Q² is
    /// below Λ², or the [`Solver`] fails.
    pub fn evaluate(
        &self,
        solver: &Solver,
        initial: &InitialCondition,
        distributions: &[Distribution],
        probes: &[Probe],
        resolution: Resolution,
    ) -> Result<Curves, Error> {
        let solve = |query: &Query| solver.evaluate(&self.equations, initial, query);
        let request = Request { model: self, distributions, probes, resolution };
        if initial.has_function() && request.is_too_crowded_for_a_function()? {
            let (first, second) = probes.split_at(probes.len() / 2);
            let at = |half| self.evaluate(solver, initial, distributions, half, resolution);
            return Ok(at(first)?.followed_by(at(second)?));
        }
        let (table, samples) = request.run(initial.has_function(), solve)?;
        Ok(Curves::new(&self.equations, distributions, probes, &table, &samples))
    }

    /// The derivatives of [`evaluate`](Self::evaluate) by each coefficient of a linear initial
    /// condition.
    ///
    /// # Errors
    ///
    /// As [`evaluate`](Self::evaluate).
    pub fn respond(
        &self,
        solver: &Solver,
        distributions: &[Distribution],
        probes: &[Probe],
        resolution: Resolution,
    ) -> Result<Responses, Error> {
        let solve = |query: &Query| Ok(solver.respond(&self.equations, query)?.samples().clone());
        let request = Request { model: self, distributions, probes, resolution };
        let (table, samples) = request.run(false, solve)?;
        Ok(Responses::new(self, distributions, probes, table, &samples))
    }

    /// The upper corner of the integral in Eq. 31.
    pub(crate) fn point(&self, x: f64, q2: f64) -> Result<Point, Error> {
        let probe = Probe::at(x, q2).within(self.x_start, self.lambda2);
        let (x, q2) = (probe.x(), probe.q2());
        let point = Scales::new(self.alpha_s, q2, self.lambda2)?
            .scaled(x, self.equations.log_scale(self.alpha_s))?;
        if x > self.x_start {
            Err(Error::AboveStart { x, x_start: self.x_start })
        } else {
            Ok(point)
        }
    }
}

impl TryFrom<SavedModel> for Model {
    type Error = Error;

    fn try_from(record: SavedModel) -> Result<Self, Error> {
        Self::new(record.equations, AlphaS::new(record.alpha_s)?, record.lambda2)?
            .with_x_start(record.x_start)?
            .with_delta_g_prefactor(record.delta_g_prefactor.unwrap_or_default())
    }
}

impl From<Model> for SavedModel {
    fn from(Model { equations, alpha_s, lambda2, x_start, delta_g_prefactor }: Model) -> Self {
        let delta_g_prefactor =
            Some(delta_g_prefactor).filter(|&own| own != DeltaGPrefactor::default());
        Self { equations, alpha_s: alpha_s.get(), lambda2, x_start, delta_g_prefactor }
    }
}
