//! Every table and figure of Kovchegov and Tawabutr, arXiv:2005.07285, recomputed and compared with
//! the published numbers, and a few results that go past the paper.
//!
//! ```
//! use helicity_paper::Reproduction;
//!
//! let reproduction = Reproduction::run(&["eq33"], |_, _| ())?;
//! assert!(reproduction.checks().all(|check| check.agrees()));
//! assert!(reproduction.file("eq33.csv").is_some());
//! # Ok::<(), helicity_paper::Error>(())
//! ```

mod beyond;
mod check;
mod documented;
mod error;
mod items;
mod markup;
mod part;
mod report;
mod reproduction;
mod scan;
mod section;
mod settings;
mod study;
mod table;

pub use check::Check;
pub use error::Error;
pub use reproduction::Reproduction;
