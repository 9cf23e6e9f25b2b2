//! A panel for each data set, with its points and what is predicted for them.

use helicity_plot::{Axis, Chart, Color, Figure, Label, Panel, Trace};

use crate::{Comparison, Fitted, Hadron, Measurement, Observable, Target};

/// No figure has more panels of data than this. The data sets after them are left out, and the last
/// panel says so.
const MOST_PANELS: usize = 96;

impl Comparison {
    /// Each data set in a panel of its own: the points in black, or open if they are planned, and the
    /// prediction with its 68% band in blue.
    pub fn figure(&self) -> Figure {
        grid(self.panels())
    }

    pub(super) fn panels(&self) -> Vec<Panel> {
        let is_alike = |a: &Fitted, b: &Fitted| {
            let (a, b) = (a.measurement(), b.measurement());
            a.is_with(b) && a.kind() == b.kind() && a.value().is_some() == b.value().is_some()
        };
        // Planned points have panels of their own, lest they squash the measured ones.
        let mut rows = self.fitted().to_vec();
        rows.sort_by_key(|row| row.measurement().value().is_none());
        let mut sets: Vec<_> = rows.chunk_by(is_alike).collect();
        sets.sort_by_key(|rows| {
            let (target, observable, hadron) = rows[0].measurement().kind();
            (rows[0].measurement().value().is_none(), hadron.is_some(), target, hadron, observable)
        });
        let left_out = sets.len().saturating_sub(MOST_PANELS);
        let panel = |(n, rows): (usize, &[Fitted])| {
            let mut title = rows[0].measurement().experiment().to_owned();
            if rows[0].measurement().value().is_none() {
                title += ", planned";
            }
            if left_out > 0 && n + 1 == MOST_PANELS {
                title += &format!(" ({left_out} more not shown)");
            }
            Panel::titled(Label::plain(&title), chart(rows))
        };
        sets.into_iter().take(MOST_PANELS).enumerate().map(panel).collect()
    }
}

pub(super) fn grid(panels: Vec<Panel>) -> Figure {
    let columns = (panels.len() as f64).sqrt().ceil().clamp(3.0, 8.0) as usize;
    Figure::grid(columns.min(panels.len()), panels).with_panel_size(210.0, 165.0)
}

fn chart(rows: &[Fitted]) -> Chart {
    let x = |row: &Fitted| row.measurement().x();
    let (least, most) =
        rows.iter().map(x).fold((1.0, 0.0), |(low, high), x| (x.min(low), x.max(high)));
    let is_narrow = most < 4.0 * least;
    let axis = if is_narrow {
        // A narrower range would need ticks with more digits than there is room for.
        let margin = (0.1 * (most - least)).max(0.25 * most - 0.5 * (most - least));
        Axis::linear(Label::math("$x$")).with_range(least - margin, most + margin)
    } else {
        // Two powers of ten at least, so that the axis can be read.
        let last = 10_f64.powf((1.2 * most).log10().round());
        Axis::log(Label::math("$x$"))
            .with_range((0.75 * least).min(0.09 * last), (1.3 * most).max(1.1 * last))
    };
    let half_width = if is_narrow { 1.025 } else { 1.05 };
    let mut chart = Chart::new(axis, Axis::linear(Label::math(&symbol(rows[0].measurement()))));
    for stretch in stretches(rows, half_width) {
        let edges = stretch
            .iter()
            .map(|(x, row)| (*x, row.fit() - row.fit_sigma(), row.fit() + row.fit_sigma()));
        chart = chart.with(Trace::band(edges).with_color(Color::BLUE));
        chart = chart.with(
            Trace::line(stretch.iter().map(|(x, row)| (*x, row.fit()))).with_color(Color::BLUE),
        );
    }
    let measured =
        rows.iter().filter_map(|row| Some((x(row), row.measurement().value()?, row.sigma())));
    let planned = rows.iter().filter(|row| row.measurement().value().is_none());
    let planned = planned.map(|row| (x(row), row.fit(), row.sigma()));
    chart
        .with(Trace::points(measured).with_color(Color::BLACK))
        .with(Trace::circles(planned).with_color(Color::VERMILION))
}

/// The lines that show the fit to one data set, each as its x and rows. Points at several Q² for one x
/// lie on no curve, so each gets a short line of its own, `half_width` times to either side.
pub(super) fn stretches(rows: &[Fitted], half_width: f64) -> Vec<Vec<(f64, &Fitted)>> {
    let x = |row: &Fitted| row.measurement().x();
    let follows = |pair: &[Fitted]| {
        x(&pair[1]) > 1.03 * x(&pair[0]) && pair[1].measurement().q2() >= pair[0].measurement().q2()
    };
    if rows.len() > 1 && rows.windows(2).all(follows) {
        return vec![rows.iter().map(|row| (x(row), row)).collect()];
    }
    rows.iter().map(|row| vec![(x(row) / half_width, row), (x(row) * half_width, row)]).collect()
}

/// Such as A₁ on a proton with a π⁺.
fn symbol(row: &Measurement) -> String {
    let observable = match row.observable() {
        Observable::G1 => "$g_1$",
        Observable::A1 => "$A_1$",
        Observable::G1OverF1 => "$g_1$/$F_1$",
        Observable::AParallel => "$A$_∥",
    };
    let target = match row.target() {
        Target::Helium3 => "^3He".to_owned(),
        other => format!("${other}$"),
    };
    let hadron = row.hadron().map_or("", |hadron| match hadron {
        Hadron::PiPlus => ", $π^+$",
        Hadron::PiMinus => ", $π^−$",
        Hadron::KPlus => ", $K^+$",
        Hadron::KMinus => ", $K^−$",
        Hadron::KSum => ", $K^+$ + $K^−$",
        Hadron::HPlus => ", $h^+$",
        Hadron::HMinus => ", $h^−$",
    });
    format!("{observable} ({target}{hadron})")
}
