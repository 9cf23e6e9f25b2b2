//! The exact α and ω as functions of N_f.

use helicity_asymptotics::Intercept;
use helicity_plot::{Axis, Chart, Color, Figure, Panel, Place, Trace};
use rayon::prelude::*;

use crate::check::{Check, published};
use crate::error::Result;
use crate::items::pade;
use crate::section::{Section, line, math};
use crate::settings::{FLAVORS, equations};
use crate::study::Study;
use crate::table::{Plotted, ResultTable, TableCell};

const SINGLET_SETS: [&str; 5] = ["kps", "kps-large-nc", "ctt-large-nc", "ctt", "bkl"];

const MOST_FLAVORS: f64 = 12.0;

/// N_f, α and ω.
type InterceptRow = [f64; 3];

fn rows(set: &str, flavors: Vec<f64>) -> Result<Vec<InterceptRow>> {
    let row = |nf| {
        let exact = Intercept::new(&equations(set, nf)?)?;
        Ok([nf, exact.alpha(), exact.omega()])
    };
    flavors.into_par_iter().map(row).collect()
}

/// The columns N_f, α and ω, with more points where the oscillation sets in like a square root.
fn sweep(set: &str, plotted: &mut Plotted) -> Result<[Vec<f64>; 3]> {
    const INTERVALS: u32 = 48;
    let spacing = MOST_FLAVORS / f64::from(INTERVALS);
    let mut all = rows(set, (0..=INTERVALS).map(|n| spacing * f64::from(n)).collect())?;
    if let Some(onset) = all.windows(2).find(|pair| pair[0][2] == 0.0 && pair[1][2] > 0.0) {
        let finer = (1..16).filter(|&n| n != 8).map(|n| onset[0][0] + spacing * f64::from(n) / 8.0);
        all.extend(rows(set, finer.collect())?);
        all.sort_by(|a, b| a[0].total_cmp(&b[0]));
    }
    let keys = ["nf", "alpha", "omega"];
    Ok(std::array::from_fn(|n| {
        plotted.column(format!("{set}_{}", keys[n]), all.iter().map(|row| row[n]))
    }))
}

fn chart(symbol: &str) -> Chart {
    Chart::new(Axis::linear(math("$N_f$")), Axis::linear(math(symbol)))
}

pub(super) fn paper(_: &Study) -> Result<Section> {
    let mut plotted = Plotted::default();
    let [nf, alpha, omega] = sweep("kps", &mut plotted)?;
    let coefficients = ["eq29.a", "eq29.b"].map(|id| published(id).value());
    let eq29 = plotted.column("eq29_omega", nf.iter().map(|&nf| pade(coefficients, nf)));
    let eq29 =
        line(&nf, &eq29).with_color(Color::GREEN).with_dashes(5.0, 3.0).with_label(math("Eq. 29"));
    plotted.column("table1_nf", FLAVORS);
    let panels = [("alpha", "$α$", alpha, None), ("omega", "$ω$", omega, Some(eq29))];
    let panels = panels.map(|(key, symbol, exact, approximation)| {
        let mut chart = chart(symbol).with(line(&nf, &exact).with_label(math("exact")));
        chart = approximation.into_iter().fold(chart, Chart::with);
        for (name, offset) in [("G", -0.1), ("Q", 0.1)] {
            let entries = FLAVORS.map(|nf| published(&format!("table1.nf{nf}.{key}_{name}")));
            let values =
                plotted.column(format!("table1_{key}_{name}"), entries.map(|at| at.value()));
            let errors = entries.map(|at| at.error().unwrap_or(0.0));
            let errors = plotted.column(format!("table1_{key}_{name}_error"), errors);
            let points = (0..FLAVORS.len()).map(|n| (FLAVORS[n] + offset, values[n], errors[n]));
            let trace = if name == "G" { Trace::points(points) } else { Trace::circles(points) };
            chart = chart.with(
                trace.with_color(Color::BLACK).with_label(math(format!("Table I, ${name}$"))),
            );
        }
        let place = if key == "alpha" { Place::TopMiddle } else { Place::TopLeft };
        Panel::from(chart.with_legend(place))
    });
    let text = "The paper's equations at $N_c$ = 3, in units of κ. The published points are set slightly \
        to each side of their $N_f$. α has a minimum, and ω starts as √$N_f$, which the form of Eq. 29 \
        cannot follow.";
    Ok(Section::figure(text, Figure::grid(2, panels).with_panel_size(320.0, 240.0), plotted))
}

