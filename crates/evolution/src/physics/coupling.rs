//! The strong coupling: fixed, or running with the size of the dipole.

use std::f64::consts::{PI, TAU};
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::error::{Error, require};
use crate::{Nc, Nf};

/// The coupling that weights each integrand.
///
/// A fixed coupling is absorbed into η and s10, through κ = √(α_s N_c/2π). With a running one the
/// logarithms are scaled by c = √(N_c/2π) instead, and each integrand is multiplied by α(s′) at the
/// size s′ of its own dipole.
#[derive(Clone, Default)]
pub struct Coupling(CouplingKind);

#[derive(Clone, Default)]
enum CouplingKind {
    #[default]
    Fixed,
    OneLoop {
        lambda_qcd: f64,
        lambda2: f64,
    },
    Function(Arc<dyn Fn(f64) -> f64 + Send + Sync>),
}

// The function is only ever read, so a panic cannot leave it half changed.
impl UnwindSafe for Coupling {}
impl RefUnwindSafe for Coupling {}

impl Coupling {
    /// The paper's fixed coupling.
    pub const FIXED: Self = Self(CouplingKind::Fixed);

    /// The Λ_QCD that JAM uses with three flavours, in GeV.
    pub const LAMBDA_QCD: f64 = 0.241;

    /// α(s) = 1/(β₂ (s/c + ln(4Λ²/Λ_QCD²))), with β₂ = (11 N_c − 2 N_f)/12π.
    ///
    /// `lambda_qcd` is in GeV and `lambda2`, the proton's scale Λ², in GeV².
    ///
    /// # Errors
    ///
    /// If a scale is not above zero, or the Landau pole lies among the dipoles: Λ_QCD² ≥ 4Λ².
    pub fn one_loop(lambda_qcd: f64, lambda2: f64) -> Result<Self, Error> {
        require("Λ_QCD", lambda_qcd, lambda_qcd > 0.0, "a finite number above zero")?;
        require("Λ²", lambda2, lambda2 > 0.0, "a finite number above zero")?;
        if log_to_pole(lambda_qcd, lambda2) <= 0.0 {
            return Err(Error::LandauPole { lambda_qcd, lambda2 });
        }
        Ok(Self(CouplingKind::OneLoop { lambda_qcd, lambda2 }))
    }

    /// Any α(s) above zero, for s = c ln(1/(x² Λ²)) ≥ 0. The continuum limit needs it to be smooth.
    pub fn from_fn(alpha: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self(CouplingKind::Function(Arc::new(alpha)))
    }

    /// Whether this is anything but [`FIXED`](Self::FIXED).
    pub fn is_running(&self) -> bool {
        !matches!(self.0, CouplingKind::Fixed)
    }

    /// Λ_QCD and Λ², if this is the [`one_loop`](Self::one_loop) form.
    pub fn scales(&self) -> Option<(f64, f64)> {
        match self.0 {
            CouplingKind::OneLoop { lambda_qcd, lambda2 } => Some((lambda_qcd, lambda2)),
            _ => None,
        }
    }

    pub(crate) fn is_function(&self) -> bool {
        matches!(self.0, CouplingKind::Function(_))
    }

    /// The weight of an integrand at the size `s`: α(s), or 1 at fixed coupling.
    pub(crate) fn weight(&self, s: f64, nf: Nf, nc: Nc) -> Result<f64, Error> {
        let value = match &self.0 {
            CouplingKind::Fixed => 1.0,
            &CouplingKind::OneLoop { lambda_qcd, lambda2 } => {
                let beta2 = (11.0 * nc.get() - 2.0 * nf.get()) / (12.0 * PI);
                if beta2 <= 0.0 {
                    return Err(Error::NotAsymptoticallyFree { nf: nf.get(), nc: nc.get(), beta2 });
                }
                1.0 / (beta2 * (s / log_scale(nc) + log_to_pole(lambda_qcd, lambda2)))
            }
            CouplingKind::Function(alpha) => alpha(s),
        };
        if value.is_finite() && value > 0.0 {
            Ok(value)
        } else {
            Err(Error::CouplingValue { value, s })
        }
    }

    /// How far below s = 0 the coupling is known to be singular.
    pub(crate) fn distance_to_pole(&self, nc: Nc) -> f64 {
        self.scales().map_or(f64::INFINITY, |(qcd, own)| log_scale(nc) * log_to_pole(qcd, own))
    }

    /// The Λ_QCD that would put the pole at that `distance`.
    pub(crate) fn lambda_qcd_at_distance(&self, distance: f64, nc: Nc) -> Option<f64> {
        let (_, lambda2) = self.scales()?;
        Some(2.0 * lambda2.sqrt() * (-distance / (2.0 * log_scale(nc))).exp())
    }
}

/// c = √(N_c/2π).
pub(crate) fn log_scale(nc: Nc) -> f64 {
    (nc.get() / TAU).sqrt()
}

/// ln(4Λ²/Λ_QCD²).
fn log_to_pole(lambda_qcd: f64, lambda2: f64) -> f64 {
    2.0 * (2.0 * lambda2.sqrt() / lambda_qcd).ln()
}

impl PartialEq for Coupling {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (CouplingKind::Function(own), CouplingKind::Function(other)) => Arc::ptr_eq(own, other),
            (CouplingKind::Function(_), _) | (_, CouplingKind::Function(_)) => false,
            _ => self.scales() == other.scales(),
        }
    }
}

impl fmt::Debug for Coupling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            CouplingKind::Fixed => write!(f, "fixed"),
            CouplingKind::OneLoop { lambda_qcd, lambda2 } => {
                write!(f, "one_loop({lambda_qcd}, {lambda2})")
            }
            CouplingKind::Function(_) => write!(f, "function"),
        }
    }
}
