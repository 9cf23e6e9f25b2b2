//! Measurements and their errors, and how they are read.
//!
//! A file is read in three steps. A reader in `formats` cuts it into sheets of named fields.
//! `reading` gives each field a role from its whole name, or refuses. It then makes a
//! [`Measurement`] of each row.

mod cuts;
mod data;
mod export;
mod formats;
mod kinds;
mod matrix;
mod measurement;
mod reader;
mod reading;
mod repeats;
mod uncertainty;

pub(crate) use cuts::Cuts;
pub use cuts::Removed;
pub use data::Data;
pub(crate) use kinds::NUCLEON_MASS;
pub use kinds::{Hadron, Observable, Target};
pub use matrix::{ErrorMatrix, MOST_CORRELATED};
pub use measurement::{Measurement, Origin};
pub use reader::DataReader;
pub use reading::{Reading, ReadingEntry};
pub use uncertainty::{Sharing, Size, Uncertainty};
