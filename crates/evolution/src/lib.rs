//! Solvers for the small-x helicity evolution equations of QCD.
//!
//! An [`EquationSet`] is three matrices. With N_f, N_c and a [`Coupling`] it gives [`Equations`],
//! which a [`Solver`] solves from an [`InitialCondition`], on a [`Grid`] or in the continuum
//! limit. Equation numbers are those of Kovchegov and Tawabutr, arXiv:2005.07285.
//!
//! ```
//! use helicity_evolution::{EquationSet, Equations, Grid, InitialCondition, Nc, Nf, Solver};
//!
//! let equations = Equations::new(EquationSet::named("kps")?, Nf::new(3.0)?, Nc::QCD)?;
//! let grid = Grid::new(0.1, 10.0)?;
//! let line = Solver::new().line(&equations, &InitialCondition::ones(), grid, 0.0)?;
//!
//! // Quarks make the amplitudes oscillate: Q(0, η) starts at 1 and turns negative.
//! let q = line.amplitude("Q")?;
//! assert!(q[0] == 1.0 && q[50] < 0.0);
//! # Ok::<(), helicity_evolution::Error>(())
//! ```
//!
//! The `npz` feature adds saving and loading a [`Plane`] as a NumPy archive.

pub mod direct;
pub mod limits;
pub mod numerics;

mod coefficient;
mod continuum;
mod control;
mod coupling;
mod cubic;
mod envelope;
mod equations;
mod error;
mod expression;
mod fast;
mod flavor;
mod grid;
mod initial;
mod job;
mod ladder;
mod lanes;
mod linear;
mod memory;
mod method;
#[cfg(feature = "npz")]
mod npz;
mod observable;
mod one_step;
mod overflow;
mod parameters;
mod plan;
mod plane;
mod query;
mod record;
mod samples;
mod scheme;
mod set;
mod set_file;
mod solver;
mod source;
mod stencil;
mod step_error;
mod strip;
mod warning;

pub use coefficient::Coefficient;
pub use control::Progress;
pub use coupling::Coupling;
pub use equations::Equations;
pub use error::Error;
pub use flavor::FLAVORS;
pub use grid::{Grid, Point, Step};
pub use initial::InitialCondition;
pub use linear::Linear;
pub use method::Order;
/// The arrays that results come in.
pub use ndarray;
pub use observable::Observable;
pub use parameters::{AlphaS, Nc, Nf};
pub use plane::Plane;
pub use query::{Cut, Query, Resolution, Tolerance};
pub use samples::{Estimate, Line, Responses, Samples};
pub use set::{EquationSet, Term};
pub use solver::Solver;
pub use warning::Warning;
