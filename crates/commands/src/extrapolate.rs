//! `helicity extrapolate`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use helicity_extrapolate::{Extrapolation, Sample};
use helicity_plot::{Axis, Chart, Color, Figure, Label, Place, Trace};
use serde_json::json;

use crate::output::{FormatFlag, Report};
use crate::plot::PlotFlag;
use crate::table::{DecimalFlag, Table};

#[derive(clap::Args)]
#[command(after_help = "\
Fits a quadratic in the step and 1/eta_max to at least 7 rows, with 3 or more values of each. The error
is the paper's: the quadratic extrapolation less the linear one. Both are in the unit of the column.
The coefficients are those of 1, step, 1/eta_max, step², step/eta_max and 1/eta_max².

Example, for a file with the columns step, eta_max and alpha:
  helicity extrapolate runs.csv --column alpha")]
pub struct Arguments {
    /// A table with the columns step, eta_max and a value, in that order if it has no header.
    /// Use - for standard input
    file: PathBuf,
    /// The column to extrapolate, by name or by number from 1 [default: the only other one]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The column of steps [default: step]
    #[arg(long, value_name = "NAME")]
    step_column: Option<String>,
    /// The column of ranges [default: eta_max]
    #[arg(long, value_name = "NAME")]
    eta_max_column: Option<String>,
    #[command(flatten)]
    decimal: DecimalFlag,
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    plot: PlotFlag,
}

/// The samples, and the name of their values.
fn samples(arguments: &Arguments, table: &Table) -> Result<(Vec<Sample>, String)> {
    let find = |flag, asked: &Option<String>, names: &[&str], position: usize| {
        let usual = if table.has_header() {
            table.known(names)
        } else {
            table.others(&[]).get(position).copied()
        };
        table.choose(flag, asked.as_deref(), usual.as_slice())
    };
    let step =
        find("--step-column", &arguments.step_column, &["step", "deltaeta", "deta", "h"], 0)?;
    let eta_max = find("--eta-max-column", &arguments.eta_max_column, &["etamax"], 1)?;
    let column =
        table.choose("--column", arguments.column.as_deref(), &table.others(&[step, eta_max]))?;
    let (steps, ranges, values) =
        (table.numbers(step)?, table.numbers(eta_max)?, table.numbers(column)?);
    let sample = |(n, line): (usize, usize)| {
        let checked = || {
            let (step, eta_max) = (steps[n], ranges[n]);
            let sample = Sample::new(step, eta_max, values[n])?;
            ensure!(
                step < eta_max,
                "the step {step} is not below eta_max = {eta_max}: check --step-column"
            );
            Ok(sample)
        };
        checked().with_context(|| format!("{}: line {line}", table.file))
    };
    Ok((table.lines().enumerate().map(sample).collect::<Result<_>>()?, table.name(column)))
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let plotter = arguments.plot.prepare()?;
    let table = arguments.decimal.read(&arguments.file)?;
    let (mut samples, column) = samples(arguments, &table)?;
    // The order of the rows would otherwise show in the last digits.
    samples.sort_by(|a, b| b.step().total_cmp(&a.step()).then(a.eta_max().total_cmp(&b.eta_max())));
    let fit = table.blame(Extrapolation::fit(&samples))?;
    plotter.draw(|| Ok(figure(&samples, &fit, &column)))?;
    let (low, high) = fit.interval(0.95)?;
    let results = json!({
        "value": fit.value(),
        "error": fit.error(),
        "r_squared": fit.r_squared(),
        "linear_value": fit.linear().coefficients()[0],
        "interval_95": {"low": low, "high": high},
        "coefficients": fit.quadratic().coefficients(),
        "points": samples.len(),
    });
    arguments.format.print(Report {
        settings: json!({"column": column}),
        results,
        columns: Vec::new(),
    })
}

/// The surface cut at each step, and at step zero. `samples` are in order of their step.
fn figure(samples: &[Sample], fit: &Extrapolation, column: &str) -> Figure {
    let widest = 1.05 * samples.iter().map(|sample| sample.eta_max().recip()).fold(0.0, f64::max);
    let cut = |step: f64| {
        let along = (0..=50).map(|n| widest * f64::from(n) / 50.0);
        Trace::line(along.map(|inverse| (inverse, fit.quadratic().at(step, inverse.recip()))))
            .with_width(1.0)
    };
    let x = Axis::linear(Label::math("1/$η$_{max}")).with_range(-0.03 * widest, widest);
    let mut chart = Chart::new(x, Axis::linear(Label::plain(column)));
    for (n, group) in samples.chunk_by(|a, b| a.step() == b.step()).enumerate() {
        let dots = Trace::points(group.iter().map(|at| (at.eta_max().recip(), at.value(), 0.0)));
        let label = if n < 6 {
            Label::math(&format!("$Δη$ = {}", group[0].step()))
        } else {
            Label::default()
        };
        let color = Color::nth(n);
        chart = chart
            .with(cut(group[0].step()).with_color(color))
            .with(dots.with_color(color).with_label(label));
    }
    let limit = Trace::circles([(0.0, fit.value(), fit.error())]).with_color(Color::BLACK);
    let zero_step =
        cut(0.0).with_color(Color::BLACK).with_dashes(4.0, 2.5).with_label(Label::math("$Δη$ = 0"));
    let falls = fit.quadratic().at(0.0, widest.recip()) < fit.value();
    Figure::single(chart.with(zero_step).with(limit).with_legend(if falls {
        Place::TopRight
    } else {
        Place::TopLeft
    }))
}
