//! The settings that the tables and figures share, and the solutions that they start from.

use helicity_distributions::{Distributions, Resolution, Scales};
use helicity_evolution::{
    AlphaS, EquationSet, Equations, Grid, InitialCondition, Line, Nc, Nf, Step,
};
use helicity_fit::Series;

use crate::error::Result;

/// The paper does not list the Δη and η_max that it extrapolates from. These serve every quantity.
pub(crate) const STEPS: [f64; 4] = [0.1, 0.08, 0.0625, 0.05];
pub(crate) const RANGES: [f64; 6] = [20.0, 30.0, 40.0, 50.0, 60.0, 70.0];

/// The N_f of Table I.
pub(crate) const FLAVORS: [f64; 3] = [2.0, 3.0, 6.0];

pub(crate) const AMPLITUDES: [&str; 2] = ["G", "Q"];

/// The fitted parameters, by their names in ids and their symbols.
pub(crate) const PARAMETERS: [(&str, &str); 3] = [("alpha", "α"), ("omega", "ω"), ("phi", "φ")];

/// α_s(10 GeV²), as the paper takes it.
pub(crate) const ALPHA_S: f64 = 0.25;

/// The grid that the paper's figures state.
pub(crate) fn figure_grid() -> Result<Grid> {
    Ok(Grid::new(0.075, 30.0)?)
}

pub(crate) fn equations(set: &str, nf: f64) -> Result<Equations> {
    Ok(Equations::new(EquationSet::named(set)?, Nf::new(nf)?, Nc::QCD)?)
}

pub(crate) fn kappa(alpha_s: f64) -> Result<f64> {
    Ok(AlphaS::new(alpha_s)?.kappa(Nc::QCD))
}

/// One amplitude of a line.
pub(crate) fn series(line: &Line, amplitude: &str) -> Result<Series> {
    Ok(Series::new(line.eta().to_vec(), line.amplitude(amplitude)?.to_vec())?)
}

/// ΔΣ at N_f = 3 and Q² = Λ² against κ ln(1/x), one value for each step.
pub(crate) fn delta_sigma(grid: Grid) -> Result<Series> {
    let (eta, kappa) = (grid.axis().split_off(1), kappa(ALPHA_S)?);
    let x: Vec<f64> = eta.iter().map(|eta| (-eta / kappa).exp()).collect();
    let scales = Scales::new(AlphaS::new(ALPHA_S)?, 1.0, 1.0)?;
    let curves = Distributions::new(equations("kps", 3.0)?, InitialCondition::published(), scales)
        .at(&x, Resolution::Step(Step::new(grid.step())?))?;
    Ok(Series::new(eta, curves.delta_sigma()?.values().to_vec())?)
}
