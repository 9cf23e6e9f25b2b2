//! Every entry point on rectangles of any shape, and what it says of its own error.

use helicity_evolution::ndarray::s;
use helicity_evolution::*;
use proptest::prelude::*;

use crate::{any_set, equations, everything, grid, line_difference, seeded, tolerance};

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn lines_and_observables_equal_the_direct_solver_at_any_s10(
        set in any_set(),
        nf in 0.0..12.0,
        cutoff in any::<bool>(),
        step in prop_oneof![0.02..0.1, 0.1..0.3],
        steps in 60..=160_usize,
    ) {
        let (equations, solver) = (equations(set, nf).with_ir_cutoff(cutoff), Solver::new());
        let initial = InitialCondition::linear("1 + 0.3*eta - 0.2*s10".parse().unwrap());
        let grid = grid(step, step * steps as f64);
        let plane = direct::plane(&equations, &initial, grid).unwrap();
        for width in [0, 1, 2, 5, 10, 17, steps / 4 - 1, steps / 4 + 1, steps / 2, steps] {
            let s10 = step * (steps - width) as f64;
            for s10 in [s10, -s10] {
                let lines = [solver.line(&equations, &initial, grid, s10), plane.line(s10)].map(Result::unwrap);
                for name in plane.names() {
                    let [own, direct] = lines.each_ref().map(|line| line.amplitude(name).unwrap().to_vec());
                    prop_assert!(line_difference(&own, &direct) < 1e-11, "{name} at s10 = {s10}");
                }
            }
            let (observables, point) = (everything(plane.names()), [Point::new(s10, step * steps as f64)]);
            let values = solver.observe(&equations, &initial, &observables, &point, Step::new(step).unwrap()).unwrap();
            for (n, name) in plane.names().iter().enumerate() {
                let all = plane.amplitude(name).unwrap();
                let part = all.slice(s![.., ..=width]);
                let size = part.fold(0.0, |m, x| x.abs().max(m));
                prop_assert!((values[[2 * n, 0]] - part[[steps, width]]).abs() <= 1e-11 * size);
                prop_assert!((values[[2 * n + 1, 0]] / (step * step) - part.sum()).abs() <= 1e-11 * part.abs().sum());
            }
        }
    }
}

#[test]
fn a_thin_line_on_a_fine_grid_is_right() {
    let (kps, ones, solver) = (equations("kps", 3.0), InitialCondition::ones(), Solver::new());
    let line = solver.line(&kps, &ones, grid(0.1, 30.0), -29.0).unwrap();
    assert!((line.amplitude("G").unwrap()[10] - 1230834.831184).abs() < 1e-6);
    let limit =
        solver.continuum_line(&kps, &ones, grid(0.1, 30.0), -29.0, tolerance(1e-7)).unwrap();
    assert!((limit.amplitude("G").unwrap()[10] - 6.739883e7).abs() < 5.0);
}

#[test]
fn a_cut_at_fixed_eta_is_a_row_of_the_plane() {
    let (kps, ones, grid) = (equations("kps", 3.0), InitialCondition::ones(), grid(0.1, 6.0));
    let row = Solver::new().along(&kps, &ones, grid, Cut::Eta(2.5), None).unwrap();
    assert_eq!([row.points()[0], row.points()[60]], [Point::new(-3.5, 2.5), Point::new(2.5, 2.5)]);
    let plane = direct::plane(&kps, &ones, grid).unwrap();
    let expected = plane.amplitude("Q").unwrap().slice(s![25, ..;-1]).to_vec();
    assert!(line_difference(&row.values().row(1).to_vec(), &expected) < 1e-12);
}

