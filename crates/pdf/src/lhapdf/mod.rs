//! The LHAPDF6 format: a folder with `NAME.info` and members `NAME_0000.dat`, ….

mod block;
mod collection;
mod files;
mod header;
mod meaning;
mod member;

pub(crate) use collection::Collection;
pub(crate) use files::Files;
pub(crate) use header::SetInfo;
pub use member::Member;
