use crate::{Folder, assert_near};

#[test]
fn the_continuum_is_the_default() {
    let folder = Folder::new();
    let line = "distribution --equations bkl --alpha-s 0.3 --q2 14.044322174429151 --x 0.1,0.0003609920596827189";
    let json = folder.json(line);
    assert_near(&json["delta_sigma"][1], -3382.9986, 4e-3);
    assert_near(&json["delta_g"][1], 10203.959, 1e-2);
    assert_near(&json["delta_g_error"][1], 0.0, 1.1e-2);
    folder.draws(line);
}

#[test]
fn delta_g_is_there_only_where_it_is_defined() {
    let folder = Folder::new();
    assert_eq!(
        folder.text("distribution --x 0.1 --step 0.1 --format csv").lines().next(),
        Some("x,delta_sigma")
    );
    folder.refuses("distribution --quantity delta-g", 2, "\"kps\" does not define ΔG");
}

#[test]
fn kinematics_out_of_range_are_refused() {
    let folder = Folder::new();
    folder.refuses("distribution --x 0.1,1", 2, "x = 1.0");
    folder.refuses("distribution --q2 0.5", 2, "at least Λ² = 1");
    folder.refuses("distribution --equations bkl --alpha-s 0.5 --x 1e-300", 1, "x = 1e-300");
}

const RUNNING: &str = "distribution --equations ctt --coupling running";

#[test]
fn a_running_coupling_gives_the_independent_value() {
    let json = Folder::new()
        .json(&format!("{RUNNING} --x 1e-3 --quantity g1-p,delta-u-plus --tolerance 1e-8"));
    assert_near(&json["g1_p"][0], -87.836797, 1e-5);
    assert!(json["delta_u_plus"][0].is_f64() && json["delta_sigma"].is_null());
    // 1/(β₂ ln(4Q²/Λ_QCD²))
    let beta2 = 27.0 / (12.0 * std::f64::consts::PI);
    assert_near(&json["alpha_s"], 1.0 / (beta2 * (40.0 / 0.241_f64.powi(2)).ln()), 1e-12);
}

#[test]
fn a_moment_is_the_integral_of_what_is_printed() {
    let line = format!("{RUNNING} --x-start 0.1 --x 1e-4:0.1:601 --x-min 1e-4 --times-x");
    let json = Folder::new().json(&line);
    let values: Vec<f64> = serde_json::from_value(json["x_delta_g"].clone()).unwrap();
    let simpson: f64 = values.windows(3).step_by(2).map(|at| at[0] + 4.0 * at[1] + at[2]).sum();
    assert_near(&json["moments"]["delta_g"], simpson * 1e3_f64.ln() / 1800.0, 1e-6);
}

#[test]
fn replicas_give_the_mean_and_spread_of_their_solutions() {
    let folder = Folder::with("rows", "Q_u,Q_u_eta,G2\n1,0.5,0\n3,0,2\n");
    let line = format!("{RUNNING} --x 0.01 --quantity g1-n");
    let [a, b] = ["Q_u=1+eta/2", "Q_u=3 --initial G2=2"].map(|initial| {
        folder.json(&format!("{line} --initial zeros --initial {initial}"))["g1_n"][0]
            .as_f64()
            .unwrap()
    });
    let band = folder.json(&format!("{line} --parameters rows"));
    assert_near(&band["g1_n"][0], (a + b) / 2.0, 1e-5);
    assert_near(&band["g1_n_sigma"][0], (a - b).abs() / 2_f64.sqrt(), 1e-5);
    let matrix = folder.json(&line.replace("distribution", "response"))["g1_n"][0].clone();
    assert_near(&matrix[0], a - 0.5 * matrix[1].as_f64().unwrap(), 1e-5);
    folder.draws(&format!("{line} --parameters rows"));
}

#[test]
fn a_model_that_cannot_run_is_refused() {
    for (flags, message) in [
        ("--lambda-qcd 3", "Landau pole"),
        ("--nf 17", "β₂"),
        ("--ir-cutoff off", "--ir-cutoff on"),
        ("--initial Q_c=1", "unknown flavour"),
        ("--nf 2.5 --quantity g1-p", "whole N_f"),
        ("--x-start 0.01 --x 0.1", "above x_start"),
        ("--step 1e-4", "limit of 2500 steps"),
        ("--quantity g2", "g1-p"),
    ] {
        Folder::new().refuses(&format!("{RUNNING} {flags}"), 2, message);
    }
    for command in ["intercept", "match"] {
        Folder::new().refuses(&format!("{command} --coupling running"), 2, "has no intercept");
    }
}

#[test]
fn points_that_work_alone_work_together() {
    let line = format!(
        "{RUNNING} --x-start 0.1 --quantity delta-s-plus --initial Q_s=0.2-eta --tolerance 1e-9"
    );
    let folder = Folder::new();
    let all = folder.json(&format!("{line} --x 0.09999,1e-4 --q2 1,1.05,100"));
    for (row, point) in [(0, "--x 0.09999 --q2 1"), (5, "--x 1e-4 --q2 100")] {
        let alone = folder.json(&format!("{line} {point}"))["delta_s_plus"][0].as_f64().unwrap();
        assert_near(&all["delta_s_plus"][row], alone, 2e-9 * alone.abs());
    }
}

#[test]
fn x_start_in_single_precision_is_x_start() {
    let value =
        |x: f64| Folder::new().json(&format!("{RUNNING} --x-start 0.1 --x {x} --x-min {x}"));
    assert_eq!(value(0.1_f32.into())["delta_sigma"], value(0.1)["delta_sigma"]);
}
