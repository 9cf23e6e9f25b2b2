//! `helicity fit`.

use anyhow::{Context, Result};
use helicity_fit::{AsymptoticFit, AsymptoticOptions, Fitted, PaperFit, Series};
use helicity_plot::{Axis, Chart, Color, Figure, Label, Place, Trace};
use serde::{Deserialize, Serialize};

use crate::error::require;
use crate::flags::defaults;
use crate::flags::show::ShowFlags;
use crate::input::series::{NamedSeries, SeriesFlags};
use crate::output::cell::Cell;
use crate::output::fields::Fields;
use crate::output::report::Report;
use crate::output::warnings::Warnings;
use crate::session::Session;

#[derive(Debug, Clone, Copy, Default, PartialEq, clap::ValueEnum, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum FitMethod {
    /// Appendix A: from the second derivative of ln|f|. Needs even spacing
    #[default]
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
    #[arg(long, value_enum, default_value_t)]
    #[serde(default, deserialize_with = "defaults::if_null")]
    method: FitMethod,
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

/// A fit by either method.
struct FitOutcome {
    fit: Box<dyn Fitted>,
    oscillates: bool,
    /// What its method reports of it.
    record: Fields,
}

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        let is_plain =
            self.power.is_none() && self.start.is_none() && self.series.error_column.is_none();
        require!(
            is_plain || self.method == FitMethod::Asymptotic,
            "--error-column, --power and --start need --method asymptotic"
        );
        let (plotter, mut warnings) = (self.show.plotter(session)?, Warnings::default());
        let mut input = self.series.read(&mut warnings)?;
        session.tell("fitting");
        let mut outcome = self.fit(&input.series);
        let is_uneven = |error: &anyhow::Error| {
            matches!(error.downcast_ref(), Some(helicity_fit::Error::Uneven { .. }))
        };
        if outcome.as_ref().is_err_and(is_uneven)
            && let Some(rounded) = self.series.read_as_rounded()
            && let Ok(restored) = self.fit(&rounded.series)
        {
            warnings.add("the abscissae are uneven by no more than their last digit, so they were taken for even ones that were rounded");
            (input, outcome) = (rounded, Ok(restored));
        }
        let FitOutcome { fit, oscillates, record } = outcome.with_context(|| input.file.clone())?;
        warnings.add_all(fit.warnings());
        let is_decided =
            !fit.warnings().iter().any(|at| matches!(at, helicity_fit::Warning::Undecided { .. }));
        if !oscillates && is_decided {
            warnings.add("the series does not oscillate, so the fit has no cosine");
        }
        let (start, end) = fit.window();
        let record =
            record.with_group("window", Fields::new().with("start", start).with("end", end));
        plotter.draw(|| Ok(figure(&input, &*fit)))?;
        let settings = Fields::new()
            .with("abscissa", input.abscissa)
            .with("column", input.column)
            .with("method", Cell::name_of(self.method))
            .with("power", self.power)
            .with("start", self.start)
            .with("end", self.end)
            .with("error_column", self.series.error_column.as_deref());
        Ok(self.show.format.records(settings, &[record], warnings))
    }

    fn fit(&self, whole: &Series) -> Result<FitOutcome> {
        let series = self.end.map_or(Ok(whole.clone()), |end| whole.up_to(end))?;
        if self.method == FitMethod::Paper {
            return Ok(paper(PaperFit::new(&series)?));
        }
        let options = AsymptoticOptions::default();
        let options = self.power.map_or(options, |power| options.with_power(power));
        let options = self.start.map_or(options, |start| options.with_start(start));
        Ok(asymptotic(AsymptoticFit::new(&series, options)?))
    }
}

fn paper(fit: PaperFit) -> FitOutcome {
    let record = Fields::new()
        .with("alpha", fit.alpha())
        .with("omega", fit.omega())
        .with("phi", fit.phi())
        .with("k", fit.k())
        .with("oscillates", fit.oscillates())
        .with("last_maximum", fit.maxima().last().copied())
        .with("omega_from_spacing", fit.omega_from_spacing())
        .with("points", fit.regression_points())
        .with("rms_residual", fit.rms_residual());
    FitOutcome { oscillates: fit.oscillates(), record, fit: Box::new(fit) }
}

fn asymptotic(fit: AsymptoticFit) -> FitOutcome {
    let mut record = Fields::new();
    let parameters = [fit.alpha(), fit.omega(), fit.phi(), fit.k(), fit.power()];
    for (key, parameter) in ["alpha", "omega", "phi", "k", "power"].into_iter().zip(parameters) {
        record =
            record.with(key, parameter.value()).with(&format!("{key}_error"), parameter.error());
    }
    let record = record
        .with("oscillates", fit.oscillates())
        .with("corrections", fit.corrections())
        .with("points", fit.points())
        .with("rms_residual", fit.rms_residual())
        .with("chi2", fit.chi2());
    FitOutcome { oscillates: fit.oscillates(), record, fit: Box::new(fit) }
}

/// The series and the fitted form, both over the fitted envelope.
fn figure(input: &NamedSeries, fit: &dyn Fitted) -> Figure {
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
