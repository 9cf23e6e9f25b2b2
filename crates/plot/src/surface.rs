//! A panel with three axes, seen from above one corner.

use base64::Engine;
use resvg::tiny_skia::{FillRule, Paint, PathBuilder, Pixmap, Transform};

use crate::scale::AxisScale;
use crate::svg::{Anchor, Canvas, SMALL_SIZE, Stroke, TITLE_SIZE, Xy, rectangle};
use crate::{Axis, Color, Label};

/// A mesh with more cells than this is drawn as an image under the vector axes, to keep files small.
const VECTOR_CELLS: usize = 2000;

/// Pixels of that image in one point: 288 to the inch.
const PIXELS: f64 = 4.0;

/// A corner of a surface's mesh.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Vertex {
    position: [f64; 3],
    color: Color,
}

impl Vertex {
    /// A vertex at (x, y, z), whose cell takes `color`.
    pub fn new(position: [f64; 3], color: Color) -> Self {
        Self { position, color }
    }
}

/// A surface over the (x, y) plane, with dots and circles in front of it.
///
/// The x axis runs to the right from the nearest corner, and the y axis to the left.
#[derive(Debug, Clone, PartialEq)]
pub struct SurfacePlot {
    axes: [Axis; 3],
    mesh: Vec<Vec<Vertex>>,
    /// Each marker's place, and whether it is open.
    markers: Vec<([f64; 3], bool)>,
    x_share: f64,
    key: Vec<(Color, Label)>,
}

/// Shares of the three axes.
type Shares = [f64; 3];

/// The parallel projection of the unit cube onto a panel.
struct View {
    /// The nearest lower corner.
    origin: Xy,
    /// Where one unit along each axis goes.
    edges: [Xy; 3],
}

impl View {
    fn new((width, height): Xy, x_share: f64) -> Self {
        let (across, up) = (width - 88.0, height - 40.0);
        let (x, y) = (x_share, 1.0 - x_share);
        let edges =
            [(x * across, -0.45 * y * up), (-y * across, -0.45 * x * up), (0.0, -0.55 * up)];
        Self { origin: (58.0 + y * across, up + 3.0), edges }
    }

    fn place(&self, shares: Shares) -> Xy {
        let moves = shares.iter().zip(self.edges);
        moves.fold(self.origin, |(x, y), (share, (dx, dy))| (x + share * dx, y + share * dy))
    }
}

impl SurfacePlot {
    /// A surface through a mesh of rows of vertices.
    pub fn new(axes: [Axis; 3], mesh: Vec<Vec<Vertex>>) -> Self {
        Self { axes, mesh, markers: Vec::new(), x_share: 0.58, key: Vec::new() }
    }

    /// Turns the view so that the x axis takes `share` of the width, from 0.2 to 0.8, and y the rest.
    pub fn with_turn(self, share: f64) -> Self {
        Self { x_share: if share.is_nan() { self.x_share } else { share.clamp(0.2, 0.8) }, ..self }
    }

    /// Adds black dots.
    pub fn with_dots(mut self, dots: impl IntoIterator<Item = [f64; 3]>) -> Self {
        self.markers.extend(dots.into_iter().map(|at| (at, false)));
        self
    }

    /// Adds an open circle.
    pub fn with_circle(mut self, at: [f64; 3]) -> Self {
        self.markers.push((at, true));
        self
    }

    /// Adds a line to the key, in the bottom left corner, that says what a colour of the surface means.
    pub fn with_key(mut self, color: Color, meaning: Label) -> Self {
        self.key.push((color, meaning));
        self
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas, size: Xy) {
        let positions = || {
            let vertices = self.mesh.iter().flatten().map(|vertex| vertex.position);
            vertices.chain(self.markers.iter().map(|&(at, _)| at))
        };
        let scales: [AxisScale; 3] = std::array::from_fn(|n| {
            self.axes[n].scale(positions().map(|at| at[n]), if n == 2 { 0.05 } else { 0.0 }, 5.0)
        });
        let shares = |at: [f64; 3]| {
            std::array::from_fn(|n| scales[n].share(scales[n].warp(at[n])).clamp(0.0, 1.0))
        };
        let view = View::new(size, self.x_share);
        self.draw_axes(canvas, &view, &scales);

        let mut cells: Vec<([Shares; 4], Color)> = Vec::new();
        for rows in self.mesh.windows(2) {
            for (near, far) in rows[0].windows(2).zip(rows[1].windows(2)) {
                let corners = [near[0], near[1], far[1], far[0]].map(|at| shares(at.position));
                if corners.as_flattened().iter().all(|share| share.is_finite()) {
                    cells.push((corners, near[0].color));
                }
            }
        }
        // The painter's algorithm: far cells first.
        let distance = |corners: &[Shares; 4]| -> f64 {
            corners.iter().map(|at| (1.0 - self.x_share) * at[0] + self.x_share * at[1]).sum()
        };
        cells.sort_by(|a, b| distance(&b.0).total_cmp(&distance(&a.0)));
        let outlines = cells
            .iter()
            .map(|(corners, color)| (corners.map(|at| view.place(at)), corners, *color));
        if cells.len() <= VECTOR_CELLS {
            for (outline, _, color) in outlines {
                let mesh_line = Stroke::solid(color.towards(Color::WHITE, 0.25), 0.35);
                canvas.polygon(&outline, color.towards(Color::WHITE, 0.68), 0.85, Some(mesh_line));
            }
        } else {
            draw_image(
                canvas,
                size,
                outlines.map(|(outline, at, color)| (outline, lit(at, color))),
            );
        }
        for &(at, open) in self.markers.iter().filter(|(at, _)| at.iter().all(|v| v.is_finite())) {
            let (radius, fill, edge) = if open {
                (2.8, Color::WHITE, Color::VERMILION)
            } else {
                (1.3, Color::BLACK, Color::BLACK)
            };
            canvas.dot(view.place(shares(at)), radius, fill, edge);
        }
        for (row, (color, meaning)) in self.key.iter().enumerate() {
            let (x, y) = (12.0, size.1 - 12.0 - 13.0 * (self.key.len() - 1 - row) as f64);
            let swatch = rectangle((x, y - 4.0), (x + 14.0, y + 4.0));
            canvas.polygon(&swatch, color.towards(Color::WHITE, 0.3), 1.0, None);
            canvas.text(meaning, (x + 19.0, y), SMALL_SIZE, Anchor::Start, 0.0);
        }
    }

