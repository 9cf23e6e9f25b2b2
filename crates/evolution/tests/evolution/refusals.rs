//! Bad input gets a typed error.

use helicity_evolution::*;

use crate::{equations, grid};

#[test]
fn bad_grids() {
    for (step, eta_max) in [(0.0, 1.0), (-0.1, 1.0), (f64::NAN, 1.0), (0.1, f64::INFINITY)] {
        assert!(matches!(Grid::new(step, eta_max), Err(Error::OutOfRange { .. })));
    }
    assert!(matches!(Grid::new(0.3, 1.0), Err(Error::NotAMultiple { nearest: 0.9, .. })));
    assert!(matches!(Grid::new(1e-300, 1e300), Err(Error::TooManySteps { .. })));
    assert_eq!(grid(0.0333333333, 10.0).steps(), 300);
}

#[test]
fn bad_requests() {
    let (kps, ones, solver) = (equations("kps", 3.0), InitialCondition::ones(), Solver::new());
    for s10 in [0.05, 1.1, f64::NAN] {
        assert!(matches!(
            solver.line(&kps, &ones, grid(0.1, 1.0), s10),
            Err(Error::OffGrid { .. })
        ));
    }
    let huge = grid(0.001, 90.0);
    assert!(matches!(solver.plane(&kps, &ones, huge), Err(Error::PlaneTooLarge { .. })));
    assert!(matches!(direct::plane(&kps, &ones, huge), Err(Error::TooManySteps { .. })));
    assert!(matches!(solver.with_threads(0), Err(Error::Threads { threads: 0 })));
}

#[test]
fn bad_initial_conditions() {
    let solve = |set, initial| Solver::new().plane(&equations(set, 3.0), &initial, grid(0.1, 8.0));
    assert!(matches!(
        solve("bkl", InitialCondition::published()),
        Err(Error::InitialNotForSet { .. })
    ));
    let unknown = InitialCondition::ones().with("G2", "1".parse().unwrap());
    assert!(matches!(solve("kps", unknown), Err(Error::UnknownAmplitude { .. })));
    let singular = InitialCondition::from_fn(|_, at| (5.0 - at.eta()).sqrt());
    assert!(matches!(solve("kps", singular), Err(Error::InitialNotFinite { .. })));
}

#[test]
fn overflow_names_a_range_that_works() {
    let (kps, ones, solver) = (equations("kps", 3.0), InitialCondition::ones(), Solver::new());
    for eta_max in [320.0, 2000.0] {
        let result = solver.line(&kps, &ones, grid(0.2, eta_max), 0.0);
        let Err(Error::Overflow { safe_eta, .. }) = result else { panic!("{eta_max} overflows") };
        assert!(safe_eta > 280.0);
        assert!(solver.line(&kps, &ones, grid(0.2, safe_eta), 0.0).is_ok());
    }
}

#[test]
fn bad_sets() {
    let good = r#"{"name": "a", "amplitudes": ["G"], "M": [[1]], "S": [[3]], "C": [[0]]}"#;
    assert!(EquationSet::from_json(good).is_ok());
    for (from, to, message) in [
        ("[[3]]", "[[3, 1]]", "1 rows of 1"),
        ("[[3]]", r#"[["r*r"]]"#, "not linear"),
        (r#"["G"]"#, r#"["eta"]"#, "already in use"),
        (r#"["G"]"#, "[]", "0 amplitudes"),
        (r#""C""#, r#""c""#, "unknown field"),
        (r#""name""#, r#""format_version": 2, "name""#, "format_version is 2"),
        (r#""name""#, r#""delta_g": {"value": "H"}, "name""#, r#""H""#),
    ] {
        let error = EquationSet::from_json(&good.replace(from, to)).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
