//! What LHAPDF's keys, paths and archives do, on made-up sets.

use std::fs;

use helicity_pdf::{
    Curve, Ensemble, Error, Flavor, Member, PdfSet, Rule, Tail, Uncertainty, Warning,
};

use crate::formats::{IDS, folder, member, relative_band, shape};

fn curve(text: &str, q2: f64) -> Curve {
    Member::parse("toy.dat", text).unwrap().curve(q2, &Flavor::LIGHT).unwrap()
}

/// One block in which the quarks add up to (ln x)² (1 + `jump` × the knot's place).
fn parabola(header: &str, knots: &str, jump: f64) -> String {
    let x = [-4.0, -3.0, -2.0, -1.0, 0.0_f64];
    let rows = x.iter().flat_map(|log| {
        (0..knots.split(' ').count()).map(move |n| log * log * (1.0 + jump * n as f64))
    });
    let rows: String = rows.map(|value| format!("0 0 0 0 {value} 0 1\n")).collect();
    format!(
        "PdfType: central\n{header}\n---\n{}\n{knots}\n-3 -2 -1 1 2 3 21\n{rows}---\n",
        x.map(|log| log.exp().to_string()).join(" ")
    )
}

#[test]
fn a_key_counts_however_yaml_spells_it() {
    for keys in [
        "ErrorType: symmhessian\n\"ErrorConfLevel\" : 90 # percent",
        "{ErrorType: symmhessian, ErrorConfLevel: 9e1}",
        "SetDesc: >\n  ErrorConfLevel: 68\nErrorType:\t'SymmHessian'\nErrorConfLevel:\n  90",
        "SetDesc: a: b\nAlphaS_Qs: [1,\n2]\nErrorType: symmhessian\n'ErrorConfLevel': 90",
    ] {
        assert_eq!(relative_band(&folder(keys, &[1.0, 2.0]).unwrap())[2], 1.608, "{keys}");
    }
}

#[test]
fn what_cannot_be_honoured_is_refused_by_name() {
    for (keys, name) in [
        ("MZ: 91.2, ErrorConfLevel: 90", "ErrorConfLevel"),
        ("Particle: 2212\nParticle: 2112", "Particle is given twice"),
        ("Particle: 321\nSetType: fragfn", "Particle = 321 and SetType = fragfn"),
        ("Particle: 1000822080", "Particle"),
        ("Polarized: false", "Polarized"),
        ("Interpolator: cubic", "Interpolator"),
        ("Flavors: [-2, -1, 1, 2, 3, 21]", "Flavors"),
    ] {
        let error = folder(keys, &[1.0]).unwrap_err().to_string();
        assert!(error.contains(name), "{error}");
    }
    assert!(
        folder("ForcePositive: 1", &[1.0]).unwrap().warnings(0.1).contains(&Warning::ForcePositive)
    );
    assert!(curve(&member(&IDS[..6], 1.0, 10.0), 2.0).warnings(0.1).contains(&Warning::NoGluon));
}

#[test]
fn the_interpolation_is_linear_where_lhapdf_s_is() {
    let at = |text: String| curve(&text, 1.0).x_delta_sigma((-1.5_f64).exp()).unwrap();
    assert!((at(parabola("", "1 2 4", 0.0)) - 2.25).abs() < 1e-12);
    for text in [
        parabola("Interpolator: log", "1 2 4", 0.0),
        parabola("", "1 2", 0.0),
        parabola("", "1 2 2 4 8", 0.0),
    ] {
        assert!((at(text) - 2.5).abs() < 1e-12);
    }
    // Above a repeated knot, nothing below it counts.
    let above = curve(&parabola("", "1 2 2 4 8", 1.0), 8.0).x_delta_sigma((-1_f64).exp()).unwrap();
    assert!((above - 3.5).abs() < 1e-12);
}

#[test]
fn a_member_s_keys_override_the_set_s_and_a_lone_member_inherits_them() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("toy.info"), "Interpolator: log\nErrorType: replicas").unwrap();
    fs::write(folder.path().join("stale.info"), "").unwrap();
    for (n, header) in ["", "Interpolator: logcubic"].into_iter().enumerate() {
        fs::write(folder.path().join(format!("toy_000{n}.dat")), parabola(header, "1 2 4", 0.0))
            .unwrap();
    }
    for (name, expected) in
        [("", 2.5), ("toy.info", 2.5), ("toy_0000.dat", 2.5), ("toy_0001.dat", 2.25), ("1", 2.25)]
    {
        let set = PdfSet::open(folder.path().join(name)).unwrap().at(1.0, &Flavor::LIGHT).unwrap();
        assert!(
            (set.central().x_delta_sigma((-1.5_f64).exp()).unwrap() - expected).abs() < 1e-12,
            "{name}"
        );
    }
}

