//! Extrapolation of a quantity to zero step and infinite range.
//!
//! As in Appendix A of arXiv:2005.07285, values computed at several Δη and η_max are fitted with a
//! quadratic surface in Δη and 1/η_max. Its value at the origin is the estimate, and its distance
//! there from the best plane is the error. The same works in one [variable](Variables) alone.
//!
//! ```
//! use helicity_extrapolate::{Extrapolation, Sample};
//!
//! let mut samples = Vec::new();
//! for step in [0.1, 0.08, 0.05] {
//!     for eta_max in [20.0, 30.0, 50.0] {
//!         samples.push(Sample::new(step, eta_max, 2.3 - step * step - 0.6 / eta_max)?);
//!     }
//! }
//! assert!((Extrapolation::fit(&samples)?.value() - 2.3).abs() < 1e-12);
//! # Ok::<(), helicity_extrapolate::Error>(())
//! ```

mod error;
mod extrapolation;
mod sample;
mod surface;

pub use error::Error;
pub use extrapolation::Extrapolation;
pub use sample::{Sample, Variables};
pub use surface::Surface;
