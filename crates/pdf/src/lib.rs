//! Polarized PDF grids, and a small-x tail matched to them.
