//! `helicity infer`.

mod results;
mod scan;

use std::path::{Path, PathBuf};

use anyhow::Result;
use helicity_distributions::Distribution::{self, DeltaG, DeltaSigma, G1Neutron, G1Proton, Spin};
use helicity_distributions::{Model, Responses};
use helicity_evolution::Solver;
use helicity_inference::{Analysis, Data, Inference};
use helicity_plot::Figure;
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

use crate::error::require;
use crate::flags::analysis::AnalysisFlags;
use crate::flags::defaults::{self, help};
use crate::flags::keys;
use crate::flags::model::{ModelFlags, Models, with_defaults_of_a_fit};
use crate::flags::points::{PointFlags, Points};
use crate::flags::prior::{NamedPrior, PriorFlags};
use crate::flags::scan::{MOST_RUNS, ScannedFlag, located};
use crate::flags::show::ShowFlags;
use crate::input::measurements::{ABOUT_TABLES, TableFlags};
use crate::output::fields::Fields;
use crate::output::files::{Destination, extension};
use crate::output::joint;
use crate::output::report::{Layout, Report};
use crate::output::warnings::Warnings;
use crate::session::Session;
use results::Fit;
use scan::Scan;

const USUAL_X: [f64; 5] = [0.05, 1e-2, 1e-3, 1e-4, 1e-5];
const USUAL_X_MIN: f64 = 1e-5;
const USUAL_QUANTITIES: [Distribution; 5] = [G1Proton, G1Neutron, DeltaSigma, DeltaG, Spin];

#[derive(Debug, clap::Args, Deserialize)]
#[command(
    mut_arg("x", |flag| flag.help("Bjorken x: a list, or FIRST:LAST:COUNT [default: 0.05,1e-2:1e-5:4]")),
    mut_arg("x_min", |flag| flag.help(help("The moments are integrals over x from this x up", USUAL_X_MIN))),
    mut_arg("quantity", |flag| flag.help("As for `distribution` [default: g1-p,g1-n,delta-sigma,delta-g,spin]")),
    mut_args(with_defaults_of_a_fit),
    after_help = format!("\
{ABOUT_TABLES}

The fit is repeated with a prior 3 times narrower and 3 times wider. prior_share is the power of the
prior that sigma grows with: 0 if the data decide, 1 if the prior does. prior_shift is how far the mean
moves, in units of sigma.

Lists for --prior, --x-start and --q2-min give one table, with a row for each fit. A larger log_evidence
favours a prior or a model, but only among fits to the same points.

Example:
  helicity infer --x 0.01,0.001 --output posterior.json")
)]
pub struct Arguments {
    #[command(flatten)]
    #[serde(flatten)]
    analysis: AnalysisFlags,
    #[command(flatten)]
    #[serde(flatten)]
    prior: PriorFlags,
    #[command(flatten)]
    #[serde(flatten)]
    points: PointFlags,
    #[command(flatten)]
    #[serde(flatten)]
    model: ModelFlags,
    /// Also save the posterior with its model, for `distribution --parameters`, `replicas` and --prior
    #[arg(long, value_name = "FILE.json", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Also give the covariance of all the predictions. It is then the CSV
    #[arg(long, help_heading = "Output")]
    #[serde(default, deserialize_with = "defaults::if_null")]
    joint: bool,
    /// Adds the text of that file to the results of a single fit, for a shell that can hand it on.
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

/// What the arguments ask for, checked before any work is done.
struct Plan {
    priors: Vec<NamedPrior>,
    q2_mins: ScannedFlag,
    x_starts: ScannedFlag,
    /// For each x_start.
    models: Vec<(Models, Points)>,
    quantities: Vec<Distribution>,
    /// With the first of each list.
    analysis: Analysis,
    solver: Solver,
}

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        let mut warnings = Warnings::default();
        let plan = self.plan(session, &mut warnings)?;
        let count = plan.priors.len() * plan.q2_mins.values.len() * plan.models.len();
        require!(count <= MOST_RUNS, "{count} fits are past the limit of {MOST_RUNS}");
        let destination =
            self.output.as_deref().map(|path| destination(path, session)).transpose()?;
        let plotter = self.show.plotter(session)?;
        require!(
            count == 1 || !(destination.is_some() || plotter.is_wanted() || self.joint),
            "--output, --plot and --joint are for one fit, and the lists ask for {count}"
        );
        let data = self.tables.read(&[])?;
        let own = self
            .tables
            .settings(&[])
            .and(self.analysis.settings(self.prior.settings(&plan.priors))?);
        let (models, points) = &plan.models[0];
        let settings = models.settings(Fields::new(), Some(points), own);
        let with_readings = |mut results: Value| {
            results["readings"] = json!(data.readings());
            results
        };
        if count > 1 {
            let scan = plan.scan(&data)?;
            scan.warn(&mut warnings);
            let settings = if plan.x_starts.is_single() {
                settings
            } else {
                settings.with("x_start", None::<f64>)
            };
            let report = self.show.format.rows(
                settings,
                with_readings(scan.to_json()),
                scan.rows(),
                warnings,
            );
            return Ok(Report { layout: Layout::Lines(scan.lines(self.points.has_x())), ..report });
        }

