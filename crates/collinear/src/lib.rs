//! Unpolarized structure functions in collinear factorization, each with its numerical error.
//!
//! [`inclusive`] gives F1 and F_L, and [`semi_inclusive`] gives F1 for a tagged hadron. Both keep
//! the terms of order α_s in the exchange of one photon, and neglect quark masses. The densities are
//! closures that give all [`Partons`]. They and α_s must be MS-bar ones, taken at μ² = Q².
//!
//! In the formulas a = α_s/2π, sums run over the active quarks and antiquarks, and
//! (C ⊗ f)(x) = ∫ₓ¹ dt/t C(t) f(x/t).
//!
//! ```
//! use helicity_collinear::{Partons, Scale, inclusive};
//!
//! // With gluons alone and g = 1/x, F_L = a Σ e_q² (1 − 3x² + 2x³)/3.
//! let gluons = |x: f64| Partons::from_fn(|pdg| if pdg == 21 { 1.0 / x } else { 0.0 });
//! let fl = inclusive(gluons, 0.5, Scale::new(0.3, 3)?)?.fl();
//! let exact = 0.3 / std::f64::consts::TAU * (4.0 / 3.0) * 0.5 / 3.0;
//! assert!((fl.value() - exact).abs() <= fl.error());
//! # Ok::<(), helicity_collinear::Error>(())
//! ```

mod convolution;
mod error;
mod estimate;
mod fraction;
mod inclusive;
mod partons;
mod quadrature;
mod scale;
mod semi_inclusive;

pub use error::Error;
pub use estimate::Estimate;
pub use inclusive::{Inclusive, inclusive};
pub use partons::Partons;
pub use scale::Scale;
pub use semi_inclusive::{SemiInclusive, semi_inclusive};
