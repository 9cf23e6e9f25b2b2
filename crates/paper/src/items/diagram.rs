//! Fig. 1, a schematic drawn from the paper's caption.

use std::f64::consts::TAU;

use helicity_plot::{Figure, Panel, Sketch};

use crate::error::Result;
use crate::section::{Section, math};
use crate::study::Study;
use crate::table::Plotted;

const LEFT: f64 = 20.0;
const RIGHT: f64 = 206.0;
const MIDDLE: f64 = (LEFT + RIGHT) / 2.0;

/// The heights of the polarized line 1 and of the line 0.
const HEIGHTS: [f64; 2] = [36.0, 92.0];

/// The usual coil of a gluon line.
fn coil(y: f64) -> Vec<(f64, f64)> {
    const LOOPS: f64 = 16.5;
    let point = |n: u32| {
        let along = f64::from(n) / 600.0;
        let (sine, cosine) = (TAU * LOOPS * along).sin_cos();
        (LEFT + 4.0 + (RIGHT - LEFT - 8.0) * along - 4.0 * cosine, y - 5.0 * sine)
    };
    (0..=600).map(point).collect()
}

fn dipole(quarks: bool) -> Sketch {
    let mut sketch = Sketch::default();
    sketch.shaded_box((MIDDLE - 17.0, 8.0), (MIDDLE + 17.0, 120.0), 0.16);
    for (y, position) in HEIGHTS.into_iter().zip(["$x_1$", "$x_0$"]) {
        if quarks {
            sketch.line(&[(LEFT, y), (RIGHT, y)]);
            for x in [MIDDLE - 55.0, MIDDLE + 55.0] {
                sketch.arrowhead((x, y), y == HEIGHTS[1]);
            }
        } else {
            sketch.line(&coil(y));
        }
        sketch.text((RIGHT + 14.0, y), &math(position));
    }
    sketch.shaded_box((MIDDLE - 8.0, HEIGHTS[0] - 8.0), (MIDDLE + 8.0, HEIGHTS[0] + 8.0), 0.6);
    sketch
}

pub(super) fn fig1(_: &Study) -> Result<Section> {
    let panels = [("quark dipole $Q_{10}$", true), ("gluon dipole $G_{10}$", false)]
        .map(|(title, quarks)| Panel::titled(math(title), dipole(quarks)));
    let text = "A schematic, with no numbers. The tall box is the shock wave of the polarized proton. The \
        square marks the sub-eikonal interaction that carries helicity.";
    Ok(Section::figure(
        text,
        Figure::grid(2, panels).with_panel_size(245.0, 130.0),
        Plotted::default(),
    ))
}
