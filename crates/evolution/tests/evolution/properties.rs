//! Identities that hold for any equations, grid and initial condition.

use helicity_evolution::*;
use proptest::prelude::*;

use crate::{any_set, equations, grid, local_difference, seeded};

fn linear(equations: &Equations, coefficients: &[[f64; 3]]) -> InitialCondition {
    let forms = equations.set().amplitudes().iter().zip(coefficients.iter().cycle());
    forms.fold(InitialCondition::ones(), |all, (name, &[c, a, b])| {
        all.with(name, Linear::new(c, a, b).unwrap())
    })
}

fn any_forms() -> impl Strategy<Value = [[f64; 3]; 4]> {
    prop::array::uniform4(prop::array::uniform3(-2.0..2.0))
}

fn assert_solvers_agree(equations: &Equations, initial: &InitialCondition, grid: Grid) {
    let fast = Solver::new().plane(equations, initial, grid).unwrap();
    let difference = local_difference(&fast, &direct::plane(equations, initial, grid).unwrap());
    assert!(difference < 1e-12, "{difference:e}");
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_solvers_agree(
        set in any_set(),
        nf in prop_oneof![0.0..7.0, 0.0..60.0],
        cutoff in any::<bool>(),
        step in 0.02..0.3,
        steps in 1..200_u32,
        forms in any_forms(),
    ) {
        let equations = equations(set, nf).with_ir_cutoff(cutoff);
        let grid = grid(step, step * f64::from(steps));
        assert_solvers_agree(&equations, &linear(&equations, &forms), grid);
    }

    #[test]
    fn the_solvers_agree_on_sets_of_any_size(
        d in 1..=6_usize,
        entries in prop::collection::vec(-1.0..1.0, 4 * 36),
        cutoff in any::<bool>(),
    ) {
        let names = ["A", "B", "C", "D", "E", "F"];
        let mut set = EquationSet::new("random", &names[..d]).unwrap();
        for (term, entries) in [Term::M, Term::S, Term::C, Term::B].iter().zip(entries.chunks(36)) {
            set = set.with_matrix(*term, &entries[..d * d].chunks(d).collect::<Vec<_>>()).unwrap();
        }
        let equations = Equations::new(set, Nf::new(0.0).unwrap(), Nc::QCD).unwrap();
        let ones = InitialCondition::ones();
        assert_solvers_agree(&equations.with_ir_cutoff(cutoff), &ones, grid(0.1, 8.0));
    }

    #[test]
    fn the_solution_is_linear_in_the_initial_condition(
        set in any_set(),
        nf in 0.0..12.0,
        first in any_forms(),
        second in any_forms(),
        weight in -3.0..3.0_f64,
    ) {
        let equations = equations(set, nf);
        let sum = std::array::from_fn(|a| std::array::from_fn(|n| first[a][n] + weight * second[a][n]));
        let [first, second, sum] = [first, second, sum].map(|forms| {
            Solver::new().plane(&equations, &linear(&equations, &forms), grid(0.1, 4.0)).unwrap()
        });
        for name in equations.set().amplitudes() {
            let [first, second, sum] = [&first, &second, &sum].map(|p| p.amplitude(name).unwrap());
            let size = (first.abs() + second.abs()).fold(0.0, |m, x| x.max(m));
            let gap = (&first + &second * weight - sum).fold(0.0, |m, x| x.abs().max(m));
            prop_assert!(gap < 1e-12 * size);
        }
    }
}

#[test]
fn the_depth_suffices_over_a_long_range() {
    for nf in [0.0, 3.0, 6.0, 24.0, 60.0] {
        assert_solvers_agree(&equations("kps", nf), &InitialCondition::ones(), grid(0.1, 50.0));
    }
}

#[test]
fn threads_do_not_change_a_bit_of_the_responses() {
    let (ctt, gluon) =
        (crate::running("ctt", 3.0), [Observable::integral(&[("G2", 1.0), ("Q_u", 1.0)])]);
    let step = Resolution::Step(Step::new(0.1).unwrap());
    for resolution in [step, Resolution::Continuum(crate::tolerance(1e-7))] {
        let query = Query::new(&gluon, &[Point::new(1.05, 5.0)], resolution).unwrap();
        let respond =
            |threads| Solver::new().with_threads(threads).unwrap().respond(&ctt, &query).unwrap();
        let serial = respond(1);
        assert!([2, 3, 64].into_iter().all(|threads| respond(threads) == serial));
    }
}

#[test]
fn a_function_with_a_running_coupling_stays_on_the_thread_that_asked() {
    let asker = std::thread::current().id();
    let initial = InitialCondition::from_fn(move |_, at| {
        assert_eq!(std::thread::current().id(), asker);
        1.0 + at.eta()
    });
    let initial = initial.with("Q_u", "2".parse().unwrap());
    let (ctt, solver) = (crate::running("ctt", 3.0), Solver::new().with_threads(4).unwrap());
    for tolerance in [None, Some(crate::tolerance(1e-6))] {
        solver.along(&ctt, &initial, grid(0.05, 4.0), Cut::S10(0.0), tolerance).unwrap();
    }
}

#[test]
fn threads_do_not_change_a_bit() {
    for set in ["kps", "bkl"] {
        let (equations, initial) = (equations(set, 3.0), InitialCondition::ones());
        let solve = |threads| {
            let solver = Solver::new().with_threads(threads).unwrap();
            solver.plane(&equations, &initial, grid(0.01, 10.3)).unwrap()
        };
        let serial = solve(1);
        assert!([2, 3, 64].into_iter().all(|threads| solve(threads) == serial));
    }
}

#[test]
fn an_integral_is_the_rectangle_sum_with_both_ends() {
    for cutoff in [false, true] {
        let (equations, ones) =
            (equations("kps", 3.0).with_ir_cutoff(cutoff), InitialCondition::ones());
        let plane = direct::plane(&equations, &ones, grid(0.05, 10.0)).unwrap();
        let sum = plane.amplitude("Q").unwrap().slice(ndarray::s![..=200, ..=150]).sum();
        let (integral, point) = (Observable::integral(&[("Q", 2.0)]), Point::new(2.5, 10.0));
        let step = Step::new(0.05).unwrap();
        let values = Solver::new().observe(&equations, &ones, &[integral], &[point], step).unwrap();
        assert!((values[[0, 0]] / (2.0 * 0.05 * 0.05 * sum) - 1.0).abs() < 1e-12);
    }
}

#[test]
fn the_born_condition_is_eq_30() {
    let (alpha_s, casimir, at) = (0.35, 4.0 / 3.0, Point::new(0.7, 2.0));
    let expected = alpha_s * alpha_s * casimir * std::f64::consts::PI / 6.0
        * (casimir * at.eta() - 2.0 * (at.eta() - at.s10()));
    let born = InitialCondition::born(AlphaS::new(alpha_s).unwrap());
    for form in born.linear_forms(&equations("kps", 3.0)).unwrap() {
        assert!((form.unwrap().at(at) - expected).abs() < 1e-15);
    }
}

#[test]
fn built_in_sets_survive_json() {
    for name in EquationSet::built_in_names() {
        let set = EquationSet::named(name).unwrap();
        assert_eq!(set.name(), name);
        assert_eq!(EquationSet::from_json(&set.to_json()).unwrap(), set);
    }
}
