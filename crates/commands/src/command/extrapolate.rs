//! `helicity extrapolate`.

use anyhow::{Context, Result, ensure};
use helicity_extrapolate::{Extrapolation, Sample, Variables};
use helicity_plot::{Axis, Chart, Color, Figure, Label, Place, Trace};
use helicity_table::{Column, Table};
use serde::Deserialize;

use crate::flags::show::ShowFlags;
use crate::input::source::{self, DecimalFlag, InputSource, blame, choose};
use crate::output::cell::Cell;
use crate::output::fields::Fields;
use crate::output::plot::MOST_LABELS;
use crate::output::report::Report;
use crate::output::warnings::Warnings;
use crate::session::Session;

const STEP: [&str; 4] = ["step", "deltaeta", "deta", "h"];
const RANGE: [&str; 1] = ["etamax"];

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Choice {
    Both,
    Step,
    Range,
}

#[derive(Debug, clap::Args, Deserialize)]
#[command(after_help = "\
Fits a quadratic in the step and 1/eta_max to at least 7 rows, with 3 or more values of each. In one of
the two alone, 3 rows are enough. The error is the paper's: the quadratic extrapolation less the linear
one. The coefficients are those of 1, step, 1/eta_max, step², step/eta_max and 1/eta_max².

Example, for a file with the columns step, eta_max and alpha:
  helicity extrapolate runs.csv --column alpha")]
pub struct Arguments {
    /// A table with the columns step, eta_max and a value, in that order if it has no header.
    /// Use - for standard input
    file: InputSource,
    /// The column to extrapolate, by name or by number from 1 [default: the only other one]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The column of steps [default: step]
    #[arg(long, value_name = "NAME")]
    step_column: Option<String>,
    /// The column of ranges [default: eta_max]
    #[arg(long, value_name = "NAME")]
    eta_max_column: Option<String>,
    /// What to extrapolate in [default: whatever varies]
    #[arg(long)]
    variables: Option<Choice>,
    #[command(flatten)]
    #[serde(flatten)]
    decimal: DecimalFlag,
    #[command(flatten)]
    #[serde(flatten)]
    show: ShowFlags,
}

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        let (plotter, mut warnings) = (self.show.plotter(session)?, Warnings::default());
        let table = self.decimal.table(self.file.read()?, &["step", "etamax"], &mut warnings)?;
        let (mut samples, column) = self.samples(&table, &mut warnings)?;
        // The order of the rows would otherwise show in the last digits.
        samples.sort_by(|a, b| {
            b.step().total_cmp(&a.step()).then(a.eta_max().total_cmp(&b.eta_max()))
        });
        let variables = match self.variables {
            Some(Choice::Both) => Variables::Both,
            Some(Choice::Step) => Variables::Step,
            Some(Choice::Range) => Variables::Range,
            None => Variables::of(&samples),
        };
        let fit = blame(&table, Extrapolation::fit_in(&samples, variables))?;
        if self.variables.is_none() && variables != Variables::Both {
            let (varies, kept) = if variables == Variables::Step {
                ("the step", "range")
            } else {
                ("eta_max", "step")
            };
            warnings
                .add(format!("only {varies} varies, so the result keeps any error of the {kept}"));
        }
        plotter.draw(|| Ok(figure(&samples, &fit, variables, &column)))?;
        let settings = Fields::new()
            .with("column", column)
            .with("variables", (variables != Variables::Both).then(|| Cell::name_of(variables)));
        Ok(self.show.format.records(settings, &[record(&fit, samples.len())], warnings))
    }

    /// The columns of the step and of the range. One of them may be absent.
    fn variables(&self, table: &Table) -> Result<[Option<Column>; 2]> {
        let free = table.others(&[]);
        let flags = [
            ("--step-column", &self.step_column, &STEP[..], Choice::Range),
            ("--eta-max-column", &self.eta_max_column, &RANGE[..], Choice::Step),
        ];
        let is_pair = free.len() == 2;
        let mut found = [None; 2];
        for (n, (flag, asked, stems, without)) in flags.into_iter().enumerate() {
            let usual: Vec<_> = match (table.has_header(), is_pair) {
                (true, _) => table.with_stem(stems),
                (false, true) if self.variables.is_some_and(|choice| choice != without) => {
                    vec![free[0]]
                }
                (false, true) => Vec::new(),
                (false, false) => free.get(n).copied().into_iter().collect(),
            };
            // With a third column, a variable that is not found may only be named otherwise.
            let may_lack = self.variables.map_or(is_pair, |choice| choice == without);
            if asked.is_some() || !usual.is_empty() || !may_lack {
                found[n] = Some(choose(table, flag, asked.as_deref(), &usual)?);
            }
        }
        ensure!(
            found != [None; 2],
            "{}: say which column varies, with --step-column or --eta-max-column",
            table.file()
        );
        Ok(found)
    }

    /// The samples, and the name of their values.
    fn samples(&self, table: &Table, warnings: &mut Warnings) -> Result<(Vec<Sample>, String)> {
        let variables = self.variables(table)?;
        let taken: Vec<_> = variables.into_iter().flatten().collect();
        let column = choose(table, "--column", self.column.as_deref(), &table.others(&taken))?;
        let mut numbers = |column: Option<Column>| {
            column.map_or(Ok(vec![1.0; table.lines().len()]), |at| {
                source::numbers(table, at, warnings)
            })
        };
        let (steps, ranges, values) =
            (numbers(variables[0])?, numbers(variables[1])?, numbers(Some(column))?);
        let sample = |(n, line): (usize, usize)| {
            let checked = || {
                let (step, eta_max) = (steps[n], ranges[n]);
                let sample = Sample::new(step, eta_max, values[n])?;
                ensure!(
                    step < eta_max || taken.len() < 2,
                    "the step {step} is not below eta_max = {eta_max}: check --step-column"
                );
                Ok(sample)
            };
            checked().with_context(|| format!("{}: line {line}", table.file()))
        };
        Ok((table.lines().enumerate().map(sample).collect::<Result<_>>()?, table.name(column)))
    }
}

