use std::fs;

use serde_json::{Value, json};

use crate::{Folder, assert_near};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn the_spin_has_the_correlation_of_its_terms() {
    let folder = Folder::new();
    let range = "--quantity delta-sigma,delta-g,spin --x 0.01 --x-min 1e-4 --x-max 0.01";
    let fit = folder.json(&format!("infer {range} --joint --output fit.json"));
    let (moments, joint) = (&fit["moments"], &fit["joint"]);
    let [quarks, gluons] = ["delta_sigma_sigma", "delta_g_sigma"].map(|key| number(&moments[key]));
    let correlation = number(&moments["correlation_of_spin_terms"]);
    let variance = quarks * quarks / 4.0 + gluons * gluons + correlation * quarks * gluons;
    assert_near(&moments["spin_sigma"], variance.sqrt(), 1e-9);
    assert_eq!((&joint["quantity"][3], &joint["x_max"][3]), (&json!("delta_g"), &json!(0.01)));
    assert_near(&joint["correlation"][1][3], correlation, 1e-9);
    let saved = folder.json(&format!("distribution --parameters fit.json {range} --joint"));
    assert_near(&saved["joint"]["covariance"][5][5], variance, 1e-5);

    let response =
        folder.json(&format!("response --equations ctt --coupling running --x-start 0.1 {range}"));
    let terms = response["parameters"].as_array().unwrap().iter().enumerate().map(|(n, name)| {
        number(&response["moments"]["spin"][0][n])
            * number(&fit["parameters"][name.as_str().unwrap()]["mean"])
    });
    assert_near(&moments["spin"], terms.sum(), 1e-5);
    folder.refuses("distribution --x-max 0.01", 2, "--x-min");
    folder.refuses("infer --x-max 0.5", 2, "x_max = 0.5");
    folder.refuses("distribution --joint", 2, "--parameters");
    folder.refuses("infer --joint --x 1e-3:0.1:500", 2, "limit of 2000");
}

#[test]
fn the_prefactor_of_a_fit_stays_with_its_posterior() {
    let folder = Folder::new();
    let jam = folder.json("infer --delta-g-prefactor jam --x 0.01 --output fit.json");
    let read =
        |flags: &str| folder.json(&format!("distribution --parameters fit.json --x 0.01{flags}"));
    let (same, usual) = (read(""), read(" --delta-g-prefactor dipole"));
    assert_near(&same["delta_g"][0], number(&jam["delta_g"][0]), 1e-3);
    assert_eq!(same["settings"]["delta_g_prefactor"], "jam");
    assert_near(&json!(number(&usual["delta_g"][0]) / number(&same["delta_g"][0])), 2.84, 0.005);
    fs::write(folder.path("drawn"), folder.text("replicas fit.json --format csv")).unwrap();
    let [same, usual] = ["", " --delta-g-prefactor dipole"].map(|flags| {
        number(
            &folder.json(&format!("distribution --parameters drawn --x 0.01{flags}"))["delta_g"][0],
        )
    });
    assert!((usual / same - 2.84).abs() < 0.005);
    folder.text("infer --output usual.json");
    folder.refuses("infer --prior usual.json,fit.json", 2, "different prefactors");
    folder.refuses("distribution --equations ctt --delta-g-prefactor jam", 2, "--coupling running");
}

#[test]
fn the_orbital_angular_momentum_of_gluons_tends_to_twice_their_helicity() {
    let set = include_str!("../../examples/oam-large-nc.json");
    let folder = Folder::with("oam.json", set);
    let found = folder.json("distribution --equations oam.json --x 1e-15,1e-30");
    let ratio = |n: usize| number(&found["L_G"][n]) / number(&found["delta_g"][n]);
    // What is left falls as 1/ln(1/x).
    assert_near(&json!(2.0 * ratio(1) - ratio(0)), -1.9667, 1e-4);
    folder.draws("distribution --equations oam.json --quantity l-g");
    fs::write(folder.path("clash.json"), set.replace("L_G", "warnings")).unwrap();
    folder.refuses("distribution --equations clash.json", 2, "rename it");
}

