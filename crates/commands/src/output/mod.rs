//! What a command gives back: reports, figures and files.

pub(crate) mod cell;
pub(crate) mod comparison;
pub(crate) mod digits;
pub(crate) mod fields;
pub(crate) mod files;
pub(crate) mod frame;
pub(crate) mod joint;
pub(crate) mod keys;
pub(crate) mod plot;
pub(crate) mod report;
pub(crate) mod warnings;
