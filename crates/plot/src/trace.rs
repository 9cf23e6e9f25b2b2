//! What a chart shows: lines, points and bands.

use plotters::element::{DynElement, IntoDynElement};
use plotters::prelude::{
    Circle, EmptyElement, ErrorBar, LineSeries, PathElement, Polygon, Rectangle,
};
use plotters::style::{Color as _, ShapeStyle};
use plotters_backend::BackendCoord;

use crate::backend::{Backend, Context, Free, Unclamped, units};
use crate::error::failed;
use crate::scale::AxisScale;
use crate::svg::{Stroke, Xy};
use crate::{Color, Error, Label};

const BAND_OPACITY: f64 = 0.22;

/// The radii of a line's marks and of points, and the width of an error bar.
const MARK: f64 = 1.8;
const DOT: f64 = 2.3;
const BAR: f64 = 0.9;

/// The length of a trace's sample in the legend.
pub(crate) const SAMPLE_LENGTH: f64 = 22.0;

/// One line, set of points or band. A value that is not finite leaves a gap.
///
/// On a logarithmic axis, an error bar or band that reaches zero runs out of the frame.
#[derive(Debug, Clone, PartialEq)]
pub struct Trace {
    kind: TraceKind,
    /// x, y, and the lower and upper y of an error bar or band.
    rows: Vec<[f64; 4]>,
    stroke: Stroke,
    pub(crate) label: Label,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum TraceKind {
    Line { marked: bool },
    Points { open: bool },
    Band,
    Span,
}

impl Trace {
    /// A line through the points (x, y).
    pub fn line(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(TraceKind::Line { marked: false }, points.into_iter().map(|(x, y)| [x, y, y, y]))
    }

    /// A line with a dot at each point.
    pub fn marked_line(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { kind: TraceKind::Line { marked: true }, ..Self::line(points) }
    }

    /// Dots at (x, y), with error bars of the given half-length.
    pub fn points(points: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        let rows = points.into_iter().map(|(x, y, error)| [x, y, y - error, y + error]);
        Self::new(TraceKind::Points { open: false }, rows)
    }

    /// Like [`points`](Self::points), with open circles.
    pub fn circles(points: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        Self { kind: TraceKind::Points { open: true }, ..Self::points(points) }
    }

    /// A shaded band, from (x, lower y, upper y).
    pub fn band(edges: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        Self::new(TraceKind::Band, edges.into_iter().map(|(x, low, high)| [x, high, low, high]))
    }

    /// A grey band over the chart's whole height, between two values of x. It does not widen the axes.
    pub fn span(from: f64, to: f64) -> Self {
        let edges = [from, to].into_iter().map(|x| [x, 0.0, f64::NEG_INFINITY, f64::INFINITY]);
        Self::new(TraceKind::Span, edges).with_color(Color::GREY)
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

    fn new(kind: TraceKind, rows: impl Iterator<Item = [f64; 4]>) -> Self {
        let stroke = Stroke::solid(Color::BLUE, 1.4);
        Self { kind, rows: rows.collect(), stroke, label: Label::default() }
    }

    /// The rows that the axes must cover.
    pub(crate) fn extent(&self) -> &[[f64; 4]] {
        if self.kind == TraceKind::Span { &[] } else { &self.rows }
    }

    pub(crate) fn draw(
        &self,
        chart: &mut Context,
        x: AxisScale,
        y: AxisScale,
    ) -> Result<(), Error> {
        let warp = |&[across, middle, low, high]: &[f64; 4]| {
            let end = |end: f64| if y.log && end <= 0.0 { f64::NEG_INFINITY } else { y.warp(end) };
            let row = [x.warp(across), y.warp(middle), end(low), end(high)];
            let has_place =
                row[0].is_finite() && (row[1].is_finite() || self.kind == TraceKind::Span);
            (has_place && !row[2].is_nan() && !row[3].is_nan()).then_some(row)
        };
        let (rows, style): (Vec<_>, _) =
            (self.rows.iter().map(warp).collect(), self.stroke.style());
        for run in rows.split(Option::is_none).filter(|run| !run.is_empty()) {
            let edge = |which: usize| run.iter().flatten().map(move |row| (row[0], row[which]));
            match self.kind {
                TraceKind::Line { marked } => {
                    self.put(chart, LineSeries::<Backend, Xy>::new(edge(1), style))?;
                    // A lone point would otherwise not show at all.
                    let marks = edge(1).filter(|_| marked || self.rows.len() == 1);
                    self.put(chart, marks.map(|at| Circle::new(at, units(MARK), style.filled())))?;
                }
                TraceKind::Points { open } => {
                    let bar = |&[x, y, low, high]: &[f64; 4]| {
                        ErrorBar::new_vertical(
                            x,
                            low,
                            y,
                            high,
                            style.stroke_width(units(BAR) as u32),
                            0,
                        )
                    };
                    self.put(chart, run.iter().flatten().map(bar))?;
                    self.put(
                        chart,
                        edge(1).map(|at| {
                            Circle::new(at, units(DOT), ShapeStyle { filled: !open, ..style })
                        }),
                    )?;
                }
                TraceKind::Band | TraceKind::Span => {
                    let outline: Vec<_> = edge(2).chain(edge(3).rev()).collect();
                    self.put(chart, [Polygon::new(outline, style.color.mix(BAND_OPACITY))])?;
                }
            }
        }
        Ok(())
    }

    fn put(
        &self,
        chart: &mut Context,
        elements: impl IntoIterator<Item = impl IntoDynElement<'static, Backend, Xy>>,
    ) -> Result<(), Error> {
        let free = elements
            .into_iter()
            .map(|element| Free { element: element.into_dyn(), dashes: self.stroke.dashes });
        chart.draw_series::<Unclamped, Free<Xy>, _, _>(free).map(drop).map_err(failed)
    }

    /// The legend's sample, to the right of a point.
    pub(crate) fn sample(
        &self,
        (x, y): BackendCoord,
    ) -> DynElement<'static, Backend, BackendCoord> {
        let (length, style) = (units(SAMPLE_LENGTH), self.stroke.style());
        let dot = |radius, filled| {
            Circle::new((length / 2, 0), units(radius), ShapeStyle { filled, ..style })
        };
        match self.kind {
            TraceKind::Line { marked } => {
                let line = PathElement::new([(0, 0), (length, 0)], style);
                let element =
                    EmptyElement::at((x, y)) + line + dot(if marked { MARK } else { 0.0 }, true);
                Free { element: element.into_dyn(), dashes: self.stroke.dashes }.into_dyn()
            }
            TraceKind::Points { open } => (EmptyElement::at((x, y)) + dot(DOT, !open)).into_dyn(),
            TraceKind::Band | TraceKind::Span => {
                let corners = [(x, y - units(4.0)), (x + length, y + units(4.0))];
                Rectangle::new(corners, style.color.mix(BAND_OPACITY).filled()).into_dyn()
            }
        }
    }
}
