//! A run as tables and plots.

use std::collections::BTreeMap;

use anyhow::Result;
use helicity_plot::{Axis, Chart, Color, Figure, Format, Label, Panel, Place, Trace};

use crate::record::Case::{self, *};
use crate::record::{Accuracy, Benchmark, PYTHON_STEPS, Timing};

/// What a row says if the run lacks one of its cases.
const NOT_MEASURED: &str = "not measured";

/// The tables, and the figure in each of `formats`, by file name.
///
/// # Errors
///
/// If the figure cannot be drawn.
pub fn files(run: &Benchmark, formats: &[Format]) -> Result<BTreeMap<String, Vec<u8>>> {
    let mut files = BTreeMap::from([
        ("bench_ratios.md".to_owned(), ratios(run).into()),
        ("bench_timings.md".to_owned(), timings(run).into()),
    ]);
    for &format in formats {
        files.insert(format!("bench.{}", format.extension()), figure(run).render(format)?);
    }
    Ok(files)
}

/// What a case is, and its number of steps or points if it has one.
fn describe(case: Case) -> (&'static str, Option<usize>) {
    match case {
        Recursion(steps) => ("paper's recursion", Some(steps)),
        Direct(steps) => ("direct", Some(steps)),
        Fast(steps) => ("O(N²)", Some(steps)),
        FastTwoThreads(steps) => ("O(N²), two threads", Some(steps)),
        FastBkl(steps) => ("O(N²), `bkl`", Some(steps)),
        FastBklUncut(steps) => ("O(N²), `bkl` without its cutoff", Some(steps)),
        WithStepError(steps) => ("O(N²), with `step_error`", Some(steps)),
        SolveCommand(steps) => ("`helicity solve`", Some(steps)),
        SolveCommandWithPlane(steps) => ("`helicity solve --output plane.npz`", Some(steps)),
        FirstOrderLimit => ("G(0, 10) to 1e-8, at first order", None),
        Limit => ("G(0, 10) to 1e-8", None),
        FirstOrderLine => ("The line up to η = 10 to 1e-8, at first order", Some(101)),
        Line => ("The line up to η = 10 to 1e-8", Some(101)),
        FieldRecursion => ("Running `ctt`, by JAM's recursion at step 0.02", None),
        Running => ("Running `ctt` to 1e-6", None),
        RunningFlavors => ("The same with three flavours", None),
        Responses => ("The same, all 15 responses", None),
        ResponsesTwoThreads => ("The same on two threads", None),
        WideRange => ("Running `ctt` to 1e-6, x down to 1e-8 and Q² up to 1e4", Some(200)),
        WideResponses => ("The same, all 15 responses", Some(200)),
        WideResponsesTwoThreads => ("The same on two threads", Some(200)),
        Infer => ("`helicity infer`", Some(51)),
        InferPoints(count) => ("`helicity infer`, made-up points", Some(count)),
        InferPriorScan => ("`helicity infer`, 20 widths of the prior", Some(51)),
        InferAutoPrior => ("`helicity infer --prior auto`", Some(51)),
        InferPositivity => ("`helicity infer --positivity 10 --pdf made-up`", Some(51)),
        InferJam => ("`helicity infer`, JAM's asymmetries", Some(226)),
    }
}

