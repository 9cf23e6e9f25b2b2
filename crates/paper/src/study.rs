//! The runs that several tables and figures share: Appendix A applied on one grid of settings.

use std::sync::OnceLock;

use helicity_distributions::{Distributions, Resolution, Scales};
use helicity_evolution::{
    AlphaS, EquationSet, Equations, Grid, InitialCondition, Line, Nc, Nf, Solver, Step,
};
use helicity_extrapolate::{Extrapolation, Sample};
use helicity_fit::{PaperFit, Series};

use crate::Check;
use crate::error::Result;
use crate::table::Cell;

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

/// One parameter at every Δη and η_max, and its extrapolation.
#[derive(Clone)]
pub(crate) struct Scan {
    pub samples: Vec<Sample>,
    pub limit: Extrapolation,
}

impl Scan {
    fn new(samples: Vec<Sample>) -> Result<Self> {
        Ok(Self { limit: Extrapolation::fit(&samples)?, samples })
    }

    pub fn scaled(&self, factor: f64) -> Result<Self> {
        let scale = |at: &Sample| Ok(Sample::new(at.step(), at.eta_max(), factor * at.value())?);
        Self::new(self.samples.iter().map(scale).collect::<Result<_>>()?)
    }

    /// The extrapolation beside the published number with this id.
    pub fn check(&self, id: &str) -> Check {
        Check::new(id, self.limit.value(), self.limit.error())
    }

    pub fn cell(&self) -> Cell {
        Cell::Measured(self.limit.value(), self.limit.error(), 4)
    }
}

/// α, ω and φ, in the order of [`PARAMETERS`].
pub(crate) type Scans = [Scan; 3];

/// Fits `runs`, one for each of [`STEPS`]. A run contains every shorter one.
fn scan(runs: &[Series]) -> Result<Scans> {
    let mut samples: [Vec<Sample>; 3] = Default::default();
    for (step, run) in STEPS.into_iter().zip(runs) {
        for eta_max in RANGES {
            let count = run.eta().partition_point(|&eta| eta < eta_max + step / 2.0);
            let shorter = Series::new(run.eta()[..count].to_vec(), run.values()[..count].to_vec())?;
            let fit = PaperFit::new(&shorter)?;
            for (samples, value) in samples.iter_mut().zip([fit.alpha(), fit.omega(), fit.phi()]) {
                samples.push(Sample::new(step, eta_max, value)?);
            }
        }
    }
    let [alpha, omega, phi] = samples.map(Scan::new);
    Ok([alpha?, omega?, phi?])
}

fn on_every_step<T>(run: impl Fn(Grid) -> Result<T>) -> Result<Vec<T>> {
    STEPS.into_iter().map(|step| run(Grid::new(step, RANGES[RANGES.len() - 1])?)).collect()
}

/// The scans of each amplitude at s10 = 0.
pub(crate) fn scan_amplitudes(
    equations: &Equations,
    initial: &InitialCondition,
) -> Result<Vec<Scans>> {
    let lines = on_every_step(|grid| Ok(Solver::new().line(equations, initial, grid, 0.0)?))?;
    let of_amplitude = |name: &String| {
        scan(&lines.iter().map(|line| series(line, name)).collect::<Result<Vec<_>>>()?)
    };
    equations.set().amplitudes().iter().map(of_amplitude).collect()
}

/// The scans that more than one item needs, each made on first use.
#[derive(Default)]
pub(crate) struct Study {
    table1: [OnceLock<Vec<Scans>>; 3],
    delta_sigma: OnceLock<Scans>,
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
        cached(&self.delta_sigma, || scan(&on_every_step(delta_sigma)?))
    }
}

/// Two threads may both compute a value, which is cheaper than making one wait.
fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}
