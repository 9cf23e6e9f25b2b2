//! `helicity distribution`.

mod figure;

use anyhow::Result;
use helicity_distributions::{Distribution, Model, Responses};
use helicity_evolution::{InitialCondition, Solver};
use serde::Deserialize;
use serde_json::json;

use crate::error::require;
use crate::flags::initial::{self, InitialFlag};
use crate::flags::model::ModelFlags;
use crate::flags::points::{PointFlags, Points, ResolutionFlags, USUAL_X};
use crate::flags::show::ShowFlags;
use crate::flags::{defaults, scan};
use crate::input::parameters::Parameters;
use crate::input::source::{DecimalFlag, InputSource};
use crate::output::fields::Fields;
use crate::output::frame::Frame;
use crate::output::joint;
use crate::output::report::{Layout, Report, joined};
use crate::output::warnings::Warnings;
use crate::session::Session;

#[derive(Debug, clap::Args, Deserialize)]
#[command(after_help = "\
The size and sign of the distributions follow the initial condition. The kps sets define no ΔG.
_error is a numerical error, and _sigma the standard deviation over --parameters.

Example:
  helicity distribution --equations ctt --coupling running --x-start 0.1 --quantity g1-p --x 1e-5:0.1:5")]
pub struct Arguments {
    #[command(flatten)]
    #[serde(flatten)]
    points: PointFlags,
    #[command(flatten)]
    #[serde(flatten)]
    resolution: ResolutionFlags,
    /// Give the mean and band over many initial conditions: a posterior that `infer` saved, or a
    /// table with a row for each and columns such as Q_u, Q_u_eta and Q_u_s10
    #[arg(long, value_name = "FILE")]
    parameters: Option<InputSource>,
    #[command(flatten)]
    #[serde(flatten)]
    decimal: DecimalFlag,
    #[command(flatten)]
    #[serde(flatten)]
    model: ModelFlags,
    #[command(flatten)]
    #[serde(flatten)]
    initial: InitialFlag,
    /// Print x times each quantity, as x_delta_sigma and so on. Moments are unchanged
    #[arg(long, help_heading = "Output")]
    #[serde(default, deserialize_with = "defaults::if_null")]
    times_x: bool,
    /// With --parameters, also give the covariance of all the predictions. It is then the CSV
    #[arg(long, help_heading = "Output")]
    #[serde(default, deserialize_with = "defaults::if_null")]
    joint: bool,
    #[command(flatten)]
    #[serde(flatten)]
    show: ShowFlags,
}

/// One quantity at every probe.
struct QuantityValues {
    distribution: Distribution,
    values: Vec<f64>,
    sigma: Option<Vec<f64>>,
    errors: Option<Vec<f64>>,
}

/// Every quantity at one N_f.
struct QuantitiesAtNf {
    labels: Vec<(&'static str, f64)>,
    found: Vec<QuantityValues>,
    step_error: Option<f64>,
    alpha_s: Vec<f64>,
    /// What the bands come from, if there are any.
    responses: Option<Responses>,
}

/// What the runs have in common.
struct Calculation<'a> {
    arguments: &'a Arguments,
    /// At the first N_f.
    model: &'a Model,
    solver: Solver,
    initial: InitialCondition,
    parameters: Option<Parameters>,
    quantities: Vec<Distribution>,
    points: Points,
}

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        require!(
            self.parameters.is_none() || !self.initial.is_given(session),
            "give one of --initial and --parameters"
        );
        require!(
            !self.joint || self.parameters.is_some(),
            "--joint needs --parameters, as one initial condition has no covariance"
        );
        require!(!(self.joint && self.times_x), "give one of --joint and --times-x");
        let mut warnings = Warnings::default();
        let parameters = self
            .parameters
            .as_ref()
            .map(|source| Parameters::read(source, &self.decimal))
            .transpose()?;
        let models = match &parameters {
            Some(parameters) => parameters.models(&self.model, None, &mut warnings)?,
            None => self.model.models(None, &mut warnings)?,
        };
        let initial = self.initial.initial(models.first().fixed_alpha_s(), session)?;
        let quantities = self.points.quantities(models.first(), || {
            Ok(Distribution::defined(models.first().equations())?)
        })?;
        let models = models.map(|model| model.able_to_give(&quantities).able_to_take(&initial));
        require!(!self.joint || models.each.len() == 1, "--joint is for one N_f");
        let (first, plotter) = (models.first(), self.show.plotter(session)?);
        let calculation = Calculation {
            arguments: self,
            model: first,
            solver: session.solver(self.points.threads)?,
            initial,
            parameters,
            quantities,
            points: self.points.points(first, &USUAL_X, None)?,
        };
        let mut runs = Vec::new();
        for (model, (_, labels)) in models.each.iter().zip(models.family.iter()) {
            runs.push(scan::located(&labels, calculation.run(model, &labels, &mut warnings))?);
        }
        let start = match &self.parameters {
            Some(source) => Fields::new()
                .with("parameters", source.name())
                .and(calculation.parameters.as_ref().map(Parameters::settings).unwrap_or_default()),
            None => Fields::new()
                .with_group("initial", initial::forms(first.equations(), &calculation.initial)?),
        };
        let mut report = calculation.report(
            models.settings(start, Some(&calculation.points), self.resolution.settings()),
            &runs,
            warnings,
        );
        if let (true, Some(parameters), Some(responses)) =
            (self.joint, &calculation.parameters, &runs[0].responses)
        {
            let means = runs[0].found.iter().flat_map(|own| own.values.clone()).collect();
            report = joint::added_to(report, responses, means, &parameters.covariance(responses)?);
        }
        plotter.draw(|| Ok(calculation.figure(&models, &runs)))?;
        Ok(report)
    }
}