pub(super) fn all_sets(_: &Study) -> Result<Section> {
    const TABULATED: [f64; 7] = [0.0, 2.0, 3.0, 4.0, 5.0, 6.0, 12.0];
    let (mut plotted, mut tabulated) = (Plotted::default(), Vec::new());
    let mut charts = [("$α$", 2.2, 3.8), ("$ω$", -0.05, 1.25)].map(|(symbol, low, high)| {
        Chart::new(Axis::linear(math("$N_f$")), Axis::linear(math(symbol)).with_range(low, high))
    });
    for set in SINGLET_SETS {
        let [nf, alpha, omega] = sweep(set, &mut plotted)?;
        let style = |trace: Trace| match set {
            "kps" => trace,
            "kps-large-nc" => trace.with_color(Color::SKY).with_dashes(1.5, 2.0),
            "ctt-large-nc" => trace.with_color(Color::GREY).with_dashes(7.0, 2.5),
            "ctt" => trace.with_color(Color::GREEN).with_dashes(4.0, 2.0),
            _ => trace.with_color(Color::VERMILION).with_width(2.0),
        };
        let [of_alpha, of_omega] = charts;
        let labelled = style(line(&nf, &omega)).with_label(math(set));
        charts = [of_alpha.with(style(line(&nf, &alpha))), of_omega.with(labelled)];
        let at = |wanted| nf.iter().position(|&nf| nf == wanted).expect("the sweep has whole N_f");
        tabulated.push(TABULATED.map(at).map(|row| (alpha[row], omega[row])));
    }

    let names = SINGLET_SETS.map(|set| (set, set));
    let mut table = ResultTable::new("intercepts", [("nf", "$N_f$")].into_iter().chain(names));
    for (row, nf) in TABULATED.into_iter().enumerate() {
        let cell = |(alpha, omega): (f64, f64)| {
            let frequency = if omega > 0.0 { format!(" ± {omega:.5}i") } else { String::new() };
            TableCell::Text(format!("{alpha:.5}{frequency}"))
        };
        table.push(
            [TableCell::Number(nf, 0)]
                .into_iter()
                .chain(tabulated.iter().map(|set| cell(set[row]))),
        );
    }
    let text = "α ± iω at $N_c$ = 3, in units of κ. The equations of 2022 and later grow faster than the \
        paper's, and do not oscillate for $N_f$ up to 5.";
    let figure = Figure::grid(2, charts).with_panel_size(320.0, 240.0);
    Ok(Section {
        tables: vec![table],
        checks: published_intercepts()?,
        ..Section::figure(text, figure, plotted)
    })
}

fn published_intercepts() -> Result<Vec<Check>> {
    let exact = Intercept::new(&equations("bkl", 2.0)?)?;
    let ratio =
        exact.delta_g_over_delta_sigma().expect("bkl defines both, and they do not oscillate");
    let values = [
        ("ctt_large_nc.alpha", Intercept::new(&equations("ctt-large-nc", 0.0)?)?.alpha()),
        ("bkl.nf2.alpha", exact.alpha()),
        ("bkl.nf2.delta_g_over_delta_sigma", ratio),
    ];
    let check = |(id, value)| Check::new(id, value, 0.0).with_note(published(id).source());
    Ok(values.into_iter().map(check).collect())
}
