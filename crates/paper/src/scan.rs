//! Appendix A: fits at every step and range, and their extrapolation.

use helicity_evolution::{Equations, Grid, InitialCondition, Solver};
use helicity_extrapolate::{Extrapolation, Sample};
use helicity_fit::{PaperFit, Series};

use crate::check::Check;
use crate::error::Result;
use crate::settings::{RANGES, STEPS, delta_sigma, series};
use crate::table::TableCell;

/// One parameter at every Δη and η_max, and its extrapolation.
#[derive(Clone)]
pub(crate) struct GridScan {
    pub samples: Vec<Sample>,
    pub limit: Extrapolation,
}

impl GridScan {
    fn new(samples: Vec<Sample>) -> Result<Self> {
        Ok(Self { limit: Extrapolation::fit(&samples)?, samples })
    }

    pub fn scaled(&self, factor: f64) -> Result<Self> {
        let scale = |at: &Sample| Ok(Sample::new(at.step(), at.eta_max(), factor * at.value())?);
        Self::new(self.samples.iter().map(scale).collect::<Result<_>>()?)
    }

    /// The extrapolation beside the published number with this id.
    pub fn check(&self, id: &str) -> Check {
        self.check_against(id, id)
    }

    pub fn check_against(&self, id: &str, published_id: &str) -> Check {
        Check::against(id, published_id, (self.limit.value(), self.limit.error()))
    }

    pub fn cell(&self) -> TableCell {
        TableCell::Measured(self.limit.value(), self.limit.error(), 4)
    }
}

/// α, ω and φ, in the order of [`PARAMETERS`].
pub(crate) type Scans = [GridScan; 3];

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
    let [alpha, omega, phi] = samples.map(GridScan::new);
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

/// The scans of ΔΣ at N_f = 3.
pub(crate) fn scan_delta_sigma() -> Result<Scans> {
    scan(&on_every_step(delta_sigma)?)
}
