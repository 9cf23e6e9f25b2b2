//! The covariance of all the predictions of a command.

use helicity_distributions::Responses;
use helicity_evolution::ndarray::{Array2, ArrayView2};
use serde_json::Value;

use crate::output::frame::Frame;
use crate::output::report::{Layout, Report};

/// The rows of a matrix, as JSON.
pub(crate) fn nested(matrix: ArrayView2<f64>) -> Value {
    matrix.rows().into_iter().map(|row| row.to_vec()).collect()
}

/// `report` with the key `joint`, the covariance as its CSV, and the correlations under its table.
/// `means` are in the order of the covariance's rows.
pub(crate) fn added_to(
    mut report: Report,
    responses: &Responses,
    means: Vec<f64>,
    covariance: &Array2<f64>,
) -> Report {
    let (model, sigma) = (responses.model(), covariance.diag().sqrt());
    let each = || {
        let at_probes = |&of| responses.probes().iter().map(move |&probe| (of, probe));
        responses.distributions().iter().flat_map(at_probes)
    };
    let mut labels = Frame::default();
    labels.push("row", 0..sigma.len());
    labels.push("quantity", each().map(|(of, _)| model.key(of)));
    labels.push("q2", each().map(|(_, at)| at.q2()));
    labels.push("x", each().map(|(_, at)| (!at.is_moment()).then_some(at.x())));
    if responses.probes().iter().any(|at| at.is_moment()) {
        labels.push("x_min", each().map(|(_, at)| at.is_moment().then_some(at.x())));
        labels.push(
            "x_max",
            each().map(|(_, at)| at.is_moment().then(|| at.x_max().unwrap_or(model.x_start()))),
        );
    }
    labels.push("mean", means);
    labels.push("sigma", sigma.iter().copied());
    let correlation = Array2::from_shape_fn(covariance.dim(), |(i, j)| {
        // A prediction with no band is correlated with nothing.
        let has_bands = sigma[i] > 0.0 && sigma[j] > 0.0;
        if has_bands && i != j {
            (covariance[[i, j]] / sigma[i] / sigma[j]).clamp(-1.0, 1.0)
        } else {
            f64::from(i == j)
        }
    });
    let mut joint = labels.to_arrays();
    (joint["covariance"], joint["correlation"]) =
        (nested(covariance.view()), nested(correlation.view()));
    report.results["joint"] = joint;

    let mut shown = labels.clone();
    for n in 0..sigma.len() {
        labels.push(&format!("covariance_{n}"), covariance.column(n).iter().copied());
        shown.push(&n.to_string(), correlation.column(n).iter().map(|own| format!("{own:.3}")));
    }
    let mut lines = match report.layout {
        Layout::Lines(lines) => lines,
        _ => report.rows.table(),
    };
    lines.extend([String::new(), "# correlations, with a column for each row".to_owned()]);
    lines.extend(shown.table());
    Report { rows: labels, layout: Layout::Lines(lines), ..report }
}