    fn draw_axes(&self, canvas: &mut Canvas, view: &View, scales: &[AxisScale; 3]) {
        // For each axis: a grid line's path over the back walls and floor, starting on the labelled
        // edge; the direction of its ticks; and where its labels and its title sit.
        let paths: [fn(f64) -> [Shares; 3]; 3] = [
            |t| [[t, 0.0, 0.0], [t, 1.0, 0.0], [t, 1.0, 1.0]],
            |t| [[0.0, t, 0.0], [1.0, t, 0.0], [1.0, t, 1.0]],
            |t| [[0.0, 1.0, t], [1.0, 1.0, t], [1.0, 0.0, t]],
        ];
        let (x, y) = (self.x_share, 1.0 - self.x_share);
        let layouts = [
            ((2.5, 2.0), (8.0 * y, 15.0 * x), Anchor::Start, (6.0 + 40.0 * y, 46.0 * x)),
            (
                (-3.0, 1.3),
                (4.0 - 14.0 * x, 2.5 + 12.0 * y),
                Anchor::End,
                (-57.0 * x, 17.0 + 14.0 * y),
            ),
            ((-3.5, 0.0), (-5.5, -2.0), Anchor::End, (-48.0, 0.0)),
        ];
        let offset = |(x, y): Xy, (dx, dy): Xy| (x + dx, y + dy);
        for (n, (tick_end, label_at, anchor, title_at)) in layouts.into_iter().enumerate() {
            let path = |t: f64| paths[n](t).map(|at| view.place(at));
            for t in [0.0, 1.0] {
                canvas.line(&path(t), Stroke::FAINT);
            }
            for tick in scales[n].ticks() {
                let (label, path) = (scales[n].label(tick), path(scales[n].share(tick)));
                canvas.line(&path, Stroke::FAINT);
                canvas.line(&[path[0], offset(path[0], tick_end)], Stroke::FRAME);
                canvas.text(&label, offset(path[0], label_at), SMALL_SIZE - 0.5, anchor, 0.0);
            }
            canvas.line(&[path(0.0)[0], path(1.0)[0]], Stroke::FRAME);
            let (at, degrees) = (offset(path(0.5)[0], title_at), if n == 2 { -90.0 } else { 0.0 });
            canvas.text(&self.axes[n].title, at, TITLE_SIZE, Anchor::Middle, degrees);
        }
    }
}

/// A cell's colour: paler with height, and darker where it is steep.
fn lit(corners: &[Shares; 4], color: Color) -> Color {
    let [a, b]: [Shares; 2] =
        [0, 1].map(|n| std::array::from_fn(|k| corners[n + 2][k] - corners[n][k]));
    let normal = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
    let level =
        normal[2].abs() / normal[0].hypot(normal[1]).hypot(normal[2]).max(f64::MIN_POSITIVE);
    color
        .towards(Color::WHITE, 0.1 + 0.5 * corners[0][2])
        .towards(Color::BLACK, 0.3 * (1.0 - level).powi(2))
}

fn draw_image(
    canvas: &mut Canvas,
    (width, height): Xy,
    cells: impl Iterator<Item = ([Xy; 4], Color)>,
) {
    let Some(mut image) = Pixmap::new((width * PIXELS) as u32, (height * PIXELS) as u32) else {
        return;
    };
    // Smoothing would let the background show between neighbouring cells.
    let mut paint = Paint { anti_alias: false, ..Paint::default() };
    for (outline, Color([red, green, blue])) in cells {
        let [first, rest @ ..] = outline.map(|(x, y)| ((x * PIXELS) as f32, (y * PIXELS) as f32));
        let mut path = PathBuilder::new();
        path.move_to(first.0, first.1);
        rest.into_iter().for_each(|(x, y)| path.line_to(x, y));
        paint.set_color_rgba8(red, green, blue, 255);
        if let Some(path) = path.finish() {
            image.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None);
        }
    }
    let png = image.encode_png().expect("encoding to memory cannot fail");
    let data = base64::engine::general_purpose::STANDARD.encode(png);
    canvas.svg += &format!(
        r#"<image width="{width}" height="{height}" href="data:image/png;base64,{data}"/>"#
    );
    canvas.svg.push('\n');
}
