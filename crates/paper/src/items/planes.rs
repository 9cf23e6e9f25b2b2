//! Fig. 2: ln|G| and ln|Q| over the (s10, η) plane.

use helicity_evolution::{InitialCondition, Solver};
use helicity_plot::{Axis, Color, Figure, Panel, SurfacePlot, Vertex};

use crate::error::Result;
use crate::section::{Section, math};
use crate::settings::{AMPLITUDES, FLAVORS, equations, figure_grid};
use crate::study::Study;
use crate::table::Plotted;

/// Every second node is finer than print, and quarters the size of the CSV file.
const STRIDE: usize = 2;

pub(super) fn fig2(_: &Study) -> Result<Section> {
    let (grid, mut plotted, mut panels) = (figure_grid()?, Plotted::default(), Vec::new());
    let (axis, range) = (grid.axis(), grid.eta_max());
    let indices = || (0..=grid.steps()).step_by(STRIDE);
    let nodes: Vec<_> = indices().flat_map(|j| indices().map(move |u| (j, u))).collect();
    let signed = |&(j, u): &(usize, usize)| if j < u { -axis[u - j] } else { axis[j - u] };
    let s10 = plotted.column("s10", nodes.iter().map(signed));
    let eta = plotted.column("eta", nodes.iter().map(|&(j, _)| axis[j]));
    for nf in FLAVORS {
        let plane =
            Solver::new().plane(&equations("kps", nf)?, &InitialCondition::published(), grid)?;
        for name in AMPLITUDES {
            let amplitude = plane.amplitude(name)?;
            let values = || nodes.iter().map(|&node| amplitude[node]);
            let heights =
                plotted.column(format!("ln_abs_{name}_nf{nf}"), values().map(|f| f.abs().ln()));
            let signs = plotted.column(format!("sign_{name}_nf{nf}"), values().map(f64::signum));
            let color = |n: usize| if signs[n] > 0.0 { Color::BLUE } else { Color::ORANGE };
            let vertices: Vec<_> = (0..nodes.len())
                .map(|n| Vertex::new([eta[n], s10[n], heights[n]], color(n)))
                .collect();
            let axes = [
                Axis::linear(math("$η$")).with_range(0.0, range),
                Axis::linear(math("$s_{10}$")).with_range(range, -range),
                Axis::linear(math(format!("ln |${name}$|"))).with_range(-5.0, 70.0),
            ];
            let mesh = vertices.chunks(indices().count()).map(<[_]>::to_vec).collect();
            let title = math(format!("ln |${name}(s_{{10}}, η)$|,  $N_f$ = {nf}"));
            let plot = SurfacePlot::new(axes, mesh)
                .with_turn(0.2)
                .with_key(Color::BLUE, math(format!("${name}$ > 0")))
                .with_key(Color::ORANGE, math(format!("${name}$ < 0")));
            panels.push(Panel::titled(title, plot));
        }
    }
    let text = "Δη = 0.075 and $η_{max}$ = 30. The amplitude is positive where the sheet is blue and \
        negative where it is orange; the creases are its zeros. They crowd together as $N_f$ grows.";
    Ok(Section::figure(text, Figure::grid(2, panels).with_panel_size(330.0, 240.0), plotted))
}
