//! What a refusal suggests must work.

use helicity_evolution::*;

use crate::{equations, grid, running, tolerance};

fn suggested(refusal: &Error) -> f64 {
    match refusal {
        Error::ToleranceNotReached { reached, .. } | Error::NotSmooth { reached, .. } => *reached,
        other => panic!("{other}"),
    }
}

#[test]
fn a_suggested_tolerance_is_reached() {
    let (ones, kps, ctt) = (InitialCondition::ones(), equations("kps", 3.0), running("ctt", 3.0));
    let jump = InitialCondition::from_fn(|_, at| f64::from(at.eta() > 0.77));
    let kink = InitialCondition::from_fn(|_, at| 1.0 + (at.u() - 1.13).abs());
    for (equations, initial, eta_max, asked) in [
        (&kps, &ones, 2.0, 1e-15),
        (&kps, &ones, 12.0, 1e-14),
        (&ctt, &ones, 6.0, 1e-15),
        (&kps, &jump, 2.0, 1e-6),
        (&ctt, &kink, 3.0, 1e-9),
    ] {
        let solve = |target| {
            Solver::new().continuum_line(
                equations,
                initial,
                grid(0.5, eta_max),
                0.5,
                tolerance(target),
            )
        };
        let refusal = solve(asked).unwrap_err();
        assert_eq!(refusal.to_string().contains("not smooth"), initial.has_function(), "{refusal}");
        for factor in [1.0, 3.0] {
            solve((factor * suggested(&refusal)).min(0.9)).unwrap();
        }
    }
}

#[test]
fn a_landau_pole_too_near_is_named_with_a_scale_that_works() {
    let solve = |lambda_qcd| {
        let coupling = Coupling::one_loop(lambda_qcd, 1.0).unwrap();
        let equations = equations("ctt", 3.0).with_coupling(coupling).unwrap();
        let ones = InitialCondition::ones();
        Solver::new().continuum_line(&equations, &ones, grid(1.0, 8.0), 1.0, tolerance(1e-6))
    };
    let Err(Error::NearLandauPole { safe, .. }) = solve(1.99) else { panic!("it is not named") };
    solve(safe).unwrap();
}

#[test]
fn a_coupling_with_a_jump_is_named() {
    let coupling = Coupling::from_fn(|s| if s < 0.83 { 0.4 } else { 0.3 });
    let equations = equations("ctt", 3.0).with_coupling(coupling).unwrap();
    let ones = InitialCondition::ones();
    let refusal =
        Solver::new().continuum_line(&equations, &ones, grid(1.0, 3.0), 1.0, tolerance(1e-6));
    assert!(refusal.unwrap_err().to_string().contains("the coupling is not smooth"));
}