fn record(fit: &Extrapolation, points: usize) -> Fields {
    let record = Fields::new()
        .with("value", fit.value())
        .with("error", fit.error())
        .with("r_squared", fit.r_squared())
        .with("linear_value", fit.linear().coefficients()[0]);
    let record = match fit.interval(0.95) {
        Ok((low, high)) => {
            record.with_group("interval_95", Fields::new().with("low", low).with("high", high))
        }
        Err(_) => record.with("interval_95", Cell::Missing),
    };
    record.with_list("coefficients", &fit.quadratic().coefficients()).with("points", points)
}

/// The surface cut at each step, and at step zero. `samples` are in order of their step.
fn figure(samples: &[Sample], fit: &Extrapolation, variables: Variables, column: &str) -> Figure {
    let in_step = variables == Variables::Step;
    let place = |sample: &Sample| if in_step { sample.step() } else { sample.eta_max().recip() };
    let surface = |step: f64, x: f64| fit.quadratic().at(if in_step { x } else { step }, x.recip());
    let widest = 1.05 * samples.iter().map(place).fold(0.0, f64::max);
    let cut = |step: f64| {
        Trace::line((0..=50).map(|n| widest * f64::from(n) / 50.0).map(|x| (x, surface(step, x))))
            .with_width(1.0)
    };
    let x = Axis::linear(Label::math(if in_step { "$Δη$" } else { "1/$η$_{max}" }));
    let mut chart =
        Chart::new(x.with_range(-0.03 * widest, widest), Axis::linear(Label::plain(column)));
    for (n, group) in samples.chunk_by(|a, b| in_step || a.step() == b.step()).enumerate() {
        let (step, color) = (group[0].step(), Color::nth(n));
        let is_labelled = variables == Variables::Both && n < MOST_LABELS;
        let label =
            if is_labelled { Label::math(&format!("$Δη$ = {step}")) } else { Label::default() };
        let dots = Trace::points(group.iter().map(|at| (place(at), at.value(), 0.0)));
        chart =
            chart.with(cut(step).with_color(color)).with(dots.with_color(color).with_label(label));
    }
    if variables == Variables::Both {
        let zero_step = cut(0.0).with_color(Color::BLACK).with_dashes(4.0, 2.5);
        chart = chart.with(zero_step.with_label(Label::math("$Δη$ = 0")));
    }
    let limit = Trace::circles([(0.0, fit.value(), fit.error())]).with_color(Color::BLACK);
    let legend = if surface(0.0, widest) < fit.value() { Place::TopRight } else { Place::TopLeft };
    Figure::single(chart.with(limit).with_legend(legend))
}
