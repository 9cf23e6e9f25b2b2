//! The LHAPDF6 format: a folder with `NAME.info` and members `NAME_0000.dat`, ….

mod block;
mod collection;
mod coupling;
mod files;
mod grid;
mod header;
mod listing;
mod location;
mod meaning;
mod member;
mod single;
mod thresholds;

pub(crate) use collection::Collection;
pub(crate) use coupling::Coupling;
pub(crate) use files::Files;
pub use grid::Densities;
pub(crate) use grid::Grid;
pub(crate) use header::{HeaderEntry, SetInfo};
pub(crate) use location::{Location, info_beside};
pub use member::Member;
pub(crate) use single::SingleMember;
pub(crate) use thresholds::Thresholds;
