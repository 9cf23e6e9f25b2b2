//! The quark and gluon helicity distributions ΔΣ(x, Q²) and ΔG(x, Q²) from small-x evolution.
//!
//! For the paper's equations ΔΣ is Eq. 31 of arXiv:2005.07285. Every other
//! [`EquationSet`](helicity_evolution::EquationSet) states its own observables.
//!
//! ```
//! use helicity_distributions::{Distributions, Resolution, Scales};
//! use helicity_evolution::{AlphaS, EquationSet, Equations, InitialCondition, Nc, Nf, Tolerance};
//!
//! let equations = Equations::new(EquationSet::named("kps")?, Nf::new(3.0)?, Nc::QCD)?;
//! let scales = Scales::new(AlphaS::new(0.25)?, 10.0, 1.0)?;
//! let curves = Distributions::new(equations, InitialCondition::ones(), scales)
//!     .at(&[1e-2, 1e-3], Resolution::Continuum(Tolerance::new(1e-6)?))?;
//!
//! assert!(curves.delta_sigma()?.values()[1] > 0.0);
//! assert!(curves.delta_g().is_err(), "the paper's equations do not define ΔG");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod curves;
mod error;
mod scales;

pub use curves::{Curve, Curves, Distribution, Distributions};
pub use error::Error;
pub use helicity_evolution::Resolution;
pub use scales::Scales;
