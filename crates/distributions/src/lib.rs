//! Helicity distributions and the structure function g1, from small-x evolution.
//!
//! For the paper's equations ΔΣ is Eq. 31 of arXiv:2005.07285. Every other
//! [`EquationSet`](evolution::EquationSet) states its own observables. A [`Model`] gives any
//! [`Distribution`] at any list of (x, Q²), or its [`Responses`] to the initial condition.
//!
//! ```
//! use helicity_distributions::evolution::*;
//! use helicity_distributions::{Distribution, Model, Probe};
//!
//! let ctt = Equations::new(EquationSet::named("ctt")?, Nf::new(3.0)?, Nc::QCD)?;
//! let running = ctt.with_coupling(Coupling::one_loop(0.241, 1.0)?)?;
//! let model = Model::new(running, AlphaS::new(0.25)?, 1.0)?;
//!
//! let (ones, g1) = (InitialCondition::ones(), Distribution::G1Proton);
//! let fine = Resolution::Continuum(Tolerance::new(1e-8)?);
//! let curves = model.evaluate(&Solver::new(), &ones, &[g1], &[Probe::at(1e-3, 10.0)], fine)?;
//! assert!((curves.get(g1)?.values()[0] + 87.836797).abs() < 1e-5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod at_one_scale;
mod curves;
mod definition;
mod distribution;
mod error;
mod model;
mod names;
mod parse;
mod prefactor;
mod probe;
mod request;
mod responses;
mod scales;
#[doc(hidden)] // For the crates that draw figures.
pub mod series;
mod values;

pub use at_one_scale::Distributions;
pub use curves::{Curve, Curves};
pub use distribution::Distribution;
pub use error::Error;
/// The equations, initial conditions and solver.
pub use helicity_evolution as evolution;
pub use helicity_evolution::Resolution;
pub use model::Model;
pub use prefactor::DeltaGPrefactor;
pub use probe::Probe;
pub use responses::{Band, Responses};
pub use scales::Scales;
