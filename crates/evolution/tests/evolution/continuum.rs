//! The continuum limit, and whether its error bars cover the true error.

use helicity_evolution::*;
use proptest::prelude::*;

use crate::{equations, grid, seeded, tolerance};

/// With M = 0 and S = C = g the equation is X = 1 + g ∬ X, so X = Σ (g η u)^n/(n!)².
fn bessel(g: f64) -> (Equations, impl Fn(Point) -> f64) {
    let set = EquationSet::new("bessel", &["X"]).unwrap();
    let set = set.with_matrix(Term::S, &[[g]]).unwrap().with_matrix(Term::C, &[[g]]).unwrap();
    let exact = move |at: Point| {
        (1..200).rev().fold(1.0, |sum, n| 1.0 + sum * g * at.eta() * at.u() / f64::from(n * n))
    };
    (Equations::new(set, Nf::new(0.0).unwrap(), Nc::QCD).unwrap(), exact)
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_error_bar_covers_an_exact_solution_off_the_grid(
        g in 0.2..4.0,
        s10 in 0.0..3.0,
        u in prop_oneof![0.0..0.1, 0.0..5.0],
        digits in 3..=9_i32,
    ) {
        let (equations, exact) = bessel(g);
        let (point, target) = (Point::new(s10, s10 + u), 10_f64.powi(-digits));
        let observables = [Observable::value(&[("X", 1.0)]), Observable::integral(&[("X", 1.0)])];
        let ones = InitialCondition::ones();
        let limit = Solver::new()
            .continuum_observe(&equations, &ones, &observables, &[point], tolerance(target))
            .unwrap();
        for (estimate, exact) in limit.iter().zip([exact(point), (exact(point) - 1.0) / g]) {
            prop_assert!((estimate.value() - exact).abs() <= estimate.error());
        }
        prop_assert!(limit[[0, 0]].error() <= 1.1 * target * exact(point));
    }

    #[test]
    fn the_error_bar_covers_a_much_finer_limit(
        set in proptest::sample::select(vec!["kps", "ctt", "bkl"]),
        nf in 0.0..9.0,
        cutoff in any::<bool>(),
        diagonal in -3..=3,
        digits in 2..=6_i32,
    ) {
        let (equations, ones) = (equations(set, nf).with_ir_cutoff(cutoff), InitialCondition::ones());
        let [rough, fine] = [10_f64.powi(-digits), 1e-9].map(|target| {
            let s10 = 0.25 * f64::from(diagonal);
            Solver::new().continuum_line(&equations, &ones, grid(0.25, 3.0), s10, tolerance(target)).unwrap()
        });
        for name in equations.set().amplitudes() {
            let gap = (&rough.amplitude(name).unwrap() - &fine.amplitude(name).unwrap()).abs();
            let errors = rough.error(name).unwrap().unwrap();
            prop_assert!(gap.iter().zip(errors).all(|(gap, error)| gap <= error));
        }
    }
}

#[test]
fn rows_between_the_nodes_are_right_on_both_sides_of_the_kink() {
    let (equations, exact) = bessel(1.0);
    for s10 in [-0.513, -0.001, 0.0, 0.002] {
        let (ones, grid) = (InitialCondition::ones(), grid(0.001, 3.0));
        let line = Solver::new().continuum_line(&equations, &ones, grid, s10, tolerance(1e-9));
        let line = line.unwrap();
        let (values, errors) = (line.amplitude("X").unwrap(), line.error("X").unwrap().unwrap());
        for ((&eta, value), error) in line.eta().iter().zip(values).zip(errors) {
            assert!((value - exact(Point::new(s10, eta))).abs() <= *error, "{s10}, {eta}");
        }
    }
}

#[test]
fn a_zero_crossing_does_not_stall_it() {
    let (equations, ones) = (equations("kps", 3.0), InitialCondition::ones());
    let g = |eta| {
        let (g, point) = (Observable::value(&[("G", 1.0)]), Point::new(0.0, eta));
        let limit =
            Solver::new().continuum_observe(&equations, &ones, &[g], &[point], tolerance(1e-8));
        limit.unwrap()[[0, 0]].value()
    };
    let (mut positive, mut negative) = (1.0, 2.5);
    for _ in 0..36 {
        let middle = f64::midpoint(positive, negative);
        *(if g(middle) > 0.0 { &mut positive } else { &mut negative }) = middle;
    }
    assert!(g(positive).abs() < 1e-8);
}

#[test]
fn a_tolerance_below_rounding_is_reported() {
    let (equations, ones) = (equations("kps", 3.0), InitialCondition::ones());
    let result =
        Solver::new().continuum_line(&equations, &ones, grid(0.1, 2.0), 0.0, tolerance(1e-15));
    assert!(matches!(result, Err(Error::ToleranceNotReached { reached, .. }) if reached < 1e-9));
}
