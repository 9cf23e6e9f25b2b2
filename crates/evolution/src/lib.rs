//! Solvers for the small-x helicity evolution equations of QCD.
//!
//! An [`EquationSet`] is three matrices. With N_f and N_c it gives [`Equations`], which a
//! [`Solver`] solves in O(N²) time from an [`InitialCondition`], on a [`Grid`] or in the continuum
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

mod continuum;
mod equations;
mod error;
mod expression;
mod fast;
mod grid;
mod initial;
#[cfg(feature = "npz")]
mod npz;
mod observable;
mod parameters;
mod scheme;
mod set;
mod set_file;
mod solution;
mod solver;
mod stencil;

pub use continuum::{Estimate, Tolerance};
pub use equations::Equations;
pub use error::Error;
pub use grid::{Grid, Point, Step};
pub use initial::{InitialCondition, Linear};
pub use observable::Observable;
pub use parameters::{AlphaS, Nc, Nf};
pub use set::{EquationSet, Term};
pub use solution::{Line, Plane};
pub use solver::{Progress, Solver};
