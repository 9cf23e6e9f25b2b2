//! One seeded set of measurements, written in every layout and unit.

use helicity_inference::table::{Cells, Table, Text};
use helicity_inference::*;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::fit;

const NORM: f64 = 0.06;

/// A measurement of g1 on the deuteron, with every kind of error.
#[derive(Clone, Copy)]
struct Row {
    x: f64,
    q2: f64,
    g1: f64,
    stat: f64,
    sys: [f64; 2],
    shared: f64,
    f1: f64,
}

fn rows(seed: u64) -> Vec<Row> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut uniform = |low: f64, high: f64| rng.random_range(low..high);
    let row = |_| Row {
        x: uniform(0.01, 0.09),
        q2: uniform(2.0, 12.0),
        g1: uniform(0.05, 0.4).copysign(uniform(-0.5, 1.0)),
        stat: uniform(0.1, 0.2),
        sys: [uniform(0.03, 0.06), uniform(0.03, 0.06)],
        shared: uniform(-0.05, 0.05),
        f1: uniform(2.0, 20.0),
    };
    (0..5).map(row).collect()
}

impl Row {
    fn sys(self) -> f64 {
        self.sys[0].hypot(self.sys[1])
    }

    fn percent(self, error: f64) -> f64 {
        100.0 * error / self.g1
    }
}

fn table(header: &str, rows: &[Row], line: impl Fn(Row) -> String) -> String {
    rows.iter().fold(format!("{header}\n"), |text, &row| text + &line(row) + "\n")
}

fn csv(header: &str, rows: &[Row], numbers: impl Fn(Row) -> Vec<f64>) -> String {
    table(header, rows, |row| numbers(row).iter().map(f64::to_string).collect::<Vec<_>>().join(","))
}

/// Tables with a plain header, to which a column can be added.
fn plain_layouts(rows: &[Row]) -> Vec<String> {
    let mass = |r: Row| (r.q2 / r.x - r.q2 + 0.9389_f64.powi(2)).sqrt();
    vec![
        csv("x,q2,g1d,stat,sys,shared,norm", rows, |r| {
            vec![r.x, r.q2, r.g1, r.stat, r.sys(), r.shared, NORM]
        }),
        csv("<x>,Q [MeV],g1(d),dg1,sys_corr,norm [%]", rows, |r| {
            vec![r.x, 1e3 * r.q2.sqrt(), r.g1, r.stat.hypot(r.sys()), r.shared, 100.0 * NORM]
        }),
        csv("x,Q2,g1_d,stat_percent,sys1,sys2,sys_total,shared [10^-3],norm", rows, |r| {
            vec![
                r.x,
                r.q2,
                r.g1,
                r.percent(r.stat).abs(),
                r.sys[0],
                r.sys[1],
                r.sys(),
                1e3 * r.shared,
                NORM,
            ]
        }),
        csv(
            "x [10^-2],q2,g1d [10^-3],stat [10^-3],sys_up [10^-2],sys_down [10^-2],shared_frac,norm",
            rows,
            |r| {
                vec![
                    1e2 * r.x,
                    r.q2,
                    1e3 * r.g1,
                    1e3 * r.stat,
                    150.0 * r.sys(),
                    -50.0 * r.sys(),
                    r.shared / r.g1,
                    NORM,
                ]
            },
        ),
        csv("x,q2,A1d,A1d_stat,A1d_sys,shared,norm,F1", rows, |r| {
            vec![r.x, r.q2, r.g1 / r.f1, r.stat / r.f1, r.sys() / r.f1, r.shared / r.f1, NORM, r.f1]
        }),
        table("W (GeV),Q2,obs,target,value,%stat_u,RC_u,A2_u,syst,%-pol_c,norm_c", rows, |r| {
            let (stat, shared, total) =
                (r.percent(r.stat).abs(), r.percent(r.shared), r.sys().hypot(r.shared));
            let [rc, a2] = r.sys;
            format!(
                "{},{},g1,d,{},{stat},{rc},{a2},{total},{shared},{}",
                mass(r),
                r.q2,
                r.g1,
                NORM * r.g1
            )
        }),
    ]
}

fn other_layouts(rows: &[Row]) -> Vec<String> {
    let signs = table("! made up\nx Q2 g1d shared norm", rows, |r| {
        format!("{} {} {} +/- {} ± {} {} {NORM}", r.x, r.q2, r.g1, r.stat, r.sys(), r.shared)
    });
    let header = "#: RE,,MU+ DEUT --> MU+ X\nX,MEAN(NAME=Q**2) [GEV**2],G1 [10**-2],stat +,stat -,sys_1 +,sys_1 -,\
                  sys_2 +,sys_2 -,\"sys,correlated +\",\"sys,correlated -\",\"sys,Normalisation +\",\"sys,Normalisation -\"";
    let hepdata = table(header, rows, |r| {
        let [g1, stat, one_sided, shared] =
            [r.g1, r.stat, 2.0 * r.sys[1], r.shared].map(|number| 100.0 * number);
        let percent = r.percent(r.sys[0]).abs();
        format!(
            "{},{},{g1},{stat},-{stat},{percent}%,-{percent}%,,-{one_sided},{shared},{},6%,-6%",
            r.x, r.q2, -shared
        )
    });
    let each = |of: &dyn Fn(Row) -> String| {
        rows.iter().map(|&row| format!("  - {}\n", of(row))).collect::<String>()
    };
    let errors = |r: Row| {
        format!(
            "[{{label: stat, symerror: {}}}, {{label: sys, asymerror: {{plus: {}, minus: ''}}}}, \
             {{label: 'sys,corr', symerror: {}}}, {{label: 'sys,overall normalization', symerror: 6%}}]",
            r.stat,
            2.0 * r.sys(),
            r.shared
        )
    };
    let yaml = format!(
        "independent_variables:\n- header: {{name: $x$}}\n  values:\n{}dependent_variables:\n\
         - header: {{name: '<Q**2>', units: GEV**2}}\n  values:\n{}- header: {{name: A1(DEUT)}}\n  values:\n{}\
         - header: {{name: $g_1^d$}}\n  values:\n{}",
        each(&|r| format!("{{low: {}, high: {}}}", 0.9 * r.x, 1.1 * r.x)),
        each(&|r| format!("value: {}", r.q2)),
        each(&|r| format!("{{value: {}, errors: [{{symerror: 0.01}}]}}", r.g1 / r.f1)),
        each(&|r| format!("{{value: {}, errors: {}}}", r.g1, errors(r))),
    );
    let decimal_commas = plain_layouts(rows)[0].replace(',', ";").replace('.', ",");
    vec![signs, hepdata, yaml, decimal_commas]
}

