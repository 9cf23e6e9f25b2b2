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

#[test]
fn bad_couplings() {
    let one_loop = Coupling::one_loop(0.241, 1.0).unwrap();
    assert!(matches!(Coupling::one_loop(2.0, 1.0), Err(Error::LandauPole { .. })));
    let with = |set, nf| equations(set, nf).with_coupling(one_loop.clone());
    assert!(matches!(with("ctt", 17.0), Err(Error::NotAsymptoticallyFree { .. })));
    assert_eq!(with("kps", 3.0), Err(Error::RunningNeedsCutoff));

    let line = |equations: &Equations, step| {
        Solver::new().line(equations, &InitialCondition::ones(), grid(step, 5.0), 0.0)
    };
    let ctt = with("ctt", 3.0).unwrap();
    assert_eq!(line(&ctt.clone().with_ir_cutoff(false), 0.1), Err(Error::RunningNeedsCutoff));
    assert!(matches!(line(&ctt, 0.001), Err(Error::TooManySteps { limit: 2500, .. })));
    let falling = ctt.with_coupling(Coupling::from_fn(|s| 1.0 - s)).unwrap();
    assert!(matches!(line(&falling, 0.1), Err(Error::CouplingValue { s: 1.0, .. })));
}

/// The work is counted in steps of the largest grid that was begun, since tests are not timed.
fn finest_step(solve: impl Fn(&Solver) -> Result<Line, Error>) -> (Error, f64) {
    let finest = std::sync::Arc::new(std::sync::Mutex::new(f64::INFINITY));
    let seen = finest.clone();
    let solver = Solver::new().with_progress(move |sweep| {
        let mut finest = seen.lock().unwrap();
        *finest = finest.min(sweep.step());
    });
    let error = solve(&solver).unwrap_err();
    (error, *finest.lock().unwrap())
}

#[test]
fn what_is_foreseeable_is_refused_before_the_large_grids() {
    let (kps, ones) = (equations("kps", 3.0), InitialCondition::ones());
    let huge = ones.clone().with("G", "1e290".parse().unwrap());
    for (initial, eta_max, s10) in [(&ones, 318.0, 0.0), (&ones, 600.0, -300.0), (&huge, 30.0, 0.0)]
    {
        let (error, step) =
            finest_step(|solver| solver.line(&kps, initial, grid(0.01, eta_max), s10));
        assert!(matches!(error, Error::Overflow { .. }) && step.is_infinite(), "{error}");
    }
    for (eta_max, target) in [(318.0, 1e-3), (60.0, 1e-14), (100.0, 1e-10)] {
        let (grid, target) = (grid(0.5, eta_max), crate::tolerance(target));
        let (error, step) =
            finest_step(|solver| solver.continuum_line(&kps, &ones, grid, 0.0, target));
        assert!(matches!(error, Error::Overflow { .. } | Error::ToleranceNotReached { .. }));
        assert!(eta_max / step <= 4000.0, "{eta_max}: {error} after {} steps", eta_max / step);
    }
}

#[test]
fn a_solve_can_be_cancelled() {
    for equations in [equations("kps", 3.0), crate::running("ctt", 3.0)] {
        let calls = std::sync::atomic::AtomicUsize::new(0);
        let solver = Solver::new().with_threads(2).unwrap();
        let solver = solver
            .with_cancel(move || calls.fetch_add(1, std::sync::atomic::Ordering::Relaxed) > 40);
        let line = solver.line(&equations, &InitialCondition::ones(), grid(0.01, 20.0), 0.0);
        assert_eq!(line, Err(Error::Cancelled));
    }
}

#[test]
fn responses_on_several_threads_can_be_cancelled() {
    let calls = std::sync::atomic::AtomicUsize::new(0);
    // Only one sweep is told, and that must stop them all.
    let once = move || calls.fetch_add(1, std::sync::atomic::Ordering::Relaxed) == 40;
    let solver = Solver::new().with_threads(3).unwrap().with_cancel(once);
    let (gluon, limit) = (Observable::value(&[("G2", 1.0)]), crate::tolerance(1e-8));
    let query = Query::new(&[gluon], &[Point::new(1.0, 10.0)], Resolution::Continuum(limit));
    assert_eq!(solver.respond(&crate::running("ctt", 3.0), &query.unwrap()), Err(Error::Cancelled));
}

#[test]
fn a_function_is_called_outside_the_domain_only_with_a_word() {
    let inside =
        InitialCondition::from_fn(
            |_, at| if at.eta().max(at.u()) < 6.0 + 1e-9 { 1.0 } else { f64::NAN },
        );
    let (kps, solver, target) = (equations("kps", 3.0), Solver::new(), crate::tolerance(1e-6));
    for (step, s10) in [(0.03, 0.0), (0.1, -5.9), (0.5, 2.5)] {
        for tolerance in [None, Some(target)] {
            let samples =
                solver.along(&kps, &inside, grid(step, 6.0), Cut::S10(s10), tolerance).unwrap();
            assert!(
                !samples.warnings().iter().any(|at| matches!(at, Warning::OutsideDomain { .. }))
            );
            assert_eq!(samples.step_error().is_some(), tolerance.is_none());
        }
    }
    let g = [Observable::value(&[("G", 1.0)])];
    let query = Query::new(&g, &[Point::new(0.123, 6.0)], Resolution::Continuum(target)).unwrap();
    assert!(matches!(
        solver.evaluate(&kps, &inside, &query),
        Err(Error::InitialOutsideDomain { .. })
    ));
    let smooth = solver.evaluate(&kps, &InitialCondition::from_fn(|_, _| 1.0), &query).unwrap();
    assert!(matches!(smooth.warnings(), [Warning::OutsideDomain { eta, .. }] if *eta > 6.0));
}

#[test]
fn results_cross_threads() {
    fn is_shared<T: Send + Sync + std::fmt::Debug>() {}
    is_shared::<(Equations, InitialCondition, Solver, Query, Error, Warning)>();
    is_shared::<(Line, Plane, Samples, Responses, direct::Neighbours)>();
}
