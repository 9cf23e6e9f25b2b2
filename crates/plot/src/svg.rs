//! The few SVG elements that figures are made of. Lengths are in points, with y running down.

use crate::{Color, Label};

pub(crate) type Xy = (f64, f64);

/// The size of axis titles and panel titles.
pub(crate) const TITLE_SIZE: f64 = 11.0;

/// The size of tick labels and legends.
pub(crate) const SMALL_SIZE: f64 = 9.5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Stroke {
    pub color: Color,
    pub width: f64,
    pub dashes: Option<Xy>,
}

impl Stroke {
    pub const FRAME: Self = Self::solid(Color::BLACK, 0.7);
    pub const FAINT: Self = Self::solid(Color([205, 205, 205]), 0.5);

    pub const fn solid(color: Color, width: f64) -> Self {
        Self { color, width, dashes: None }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Canvas {
    pub svg: String,
    clips: usize,
}

impl Canvas {
    pub fn line(&mut self, points: &[Xy], stroke: Stroke) {
        let Stroke { color, width, dashes } = stroke;
        let dashes = dashes.map(|(on, off)| format!(r#" stroke-dasharray="{on} {off}""#));
        self.svg += &format!(
            r#"<polyline points="{}" fill="none" stroke="{color}" stroke-width="{width}"{}/>"#,
            coordinates(points),
            dashes.unwrap_or_default()
        );
        self.svg.push('\n');
    }

    pub fn polygon(&mut self, points: &[Xy], fill: Color, opacity: f64, outline: Option<Stroke>) {
        let outline =
            outline.map(|at| format!(r#" stroke="{}" stroke-width="{}""#, at.color, at.width));
        self.svg += &format!(
            r#"<polygon points="{}" fill="{fill}" fill-opacity="{opacity}"{}/>"#,
            coordinates(points),
            outline.unwrap_or_default()
        );
        self.svg.push('\n');
    }

    pub fn dot(&mut self, (x, y): Xy, radius: f64, fill: Color, outline: Color) {
        self.svg += &format!(
            r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius}" fill="{fill}" stroke="{outline}" stroke-width="0.8"/>"#
        );
        self.svg.push('\n');
    }

    /// Text centred on the height of `at`, turned by `degrees` clockwise.
    pub fn text(&mut self, label: &Label, (x, y): Xy, size: f64, anchor: Anchor, degrees: f64) {
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let turn = if degrees == 0.0 { String::new() } else { format!(" rotate({degrees:.1})") };
        self.svg += &format!(
            r#"<text transform="translate({x:.2} {y:.2}){turn}" y="{:.2}" font-size="{size}" text-anchor="{anchor}" xml:space="preserve">{}</text>"#,
            0.35 * size,
            label.tspans(size)
        );
        self.svg.push('\n');
    }

    /// Moves what is drawn until [`close_group`](Self::close_group).
    pub fn open_shift(&mut self, (x, y): Xy) {
        self.svg += &format!("<g transform=\"translate({x} {y})\">\n");
    }

    /// Clips what is drawn until [`close_group`](Self::close_group).
    pub fn open_clip(&mut self, outline: &[Xy]) {
        self.clips += 1;
        let (id, points) = (self.clips, coordinates(outline));
        self.svg += &format!(r#"<clipPath id="clip{id}"><polygon points="{points}"/></clipPath>"#);
        self.svg += &format!("\n<g clip-path=\"url(#clip{id})\">\n");
    }

    pub fn close_group(&mut self) {
        self.svg += "</g>\n";
    }
}

pub(crate) fn rectangle((left, top): Xy, (right, bottom): Xy) -> [Xy; 4] {
    [(left, top), (right, top), (right, bottom), (left, bottom)]
}

fn coordinates(points: &[Xy]) -> String {
    let mut pairs: Vec<_> = points.iter().map(|(x, y)| format!("{x:.2},{y:.2}")).collect();
    pairs.dedup();
    pairs.join(" ")
}
