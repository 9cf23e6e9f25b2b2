//! A panel for each distribution of a forecast, with its bands.

use helicity_distributions::series::{Abscissa, Series};
use helicity_distributions::{Distribution, Probe};
use helicity_plot::{Axis, Chart, Color, Label, Panel, Place, Trace};

use crate::{Forecast, Inference, Prediction};

/// One distribution at some probes, which are all values or all moments.
struct Curves<'a> {
    probes: &'a [Probe],
    predictions: &'a [Prediction],
    abscissa: Abscissa,
    series: Vec<Series>,
}

impl Inference {
    /// The values of each distribution, times x, and then its moments.
    pub(super) fn bands(&self, forecast: &Forecast) -> Vec<Panel> {
        let mut panels = Vec::new();
        for is_moment in [false, true] {
            for (of, each) in forecast.iter() {
                let rows = forecast
                    .probes()
                    .iter()
                    .zip(each)
                    .filter(|(at, _)| at.is_moment() == is_moment);
                let (probes, predictions): (Vec<Probe>, Vec<Prediction>) =
                    rows.map(|(&a, &b)| (a, b)).unzip();
                let abscissa = if is_moment { Abscissa::X } else { Abscissa::of(&probes) };
                let series = abscissa.series(&probes);
                let curves =
                    Curves { probes: &probes, predictions: &predictions, abscissa, series };
                panels.extend((!probes.is_empty()).then(|| self.panel(of, &curves)));
            }
        }
        panels
    }

    fn panel(&self, of: Distribution, curves: &Curves) -> Panel {
        let along = curves.probes.iter().map(|&probe| curves.abscissa.at(probe));
        let (first, last) =
            along.fold((f64::MAX, 0.0), |(low, high), at| (at.min(low), at.max(high)));
        let reached = self.fitted().iter().map(|row| row.measurement().x()).fold(last, f64::min);
        let mut traces = Vec::new();
        if curves.abscissa == Abscissa::X && reached > first {
            traces.push(Trace::span(first, reached).with_label(Label::plain("no data")));
        }
        let name = if self.posterior().truncation().is_some() { "1σ band" } else { "68% band" };
        let (title, entries) = match &curves.series[..] {
            [one] => {
                traces.extend(curves.band(one, Prediction::sigma_without_planned).map(|band| {
                    band.with_color(Color::ORANGE).with_label(Label::plain("without planned"))
                }));
                traces.extend(
                    curves.band(one, sigma).map(|band| band.with_label(Label::plain(name))),
                );
                traces.push(curves.mean(one));
                (curves.label(one), traces.len() - 1)
            }
            all => {
                let before = traces.len();
                for (own, color) in all.iter().zip((0..).map(Color::nth)) {
                    traces.extend(curves.band(own, sigma).map(|band| band.with_color(color)));
                    traces.push(curves.mean(own).with_color(color).with_label(curves.label(own)));
                }
                (Label::plain(&format!("{name}s")), before + all.len())
            }
        };
        let [x, y] = self.titles(of, curves);
        let (down, up) = (curves.reach(-1.0), curves.reach(1.0));
        let measured = self
            .smallest_x()
            .filter(|&x| curves.abscissa == Abscissa::X && reached.max(first) < x && x < last);
        let entries = entries + usize::from(measured.is_some());
        traces.extend(measured.map(|x| {
            let line =
                Trace::line([(x, -1.05 * down), (x, up)]).with_color(Color::BLACK).with_width(0.7);
            line.with_dashes(3.0, 2.0).with_label(Label::math("least measured $x$"))
        }));
        // The legend goes in room left above the bands.
        let of_an_entry = if self.has_small_panels() { 0.12 } else { 0.08 };
        let share = 0.05 + of_an_entry * entries.clamp(2, 6) as f64;
        let y = Axis::linear(y)
            .with_range(-down - 0.05 * (down + up), up + share / (1.0 - share) * (down + up));
        let chart = Chart::new(Axis::log(x).with_range(first, last), y).with_legend(Place::TopLeft);
        let x_max = curves.probes[0].x_max().unwrap_or(self.analysis().model().x_start());
        let range =
            curves.probes[0].is_moment().then(|| format!(",  up to $x$ = {}", short(x_max)));
        let title = title.then(Label::math(&range.unwrap_or_default()));
        Panel::titled(title, traces.into_iter().fold(chart, Chart::with))
    }

    fn titles(&self, of: Distribution, curves: &Curves) -> [Label; 2] {
        let symbol = self.analysis().model().markup(of);
        let titles = match (curves.probes[0].is_moment(), curves.abscissa) {
            (true, _) => ["$x$_{min}".to_owned(), format!("∫ {symbol} d$x$")],
            (_, Abscissa::X) => ["$x$".to_owned(), format!("$x$ {symbol}")],
            (_, Abscissa::Q2) => ["$Q^2$ (GeV^2)".to_owned(), format!("$x$ {symbol}")],
        };
        titles.map(|title| Label::math(&title))
    }
}

impl Curves<'_> {
    /// The abscissa, what the prediction is drawn times, and the prediction.
    fn point(&self, row: usize) -> (f64, f64, Prediction) {
        let probe = self.probes[row];
        (
            self.abscissa.at(probe),
            if probe.is_moment() { 1.0 } else { probe.x() },
            self.predictions[row],
        )
    }

    fn mean(&self, series: &Series) -> Trace {
        let points = series
            .rows
            .iter()
            .map(|&row| self.point(row))
            .map(|(at, size, own)| (at, size * own.mean()));
        if series.fixed.is_some() { Trace::line(points) } else { Trace::marked_line(points) }
    }

    fn band(&self, series: &Series, sigma: fn(Prediction) -> Option<f64>) -> Option<Trace> {
        let edges = |&row: &usize| {
            let (at, size, own) = self.point(row);
            sigma(own).map(|sigma| (at, size * (own.mean() - sigma), size * (own.mean() + sigma)))
        };
        series.rows.iter().map(edges).collect::<Option<Vec<_>>>().map(Trace::band)
    }

    fn label(&self, series: &Series) -> Label {
        Label::math(&match (series.fixed.map(short), self.abscissa) {
            (Some(q2), Abscissa::X) => format!("$Q^2$ = {q2} GeV^2"),
            (Some(x), Abscissa::Q2) => format!("$x$ = {x}"),
            (None, _) => "each $x$ at its own $Q^2$".to_owned(),
        })
    }

    /// How far what is drawn goes from zero, up or down as `sign` says.
    fn reach(&self, sign: f64) -> f64 {
        let edge = |(_, size, own): (f64, f64, Prediction)| {
            let before = own.sigma_without_planned().filter(|_| self.series.len() == 1);
            size * (sign * own.mean() + before.unwrap_or(0.0).max(own.sigma()))
        };
        (0..self.probes.len()).map(|row| edge(self.point(row))).fold(0.0, f64::max)
    }
}

fn sigma(prediction: Prediction) -> Option<f64> {
    Some(prediction.sigma())
}

/// To four digits.
fn short(number: f64) -> f64 {
    format!("{number:.3e}").parse().unwrap_or(number)
}
