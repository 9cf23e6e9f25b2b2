//! The whole reproduction, and the matching against independently computed values.

use std::fs;

use helicity_paper::{Error, Reproduction};
use helicity_pdf::{Curve, Matched};

#[test]
fn everything_comes_out_as_documented() {
    let all = Reproduction::run(&[""; 0], |_, _| ()).unwrap();
    all.verify().unwrap();
    let headline =
        all.checks().filter(|c| c.id().starts_with("table1.") || c.id().starts_with("eq33."));
    assert_eq!(headline.filter(|check| check.agrees()).count(), 21);

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("notes.txt"), "mine").unwrap();
    all.write(folder.path()).unwrap();
    let read = |name: &str| fs::read(folder.path().join(name)).unwrap();
    assert_eq!(read("notes.txt"), b"mine");
    let report = String::from_utf8(read("report.html")).unwrap();
    for n in 1..=10 {
        assert!(report.contains(&format!("src=\"fig{n}.svg\"")));
        assert!(read(&format!("fig{n}.png")).starts_with(b"\x89PNG"));
        assert!(read(&format!("fig{n}.pdf")).starts_with(b"%PDF"));
        assert!(n == 1 || read(&format!("fig{n}.csv")).len() > 1000);
    }
    assert!(all.checks().all(|check| report.contains(check.id())));

    // Two independent routes: the exact asymptotics, and fits to the solver.
    let results: serde_json::Value = serde_json::from_slice(&read("results.json")).unwrap();
    for (table, rows, tolerance) in [("exact", 3, 1e-5), ("exact_phases", 6, 1e-3)] {
        let table = results["tables"][table].as_array().unwrap();
        assert_eq!(
            table.iter().filter(|row| row["fit_gap"].as_f64().unwrap() < tolerance).count(),
            rows
        );
    }
}

#[test]
fn an_unknown_name_is_refused() {
    assert!(matches!(Reproduction::run(&["fig11"], |_, _| ()), Err(Error::UnknownName { .. })));
}

/// The expected values come from another program, which took α and ω from the published Eq. 33.
/// This tests the matching and the built-in slice; the figures use our own α and ω.
#[test]
fn the_matching_agrees_with_an_independent_calculation() {
    let (x, values) = helicity_data::dssv14();
    assert_eq!(x.len(), 47);
    let dssv = Curve::from_table(&x, &values).unwrap();
    assert!((dssv.moment(1e-3).unwrap() - 0.36744).abs() < 5e-6);
    assert!((dssv.moment(1e-5).unwrap() - 0.29294).abs() < 5e-6);

    let kappa = (0.25 * 3.0 / std::f64::consts::TAU).sqrt();
    for (x0, expected) in [
        (0.01, "-1.43898 -2.0007 10.794 1.7045 0.2126 0.1200 0.1176 0.3627 0.3451"),
        (0.001, "-22.2087 -0.9125 27.350 2.5184 0.2913 0.2592 0.2626 0.3009 0.2576"),
    ] {
        let tail = Matched::oscillating(&dssv, x0, 2.304 * kappa, 0.469 * kappa).unwrap();
        let power = Matched::power_law(&dssv, x0, 4.0 / 3_f64.sqrt() * kappa).unwrap();
        let mut found =
            vec![tail.delta_sigma_x0(), dssv.slope(x0).unwrap() / tail.delta_sigma_x0()];
        found.extend([tail.k(), tail.phi()]);
        found.extend([1e-5, 1e-8, 0.0].map(|x_min| tail.moment(x_min).unwrap()));
        found.extend([1e-5, 0.0].map(|x_min| power.moment(x_min).unwrap()));
        for (found, expected) in found.into_iter().zip(expected.split(' ')) {
            let decimals = expected.split_once('.').unwrap().1.len();
            assert_eq!(format!("{found:.decimals$}"), expected);
        }
    }
}
