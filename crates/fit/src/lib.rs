//! Fits of an exponentially growing oscillation, K e^(αη) cos(ωη + φ), to any sampled series.
//!
//! [`PaperFit`] is Appendix A of arXiv:2005.07285 as written. [`AsymptoticFit`] is a least-squares
//! fit with a power of η and 1/η corrections: it is far more accurate, has error bars, and takes
//! noise and uneven spacing.
//!
//! ```
//! use helicity_fit::{PaperFit, Series};
//!
//! let eta: Vec<f64> = (0..=300).map(|j| 0.1 * f64::from(j)).collect();
//! let values = eta.iter().map(|eta| (2.3 * eta).exp() * (0.47 * eta + 0.3).cos()).collect();
//! let fit = PaperFit::new(&Series::new(eta, values)?)?;
//! assert!((fit.alpha() - 2.3).abs() < 1e-3 && (fit.omega() - 0.47).abs() < 1e-3);
//! # Ok::<(), helicity_fit::Error>(())
//! ```

mod asymptotic;
mod error;
mod fitted;
mod maximum;
mod noisy;
mod paper;
mod regression;
mod series;

pub use asymptotic::{AsymptoticFit, AsymptoticOptions, Parameter};
pub use error::{Error, Warning};
pub use fitted::Fitted;
pub use paper::{PaperFit, log_curvature};
pub use series::Series;
