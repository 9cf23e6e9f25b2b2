//! Journal figures as SVG, PNG and PDF, with no system font or library.
//!
//! A [`Figure`] is a grid of panels: [`Chart`]s, [`SurfacePlot`]s and [`Sketch`]es. The SVG is
//! written directly, because subscripts, clipping and titled 3-D axes all need control over it.
//!
//! ```
//! use helicity_plot::{Axis, Chart, Figure, Format, Label, Trace};
//!
//! let wave = (0..=100).map(|n| f64::from(n) / 10.0).map(|eta| (eta, eta.cos()));
//! let chart = Chart::new(Axis::linear(Label::math("$η$")), Axis::linear(Label::math("$G_0$")))
//!     .with(Trace::line(wave));
//! let png = Figure::single(chart).render(Format::Png)?;
//! assert!(png.starts_with(b"\x89PNG"));
//! # Ok::<(), helicity_plot::Error>(())
//! ```

mod axis;
mod canvas;
mod chart;
mod color;
mod figure;
mod label;
mod sketch;
mod surface;
mod trace;

pub use axis::Axis;
pub use chart::{Chart, Place};
pub use color::Color;
pub use figure::{Error, Figure, Format, Panel};
pub use label::Label;
pub use sketch::Sketch;
pub use surface::{SurfacePlot, Vertex};
pub use trace::Trace;
