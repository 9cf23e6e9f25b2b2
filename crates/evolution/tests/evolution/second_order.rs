//! The second-order solver and the running coupling.

use helicity_evolution::*;
use proptest::prelude::*;

use crate::{any_set, equations, everything, grid, running, seeded, set_of, tolerance};

fn sloped() -> InitialCondition {
    InitialCondition::linear("1 + 0.3*eta - 0.5*s10".parse().unwrap())
}

fn limit(equations: &Equations, order: Order, points: &[Point], target: f64) -> Samples {
    let observables = everything(equations.set().amplitudes());
    let query = Query::new(&observables, points, Resolution::Continuum(tolerance(target))).unwrap();
    Solver::new().with_order(order).evaluate(equations, &sloped(), &query).unwrap()
}

#[test]
fn both_orders_have_the_same_limit() {
    for set in EquationSet::built_in_names() {
        for cutoff in [false, true] {
            let equations = equations(set, 3.0).with_ir_cutoff(cutoff);
            let points = [Point::new(0.0, 3.0), Point::new(1.234, 4.1)];
            let [first, second] =
                [Order::First, Order::Second].map(|order| limit(&equations, order, &points, 2e-10));
            for (first, second) in first.values().iter().zip(second.values()) {
                assert!((first / second - 1.0).abs() < 1e-9, "{set}: {first} is not {second}");
            }
        }
    }
}

#[test]
fn the_error_falls_as_the_square_of_the_step() {
    for equations in [equations("kps", 3.0), equations("bkl", 3.0), running("ctt", 3.0)] {
        let (point, observables) =
            ([Point::new(1.0, 4.0)], everything(equations.set().amplitudes()));
        let exact = limit(&equations, Order::Second, &point, 1e-10);
        let [coarse, fine] = [0.02, 0.01].map(|step| {
            let solver = Solver::new().with_order(Order::Second);
            solver
                .observe(&equations, &sloped(), &observables, &point, Step::new(step).unwrap())
                .unwrap()
                - exact.values()
        });
        assert!((coarse / fine).iter().all(|ratio| (ratio - 4.0).abs() < 0.02));
    }
}

#[test]
fn a_constant_running_coupling_is_the_fixed_one_in_other_units() {
    let (fixed, alpha) = (equations("bkl", 3.0), 0.3_f64);
    let constant = fixed.clone().with_coupling(Coupling::from_fn(move |_| alpha)).unwrap();
    let solve = |equations, unit: f64| {
        let (observable, point) =
            ([Observable::value(&[("Qt", 1.0)])], [Point::new(1.3 * unit, 4.7 * unit)]);
        let ones = InitialCondition::ones();
        Solver::new()
            .continuum_observe(equations, &ones, &observable, &point, tolerance(1e-10))
            .unwrap()[[0, 0]]
        .value()
    };
    assert!((solve(&constant, 1.0 / alpha.sqrt()) / solve(&fixed, 1.0) - 1.0).abs() < 1e-9);
}

#[test]
fn the_coupling_at_the_cutoff_is_0_32991() {
    let alpha = running("ctt", 3.0).alpha_s(0.0, AlphaS::new(1.0).unwrap()).unwrap();
    assert!((alpha.get() - 0.32991).abs() < 5e-6);
}

#[test]
fn a_vectorised_function_is_called_once_for_each_grid() {
    let (ctt, grid) = (running("ctt", 3.0), grid(0.1, 3.0));
    let form = |at: Point| (0.3 * at.eta()).sin() + at.s10();
    let calls = std::sync::Arc::new(std::sync::atomic::AtomicUsize::new(0));
    let counter = calls.clone();
    let vectorized = InitialCondition::vectorized(move |points| {
        counter.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        Ok(points.iter().copied().map(form).collect())
    });
    let solve = |initial: InitialCondition| {
        Solver::new().plane(&ctt, &initial.with("Q_s", "2".parse().unwrap()), grid).unwrap()
    };
    let pointwise = solve(InitialCondition::from_fn(move |_, at| form(at)));
    assert!(crate::local_difference(&solve(vectorized), &pointwise) < 1e-13);
    assert_eq!(calls.load(std::sync::atomic::Ordering::Relaxed), 1);
}

#[test]
fn a_late_start_shifts_the_solution_and_keeps_the_strip() {
    // With M = 0 and S = C = g the solution from 1 is Σ (g η u)ⁿ/(n!)², counted from the start.
    let (g, start, point) = (0.8, 0.7, Point::new(0.9, 3.4));
    let area = (point.eta() - start) * (point.u() - start);
    let exact = (1..60).rev().fold(1.0, |sum, n| 1.0 + sum * g * area / f64::from(n * n));
    let (equations, resolution) =
        (set_of(1, &[0.0, g, g]), Resolution::Continuum(tolerance(1e-10)));
    let query = Query::new(&everything(&["A".into()]), &[point], resolution)
        .unwrap()
        .with_start(start)
        .unwrap();
    for initial in [InitialCondition::ones(), InitialCondition::from_fn(|_, _| 1.0)] {
        let values =
            Solver::new().evaluate(&equations, &initial, &query).unwrap().values().to_owned();
        assert!((values[[0, 0]] / exact - 1.0).abs() < 1e-10);
        assert!(
            (values[[1, 0]] - (exact - 1.0) / g - (point.eta() * point.u() - area)).abs() < 1e-9
        );
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn error_bars_cover_at_random_points_off_the_grid(
        set in any_set(),
        nf in 0.0..8.0,
        kind in 0..3,
        s10 in prop_oneof![0.0..0.2, 0.0..6.0],
        u in prop_oneof![0.0..0.2, 0.0..6.0],
        digits in 2..=8_i32,
    ) {
        let equations = if kind == 2 { running(set, nf) } else { equations(set, nf).with_ir_cutoff(kind == 1) };
        let point = [Point::new(s10, s10 + u)];
        let [rough, fine] = [10_f64.powi(-digits), 2e-11].map(|target| limit(&equations, Order::Second, &point, target));
        let excess = (&rough.values() - &fine.values()).abs() - rough.errors().unwrap();
        prop_assert!(excess.iter().all(|&excess| excess <= 0.0), "{rough:?} {fine:?}");
    }
}
