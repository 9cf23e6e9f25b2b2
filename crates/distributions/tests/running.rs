//! Running coupling, flavours, g1 and moments, against independent calculations.

use helicity_distributions::evolution::*;
use helicity_distributions::{Distribution, Error, Model, Probe};

fn model(set: &str, nf: f64, x_start: f64) -> Model {
    let equations = Equations::new(EquationSet::named(set).unwrap(), Nf::new(nf).unwrap(), Nc::QCD);
    let running =
        equations.unwrap().with_coupling(Coupling::one_loop(0.241, 1.0).unwrap()).unwrap();
    Model::new(running, AlphaS::new(0.25).unwrap(), 1.0).unwrap().with_x_start(x_start).unwrap()
}

fn continuum(tolerance: f64) -> Resolution {
    Resolution::Continuum(Tolerance::new(tolerance).unwrap())
}

/// The reference is a NumPy program in which each flavour is an amplitude of its own.
#[test]
fn reference_curves_are_matched_directly_and_through_responses() {
    let rows: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("data/running.json")).unwrap();
    let mut compared = 0;
    for row in rows {
        let numbers =
            |value: &serde_json::Value| serde_json::from_value::<Vec<f64>>(value.clone()).unwrap();
        let model =
            model(row["equations"].as_str().unwrap(), 3.0, row["x_start"].as_f64().unwrap());
        let coefficients = model.equations().coefficients();
        let values: Vec<f64> = coefficients
            .iter()
            .step_by(3)
            .flat_map(|at| numbers(&row["initial"][at.amplitude()]))
            .collect();
        let initial = InitialCondition::from_coefficients(model.equations(), &values).unwrap();
        let wanted: Vec<_> = Distribution::all().filter(|at| row[at.key()].is_array()).collect();
        let probes: Vec<_> =
            numbers(&row["x"]).iter().map(|&x| Probe::at(x, row["q2"].as_f64().unwrap())).collect();
        let curves =
            model.evaluate(&Solver::new(), &initial, &wanted, &probes, continuum(1e-9)).unwrap();
        let responses = model.respond(&Solver::new(), &wanted, &probes, continuum(1e-10)).unwrap();
        for (distribution, curve) in curves.iter() {
            let summed = responses.matrix(distribution).unwrap().dot(&ndarray::arr1(&values));
            for (n, expected) in numbers(&row[distribution.key()]).into_iter().enumerate() {
                for found in [curve.values()[n], summed[n]] {
                    assert!(
                        (found / expected - 1.0).abs() < 1e-7,
                        "{distribution}: {found} is not {expected}"
                    );
                }
                compared += 1;
            }
        }
    }
    assert_eq!(compared, 67);
}

#[test]
fn a_moment_is_the_integral_of_the_curve() {
    let (model, ones, g) =
        (model("bkl", 3.0, 0.1), InitialCondition::ones(), [Distribution::DeltaG]);
    let (intervals, length) = (2000, 1e4_f64.ln());
    let x: Vec<f64> = (0..=intervals)
        .map(|n| 0.1 * (-length * f64::from(n) / f64::from(intervals)).exp())
        .collect();
    let probes: Vec<_> =
        x.iter().map(|&x| Probe::at(x, 10.0)).chain([Probe::moment(1e-5, 10.0)]).collect();
    let curves = model.evaluate(&Solver::new(), &ones, &g, &probes, continuum(1e-9)).unwrap();
    let curve = curves.delta_g().unwrap();
    let integrand: Vec<f64> = x.iter().zip(curve.values()).map(|(x, value)| x * value).collect();
    let simpson: f64 = integrand.windows(3).step_by(2).map(|f| f[0] + 4.0 * f[1] + f[2]).sum();
    let (moment, error) = (curve.values()[x.len()], curve.errors().unwrap()[x.len()]);
    assert!(
        (moment - simpson * length / f64::from(3 * intervals)).abs() < error + 1e-11
            && error < 1e-8 * moment
    );
}

#[test]
fn replicas_give_their_mean_and_standard_deviation() {
    let (model, g1) = (model("ctt", 3.0, 0.1), Distribution::G1Deuteron);
    let (solver, probe, fine) = (Solver::new(), [Probe::at(0.01, 3.0)], continuum(1e-9));
    let replicas = ndarray::Array2::from_shape_fn((4, 15), |(n, k)| ((3 * n + k * k) as f64).sin());
    let each = replicas.map_axis(ndarray::Axis(1), |row| {
        let initial =
            InitialCondition::from_coefficients(model.equations(), &row.to_vec()).unwrap();
        model.evaluate(&solver, &initial, &[g1], &probe, fine).unwrap().get(g1).unwrap().values()[0]
    });
    let band = model
        .respond(&solver, &[g1], &probe, fine)
        .unwrap()
        .band_of_replicas(g1, replicas.view())
        .unwrap();
    assert!(
        (band.mean()[0] - each.mean().unwrap()).abs() < 1e-8
            && (band.sigma()[0] - each.std(1.0)).abs() < 1e-8
    );
}

#[test]
fn what_a_model_cannot_give_is_refused() {
    let at = |nf, distribution, x| {
        let (ones, probe) = (InitialCondition::ones(), [Probe::at(x, 10.0)]);
        model("ctt", nf, 0.1).evaluate(
            &Solver::new(),
            &ones,
            &[distribution],
            &probe,
            continuum(1e-4),
        )
    };
    assert!(
        at(3.0, Distribution::G1Proton, 0.1).is_ok()
            && at(2.5, Distribution::DeltaSigma, 0.01).is_ok()
    );
    assert_eq!(
        at(3.0, Distribution::G1Proton, 0.11),
        Err(Error::AboveStart { x: 0.11, x_start: 0.1 })
    );
    assert!(matches!(
        at(3.0, Distribution::DeltaCPlus, 0.01),
        Err(Error::MissingFlavor { flavor: "c", .. })
    ));
    assert!(matches!(at(3.0, Distribution::DeltaQMinus, 0.01), Err(Error::NotDefined { .. })));
    assert!(at(2.5, Distribution::G1Proton, 0.01).unwrap_err().to_string().contains("whole N_f"));
    assert!(Distribution::all().all(|known| known.key().replace('_', "-").parse() == Ok(known)));
}

#[test]
fn a_model_survives_json_and_crosses_threads() {
    fn is_shared<T: Send + Sync + std::fmt::Debug>() {}
    is_shared::<(Model, helicity_distributions::Curves, helicity_distributions::Responses, Error)>(
    );
    let model = model("bkl", 4.0, 0.1);
    assert_eq!(
        serde_json::from_str::<Model>(&serde_json::to_string(&model).unwrap()).unwrap(),
        model
    );
}

#[test]
fn g1_of_helium_is_mostly_that_of_its_neutron() {
    let wanted = [Distribution::G1Proton, Distribution::G1Neutron, Distribution::G1Helium3];
    let probes = [Probe::at(0.01, 5.0)];
    let found = model("ctt", 3.0, 0.1).respond(&Solver::new(), &wanted, &probes, continuum(1e-6));
    let found = found.unwrap();
    let [p, n, helium] = wanted.map(|own| found.matrix(own).unwrap().to_owned());
    assert!((0.86 * n - 0.056 * p - helium).iter().all(|gap| gap.abs() < 1e-12));
}
