//! The LHAPDF6 format: a folder with `NAME.info` and members `NAME_0000.dat`, ….

mod folder;
mod member;

pub(crate) use folder::Folder;
pub use member::Member;
