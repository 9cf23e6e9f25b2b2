//! What is reported of one fit.

use anyhow::Result;
use helicity_distributions::Distribution;
use helicity_inference::{Forecast, Inference, Prediction};
use serde_json::{Value, json};

use crate::flags::points::Points;
use crate::output::cell::rounded;
use crate::output::comparison;
use crate::output::fields::Fields;
use crate::output::frame::Frame;
use crate::output::report::joined;
use crate::output::warnings::Warnings;

/// The key for the correlation of ΔΣ and ΔG.
const CORRELATION: &str = "correlation_of_spin_terms";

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

/// A fit with what it predicts.
pub(super) struct Fit {
    pub inference: Inference,
    pub points: Points,
    pub forecast: Forecast,
}

impl Fit {
    pub fn summary(&self) -> Fields {
        let fit = &self.inference;
        Fields::new()
            .with("points", fit.points())
            .with("planned", fit.planned())
            .with("chi2", fit.chi2())
            .with("constrained", fit.constrained())
            .with("log_evidence", fit.log_evidence())
    }

    /// Reasons to doubt the fit itself.
    pub fn doubts(&self) -> Warnings {
        let (fit, mut warnings) = (&self.inference, Warnings::default());
        warnings.add_all(fit.warnings());
        if fit.points() == 0 && fit.analysis().prior().posterior().is_none() {
            warnings.add("add --data built-in to see what they add to the published measurements");
        }
        warnings
    }

    /// The width of the prior, which the data may have chosen.
    pub fn width(&self) -> Option<f64> {
        self.inference.analysis().prior().common_width()
    }

    pub fn to_json(&self) -> Value {
        let ([values, moments], fit) = (self.frames(), &self.inference);
        let mut all =
            joined(self.summary().with("prior", self.width()).to_json(), values.to_arrays());
        all["moments"] = self.points.has_moments().then(|| moments.to_scalars()).into();
        let posterior = fit.posterior();
        let bands = posterior.mean().iter().zip(posterior.sigma());
        let bands = bands.map(|(mean, sigma)| json!({"mean": mean, "sigma": sigma}));
        all["parameters"] =
            posterior.coefficients().iter().map(ToString::to_string).zip(bands).collect();
        all["smallest_x"] = fit.smallest_x().into();
        if let Some(truncation) = posterior.truncation() {
            all["positivity"] = json!({
                "q2": truncation.positivity().q2(),
                "seed": truncation.positivity().seed(),
                "samples": truncation.samples(),
                "monte_carlo_error": truncation.monte_carlo_error(),
            });
        }
        joined(all, comparison::details(fit.comparison()))
    }

    /// The values and the moments, with columns for each quantity.
    pub fn frames(&self) -> [Frame; 2] {
        let mut frames = self.points.frames();
        for (of, each) in self.forecast.iter() {
            for (statistic, numbers) in statistics(each) {
                self.points.push(
                    &mut frames,
                    &format!("{}{}", self.key(of), statistic.suffix),
                    &numbers,
                );
            }
        }
        if let Ok(correlation) = self.correlation() {
            self.points.push(&mut frames, CORRELATION, &correlation);
        }
        frames
    }

    /// The table: a summary, the experiments, and then a row for each value and for each moment.
    pub fn lines(&self, is_auto: bool) -> Vec<String> {
        let [mut values, mut moments] = <[Frame; 2]>::default();
        for (of, each) in self.forecast.iter() {
            let mut own = self.points.frames();
            own.iter_mut()
                .for_each(|frame| frame.push("quantity", vec![self.key(of); frame.rows()]));
            for (statistic, numbers) in statistics(each) {
                self.points.push(&mut own, statistic.heading, &numbers);
            }
            [&mut values, &mut moments].into_iter().zip(own).for_each(|(all, own)| all.append(own));
        }
        let (title, comparison) = (self.points.title_of_moments(), self.inference.comparison());
        let [experiments, kinds] = comparison::shares(comparison);
        let tables = [(experiments, None), (kinds, None), (values, None), (moments, Some(&*title))];
        let overview = comparison::overview(comparison, self.overview(is_auto));
        [overview, comparison::blocks(tables), self.note_on_spin().into_iter().collect()].concat()
    }

    fn overview(&self, is_auto: bool) -> Fields {
        let fit = &self.inference;
        let free = fit.posterior().sigma().into_iter().filter(|&sigma| sigma > 0.0).count();
        let rest =
            if fit.analysis().prior().posterior().is_some() { "earlier fit" } else { "prior" };
        let constrained = format!(
            "{0:.1} of {free} directions: the data fix {0:.1} combinations of the {free} free coefficients, and \
             the {rest} fixes the rest",
            fit.constrained()
        );
        let chosen = self
            .width()
            .filter(|_| is_auto)
            .map(|width| format!("{}, the width with the largest evidence", rounded(width, 3)));
        let sampling = fit.posterior().truncation().map(|own| {
            let percent = 100.0 * own.monte_carlo_error();
            let unit = if fit.planned() > 0 { "sigma + sigma_without_planned" } else { "sigma" };
            format!(
                "{} samples, with a Monte Carlo error of {percent:.1}% of {unit} at most",
                own.samples()
            )
        });
        Fields::new()
            .with("constrained", constrained)
            .with("prior", chosen)
            .with("evidence", fit.log_evidence().map(|own| format!("ln Z = {own:.2}")))
            .with("positivity", sampling)
    }

    fn note_on_spin(&self) -> Option<String> {
        self.forecast.get(Distribution::Spin).ok().filter(|_| self.points.has_moments())?;
        let each = self.correlation().ok()?.split_off(self.points.count);
        let each: Vec<_> = each.into_iter().map(|own| format!("{own:.2}")).collect();
        Some(format!(
            "# spin is ΔΣ/2 + ΔG. Its sigma allows for the correlation of their moments: {}",
            each.join(", ")
        ))
    }

    fn correlation(&self) -> Result<Vec<f64>> {
        Ok(self.forecast.correlation(Distribution::DeltaSigma, Distribution::DeltaG)?)
    }

    pub fn key(&self, of: Distribution) -> &str {
        self.inference.analysis().model().key(of)
    }
}

/// Each statistic that all of `predictions` have, with its numbers.
fn statistics(predictions: &[Prediction]) -> impl Iterator<Item = (&Statistic, Vec<f64>)> {
    STATISTICS.iter().filter_map(|statistic| {
        let numbers: Option<_> = predictions.iter().copied().map(statistic.of).collect();
        Some((statistic, numbers?))
    })
}
