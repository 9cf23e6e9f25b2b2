//! An equation set at given N_f, N_c and coupling.

use ndarray::Array2;

use crate::error::{Error, require};
use crate::physics::coupling::log_scale;
use crate::{AlphaS, Coupling, EquationSet, Nc, Nf, Term};

/// The equations to solve: a set, N_f, N_c, the coupling and the choice of infrared cutoff.
#[derive(Debug, Clone, PartialEq)]
pub struct Equations {
    set: EquationSet,
    nf: Nf,
    nc: Nc,
    ir_cutoff: bool,
    coupling: Coupling,
}

impl Equations {
    /// The equations of `set` at fixed coupling, with its default for the infrared cutoff.
    ///
    /// # Errors
    ///
    /// If the matrices overflow at this N_f/N_c.
    pub fn new(set: EquationSet, nf: Nf, nc: Nc) -> Result<Self, Error> {
        require("N_f/N_c", nf.get() / nc.get(), true, "finite")?;
        let (ir_cutoff, coupling) = (set.default_ir_cutoff(), Coupling::FIXED);
        let equations = Self { set, nf, nc, ir_cutoff, coupling };
        let size = equations.rate_scale().powi(2);
        require("the size of the matrices at this N_f/N_c", size, true, "finite")?;
        Ok(equations)
    }

    /// With the cutoff on, 1/Λ bounds the dipole size and every amplitude is zero for s10 < 0.
    pub fn with_ir_cutoff(self, ir_cutoff: bool) -> Self {
        Self { ir_cutoff, ..self }
    }

    /// The same equations with another coupling.
    ///
    /// # Errors
    ///
    /// If the coupling runs and the cutoff is off, or β₂ ≤ 0, or α(0) is not above zero.
    pub fn with_coupling(self, coupling: Coupling) -> Result<Self, Error> {
        let equations = Self { coupling, ..self };
        equations.weight(0.0)?;
        Ok(equations)
    }

    /// The equation set.
    pub fn set(&self) -> &EquationSet {
        &self.set
    }

    /// The number of flavours.
    pub fn nf(&self) -> Nf {
        self.nf
    }

    /// The number of colours.
    pub fn nc(&self) -> Nc {
        self.nc
    }

    /// Whether the infrared cutoff is on.
    pub fn ir_cutoff(&self) -> bool {
        self.ir_cutoff
    }

    /// The coupling.
    pub fn coupling(&self) -> &Coupling {
        &self.coupling
    }

    /// The coupling at the dipole size `s10`, which is `fixed` unless it runs.
    ///
    /// # Errors
    ///
    /// If a running coupling is not a finite number above zero there.
    pub fn alpha_s(&self, s10: f64, fixed: AlphaS) -> Result<AlphaS, Error> {
        if self.coupling.is_running() { AlphaS::new(self.weight(s10)?) } else { Ok(fixed) }
    }

    /// What turns logarithms into η and s10: κ at the coupling `fixed`, or c if the coupling runs.
    pub fn log_scale(&self, fixed: AlphaS) -> f64 {
        if self.coupling.is_running() { log_scale(self.nc) } else { fixed.kappa(self.nc) }
    }

    /// One of the set's matrices at r = N_f/N_c.
    pub fn matrix(&self, term: Term) -> Array2<f64> {
        let matrix = &self.set.matrices[term as usize];
        &matrix.constant + &matrix.per_r * (self.nf.get() / self.nc.get())
    }

    /// A bound on the growth: up to `eta_max`, no amplitude grows faster than exp(this × η).
    ///
    /// # Errors
    ///
    /// If a running coupling is not a finite number above zero in that range.
    pub fn growth_bound(&self, eta_max: f64) -> Result<f64, Error> {
        const SAMPLES: u32 = 16;
        let mut strongest = 0.0_f64;
        for n in 0..=SAMPLES {
            strongest = strongest.max(self.weight(eta_max * f64::from(n) / f64::from(SAMPLES))?);
        }
        Ok(2.0 * self.rate_scale() * strongest.sqrt())
    }

    /// What multiplies an integrand at the size `s`.
    pub(crate) fn weight(&self, s: f64) -> Result<f64, Error> {
        if self.coupling.is_running() && !self.ir_cutoff {
            return Err(Error::RunningNeedsCutoff);
        }
        self.coupling.weight(s, self.nf, self.nc)
    }

    /// √‖|M| + |S| + |C|‖, which is half the [`growth_bound`](Self::growth_bound) at fixed coupling.
    pub(crate) fn rate_scale(&self) -> f64 {
        let total = self.matrix(Term::M).abs() + self.matrix(Term::S).abs();
        largest_row_sum(&(total + self.matrix(Term::C).abs())).sqrt()
    }

    /// The equations of the differences between one flavour and the average.
    pub(crate) fn of_differences(&self) -> Self {
        self.with_set(self.set.quark_block())
    }

    pub(crate) fn with_set(&self, set: EquationSet) -> Self {
        Self { set, ..self.clone() }
    }
}

pub(crate) fn largest_row_sum(matrix: &Array2<f64>) -> f64 {
    matrix.rows().into_iter().map(|row| row.abs().sum()).fold(0.0, f64::max)
}
