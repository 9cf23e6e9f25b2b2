//! One module for each subcommand.

pub mod distribution;
pub mod extrapolate;
pub mod fit;
pub mod intercept;
pub mod matching;
mod pdf_input;
pub mod reproduce;
pub mod solve;
