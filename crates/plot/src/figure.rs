//! Panels on a page, and the page as a file.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, fontdb};

use crate::error::failed;
use crate::svg::{Anchor, Canvas, TITLE_SIZE};
use crate::{Chart, Error, Label, Sketch, SurfacePlot};

/// Pixels of a PNG in one point: 216 to the inch.
const PIXELS: f32 = 3.0;

/// The height of the line above a panel that has a title.
const TITLE_ROW: f64 = 18.0;

/// The sides that a panel may have, in points.
const PANEL_SIDES: std::ops::RangeInclusive<f64> = 100.0..=2000.0;

static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
    let mut fonts = fontdb::Database::new();
    for font in [dejavu::serif::regular(), dejavu::serif::italic()] {
        fonts.load_font_source(fontdb::Source::Binary(Arc::new(font)));
    }
    Arc::new(fonts)
});

/// A file format for figures.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names are the formats'")]
pub enum Format {
    Svg,
    Png,
    Pdf,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Svg, Self::Png, Self::Pdf];

    /// The format that a path's extension names.
    ///
    /// # Errors
    ///
    /// If it names none.
    pub fn of_path(path: &Path) -> Result<Self, Error> {
        let extension = path.extension().unwrap_or_default();
        let found =
            Self::ALL.iter().find(|format| extension.eq_ignore_ascii_case(format.extension()));
        found.copied().ok_or_else(|| Error::UnknownFormat { path: path.display().to_string() })
    }

    /// The file extension, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Pdf => "pdf",
        }
    }
}

/// A [`Chart`], [`SurfacePlot`] or [`Sketch`] as a part of a figure.
#[derive(Debug, Clone)]
pub struct Panel {
    content: Content,
    title: Label,
}

#[derive(Debug, Clone)]
enum Content {
    Chart(Chart),
    Surface(SurfacePlot),
    Sketch(Sketch),
}

impl Panel {
    /// `panel` with a title above it.
    pub fn titled(title: Label, panel: impl Into<Self>) -> Self {
        Self { title, ..panel.into() }
    }
}

impl From<Chart> for Panel {
    fn from(chart: Chart) -> Self {
        Self { content: Content::Chart(chart), title: Label::default() }
    }
}

impl From<SurfacePlot> for Panel {
    fn from(surface: SurfacePlot) -> Self {
        Self { content: Content::Surface(surface), title: Label::default() }
    }
}

impl From<Sketch> for Panel {
    fn from(sketch: Sketch) -> Self {
        Self { content: Content::Sketch(sketch), title: Label::default() }
    }
}

/// Panels of one size in rows, lettered (a), (b), … if there are from 2 to 26.
#[derive(Debug, Clone)]
pub struct Figure {
    panels: Vec<Panel>,
    columns: usize,
    panel_size: (f64, f64),
}

impl Figure {
    /// One panel of 420 by 290 points.
    pub fn single(panel: impl Into<Panel>) -> Self {
        Self::grid(1, [panel]).with_panel_size(420.0, 290.0)
    }

    /// Panels of 300 by 220 points, `columns` to a row.
    pub fn grid(columns: usize, panels: impl IntoIterator<Item = impl Into<Panel>>) -> Self {
        let panels = panels.into_iter().map(Into::into).collect();
        Self { panels, columns: columns.max(1), panel_size: (300.0, 220.0) }
    }

    /// Sets the size of each panel, in points.
    pub fn with_panel_size(self, width: f64, height: f64) -> Self {
        Self { panel_size: (width, height), ..self }
    }

    /// The figure as the bytes of a file.
    ///
    /// # Errors
    ///
    /// If the panels' size is out of range, or the image is too large.
    pub fn render(&self, format: Format) -> Result<Vec<u8>, Error> {
        self.render_each(&[format]).map(|mut files| files.remove(0))
    }

    /// The figure in several formats, drawn only once.
    ///
    /// # Errors
    ///
    /// As [`render`](Self::render).
    pub fn render_each(&self, formats: &[Format]) -> Result<Vec<Vec<u8>>, Error> {
        let svg = self.svg()?;
        let options = usvg::Options { fontdb: FONTS.clone(), ..usvg::Options::default() };
        let tree =
            std::cell::LazyCell::new(|| usvg::Tree::from_str(&svg, &options).map_err(failed));
        let convert = |format: &Format| match format {
            Format::Svg => Ok(svg.clone().into_bytes()),
            Format::Png => png(tree.as_ref().map_err(Error::clone)?),
            Format::Pdf => {
                let tree = tree.as_ref().map_err(Error::clone)?;
                svg2pdf::to_pdf(tree, <_>::default(), <_>::default()).map_err(failed)
            }
        };
        formats.iter().map(convert).collect()
    }

    fn svg(&self) -> Result<String, Error> {
        let (width, height) = self.panel_size;
        if !(PANEL_SIDES.contains(&width) && PANEL_SIDES.contains(&height)) {
            return Err(Error::PanelSize { width, height });
        }
        let lettered = (2..=26).contains(&self.panels.len());
        let titled = lettered || self.panels.iter().any(|panel| !panel.title.is_empty());
        let heading = if titled { TITLE_ROW } else { 4.0 };
        let mut canvas = Canvas::default();
        for ((index, panel), letter) in self.panels.iter().enumerate().zip(('a'..='z').cycle()) {
            let left = (index % self.columns) as f64 * width;
            let top = (index / self.columns) as f64 * (height + heading);
            let letter =
                Label::plain(&if lettered { format!("({letter}) ") } else { String::new() });
            let title = letter.then(panel.title.clone());
            if !title.is_empty() {
                canvas.text(&title, (left + 6.0, top + 11.0), TITLE_SIZE, Anchor::Start, 0.0);
            }
            canvas.open_shift((left, top + heading));
            match &panel.content {
                Content::Chart(chart) => chart.draw(&mut canvas, self.panel_size)?,
                Content::Surface(surface) => surface.draw(&mut canvas, self.panel_size),
                Content::Sketch(sketch) => canvas.svg += &sketch.0.svg,
            }
            canvas.close_group();
        }
        let rows = self.panels.len().div_ceil(self.columns).max(1);
        let (width, height) = (self.columns as f64 * width, rows as f64 * (height + heading));
        Ok(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Serif, Georgia, serif\" \
             stroke-linejoin=\"round\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
            canvas.svg
        ))
    }
}

fn png(tree: &usvg::Tree) -> Result<Vec<u8>, Error> {
    let [width, height] = [tree.size().width(), tree.size().height()].map(|side| side * PIXELS);
    let image = (width * height < 1e9).then(|| Pixmap::new(width as u32, height as u32)).flatten();
    let mut image =
        image.ok_or_else(|| failed(format!("{width} by {height} pixels is too large")))?;
    resvg::render(tree, Transform::from_scale(PIXELS, PIXELS), &mut image.as_mut());
    image.encode_png().map_err(failed)
}
