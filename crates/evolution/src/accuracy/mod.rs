//! Which grids to solve, and how far to trust them: the continuum limit, the error of one step,
//! rounding, overflow, interpolation, and what a grid misses of a user's function.

pub(crate) mod advice;
mod climb;
pub(crate) mod continuum;
pub(crate) mod envelope;
mod ladder;
mod lagrange;
pub(crate) mod one_step;
pub(crate) mod overflow;
pub(crate) mod pilot;
pub(crate) mod roughness;
pub(crate) mod stencil;
pub(crate) mod step_error;
pub(crate) mod strip;
mod survey;
