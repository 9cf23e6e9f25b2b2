//! Reading the user's tables, grids and saved files.

pub(crate) mod measurements;
pub(crate) mod parameters;
pub(crate) mod pdf;
pub(crate) mod pdf_table;
pub(crate) mod saved;
pub(crate) mod series;
pub(crate) mod source;
