//! The spin, moments between any ends, the prefactors of ΔG, and quantities that a set names.

use std::f64::consts::PI;

use helicity_distributions::Distribution::{DeltaG, DeltaSigma, Spin};
use helicity_distributions::evolution::ndarray::Array2;
use helicity_distributions::evolution::*;
use helicity_distributions::{DeltaGPrefactor, Distribution, Error, Model, Probe};

fn fine() -> Resolution {
    Resolution::Continuum(Tolerance::new(1e-8).unwrap())
}

fn model(set: EquationSet, coupling: Coupling) -> Result<Model, Error> {
    let equations = Equations::new(set, Nf::new(3.0)?, Nc::QCD)?.with_coupling(coupling)?;
    Model::new(equations, AlphaS::new(0.25)?, 1.0)?.with_x_start(0.1)
}

fn ctt() -> EquationSet {
    EquationSet::named("ctt").unwrap()
}

fn running(set: EquationSet) -> Model {
    model(set, Coupling::one_loop(0.241, 1.0).unwrap()).unwrap()
}

fn value(model: &Model, of: Distribution, probe: Probe) -> Result<f64, Error> {
    let curves =
        model.evaluate(&Solver::new(), &InitialCondition::ones(), &[of], &[probe], fine())?;
    Ok(curves.get(of)?.values()[0])
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-6, "{found} is not {expected}");
}

#[test]
fn the_spin_is_half_the_quarks_and_the_gluons() {
    for model in [running(ctt()), model(ctt(), Coupling::FIXED).unwrap()] {
        for probe in [Probe::at(1e-3, 4.0), Probe::moment(1e-3, 10.0)] {
            let [quarks, gluons, spin] =
                [DeltaSigma, DeltaG, Spin].map(|of| value(&model, of, probe).unwrap());
            assert_close(spin, quarks / 2.0 + gluons);
        }
    }
    let of_the_paper = model(EquationSet::named("kps").unwrap(), Coupling::FIXED).unwrap();
    let refusal = value(&of_the_paper, Spin, Probe::at(0.01, 4.0)).unwrap_err();
    assert!(refusal.to_string().contains("does not define ΔG"), "{refusal}");
}

#[test]
fn moments_over_neighbouring_ranges_add_up() {
    let model = running(ctt());
    let between = |x_min, x_max| value(&model, Spin, Probe::moment_between(x_min, x_max, 10.0));
    let whole = value(&model, Spin, Probe::moment(1e-4, 10.0)).unwrap();
    assert_close(between(1e-4, 3e-3).unwrap() + between(3e-3, 0.1_f32.into()).unwrap(), whole);
    assert_eq!(between(0.01, 0.01), Ok(0.0));
    for x_max in [1e-5, 0.2, -1.0, f64::NAN] {
        assert!(matches!(between(1e-4, x_max), Err(Error::XMax { .. })), "{x_max}");
    }
}

#[test]
fn the_prefactor_of_jam_changes_the_coupling_in_delta_g_alone() {
    let (usual, probe) = (running(ctt()), Probe::at(0.01, 10.0));
    let jam = usual.clone().with_delta_g_prefactor(DeltaGPrefactor::Jam).unwrap();
    let beta2 = (11.0 * 3.0 - 2.0 * 3.0) / (12.0 * PI);
    let ratio = usual.alpha_s(10.0).unwrap().get() * beta2 * 10_f64.ln();
    assert_close(
        value(&jam, DeltaG, probe).unwrap(),
        ratio * value(&usual, DeltaG, probe).unwrap(),
    );
    assert_eq!(value(&jam, DeltaSigma, probe), value(&usual, DeltaSigma, probe));
    assert_eq!(serde_json::from_str::<Model>(&serde_json::to_string(&jam).unwrap()).unwrap(), jam);
    let fixed = model(ctt(), Coupling::FIXED).unwrap();
    assert_eq!(
        fixed.with_delta_g_prefactor(DeltaGPrefactor::Jam),
        Err(Error::PrefactorNeedsRunning)
    );
}

