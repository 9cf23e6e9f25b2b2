//! The results that more than one item needs, each found on first use.

use std::sync::OnceLock;

use helicity_evolution::{InitialCondition, Solver};
use helicity_inference::{Analysis, Data, Inference};

use crate::error::Result;
use crate::scan::{Scans, scan_amplitudes, scan_delta_sigma};
use crate::settings::{FLAVORS, equations};

#[derive(Default)]
pub(crate) struct Study {
    table1: [OnceLock<Vec<Scans>>; 3],
    delta_sigma: OnceLock<Scans>,
    g1_fit: OnceLock<Inference>,
}

impl Study {
    /// G and Q at one of [`FLAVORS`], from the initial condition that gives the published phases.
    pub fn table1(&self, nf: f64) -> Result<&[Scans]> {
        let row = FLAVORS.iter().position(|&known| known == nf).expect("N_f is in Table I");
        let compute = || scan_amplitudes(&equations("kps", nf)?, &InitialCondition::published());
        Ok(cached(&self.table1[row], compute)?)
    }

    /// ΔΣ at N_f = 3, with α and ω in units of κ.
    pub fn delta_sigma(&self) -> Result<&Scans> {
        cached(&self.delta_sigma, scan_delta_sigma)
    }

    /// The usual fit to the built-in measurements of g1.
    pub fn g1_fit(&self) -> Result<&Inference> {
        cached(&self.g1_fit, || Ok(Analysis::default().fit(&Solver::new(), &Data::built_in())?))
    }
}

/// Two threads may both compute a value, which is cheaper than making one wait.
fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}
