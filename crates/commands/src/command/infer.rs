//! `helicity infer`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use helicity_distributions::{Distribution, Model};
use helicity_inference::{Analysis, Forecast, Inference, Prediction, Prior};
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

use crate::error::require;
use crate::flags::analysis::AnalysisFlags;
use crate::flags::defaults::{self, help};
use crate::flags::keys;
use crate::flags::points::{ModelFlags, PointFlags, Points, with_defaults_of_a_fit};
use crate::flags::show::ShowFlags;
use crate::input::measurements::{ABOUT_TABLES, TableFlags};
use crate::output::comparison;
use crate::output::fields::Fields;
use crate::output::files::{Destination, extension};
use crate::output::frame::Frame;
use crate::output::report::{Layout, Report, joined};
use crate::output::warnings::Warnings;
use crate::session::Session;

const USUAL_X: [f64; 5] = [0.05, 1e-2, 1e-3, 1e-4, 1e-5];
const USUAL_X_MIN: f64 = 1e-5;

const USUAL_QUANTITIES: [Distribution; 4] = [
    Distribution::G1Proton,
    Distribution::G1Neutron,
    Distribution::DeltaSigma,
    Distribution::DeltaG,
];

/// One of the numbers that are reported of a prediction.
struct Statistic {
    /// What follows the quantity's name in JSON and CSV.
    suffix: &'static str,
    /// Its name in the table.
    heading: &'static str,
    of: fn(Prediction) -> Option<f64>,
}

const STATISTICS: [Statistic; 6] = [
    Statistic { suffix: "", heading: "mean", of: |at| Some(at.mean()) },
    Statistic { suffix: "_sigma", heading: "sigma", of: |at| Some(at.sigma()) },
    Statistic {
        suffix: "_sigma_without_planned",
        heading: "sigma_without_planned",
        of: Prediction::sigma_without_planned,
    },
    Statistic { suffix: "_error", heading: "numerical_error", of: |at| Some(at.error()) },
    Statistic { suffix: "_prior_share", heading: "prior_share", of: |at| Some(at.prior_share()) },
    Statistic { suffix: "_prior_shift", heading: "prior_shift", of: |at| Some(at.prior_shift()) },
];

#[derive(Debug, clap::Args, Deserialize)]
#[command(
    mut_arg("x", |flag| flag.help("Bjorken x: a list, or FIRST:LAST:COUNT [default: 0.05,1e-2:1e-5:4]")),
    mut_arg("quantity", |flag| flag.help("As for `distribution` [default: g1-p,g1-n,delta-sigma,delta-g]")),
    mut_args(with_defaults_of_a_fit),
    after_help = format!("\
{ABOUT_TABLES}

The fit is repeated with a prior 3 times narrower and 3 times wider. prior_share is the power of the
prior that sigma grows with: 0 if the data decide, 1 if the prior does. prior_shift is how far the mean
moves, in units of sigma.

Example:
  helicity infer --x 0.01,0.001 --output posterior.json")
)]
pub struct Arguments {
    #[command(flatten)]
    #[serde(flatten)]
    analysis: AnalysisFlags,
    #[arg(long)]
    #[arg(help = help(
        "The prior's standard deviation for each coefficient of the initial condition",
        Prior::USUAL_WIDTH
    ))]
    prior: Option<f64>,
    #[command(flatten)]
    #[serde(flatten)]
    points: PointFlags,
    #[arg(long, value_name = "X")]
    #[arg(help = help("The moments run from this x to x_start", USUAL_X_MIN))]
    x_min: Option<f64>,
    #[command(flatten)]
    #[serde(flatten)]
    model: ModelFlags,
    /// Also save the posterior with its model, for `distribution --parameters` and `replicas`
    #[arg(long, value_name = "FILE.json", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Adds the text of that file to the results, for a shell that can hand it on.
    #[arg(skip)]
    #[serde(default, deserialize_with = "defaults::if_null")]
    posterior: bool,
    #[command(flatten)]
    #[serde(flatten)]
    show: ShowFlags,
    #[command(flatten)]
    #[serde(flatten)]
    tables: TableFlags,
}

