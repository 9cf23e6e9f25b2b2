//! Small made-up files, with the quirks of real ones.

use std::fmt::Write;
use std::fs;

use helicity_pdf::{
    DssvGrid, Ensemble, Error, Flavor, Matched, Member, PdfSet, Uncertainty, Warning,
};
use proptest::prelude::*;

const X: [f64; 6] = [1e-3, 5e-3, 0.02, 0.1, 0.5, 1.0];
pub const IDS: [i32; 7] = [-3, -2, -1, 1, 2, 3, 21];

/// Linear in ln x and ln Q², so that interpolation is exact.
pub fn shape(x: f64, q2: f64) -> f64 {
    -0.001 * x.ln() * (1.0 + q2.ln())
}

/// Each column is `size` × |id| × the shape, and twice that in the second block.
pub fn member(ids: &[i32], size: f64, top_q: f64) -> String {
    let line = |words: Vec<String>| words.join(" ") + "\n";
    let mut text = "PdfType: central\nFormat: lhagrid1\n---\n".to_owned();
    for (jump, knots) in [(1.0, [1.0, 1.3, 1.6, 2.0]), (2.0, [2.0, 3.0, 5.0, top_q])] {
        text += &line(X.iter().map(|x| format!("{x:e}")).collect());
        text += &line(knots.iter().map(|q| format!("{q:e}")).collect());
        text += &line(ids.iter().map(ToString::to_string).collect());
        for (x, q) in X.iter().flat_map(|x| knots.map(|q| (*x, q))) {
            let value = |id: &i32| jump * size * f64::from(id.abs() % 900) * shape(x, q * q);
            text += &line(ids.iter().map(|id| format!("{:.15E}", value(id))).collect());
        }
        text += "---\n";
    }
    text
}

fn plain() -> String {
    member(&IDS, 1.0, 10.0)
}

fn light(text: &str, x: f64, q2: f64) -> Result<f64, Error> {
    Member::parse("toy.dat", text)?.x_delta_sigma(x, q2, &Flavor::LIGHT)
}

fn dssv() -> String {
    (0..1380).fold(String::new(), |mut text, row| {
        writeln!(text, " {:.4E} 0.0 1.0E-02 0.0 0.0 9.0", 1e-4 * f64::from(row)).unwrap();
        text
    })
}

/// A folder whose members are the plain one times `sizes`, each on its own Q grid.
pub fn folder(info: &str, sizes: &[f64]) -> Result<Ensemble, Error> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("toy.info"), info).unwrap();
    for (n, &size) in sizes.iter().enumerate() {
        let text = member(&IDS, size, 10.0 + n as f64);
        fs::write(folder.path().join(format!("toy_{n:04}.dat")), text).unwrap();
    }
    PdfSet::open(folder.path())?.at(10.0, &Flavor::LIGHT)
}

/// The band of the matched moment, relative to the central one.
pub fn relative_band(set: &Ensemble) -> [f64; 3] {
    let moment = |curve: &_| Matched::oscillating(curve, 0.01, 0.8, 0.16)?.moment(1e-8);
    let (band, central) = (set.band(moment).unwrap().unwrap(), moment(set.central()).unwrap());
    [band.low(), band.mean(), band.high()].map(|edge| (edge / central * 1e4).round() / 1e4)
}

#[test]
fn harmless_quirks_change_nothing() {
    let variants = [
        plain(),
        plain().replace("---\n", "\n --- \n\n"),
        plain().replace(' ', " \t ").replace('\n', "\r\n# a comment\r\n").replace(": \t ", ": "),
        plain().replace("PdfType: central\n", "---\nA: 1\nB: [1,\n 2]\n"),
        plain().replace("PdfType: central\nFormat: lhagrid1\n", "\u{feff}"),
        plain().replace("E-", "D-00"),
        plain().replace("E-", "-00"),
        member(&[22, 6, 3, 0, -1, 2, -2, 1, -3, -6], 1.0, 10.0),
    ];
    for text in variants {
        // Both edges of the grid, both sides of the threshold, and a point between the knots.
        for (x, q2, jump) in
            [(1e-3, 1.0, 1.0), (0.3, 3.999, 1.0), (0.3, 4.0, 2.0), (1.0, 100.0, 2.0)]
        {
            assert!((light(&text, x, q2).unwrap() - 12.0 * jump * shape(x, q2)).abs() < 1e-14);
        }
    }
}

#[test]
fn summed_columns_are_read_with_a_warning() {
    let member = Member::parse("toy.dat", &member(&[901, 902, 903, 21], 1.0, 10.0)).unwrap();
    let curve = member.curve(2.0, &Flavor::LIGHT).unwrap();
    assert!((curve.x_delta_sigma(0.3).unwrap() - 6.0 * shape(0.3, 2.0)).abs() < 1e-14);
    assert!(curve.warnings(0.5).contains(&Warning::PrivateIds));
}

