//! `helicity compare`.

use anyhow::Result;
use helicity_inference::{Analysis, Comparison};
use serde::Deserialize;
use serde_json::json;

use crate::error::require;
use crate::flags::analysis::AnalysisFlags;
use crate::flags::initial::{self, InitialFlag};
use crate::flags::model::{ModelFlags, with_defaults_of_a_fit};
use crate::flags::show::ShowFlags;
use crate::input::measurements::{ABOUT_TABLES, TableFlags};
use crate::input::parameters::Parameters;
use crate::input::source::InputSource;
use crate::output::cell::rounded;
use crate::output::comparison;
use crate::output::fields::Fields;
use crate::output::report::{Layout, Report, joined};
use crate::output::warnings::Warnings;
use crate::session::Session;

/// The columns of the table for people. CSV and JSON have all that was read of each point.
const SHOWN: [&str; 11] = [
    "experiment",
    "observable",
    "target",
    "hadron",
    "x",
    "q2",
    "value",
    "sigma",
    "fit",
    "fit_sigma",
    "pull",
];

#[derive(Debug, clap::Args, Deserialize)]
#[command(mut_args(with_defaults_of_a_fit), mut_arg("initial", |flag| flag.help("The initial condition, as for `distribution`, in place of --parameters")), after_help = format!("\
{ABOUT_TABLES}

Nothing is fitted. chi2 is that of the initial condition, or of the mean of --parameters. chi2_with_band
adds their band to the errors, and judges them on data that they were not fitted to. The columns fit and
fit_sigma are the prediction for each row, with or without a value.

Example, after `helicity infer --output posterior.json`:
  helicity compare --parameters posterior.json --q2-min 1"))]
pub struct Arguments {
    /// A posterior that `infer` saved, or a table of replicas, in place of --initial
    #[arg(long, value_name = "FILE")]
    parameters: Option<InputSource>,
    #[command(flatten)]
    #[serde(flatten)]
    analysis: AnalysisFlags,
    /// Threads to use. The result does not depend on it [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    #[command(flatten)]
    #[serde(flatten)]
    model: ModelFlags,
    #[command(flatten)]
    #[serde(flatten)]
    initial: InitialFlag,
    #[command(flatten)]
    #[serde(flatten)]
    show: ShowFlags,
    #[command(flatten)]
    #[serde(flatten)]
    tables: TableFlags,
}

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        require!(
            self.parameters.is_some() != self.initial.is_given(session),
            "give one of --initial and --parameters"
        );
        let (mut warnings, usual) = (Warnings::default(), Analysis::default());
        let read = |source| Parameters::read(source, self.tables.decimal());
        let parameters = self.parameters.as_ref().map(read).transpose()?;
        let models = match &parameters {
            Some(parameters) => {
                parameters.models(&self.model, Some(usual.model()), &mut warnings)?
            }
            None => self.model.models(Some(usual.model()), &mut warnings)?,
        };
        require!(models.each.len() == 1, "a comparison is for one N_f");
        require!(self.analysis.q2_mins()?.is_single(), "a comparison is for one q2_min");
        let (model, solver) = (models.first(), session.solver(self.threads)?);
        let (plotter, analysis) =
            (self.show.plotter(session)?, self.analysis.analysis(model.clone())?);
        let data = self.tables.read(&[])?;
        let mut start =
            Fields::new().with_some("parameters", self.parameters.as_ref().map(InputSource::name));
        let found = match &parameters {
            Some(Parameters::Posterior(posterior)) => {
                analysis.compare_posterior(&solver, &data, posterior)?
            }
            Some(Parameters::Table(table)) => analysis.compare_replicas(&solver, &data, table)?,
            None => {
                let initial = self.initial.initial(model.fixed_alpha_s(), session)?;
                let found = analysis.compare(&solver, &data, &initial)?;
                start = start
                    .with_group("initial", initial::forms(found.model().equations(), &initial)?);
                found
            }
        };
        warnings.add_all(found.warnings());
        plotter.draw(|| Ok(found.figure()))?;

        let mut results =
            json!({"points": found.points(), "planned": found.planned(), "chi2": found.chi2()});
        if let Some(chi2) = found.chi2_with_band() {
            results["chi2_with_band"] = chi2.into();
        }
        if !found.chi2_of_each().is_empty() {
            results["chi2_of_each"] = found.chi2_of_each().into();
        }
        let mut results = joined(results, comparison::details(&found));
        results["readings"] = json!(data.readings());
        let own = self.tables.settings(&[]).and(self.analysis.settings(Fields::new())?);
        let settings = models.settings(start, None, own);
        let report = self.show.format.rows(settings, results, comparison::points(&found), warnings);
        Ok(Report { layout: Layout::Lines(lines(&found)), ..report.with_data(&found) })
    }
}

fn lines(found: &Comparison) -> Vec<String> {
    let more = Fields::new()
        .with("chi2_with_band", found.chi2_with_band().map(|chi2| rounded(chi2, 4)))
        .with("median_chi2_of_replicas", median(found.chi2_of_each()).map(|chi2| rounded(chi2, 4)));
    // With no band, it is the numerical error that limits the digits of a prediction.
    let has_band = found.chi2_with_band().is_some();
    let shown = SHOWN.map(|name| if name == "fit_sigma" && !has_band { "fit_error" } else { name });
    let tables =
        comparison::shares(found).into_iter().chain([comparison::points(found).only(&shown)]);
    [comparison::overview(found, more), comparison::blocks(tables.map(|frame| (frame, None)))]
        .concat()
}

/// Of an even count, it is halfway between the two in the middle.
fn median(numbers: &[f64]) -> Option<f64> {
    let mut sorted = numbers.to_vec();
    sorted.sort_by(f64::total_cmp);
    let last = sorted.len().checked_sub(1)?;
    Some(sorted[last / 2].midpoint(sorted[last.div_ceil(2)]))
}
