//! Tests of the solvers against things that do not share their code.

mod continuum;
mod literal;
#[cfg(feature = "npz")]
mod npz;
mod properties;
mod reference;
mod refusals;

use helicity_evolution::{EquationSet, Equations, Grid, Nc, Nf, Plane};
use ndarray::s;

fn equations(set: &str, nf: f64) -> Equations {
    Equations::new(EquationSet::named(set).unwrap(), Nf::new(nf).unwrap(), Nc::QCD).unwrap()
}

fn grid(step: f64, eta_max: f64) -> Grid {
    Grid::new(step, eta_max).unwrap()
}

fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2005);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..<_>::default() }
}

/// The largest difference, relative to the amplitude's size within five steps of the point.
fn local_difference(plane: &Plane, reference: &Plane) -> f64 {
    let near = |index: usize| index.saturating_sub(5)..=(index + 5).min(plane.grid().steps());
    let mut worst = 0.0_f64;
    for name in plane.equations().set().amplitudes() {
        let (values, reference) =
            (plane.amplitude(name).unwrap(), reference.amplitude(name).unwrap());
        for ((j, u), value) in values.indexed_iter() {
            let gap = (value - reference[[j, u]]).abs();
            if gap > worst * reference[[j, u]].abs() {
                let size = reference.slice(s![near(j), near(u)]).fold(0.0, |m, x| x.abs().max(m));
                worst = worst.max(gap / size);
            }
        }
    }
    worst
}
