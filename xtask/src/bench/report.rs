//! A run as tables and plots.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use helicity_plot::{Axis, Chart, Color, Figure, Format, Label, Panel, Place, Trace};

use super::measure::{Accuracy, Case, Method, Run};

const METHODS: [(Method, &str); 6] = [
    (Method::Recursion, "paper's recursion"),
    (Method::Direct, "direct"),
    (Method::Fast, "O(N²)"),
    (Method::FastTwoThreads, "O(N²), two threads"),
    (Method::FastBkl, "O(N²), bkl"),
    (Method::FastBklUncut, "O(N²), bkl without its cutoff"),
];

pub fn files(run: &Run, formats: &[Format]) -> Result<BTreeMap<String, Vec<u8>>> {
    let mut files = BTreeMap::from([
        ("bench_targets.md".to_owned(), targets(run)?.into()),
        ("bench_timings.md".to_owned(), timings(run).into()),
    ]);
    for &format in formats {
        files.insert(format!("bench.{}", format.extension()), figure(run).render(format)?);
    }
    Ok(files)
}

fn targets(run: &Run) -> Result<String> {
    let time = |method, steps| {
        let found = run.timings.iter().find(|timing| timing.case == Case { method, steps });
        found
            .map(|timing| timing.seconds)
            .with_context(|| format!("no timing of {method:?} at {steps}"))
    };
    let fast = |steps| time(Method::Fast, steps);
    let rate = (run.multiply_adds_per_point * 4001 * 4001) as f64 / fast(4000)?;
    // The measure, its value, its unit and decimals, and the least and the most that meet the target.
    let rows = [
        (
            "Against the paper's recursion, N = 400",
            time(Method::Recursion, 400)? / fast(400)?,
            "×",
            0,
            5000.0..f64::MAX,
        ),
        (
            "Against the direct solver, N = 2,000",
            time(Method::Direct, 2000)? / fast(2000)?,
            "×",
            0,
            60.0..f64::MAX,
        ),
        (
            "Share of one core's peak multiply-add rate, N = 4,000",
            100.0 * rate / run.peak_rate,
            "%",
            0,
            40.0..f64::MAX,
        ),
        (
            "Two threads against one, N = 4,000",
            fast(4000)? / time(Method::FastTwoThreads, 4000)?,
            "×",
            2,
            1.6..f64::MAX,
        ),
        ("Time from N = 1,000 to 10,000", fast(10_000)? / fast(1000)?, "×", 0, 0.0..120.0),
        (
            "`bkl` against `kps`, N = 4,000",
            time(Method::FastBkl, 4000)? / fast(4000)?,
            "×",
            2,
            0.0..2.5,
        ),
        (
            "The same, `bkl` without its cutoff",
            time(Method::FastBklUncut, 4000)? / fast(4000)?,
            "×",
            2,
            0.0..2.5,
        ),
    ];
    let mut table = "| Measure | Result | Target |\n| --- | --- | --- |\n".to_owned();
    for (measure, value, unit, decimals, target) in rows {
        let bound = if target.start > 0.0 {
            format!("≥ {}", target.start)
        } else {
            format!("≤ {}", target.end)
        };
        let missed = if target.contains(&value) { "" } else { ", missed" };
        table += &format!("| {measure} | {value:.decimals$}{unit} | {bound}{unit}{missed} |\n");
    }
    let Run { processor, cores, depth, multiply_adds_per_point: count, .. } = run;
    let peak = run.peak_rate / 1e9;
    Ok(format!(
        "{table}\n{processor}, {cores} cores. One core's peak is {peak:.1} × 10⁹ multiply-adds a second. \
         The depth is {depth}, which makes {count} of them for each grid point.\n"
    ))
}

fn timings(run: &Run) -> String {
    let mut table =
        "| Solver | N | Time | Peak memory |\n| --- | ---: | ---: | ---: |\n".to_owned();
    for (method, name) in METHODS {
        for timing in run.timings.iter().filter(|timing| timing.case.method == method) {
            let time = match timing.seconds {
                seconds @ 1.0.. => format!("{seconds:.2} s"),
                seconds => format!("{:.1} ms", 1e3 * seconds),
            };
            let memory =
                timing.megabytes.map_or("unknown".to_owned(), |size| format!("{size:.0} MB"));
            table += &format!("| {name} | {} | {time} | {memory} |\n", timing.case.steps);
        }
    }
    table
}

fn figure(run: &Run) -> Figure {
    let seconds = || Axis::log(Label::plain("time in seconds"));
    let steps = Axis::log(Label::math("steps $N$")).with_range(70.0, 3e4);
    let mut scaling = Chart::new(steps, seconds()).with_legend(Place::BottomRight);
    for (n, (method, name)) in METHODS.into_iter().take(4).enumerate() {
        let timings = run.timings.iter().filter(|timing| timing.case.method == method);
        let trace =
            Trace::marked_line(timings.map(|timing| (timing.case.steps as f64, timing.seconds)));
        scaling = scaling
            .with(trace.with_color(Color::nth([1, 2, 0, 3][n])).with_label(Label::plain(name)));
    }
    let trace = |points: &[Accuracy], name| {
        Trace::marked_line(points.iter().map(|at| (at.seconds, at.error)))
            .with_label(Label::plain(name))
    };
    let error = Axis::log(Label::math("relative error of $G$(0, 10)"));
    let accuracy = Chart::new(seconds().with_range(2e-4, 2.0), error)
        .with(trace(&run.one_step, "one step").with_color(Color::VERMILION))
        .with(trace(&run.continuum, "continuum limit"))
        .with_legend(Place::BottomLeft);
    let panels = [("scaling", scaling), ("accuracy against time", accuracy)];
    Figure::grid(2, panels.map(|(title, chart)| Panel::titled(Label::plain(title), chart)))
        .with_panel_size(340.0, 260.0)
}
