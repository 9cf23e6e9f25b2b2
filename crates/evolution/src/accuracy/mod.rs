//! Which grids to solve, and how far to trust them: the continuum limit, the error of one step,
//! rounding, overflow and interpolation.

pub(crate) mod continuum;
pub(crate) mod envelope;
mod ladder;
pub(crate) mod one_step;
pub(crate) mod overflow;
pub(crate) mod pilot;
pub(crate) mod stencil;
pub(crate) mod step_error;
pub(crate) mod strip;
