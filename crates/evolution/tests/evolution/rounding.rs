//! Equations whose rounding errors grow faster than their solution.

use helicity_evolution::*;
use proptest::prelude::*;

use crate::{grid, line_difference, seeded, set_of, tolerance};

#[test]
fn a_decaying_solution_comes_from_the_direct_solver() {
    let (decaying, ones) = (set_of(1, &[-1.5, 1.0, 0.0]), InitialCondition::ones());
    let line = Solver::new().line(&decaying, &ones, grid(0.2, 60.0), 0.0).unwrap();
    let plane = Solver::new().plane(&decaying, &ones, grid(0.2, 60.0)).unwrap();
    // From 300-bit arithmetic.
    for value in [line.amplitude("A").unwrap()[300], plane.amplitude("A").unwrap()[[300, 300]]] {
        assert!((value + 2.823e-5).abs() < 5e-9, "{value}");
    }
}

#[test]
fn what_no_solver_can_do_is_refused_with_a_range_that_holds() {
    // M V + C X cancels, so the solution at s10 = 0 is exactly 1.
    let (constant, ones) = (set_of(1, &[1.0, 0.0, -1.0]), InitialCondition::ones());
    for target in [None, Some(tolerance(1e-6))] {
        let solve = |eta_max| {
            Solver::new().along(&constant, &ones, grid(0.1, eta_max), Cut::S10(0.0), target)
        };
        let Err(Error::Rounding { safe_eta, .. }) = solve(40.0) else {
            panic!("it was not refused")
        };
        assert!(safe_eta >= 4.0, "{safe_eta}");
        let allowed = target.map_or(1e-9, Tolerance::get);
        assert!(
            solve(safe_eta).unwrap().values().iter().all(|value| (value - 1.0).abs() < allowed)
        );
    }
}

#[test]
fn a_plane_is_refused_if_one_of_its_lines_would_be() {
    let plane = Solver::new().plane(
        &set_of(1, &[1.0, 0.0, -1.0]),
        &InitialCondition::ones(),
        grid(0.1, 14.0),
    );
    assert!(matches!(plane, Err(Error::Rounding { .. })));
}

#[test]
fn the_error_bar_includes_rounding_that_grows() {
    let (constant, ones) = (set_of(1, &[1.0, 0.0, -1.0]), InitialCondition::ones());
    for order in [Order::First, Order::Second] {
        let solver = Solver::new().with_order(order);
        let line =
            solver.continuum_line(&constant, &ones, grid(0.5, 12.0), 0.0, tolerance(1e-2)).unwrap();
        let (values, errors) = (line.amplitude("A").unwrap(), line.error("A").unwrap().unwrap());
        assert!(values.iter().zip(errors).all(|(value, error)| (value - 1.0).abs() <= *error));
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_random_set_equals_the_direct_solver_or_is_refused(
        d in 1..=2_usize,
        entries in prop::collection::vec(-2.0..2.0, 12),
        cutoff in any::<bool>(),
        diagonal in prop_oneof![Just(0), -100..100],
    ) {
        let (equations, ones) = (set_of(d, &entries).with_ir_cutoff(cutoff), InitialCondition::ones());
        let (grid, s10) = (grid(0.25, 40.0), 0.25 * f64::from(diagonal));
        let direct = |initial: &InitialCondition| direct::plane(&equations, initial, grid).unwrap().line(s10).unwrap();
        let gap = |line: &Line, other: &Line, factor: f64| {
            let each = line.names().iter().map(|name| {
                let [own, other] = [line, other].map(|line| line.amplitude(name).unwrap());
                line_difference(&own.to_vec(), &(&other * factor).to_vec())
            });
            each.fold(0.0, f64::max)
        };
        match Solver::new().line(&equations, &ones, grid, s10) {
            Ok(line) => prop_assert!(gap(&line, &direct(&ones), 1.0) < 3e-9),
            // Only where the direct solver is no better.
            Err(Error::Rounding { .. }) => {
                let thirds = InitialCondition::linear("1/3".parse().unwrap());
                prop_assert!(gap(&direct(&ones), &direct(&thirds), 3.0) > 1e-11);
            }
            Err(other) => prop_assert!(false, "{other}"),
        }
    }
}
