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
//!
//! # The path of a request
//!
//! This section is for those who read the source. Each folder is one stage.
//!
//! 1. **`physics`** holds the question: the [`Equations`], the [`InitialCondition`] and the
//!    [`Observable`]s. Nothing there knows of a step.
//! 2. **`request`** holds where and how finely: a [`Grid`] with a [`Cut`], or a [`Query`]. The
//!    equations are linear, so a `Plan` splits the question into independent `Part`s whose results
//!    add up: one for the flavour average, and one for each difference or response. A `Job` is a
//!    plan with its points and [`Resolution`].
//! 3. **`accuracy`** decides which grids to solve, and what the error is. A job at one step goes to
//!    `OneStep`, and `StepError` estimates its distance from the continuum. Any other goes to
//!    `Continuum`, which solves at each step of a `Ladder`, interpolates to the points, and makes a
//!    Richardson extrapolation to zero step.
//! 4. **`sweep`** solves one grid. A part's `Problem` becomes a `DiscreteProblem` at a step, and a
//!    `Method` hands that to the O(N²) solver in `fast` or the O(N³) one in `cubic`. Only the
//!    reference solver, [`direct`], does not go through `Method`, so that it can check the others.
//! 5. **`output`** holds the answer: [`Samples`], a [`Line`], [`Responses`] or a [`Plane`].
//!
//! | Word | Meaning here |
//! | --- | --- |
//! | sweep | One pass over one grid, from η = 0 up |
//! | envelope | The largest size of an amplitude at a point and a little before it. Errors are relative to it, so that a zero does no harm |
//! | ladder | The falling steps h0/1, h0/2, h0/3, … of a Richardson extrapolation. Each is a level |
//! | pilot | A small coarse sweep that chooses the depth of the O(N²) recursion |
//! | scout | A small coarse sweep that finds where overflow or rounding sets in |
//! | survey | Calls of a user's function between the nodes. Its gaps from interpolation show what a grid misses |
//! | strip | The part of an integral before the evolution starts |
//! | twin | The same discrete problem with other rounding errors. The gap between the two solutions measures them |

pub mod limits;
pub mod numerics;

mod accuracy;
mod error;
mod memory;
mod output;
mod physics;
mod request;
mod solver;
mod sweep;
mod warning;

pub use error::Error;
/// The arrays that results come in.
pub use ndarray;
pub use output::plane::Plane;
pub use output::samples::{Estimate, Line, Responses, Samples};
pub use physics::coefficient::Coefficient;
pub use physics::coupling::Coupling;
pub use physics::equations::Equations;
pub use physics::flavor::FLAVORS;
pub use physics::initial::InitialCondition;
pub use physics::linear::Linear;
pub use physics::observable::Observable;
pub use physics::parameters::{AlphaS, Nc, Nf};
pub use physics::quantity::{Quantity, Units};
pub use physics::set::{EquationSet, Term};
pub use request::grid::{Grid, Point, Step};
pub use request::query::{Cut, Query, Resolution, Tolerance};
pub use solver::Solver;
pub use sweep::control::Progress;
pub use sweep::direct;
pub use sweep::method::Order;
pub use warning::Warning;
