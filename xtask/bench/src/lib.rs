//! The benchmark's record, and its tables and plots.
//!
//! The program `measure` makes a record. It is behind a feature, since it needs the commands and
//! `cargo xtask reproduce` does not.

pub mod record;
pub mod report;
