//! `helicity response`.

use anyhow::Result;
use helicity_distributions::{Distribution, Responses};
use helicity_evolution::ndarray::{ArrayView2, s};
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::error::require;
use crate::flags::model::ModelFlags;
use crate::flags::points::{PointFlags, ResolutionFlags, USUAL_X};
use crate::flags::show::FormatFlag;
use crate::output::digits;
use crate::output::fields::Fields;
use crate::output::frame::Frame;
use crate::output::joint::nested;
use crate::output::report::{Layout, Report, joined};
use crate::output::warnings::Warnings;
use crate::session::Session;

#[derive(Debug, clap::Args, Deserialize)]
#[command(after_help = "\
Each amplitude starts from c + a·eta + b·s10, and every quantity is linear in those coefficients. The
columns Q_u, Q_u_eta and Q_u_s10 are the derivatives by c, a and b of Q_u. JSON also has their errors.

Example:
  helicity response --equations ctt --coupling running --x-start 0.1 --quantity g1-p --x 0.01,0.001")]
pub struct Arguments {
    #[command(flatten)]
    #[serde(flatten)]
    points: PointFlags,
    #[command(flatten)]
    #[serde(flatten)]
    resolution: ResolutionFlags,
    #[command(flatten)]
    #[serde(flatten)]
    model: ModelFlags,
    #[command(flatten)]
    #[serde(flatten)]
    format: FormatFlag,
}

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        let mut warnings = Warnings::default();
        let models = self.model.models(None, &mut warnings)?;
        require!(
            models.each.len() == 1,
            "responses are for one N_f, as that sets the coefficients"
        );
        let quantities = self.points.quantities(models.first(), || {
            Ok(Distribution::defined(models.first().equations())?)
        })?;
        let (model, solver) =
            (&models.first().able_to_give(&quantities), session.solver(self.points.threads)?);
        let points = self.points.points(model, &USUAL_X, None)?;
        let responses =
            model.respond(&solver, &quantities, &points.probes, self.resolution.resolution()?)?;
        warnings.of_solver(responses.warnings(), "");

        let names: Vec<_> = responses.coefficients().iter().map(ToString::to_string).collect();
        let [places, ranges] = points.frames();
        let values = Matrices { responses: &responses, names: &names, first: 0, places };
        let mut results = values.places.to_arrays();
        results["parameters"] = names.clone().into();
        results = joined(results, values.to_json()?);
        if responses.errors(quantities[0])?.is_none() {
            results["step_error"] = responses.step_error().into();
        }
        let [mut rows, shown] = values.frames()?;
        let mut lines = shown.table();
        if points.has_moments() {
            let moments = Matrices { first: points.count, places: ranges, ..values };
            results["moments"] = joined(moments.places.to_arrays(), moments.to_json()?);
            let [more, shown] = moments.frames()?;
            rows.append(more);
            let places = ["q2", "x", "x_min", "x_max", "quantity"].into_iter();
            rows = rows.only(&places.chain(names.iter().map(String::as_str)).collect::<Vec<_>>());
            lines.extend(
                [String::new(), points.title_of_moments()].into_iter().chain(shown.table()),
            );
        }
        let settings = models.settings(Fields::new(), Some(&points), self.resolution.settings());
        let report = self.format.rows(settings, results, rows, warnings);
        Ok(Report { layout: Layout::Lines(lines), ..report })
    }
}

/// The responses of the values, or of the moments.
struct Matrices<'a> {
    responses: &'a Responses,
    names: &'a [String],
    /// The place of their first probe.
    first: usize,
    places: Frame,
}

impl Matrices<'_> {
    fn own_rows<'a>(&self, all: ArrayView2<'a, f64>) -> ArrayView2<'a, f64> {
        all.slice_move(s![self.first..self.first + self.places.rows(), ..])
    }

    fn to_json(&self) -> Result<Value> {
        let mut all = Map::new();
        for &of in self.responses.distributions() {
            let key = self.responses.model().key(of);
            all.insert(key.to_owned(), nested(self.own_rows(self.responses.matrix(of)?)));
            let errors = self.responses.errors(of)?.map(|errors| nested(self.own_rows(errors)));
            all.extend(errors.map(|errors| (format!("{key}_error"), errors)));
        }
        Ok(all.into())
    }

    /// A row for each quantity and probe: with every digit, and with those that the errors support.
    fn frames(&self) -> Result<[Frame; 2]> {
        let [mut rows, mut shown] = <[Frame; 2]>::default();
        for &of in self.responses.distributions() {
            let (matrix, mut own) =
                (self.own_rows(self.responses.matrix(of)?), self.places.clone());
            own.push("quantity", vec![self.responses.model().key(of); own.rows()]);
            let (mut rounded, errors) =
                (own.clone(), self.responses.errors(of)?.map(|all| self.own_rows(all)));
            for (n, (name, column)) in self.names.iter().zip(matrix.columns()).enumerate() {
                own.push(name, column.iter().copied());
                let text =
                    |(row, &value)| digits::in_column("", value, errors.map(|all| all[[row, n]]));
                rounded.push(name, column.iter().enumerate().map(text));
            }
            shown.append(rounded);
            rows.append(own);
        }
        Ok([rows, shown])
    }
}
