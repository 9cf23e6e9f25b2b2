//! What is solved: equation sets, couplings, flavours, observables and initial conditions.

pub(crate) mod coefficient;
pub(crate) mod coupling;
pub(crate) mod equations;
mod expression;
pub(crate) mod flavor;
pub(crate) mod inhomogeneity;
pub(crate) mod initial;
pub(crate) mod linear;
mod non_singlet;
pub(crate) mod observable;
pub(crate) mod parameters;
pub(crate) mod quantity;
mod quantity_file;
pub(crate) mod set;
mod set_file;
