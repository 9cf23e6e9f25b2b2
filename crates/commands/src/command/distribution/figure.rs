//! The distributions against x, or against Q² if that is what is scanned.

use helicity_distributions::Distribution;
use helicity_distributions::series::{Abscissa, Series};
use helicity_plot::{Axis, Chart, Figure, Label, Panel, Place};

use super::{Calculation, QuantitiesAtNf, QuantityValues};
use crate::flags::model::Models;
use crate::output::cell::rounded;
use crate::output::plot::{self, PlottedCurve};

impl Calculation<'_> {
    pub(super) fn figure(&self, models: &Models, runs: &[QuantitiesAtNf]) -> Figure {
        let (has_bands, probes) = (self.parameters.is_some(), self.points.values());
        let (times_x, abscissa) = (has_bands || self.arguments.times_x, Abscissa::of(probes));
        let (along, other, unit) = match abscissa {
            Abscissa::X => ("$x$", "q2", " GeV^2"),
            Abscissa::Q2 => ("$Q^2$ (GeV^2)", "x", ""),
        };
        let all = abscissa.series(probes);
        let symbol = |of: Distribution| {
            Label::math(&format!("{}{}", if times_x { "$x$ " } else { "" }, self.model.markup(of)))
        };
        let curves_of = |n: usize, name: Label| -> Vec<PlottedCurve> {
            let curve = |(run, series): (&QuantitiesAtNf, &Series)| {
                let QuantityValues { values, sigma, .. } = &run.found[n];
                let points = series.rows.iter().map(|&row| {
                    let size = if times_x { probes[row].x() } else { 1.0 };
                    let sigma = sigma.as_ref().map_or(0.0, |sigma| sigma[row]);
                    [abscissa.at(probes[row]), size * values[row], size * sigma]
                });
                let mut labels = run.labels.clone();
                labels.extend(series.fixed.filter(|_| all.len() > 1).map(|fixed| (other, fixed)));
                PlottedCurve { label: plot::label(name.clone(), &labels), points: points.collect() }
            };
            runs.iter()
                .flat_map(|run| all.iter().map(move |series| (run, series)))
                .map(curve)
                .collect()
        };
        let place = match all[..] {
            [Series { fixed: Some(fixed), .. }] => {
                format!(",  {} = {}{unit}", plot::symbol(other), rounded(fixed, 4))
            }
            [_] => ",  each $x$ at its own $Q^2$".to_owned(),
            _ => String::new(),
        };
        let title = models.family.title().then(Label::math(&place));
        let (x, each) = (|| Axis::log(Label::math(along)), self.quantities.iter().enumerate());
        if !has_bands {
            let curves = each.flat_map(|(n, &of)| curves_of(n, symbol(of))).collect();
            let is_rising = times_x || abscissa == Abscissa::Q2;
            let legend = if is_rising { Place::BottomRight } else { Place::TopRight };
            return plot::magnitudes(title, x(), curves, legend);
        }
        let panels = each.map(|(n, &of)| {
            let curves = curves_of(n, Label::default());
            let chart = Chart::new(x(), plot::axis_for_bands(symbol(of), &curves));
            Panel::titled(title.clone().then(Label::plain(",  ±1σ")), plot::bands(chart, &curves))
        });
        Figure::grid(self.quantities.len().min(3), panels).with_panel_size(320.0, 240.0)
    }
}
