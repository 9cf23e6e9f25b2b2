//! Tests of the solvers against things that do not share their code.

mod advice;
mod continuum;
mod flavors;
mod literal;
#[cfg(feature = "npz")]
mod npz;
mod properties;
mod reference;
mod refusals;
mod rounding;
mod second_order;
mod shapes;

use helicity_evolution::ndarray::s;
use helicity_evolution::*;
use proptest::prelude::*;

fn equations(set: &str, nf: f64) -> Equations {
    Equations::new(EquationSet::named(set).unwrap(), Nf::new(nf).unwrap(), Nc::QCD).unwrap()
}

fn grid(step: f64, eta_max: f64) -> Grid {
    Grid::new(step, eta_max).unwrap()
}

fn tolerance(value: f64) -> Tolerance {
    Tolerance::new(value).unwrap()
}

fn running(set: &str, nf: f64) -> Equations {
    let coupling = Coupling::one_loop(0.241, 1.0).unwrap();
    equations(set, nf).with_ir_cutoff(true).with_coupling(coupling).unwrap()
}

/// A set with amplitudes A, B, …, whose M, S and C are filled from `entries`.
fn set_of(d: usize, entries: &[f64]) -> Equations {
    let mut set = EquationSet::new("own", &["A", "B", "C"][..d]).unwrap();
    for (term, entries) in [Term::M, Term::S, Term::C].into_iter().zip(entries.chunks(d * d)) {
        set = set.with_matrix(term, &entries.chunks(d).collect::<Vec<_>>()).unwrap();
    }
    Equations::new(set, Nf::new(0.0).unwrap(), Nc::QCD).unwrap()
}

fn any_set() -> impl Strategy<Value = &'static str> {
    proptest::sample::select(EquationSet::built_in_names().collect::<Vec<_>>())
}

/// The value and the integral of each amplitude.
fn everything(names: &[String]) -> Vec<Observable> {
    let both =
        |name: &String| [Observable::value(&[(name, 1.0)]), Observable::integral(&[(name, 1.0)])];
    names.iter().flat_map(both).collect()
}

/// The largest difference along a line, relative to the size within five points.
fn line_difference(values: &[f64], reference: &[f64]) -> f64 {
    assert_eq!(values.len(), reference.len());
    let gap = |n: usize| {
        let near = &reference[n.saturating_sub(5)..(n + 6).min(reference.len())];
        let gap = (values[n] - reference[n]).abs();
        if gap == 0.0 { 0.0 } else { gap / near.iter().fold(0.0, |m, x| x.abs().max(m)) }
    };
    (0..values.len()).map(gap).max_by(f64::total_cmp).unwrap()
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
