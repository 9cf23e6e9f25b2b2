//! Data beside predictions, as `infer` and `compare` report them.

use std::collections::BTreeSet;

use helicity_inference::{Comparison, Data, Fitted, Observable};
use serde_json::{Value, json};

use crate::output::cell::rounded;
use crate::output::fields::Fields;
use crate::output::frame::Frame;

/// The keys `experiments`, `kinds` and `removed`, and the place of `data`, which
/// `Report::with_data` fills.
pub(crate) fn details(comparison: &Comparison) -> Value {
    json!({
        "experiments": comparison.experiments(),
        "kinds": comparison.kinds(),
        "removed": comparison.removed(),
        "data": null,
    })
}

/// A row for each point.
pub(crate) fn points(comparison: &Comparison) -> Frame {
    let (mut data, rows) = (Frame::default(), comparison.fitted());
    let each = || rows.iter().map(Fitted::measurement);
    data.push("experiment", each().map(|at| at.experiment()));
    data.push("target", each().map(|at| at.target().to_string()));
    data.push("x", each().map(|at| at.x()));
    data.push("q2", each().map(|at| at.q2()));
    data.push("value", each().map(|at| at.value()));
    data.push("sigma", rows.iter().map(Fitted::sigma));
    data.push("fit", rows.iter().map(Fitted::fit));
    data.push("fit_sigma", rows.iter().map(Fitted::fit_sigma));
    data.push("pull", rows.iter().map(Fitted::pull));
    data.push("observable", each().map(|at| at.observable().to_string()));
    data.push("norm", each().map(|at| at.norm()));
    data.push("factor", rows.iter().map(Fitted::factor));
    data.push("fit_error", rows.iter().map(Fitted::fit_error));
    // Whatever else was read of any point, as `helicity data` gives it.
    data.push_missing(each().cloned().collect::<Data>().to_columns());
    data
}

/// The numbers of points and χ², with `more` before what the cuts removed.
pub(crate) fn overview(comparison: &Comparison, more: Fields) -> Vec<String> {
    let overview = Fields::new()
        .with("points", comparison.points())
        .with("planned", Some(comparison.planned()).filter(|&count| count > 0))
        .with("chi2", rounded(comparison.chi2(), 4));
    overview.and(more).with("cuts", comparison.removed().to_string()).to_row().list()
}

/// χ² for each data set and, unless all is g1, for each kind.
pub(crate) fn shares(comparison: &Comparison) -> [Frame; 2] {
    let ([mut experiments, mut kinds], all) = (<[Frame; 2]>::default(), comparison.experiments());
    let names: BTreeSet<_> =
        all.iter().map(|at| (at.name(), at.target(), at.observable(), at.hadron())).collect();
    let is_all_g1 = all.iter().all(|at| at.observable() == Some(Observable::G1));
    if !all.is_empty() {
        experiments.push("experiment", all.iter().map(|at| at.name()));
        experiments.push("target", all.iter().map(|at| at.target().to_string()));
        if !is_all_g1 {
            experiments.push(
                "observable",
                all.iter().map(|at| at.observable().map(|own| own.to_string())),
            );
            experiments.push("hadron", all.iter().map(|at| at.hadron().map(|own| own.to_string())));
        }
        experiments.push("points", all.iter().map(|at| at.points()));
        experiments.push("chi2", all.iter().map(|at| format!("{:.1}", at.chi2())));
        if names.len() < all.len() {
            experiments.push("file", all.iter().map(|at| at.file()));
        }
    }
    for kind in comparison.kinds().iter().filter(|_| !is_all_g1) {
        let record = Fields::new()
            .with("kind", if kind.is_semi_inclusive() { "semi-inclusive" } else { "inclusive" })
            .with("observable", kind.observable().to_string())
            .with("target", kind.target().to_string())
            .with("points", kind.points())
            .with("chi2", format!("{:.1}", kind.chi2()));
        kinds.append(record.to_row());
    }
    [experiments, kinds]
}

/// The tables that have rows, each after an empty line and its title if it has one.
pub(crate) fn blocks<'a>(
    tables: impl IntoIterator<Item = (Frame, Option<&'a str>)>,
) -> Vec<String> {
    let lines = |(frame, title): (Frame, Option<&'a str>)| {
        [""].into_iter().chain(title).map(String::from).chain(frame.table())
    };
    tables.into_iter().filter(|(frame, _)| frame.rows() > 0).flat_map(lines).collect()
}
