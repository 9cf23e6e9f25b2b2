//! One pass over one grid: the discrete problem, and the solvers behind one seam.

pub(crate) mod control;
mod cubic;
pub mod direct;
mod fast;
mod lanes;
pub(crate) mod method;
pub(crate) mod problem;
pub(crate) mod side_by_side;
