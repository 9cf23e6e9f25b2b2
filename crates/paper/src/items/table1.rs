//! Table I and Eq. 33: the extrapolated parameters of G, Q and ΔΣ.

use std::f64::consts::TAU;

use helicity_evolution::InitialCondition;

use crate::check::{Check, published_cell};
use crate::error::Result;
use crate::scan::{GridScan, scan_amplitudes};
use crate::section::Section;
use crate::settings::{AMPLITUDES, FLAVORS, PARAMETERS, equations, kappa};
use crate::study::Study;
use crate::table::{ResultTable, TableCell};

/// The coupling at which Section VI quotes the period.
const PERIOD_ALPHA_S: f64 = 0.3;

/// Table I's columns after N_f, by key and heading.
fn columns() -> impl Iterator<Item = (String, String)> {
    AMPLITUDES.into_iter().flat_map(|amplitude| {
        PARAMETERS
            .map(|(key, symbol)| (format!("{key}_{amplitude}"), format!("${symbol}_{amplitude}$")))
    })
}

fn wide_table(name: &'static str) -> ResultTable {
    ResultTable::new(name, [("nf".to_owned(), "$N_f$".to_owned())].into_iter().chain(columns()))
}

pub(super) fn table1(study: &Study) -> Result<Section> {
    let (mut table, mut checks) = (wide_table("table1"), Vec::new());
    for nf in FLAVORS {
        let scans = study.table1(nf)?.as_flattened();
        table.push([TableCell::Number(nf, 0)].into_iter().chain(scans.iter().map(GridScan::cell)));
        let ids = columns().map(|(key, _)| format!("table1.nf{nf}.{key}"));
        checks.extend(ids.zip(scans).map(|(id, scan)| scan.check(&id)));
    }
    let text = "Appendix A applied at four steps from 0.1 to 0.05 and six ranges from 20 to 70, and \
        extrapolated. The error is the paper's: the quadratic extrapolation less the linear one. The \
        initial condition is $G^{(0)}$ = 1 and $Q^{(0)}$ = ½, because that is the one which gives the \
        published phases.";
    Ok(Section::tables(text, vec![table], checks))
}

pub(super) fn phases(study: &Study) -> Result<Section> {
    let columns = [
        ("nf", "$N_f$"),
        ("phase", "Phase"),
        ("published", "Published"),
        ("half", "Ours, $Q^{(0)}$ = ½"),
        ("ones", "Ours, $Q^{(0)}$ = 1 (Eq. 18)"),
    ];
    let (mut table, mut whole, mut checks) =
        (ResultTable::new("phases", columns), wide_table("table1_eq18"), Vec::new());
    for nf in FLAVORS {
        let ones = scan_amplitudes(&equations("kps", nf)?, &InitialCondition::ones())?;
        whole.push(
            [TableCell::Number(nf, 0)]
                .into_iter()
                .chain(ones.as_flattened().iter().map(GridScan::cell)),
        );
        for ((name, [.., half]), [.., ones]) in AMPLITUDES.iter().zip(study.table1(nf)?).zip(&ones)
        {
            let (id, symbol) =
                (format!("table1.nf{nf}.phi_{name}"), TableCell::Text(format!("$φ_{name}$")));
            table.push([
                TableCell::Number(nf, 0),
                symbol,
                published_cell(&id),
                half.cell(),
                ones.cell(),
            ]);
            let check = ones.check_against(&id.replace("table1", "eq18"), &id);
            checks.push(check.with_note("with the initial condition as printed"));
        }
    }
    let text = "The paper states $G^{(0)}$ = $Q^{(0)}$ = 1 (Eq. 18). That gives the published α and ω \
        (second table) but none of the published phases. With $Q^{(0)}$ = ½ all six phases come out, \
        and so does that of ΔΣ. This is our inference from the numbers; the paper does not say it.";
    Ok(Section::tables(text, vec![table, whole], checks))
}

pub(super) fn eq33(study: &Study) -> Result<Section> {
    let scans = study.delta_sigma()?;
    let columns =
        [("alpha", "$α_h^q$/κ"), ("omega", "$ω_q$/κ"), ("phi", "$φ_q$"), ("period", "$T$")];
    let omega = &scans[1].limit;
    let period = TAU / (omega.value() * kappa(PERIOD_ALPHA_S)?);
    let period_error = period * omega.error() / omega.value();
    let mut table = ResultTable::new("eq33", columns);
    table.push(scans.iter().map(GridScan::cell).chain([TableCell::Measured(
        period,
        period_error,
        1,
    )]));

    let ids = PARAMETERS.map(|(key, _)| format!("eq33.{key}"));
    let mut checks: Vec<_> = ids.iter().zip(scans).map(|(id, scan)| scan.check(id)).collect();
    checks.push(Check::new("period", period, period_error).with_note("our error and the rounding"));
    let text = "ΔΣ of Eq. 31 at $N_f$ = 3 and $Q^2$ = $Λ^2$, fitted against κ ln(1/$x$) like the \
        amplitudes, with κ = √($α_sN_c$/2π). The period in ln(1/$x$) is $T$ = 2π/$ω_q$ at $α_s$ = 0.3.";
    Ok(Section::tables(text, vec![table], checks))
}
