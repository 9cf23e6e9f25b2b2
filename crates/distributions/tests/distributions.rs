//! ΔΣ and ΔG against an independent implementation and an exact limit.

use helicity_distributions::{Distribution, Distributions, Error, Resolution, Scales};
use helicity_evolution::*;

fn equations(set: &str) -> Equations {
    Equations::new(EquationSet::named(set).unwrap(), Nf::new(3.0).unwrap(), Nc::QCD).unwrap()
}

fn continuum() -> Resolution {
    Resolution::Continuum(Tolerance::new(1e-7).unwrap())
}

#[test]
fn reference_values_are_matched() {
    let rows: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("data/distributions.json")).unwrap();
    assert_eq!(rows.len(), 4);
    for row in rows {
        let number = |key: &str| row[key].as_f64().unwrap();
        let equations = equations(row["equations"].as_str().unwrap());
        assert_eq!(row["ir_cutoff"], equations.ir_cutoff());
        let q0 = Linear::new(row["initial"]["Q"][0].as_f64().unwrap(), 0.0, 0.0).unwrap();
        let alpha_s = AlphaS::new(number("alpha_s")).unwrap();
        let scales = Scales::new(alpha_s, number("q2"), number("lambda2")).unwrap();
        let problem = Distributions::new(equations, InitialCondition::ones().with("Q", q0), scales);
        let curves = problem.at(&[number("x")], continuum()).unwrap();
        for (key, curve) in [("delta_sigma", curves.delta_sigma()), ("delta_g", curves.delta_g())] {
            match row[key].as_f64() {
                Some(expected) => {
                    assert!((curve.unwrap().values()[0] / expected - 1.0).abs() < 1e-6, "{row}");
                }
                None => assert!(matches!(curve, Err(Error::NotDefined { .. }))),
            }
        }
    }
}

#[test]
fn near_x_of_one_the_integral_is_the_area() {
    let (alpha_s, x) = (AlphaS::new(0.25).unwrap(), 0.9999_f64);
    let scales = Scales::new(alpha_s, 1.0, 1.0).unwrap();
    let problem = Distributions::new(equations("kps"), InitialCondition::ones(), scales);
    let value = problem.at(&[x], continuum()).unwrap().delta_sigma().unwrap().values()[0];
    let area = (alpha_s.kappa(Nc::QCD) * x.ln()).powi(2);
    let prefactor = Distribution::DeltaSigma.prefactor(&equations("kps"), alpha_s);
    assert!((value / (prefactor * area) - 1.0).abs() < 1e-7);
}

#[test]
fn kinematics_out_of_range_are_refused() {
    let alpha_s = AlphaS::new(0.25).unwrap();
    assert!(matches!(Scales::new(alpha_s, 0.5, 1.0), Err(Error::Q2 { .. })));
    assert!(matches!(Scales::new(alpha_s, 1.0, 0.0), Err(Error::Lambda2 { .. })));
    for x in [0.0, 1.0, f64::NAN] {
        let point = Scales::new(alpha_s, 10.0, 1.0).unwrap().point(x, Nc::QCD);
        assert!(matches!(point, Err(Error::X { .. })));
    }
}
