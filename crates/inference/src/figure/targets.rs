//! A panel for each target, with all its experiments.

use std::collections::BTreeSet;

use helicity_plot::{Axis, Chart, Color, Figure, Label, Panel, Place, Trace};

use super::{data_sets, grid};
use crate::{Fitted, Inference};

/// Experiments past this many have no entry in a legend.
const MOST_LABELS: usize = 7;

const COLORS: [Color; 8] = [
    Color::BLUE,
    Color::GREEN,
    Color::ORANGE,
    Color::VERMILION,
    Color::BLACK,
    Color::PURPLE,
    Color::SKY,
    Color::GREY,
];

impl Inference {
    /// Each measured point's [pull](Fitted::pull), for each target.
    pub fn figure_of_pulls(&self) -> Figure {
        let point = |row: &Fitted| (row.pull().unwrap_or(f64::NAN), 1.0);
        grid(self.each_target(false, |rows, least| {
            self.chart("(data − fit) / error", rows, point, least, 3.0)
        }))
    }

    /// The measured g1 with the fit, and then the planned points. Those reach to far smaller x, where
    /// g1 is far larger, so they have panels of their own and are multiplied by x.
    pub(super) fn panels_of_g1(&self) -> Vec<Panel> {
        let g1 = |row: &Fitted, value: f64| value / row.measurement().factor();
        let symbol = |rows: &[Fitted]| rows[0].measurement().target().g1().markup();
        let point = |row: &Fitted| {
            (g1(row, row.measurement().value().unwrap_or(row.fit())), g1(row, row.sigma()).abs())
        };
        let mut panels = self.each_target(false, |rows, least| {
            let fits = rows.chunk_by(is_together).flat_map(|group| {
                let color = self.color(&group[0]);
                data_sets::stretches(group, 1.05).into_iter().map(move |stretch| {
                    let line = stretch.into_iter().map(|(x, row)| (x, g1(row, row.fit())));
                    Trace::line(line).with_color(color).with_width(0.9)
                })
            });
            fits.fold(self.chart(&symbol(rows), rows, point, least, 0.0), Chart::with)
        });
        panels.extend(self.each_target(true, |rows, least| {
            let times_x = |row: &Fitted| {
                let (x, (value, error)) = (row.measurement().x(), point(row));
                (x * value, x * error)
            };
            self.chart(&format!("$x$ {}", symbol(rows)), rows, times_x, least, 0.0)
        }));
        panels
    }

    /// `chart` is given one target's measured or planned rows, and the least x of all such.
    fn each_target(&self, is_planned: bool, chart: impl Fn(&[Fitted], f64) -> Chart) -> Vec<Panel> {
        let those =
            self.fitted().iter().filter(|row| row.measurement().value().is_none() == is_planned);
        let those: Vec<_> = those.cloned().collect();
        let least = those.iter().map(|row| row.measurement().x()).fold(1.0, f64::min);
        let target = |row: &Fitted| row.measurement().target();
        let panel = |rows: &[Fitted]| {
            let name =
                format!("{:?}{}", target(&rows[0]), if is_planned { ", planned" } else { "" });
            Panel::titled(Label::plain(&name.to_lowercase()), chart(rows, least))
        };
        those.chunk_by(|a, b| target(a) == target(b)).map(panel).collect()
    }

    /// One target's rows as points with error bars, from x = `least`, on an axis that reaches ±`reach`.
    fn chart(
        &self,
        title: &str,
        rows: &[Fitted],
        point: impl Fn(&Fitted) -> (f64, f64),
        least: f64,
        reach: f64,
    ) -> Chart {
        let x = |row: &Fitted| row.measurement().x();
        let range = Axis::log(Label::math("$x$"))
            .with_range(0.7 * least, 1.2 * self.analysis().model().x_start());
        // The legend goes in room left above the points.
        let ends = rows.iter().map(&point).flat_map(|(y, error)| [y - error, y + error]);
        let (low, high) = ends.fold((-reach, reach), |(low, high), y| (y.min(low), y.max(high)));
        let groups: Vec<_> = rows.chunk_by(is_together).collect();
        let share = 0.07 + 0.07 * groups.len().clamp(4, MOST_LABELS) as f64;
        let room = 1.06 * share / (1.0 - share);
        let y = Axis::linear(Label::math(title))
            .with_range(low - 0.06 * (high - low), high + room * (high - low));
        let mut chart = Chart::new(range, y).with_legend(Place::TopRight);
        for (n, group) in groups.into_iter().enumerate() {
            let name = group[0].measurement().experiment();
            let color = self.color(&group[0]);
            let label = Label::plain(if n < MOST_LABELS { name } else { "" });
            let points = group.iter().map(|row| (x(row), point(row).0, point(row).1));
            let is_planned = group[0].measurement().value().is_none();
            let trace = if is_planned { Trace::circles(points) } else { Trace::points(points) };
            chart = chart.with(trace.with_color(color).with_label(label));
        }
        chart
    }

    /// An experiment has one colour in every panel.
    fn color(&self, row: &Fitted) -> Color {
        let all =
            self.fitted().chunk_by(is_together).map(|rows| rows[0].measurement().experiment());
        let before: BTreeSet<_> =
            all.take_while(|&name| name != row.measurement().experiment()).collect();
        COLORS[before.len() % COLORS.len()]
    }
}

fn is_together(a: &Fitted, b: &Fitted) -> bool {
    a.measurement().is_with(b.measurement())
}
