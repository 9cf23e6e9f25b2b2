//! What a chart shows: lines, points and bands.

use crate::canvas::{Canvas, Stroke, Xy, rectangle};
use crate::{Color, Label};

const BAND_OPACITY: f64 = 0.22;

/// One line, set of points or band. A value that is not finite leaves a gap.
#[derive(Debug, Clone, PartialEq)]
pub struct Trace {
    kind: Kind,
    /// x, y, and the lower and upper y of an error bar or band.
    pub(crate) rows: Vec<[f64; 4]>,
    stroke: Stroke,
    pub(crate) label: Label,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Line { marked: bool },
    Points { open: bool },
    Band,
}

impl Trace {
    /// A line through the points (x, y).
    pub fn line(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(Kind::Line { marked: false }, points.into_iter().map(|(x, y)| [x, y, y, y]))
    }

    /// A line with a dot at each point.
    pub fn marked_line(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { kind: Kind::Line { marked: true }, ..Self::line(points) }
    }

    /// Dots at (x, y), with error bars of the given half-length.
    pub fn points(points: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        let rows = points.into_iter().map(|(x, y, error)| [x, y, y - error, y + error]);
        Self::new(Kind::Points { open: false }, rows)
    }

    /// Like [`points`](Self::points), with open circles.
    pub fn circles(points: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        Self { kind: Kind::Points { open: true }, ..Self::points(points) }
    }

    /// A shaded band, from (x, lower y, upper y).
    pub fn band(edges: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        Self::new(Kind::Band, edges.into_iter().map(|(x, low, high)| [x, low, low, high]))
    }

    /// Sets the colour, which is blue at first.
    pub fn with_color(mut self, color: Color) -> Self {
        self.stroke.color = color;
        self
    }

    /// Sets the line's width in points.
    pub fn with_width(mut self, width: f64) -> Self {
        self.stroke.width = width;
        self
    }

    /// Dashes the line: `on` points drawn, then `off` left out.
    pub fn with_dashes(mut self, on: f64, off: f64) -> Self {
        self.stroke.dashes = Some((on, off));
        self
    }

    /// Gives the trace an entry in the legend.
    pub fn with_label(self, label: Label) -> Self {
        Self { label, ..self }
    }

    fn new(kind: Kind, rows: impl Iterator<Item = [f64; 4]>) -> Self {
        let stroke = Stroke::solid(Color::BLUE, 1.4);
        Self { kind, rows: rows.collect(), stroke, label: Label::default() }
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas, place: impl Fn(f64, f64) -> Option<Xy>) {
        let placed: Vec<Option<[Xy; 3]>> = (self.rows.iter())
            .map(|&[x, y, low, high]| Some([place(x, y)?, place(x, low)?, place(x, high)?]))
            .collect();
        let color = self.stroke.color;
        for run in placed.split(Option::is_none).filter(|run| !run.is_empty()) {
            let edge = |which: usize| run.iter().flatten().map(move |at| at[which]);
            match self.kind {
                Kind::Line { marked } => {
                    canvas.line(&edge(0).collect::<Vec<_>>(), self.stroke);
                    // A lone point would otherwise not show at all.
                    for at in edge(0).filter(|_| marked || self.rows.len() == 1) {
                        canvas.dot(at, 1.8, color, color);
                    }
                }
                Kind::Points { open } => {
                    for &[at, low, high] in run.iter().flatten() {
                        canvas.line(&[low, high], Stroke::solid(color, 0.9));
                        canvas.dot(at, 2.3, if open { Color::WHITE } else { color }, color);
                    }
                }
                Kind::Band => {
                    let outline: Vec<_> = edge(1).chain(edge(2).rev()).collect();
                    canvas.polygon(&outline, color, BAND_OPACITY, None);
                }
            }
        }
    }

    /// Draws the legend's sample, `length` long, to the right of a point.
    pub(crate) fn draw_sample(&self, canvas: &mut Canvas, (x, y): Xy, length: f64) {
        let (color, middle) = (self.stroke.color, (x + length / 2.0, y));
        match self.kind {
            Kind::Line { marked } => {
                canvas.line(&[(x, y), (x + length, y)], self.stroke);
                if marked {
                    canvas.dot(middle, 1.8, color, color);
                }
            }
            Kind::Points { open } => {
                canvas.dot(middle, 2.3, if open { Color::WHITE } else { color }, color);
            }
            Kind::Band => {
                let outline = rectangle((x, y - 4.0), (x + length, y + 4.0));
                canvas.polygon(&outline, color, BAND_OPACITY, None);
            }
        }
    }
}
