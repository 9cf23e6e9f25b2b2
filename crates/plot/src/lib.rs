//! Journal figures as SVG, PNG and PDF, with no system font or library.
//!
//! A [`Figure`] is a grid of panels: [`Chart`]s, [`SurfacePlot`]s and [`Sketch`]es.
//!
//! [Plotters](https://docs.rs/plotters) draws every chart: its layout, ticks, axes, series and legend.
//! The rest is here because plotters falls short of it:
//!
//! - The backend writes SVG with subscripts, dashes, clipping and coordinates finer than a pixel.
//!   PNG and PDF are made from that, with embedded fonts.
//! - Surfaces are projected here, as plotters' 3-D charts have no axis titles and do not sort their
//!   cells by depth. They take only their ticks from it.
//! - Sketches have no axes for it to draw.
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

// Public for `helicity-paper`, which writes the same labels as HTML and LaTeX.
#[doc(hidden)]
pub mod markup;

mod axis;
mod backend;
mod chart;
mod color;
mod error;
mod figure;
mod label;
mod scale;
mod sketch;
mod surface;
mod svg;
mod trace;

pub use axis::Axis;
pub use chart::{Chart, Place};
pub use color::Color;
pub use error::Error;
pub use figure::{Figure, Format, Panel};
pub use label::Label;
pub use sketch::Sketch;
pub use surface::{SurfacePlot, Vertex};
pub use trace::Trace;
