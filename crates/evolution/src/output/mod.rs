//! Results: samples at points, whole planes, and their saved form.

#[cfg(feature = "npz")]
mod npz;
pub(crate) mod plane;
mod record;
pub(crate) mod samples;
