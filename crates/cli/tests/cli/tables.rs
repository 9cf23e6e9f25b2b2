//! Tables whose columns need to be told apart, or whose names change their meaning.

use crate::{Folder, assert_near};

/// `header` over rows of x and xΔΣ, for which ΔΣ(0.01) = −0.557466.
fn pdf(header: &str, row: impl Fn(f64, f64) -> String) -> Folder {
    let shape =
        |x: f64| 1.3 * x.powf(0.7) * (1.0 - x).powi(3) - 0.3 * x.powf(0.35) * (1.0 - x).powi(7);
    let rows =
        (0..=30).map(|n| 10_f64.powf(f64::from(n - 30) / 10.0)).map(|x| row(x, shape(x)) + "\n");
    Folder::with("t", format!("{header}\n{}", rows.collect::<String>()))
}

/// `header` over rows of η and exp(0.3 η) cos(0.9 η).
fn series(header: &str, row: impl Fn(i32, f64, f64) -> String) -> Folder {
    let row = |n, eta: f64| row(n, eta, (0.3 * eta).exp() * (0.9 * eta).cos()) + "\n";
    let rows: String = (0..=200).map(|n| row(n, 1.0 + f64::from(n) / 10.0)).collect();
    Folder::with("t", format!("{header}\n{rows}"))
}

#[test]
fn a_name_is_used_in_full_or_asked_about() {
    for (folder, flags) in [
        (pdf("x,xΔΣ [10^-3]", |x, f| format!("{x},{}", 1e3 * f)), ""),
        (pdf("x,ΔΣ (%)", |x, f| format!("{x},{}", 100.0 * f / x)), ""),
        (pdf("x,DeltaSigma (times x)", |x, f| format!("{x},{f}")), ""),
        (pdf("# x xDeltaSigma xDu xDd xDs xDg", |x, f| format!("{x:e} {f:e} 1 2 3 4")), ""),
        (
            pdf("x LOW,x HIGH,$x_{Bj}$,$x\\Delta\\Sigma$", |x, f| {
                format!("{},{x},{x},{f}", x / 2.0)
            }),
            "",
        ),
        (pdf("", |x, f| format!("{x} {f}")), " --values x-delta-sigma"),
        (pdf("x,xΔΣ (×100)", |x, f| format!("{x},{}", 100.0 * f)), " --factor 0.01"),
        (pdf("a,b,xΔΣ", |x, f| format!("{},{x},{f}", x / 2.0)), " --abscissa b"),
    ] {
        assert_near(
            &folder.json(&format!("match --pdf t{flags}"))["delta_sigma_x0"],
            -0.557466,
            1e-6,
        );
        if let Some(flag) = flags.split(' ').nth(1) {
            folder.refuses("match --pdf t", 1, flag);
        }
    }
}

#[test]
fn a_scale_is_reported_only_if_it_was_checked() {
    for (header, cell) in [
        ("x,xΔΣ,Q", ",2"),
        ("x,xΔΣ,mu2 [GeV^2]", ",4"),
        ("x,xΔΣ (Q2 = 4)", ""),
        ("# Q2 = 4\nx,xΔΣ", ""),
    ] {
        let folder = pdf(header, |x, f| format!("{x},{f}{cell}"));
        assert_eq!(folder.json("match --pdf t")["settings"]["q2"], 4.0, "{header}");
        folder.refuses("match --pdf t --q2 100", 1, "Q = 2");
    }
    let folder = pdf("x,xΔΣ", |x, f| format!("{x},{f}"));
    assert!(folder.json("match --pdf t")["settings"]["q2"].is_null());
    assert!(folder.warns("match --pdf t --q2 4", "neither checked nor used"));
}

#[test]
fn the_abscissa_is_never_an_index_and_x_goes_by_its_logarithm() {
    for folder in [
        series("index,Y,Q", |n, eta, f| format!("{n},{eta},{f}")),
        series("eta Q", |n, eta, f| format!("{n} {eta} {f}")),
        series("x_Bj,Q", |_, eta, f| format!("{:.6e},{f}", (-eta).exp())),
        series("", |_, eta, f| format!("{:e},{f}", (-eta).exp())),
    ] {
        assert_near(&folder.json("fit t")["alpha"], 0.3, 1e-3);
    }
    let two = series("a,b,Q", |_, eta, f| format!("{eta},{},{f}", 2.0 * eta));
    two.refuses("fit t --column Q", 1, "--abscissa: one of a, b");
}

#[test]
fn a_fit_takes_an_end_and_errors() {
    let spoilt = |eta: f64, f: f64| if eta > 18.0 { 2.0 * f } else { f };
    let folder = series("eta,f,df", |_, eta, f| {
        format!("{eta},{},{}", spoilt(eta, f), if eta > 18.0 { 1e9 } else { 1e-3 })
    });
    for flags in ["--column f --end 18", "--method asymptotic --error-column df"] {
        assert_near(&folder.json(&format!("fit t {flags}"))["alpha"], 0.3, 1e-3);
    }
}

#[test]
fn a_solution_at_one_step_is_warned_of_in_every_format() {
    for format in ["csv", "json", "table"] {
        for (more, is_single) in [("", true), (" --tolerance 1e-4", false)] {
            let text = Folder::new().text(&format!("solve --format {format}{more}"));
            assert_eq!(Folder::with("t", text).warns("fit t --column Q", "single step"), is_single);
        }
    }
}

#[test]
fn what_is_no_table_is_called_what_it_is() {
    Folder::with("t", b"PK\x03\x04 xl/workbook.xml").refuses("match --pdf t", 1, "spreadsheet");
    Folder::with("t.LHgrid", "'Version' '5.8'").refuses("match --pdf t.LHgrid", 1, "LHAPDF5");
    let grid: String = (0..99)
        .map(|n| format!("{}\n", format!(" {:.3e}", f64::from(n).sin()).repeat(9)))
        .collect();
    Folder::with("t", grid).refuses("match --pdf t", 1, "another group's grid");
}
