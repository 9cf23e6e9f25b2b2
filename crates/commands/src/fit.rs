//! `helicity fit`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use helicity_fit::{AsymptoticFit, AsymptoticOptions, PaperFit, Series};
use helicity_plot::{Axis, Chart, Color, Figure, Label, Place, Trace};
use serde_json::{Value, json};

use crate::exit::{BadArguments, tell};
use crate::output::{FormatFlag, Report};
use crate::plot::PlotFlag;
use crate::progress::Progress;
use crate::table::{DecimalFlag, Table};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Method {
    /// Appendix A: from the second derivative of ln|f|. Needs even spacing and no noise
    Paper,
    /// Least squares with η^(−p) and 1/η corrections, with 95% error bars
    Asymptotic,
}

#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
alpha and omega are per unit of the abscissa, and phi is in radians. The output of `distribution` is
fitted against ln(1/x).

Example:
  helicity solve --eta-max 30 --format csv | helicity fit - --column Q"
)]
pub struct Arguments {
    /// A table, or the JSON of `solve`. Use - for standard input
    file: PathBuf,
    /// The column to fit, by name or by number from 1 [default: the only one]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The column of η [default: the one named eta, or else the first]
    #[arg(long, value_name = "NAME")]
    abscissa: Option<String>,
    /// How to fit
    #[arg(long, default_value = "paper")]
    method: Method,
    /// Hold the power p fixed in the asymptotic fit [default: fit it]
    #[arg(long, value_name = "P")]
    power: Option<f64>,
    /// Start the asymptotic fit at this η [default: 0.4 of the last]
    #[arg(long, value_name = "ETA")]
    start: Option<f64>,
    #[command(flatten)]
    decimal: DecimalFlag,
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    plot: PlotFlag,
}

/// A series, and what its abscissa and its values are called.
struct Input {
    series: Series,
    abscissa: String,
    column: String,
}

fn input(arguments: &Arguments, table: &mut Table) -> Result<Input> {
    let against_x =
        table.known(&["x"]).filter(|_| table.known(&["deltasigma", "deltag"]).is_some());
    let usual = table.known(&["eta"]).or(against_x).or(table.others(&[]).first().copied());
    let abscissa = table.choose("--abscissa", arguments.abscissa.as_deref(), usual.as_slice())?;
    let column =
        table.choose("--column", arguments.column.as_deref(), &table.others(&[abscissa]))?;
    table.sort_by(abscissa)?;
    let (series, abscissa) = if against_x == Some(abscissa) {
        let eta = table.numbers(abscissa)?.into_iter().rev().map(|x| -x.ln()).collect();
        (Series::new(eta, table.numbers(column)?.into_iter().rev().collect()), "ln(1/x)".to_owned())
    } else {
        (Series::new(table.abscissae(abscissa)?, table.numbers(column)?), table.name(abscissa))
    };
    Ok(Input { series: table.blame(series)?, abscissa, column: table.name(column) })
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if arguments.method == Method::Paper && (arguments.power.is_some() || arguments.start.is_some())
    {
        bail!(BadArguments("--power and --start need --method asymptotic".to_owned()));
    }
    let plotter = arguments.plot.prepare()?;
    let mut table = arguments.decimal.read(&arguments.file)?;
    let progress = Progress::start("fitting");
    let input = input(arguments, &mut table)?;
    let (method, results) = match arguments.method {
        Method::Paper => ("paper", paper(&table.blame(PaperFit::new(&input.series))?)),
        Method::Asymptotic => {
            let options = AsymptoticOptions::default();
            let options = arguments.power.map_or(options, |power| options.with_power(power));
            let options = arguments.start.map_or(options, |start| options.with_start(start));
            ("asymptotic", asymptotic(&table.blame(AsymptoticFit::new(&input.series, options))?))
        }
    };
    drop(progress);
    if results["oscillates"] == false {
        tell("note", "the series does not oscillate, so the fit has no cosine");
    }
    plotter.draw(|| Ok(figure(&input, &results)))?;
    let settings = json!({
        "abscissa": input.abscissa,
        "column": input.column,
        "method": method,
        "power": arguments.power,
        "start": arguments.start,
    });
    arguments.format.print(Report { settings, results, columns: Vec::new() })
}

fn paper(fit: &PaperFit) -> Value {
    json!({
        "alpha": fit.alpha(),
        "omega": fit.omega(),
        "phi": fit.phi(),
        "k": fit.k(),
        "oscillates": fit.oscillates(),
        "last_maximum": fit.maxima().last(),
        "omega_from_spacing": fit.omega_from_spacing(),
        "points": fit.regression_points(),
        "rms_residual": fit.rms_residual(),
    })
}

fn asymptotic(fit: &AsymptoticFit) -> Value {
    let mut results = json!({});
    let parameters = [fit.alpha(), fit.omega(), fit.phi(), fit.k(), fit.power()];
    for (key, parameter) in ["alpha", "omega", "phi", "k", "power"].into_iter().zip(parameters) {
        results[key] = json!(parameter.value());
        results[format!("{key}_error")] = json!(parameter.error());
    }
    results["oscillates"] = json!(fit.oscillates());
    results["corrections"] = json!(fit.corrections());
    results["points"] = json!(fit.points());
    results["rms_residual"] = json!(fit.rms_residual());
    results
}

/// The series over the fitted envelope, beside the fitted cosine.
fn figure(input: &Input, results: &Value) -> Figure {
    let [alpha, omega, phi, k, power] =
        ["alpha", "omega", "phi", "k", "power"].map(|key| results[key].as_f64().unwrap_or(0.0));
    let (eta, values) = (input.series.eta(), input.series.values());
    let log_envelope =
        |eta: f64| k.ln() + alpha * eta - if power == 0.0 { 0.0 } else { power * eta.ln() };
    let data = eta
        .iter()
        .zip(values)
        .map(|(&eta, f)| (eta, (f.abs().ln() - log_envelope(eta)).exp().copysign(*f)));
    let along = (0..=1000).map(|n| eta[0] + (eta[eta.len() - 1] - eta[0]) * f64::from(n) / 1000.0);
    let cosine = Trace::line(along.map(|eta| (eta, (omega * eta + phi).cos())));
    let x =
        if input.abscissa == "eta" { Label::math("$η$") } else { Label::plain(&input.abscissa) };
    let y = Axis::linear(Label::plain(&format!("{} / fitted envelope", input.column)))
        .with_range(-1.5, 2.0);
    let chart = Chart::new(Axis::linear(x), y)
        .with(Trace::line(data).with_width(2.0).with_label(Label::plain(&input.column)))
        .with(
            cosine
                .with_color(Color::VERMILION)
                .with_dashes(4.0, 2.5)
                .with_label(Label::plain("fit")),
        );
    Figure::single(chart.with_legend(Place::TopRight))
}
