//! The exact large-η behaviour of small-x helicity evolution, from an equation set's matrices alone.
//!
//! At fixed s10 the amplitudes approach K η^(−p) e^(αη) cos(ωη + φ). Modes exp(w u + γ s10) solve
//! the equations where
//!
//! ```text
//! F(w, γ) = det[(D − γ)(D − C/γ) − S] = 0,     D = (w + √(w² − 4M))/2
//! ```
//!
//! Half the roots γ are small at large w and half are large. w = α ± iω is the rightmost point where
//! a small root meets a large one and makes the Laplace transform of the solution singular,
//! or else the rightmost branch point of D.
//!
//! ```
//! use helicity_asymptotics::Intercept;
//! use helicity_asymptotics::evolution::{EquationSet, Equations, Nc, Nf};
//!
//! let equations = Equations::new(EquationSet::named("kps")?, Nf::new(3.0)?, Nc::QCD)?;
//! let exact = Intercept::new(&equations)?;
//! assert!((exact.alpha() - 2.2985483656).abs() < 1e-10);
//! assert!((exact.omega() - 0.4699394801).abs() < 1e-10);
//! assert_eq!(exact.power(), 0.5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod branch;
mod error;
mod growth;
mod intercept;
mod roots;
mod search;
mod singularity;
mod system;
mod transform;

pub use error::{Error, Warning};
pub use growth::{Growth, SmallX};
/// The equations and initial conditions.
pub use helicity_evolution as evolution;
pub use intercept::{Intercept, LeadingTerm};
pub use num_complex::Complex64;
pub use roots::anomalous_dimensions;