#[test]
fn the_step_error_is_within_a_factor_of_two_of_the_true_one() {
    let cases = [
        (equations("kps", 3.0), 0.1, 20.0, 0.0),
        (equations("kps", 6.0), 0.01, 10.0, -2.0),
        (equations("kps-large-nc", 0.0), 0.05, 10.0, 9.0),
        (equations("bkl", 3.0), 0.1, 12.0, 1.0),
        (equations("ctt", 3.0), 0.005, 6.0, 0.5),
        (crate::running("ctt", 3.0), 0.1, 10.0, 1.0),
        // Grids so large that far coarser ones give the estimate.
        (equations("kps", 3.0), 0.015, 30.0, 0.0),
        (equations("kps", 2.0), 0.0025, 5.0, -1.0),
        (equations("ctt", 3.0), 0.0125, 20.0, 0.5),
        (equations("bkl", 6.0), 0.01, 16.0, 2.0),
        (equations("kps", 3.0), 0.005, 10.0, 8.0),
        // And ones for which those would be too coarse.
        (equations("kps-large-nc", 0.0), 0.04, 64.0, 0.0),
        (crate::set_of(1, &[0.0, 0.0, 1.0]), 0.04, 64.0, 0.0),
    ];
    for (equations, step, eta_max, s10) in cases {
        let [own, limit] = [None, Some(tolerance(1e-6))].map(|tolerance| {
            let (ones, grid) = (InitialCondition::ones(), grid(step, eta_max));
            Solver::new().along(&equations, &ones, grid, Cut::S10(s10), tolerance).unwrap()
        });
        let (values, limits, back) = (own.values(), limit.values(), (0.6 / step) as usize);
        let relative = values.indexed_iter().map(|((a, n), value)| {
            let near = s![a, n.saturating_sub(back)..=n];
            let size = values
                .slice(near)
                .iter()
                .chain(&limits.slice(near))
                .fold(0.0, |m, x| x.abs().max(m));
            (value - limits[[a, n]]).abs() / size
        });
        let (actual, stated) = (relative.fold(0.0, f64::max), own.step_error().unwrap());
        assert!((0.5..2.0).contains(&(stated / actual)), "{stated} for {actual} at {step}");
        assert_eq!(own.warnings(), [Warning::SingleStep { step, error: Some(stated) }]);
    }
}

#[test]
fn a_plane_gives_the_cut_and_the_step_error_that_its_own_sweep_would() {
    let initial = InitialCondition::ones().with("Q_u", "2 - eta".parse().unwrap());
    for (step, cut) in [(0.1, Cut::S10(0.0)), (0.1, Cut::Eta(2.0)), (0.005, Cut::S10(0.5))] {
        let (bkl, grid, solver) = (equations("bkl", 3.0), grid(step, 5.0), Solver::new());
        let (_, from_plane) = solver.plane_with_cut(&bkl, &initial, grid, cut).unwrap();
        let own = solver.along(&bkl, &initial, grid, cut, None).unwrap();
        assert_eq!(from_plane.points(), own.points());
        for (a, b) in from_plane.values().rows().into_iter().zip(own.values().rows()) {
            assert!(line_difference(&a.to_vec(), &b.to_vec()) < 1e-12);
        }
        assert!((from_plane.step_error().unwrap() / own.step_error().unwrap() - 1.0).abs() < 1e-6);
        assert_eq!(from_plane.warnings()[1..], own.warnings()[1..]);
    }
}

#[test]
fn the_step_error_of_a_large_grid_sees_its_first_nodes_and_the_cutoff() {
    let (ctt, fine) = (equations("ctt", 3.0), grid(0.01, 16.0));
    let along = |initial, s10, tolerance| {
        Solver::new().along(&ctt, &initial, fine, Cut::S10(s10), tolerance).unwrap()
    };
    // Q starts from zero, and its first node is twice its limit.
    let from_zero = InitialCondition::zeros().with("G2", "1".parse().unwrap());
    assert!(along(from_zero, 0.0, None).step_error().unwrap() > 0.45);
    assert_eq!(along(InitialCondition::ones(), -0.01, None).step_error(), Some(0.0));
    let limit = along(InitialCondition::ones(), -0.01, Some(tolerance(1e-5)));
    assert!(limit.values().iter().chain(limit.errors().unwrap()).all(|&number| number == 0.0));
}

#[test]
fn amplitudes_that_do_not_evolve_are_named() {
    let line = |equations, s10| {
        Solver::new().line(&equations, &InitialCondition::ones(), grid(0.1, 2.0), s10).unwrap()
    };
    let stuck = |name: &str| Warning::NoLargerDipoles { amplitude: name.into(), value: 1.0 };
    assert_eq!(line(equations("bkl", 3.0), 0.0).warnings(), [stuck("G2"), stuck("Qt")]);
    assert_eq!(line(equations("bkl", 3.0), 0.1).warnings(), []);
    assert_eq!(line(equations("bkl", 3.0), -0.1).warnings(), [Warning::CutOff]);
    assert!(matches!(
        line(crate::set_of(1, &[0.0; 3]), 0.0).warnings(),
        [Warning::Constant { .. }]
    ));
}
