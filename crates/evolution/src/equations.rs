//! An equation set at given N_f and N_c.

use ndarray::Array2;

use crate::error::{Error, require};
use crate::{EquationSet, Nc, Nf, Term};

/// The equations to solve: a set, N_f, N_c and the choice of infrared cutoff.
#[derive(Debug, Clone, PartialEq)]
pub struct Equations {
    set: EquationSet,
    nf: Nf,
    nc: Nc,
    ir_cutoff: bool,
}

impl Equations {
    /// The equations of `set`, with its default for the infrared cutoff.
    pub fn new(set: EquationSet, nf: Nf, nc: Nc) -> Result<Self, Error> {
        require("N_f/N_c", nf.get() / nc.get(), true, "finite")?;
        let equations = Self { ir_cutoff: set.default_ir_cutoff(), set, nf, nc };
        let size = equations.rate_scale().powi(2);
        require("the size of the matrices at this N_f/N_c", size, true, "finite")?;
        Ok(equations)
    }

    /// With the cutoff on, 1/Λ bounds the dipole size and every amplitude is zero for s10 < 0.
    pub fn with_ir_cutoff(self, ir_cutoff: bool) -> Self {
        Self { ir_cutoff, ..self }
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

    /// One of the set's matrices at r = N_f/N_c.
    pub fn matrix(&self, term: Term) -> Array2<f64> {
        let coupling = &self.set.couplings[term as usize];
        &coupling.constant + &coupling.per_r * (self.nf.get() / self.nc.get())
    }

    /// √‖|M| + |S| + |C|‖: no amplitude grows faster than exp(2 × this × η).
    pub(crate) fn rate_scale(&self) -> f64 {
        let total = self.matrix(Term::M).abs() + self.matrix(Term::S).abs();
        let total = total + self.matrix(Term::C).abs();
        total.rows().into_iter().map(|row| row.sum()).fold(0.0, f64::max).sqrt()
    }
}
