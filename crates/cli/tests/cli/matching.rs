use std::fs;

use crate::{Folder, assert_near};

/// The built-in slice as a user's table, of xΔΣ or else of ΔΣ.
fn table(header: &str, times_x: bool) -> String {
    let (x, values) = helicity_data::dssv14();
    let row =
        |(x, value): (&f64, f64)| format!("{x};{}\n", if times_x { value } else { value / x });
    header.to_owned() + &x.iter().zip(values).rev().map(row).collect::<String>()
}

#[test]
fn the_built_in_input_gives_the_independent_values() {
    let folder = Folder::new();
    let json = folder.json("match --x0 0.01 --x-min 1e-8 --alpha 2.304 --omega 0.469");
    assert_near(&json["delta_sigma_x0"], -1.43898, 5e-6);
    assert_near(&json["k"], 10.794, 5e-4);
    assert_near(&json["phi"], 1.7045, 5e-5);
    assert_near(&json["moment"], 0.1200, 5e-5);
    assert_near(&folder.json("match --equations kps-large-nc --x-min 0")["moment"], 0.3451, 5e-5);
    folder.draws("match");
}

#[test]
fn a_table_says_what_it_holds_or_the_user_must() {
    let expected = Folder::new().json("match")["moment"].as_f64().unwrap();
    for (header, times_x, flag) in [
        ("x;xΔΣ\n", true, ""),
        ("X;x*DeltaSigma(x)\n", true, ""),
        ("x;delta_sigma\n", false, ""),
        ("", true, " --values x-delta-sigma"),
        ("x;f\n", false, " --values delta-sigma"),
    ] {
        let folder = Folder::with("table", table(header, times_x));
        assert_near(&folder.json(&format!("match --pdf table{flag}"))["moment"], expected, 1e-12);
        if !flag.is_empty() {
            folder.refuses("match --pdf table", 1, "x·ΔΣ or ΔΣ: say --values");
        }
    }
}

#[test]
fn a_replica_set_is_found_by_name_and_gives_a_band() {
    let (folder, (x, values)) = (Folder::new(), helicity_data::dssv14());
    fs::create_dir_all(folder.path("sets/toy")).unwrap();
    fs::write(folder.path("sets/toy/toy.info"), "ErrorType: replicas\nNumMembers: 101\n").unwrap();
    for (n, size) in [1.0, 0.5, 1.0, 3.0].into_iter().enumerate() {
        let knots: String = x.iter().map(|x| format!("{x} ")).collect();
        let rows: String =
            values.iter().map(|value| format!("0 0 0 0 {} 0\n", size * value).repeat(2)).collect();
        let member = format!("PdfType: replica\n---\n{knots}\n1 10\n-3 -2 -1 1 2 3\n{rows}---\n");
        fs::write(folder.path(&format!("sets/toy/toy_{n:04}.dat")), member).unwrap();
    }
    let mut command = folder.command("match --pdf toy --q2 4 --curve --format json");
    let output = command
        .env("LHAPDF_DATA_PATH", folder.path("sets"))
        .assert()
        .success()
        .get_output()
        .clone();
    assert!(String::from_utf8_lossy(&output.stderr).contains("4 members were found"));
    let json: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let moment = json["moment"].as_f64().unwrap();
    assert_near(&json["moment_band"]["mean"], 1.5 * moment, 1e-12);
    assert_near(&json["curve"]["moment_high"][0], 3.0 * moment, 1e-12);
    assert_near(&folder.json("match --pdf sets/toy/toy_0003.dat")["moment"], 3.0 * moment, 1e-12);
    folder.refuses("match --pdf toy", 1, "LHAPDF_DATA_PATH");
    folder.refuses("match --pdf sets/toy --q2 200", 1, "Q² = 200.0 is outside the grid");
    folder.refuses("match --pdf sets/toy --flavors u,d,s,c", 1, "flavour c");
}

#[test]
fn what_cannot_be_matched_is_refused() {
    let folder = Folder::new();
    folder.refuses("match --equations bkl --x-min 0", 1, "diverges");
    folder.refuses("match --x0 1e-7", 1, "x0 = 1e-7 is outside the grid");
    folder.refuses("match --x0 2", 2, "x0 = 2");
    folder.refuses("match --q2 5", 2, "--pdf");
}