        let fit = plan.predict(plan.analysis.fit(&plan.solver, &data)?, points, &mut None)?;
        warnings.add_all(fit.doubts().lines());
        warnings.add_all(fit.forecast.caveats());
        let covariance = self.joint.then(|| fit.forecast.covariance()).transpose()?;
        plotter.draw(|| self.figure(&fit, &plan.solver, &mut warnings))?;
        let (posterior, mut results) = (fit.inference.posterior(), with_readings(fit.to_json()));
        if let Some(destination) = destination {
            destination.write(posterior.to_json()? + "\n")?;
        }
        if self.posterior {
            results["posterior"] = posterior.to_json()?.into();
        }
        let rows = fit.points.with_moments(&fit.frames());
        let report = self.show.format.rows(settings, results, rows, warnings);
        let layout = Layout::Lines(fit.lines(plan.priors[0].origin.is_some()));
        let report = Report { layout, ..report.with_data(fit.inference.comparison()) };
        let Some(covariance) = covariance else { return Ok(report) };
        let means = fit.forecast.iter().flat_map(|(_, each)| each).map(|at| at.mean()).collect();
        Ok(joint::added_to(report, fit.forecast.responses(), means, &covariance))
    }

    fn plan(&self, session: &Session, warnings: &mut Warnings) -> Result<Plan> {
        let (priors, usual) = (self.prior.priors()?, Analysis::default());
        // A posterior holds only in its own model, so that is the default.
        let mut earlier = priors.iter().filter_map(|own| Some(own.prior.posterior()?.model()));
        let base = earlier.next().unwrap_or(usual.model());
        require!(
            self.model.has_prefactor()
                || earlier.all(|own| own.delta_g_prefactor() == base.delta_g_prefactor()),
            "the posteriors in --prior have different prefactors of ΔG: say --delta-g-prefactor"
        );
        let base = Some(base);
        let (x_starts, mut models) = (self.model.x_starts(base)?, Vec::new());
        for &x_start in &x_starts.values {
            let own = self.model.models_from(x_start, base, warnings)?;
            require!(own.each.len() == 1, "a fit is for one N_f");
            let points = self.points.points(own.first(), &USUAL_X, Some(USUAL_X_MIN));
            models.push((own, located(&x_starts.label(x_start), points)?));
        }
        let model = models[0].0.first();
        let quantities = self.quantities(model, &USUAL_QUANTITIES)?;
        let analysis = self.analysis.analysis(model.able_to_give(&quantities))?;
        Ok(Plan {
            analysis: self.prior.bounded(analysis.with_prior(priors[0].prior.clone()))?,
            solver: session.solver(self.points.threads)?,
            q2_mins: self.analysis.q2_mins()?,
            priors,
            x_starts,
            models,
            quantities,
        })
    }

    /// Those that were asked for, or else those of `usual` that the model has, and any that it names.
    fn quantities(&self, model: &Model, usual: &[Distribution]) -> Result<Vec<Distribution>> {
        let defined = usual.iter().copied().filter(|of| of.observable(model.equations()).is_ok());
        let named = Distribution::defined(model.equations())
            .into_iter()
            .flatten()
            .filter(|of| of.is_named());
        self.points.quantities(model, || Ok(defined.chain(named).collect()))
    }

    fn figure(&self, fit: &Fit, solver: &Solver, warnings: &mut Warnings) -> Result<Figure> {
        let model = fit.inference.analysis().model();
        let values = self.quantities(model, &[G1Proton, DeltaSigma, DeltaG])?;
        let moments = self.quantities(model, &[DeltaSigma, DeltaG, Spin])?;
        let (figure, left_out) =
            fit.inference.figure_for(solver, &values, &moments, &fit.points.probes)?;
        warnings.add_all(left_out);
        Ok(figure)
    }
}

impl Plan {
    /// `known` keeps the responses of the last fit, as they do not depend on the prior or the cuts.
    fn predict(
        &self,
        inference: Inference,
        points: &Points,
        known: &mut Option<Responses>,
    ) -> Result<Fit> {
        let forecast =
            match known.as_ref().filter(|own| own.model() == inference.analysis().model()) {
                Some(responses) => inference.predict_from(responses)?,
                None => inference.predict(&self.solver, &self.quantities, &points.probes)?,
            };
        *known = Some(forecast.responses().clone());
        Ok(Fit { inference, points: points.clone(), forecast })
    }

    fn scan(&self, data: &Data) -> Result<Scan> {
        let (mut scan, mut known) = (Scan::default(), None);
        for (models, points) in &self.models {
            let model = models.first().able_to_give(&self.quantities);
            // All priors share one set of responses, which must have the amplitudes of each.
            let count = model.equations().coefficients().len();
            let mut earlier = self.priors.iter().filter_map(|own| own.prior.posterior());
            let model = if earlier.any(|own| own.mean().len() > count) {
                model.with_non_singlet()
            } else {
                model
            };
            for &q2_min in &self.q2_mins.values {
                let cuts =
                    [self.x_starts.label(model.x_start()), self.q2_mins.label(q2_min)].concat();
                let analysis =
                    self.analysis.clone().with_model(model.clone()).with_q2_min(q2_min)?;
                let first = located(&cuts, analysis.fit(&self.solver, data).map_err(Into::into))?;
                for (n, prior) in self.priors.iter().enumerate() {
                    let refit = || first.with_prior(&self.solver, prior.prior.clone());
                    let inference = if n == 0 { Ok(first.clone()) } else { refit() };
                    let fit = inference
                        .map_err(Into::into)
                        .and_then(|own| self.predict(own, points, &mut known));
                    let width = prior.prior.common_width().map(|width| ("prior", width));
                    let fit = located(&cuts.iter().copied().chain(width).collect::<Vec<_>>(), fit)?;
                    scan.add(&cuts, prior, fit);
                }
            }
        }
        Ok(scan)
    }
}

fn destination<'a>(path: &Path, session: &'a Session) -> Result<Destination<'a>> {
    require!(extension(path) == "json", "cannot save a posterior as {}: use .json", path.display());
    Destination::new(path, session)
}
