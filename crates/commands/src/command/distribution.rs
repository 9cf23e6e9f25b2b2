//! `helicity distribution`.

use anyhow::Result;
use helicity_distributions::{Distribution, Model};
use helicity_evolution::{InitialCondition, Solver};
use helicity_plot::{Axis, Chart, Figure, Label, Panel, Place};
use serde::Deserialize;
use serde_json::json;

use crate::error::require;
use crate::flags::initial::{self, InitialFlag};
use crate::flags::points::{
    ModelFlags, Models, PointFlags, Points, ResolutionFlags, USUAL_X, distinct,
};
use crate::flags::show::ShowFlags;
use crate::flags::{defaults, scan};
use crate::input::parameters::Parameters;
use crate::input::source::{DecimalFlag, InputSource};
use crate::output::fields::Fields;
use crate::output::frame::Frame;
use crate::output::plot::{self, PlottedCurve};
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
    /// Also give each quantity's integral over x, from this x to x_start
    #[arg(long, value_name = "X")]
    x_min: Option<f64>,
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
}

/// What the runs have in common.
struct Calculation<'a> {
    arguments: &'a Arguments,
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
        let quantities =
            self.points.quantities(|| Ok(Distribution::defined(models.first().equations())?))?;
        let models = models.map(|model| model.able_to_give(&quantities).able_to_take(&initial));
        let (first, plotter) = (models.first(), self.show.plotter(session)?);
        let calculation = Calculation {
            arguments: self,
            solver: session.solver(self.points.threads)?,
            initial,
            parameters,
            quantities,
            points: self.points.points(first, &USUAL_X, self.x_min)?,
        };
        let mut runs = Vec::new();
        for (model, (_, labels)) in models.each.iter().zip(models.family.iter()) {
            runs.push(scan::located(&labels, calculation.run(model, &labels, &mut warnings))?);
        }
        plotter.draw(|| Ok(calculation.figure(&models, &runs)))?;
        let start = match &self.parameters {
            Some(source) => Fields::new()
                .with("parameters", source.name())
                .with_some("prior", calculation.parameters.as_ref().and_then(Parameters::prior)),
            None => Fields::new()
                .with_group("initial", initial::forms(first.equations(), &calculation.initial)?),
        };
        Ok(calculation.report(
            models.settings(start, Some(&calculation.points), self.resolution.settings()),
            &runs,
            warnings,
        ))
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
        let step_error = if let Some(parameters) = &self.parameters {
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
            responses.step_error()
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
            curves.step_error()
        };
        let alpha_s = self.points.values().iter().map(|probe| Ok(model.alpha_s(probe.q2())?.get()));
        Ok(QuantitiesAtNf {
            labels: labels.to_vec(),
            found,
            step_error,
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
                let (Some(numbers), name) = (numbers, format!("{}{suffix}", distribution.key()))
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
        let below =
            ["moments, from x_min to x_start".to_owned()].into_iter().chain(moments.table());
        let lines = values.table().into_iter().chain(below.map(|line| format!("# {line}")));
        Report {
            layout: Layout::Lines(lines.collect()),
            ..self.arguments.show.format.rows(settings, results, both, warnings)
        }
    }

    fn figure(&self, models: &Models, runs: &[QuantitiesAtNf]) -> Figure {
        let (has_bands, q2) = (self.parameters.is_some(), &self.points.q2);
        let times_x = has_bands || self.arguments.times_x;
        let symbol = |of: Distribution| {
            Label::math(&format!("{}{}", if times_x { "$x$ " } else { "" }, of.markup()))
        };
        let curves_of = |n: usize, name: Label| -> Vec<PlottedCurve> {
            let each =
                runs.iter().flat_map(|run| distinct(q2).into_iter().map(move |scale| (run, scale)));
            let curve = |(run, scale): (&QuantitiesAtNf, f64)| {
                let QuantityValues { values, sigma, .. } = &run.found[n];
                let rows =
                    self.points.values().iter().enumerate().filter(|(_, at)| at.q2() == scale);
                let points = rows.map(|(row, at)| {
                    let size = if times_x { at.x() } else { 1.0 };
                    [
                        at.x(),
                        size * values[row],
                        size * sigma.as_ref().map_or(0.0, |sigma| sigma[row]),
                    ]
                });
                let labels = [run.labels.clone(), q2.label(scale)].concat();
                PlottedCurve { label: plot::label(name.clone(), &labels), points: points.collect() }
            };
            each.map(curve).collect()
        };
        let scale = q2.is_single().then(|| format!(",  $Q^2$ = {} GeV^2", q2.values[0]));
        let title = models.family.title().then(Label::math(&scale.unwrap_or_default()));
        let (x, each) = (|| Axis::log(Label::math("$x$")), self.quantities.iter().enumerate());
        if !has_bands {
            let curves = each.flat_map(|(n, &of)| curves_of(n, symbol(of))).collect();
            return plot::magnitudes(
                title,
                x(),
                curves,
                if times_x { Place::BottomRight } else { Place::TopRight },
            );
        }
        let panels = each.map(|(n, &of)| {
            let chart = Chart::new(x(), Axis::linear(symbol(of)));
            Panel::titled(title.clone(), plot::bands(chart, &curves_of(n, Label::default())))
        });
        Figure::grid(self.quantities.len().min(3), panels).with_panel_size(320.0, 240.0)
    }
}
