//! What plotters draws on: our SVG, in hundredths of a point.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use plotters::chart::ChartContext;
use plotters::coord::CoordTranslate;
use plotters::coord::cartesian::Cartesian2d;
use plotters::drawing::Rect;
use plotters::element::{CoordMapper, Drawable, DynElement, PointCollection};
use plotters::style::{RGBColor, ShapeStyle};
use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontTransform,
};

use crate::scale::AxisScale;
use crate::svg::{Anchor, Canvas, Stroke, Xy, rectangle};
use crate::{Color, Label};

/// Plotters' coordinates are whole numbers, and this many make a point.
const UNITS: f64 = 100.0;

/// From the top or the bottom of a line of text to its middle, relative to its size.
const HALF_HEIGHT: f64 = 0.46;

/// A chart's two axes, on which plotters draws its traces.
pub(crate) type Context<'a> = ChartContext<'a, Backend, Cartesian2d<AxisScale, AxisScale>>;

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

/// A length in points, in plotters' units.
pub(crate) fn units(points: f64) -> i32 {
    (points * UNITS).round() as i32
}

pub(crate) fn place((x, y): BackendCoord) -> Xy {
    (f64::from(x) / UNITS, f64::from(y) / UNITS)
}

impl Stroke {
    /// The colour and width, for plotters.
    pub fn style(self) -> ShapeStyle {
        let [red, green, blue] = self.color.0;
        ShapeStyle::from(RGBColor(red, green, blue)).stroke_width(units(self.width).max(0) as u32)
    }
}

/// A canvas that plotters and its caller both draw on.
#[derive(Clone)]
pub(crate) struct Backend {
    pub canvas: Rc<RefCell<Canvas>>,
    /// Plotters passes text on as a string, so it is given the place of a label in this list.
    labels: Rc<RefCell<Vec<(Label, f64)>>>,
    size: Xy,
    dashes: Option<Xy>,
}

impl Backend {
    pub fn new(canvas: Canvas, size: Xy) -> Self {
        Self { canvas: Rc::new(RefCell::new(canvas)), labels: Rc::default(), size, dashes: None }
    }

    /// The string that stands for `label` at this size.
    pub fn key(&self, label: Label, size: f64) -> String {
        let mut labels = self.labels.borrow_mut();
        labels.push((label, size));
        (labels.len() - 1).to_string()
    }

    fn label(&self, key: &str) -> Option<(Label, f64)> {
        self.labels.borrow().get(key.trim().parse::<usize>().ok()?).cloned()
    }

    /// `None` for a style that would not show.
    fn stroke(&self, style: &impl BackendStyle) -> Option<Stroke> {
        let width = f64::from(style.stroke_width()) / UNITS;
        (style.color().alpha > 0.0).then(|| Stroke {
            color: color(style),
            width,
            dashes: self.dashes,
        })
    }
}

fn color(style: &impl BackendStyle) -> Color {
    Color(style.color().rgb.into())
}

impl DrawingBackend for Backend {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        (units(self.size.0) as u32, units(self.size.1) as u32)
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    /// A hundredth of a point does not show.
    fn draw_pixel(&mut self, _: BackendCoord, _: BackendColor) -> Drawn {
        Ok(())
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        let points: Vec<_> = path.into_iter().map(place).collect();
        if let Some(stroke) =
            self.stroke(style).filter(|_| points.iter().any(|&at| at != points[0]))
        {
            self.canvas.borrow_mut().line(&points, stroke);
        }
        Ok(())
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
        fill: bool,
    ) -> Drawn {
        if let Some(stroke) = self.stroke(style) {
            let (opacity, outline) =
                if fill { (style.color().alpha, None) } else { (0.0, Some(stroke)) };
            self.canvas.borrow_mut().polygon(
                &rectangle(place(from), place(to)),
                stroke.color,
                opacity,
                outline,
            );
        }
        Ok(())
    }

    /// A circle that is not filled hides what is behind it.
    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Drawn {
        if radius > 0 {
            let inside = if fill { color(style) } else { Color::WHITE };
            self.canvas.borrow_mut().dot(
                place(centre),
                f64::from(radius) / UNITS,
                inside,
                color(style),
            );
        }
        Ok(())
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        let corners: Vec<_> = corners.into_iter().map(place).collect();
        self.canvas.borrow_mut().polygon(&corners, color(style), style.color().alpha, None);
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(&mut self, key: &str, style: &S, at: BackendCoord) -> Drawn {
        let Some((label, size)) = self.label(key).filter(|(label, _)| !label.is_empty()) else {
            return Ok(());
        };
        let anchor = match style.anchor().h_pos {
            HPos::Left => Anchor::Start,
            HPos::Center => Anchor::Middle,
            HPos::Right => Anchor::End,
        };
        let down = match style.anchor().v_pos {
            VPos::Top => HALF_HEIGHT * size,
            VPos::Center => 0.0,
            VPos::Bottom => -HALF_HEIGHT * size,
        };
        let (x, y) = place(at);
        let (at, degrees) = match style.transform() {
            FontTransform::Rotate270 => ((x + down, y), -90.0),
            _ => ((x, y + down), 0.0),
        };
        self.canvas.borrow_mut().text(&label, at, size, anchor, degrees);
        Ok(())
    }

    fn estimate_text_size<S: BackendTextStyle>(
        &self,
        key: &str,
        _: &S,
    ) -> Result<(u32, u32), DrawingErrorKind<Infallible>> {
        let (label, size) = self.label(key).unwrap_or_default();
        Ok((units(label.width(size)) as u32, units(size) as u32))
    }
}

/// One of plotters' elements, dashed as one path, and free to leave the frame. Plotters itself moves
/// such points onto the frame, which would draw false plateaus.
pub(crate) struct Free<C: Clone> {
    pub element: DynElement<'static, Backend, C>,
    pub dashes: Option<Xy>,
}

pub(crate) struct Unclamped;

impl CoordMapper for Unclamped {
    type Output = BackendCoord;

    fn map<T: CoordTranslate>(coordinates: &T, from: &T::From, _: &Rect) -> BackendCoord {
        coordinates.translate(from)
    }
}

impl<'a, C: Clone, M> PointCollection<'a, C, M> for &'a Free<C> {
    type Point = &'a C;
    type IntoIter = &'a Vec<C>;

    fn point_iter(self) -> Self::IntoIter {
        self.element.point_iter()
    }
}

impl<C: Clone, M: CoordMapper<Output = BackendCoord>> Drawable<Backend, M> for Free<C> {
    fn draw<I: Iterator<Item = BackendCoord>>(
        &self,
        points: I,
        backend: &mut Backend,
        size: (u32, u32),
    ) -> Drawn {
        self.element.draw(points, &mut Backend { dashes: self.dashes, ..backend.clone() }, size)
    }
}
