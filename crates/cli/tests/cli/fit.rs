use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{Folder, assert_near};

/// K = 2, α = 0.3, ω = 0.9 and φ = 0.4, at a step of 0.075, each row through `write`.
fn rows(write: impl Fn(f64, f64) -> String) -> Vec<String> {
    let eta = (0..=200).map(|n| f64::from(n * 75) / 1000.0);
    eta.map(|eta| write(eta, 2.0 * (0.3 * eta).exp() * (0.9 * eta + 0.4).cos()) + "\n").collect()
}

fn body() -> String {
    rows(|eta, f| format!("{eta},{f:e}")).concat()
}

fn clean() -> String {
    format!("eta,f\n{}", body())
}

#[test]
fn it_reads_solve_in_every_format() {
    let folder = Folder::new();
    for format in ["csv", "json", "table"] {
        let series = folder
            .text(&format!("solve --initial published --step 0.05 --eta-max 30 --format {format}"));
        let run =
            folder.command("fit - --column Q --format json").write_stdin(series).assert().success();
        let json: serde_json::Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
        for (key, expected) in [("alpha", 2.2747), ("omega", 0.4732), ("phi", -0.3749)] {
            assert_near(&json[key], expected, 5e-5);
        }
    }
}

#[test]
fn a_distribution_is_fitted_against_ln_x() {
    let x: Vec<_> = (4..=80).map(|n| format!("1e-{}", n / 2)).step_by(2).collect();
    let table = Folder::new().text(&format!("distribution --q2 1 --step 0.05 --x {}", x.join(",")));
    let json = Folder::with("table", table).json("fit table --method asymptotic");
    assert_near(&json["alpha"], 0.794, 0.004);
    assert_near(&json["omega"], 0.162, 0.004);
}

#[test]
fn the_asymptotic_method_takes_uneven_spacing() {
    let mut rows = rows(|eta, f| format!("{eta} {f}"));
    rows.drain(150..153);
    let folder = Folder::with("table", rows.concat());
    folder.refuses("fit table", 1, "11.475 follows 11.175 where the usual step is 0.075");
    let json = folder.json("fit table --method asymptotic");
    for (key, expected) in
        [("alpha", 0.3), ("omega", 0.9), ("phi", 0.4), ("k", 2.0), ("power", 0.0)]
    {
        assert_near(&json[key], expected, 1e-8);
    }
    folder.draws("fit table --method asymptotic");
}

#[test]
fn every_way_of_saving_gives_the_same_fit() {
    let utf16 =
        |text: String, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let mut descending = rows(|eta, f| format!("{eta},{f}"));
    descending.reverse();
    let decimal_commas = |separator| clean().replace(',', separator).replace('.', ",");
    let texts = [
        body(),
        clean().replace(',', "\t"),
        clean().replace(',', " ; "),
        clean().replace(',', "   "),
        clean().replace('\n', "\r\n"),
        clean().replace('\n', "\r"),
        clean().replace('\n', ",,\n,,\n\n"),
        format!("\u{feff}ETA,F\n{}", body()),
        format!("# made by hand, 2 3\nRun 3, second try\n\nη,f\n{}# end\n", body()),
        format!("# f eta\n{}", rows(|eta, f| format!("{f} {eta} # a remark")).concat()),
        format!(",eta,f\n{}", rows(|eta, f| format!("7,{eta},{f}")).concat()),
        decimal_commas(";"),
        decimal_commas(" "),
        rows(|eta, f| format!("\"{eta}\"|\"{f}\"").replace('.', ",").replace('|', ",")).concat(),
        body().replace('e', "D"),
        body().replace('e', "*^"),
        body().replace('-', "−"),
        descending.concat(),
        rows(|eta, f| format!("{eta:.2},{f}")).concat(),
        rows(|eta, f| format!("{eta:.3e},{f}")).concat(),
    ];
    let encoded: [Vec<u8>; 3] = [
        utf16(format!("\u{feff}{}", clean()), u16::to_le_bytes),
        utf16(clean(), u16::to_be_bytes),
        [b"Donn\xe9es\n", clean().as_bytes()].concat(),
    ];
    let expected = Folder::with("table", clean()).json("fit table");
    assert_near(&expected["omega"], 0.9, 1e-3);
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let json = Folder::with("table", &bytes).json("fit table");
        for key in ["alpha", "omega", "phi", "k"] {
            assert_near(&json[key], expected[key].as_f64().unwrap(), 1e-10);
        }
    }
}

#[test]
fn what_is_damaged_or_ambiguous_names_its_line_or_flag() {
    for (text, message) in [
        (String::new(), "no rows"),
        (clean().replace("\n0,", "\nnan,"), "line 2: \"nan\" in column eta"),
        (clean().replace("\n0.3,", "\n#N/A,"), "line 6: \"#N/A\""),
        (clean().replace("\n0.3,", "\n"), "line 6 has 1 fields"),
        (clean().replace("\n0.3,", "\n0.15,"), "lines 4 and 6 both have eta = 0.15"),
        (clean().replace('.', ","), "decimal commas"),
        (rows(|eta, f| format!("{eta},{f},{f}")).concat(), "--column: one of 2, 3"),
        ("1,000;2,500\n2,000;3,500\n".to_owned(), "--decimal"),
        (clean().lines().take(30).collect::<Vec<_>>().join("\n"), "too short"),
        (r#"{"format_version": 2}"#.to_owned(), "format_version is 2"),
    ] {
        Folder::with("table", text).refuses("fit table", 1, message);
    }
    let folder = Folder::with("table", clean());
    folder.refuses("fit table --column g", 1, "eta, f");
    std::fs::File::create(folder.path("huge")).unwrap().set_len(65 << 20).unwrap();
    folder.refuses("fit huge", 1, "limit of 64 MiB");
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_damaged_table_never_panics(
        edits in prop::collection::vec((0.0..1.0, 0..9_usize, "[\n,;\t \"#.e0-9−é-]{0,3}"), 1..5),
        method in prop::sample::select(vec!["paper", "asymptotic"]),
    ) {
        let mut bytes = clean().into_bytes();
        for (place, length, new) in edits {
            let start = (f64::powi(place, 4) * bytes.len() as f64) as usize;
            bytes.splice(start..(start + length).min(bytes.len()), new.bytes());
        }
        let output = Folder::with("table", bytes).command(&format!("fit table --method {method}")).output().unwrap();
        prop_assert!(matches!(output.status.code(), Some(0 | 1)), "{output:?}");
    }
}

#[test]
fn saved_json_of_format_1_still_opens() {
    let saved = Folder::with("saved", include_str!("../data/solve-format-1.json"));
    let fresh = Folder::with("fresh", saved.text("solve --eta-max 12 --step 0.25 --format csv"));
    let omega = fresh.json("fit fresh --column Q")["omega"].as_f64().unwrap();
    assert_near(&saved.json("fit saved --column Q")["omega"], omega, 1e-10);
}
