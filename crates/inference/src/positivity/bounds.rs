//! Positivity as linear bounds on the coefficients.

use helicity_distributions::evolution::{Solver, Tolerance};
use helicity_distributions::{Distribution, Model, Probe, Resolution};
use nalgebra::DMatrix;

use crate::error::require;
use crate::{CollinearSets, Error, Positivity};

/// The values of x, which are evenly spaced in the logarithm.
const X_COUNT: u32 = 25;

/// The last of them is no larger, as the unpolarized densities vanish at x = 1.
const X_MAX: f64 = 0.9;

/// The bounds need to be no sharper than this, beside the error of sampling.
const TOLERANCE: f64 = 1e-5;

/// Each distribution with its parton's PDG id.
const PARTONS: [(Distribution, i32); 7] = [
    (Distribution::DeltaU, 2),
    (Distribution::DeltaUBar, -2),
    (Distribution::DeltaD, 1),
    (Distribution::DeltaDBar, -1),
    (Distribution::DeltaS, 3),
    (Distribution::DeltaSBar, -3),
    (Distribution::DeltaG, 21),
];

/// The coefficients θ are allowed if no entry of `polarizations` × θ exceeds 1 in size.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Bounds {
    pub positivity: Positivity,
    pub pdf: String,
    /// A row for each parton and x: the response of Δq/q to each coefficient.
    pub polarizations: DMatrix<f64>,
}

impl Bounds {
    /// `model` has the non-singlet amplitudes. A set with no ΔG has no bound on it.
    pub fn new(
        positivity: Positivity,
        model: &Model,
        sets: &CollinearSets,
        solver: &Solver,
    ) -> Result<Self, Error> {
        let (q2, first, last) = (positivity.q2(), Positivity::X_MIN, model.x_start().min(X_MAX));
        require("x_start", model.x_start(), last > first, "above 1e-5, where positivity begins")?;
        model.alpha_s(q2)?;
        let pdf = sets.pdf_name().ok_or(Error::PositivityNeedsPdf)?;
        let unpolarized = sets.densities(first, q2)?.ok_or(Error::PositivityNeedsPdf)?;
        let equations = model.equations();
        let mut partons = PARTONS[..2 * equations.flavors()?.len().min(3)].to_vec();
        partons.extend(equations.set().delta_g().map(|_| PARTONS[6]));
        let x = |n| last * (first / last).powf(f64::from(n) / f64::from(X_COUNT - 1));
        let probes: Vec<_> = (0..X_COUNT).map(|n| Probe::at(x(n).max(first), q2)).collect();
        let distributions: Vec<_> = partons.iter().map(|&(of, _)| of).collect();
        let resolution = Resolution::Continuum(Tolerance::new(TOLERANCE)?);
        let responses = model.respond(solver, &distributions, &probes, resolution)?;
        let mut entries = Vec::new();
        for (distribution, pdg) in partons {
            for (row, probe) in responses.matrix(distribution)?.rows().into_iter().zip(&probes) {
                let (x, density) = (probe.x(), unpolarized(probe.x()).get(pdg));
                if density <= 0.0 {
                    return Err(Error::NoRoom {
                        pdf: pdf.to_owned(),
                        distribution,
                        x,
                        q2,
                        density,
                    });
                }
                entries.extend(row.iter().map(|response| response / density));
            }
        }
        let columns = responses.coefficients().len();
        let polarizations = DMatrix::from_row_slice(entries.len() / columns, columns, &entries);
        Ok(Self { positivity, pdf: pdf.to_owned(), polarizations })
    }
}
