//! Opt-in tests on the field's data, against an independent NumPy program.

use std::path::PathBuf;
use std::sync::LazyLock;
use std::{env, fs};

use helicity_inference::distributions::evolution::Solver;
use helicity_inference::distributions::{Distribution, Probe};
use helicity_inference::{Inference, Positivity, Prior};
use serde_json::Value;

use crate::field::Field;

static FIELD: LazyLock<Field> = LazyLock::new(|| Field::read(&folder()).unwrap());

fn folder() -> PathBuf {
    env::var_os("HELICITY_TEST_DATA").expect("set HELICITY_TEST_DATA").into()
}

fn references() -> Vec<Value> {
    let text = fs::read_to_string(folder().join("reference/asymmetries.json")).unwrap();
    serde_json::from_str::<Value>(&text).unwrap()["fits"].as_array().unwrap().clone()
}

#[track_caller]
fn assert_near(found: f64, expected: &Value, allowed: f64) {
    assert!((found - expected.as_f64().unwrap()).abs() <= allowed, "{found} is not {expected}");
}

/// Each quantity of `expected` that is there, at `probe`, to a `share` of its σ.
fn assert_bands(fit: &Inference, probe: Probe, expected: impl Fn(&str) -> Value, share: f64) {
    let wanted: Vec<_> = Distribution::all().filter(|of| expected(of.key()).is_number()).collect();
    assert!(wanted.len() >= 2);
    for (of, found) in fit.predict(&Solver::new(), &wanted, &[probe]).unwrap().iter() {
        let allowed = share * found[0].sigma();
        assert_near(found[0].mean(), &expected(of.key()), allowed);
        assert_near(found[0].sigma(), &expected(&format!("{}_sigma", of.key())), allowed);
    }
}

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn the_fits_are_those_of_the_reference() {
    let (mut sets, mut values_of_x, mut moments, mut tables) = (Vec::new(), 0, 0, 0);
    for reference in references() {
        sets.push(reference["equations"].clone());
        let fit = FIELD.fit(reference["equations"].as_str().unwrap()).unwrap();
        assert_eq!(reference["points"], fit.points());
        assert_near(fit.chi2(), &reference["chi2"], 0.05);
        for (width, expected) in reference["log_evidence_by_prior"].as_object().unwrap() {
            let refitted =
                fit.with_prior(&Solver::new(), Prior::of_width(width.parse().unwrap()).unwrap());
            assert_near(refitted.unwrap().log_evidence().unwrap(), expected, 0.025);
        }
        assert_near(fit.constrained(), &reference["constrained"], 0.01);
        for (n, x) in reference["x"].as_array().into_iter().flatten().enumerate() {
            assert_bands(
                &fit,
                Probe::at(x.as_f64().unwrap(), 10.0),
                |key| reference[key][n].clone(),
                0.005,
            );
            values_of_x += 1;
        }
        if reference["moments"].is_object() {
            assert_bands(
                &fit,
                Probe::moment(1e-5, 10.0),
                |key| reference["moments"][key].clone(),
                0.005,
            );
            moments += 1;
        }
        for (table, point) in reference["fitted"].as_object().into_iter().flatten() {
            let is_there = fit.fitted().iter().any(|row| {
                let own = row.measurement();
                own.origin().unwrap().file().contains(table)
                    && (own.x() - point[0].as_f64().unwrap()).abs() < 1e-6
                    && (row.fit() - point[2].as_f64().unwrap()).abs() < 0.005 * row.fit_sigma()
            });
            assert!(is_there, "{table}");
            tables += 1;
        }
    }
    // A key that the reference lacks is passed over above, and must not go unnoticed.
    assert_eq!(sets, ["ctt", "bkl", "kps"]);
    assert_eq!((values_of_x, moments, tables), (6, 2, 44));
}

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn the_mean_of_jam_and_the_impact_of_the_eic_are_those_of_the_reference() {
    let (reference, analysis) = (&references()[0], FIELD.analysis("ctt").unwrap());
    let theirs = analysis.compare_replicas(&Solver::new(), &FIELD.data, &FIELD.replicas).unwrap();
    assert_near(theirs.chi2(), &reference["chi2_of_jam_mean"], 0.05);
    let (planned, fit) = (&reference["planned"], FIELD.fit_with_the_eic().unwrap());
    assert_eq!(planned["points"], fit.planned());
    assert_bands(&fit, Probe::moment(1e-5, 10.0), |key| planned["moments"][key].clone(), 0.005);
}

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn positivity_gives_what_the_reference_finds_by_rejection() {
    let bounded = |set| {
        let analysis = FIELD.analysis(set).unwrap().with_positivity(Positivity::at(10.0).unwrap());
        analysis.fit(&Solver::new(), &FIELD.data).unwrap()
    };
    let (moments, allowed) =
        (&references()[0]["positivity"]["moments"], Positivity::MONTE_CARLO_ERROR);
    assert_bands(
        &bounded("ctt"),
        Probe::moment(1e-5, 10.0),
        |key| moments[key].clone(),
        2.0 * allowed,
    );
    // Rejection would keep one draw in 20,000 of this one.
    assert!(bounded("bkl").posterior().truncation().unwrap().monte_carlo_error() < allowed);
}

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn the_docs_show_what_the_data_give() {
    let recorded: Value =
        serde_json::from_str(include_str!("../../../docs/asymmetries.json")).unwrap();
    assert_eq!(serde_json::json!(crate::tables::all(&FIELD).unwrap()), recorded);
}