fn read(text: &str) -> Result<Data, Error> {
    DataReader::new().parse(&Text::new("t", text))
}

/// Each point in terms of g1: x, Q², the value, and its three kinds of error.
fn as_g1(data: &Data) -> Vec<f64> {
    let numbers = |row: &Measurement| {
        assert_eq!(row.target(), Target::Deuteron);
        let value = row.value().unwrap();
        let shared = row.uncertainties().iter().filter(|error| error.sharing() == Sharing::Shared);
        let shared: f64 = shared.map(|error| error.size().at(value)).sum();
        [
            row.x(),
            row.q2(),
            value / row.factor(),
            row.sigma() / row.factor(),
            shared / row.factor(),
            row.norm(),
        ]
    };
    data.measurements().iter().flat_map(numbers).collect()
}

fn assert_same(found: &[f64], expected: &[f64], accuracy: f64, text: &str) {
    let is_near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= accuracy * b.abs());
    assert!(is_near && found.len() == expected.len(), "{text}\n{found:?}\n{expected:?}");
}

fn expected(rows: &[Row]) -> Vec<f64> {
    rows.iter().flat_map(|r| [r.x, r.q2, r.g1, r.stat.hypot(r.sys()), r.shared, NORM]).collect()
}

#[test]
fn every_layout_gives_the_measurements_that_were_written() {
    for rows in (0..20).map(rows) {
        for text in plain_layouts(&rows).into_iter().chain(other_layouts(&rows)) {
            let data = read(&text).unwrap_or_else(|error| panic!("{text}{error}"));
            assert_same(&as_g1(&data), &expected(&rows), 1e-12, &text);
        }
    }
}

#[test]
fn every_layout_gives_one_fit_and_so_do_its_columns_read_back() {
    let rows = rows(20);
    let outcome = |data: &Data| {
        let fit = fit(data);
        [&[fit.chi2()], fit.posterior().mean(), &fit.posterior().sigma()].concat()
    };
    let expected = outcome(&read(&plain_layouts(&rows)[0]).unwrap());
    for text in plain_layouts(&rows).into_iter().chain(other_layouts(&rows)) {
        let data = read(&text).unwrap();
        assert_same(&outcome(&data), &expected, 1e-7, &text);
        assert_same(&as_g1(&read_back(&data)), &as_g1(&data), 1e-14, &text);
    }
}

pub fn read_back(data: &Data) -> Data {
    let columns: Vec<(String, Cells)> = data.to_columns();
    DataReader::new().of_table(&Table::from_cells("printed", columns).unwrap()).unwrap()
}

#[test]
fn a_column_of_something_else_changes_nothing_or_is_refused() {
    let others = [
        "F2", "R", "g2", "A2", "g1n", "A1p", "x", "Q2", "W", "y", "z", "dilution", "pol", "beam",
        "xg1",
    ];
    let forms = [
        "@",
        "@_err",
        "@_stat",
        "@_sys",
        "d@",
        "stat_@",
        "err(@)",
        "@ error [%]",
        "@_sys_up",
        "@_norm",
        "sigma_@",
    ];
    let (rows, mut rng) = (rows(21), ChaCha8Rng::seed_from_u64(22));
    let (mut unchanged, mut refused) = (0, 0);
    for text in plain_layouts(&rows) {
        for (other, form) in others.iter().flat_map(|other| forms.map(|form| (other, form))) {
            // The error comes alone, or after the quantity that it is of.
            let with_owner = form != "@" && rng.random_bool(0.5);
            let names: Vec<_> = with_owner
                .then(|| other.to_string())
                .into_iter()
                .chain([form.replace('@', other)])
                .collect();
            let place = rng.random_range(0..=text.lines().next().unwrap().split(',').count());
            let widened = text.lines().enumerate().map(|(line, cells)| {
                let mut cells: Vec<_> = cells.split(',').map(String::from).collect();
                let cell = |name: &String| {
                    if line == 0 {
                        name.clone()
                    } else {
                        rng.random_range(0.1..0.4_f64).to_string()
                    }
                };
                cells.splice(place..place, names.iter().map(cell).collect::<Vec<_>>());
                cells.join(",") + "\n"
            });
            let widened: String = widened.collect();
            // A column x is no other thing in a table that has only W.
            match read(&widened) {
                Ok(_) if names[0] == "x" && text.starts_with('W') => {}
                Ok(data) => {
                    assert_same(&as_g1(&data), &expected(&rows), 1e-12, &widened);
                    unchanged += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(unchanged > 200 && refused > 200, "{unchanged} {refused}");
}