#[test]
fn a_scan_has_the_numbers_of_its_single_fits() {
    let folder = Folder::new();
    let flags = "--quantity spin --x 0.01";
    let scan = folder
        .json(&format!("infer {flags} --prior 3,auto,G2=1 --q2-min 1.69,3 --x-start 0.1,0.05"));
    let last =
        folder.json(&format!("infer {flags} --prior auto --prior G2=1 --q2-min 3 --x-start 0.05"));
    for key in ["points", "prior", "log_evidence"] {
        assert_eq!(scan[key][7], last[key], "{key}");
    }
    assert_eq!(scan["moments"]["spin_sigma"][7], last["moments"]["spin_sigma"]);
    assert_eq!(scan["predictions"]["spin"][7], last["spin"][0]);
    let warnings = scan["warnings"].to_string();
    assert!(warnings.contains("different points") && warnings.contains("--x-max"), "{warnings}");
    assert!(!folder.warns("infer --prior 1:100:3", "different points"));
    assert_eq!(folder.text("infer --prior 1:100:3 --x 0.01 --format csv").lines().count(), 4);
    folder.refuses("infer --prior 1,3 --output fit.json", 2, "for one fit");
    folder.refuses("infer --prior atuo", 2, "atuo");
    folder.refuses("infer --prior G2=1,G2=2", 2, "twice");
    folder.refuses("distribution --x-start 0.1,0.05", 2, "only `infer`");
}

#[test]
fn a_saved_posterior_is_a_prior_unless_it_is_truncated() {
    let folder = Folder::new();
    folder.text("infer --x-start 0.08 --exclude SMC --output first.json");
    let again = folder.json("infer --prior first.json");
    assert_eq!(again["settings"]["x_start"], 0.08);
    assert!(again["warnings"].to_string().contains("count twice"));
    folder.refuses("infer --prior first.json --x-start 0.1", 2, "holds only for");
    let fit = folder.json("infer --positivity 10 --pdf made-up --seed 3 --output cut.json");
    assert!(number(&fit["positivity"]["monte_carlo_error"]) < 0.02);
    assert!(folder.warns("distribution --parameters cut.json", "truncated"));
    let cut: Value = serde_json::from_slice(&fs::read(folder.path("cut.json")).unwrap()).unwrap();
    for (key, factor) in [("spread", 1e-300), ("spread", 1e9), ("bounds", 0.0)] {
        let mut damaged = cut.clone();
        let rows = damaged["positivity"][key].as_array_mut().unwrap().iter_mut();
        rows.flat_map(|row| row.as_array_mut().unwrap())
            .for_each(|at| *at = json!(factor * number(at)));
        fs::write(folder.path("damaged.json"), damaged.to_string()).unwrap();
        folder.refuses("replicas damaged.json", 1, "error");
    }
    folder.refuses("infer --prior cut.json", 1, "no Gaussian");
    folder.refuses("infer --positivity 10", 2, "--pdf");
    folder.refuses("infer --seed 1", 2, "--positivity");
}

#[test]
fn figures_follow_what_is_scanned() {
    let folder = Folder::new();
    let svg = |line: &str| {
        folder.draws(line);
        fs::read_to_string(folder.path("plot.svg")).unwrap()
    };
    let both = svg("infer --q2 2,70.5 --quantity spin --output fit.json");
    assert!(both.contains("= 2 GeV") && both.contains("= 70.5 GeV") && both.contains("min"));
    for command in ["infer", "distribution --parameters fit.json"] {
        assert!(svg(&format!("{command} --quantity g1-p --x 0.01 --q2 2:100:20")).contains("(GeV"));
    }
    assert!(folder.warns("infer --quantity g1-p --q2 2:10:5 --plot plot.svg", "4 of the 5 curves"));
}
