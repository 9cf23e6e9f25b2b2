//! Draws a damped wave, and writes the SVG to standard output.

use std::io::Write;

use helicity_plot::{Axis, Chart, Figure, Format, Label, Place, Trace};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let wave = (10..=300).map(|n| f64::from(n) / 10.0).map(|eta| (eta, eta.cos() / eta.sqrt()));
    let chart = Chart::new(Axis::linear(Label::math("$η$")), Axis::linear(Label::math("$f(η)$")))
        .with(Trace::line(wave).with_label(Label::math("$η^{−1/2}$ cos $η$")))
        .with_legend(Place::TopRight);
    std::io::stdout().write_all(&Figure::single(chart).render(Format::Svg)?)?;
    Ok(())
}
