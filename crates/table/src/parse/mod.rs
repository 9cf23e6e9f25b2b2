//! Cutting text into rows of cells, with one parser for each kind of file.

mod dialect;
mod header;
pub(crate) mod json;
pub(crate) mod layout;
pub(crate) mod lists;