fn ratios(run: &Benchmark) -> String {
    let time = |case: Case| Some(run.timings.iter().find(|timing| timing.case == case)?.seconds);
    let ratio =
        |slow, quick, decimals: usize| Some(format!("{:.decimals$}×", time(slow)? / time(quick)?));
    let close = |case: Case| {
        let found = run.close_ratios.iter().find(|ratio| ratio.case == case);
        found.map(|ratio| format!("{:.2}×", ratio.median))
    };
    let work = (run.multiply_adds_per_point * 4001 * 4001) as f64;
    // A share above 1 means that the loop which measures the peak did not reach it.
    let share =
        time(Fast(4000)).map(|seconds| work / seconds / run.peak_rate).filter(|&own| own <= 1.0);
    let python = run.python_seconds.zip(time(WithStepError(PYTHON_STEPS)));
    let python = python.map(|(seconds, in_rust)| format!("{:.2}×", seconds / in_rust));
    let rows = [
        ("JAM's recursion against running `ctt` to 1e-6", ratio(FieldRecursion, Running, 0)),
        ("The error of that recursion in ΔG", Some(format!("{:.1}%", 100.0 * run.field_error))),
        (
            "G(0, 10) to 1e-8: first order against the solver's choice",
            ratio(FirstOrderLimit, Limit, 1),
        ),
        ("The same for the whole line up to there", ratio(FirstOrderLine, Line, 1)),
        (
            "All 15 responses against one solution with three flavours",
            ratio(Responses, RunningFlavors, 1),
        ),
        ("The same, against one with equal flavours", ratio(Responses, Running, 1)),
        ("All 15 responses: one thread against two", ratio(Responses, ResponsesTwoThreads, 2)),
        ("The same, for x down to 1e-8", ratio(WideResponses, WideResponsesTwoThreads, 2)),
        ("`helicity infer` against `kps` at N = 4,000", ratio(Infer, Fast(4000), 2)),
        ("The same for JAM's asymmetries, reading included", ratio(InferJam, Fast(4000), 2)),
        (
            "`helicity infer` on 10,000 points against the default",
            ratio(InferPoints(10_000), Infer, 1),
        ),
        ("With 20 widths of the prior against the default", ratio(InferPriorScan, Infer, 2)),
        ("With `--prior auto` against the default", ratio(InferAutoPrior, Infer, 2)),
        ("With `--positivity` against the default", ratio(InferPositivity, Infer, 2)),
        (
            "`helicity infer`, from 1,000 to 10,000 points",
            ratio(InferPoints(10_000), InferPoints(1000), 1),
        ),
        ("`solve` from Python against Rust, N = 200", python),
        (
            "Share of one core's peak multiply-add rate, N = 4,000",
            share.map(|share| format!("{:.0}%", 100.0 * share)),
        ),
        ("With `step_error` against without, N = 2,000", close(WithStepError(2000))),
        ("The same, N = 4,000", close(WithStepError(4000))),
        ("`helicity solve` against its solution, N = 4,000", close(SolveCommand(4000))),
        ("One thread against two, N = 4,000", ratio(Fast(4000), FastTwoThreads(4000), 2)),
        ("From N = 1,000 to 10,000", ratio(Fast(10_000), Fast(1000), 0)),
        (
            "`bkl` without its cutoff against `kps`, N = 4,000",
            ratio(FastBklUncut(4000), Fast(4000), 2),
        ),
    ];
    let row = |(measure, result): &(&str, Option<String>)| {
        format!("| {measure} | {} |\n", result.as_deref().unwrap_or(NOT_MEASURED))
    };
    let table: String = rows.iter().map(row).collect();
    let Benchmark { processor, cores, depth, multiply_adds_per_point: count, .. } = run;
    let peak = run.peak_rate / 1e9;
    format!(
        "| Measure | Result |\n| --- | ---: |\n{table}\n{processor}, {cores} cores. One core's peak is \
         {peak:.1} × 10⁹ multiply-adds a second. The depth is {depth}, which makes {count} of them for \
         each grid point.\n"
    )
}

fn timings(run: &Benchmark) -> String {
    let row = |timing: &Timing| {
        let (name, size) = describe(timing.case);
        let time = match timing.seconds {
            seconds @ 1.0.. => format!("{seconds:.2} s"),
            seconds => format!("{:.1} ms", 1e3 * seconds),
        };
        let memory = timing.megabytes.map_or("unknown".to_owned(), |size| format!("{size:.0} MB"));
        format!(
            "| {name} | {} | {time} | {memory} |\n",
            size.map_or(String::new(), |size| size.to_string())
        )
    };
    let rows: String = run.timings.iter().map(row).collect();
    format!("| Case | Steps or points | Time | Peak memory |\n| --- | ---: | ---: | ---: |\n{rows}")
}

fn figure(run: &Benchmark) -> Figure {
    let seconds = || Axis::log(Label::plain("time in seconds"));
    let steps = Axis::log(Label::math("steps $N$")).with_range(70.0, 1.5e4);
    let mut scaling = Chart::new(steps, seconds()).with_legend(Place::BottomRight);
    for (case, color) in [(Recursion(0), 1), (Direct(0), 2), (Fast(0), 0), (FastTwoThreads(0), 3)] {
        let (name, _) = describe(case);
        let points = run.timings.iter().filter_map(|timing| match describe(timing.case) {
            (own, Some(steps)) if own == name => Some((steps as f64, timing.seconds)),
            _ => None,
        });
        let trace = Trace::marked_line(points).with_color(Color::nth(color));
        scaling = scaling.with(trace.with_label(Label::plain(name)));
    }
    let trace = |points: &[Accuracy], name| {
        Trace::marked_line(points.iter().map(|at| (at.seconds, at.error)))
            .with_label(Label::plain(name))
    };
    let error = Axis::log(Label::math("relative error of $G$(0, 10)"));
    let accuracy = Chart::new(seconds().with_range(2e-4, 2.0), error)
        .with(trace(&run.one_step, "one step").with_color(Color::VERMILION))
        .with(trace(&run.continuum, "continuum limit"))
        .with_legend(Place::BottomRight);
    let panels = [("scaling", scaling), ("accuracy against time", accuracy)];
    Figure::grid(2, panels.map(|(title, chart)| Panel::titled(Label::plain(title), chart)))
        .with_panel_size(340.0, 260.0)
}