#[test]
fn a_knot_rounded_in_print_and_a_nan_that_is_not_needed_do_no_harm() {
    let text = member(&IDS, 1.0, 10.0);
    assert!(
        (curve(&text, 0.99999).x_delta_sigma(0.1).unwrap() - 12.0 * shape(0.1, 0.99999)).abs()
            < 1e-14
    );
    let last = text.lines().nth(6).unwrap().rsplit(' ').next().unwrap();
    assert_eq!(curve(&text.replacen(last, "nan", 1), 1.0), curve(&text, 1.0));
}

#[test]
fn an_archive_is_read_as_its_folder_is() {
    let (place, sizes) = (tempfile::tempdir().unwrap(), [1.0, 0.5, 2.0]);
    let mut archive = tar::Builder::new(flate2::write::GzEncoder::new(Vec::new(), <_>::default()));
    let members =
        [2, 0, 1].map(|n| (format!("toy/toy_000{n}.dat"), member(&IDS, sizes[n], 10.0 + n as f64)));
    for (name, text) in
        members.into_iter().chain([("toy/toy.info".into(), "ErrorType: replicas".into())])
    {
        let mut header = tar::Header::new_gnu();
        header.set_size(text.len() as u64);
        archive.append_data(&mut header, name, text.as_bytes()).unwrap();
    }
    let (bytes, path) =
        (archive.into_inner().unwrap().finish().unwrap(), place.path().join("toy.tar.gz"));
    fs::write(&path, &bytes).unwrap();
    assert_eq!(
        PdfSet::open(&path).unwrap().at(10.0, &Flavor::LIGHT),
        folder("ErrorType: replicas", &sizes)
    );
    fs::write(&path, &bytes[..bytes.len() - 6]).unwrap();
    assert!(PdfSet::open(&path).unwrap_err().to_string().contains("no whole tar archive"));
}

#[test]
fn parameter_members_stay_out_of_the_band() {
    let band = |kind: &str| {
        let set = folder(&format!("ErrorType: {kind}+as"), &[1.0, 1.3, 0.9, 5.0, 3.0]).unwrap();
        let unit = set.central().moment(0.01).unwrap();
        let band = set.band(|curve| Ok(curve.moment(0.01)? / unit)).unwrap().unwrap();
        [band.mean(), band.sigma(), band.parameter_sigma().unwrap()]
            .map(|number| (number * 1e4).round() / 1e4)
    };
    assert_eq!(band("replicas"), [1.1, 0.2828, 1.0]);
    assert_eq!(band("hessian"), [1.0, 0.2, 1.0]);
    assert_eq!(band("symmhessian"), [1.0, 0.3162, 1.0]);
}

#[test]
fn a_member_that_gives_nan_does_not_vanish_from_a_band() {
    let [central, up, down] = [1.0, 1.2, 0.7].map(|size| curve(&member(&IDS, size, 10.0), 2.0));
    assert!(Ensemble::new(central.clone(), vec![up.clone()], Uncertainty::Hessian).is_err());
    let set = Ensemble::new(central, vec![up, down.clone()], Uncertainty::Hessian).unwrap();
    assert_eq!(set.iter().count(), 3);
    let band = set.band(|curve| if *curve == down { Ok(f64::NAN) } else { curve.moment(0.01) });
    assert!(matches!(band, Err(Error::MemberNotFinite { member: 2, .. })));
}

#[test]
fn a_tail_says_which_rule_it_follows() {
    let set = Ensemble::from(curve(&member(&IDS, 1.0, 10.0), 2.0));
    let said = |omega| {
        (Tail::new(0.01, 0.8, omega).rule(), Tail::new(0.01, 0.8, omega).warnings(&set).pop())
    };
    assert_eq!(said(0.0), (Rule::ValueOnly, Some(Warning::ValueOnly)));
    assert_eq!(said(1e-3), (Rule::ValueAndSlope, Some(Warning::SlowOscillation { omega_h: 1e-3 })));
}
