//! Drawing a result, and the charts that several commands share.

use std::path::Path;

use anyhow::Result;
use helicity_plot::{Axis, Chart, Color, Figure, Format, Label, Panel, Place, Trace};

use crate::output::cell::rounded;
use crate::output::files::Destination;
use crate::session::Session;

/// Curves past this many have no entry in a legend.
pub(crate) const MOST_LABELS: usize = 6;

/// Where to draw, if anywhere.
pub(crate) struct Plotter<'a>(Option<(Destination<'a>, Format)>);

/// A named curve. Each point is x, its value, and its standard deviation or zero.
pub(crate) struct PlottedCurve {
    pub label: Label,
    pub points: Vec<[f64; 3]>,
}

impl<'a> Plotter<'a> {
    /// Checks the path before any work is done.
    pub fn new(path: Option<&Path>, session: &'a Session) -> Result<Self> {
        let Some(path) = path else { return Ok(Self(None)) };
        let format = Format::of_path(path)?;
        Ok(Self(Some((Destination::new(path, session)?, format))))
    }

    pub fn is_wanted(&self) -> bool {
        self.0.is_some()
    }

    pub fn draw(&self, figure: impl FnOnce() -> Result<Figure>) -> Result<()> {
        let Some((destination, format)) = &self.0 else { return Ok(()) };
        destination.write(figure()?.render(*format)?)
    }
}

/// How a figure writes the setting `key`.
pub(crate) fn symbol(key: &str) -> &str {
    match key {
        "nf" => "$N_f$",
        "q2" => "$Q^2$",
        "x" => "$x$",
        "x0" => "$x_0$",
        other => other,
    }
}

/// A curve's name, followed by the labels of its run in a scan.
pub(crate) fn label(name: Label, labels: &[(&str, f64)]) -> Label {
    labels.iter().fold(name, |label, &(key, value)| {
        let separator = if label == Label::default() { "" } else { ",  " };
        let unit = if key == "q2" { " GeV^2" } else { "" };
        let text = format!("{separator}{} = {}{unit}", symbol(key), rounded(value, 4));
        label.then(Label::math(&text.replace('-', "−")))
    })
}

/// Curves that grow exponentially and change sign: their size on a logarithmic axis.
pub(crate) fn magnitudes(
    title: Label,
    axis: Axis,
    curves: Vec<PlottedCurve>,
    legend: Place,
) -> Figure {
    let y = Axis::log(Label::plain("magnitude (dashed where negative)"));
    let mut chart = Chart::new(axis, y).with_legend(legend);
    for (n, curve) in curves.into_iter().enumerate() {
        let label = if n < MOST_LABELS { curve.label.clone() } else { Label::default() };
        let [positive, negative] =
            [1.0, -1.0].map(|sign| curve.line(sign).with_color(Color::nth(n)));
        chart = chart.with(positive.with_label(label)).with(negative.with_dashes(4.0, 2.5));
    }
    Figure::single(Panel::titled(title, chart))
}

/// Curves with their bands, on a linear axis.
pub(crate) fn bands(mut chart: Chart, curves: &[PlottedCurve]) -> Chart {
    for (n, curve) in curves.iter().enumerate() {
        let edges = curve.sorted().into_iter().map(|[x, y, sigma]| (x, y - sigma, y + sigma));
        let label = if n < MOST_LABELS { curve.label.clone() } else { Label::default() };
        // A band of one point would have no width.
        let spread = match curve.points[..] {
            [[x, y, sigma]] => Trace::points([(x, y, sigma)]),
            _ => Trace::band(edges),
        };
        chart = chart.with(spread.with_color(Color::nth(n)));
        chart = chart.with(curve.line(1.0).with_color(Color::nth(n)).with_label(label));
    }
    chart
}

/// A linear axis for those, with room above them for a legend if there are several.
pub(crate) fn axis_for_bands(title: Label, curves: &[PlottedCurve]) -> Axis {
    let edges =
        curves.iter().flat_map(|own| &own.points).flat_map(|[_, y, sigma]| [y - sigma, y + sigma]);
    let (low, high) = edges.fold((f64::MAX, f64::MIN), |(low, high), y| (y.min(low), y.max(high)));
    let (share, height) = (0.05 + 0.08 * curves.len().min(MOST_LABELS) as f64, high - low);
    if curves.len() == 1 || height <= 0.0 {
        return Axis::linear(title);
    }
    Axis::linear(title).with_range(low - 0.05 * height, high + share / (1.0 - share) * height)
}

impl PlottedCurve {
    fn sorted(&self) -> Vec<[f64; 3]> {
        let mut points = self.points.clone();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        points
    }

    fn line(&self, sign: f64) -> Trace {
        let points = self.sorted().into_iter().map(|[x, y, _]| (x, sign * y));
        if self.points.len() < 30 { Trace::marked_line(points) } else { Trace::line(points) }
    }
}
