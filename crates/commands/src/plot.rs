//! The `--plot` flag.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use helicity_plot::{Axis, Chart, Color, Figure, Format, Label, Panel, Place, Trace};

use crate::files::Destination;
use crate::output::Column;

#[derive(clap::Args)]
pub struct PlotFlag {
    /// Also draw the result, as FILE.svg, FILE.png or FILE.pdf
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    plot: Option<PathBuf>,
}

/// Where to draw, if anywhere.
pub struct Plotter(Option<(Destination, Format)>);

impl PlotFlag {
    /// Checks the path before any work is done.
    pub fn prepare(&self) -> Result<Plotter> {
        let Some(path) = &self.plot else { return Ok(Plotter(None)) };
        let format = Format::of_path(path)?;
        Ok(Plotter(Some((Destination::new(path)?, format))))
    }
}

impl Plotter {
    pub fn is_wanted(&self) -> bool {
        self.0.is_some()
    }

    pub fn draw(&self, figure: impl FnOnce() -> Result<Figure>) -> Result<()> {
        let Some((destination, format)) = &self.0 else { return Ok(()) };
        let bytes = figure()?.render(*format)?;
        destination.write(|file| Ok(file.write_all(&bytes)?))
    }
}

/// Curves that grow exponentially and change sign: their size on a logarithmic axis.
pub fn magnitudes(title: Label, axis: Axis, x: &[f64], curves: &[Column], legend: Place) -> Figure {
    let mut order: Vec<usize> = (0..x.len()).collect();
    order.sort_by(|&a, &b| x[a].total_cmp(&x[b]));
    let mut chart = Chart::new(axis, Axis::log(Label::plain("magnitude (dashed where negative)")));
    for (n, (name, values)) in curves.iter().enumerate() {
        let trace = |sign: f64| {
            let points = order.iter().map(|&row| (x[row], sign * values[row]));
            if x.len() < 30 { Trace::marked_line(points) } else { Trace::line(points) }
                .with_color(Color::nth(n))
        };
        chart = chart
            .with(trace(1.0).with_label(Label::plain(name)))
            .with(trace(-1.0).with_dashes(4.0, 2.5));
    }
    Figure::single(Panel::titled(title, chart.with_legend(legend)))
}
