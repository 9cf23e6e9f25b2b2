use crate::{Folder, assert_near};

/// 2 + 3 step − 4/eta_max + 5 step², under `header`.
pub fn runs(header: &str) -> String {
    let row = |step: f64, eta: f64| {
        format!("{step},{eta},{}\n", 2.0 + 3.0 * step - 4.0 / eta + 5.0 * step * step)
    };
    let rows =
        [0.1, 0.08, 0.05].into_iter().flat_map(|step| [20.0, 30.0, 50.0].map(|eta| row(step, eta)));
    header.to_owned() + &rows.collect::<String>()
}

#[test]
fn the_surface_is_recovered_under_any_header() {
    for header in ["step,eta_max,alpha\n", "STEP,Eta Max,a\n", "Δη,η_max,α\n", ""] {
        let folder = Folder::with("runs", runs(header));
        let json = folder.json("extrapolate runs");
        for (n, expected) in [2.0, 3.0, -4.0, 5.0, 0.0, 0.0].into_iter().enumerate() {
            assert_near(&json["coefficients"][n], expected, 1e-9);
        }
        assert_near(&json["value"], 2.0, 1e-12);
        assert_near(&json["r_squared"], 1.0, 1e-12);
        assert!(json["error"].as_f64().unwrap() > 0.01);
        folder.draws("extrapolate runs");
    }
}

#[test]
fn unusable_tables_are_refused() {
    let refuses =
        |text: String, message| Folder::with("runs", text).refuses("extrapolate runs", 1, message);
    refuses(runs("step,1/eta_max,a\n"), "--eta-max-column");
    refuses(runs("eta_max,step,a\n"), "line 2: the step 20 is not below");
    refuses(runs("").replace("0.05,", "0.08,"), "2 different steps");
    refuses(runs("").replace("0.05,", "-0.05,"), "line 7: step = -0.05");
    refuses("0.1,20,1\n".to_owned(), "at least 7");
}

#[test]
fn one_variable_is_enough() {
    for (text, flag) in [
        ("step,a\n0.1,2.35\n0.2,2.8\n0.4,4\n", ""),
        ("eta_max,step,a\n10,0.1,2.35\n5,0.1,2.8\n2.5,0.1,4\n", ""),
        ("10 2.35\n5 2.8\n2.5 4\n", " --variables range"),
    ] {
        let folder = Folder::with("runs", text);
        assert_near(&folder.json(&format!("extrapolate runs{flag}"))["value"], 2.0, 1e-12);
        folder.draws(&format!("extrapolate runs{flag}"));
    }
    Folder::with("runs", "10 2.35\n5 2.8\n2.5 4\n").refuses("extrapolate runs", 1, "--step-column");
}
