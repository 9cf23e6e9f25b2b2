//! A panel for schematic drawings.

use crate::svg::{Anchor, Canvas, Stroke, TITLE_SIZE, rectangle};
use crate::{Color, Label};

const INK: Stroke = Stroke::solid(Color::BLACK, 1.1);

/// A drawing in points, from the panel's top left corner with y running down.
#[derive(Debug, Clone, Default)]
pub struct Sketch(pub(crate) Canvas);

impl Sketch {
    /// Draws a black line through the points.
    pub fn line(&mut self, points: &[(f64, f64)]) {
        self.0.line(points, INK);
    }

    /// Draws an arrowhead centred on a point, to the right or else to the left.
    pub fn arrowhead(&mut self, (x, y): (f64, f64), to_the_right: bool) {
        let tip = if to_the_right { 4.5 } else { -4.5 };
        let outline = [(x + tip, y), (x - tip, y - 3.2), (x - tip, y + 3.2)];
        self.0.polygon(&outline, Color::BLACK, 1.0, None);
    }

    /// Draws an outlined box between two corners, filled with a grey from 0 (white) to 1 (black).
    pub fn shaded_box(&mut self, from: (f64, f64), to: (f64, f64), shade: f64) {
        let fill = Color::WHITE.towards(Color::BLACK, shade);
        self.0.polygon(&rectangle(from, to), fill, 1.0, Some(Stroke::FRAME));
    }

    /// Writes a label centred on a point.
    pub fn text(&mut self, at: (f64, f64), label: &Label) {
        self.0.text(label, at, TITLE_SIZE, Anchor::Middle, 0.0);
    }
}