impl Calculation<'_> {
    fn run(
        &self,
        model: &Model,
        labels: &[(&'static str, f64)],
        warnings: &mut Warnings,
    ) -> Result<QuantitiesAtNf> {
        let (probes, resolution) = (&self.points.probes, self.arguments.resolution.resolution()?);
        let (mut found, prefix) = (Vec::new(), scan::prefix(labels));
        let (step_error, responses) = if let Some(parameters) = &self.parameters {
            let respond = || model.respond(&self.solver, &self.quantities, probes, resolution);
            let (bands, responses) =
                parameters.bands(model, &self.quantities, respond, warnings)?;
            for (&distribution, band) in self.quantities.iter().zip(bands) {
                let (values, sigma) = (band.mean().to_vec(), Some(band.sigma().to_vec()));
                found.push(QuantityValues {
                    distribution,
                    values,
                    sigma,
                    errors: band.errors().map(Vec::from),
                });
            }
            warnings.of_solver(responses.warnings(), &prefix);
            (responses.step_error(), Some(responses))
        } else {
            let curves = model.evaluate(
                &self.solver,
                &self.initial,
                &self.quantities,
                probes,
                resolution,
            )?;
            for (distribution, curve) in curves.iter() {
                let (values, errors) = (curve.values().to_vec(), curve.errors().map(Vec::from));
                found.push(QuantityValues { distribution, values, sigma: None, errors });
            }
            warnings.of_solver(curves.warnings(), &prefix);
            (curves.step_error(), None)
        };
        let alpha_s = self.points.values().iter().map(|probe| Ok(model.alpha_s(probe.q2())?.get()));
        Ok(QuantitiesAtNf {
            labels: labels.to_vec(),
            found,
            step_error,
            responses,
            alpha_s: alpha_s.collect::<Result<_>>()?,
        })
    }

    /// The values and the moments of one run.
    fn frames(&self, run: &QuantitiesAtNf) -> [Frame; 2] {
        let [mut values, mut moments] = self.points.frames();
        let (at, times_x) = (self.points.values(), self.arguments.times_x);
        for QuantityValues { distribution, values: mean, sigma, errors } in &run.found {
            for (suffix, numbers) in
                [("", Some(mean)), ("_sigma", sigma.as_ref()), ("_error", errors.as_ref())]
            {
                let (Some(numbers), name) =
                    (numbers, format!("{}{suffix}", self.model.key(*distribution)))
                else {
                    continue;
                };
                let shown = at
                    .iter()
                    .zip(numbers)
                    .map(|(at, number)| if times_x { at.x() * number } else { *number });
                values.push(&format!("{}{name}", if times_x { "x_" } else { "" }), shown);
                moments.push(&name, numbers[at.len()..].iter().copied());
            }
        }
        [values, moments]
    }

    fn report(&self, settings: Fields, runs: &[QuantitiesAtNf], warnings: Warnings) -> Report {
        let [mut values, mut moments, mut both] = std::array::from_fn(|_| Frame::default());
        for run in runs {
            let frames = self.frames(run);
            both.append(self.points.with_moments(&frames).under(&run.labels));
            for (all, own) in [&mut values, &mut moments].into_iter().zip(frames) {
                all.append(own.under(&run.labels));
            }
        }
        let alpha_s: Vec<_> = runs.iter().flat_map(|run| run.alpha_s.clone()).collect();
        let is_single = runs.len() == 1 && self.points.q2.is_single();
        let mut results = joined(
            values.to_arrays(),
            json!({"alpha_s": if is_single { json!(alpha_s[0]) } else { json!(alpha_s) }}),
        );
        if runs[0].found[0].errors.is_none() {
            results["step_error"] = scan::worst(runs.iter().map(|run| run.step_error)).into();
        }
        if let Some(count) = self.parameters.as_ref().and_then(Parameters::count) {
            results["replicas"] = count.into();
        }
        if moments.rows() == 0 {
            return self.arguments.show.format.rows(settings, results, values, warnings);
        }
        results["moments"] = moments.to_scalars();
        let below = moments.table().into_iter().map(|line| format!("# {line}"));
        let lines = values.table().into_iter().chain([self.points.title_of_moments()]).chain(below);
        Report {
            layout: Layout::Lines(lines.collect()),
            ..self.arguments.show.format.rows(settings, results, both, warnings)
        }
    }
}
