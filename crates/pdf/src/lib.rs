//! Polarized PDF grids, and a small-x tail matched to them (Section V of arXiv:2005.07285).
//!
//! A [`Curve`] is xΔΣ at one Q², from a table, a [`DssvGrid`] or an LHAPDF6 [`Member`]. [`Matched`]
//! continues it below x0 and integrates it. [`PdfSet`] reads any of the file formats, with the error
//! members that give a [`Band`], and a [`Tail`] is matched to all of them.
//!
//! ```
//! use helicity_pdf::{Curve, Matched};
//!
//! let x: Vec<f64> = (0..=60).map(|n| 10_f64.powf(f64::from(n - 60) / 20.0)).collect();
//! let x_delta_sigma: Vec<f64> = x.iter().map(|x| x.sqrt() * (1.0 - x).powi(3)).collect();
//! let curve = Curve::from_table(&x, &x_delta_sigma)?;
//!
//! let matched = Matched::oscillating(&curve, 0.01, 0.794, 0.162)?;
//! assert!(matched.moment(0.0)?.is_finite());
//! assert!(Matched::power_law(&curve, 0.01, 1.2)?.moment(0.0).is_err(), "it diverges");
//! # Ok::<(), helicity_pdf::Error>(())
//! ```
//!
//! Spin asymmetries also need an [`UnpolarizedSet`], with its α_s, and a [`FragmentationSet`] for each
//! [`Species`] of hadron. Each is one member of an LHAPDF6 set, refuses a set of another kind, and
//! gives the [`Densities`] of all partons at one Q².
//!
//! ```no_run
//! use helicity_pdf::{FragmentationSet, Species, UnpolarizedSet};
//!
//! let proton = UnpolarizedSet::open("JAM22-PDF_proton_nlo_pos".as_ref())?;
//! let pion = FragmentationSet::open("JAM20-SIDIS_FF_pion_nlo".as_ref(), Some(Species::Pion))?;
//! let (partons, fragments) = (proton.at(10.0)?, pion.at(10.0)?);
//! partons.check(0.01)?;
//! fragments.check(0.3)?;
//! let up = 6 + 2;
//! println!("x u = {}, z D_u = {}", partons.xf(0.01)[up], fragments.xf(0.3)[up]);
//! # Ok::<(), helicity_pdf::Error>(())
//! ```

mod curve;
mod dssv;
mod ensemble;
mod error;
mod flavor;
mod fragmentation;
mod interpolation;
mod lhapdf;
mod matching;
mod parse;
mod set;
mod species;
mod tail;
mod text;
mod unpolarized;

pub use curve::Curve;
pub use dssv::DssvGrid;
pub use ensemble::{Band, Ensemble, Uncertainty};
pub use error::{Error, Warning};
pub use flavor::Flavor;
pub use fragmentation::FragmentationSet;
/// The text that [`PdfSet::from_file`] takes.
#[doc(hidden)]
pub use helicity_table::Text;
pub use lhapdf::{Densities, Member};
pub use matching::Matched;
pub use set::PdfSet;
pub use species::Species;
pub use tail::{Banded, Profile, Rule, Tail};
pub use unpolarized::UnpolarizedSet;
