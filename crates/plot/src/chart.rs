//! A panel with two axes, drawn by plotters.

use plotters::coord::Shift;
use plotters::prelude::{
    ChartBuilder, DrawingArea, IntoDrawingArea, IntoFont, LabelAreaPosition, PathElement,
    Rectangle, SeriesLabelPosition, TRANSPARENT,
};

use crate::backend::{Backend, Context, place, units};
use crate::error::failed;
use crate::scale::AxisScale;
use crate::svg::{Canvas, SMALL_SIZE, Stroke, TITLE_SIZE, Xy, rectangle};
use crate::trace::SAMPLE_LENGTH;
use crate::{Axis, Error, Trace};

/// Points of a panel's width, and of its height, for each labelled tick.
const TICK_SPACING: Xy = (48.0, 32.0);

/// The lengths of labelled ticks and of minor ones.
const TICK_LENGTHS: [f64; 2] = [4.5, 2.2];

/// The height of a row of the legend. Plotters makes it 1.25 times the size of the font.
const LEGEND_ROW: f64 = 13.5;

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

    pub(crate) fn draw(&self, canvas: &mut Canvas, size: Xy) -> Result<(), Error> {
        let backend = Backend::new(std::mem::take(canvas), size);
        self.draw_on(&backend, size)?;
        *canvas = backend.canvas.take();
        Ok(())
    }

    fn draw_on(&self, backend: &Backend, (width, height): Xy) -> Result<(), Error> {
        let rows = || self.traces.iter().flat_map(Trace::extent);
        let x = self.x.scale(rows().map(|row| row[0]), 0.0, width / TICK_SPACING.0);
        let y = self.y.scale(
            rows().flat_map(|row| [row[1], row[2], row[3]]),
            0.06,
            height / TICK_SPACING.1,
        );
        // A common least width lines up the frames of neighbouring panels.
        let widest =
            y.ticks().into_iter().map(|tick| y.label(tick).width(SMALL_SIZE)).fold(30.0, f64::max);
        let mut chart = ChartBuilder::on(&backend.clone().into_drawing_area())
            .margin(units(6.0))
            .margin_right(units(14.0))
            .x_label_area_size(units(30.0))
            .y_label_area_size(units(widest.min(width / 2.0) + 20.0))
            .build_cartesian_2d(x, y)
            .map_err(failed)?;
        self.draw_labels(&mut chart, backend, x, y)?;

        if (0.01..0.99).contains(&y.share(y.warp(0.0))) {
            let zero = PathElement::new([(x.start, 0.0), (x.end, 0.0)], Stroke::FAINT.style());
            chart.draw_series([zero]).map_err(failed)?;
        }
        let (across, down) = chart.plotting_area().get_pixel_range();
        let frame = rectangle(place((across.start, down.start)), place((across.end, down.end)));
        backend.canvas.borrow_mut().open_clip(&frame);
        for trace in &self.traces {
            trace.draw(&mut chart, x, y)?;
        }
        backend.canvas.borrow_mut().close_group();
        draw_frame(&chart.plotting_area().strip_coord_spec(), x, y)?;
        self.draw_legend(&mut chart, backend)
    }

    /// The axes' titles and numbers. Plotters sets the numbers two tick lengths from the frame.
    fn draw_labels(
        &self,
        chart: &mut Context,
        backend: &Backend,
        x: AxisScale,
        y: AxisScale,
    ) -> Result<(), Error> {
        let number =
            |scale: AxisScale| move |tick: &f64| backend.key(scale.label(*tick), SMALL_SIZE);
        let (of_x, of_y) = (number(x), number(y));
        (chart.configure_mesh().disable_mesh().axis_style(TRANSPARENT))
            .set_tick_mark_size(LabelAreaPosition::Bottom, units(3.05))
            .set_tick_mark_size(LabelAreaPosition::Left, units(2.0))
            .x_label_formatter(&of_x)
            .y_label_formatter(&of_y)
            .x_desc(backend.key(self.x.title.clone(), TITLE_SIZE))
            .y_desc(backend.key(self.y.title.clone(), TITLE_SIZE))
            .draw()
            .map_err(failed)
    }

    fn draw_legend<'a>(&'a self, chart: &mut Context<'a>, backend: &Backend) -> Result<(), Error> {
        let font = ("", f64::from(units(LEGEND_ROW / 1.25))).into_font();
        let (blank, _) = font.box_size(" ").map_err(failed)?;
        for trace in self.traces.iter().filter(|trace| !trace.label.is_empty()) {
            // The legend measures its text without the backend, so the key is padded to the width.
            let length = (f64::from(units(trace.label.width(SMALL_SIZE))) / f64::from(blank))
                .round()
                .min(1e3) as usize;
            let key = format!("{:length$}", backend.key(trace.label.clone(), SMALL_SIZE));
            let series = chart.draw_series(Vec::<PathElement<Xy>>::new()).map_err(failed)?;
            series.label(key).legend(|at| trace.sample(at));
        }
        let position = match self.legend {
            Place::TopLeft => SeriesLabelPosition::UpperLeft,
            Place::TopMiddle => SeriesLabelPosition::UpperMiddle,
            Place::TopRight => SeriesLabelPosition::UpperRight,
            Place::BottomLeft => SeriesLabelPosition::LowerLeft,
            Place::BottomMiddle => SeriesLabelPosition::LowerMiddle,
            Place::BottomRight => SeriesLabelPosition::LowerRight,
        };
        (chart.configure_series_labels().position(position).label_font(font))
            .margin(units(9.5))
            .legend_area_size(units(SAMPLE_LENGTH + 5.0))
            .draw()
            .map_err(failed)
    }
}

/// Ticks that point inwards from all four sides, which plotters draws for axes laid over the frame.
fn draw_frame(
    frame: &DrawingArea<Backend, Shift>,
    x: AxisScale,
    y: AxisScale,
) -> Result<(), Error> {
    for (minor, length) in [false, true].into_iter().zip(TICK_LENGTHS) {
        let mut overlay = ChartBuilder::on(frame)
            .set_all_label_area_size(-units(2.0 * length))
            .build_cartesian_2d(AxisScale { minor, ..x }, AxisScale { minor, ..y })
            .map_err(failed)?;
        (overlay.configure_mesh().disable_mesh().axis_style(Stroke::FRAME.style()))
            .set_all_tick_mark_size(-units(length))
            .x_label_formatter(&|_| String::new())
            .y_label_formatter(&|_| String::new())
            .draw()
            .map_err(failed)?;
    }
    let (width, height) = frame.dim_in_pixel();
    frame
        .draw(&Rectangle::new([(0, 0), (width as i32, height as i32)], Stroke::FRAME.style()))
        .map_err(failed)
}
