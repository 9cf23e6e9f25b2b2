//! A reader for each format. Each cuts a file into sheets of named fields, and decides no role
//! that its format does not state.

pub(super) mod folder;
pub(super) mod hepdata_csv;
pub(super) mod hepdata_yaml;
pub(super) mod plain;
pub(super) mod sheet;
