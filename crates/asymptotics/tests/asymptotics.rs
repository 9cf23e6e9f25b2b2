//! Exact asymptotics against high-precision roots, closed forms and the numerical solver.

use helicity_asymptotics::{Complex64, Error, Growth, Intercept, Warning, anomalous_dimensions};
use helicity_evolution::*;
use helicity_fit::{AsymptoticFit, AsymptoticOptions, Series};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn equations(set: &str, nf: f64) -> Equations {
    Equations::new(EquationSet::named(set).unwrap(), Nf::new(nf).unwrap(), Nc::QCD).unwrap()
}

fn exact(set: &str, nf: f64) -> Intercept {
    Intercept::new(&equations(set, nf)).unwrap()
}

fn delta_g_over_delta_sigma(nf: f64) -> f64 {
    exact("bkl", nf).delta_g_over_delta_sigma().unwrap()
}

/// Fits of one amplitude at s10 = 0 and the steps 0.1/1 … 0.1/`levels`.
fn fits(equations: &Equations, name: &str, power: f64, levels: u32) -> Vec<AsymptoticFit> {
    let fit = |divisor: u32| {
        let grid = Grid::new(0.1 / f64::from(divisor), 60.0).unwrap();
        let line = Solver::new().line(equations, &InitialCondition::ones(), grid, 0.0).unwrap();
        let thin = |all: Vec<f64>| all.into_iter().step_by(2 * divisor as usize).collect();
        let values = thin(line.amplitude(name).unwrap().to_vec());
        let series = Series::new(thin(line.eta().to_vec()), values).unwrap();
        AsymptoticFit::new(&series, AsymptoticOptions::default().with_power(power)).unwrap()
    };
    (1..=levels).map(fit).collect()
}

/// The polynomial through the fits, at zero step.
fn at_zero_step(fits: &[AsymptoticFit], of: impl Fn(&AsymptoticFit) -> f64) -> f64 {
    let steps: Vec<f64> = (1..=fits.len()).map(|n| 1.0 / n as f64).collect();
    fits.iter().zip(numerics::zero_step_weights(&steps)).map(|(fit, weight)| weight * of(fit)).sum()
}

/// A set with amplitudes A, B, …, whose M, S and C are filled from `entries`.
fn set_of(d: usize, entries: &[f64]) -> Equations {
    let mut set = EquationSet::new("own", &["A", "B"][..d]).unwrap();
    for (term, entries) in [Term::M, Term::S, Term::C].into_iter().zip(entries.chunks(d * d)) {
        set = set.with_matrix(term, &entries.chunks(d).collect::<Vec<_>>()).unwrap();
    }
    Equations::new(set, Nf::new(0.0).unwrap(), Nc::QCD).unwrap()
}

/// The solver's growth rate from η = 50 to 100 with η^(−`power`) taken out, at zero step.
fn growth(equations: &Equations, power: f64) -> f64 {
    let generic =
        InitialCondition::ones().with(&equations.set().amplitudes()[0], "0.37".parse().unwrap());
    let at_step = |step: f64| {
        let (solver, grid) =
            (Solver::new().with_order(Order::Second), Grid::new(step, 100.0).unwrap());
        let line = solver.line(equations, &generic, grid, 1.0).unwrap();
        let size = |n: usize| {
            line.names().iter().map(|name| line.amplitude(name).unwrap()[n].abs()).sum::<f64>()
        };
        let log_peak = |end: f64| {
            let before = (0..line.eta().len()).filter(|&n| line.eta()[n] <= end);
            before.map(size).fold(0.0, f64::max).ln() + power * end.ln()
        };
        let ends = || (50..=100).map(f64::from);
        ends().map(|end| (end - 75.0) * log_peak(end)).sum::<f64>()
            / ends().map(|end| (end - 75.0).powi(2)).sum::<f64>()
    };
    (4.0 * at_step(0.25) - at_step(0.5)) / 3.0
}

/// A gap of this size between the solver's growth and an intercept is a failure. It is under half of
/// that between 2.31 and 2.39, the two poles at N_f = 0.
const GROWTH_GAP: f64 = 0.03;

#[test]
fn the_growth_test_tells_the_two_poles_apart() {
    let found = growth(&equations("kps", 0.0), 0.0);
    assert!((found - 2.3917).abs() < GROWTH_GAP && (found - 2.3094).abs() > GROWTH_GAP);
}

