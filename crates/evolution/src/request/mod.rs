//! Where and how finely to solve: grids and queries, and their plan as independent sweeps.

pub(crate) mod grid;
pub(crate) mod job;
pub(crate) mod plan;
pub(crate) mod query;