pub(super) fn from_keys<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Arguments, D::Error> {
    keys::checked_with(deserializer, &["posterior"])
}

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        let mut warnings = Warnings::default();
        let models = self.model.models(Some(Analysis::default().model()), &mut warnings)?;
        require!(models.each.len() == 1, "a fit is for one N_f");
        let (model, solver) = (models.first(), session.solver(self.points.threads)?);
        let prior = self.prior.unwrap_or(Prior::USUAL_WIDTH);
        let quantities = self.points.quantities(|| Ok(defined(model, &USUAL_QUANTITIES)))?;
        let analysis = self
            .analysis
            .analysis(model.able_to_give(&quantities))?
            .with_prior(Prior::of_width(prior)?);
        let x_min = self.x_min.or(Some(USUAL_X_MIN).filter(|&x| x < model.x_start()));
        let points = self.points.points(model, &USUAL_X, x_min)?;
        let destination =
            self.output.as_deref().map(|path| destination(path, session)).transpose()?;
        let plotter = self.show.plotter(session)?;

        let data = self.tables.read(&[])?;
        let fit = analysis.fit(&solver, &data)?;
        let forecast = fit.predict(&solver, &quantities, &points.probes)?;
        warnings.add_all(fit.warnings().iter().chain(&forecast.warnings()));
        if fit.points() == 0 {
            warnings.add("add --data built-in to see what they add to the published measurements");
        }
        plotter.draw(|| {
            let [p, _, sigma, g] = USUAL_QUANTITIES;
            let drawn = self.points.quantities(|| Ok(defined(model, &[p, sigma, g])))?;
            let least = points.probes.iter().map(|probe| probe.x()).fold(1.0, f64::min);
            let probes = fit.probes_to_draw(least, points.q2.values[0]);
            Ok(fit.figure(&fit.predict(&solver, &drawn, &probes)?))
        })?;
        if let Some(destination) = destination {
            destination.write(fit.posterior().to_json()? + "\n")?;
        }

        let own = self
            .tables
            .settings(&[])
            .and(self.analysis.settings(Fields::new().with("prior", prior)));
        let frames = frames(&points, &forecast);
        let mut results = joined(summary(&fit), frames[0].to_arrays());
        results["moments"] = x_min.map(|_| frames[1].to_scalars()).into();
        results = joined(results, details(&fit));
        results["readings"] = json!(data.readings());
        if self.posterior {
            results["posterior"] = fit.posterior().to_json()?.into();
        }
        let settings = models.settings(Fields::new(), Some(&points), own);
        let report =
            self.show.format.rows(settings, results, points.with_moments(&frames), warnings);
        Ok(Report {
            layout: Layout::Lines(lines(&fit, &points, &forecast)),
            ..report.with_data(fit.comparison())
        })
    }
}

fn destination<'a>(path: &Path, session: &'a Session) -> Result<Destination<'a>> {
    require!(extension(path) == "json", "cannot save a posterior as {}: use .json", path.display());
    Destination::new(path, session)
}

/// Those of `wanted` that the model has.
fn defined(model: &Model, wanted: &[Distribution]) -> Vec<Distribution> {
    wanted.iter().copied().filter(|of| of.observable(model.equations()).is_ok()).collect()
}

fn summary(fit: &Inference) -> Value {
    json!({"points": fit.points(), "planned": fit.planned(), "chi2": fit.chi2(), "constrained": fit.constrained()})
}

fn details(fit: &Inference) -> Value {
    let posterior = fit.posterior();
    let bands = posterior
        .mean()
        .iter()
        .zip(posterior.sigma())
        .map(|(mean, sigma)| json!({"mean": mean, "sigma": sigma}));
    let parameters: Value =
        posterior.coefficients().iter().map(ToString::to_string).zip(bands).collect();
    let own = json!({"parameters": parameters, "smallest_x": fit.smallest_x()});
    joined(own, comparison::details(fit.comparison()))
}

/// Each statistic that all of `predictions` have, with its numbers.
fn statistics(predictions: &[Prediction]) -> impl Iterator<Item = (&Statistic, Vec<f64>)> {
    STATISTICS.iter().filter_map(|statistic| {
        let numbers: Option<_> = predictions.iter().copied().map(statistic.of).collect();
        Some((statistic, numbers?))
    })
}

/// The values and the moments, with columns for each quantity.
fn frames(points: &Points, forecast: &Forecast) -> [Frame; 2] {
    let mut frames = points.frames();
    for (of, each) in forecast.iter() {
        for (statistic, numbers) in statistics(each) {
            points.push(&mut frames, &format!("{}{}", of.key(), statistic.suffix), &numbers);
        }
    }
    frames
}

/// The table: a summary, the experiments, and then a row for each value and for each moment.
fn lines(fit: &Inference, points: &Points, forecast: &Forecast) -> Vec<String> {
    let directions = fit.posterior().mean().len();
    let constrained = format!("{:.1} of {directions} directions", fit.constrained());
    let overview =
        comparison::overview(fit.comparison(), Fields::new().with("constrained", constrained));
    let [mut values, mut moments] = <[Frame; 2]>::default();
    for (of, each) in forecast.iter() {
        let mut own = points.frames();
        own.iter_mut().for_each(|frame| frame.push("quantity", vec![of.key(); frame.rows()]));
        for (statistic, numbers) in statistics(each) {
            points.push(&mut own, statistic.heading, &numbers);
        }
        [&mut values, &mut moments].into_iter().zip(own).for_each(|(all, own)| all.append(own));
    }
    let title = "# moments, from x_min to x_start";
    let [experiments, kinds] = comparison::shares(fit.comparison());
    let tables = [(experiments, None), (kinds, None), (values, None), (moments, Some(title))];
    [overview, comparison::blocks(tables)].concat()
}