#[test]
fn a_branch_point_of_d_can_lead() {
    let equations = set_of(1, &[0.5, 0.0, -0.5]);
    let exact = Intercept::new(&equations).unwrap();
    assert!((exact.alpha() - 2_f64.sqrt()).abs() < 1e-12);
    assert_eq!(
        (exact.omega(), exact.power(), exact.warnings(&[])),
        (0.0, 1.5, vec![Warning::BranchPoint])
    );
    assert!((growth(&equations, 1.5) - exact.alpha()).abs() < 0.005);
    assert!(exact.leading_term("A", &InitialCondition::ones()).is_err());

    // With S = M and C = 0 the pole at D² = S lies on the branch point.
    let merged = set_of(1, &[0.5, 0.5, 0.0]);
    assert_eq!(Intercept::new(&merged).unwrap().power(), 0.5);
    assert!((growth(&merged, 0.5) - exact.alpha()).abs() < 0.005);
}

#[test]
fn each_amplitude_has_its_growth_and_a_running_coupling_has_none() {
    let exact = exact("kps", 0.0);
    assert!(matches!(exact.growths()[..], [("G", Growth::Slower(_)), ("Q", Growth::Leading)]));
    let idle =
        Intercept::new(&set_of(2, &[0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0]))
            .unwrap();
    assert!(matches!(idle.growths()[1], ("B", Growth::AtMost(bound)) if bound < 0.01));
    let running = equations("ctt", 3.0).with_coupling(Coupling::one_loop(0.241, 1.0).unwrap());
    assert_eq!(Intercept::new(&running.unwrap()), Err(Error::RunningCoupling));
}

#[test]
fn roots_found_with_40_digits_are_matched() {
    let rows: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("data/intercepts.json")).unwrap();
    assert_eq!(rows.len(), 11);
    for row in rows {
        let nf = row["nf"].as_f64().unwrap();
        let found = exact(row["equations"].as_str().unwrap(), nf);
        assert!((found.alpha() - row["alpha"].as_f64().unwrap()).abs() < 1e-10, "{row}");
        assert!((found.omega() - row["omega"].as_f64().unwrap()).abs() < 1e-10, "{row}");
        if let Some(ratio) = row["delta_g_over_delta_sigma"].as_f64() {
            assert!((delta_g_over_delta_sigma(nf) - ratio).abs() < 1e-6, "{row}");
        }
    }
}

#[test]
fn published_values_are_matched_to_their_last_digit() {
    assert!((exact("ctt-large-nc", 0.0).alpha() - 3.66074).abs() < 5e-6);
    assert!((exact("bkl", 2.0).alpha() - 3.5452).abs() < 5e-5);
    assert!((delta_g_over_delta_sigma(2.0) + 4.7871).abs() < 5e-5);
}

#[test]
fn without_quarks_g_and_q_have_different_poles() {
    let kps = equations("kps", 0.0);
    let [g, q] = ["G", "Q"].map(|name| Intercept::of_amplitude(&kps, name).unwrap());
    assert!((g.alpha() - 4.0 / 3_f64.sqrt()).abs() < 1e-12);
    assert!((q.alpha() - exact("kps", 1e-12).alpha()).abs() < 1e-10);
    assert_eq!([g.power(), g.omega(), q.power(), q.omega()], [0.0; 4]);

    // A cutoff removes the mode that Q's pole needs, and the solver agrees.
    let cut = kps.with_ir_cutoff(true);
    assert!((Intercept::new(&cut).unwrap().alpha() - g.alpha()).abs() < 1e-10);
    let fitted = at_zero_step(&fits(&cut, "Q", 0.0, 4), |fit| fit.alpha().value());
    assert!((fitted - g.alpha()).abs() < 1e-4, "{fitted}");
}

#[test]
fn the_fit_confirms_everything_at_three_flavours() {
    let kps = equations("kps", 3.0);
    let exact = Intercept::new(&kps).unwrap();
    let [g, q] = ["G", "Q"].map(|name| {
        let fits = fits(&kps, name, exact.power(), 5);
        assert!((at_zero_step(&fits, |fit| fit.alpha().value()) - exact.alpha()).abs() < 1e-5);
        assert!((at_zero_step(&fits, |fit| fit.omega().value()) - exact.omega()).abs() < 1e-5);
        let term = exact.leading_term(name, &InitialCondition::ones()).unwrap();
        assert!((at_zero_step(&fits, |fit| fit.phi().value()) - term.phi()).abs() < 1e-3);
        assert!((at_zero_step(&fits, |fit| fit.k().value()) / term.k() - 1.0).abs() < 1e-3);
        Complex64::from_polar(term.k(), term.phi())
    });
    let [of_g, of_q] = ["G", "Q"].map(|name| Observable::value(&[(name, 1.0)]));
    assert!((exact.ratio(&of_g, &of_q).unwrap() - g / q).norm() < 1e-10);
}

