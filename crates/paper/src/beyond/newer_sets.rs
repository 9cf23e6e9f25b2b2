//! ΔΣ(x) from the paper's equations beside that from the newest.

use helicity_distributions::{Distributions, Resolution, Scales};
use helicity_evolution::{AlphaS, InitialCondition, Tolerance};
use helicity_plot::{Axis, Chart, Color, Figure, Panel, Place};

use crate::error::Result;
use crate::section::{Section, line, math};
use crate::settings::{ALPHA_S, equations};
use crate::study::Study;
use crate::table::Plotted;

pub(super) fn figure(_: &Study) -> Result<Section> {
    let (mut plotted, mut panels) = (Plotted::default(), Vec::new());
    let x = plotted.column("x", (20..=400).map(|n| 10_f64.powf(-f64::from(n) / 20.0)));
    let scales = Scales::new(AlphaS::new(ALPHA_S)?, 10.0, 1.0)?;
    for (set, title) in [("kps", "kps: the paper"), ("bkl", "bkl: the newest")] {
        let curves = Distributions::new(equations(set, 3.0)?, InitialCondition::ones(), scales)
            .at(&x, Resolution::Continuum(Tolerance::new(1e-4)?))?;
        let values = x.iter().zip(curves.delta_sigma()?.values()).map(|(x, value)| x * value);
        let values = plotted.column(format!("{set}_x_delta_sigma"), values);
        let y = Axis::log(math("|$x$ ΔΣ|")).with_range(1e-8, 1e4);
        let mut chart = Chart::new(Axis::log(math("$x$")), y).with_legend(Place::BottomRight);
        // A logarithmic axis leaves out what has the other sign.
        let negated: Vec<f64> = values.iter().map(|value| -value).collect();
        if values.iter().any(|&value| value > 0.0) {
            chart = chart.with(line(&x, &values).with_label(math("ΔΣ > 0")));
        }
        let negative = line(&x, &negated).with_color(Color::VERMILION).with_dashes(4.0, 2.0);
        chart = chart.with(negative.with_label(math("ΔΣ < 0")));
        panels.push(Panel::titled(math(title), chart));
    }
    let text = "The continuum limit at $N_f$ = 3, $α_s$ = 0.25, $Q^2$ = 10 $GeV^2$ and $Λ^2$ = 1 $GeV^2$, with \
        every amplitude starting from 1, so only the shapes have meaning. In the paper's equations $x$ΔΣ \
        oscillates and dies away. In the newest it keeps its sign and grows, because $α_h$ is above 1.";
    Ok(Section::figure(text, Figure::grid(2, panels).with_panel_size(320.0, 240.0), plotted))
}
