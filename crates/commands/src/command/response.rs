//! `helicity response`.

use anyhow::Result;
use helicity_distributions::Distribution;
use helicity_evolution::ndarray::ArrayView2;
use serde::Deserialize;
use serde_json::Value;

use crate::error::require;
use crate::flags::points::{ModelFlags, PointFlags, ResolutionFlags, USUAL_X};
use crate::flags::show::FormatFlag;
use crate::output::digits;
use crate::output::fields::Fields;
use crate::output::frame::Frame;
use crate::output::report::{Layout, Report};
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

fn nested(matrix: ArrayView2<f64>) -> Value {
    matrix.rows().into_iter().map(|row| row.to_vec()).collect()
}

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        let mut warnings = Warnings::default();
        let models = self.model.models(None, &mut warnings)?;
        require!(
            models.each.len() == 1,
            "responses are for one N_f, as that sets the coefficients"
        );
        let quantities =
            self.points.quantities(|| Ok(Distribution::defined(models.first().equations())?))?;
        let (model, solver) =
            (&models.first().able_to_give(&quantities), session.solver(self.points.threads)?);
        let points = self.points.points(model, &USUAL_X, None)?;
        let responses =
            model.respond(&solver, &quantities, &points.probes, self.resolution.resolution()?)?;
        warnings.of_solver(responses.warnings(), "");

        let names: Vec<_> = responses.coefficients().iter().map(ToString::to_string).collect();
        let ([places, _], [mut rows, mut shown]) = (points.frames(), <[Frame; 2]>::default());
        let mut results = places.to_arrays();
        results["parameters"] = names.clone().into();
        for of in quantities {
            let (matrix, mut own) = (responses.matrix(of)?, places.clone());
            results[of.key()] = nested(matrix);
            match responses.errors(of)? {
                Some(errors) => results[format!("{}_error", of.key())] = nested(errors),
                None => results["step_error"] = responses.step_error().into(),
            }
            own.push("quantity", vec![of.key(); points.count]);
            let (mut rounded, errors) = (own.clone(), responses.errors(of)?);
            for (n, (name, column)) in names.iter().zip(matrix.columns()).enumerate() {
                own.push(name, column.iter().copied());
                let text =
                    |(row, &value)| digits::in_column("", value, errors.map(|all| all[[row, n]]));
                rounded.push(name, column.iter().enumerate().map(text));
            }
            shown.append(rounded);
            rows.append(own);
        }
        let settings = models.settings(Fields::new(), Some(&points), self.resolution.settings());
        let report = self.format.rows(settings, results, rows, warnings);
        Ok(Report { layout: Layout::Lines(shown.table()), ..report })
    }
}