#[test]
fn damage_is_refused_with_the_file_line_and_cause() {
    let lines: Vec<String> = plain().lines().map(|line| format!("{line}\n")).collect();
    let with_line = |n: usize, new: &str| lines[..n - 1].concat() + new + &lines[n..].concat();
    for (text, message) in [
        (String::new(), "toy.dat: it has no grid"),
        (with_line(2, "Format: other\n"), "line 2: the format \"other\""),
        (with_line(4, "0.1 0.1 1\n"), "line 4: bad x knots"),
        (with_line(6, "1 1 2 3 4 5 6\n"), "line 6: 1 is not a new particle id"),
        (with_line(7, "NaN 0 0 0 0 0 0\n"), "line 7: \"NaN\" is not a finite number"),
        (with_line(8, "0 0 0\n"), "line 8: expected 7 numbers, found 3"),
        (with_line(9, ""), "line 30: the block has fewer rows"),
        (with_line(9, &lines[8].repeat(2)), "line 31: the block has more rows"),
        (lines[..40].concat(), "line 32: the file ends inside this block"),
        (member(&[1, 2, 3, 21], 1.0, 10.0), "no column for the flavour d"),
    ] {
        let error = light(&text, 0.1, 2.0).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    for (x, q2) in [(9e-4, 2.0), (0.1, 0.9), (0.1, 101.0), (f64::NAN, 2.0), (0.1, f64::NAN)] {
        assert!(matches!(light(&plain(), x, q2), Err(Error::OutsideGrid { .. })));
    }
    let zeros = Member::parse("toy.dat", &member(&IDS, 0.0, 10.0)).unwrap();
    assert!(zeros.curve(2.0, &Flavor::LIGHT).is_err());
}

#[test]
fn a_last_knot_below_one_warns_and_is_not_frozen() {
    let member = Member::parse("toy.dat", &plain().replace("5e-1 1e0", "5e-1 9e-1")).unwrap();
    assert!(member.x_delta_sigma(0.95, 2.0, &Flavor::LIGHT).is_err());
    let warnings = member.curve(2.0, &Flavor::LIGHT).unwrap().warnings(0.1);
    assert!(warnings.contains(&Warning::EndsBelowOne { last: 0.9 }));
}

#[test]
fn a_blank_line_does_not_shift_a_dssv_grid_and_a_lost_one_is_refused() {
    let at_node =
        |text: &str| DssvGrid::parse("toy", text)?.x_delta_sigma(0.01, 10.0, &Flavor::LIGHT);
    // x = 0.01 and Q² = 10 is row 30 × 15 + 8.
    for text in [dssv(), dssv().replacen('\n', "\n\n", 100)] {
        assert!((at_node(&text).unwrap() - (0.0458 + 0.02)).abs() < 1e-14);
    }
    assert!(at_node(dssv().split_once('\n').unwrap().1).is_err());
    assert!(matches!(at_node(&(dssv() + "0 0 0 0 0 0")), Err(Error::Syntax { line: 1381, .. })));
    let charm = DssvGrid::parse("toy", &dssv()).unwrap().curve(10.0, &[Flavor::Charm]);
    assert!(matches!(charm, Err(Error::MissingFlavor { .. })));
}

#[test]
fn replicas_give_their_mean_and_percentiles() {
    let info = " SetDesc: not: valid: 'yaml\n NumMembers:  1001.0\n ErrorType: 'replicas'\n";
    let sizes: Vec<f64> = [1.0].into_iter().chain((1..=49).map(|n| f64::from(n) / 10.0)).collect();
    let set = folder(info, &sizes).unwrap();
    assert_eq!((set.members(), set.uncertainty()), (50, Uncertainty::Replicas));
    assert!(set.warnings(0.01).contains(&Warning::MemberCount { found: 50, stated: 1001 }));
    // The median-unbiased percentile p of 1 … n is (n + ⅓) p + ⅓.
    assert_eq!(relative_band(&set), [0.8227, 2.5, 4.1773]);

    let lone = folder(info, &[1.0, 2.0]).unwrap();
    assert_eq!(lone.band(|curve| curve.moment(0.01)), Ok(None));
    assert!(lone.warnings(0.01).contains(&Warning::TooFewReplicas { found: 1 }));
}

#[test]
fn hessian_sets_use_their_own_formula() {
    let band = |info, sizes: &[f64]| relative_band(&folder(info, sizes).unwrap());
    assert_eq!(band("ErrorType: symmhessian", &[1.0, 1.3, 0.6]), [0.5, 1.0, 1.5]);
    assert_eq!(band("ErrorType: hessian", &[1.0, 1.3, 0.9, 1.2, 1.4]), [0.9, 1.0, 1.5]);
    assert_eq!(band("ErrorType: symmhessian\nErrorConfLevel: 90", &[1.0, 2.0])[2], 1.608);
    assert!(folder("ErrorType: hessian\nNumMembers: 5", &[1.0, 1.1, 0.9]).is_err());
    let refused = folder("ErrorType: replicas+as", &[1.0, 1.1, 0.9]);
    assert!(
        matches!(refused, Err(Error::UnsupportedErrorType { kind, .. }) if kind == "replicas+as")
    );
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn damaged_files_never_panic_or_give_nan(
        is_dssv in any::<bool>(),
        edits in prop::collection::vec(
            (0.0..1.0, 0..12_usize, prop::sample::select(vec![
                "", "\n", " ", "---\n", "-", "e308", "nan", "0", "9", "é", "#", ":", "1e-320 ",
            ])),
            1..4,
        ),
    ) {
        let mut bytes = if is_dssv { dssv() } else { plain() }.into_bytes();
        for (place, length, new) in edits {
            let start = (f64::powi(place, 2) * bytes.len() as f64) as usize;
            bytes.splice(start..(start + length).min(bytes.len()), new.bytes());
        }
        let moment = PdfSet::parse("toy", &String::from_utf8_lossy(&bytes))
            .and_then(|set| set.at(2.0, &Flavor::LIGHT))
            .and_then(|set| Matched::oscillating(set.central(), 0.01, 0.8, 0.16)?.moment(0.0));
        prop_assert!(moment.map_or(true, f64::is_finite));
    }
}
