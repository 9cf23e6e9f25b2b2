//! Figures of a fit: the data beside it, its pulls, and its extrapolation.

mod bands;
mod data_sets;
mod targets;

use helicity_distributions::evolution::Solver;
use helicity_distributions::series::{Abscissa, Series};
use helicity_distributions::{Distribution, Probe};
use helicity_plot::{Figure, Panel};

use crate::{Error, Forecast, Inference, Warning};

/// Points of a drawn band: of values against x, and of all that is smoother or costs more.
const BAND_POINTS: [u32; 2] = [81, 31];

/// More bands than this cannot be told apart in one panel.
const MOST_BANDS: usize = 4;

impl Inference {
    /// The probes for a smooth [`figure`](Self::figure), from `x_min` up to x_start.
    pub fn probes_to_draw(&self, x_min: f64, q2: f64) -> Vec<Probe> {
        let end = self.analysis().model().x_start().min(0.9);
        spaced(x_min.min(0.1 * end), end, BAND_POINTS[0]).map(|x| Probe::at(x, q2)).collect()
    }

    /// The data of each target with the fit, and then x times each distribution of `forecast`,
    /// which is at [`probes_to_draw`](Self::probes_to_draw). Grey marks where there are no data.
    ///
    /// With asymmetries from a PDF, each data set has a panel of its own instead.
    pub fn figure(&self, forecast: &Forecast) -> Figure {
        self.after_data(self.bands(forecast))
    }

    /// The bands of `forecast` without the data: values times x, and moments against their lower end.
    pub fn figure_of_bands(&self, forecast: &Forecast) -> Figure {
        grid(self.bands(forecast))
    }

    /// The [`figure`](Self::figure) for what `probes` ask about, drawn smoothly: `values` against x or Q², whichever
    /// they scan, and then `moments` against their lower end. A warning names what is left out.
    ///
    /// # Errors
    ///
    /// As [`predict`](Self::predict).
    pub fn figure_for(
        &self,
        solver: &Solver,
        values: &[Distribution],
        moments: &[Distribution],
        probes: &[Probe],
    ) -> Result<(Figure, Vec<Warning>), Error> {
        let least = probes.iter().map(|probe| probe.x()).fold(1.0, f64::min);
        let (integrals, points): (Vec<Probe>, Vec<Probe>) =
            probes.iter().partition(|at| at.is_moment());
        let abscissa = Abscissa::of(&points);
        let all = abscissa.series(&points);
        let smooth = |Series { fixed, rows, .. }: &Series| match (fixed, abscissa) {
            (None, _) => points.clone(),
            (Some(q2), Abscissa::X) => self.probes_to_draw(least, *q2),
            (Some(x), Abscissa::Q2) => {
                let [first, last] = [rows[0], rows[rows.len() - 1]].map(|row| points[row].q2());
                spaced(first, last, BAND_POINTS[1]).map(|q2| Probe::at(*x, q2)).collect()
            }
        };
        let drawn: Vec<_> = some_of(&all, MOST_BANDS).flat_map(smooth).collect();
        let mut panels = self.bands(&self.predict(solver, values, &drawn)?);

        let x_start = self.analysis().model().x_start();
        let from_each_x = |moment: &Probe| {
            let (x_max, q2) =
                (moment.x_max().unwrap_or(x_start).min(1.0_f64.next_down()), moment.q2());
            spaced(moment.x(), x_max, BAND_POINTS[1])
                .map(move |x| Probe::moment_between(x, x_max, q2))
        };
        let count = if all.iter().all(|own| own.fixed.is_some()) && abscissa == Abscissa::X {
            MOST_BANDS
        } else {
            2
        };
        let with_a_range = |moment: &&Probe| moment.x() < moment.x_max().unwrap_or(x_start);
        let drawn: Vec<_> =
            some_of(&integrals, count).filter(with_a_range).flat_map(from_each_x).collect();
        if !drawn.is_empty() && !moments.is_empty() {
            panels.extend(self.bands(&self.predict(solver, moments, &drawn)?));
        }
        let counts = [("values", MOST_BANDS, all.len()), ("moments", count, integrals.len())];
        let left_out = counts.into_iter().filter(|(_, drawn, count)| drawn < count);
        let warnings =
            left_out.map(|(what, drawn, count)| Warning::SomeDrawn { what, drawn, count });
        Ok((self.after_data(panels), warnings.collect()))
    }

    /// Asymmetries take a panel for each data set, so many have to fit.
    fn has_small_panels(&self) -> bool {
        self.fitted().iter().any(|row| row.measurement().needs_pdf())
    }

    fn after_data(&self, panels: Vec<Panel>) -> Figure {
        if self.has_small_panels() {
            data_sets::grid(self.comparison().panels().into_iter().chain(panels).collect())
        } else {
            grid(self.panels_of_g1().into_iter().chain(panels).collect())
        }
    }
}

/// `count` values from `first` to `last`, evenly in the logarithm.
fn spaced(first: f64, last: f64, count: u32) -> impl Iterator<Item = f64> {
    (0..count)
        .rev()
        .map(move |n| (last * (first / last).powf(f64::from(n) / f64::from(count - 1))).max(first))
}

/// Up to `most` of `all`, evenly from the first to the last.
fn some_of<T>(all: &[T], most: usize) -> impl Iterator<Item = &T> {
    let count = all.len().min(most);
    (0..count).map(move |n| &all[n * (all.len() - 1) / (count - 1).max(1)])
}

fn grid(panels: Vec<Panel>) -> Figure {
    let columns = match panels.len() {
        count @ ..=3 => count,
        4 => 2,
        5 | 6 | 9 => 3,
        _ => 4,
    };
    Figure::grid(columns, panels).with_panel_size(290.0, 240.0)
}
