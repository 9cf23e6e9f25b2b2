//! A panel with two axes.

use crate::axis::Tick;
use crate::canvas::{Anchor, Canvas, SMALL_SIZE, Stroke, TITLE_SIZE, Xy, rectangle};
use crate::{Axis, Color, Label, Trace};

/// Points further outside the frame than this many frames are pulled in, to keep numbers short.
const FAR: f64 = 1e3;

/// Where the legend goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names are the places")]
pub enum Place {
    TopLeft,
    TopMiddle,
    TopRight,
    BottomLeft,
    BottomMiddle,
    BottomRight,
}

/// Traces in a frame, with a legend for those that have a label.
#[derive(Debug, Clone, PartialEq)]
pub struct Chart {
    x: Axis,
    y: Axis,
    traces: Vec<Trace>,
    legend: Place,
}

impl Chart {
    /// An empty chart.
    pub fn new(x: Axis, y: Axis) -> Self {
        Self { x, y, traces: Vec::new(), legend: Place::TopLeft }
    }

    /// Adds a trace on top of the others.
    pub fn with(mut self, trace: Trace) -> Self {
        self.traces.push(trace);
        self
    }

    /// Moves the legend from the top left.
    pub fn with_legend(self, legend: Place) -> Self {
        Self { legend, ..self }
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas, (width, height): Xy) {
        let rows = || self.traces.iter().flat_map(|trace| &trace.rows);
        let x = self.x.scale(rows().map(|row| row[0]), 0.0);
        let y = self.y.scale(rows().flat_map(|row| [row[2], row[3]]), 0.06);
        let (x_ticks, y_ticks) =
            (x.ticks((width / 48.0).round()), y.ticks((height / 32.0).round()));
        let labels = y_ticks.iter().filter_map(|tick| tick.label.as_ref());
        // A common least width lines up the frames of neighbouring panels.
        let widest = labels.map(|label| label.width(SMALL_SIZE)).fold(30.0, f64::max);
        let (left, right, top, bottom) = (widest + 26.0, width - 14.0, 6.0, height - 36.0);
        let across = |share: f64| left + share * (right - left);
        let up = |share: f64| bottom + share * (top - bottom);
        let frame = rectangle((left, top), (right, bottom));

        if (0.01..0.99).contains(&y.share(0.0)) {
            canvas.line(&[(left, up(y.share(0.0))), (right, up(y.share(0.0)))], Stroke::FAINT);
        }
        canvas.clipped(&frame, |canvas| {
            for trace in &self.traces {
                trace.draw(canvas, |at_x, at_y| {
                    let [a, b] = [x.share(at_x), y.share(at_y)];
                    (a.is_finite() && b.is_finite())
                        .then(|| (across(a.clamp(-FAR, FAR)), up(b.clamp(-FAR, FAR))))
                });
            }
        });
        canvas.polygon(&frame, Color::WHITE, 0.0, Some(Stroke::FRAME));

        let length = |tick: &Tick| if tick.label.is_some() { 4.5 } else { 2.2 };
        for tick in &x_ticks {
            let at = across(tick.share);
            canvas.line(&[(at, bottom), (at, bottom - length(tick))], Stroke::FRAME);
            canvas.line(&[(at, top), (at, top + length(tick))], Stroke::FRAME);
            if let Some(label) = &tick.label {
                canvas.text(label, (at, bottom + 10.5), SMALL_SIZE, Anchor::Middle, 0.0);
            }
        }
        for tick in &y_ticks {
            let at = up(tick.share);
            canvas.line(&[(left, at), (left + length(tick), at)], Stroke::FRAME);
            canvas.line(&[(right, at), (right - length(tick), at)], Stroke::FRAME);
            if let Some(label) = &tick.label {
                canvas.text(label, (left - 4.0, at), SMALL_SIZE, Anchor::End, 0.0);
            }
        }
        canvas.text(&self.x.title, (across(0.5), height - 11.0), TITLE_SIZE, Anchor::Middle, 0.0);
        canvas.text(&self.y.title, (11.0, up(0.5)), TITLE_SIZE, Anchor::Middle, -90.0);
        self.draw_legend(canvas, frame[0], frame[2]);
    }

    fn draw_legend(&self, canvas: &mut Canvas, (left, top): Xy, (right, bottom): Xy) {
        const SAMPLE: f64 = 22.0;
        const ROW: f64 = 13.5;
        const INSET: f64 = 9.0;
        let entries: Vec<&Trace> = self.traces.iter().filter(|at| !at.label.is_empty()).collect();
        let width_of = |label: &Label| SAMPLE + 5.0 + label.width(SMALL_SIZE);
        let width = entries.iter().map(|trace| width_of(&trace.label)).fold(0.0, f64::max);
        let x = match self.legend {
            Place::TopLeft | Place::BottomLeft => left + INSET,
            Place::TopMiddle | Place::BottomMiddle => (left + right - width) / 2.0,
            Place::TopRight | Place::BottomRight => right - INSET - width,
        };
        let y = match self.legend {
            Place::TopLeft | Place::TopMiddle | Place::TopRight => top + INSET - 2.0,
            Place::BottomLeft | Place::BottomMiddle | Place::BottomRight => {
                bottom - INSET - ROW * entries.len() as f64
            }
        };
        for (row, trace) in entries.iter().enumerate() {
            let middle = y + ROW * (row as f64 + 0.5);
            trace.draw_sample(canvas, (x, middle), SAMPLE);
            canvas.text(&trace.label, (x + SAMPLE + 5.0, middle), SMALL_SIZE, Anchor::Start, 0.0);
        }
    }
}