#[test]
fn a_set_can_name_what_is_built_in() {
    let (quarks, gluons) = (ctt().delta_sigma().unwrap().clone(), ctt().delta_g().unwrap().clone());
    let both = Quantity::new("both", Units::DeltaG, quarks.clone()).with_part(gluons.clone());
    let all = [
        Quantity::new("My_q", Units::DeltaSigma, quarks),
        Quantity::new("bare", Units::One, gluons),
        both,
    ];
    let set = all.into_iter().try_fold(ctt(), EquationSet::with_quantity).unwrap();
    assert_eq!(EquationSet::from_json(&set.to_json()).as_ref(), Ok(&set));
    for model in [running(set.clone()).with_non_singlet(), model(set, Coupling::FIXED).unwrap()] {
        let of =
            |name| value(&model, model.quantity(name).unwrap(), Probe::at(1e-3, 10.0)).unwrap();
        assert_close(of("my-Q"), of("delta-sigma"));
        assert_close(
            6.0 * of("bare") / (model.alpha_s(10.0).unwrap().get() * PI * PI),
            of("delta_g"),
        );
        // The units of ΔG are 2 N_c/N_f times those of ΔΣ.
        assert_close(of("both"), 2.0 * of("delta-sigma") + of("delta-g"));
        assert_eq!(model.key(model.quantity("my_q").unwrap()), "My_q");
        assert!(model.quantity("other").unwrap_err().to_string().contains("My_q, bare, both"));
    }
}

#[test]
fn a_quantity_that_is_unclear_is_refused() {
    let with = |quantities: &str| {
        let json =
            ctt().to_json().replacen('{', &format!("{{\"quantities\": {{{quantities}}},"), 1);
        model(EquationSet::from_json(&json)?, Coupling::FIXED)
    };
    let good = r#"{"value": "G2", "units": "one"}"#;
    let nine: Vec<_> = (0..9).map(|n| format!(r#""a{n}": {good}"#)).collect();
    assert!(with(&nine[..8].join(",")).is_ok());
    for (quantities, cause) in [
        (nine.join(","), "more than 8"),
        (format!(r#""a": {good}, "a": {good}"#), "already in use"),
        (format!(r#""Spin": {good}"#), "means something else"),
        (format!(r#""a b": {good}"#), "must be a letter"),
        (r#""a": {"value": "G2"}"#.to_owned(), "units"),
        (r#""a": {"units": "one"}"#.to_owned(), "needs a value or an integral"),
        (r#""a": {"value": "G2 + 1", "units": "one"}"#.to_owned(), "constant term"),
        (r#""a": {"value": "I4", "units": "one"}"#.to_owned(), "I4"),
    ] {
        let refusal = with(&quantities).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn the_covariance_is_that_of_the_replicas_one_by_one() {
    let (probes, wanted) = ([Probe::at(0.01, 4.0), Probe::moment(1e-3, 10.0)], [DeltaSigma, Spin]);
    let responses = running(ctt()).respond(&Solver::new(), &wanted, &probes, fine()).unwrap();
    let replicas = Array2::from_shape_fn((7, 15), |(n, k)| ((n * n + 3 * n * k + k) % 11) as f64);
    let centred = |place: usize| {
        let each = replicas.dot(&responses.matrix(wanted[place / 2]).unwrap().row(place % 2));
        &each - each.mean().unwrap()
    };
    for ((i, j), &found) in
        responses.covariance_of_replicas(replicas.view()).unwrap().indexed_iter()
    {
        assert_close(found, centred(i).dot(&centred(j)) / 6.0);
    }
}

#[test]
fn a_set_whose_quantity_needs_the_non_singlet_amplitude_has_no_singlet_part() {
    let own = Quantity::new("valence", Units::One, Observable::value(&[("Qns", 1.0)]));
    assert_eq!(ctt().with_non_singlet().singlet_part(), Some(ctt()));
    assert_eq!(ctt().with_non_singlet().with_quantity(own).unwrap().singlet_part(), None);
}
