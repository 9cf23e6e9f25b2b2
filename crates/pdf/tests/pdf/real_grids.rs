//! Real grids against their authors' own programs.
//!
//! The grids may not be redistributed, so these tests are opt-in: see `docs/architecture.md`.

use std::fs;
use std::path::PathBuf;

use helicity_pdf::{
    Densities, DssvGrid, Error, Flavor, FragmentationSet, Member, PdfSet, Species, UnpolarizedSet,
    Warning,
};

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

const PROTON: &str = "JAM22-PDF_proton_nlo_pos";
const HADRONS: [(&str, Species); 3] = [
    ("JAM20-SIDIS_FF_pion_nlo", Species::Pion),
    ("JAM20-SIDIS_FF_kaon_nlo", Species::Kaon),
    ("JAM20-SIDIS_FF_hadron_nlo", Species::Charged),
];

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn each_role_takes_only_its_own_sets() {
    let others = [PROTON, "DSSV_REP_LHAPDF6", "NNPDFpol11_100", "JAM15_PPDF_nlo"];
    for name in others.into_iter().chain(HADRONS.map(|(name, _)| name)) {
        let place = path("pdf").join(name);
        match UnpolarizedSet::open(&place) {
            Ok(set) => assert_eq!((set.name(), set.warnings()), (PROTON, &[][..])),
            Err(error) => {
                assert!(name != PROTON && matches!(error, Error::WrongKind { .. }), "{error}")
            }
        }
        for (own, species) in HADRONS {
            match FragmentationSet::open(&place, Some(species)) {
                Ok(set) => assert_eq!((set.name(), set.warnings()), (own, &[][..])),
                Err(error) => {
                    assert!(name != own && matches!(error, Error::WrongKind { .. }), "{error}")
                }
            }
        }
    }
    let as_polarized = PdfSet::open(path("pdf").join(PROTON)).unwrap().at(10.0, &Flavor::LIGHT);
    let warnings = as_polarized.unwrap().warnings(0.01);
    assert!(warnings.iter().any(|warning| matches!(warning, Warning::LooksUnpolarized { .. })));
}

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn the_proton_keeps_its_sum_rules_and_its_coupling() {
    let set = UnpolarizedSet::open(&path("pdf").join(PROTON)).unwrap();
    for q2 in [1.7, 10.0, 1e4] {
        let (densities, step) = (set.at(q2).unwrap(), 1e6_f64.ln() / 4e3);
        let integral = |of: fn(f64, [f64; 13]) -> f64| {
            let points = (0..4000).map(|n| (-step * (f64::from(n) + 0.5)).exp());
            step * points.map(|x| of(x, densities.xf(x))).sum::<f64>()
        };
        assert!((integral(|x, xf| x * xf.iter().sum::<f64>()) - 1.0).abs() < 5e-3);
        assert!((integral(|_, xf| xf[8] - xf[4]) - 2.0).abs() < 5e-3);
        assert!((integral(|_, xf| xf[7] - xf[5]) - 1.0).abs() < 5e-3);
    }
    assert!((set.alpha_s(91.1876_f64.powi(2)).unwrap() - 0.118).abs() < 1e-4);
    assert_eq!([1.5, 10.0, 1e5].map(|q2| set.flavors(q2)), [3, 4, 5]);
}

/// LHAPDF's cubic in the logarithm, in the Hermite basis.
fn hermite(knots: &[f64], at: f64, value: impl Fn(usize) -> f64) -> f64 {
    let last = knots.len() - 1;
    let n = knots[..last].iter().rposition(|&knot| knot <= at).unwrap();
    let width = |n: usize| (knots[n + 1] / knots[n]).ln();
    let secant = |n: usize| (value(n + 1) - value(n)) / width(n);
    let slope = |n: usize| (secant(n.max(1) - 1) + secant(n.min(last - 1))) / 2.0;
    let t = (at / knots[n]).ln() / width(n);
    (1.0 - t).powi(2) * ((1.0 + 2.0 * t) * value(n) + t * width(n) * slope(n))
        + t * t * ((3.0 - 2.0 * t) * value(n + 1) + (t - 1.0) * width(n) * slope(n + 1))
}

/// Compares with the file's single block, interpolated in x first.
fn assert_matches_its_file<'a>(name: &str, at: impl Fn(f64) -> Densities<'a>) {
    let text = read(&format!("pdf/{name}/{name}_0000.dat"));
    let numbers = |line: &str| line.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let rows: Vec<Vec<f64>> =
        text.split("---").nth(1).unwrap().trim().lines().map(numbers).collect();
    let scales: Vec<f64> = rows[1].iter().map(|q| q * q).collect();
    for q2 in [scales[0], 1.35, 2.0, 17.5, 9e4] {
        for x in [rows[0][0], 1.1 * rows[0][0], 0.0371, 0.42, 0.998, 1.0] {
            for (column, &id) in rows[2].iter().enumerate() {
                let in_x =
                    |iq: usize| hermite(&rows[0], x, |ix| rows[3 + ix * scales.len() + iq][column]);
                let found = at(q2).xf(x)[(6.0 + id % 21.0) as usize];
                assert!((found - hermite(&scales, q2, in_x)).abs() < 1e-11, "{name} {id} {x} {q2}");
            }
        }
    }
}

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn densities_match_an_evaluation_straight_from_the_file() {
    let set = UnpolarizedSet::open(&path("pdf").join(PROTON)).unwrap();
    assert_matches_its_file(PROTON, |q2| set.at(q2).unwrap());
    for (name, _) in HADRONS {
        let set = FragmentationSet::open(&path("pdf").join(name), None).unwrap();
        assert_matches_its_file(name, |q2| set.at(q2).unwrap());
    }
}
