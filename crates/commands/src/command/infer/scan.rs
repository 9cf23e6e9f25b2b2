//! Several fits in one table.

use helicity_inference::Warning;
use serde_json::Value;

use super::results::Fit;
use crate::flags::prior::NamedPrior;
use crate::output::cell::{Cell, rounded};
use crate::output::comparison;
use crate::output::fields::{Fields, stacked};
use crate::output::frame::Frame;
use crate::output::warnings::Warnings;

/// What is kept of each fit of a scan.
#[derive(Default)]
pub(super) struct Scan {
    /// The labels and the summary of each.
    records: Vec<Fields>,
    /// With every number: the values, the moments, and both as the CSV has them.
    whole: [Frame; 3],
    /// For people: the values, and the summaries with the moments.
    shown: [Frame; 2],
    /// Each doubt, with the fits that have it.
    doubts: Vec<(String, Vec<String>)>,
    first: Option<Fit>,
    has_other_points: bool,
    has_other_ranges: bool,
    is_any_decided: bool,
}

impl Scan {
    /// `cuts` are the values of the flags other than the prior that have several.
    pub fn add(&mut self, cuts: &[(&str, f64)], prior: &NamedPrior, fit: Fit) {
        let cuts: Fields = cuts.iter().copied().collect();
        let exact =
            cuts.clone().with("prior", fit.width()).with("prior_from", prior.origin.as_deref());
        let words = match (fit.width().map(|width| rounded(width, 3)), &prior.origin) {
            (Some(width), Some(origin)) => Cell::from(format!("{width} ({origin})")),
            (width, None) => width.into(),
            (None, Some(origin)) => origin.as_str().into(),
        };
        let short = cuts.with("prior", words);
        let record = exact.clone().and(fit.summary());
        let frames = fit.frames();
        let both = fit.points.with_moments(&frames);
        let [values, moments] = frames;
        let shown = [
            after(&short, brief(&fit, &values)),
            after(&short.clone().and(brief_summary(&fit)), brief(&fit, &moments)),
        ];
        let whole = [after(&exact, values), moments_after(&exact, moments), after(&record, both)];
        self.whole
            .iter_mut()
            .chain(&mut self.shown)
            .zip(whole.into_iter().chain(shown))
            .for_each(|(all, own)| all.append(own));
        self.records.push(record);

        let name = short.to_row().line();
        // Where the prior decides differs from fit to fit, and is too much to list.
        let is_decided =
            fit.forecast.iter().flat_map(|(_, each)| each).any(|at| at.is_decided_by_prior());
        let mut doubts = fit.doubts();
        doubts.add_all((fit.inference.planned() > 0).then_some(Warning::MeanWithoutPlanned));
        self.is_any_decided |= is_decided;
        for doubt in doubts.lines() {
            match self.doubts.iter_mut().find(|(known, _)| known == doubt) {
                Some((_, names)) => names.push(name.clone()),
                None => self.doubts.push((doubt.clone(), vec![name.clone()])),
            }
        }
        let Some(first) = &self.first else { return self.first = Some(fit) };
        let end =
            |fit: &Fit| fit.points.x_max().unwrap_or(fit.inference.analysis().model().x_start());
        self.has_other_points |= !first.inference.has_same_points(&fit.inference);
        self.has_other_ranges |= fit.points.has_moments() && end(first) != end(&fit);
    }

    pub fn first(&self) -> &Fit {
        self.first.as_ref().expect("a scan has a fit")
    }

    pub fn warn(&self, warnings: &mut Warnings) {
        if self.has_other_points {
            warnings.add(
                "these fits are to different points, so their evidences and χ² cannot be compared",
            );
        }
        if self.has_other_ranges {
            warnings.add("each moment ends at its own x_start: --x-max gives them one range");
        }
        if self.is_any_decided {
            warnings.add("the prior, not the data, decides some bands or means: CSV and JSON have the prior_share and prior_shift of each");
        }
        for (doubt, names) in &self.doubts {
            let is_of_all = names.len() == self.records.len();
            warnings.add(if is_of_all {
                doubt.clone()
            } else {
                format!("at {}: {doubt}", names.join("; "))
            });
        }
    }

    pub fn to_json(&self) -> Value {
        let ([values, moments, _], mut all) = (&self.whole, stacked(&self.records));
        all["predictions"] = values.to_arrays();
        all["moments"] = (moments.rows() > 0).then(|| moments.to_arrays()).into();
        all
    }

    pub fn rows(&self) -> Frame {
        self.whole[2].clone()
    }

    /// A row for each fit with its moments, and then the values if `has_x`.
    pub fn lines(&self, has_x: bool) -> Vec<String> {
        let ([values, moments], points) = (&self.shown, &self.first().points);
        let legend = "# constrained is how many combinations of the coefficients the data fix, and the prior fixes the rest";
        let title = points.has_moments().then(|| points.title_of_moments());
        let values = (has_x || title.is_none()).then(|| (values.clone(), Some("# values")));
        let lines = [legend.to_owned()].into_iter().chain(title).chain(moments.table());
        lines.chain(comparison::blocks(values)).collect()
    }
}

/// `frame` after the columns of `labels`. One with no rows gives those alone.
fn after(labels: &Fields, frame: Frame) -> Frame {
    if frame.rows() == 0 { labels.to_row() } else { frame.after_constants(labels.to_row()) }
}

fn moments_after(labels: &Fields, frame: Frame) -> Frame {
    if frame.rows() == 0 { Frame::default() } else { after(labels, frame) }
}

fn brief_summary(fit: &Fit) -> Fields {
    let (fit, to_a_tenth) = (&fit.inference, |number: f64| Cell::from(format!("{number:.1}")));
    Fields::new()
        .with("points", fit.points())
        .with("planned", Some(fit.planned()).filter(|&count| count > 0))
        .with("chi2", to_a_tenth(fit.chi2()))
        .with("constrained", to_a_tenth(fit.constrained()))
        .with("log_evidence", fit.log_evidence().map(|own| format!("{own:.2}")))
}

/// Where each row is, and each quantity with its sigma.
fn brief(fit: &Fit, frame: &Frame) -> Frame {
    let keys = fit.forecast.iter().map(|(of, _)| fit.key(of));
    let names: Vec<_> = keys
        .flat_map(|key| ["", "_sigma", "_sigma_without_planned"].map(|end| format!("{key}{end}")))
        .collect();
    let places = ["q2", "x", "x_min", "x_max"].into_iter();
    frame.only(&places.chain(names.iter().map(String::as_str)).collect::<Vec<_>>())
}
