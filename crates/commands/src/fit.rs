//! `helicity fit`.

use anyhow::{Context, Result};
use helicity_fit::{AsymptoticFit, AsymptoticOptions, Fitted, PaperFit, Series};
use helicity_plot::{Axis, Chart, Color, Figure, Label, Place, Trace};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::Session;
use crate::error::require;
use crate::fit_input::{Input, SeriesFlags};
use crate::plot::ShowFlags;
use crate::report::{Report, Warnings};

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Method {
    /// Appendix A: from the second derivative of ln|f|. Needs even spacing
    Paper,
    /// Least squares with η^(−p) and 1/η corrections, with 95% error bars
    Asymptotic,
}

#[derive(Debug, clap::Args, Deserialize)]
#[command(after_help = "\
alpha and omega are per unit of the abscissa, and phi is in radians. For a column of x the abscissa is
ln(1/x), in --start and --end too.

Example:
  helicity solve --eta-max 30 --format csv | helicity fit - --column Q")]
pub struct Arguments {
    #[command(flatten)]
    #[serde(flatten)]
    series: SeriesFlags,
    /// How to fit
    #[arg(long, default_value = "paper")]
    method: Method,
    /// Hold the power p fixed in the asymptotic fit [default: fit it]
    #[arg(long, value_name = "P")]
    power: Option<f64>,
    /// Start the asymptotic fit at this η [default: 0.4 of the last]
    #[arg(long, value_name = "ETA")]
    start: Option<f64>,
    /// Leave out the points past this η
    #[arg(long, value_name = "ETA")]
    end: Option<f64>,
    #[command(flatten)]
    #[serde(flatten)]
    show: ShowFlags,
}

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        let is_plain =
            self.power.is_none() && self.start.is_none() && self.series.error_column.is_none();
        require!(
            is_plain || self.method == Method::Asymptotic,
            "--error-column, --power and --start need --method asymptotic"
        );
        let (plotter, mut warnings) = (self.show.plotter(session)?, Warnings::default());
        let input = self.series.read(&mut warnings)?;
        session.tell("fitting");
        let (fit, mut results) = self.fit(&input.series).with_context(|| input.file.clone())?;
        warnings.add_all(fit.warnings());
        let is_decided =
            !fit.warnings().iter().any(|at| matches!(at, helicity_fit::Warning::Undecided { .. }));
        if results["oscillates"] == false && is_decided {
            warnings.add("the series does not oscillate, so the fit has no cosine");
        }
        results["window"] = json!({"start": fit.window().0, "end": fit.window().1});
        plotter.draw(|| Ok(figure(&input, &*fit)))?;
        let settings = json!({
            "abscissa": input.abscissa,
            "column": input.column,
            "method": if self.method == Method::Paper { "paper" } else { "asymptotic" },
            "power": self.power,
            "start": self.start,
            "end": self.end,
            "error_column": self.series.error_column,
        });
        Ok(self.show.format.records(settings, &[results], warnings))
    }

    fn fit(&self, whole: &Series) -> Result<(Box<dyn Fitted>, Value)> {
        let series = self.end.map_or(Ok(whole.clone()), |end| whole.up_to(end))?;
        if self.method == Method::Paper {
            let fit = PaperFit::new(&series)?;
            return Ok((Box::new(fit.clone()), paper(&fit)));
        }
        let options = AsymptoticOptions::default();
        let options = self.power.map_or(options, |power| options.with_power(power));
        let options = self.start.map_or(options, |start| options.with_start(start));
        let fit = AsymptoticFit::new(&series, options)?;
        Ok((Box::new(fit.clone()), asymptotic(&fit)))
    }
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
    results["chi2"] = json!(fit.chi2());
    results
}

/// The series and the fitted form, both over the fitted envelope.
fn figure(input: &Input, fit: &dyn Fitted) -> Figure {
    let (eta, values, (start, end)) = (input.series.eta(), input.series.values(), fit.window());
    let data = eta.iter().zip(values).map(|(&eta, &value)| (eta, fit.over_envelope(eta, value)));
    let along =
        |from: f64, to: f64| (0..=1000).map(move |n| from + (to - from) * f64::from(n) / 1000.0);
    let form = Trace::line(along(eta[0], eta[eta.len() - 1]).map(|eta| (eta, fit.shape(eta))));
    let size = along(start, end).map(|eta| fit.shape(eta).abs()).fold(1.0, f64::max);
    let x =
        if input.abscissa == "eta" { Label::math("$η$") } else { Label::plain(&input.abscissa) };
    let y = Axis::linear(Label::plain(&format!("{} / fitted envelope", input.column)));
    let chart = Chart::new(Axis::linear(x), y.with_range(-1.3 * size, 2.1 * size))
        .with(Trace::span(start, end).with_label(Label::plain("fitted range")))
        .with(Trace::line(data).with_width(2.0).with_label(Label::plain(&input.column)))
        .with(
            form.with_color(Color::VERMILION).with_dashes(4.0, 2.5).with_label(Label::plain("fit")),
        );
    Figure::single(chart.with_legend(Place::TopRight))
}
