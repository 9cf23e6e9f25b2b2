//! The flags that several commands share, and what they stand for.

pub(crate) mod analysis;
pub(crate) mod defaults;
pub(crate) mod initial;
pub(crate) mod keys;
pub(crate) mod model;
pub(crate) mod physics;
pub(crate) mod points;
pub(crate) mod prior;
pub(crate) mod scan;
pub(crate) mod show;