#[test]
fn the_solver_agrees_over_a_sweep_of_flavours() {
    let sweep = [1.0, 2.0, 4.5, 6.0, 9.0, 12.0].map(|nf| ("kps", "Q", nf));
    let newer = [("ctt", "Q", 3.0), ("ctt", "Gt", 9.0), ("bkl", "Q", 4.0), ("bkl", "Q", 12.0)];
    for (set, name, nf) in sweep.into_iter().chain(newer) {
        let exact = exact(set, nf);
        let fits = fits(&equations(set, nf), name, exact.power(), 5);
        let alpha = at_zero_step(&fits, |fit| fit.alpha().value());
        let omega = at_zero_step(&fits, |fit| fit.omega().value());
        let gap = (alpha - exact.alpha()).hypot(omega - exact.omega());
        assert!(gap < if set == "kps" { 1e-5 } else { 1e-3 }, "{set} at {nf}: {gap:e}");
    }
}

#[test]
fn the_power_is_three_halves_with_a_cutoff() {
    for (cutoff, power) in [(false, 0.5), (true, 1.5)] {
        let ctt = equations("ctt-large-nc", 0.0).with_ir_cutoff(cutoff);
        assert_eq!(Intercept::new(&ctt).unwrap().power(), power);
        let grid = Grid::new(0.1, 150.0).unwrap();
        let line = Solver::new().line(&ctt, &InitialCondition::ones(), grid, 0.0).unwrap();
        let series = Series::new(line.eta().to_vec(), line.amplitude("G").unwrap().to_vec());
        let fit = AsymptoticFit::new(&series.unwrap(), AsymptoticOptions::default()).unwrap();
        assert!((fit.power().value() - power).abs() < 1e-2, "{:?}", fit.power());
    }
}

#[test]
fn ctt_oscillates_at_six_flavours_but_not_at_five() {
    for (nf, oscillates) in [(5.0, false), (6.0, true)] {
        assert_eq!(exact("ctt", nf).omega() > 0.0, oscillates);
        let (ones, grid) = (InitialCondition::ones(), Grid::new(0.025, 70.0).unwrap());
        let line = Solver::new().line(&equations("ctt", nf), &ones, grid, 0.0).unwrap();
        let q = line.amplitude("Q").unwrap().to_vec();
        let sign_changes = q.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count();
        assert_eq!(sign_changes >= 2, oscillates, "{sign_changes} at {nf}");
    }
}

#[test]
fn the_anomalous_dimension_expands_as_4_8_56_496() {
    let ctt = equations("ctt-large-nc", 0.0);
    let gamma =
        |w: Complex64| anomalous_dimensions(&ctt, w).map(|roots| roots.iter().sum::<Complex64>());
    assert!(matches!(gamma(1.0.into()), Err(Error::OutsideDomain { .. })));
    let w = 40.0_f64;
    let mut rest = gamma(w.into()).unwrap().re;
    for (order, expected) in [(1, 4.0), (3, 8.0), (5, 56.0), (7, 496.0)] {
        assert!((rest * w.powi(order) / expected - 1.0).abs() < 0.01, "order {order}");
        rest -= expected / w.powi(order);
    }
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_built_in_set_has_an_intercept_up_to_four_flavours_a_colour(
        set in proptest::sample::select(EquationSet::built_in_names().collect::<Vec<_>>()),
        nf in 0.0..12.0,
    ) {
        let [uncut, cut] = [false, true]
            .map(|cutoff| Intercept::new(&equations(set, nf).with_ir_cutoff(cutoff)).unwrap());
        prop_assert!((uncut.alpha() - cut.alpha()).abs() < 1e-12);
    }

    /// A subleading root would be slower than the solver's growth.
    #[test]
    fn a_random_set_grows_as_fast_as_its_intercept(
        entries in prop::collection::vec(-1.0..2.0, 12),
        cutoff in any::<bool>(),
    ) {
        let equations = set_of(2, &entries).with_ir_cutoff(cutoff);
        match Intercept::new(&equations) {
            Ok(exact) => {
                let growth = growth(&equations, exact.power());
                prop_assert!((exact.alpha() - growth).abs() < GROWTH_GAP, "{growth} {exact:?}");
            }
            Err(Error::NoCollision { bound }) => prop_assert!(bound < 0.05 && growth(&equations, 0.0) < 0.05),
            Err(error) => prop_assert!(false, "{error}"),
        }
    }
}
