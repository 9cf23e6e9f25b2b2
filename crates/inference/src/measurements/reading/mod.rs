//! From a sheet of named fields to measurements.
//!
//! Each field first gets the role that its whole name gives it, or the one that the user does.
//! Then the value is chosen, and each error is given to its owner. A field that is in doubt and
//! could change a measurement stops the reading, with the roles that would settle it.

mod comments;
mod error_name;
mod error_role;
mod error_source;
mod errors;
mod meaning;
mod names;
mod report;
pub(super) mod role;
mod rows;
pub(super) mod tables;
mod totals;
mod value;
mod value_name;

pub(super) use names::{is_kinematic_name, is_value_name};
pub use report::{Reading, ReadingEntry};
pub(super) use rows::stated_target;

use crate::{Observable, Target};

/// What the user says beside the tables.
#[derive(Debug, Clone, Default)]
pub(super) struct Choices {
    /// These two are for tables that do not say.
    pub target: Option<Target>,
    pub observable: Option<Observable>,
    pub roles: Vec<role::GivenRole>,
    pub is_planned: bool,
}
