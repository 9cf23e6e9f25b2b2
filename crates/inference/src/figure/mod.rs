//! Figures of a fit: the data beside it, its pulls, and its extrapolation.

mod data_sets;

use std::collections::BTreeSet;

use helicity_distributions::{Distribution, Probe};
use helicity_plot::{Axis, Chart, Color, Figure, Label, Panel, Place, Trace};

use crate::{Fitted, Forecast, Inference, Prediction, Target};

/// Points of a drawn band.
const BAND_POINTS: u32 = 81;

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
    /// The probes for a smooth [`figure`](Self::figure), from `x_min` up to x_start.
    pub fn probes_to_draw(&self, x_min: f64, q2: f64) -> Vec<Probe> {
        let end = self.analysis().model().x_start().min(0.9);
        let x = |n| end * (x_min / end).min(0.1).powf(f64::from(n) / f64::from(BAND_POINTS - 1));
        (0..BAND_POINTS).rev().map(|n| Probe::at(x(n), q2)).collect()
    }

    /// The data of each target with the fit, and then x times each distribution of `forecast`,
    /// which is at [`probes_to_draw`](Self::probes_to_draw). Grey marks where there are no data.
    ///
    /// With asymmetries from a PDF, each data set has a panel of its own instead.
    pub fn figure(&self, forecast: &Forecast) -> Figure {
        let bands = forecast.iter().map(|(of, each)| self.band(of, forecast.probes(), each));
        if self.fitted().iter().any(|row| row.measurement().needs_pdf()) {
            return data_sets::grid(self.comparison().panels().into_iter().chain(bands).collect());
        }
        let data = self.each_target(|target, rows| {
            let title = target.g1().markup();
            let g1 = |row: &Fitted, value: f64| value / row.measurement().factor();
            let sigma = |row: &Fitted| g1(row, row.sigma()).abs();
            let point = |row: &Fitted| {
                (g1(row, row.measurement().value().unwrap_or(row.fit())), sigma(row))
            };
            let fits = rows.chunk_by(is_together).map(|group| {
                let line = group.iter().map(|row| (row.measurement().x(), g1(row, row.fit())));
                Trace::line(line).with_color(self.color(&group[0])).with_width(0.9)
            });
            fits.fold(self.chart(&title, rows, point, 0.0), Chart::with)
        });
        grid(data.into_iter().chain(bands).collect())
    }

    /// Each measured point's [pull](Fitted::pull), for each target.
    pub fn figure_of_pulls(&self) -> Figure {
        grid(self.each_target(|_, rows| {
            let point = |row: &Fitted| (row.pull().unwrap_or(f64::NAN), 1.0);
            self.chart("(data − fit) / error", rows, point, 3.0)
        }))
    }

    fn each_target(&self, chart: impl Fn(Target, &[Fitted]) -> Chart) -> Vec<Panel> {
        let target = |row: &Fitted| row.measurement().target();
        let panel = |rows: &[Fitted]| {
            let name = format!("{:?}", target(&rows[0])).to_lowercase();
            Panel::titled(Label::plain(&name), chart(target(&rows[0]), rows))
        };
        self.fitted().chunk_by(|a, b| target(a) == target(b)).map(panel).collect()
    }

    /// One target's rows as points with error bars, on an axis that reaches ±`reach` at least.
    fn chart(
        &self,
        title: &str,
        rows: &[Fitted],
        point: impl Fn(&Fitted) -> (f64, f64),
        reach: f64,
    ) -> Chart {
        let x = |row: &Fitted| row.measurement().x();
        let least = self.fitted().iter().map(x).fold(1.0, f64::min);
        let range = Axis::log(Label::math("$x$"))
            .with_range(0.7 * least, 1.2 * self.analysis().model().x_start());
        // The legend goes in room left above the points.
        let ends = rows.iter().map(&point).flat_map(|(y, error)| [y - error, y + error]);
        let (low, high) = ends.fold((-reach, reach), |(low, high), y| (y.min(low), y.max(high)));
        let groups: Vec<_> = rows.chunk_by(is_together).collect();
        let share = 0.03 + 0.07 * groups.len().clamp(4, MOST_LABELS) as f64;
        let room = 1.06 * share / (1.0 - share);
        let y = Axis::linear(Label::math(title))
            .with_range(low - 0.06 * (high - low), high + room * (high - low));
        let mut chart = Chart::new(range, y).with_legend(Place::TopRight);
        for (n, group) in groups.into_iter().enumerate() {
            let name = group[0].measurement().experiment();
            let color = self.color(&group[0]);
            let mut label = Label::plain(if n < MOST_LABELS { name } else { "" });
            for is_planned in [false, true] {
                let those =
                    group.iter().filter(|row| row.measurement().value().is_none() == is_planned);
                let points: Vec<_> =
                    those.map(|row| (x(row), point(row).0, point(row).1)).collect();
                if !points.is_empty() {
                    let trace =
                        if is_planned { Trace::circles(points) } else { Trace::points(points) };
                    chart =
                        chart.with(trace.with_color(color).with_label(std::mem::take(&mut label)));
                }
            }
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

    fn band(&self, of: Distribution, probes: &[Probe], each: &[Prediction]) -> Panel {
        let rows = || probes.iter().map(|probe| probe.x()).zip(each.iter().copied());
        let band = |sigma: fn(Prediction) -> Option<f64>| {
            let edges = |(x, at): (f64, Prediction)| {
                sigma(at).map(|sigma| (x, x * (at.mean() - sigma), x * (at.mean() + sigma)))
            };
            rows().map(edges).collect::<Option<Vec<_>>>().map(Trace::band)
        };
        let (first, last) =
            rows().fold((1.0, 0.0), |(low, high), (x, _)| (x.min(low), x.max(high)));
        let end = self.smallest_x().unwrap_or(last).min(last);
        let traces = [
            (end > first).then(|| Trace::span(first, end).with_label(Label::plain("no data"))),
            band(Prediction::sigma_without_planned).map(|band| {
                band.with_color(Color::ORANGE).with_label(Label::plain("without planned"))
            }),
            band(|at| Some(at.sigma())).map(|band| band.with_label(Label::plain("68% band"))),
            Some(Trace::line(rows().map(|(x, at)| (x, x * at.mean())))),
        ];
        let spread = |at: Prediction| at.sigma_without_planned().unwrap_or(at.sigma());
        let edge = |sign: f64| {
            rows().map(|(x, at)| x * (sign * at.mean() + spread(at))).fold(0.0, f64::max)
        };
        let (down, up) = (edge(-1.0), edge(1.0));
        let y = Axis::linear(Label::math(&format!("$x$ {}", of.markup())))
            .with_range(-down - 0.05 * (down + up), up + 0.4 * (down + up));
        let chart = Chart::new(Axis::log(Label::math("$x$")).with_range(first, last), y);
        let title = format!("$Q^2$ = {} GeV^2", probes.first().map_or(0.0, |probe| probe.q2()));
        let chart =
            traces.into_iter().flatten().fold(chart, Chart::with).with_legend(Place::TopLeft);
        Panel::titled(Label::math(&title), chart)
    }
}

fn is_together(a: &Fitted, b: &Fitted) -> bool {
    a.measurement().is_with(b.measurement())
}

fn grid(panels: Vec<Panel>) -> Figure {
    Figure::grid(if panels.len() == 4 { 2 } else { panels.len().min(3) }, panels)
        .with_panel_size(290.0, 240.0)
}
