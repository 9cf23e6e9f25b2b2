//! Real grids against their authors' own programs.
//!
//! The grids may not be redistributed, so these tests are opt-in: see `docs/architecture.md`.

use std::fs;
use std::path::PathBuf;

use helicity_pdf::{DssvGrid, Flavor, Member, PdfSet, Warning};

fn path(relative: &str) -> PathBuf {
    let root = std::env::var_os("HELICITY_TEST_DATA").expect("HELICITY_TEST_DATA is not set");
    PathBuf::from(root).join(relative)
}

fn read(relative: &str) -> String {
    fs::read_to_string(path(relative)).unwrap()
}

/// Compares with a table of x, Q² (10 GeV² if absent) and xΔΣ.
fn assert_matches(table: &str, tolerance: f64, reader: impl Fn(f64, f64) -> f64) {
    let text = read(&format!("reference/{table}.csv"));
    assert!(text.lines().count() > 50);
    for line in text.lines().skip(1) {
        let row: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let q2 = if row.len() == 3 { row[1] } else { 10.0 };
        assert!((reader(row[0], q2) - row[row.len() - 1]).abs() < tolerance, "{table}: {line}");
    }
}

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn dssv14_matches_the_authors_fortran() {
    for file in ["DSSV_GLUON_UPDATE.NLO", "DSSV_GLUON_UPDATE_blank_line_936.NLO"] {
        let grid = DssvGrid::parse(file, &read(&format!("pdf/DSSV14/{file}"))).unwrap();
        let reader = |x, q2| grid.x_delta_sigma(x, q2, &Flavor::LIGHT).unwrap();
        assert_matches("dssv14_q2_10", 3e-8, reader);
        assert_matches("dssv14_off_node", 3e-8, reader);
        // d lnΔΣ/d ln x on each side of the kink at x = 0.01.
        for (shift, expected) in [(-1e-6_f64, -2.130), (1e-6, -1.880)] {
            let slope = (reader(0.01 * shift.exp(), 10.0) / reader(0.01, 10.0)).ln() / shift - 1.0;
            assert!((slope - expected).abs() < 5e-4);
        }
        for (x_min, expected) in [(1e-3_f64, 0.36649), (1e-5, 0.29182)] {
            let step = -x_min.ln() / 2e4;
            let at = |n: u16| reader((-step * (f64::from(n) + 0.5)).exp(), 10.0);
            assert!((step * (0..20_000).map(at).sum::<f64>() - expected).abs() < 5e-6);
        }
    }
}

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn members_match_lhapdf() {
    for (set, moment) in [("DSSV_REP_LHAPDF6", 0.391), ("NNPDFpol11_100", 0.249)] {
        let member = Member::parse(set, &read(&format!("pdf/{set}/{set}_0000.dat"))).unwrap();
        let reader = |x, q2| member.x_delta_sigma(x, q2, &Flavor::LIGHT).unwrap();
        assert_matches(&format!("lhapdf_{set}_0000"), 1e-12, reader);
        let curve = member.curve(10.0, &Flavor::LIGHT).unwrap();
        assert!((curve.moment(1e-3).unwrap() - moment).abs() < 5e-4);
        assert_eq!(curve.warnings(0.01), []);
    }
}

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn folders_report_what_they_hold() {
    let open =
        |set: &str| PdfSet::open(path("pdf").join(set)).unwrap().at(10.0, &Flavor::LIGHT).unwrap();
    let dssv = open("DSSV_REP_LHAPDF6");
    assert_eq!(dssv.warnings(0.01), [Warning::MemberCount { found: 11, stated: 1001 }]);
    let band = dssv.band(|curve| curve.moment(1e-3)).unwrap().unwrap();
    assert!(band.low() < band.mean() && band.mean() < band.high());

    let jam = open("JAM15_PPDF_nlo");
    assert!((0.2..0.4).contains(&jam.central().moment(1e-3).unwrap()));
    let warnings = jam.warnings(0.01);
    assert!(warnings.contains(&Warning::PrivateIds));
    assert!(warnings.iter().any(|warning| matches!(warning, Warning::CoarseGrid { .. })));
}

/// ΔΣ(0.01) of small made-up sets, from LHAPDF 6.5.3.
#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn odd_sets_give_the_values_of_lhapdf() {
    let open = |name: &str, q2| {
        PdfSet::open(path("cases/lhapdf").join(name)).unwrap().at(q2, &Flavor::LIGHT).unwrap()
    };
    for (name, q2, expected) in [
        ("path_forms/toy_set/2", 10.0, -0.523835),
        ("q2_edge", 1.3, -0.4667477),
        ("two_q_knots", 10.0, -0.4885321),
        ("interpolator", 10.0, -0.4912049),
        ("repeated_q", 10.0, -0.5246339),
        ("nan_gluon", 10.0, -0.5239996),
        ("two_info_files", 10.0, -0.5239996),
        ("format_tab", 10.0, -0.5239996),
        ("archive/toy_set.tar.gz", 10.0, -0.5239996),
    ] {
        let found = open(name, q2).central().x_delta_sigma(0.01).unwrap() / 0.01;
        assert!((found - expected).abs() < 6e-8, "{name}: {found}");
    }
    let kappa = (0.75 / std::f64::consts::TAU).sqrt();
    let band = |name| {
        helicity_pdf::Tail::new(0.01, 2.3 * kappa, 0.47 * kappa)
            .moment(&open(name, 10.0), 1e-8)
            .unwrap()
            .band()
            .unwrap()
    };
    let (hessian, replicas) = (band("info_quoted_key"), band("replicas_as"));
    for (found, expected) in [
        (hessian.low(), -0.01303776),
        (hessian.high(), -0.005770337),
        (replicas.mean(), -0.006396638),
        (replicas.sigma(), 0.01102612),
    ] {
        assert!((found - expected).abs() < 1e-8, "{found} is not {expected}");
    }
}
