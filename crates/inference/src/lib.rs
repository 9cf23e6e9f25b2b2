//! The initial condition of small-x evolution, fitted to measurements of g1 and of asymmetries.
//!
//! Every observable is linear in the initial condition's coefficients. With a Gaussian [`Prior`] the
//! [`Posterior`] is therefore Gaussian and exact, and needs no Monte Carlo refits. The data fix only
//! some directions, so each [`Prediction`] says how much the prior decides it. The data can also
//! [choose the prior](Prior::auto), and [`Positivity`] can bound what they leave free.
//!
//! A [`DataReader`] reads measurements as they are published, and asymmetries also need
//! [`CollinearSets`]. [`Analysis::compare`] judges an initial condition without fitting. The feature `plot` adds figures of a fit.
//!
//! ```
//! use helicity_inference::distributions::evolution::Solver;
//! use helicity_inference::distributions::{Distribution, Probe};
//! use helicity_inference::{Analysis, Data};
//!
//! let (solver, g1) = (Solver::new(), Distribution::G1Proton);
//! let fit = Analysis::default().fit(&solver, &Data::built_in())?;
//! assert_eq!((fit.points(), fit.chi2().round()), (51, 39.0));
//!
//! let forecast = fit.predict(&solver, &[g1], &[Probe::at(1e-4, 10.0)])?;
//! assert!(forecast.get(g1)?[0].is_decided_by_prior());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod analysis;
mod comparison;
mod covariance;
mod error;
#[cfg(feature = "plot")]
mod figure;
mod forecast;
mod gaussian;
mod inference;
mod judging;
mod likelihood;
mod measurements;
mod positivity;
mod posterior;
mod prior;
mod replicas;
mod theory;
mod views;

pub use analysis::Analysis;
pub use comparison::{Comparison, Experiment, Fitted, Kind};
pub use error::{Error, Warning};
pub use forecast::{Forecast, Prediction};
/// Models, distributions and the solver.
pub use helicity_distributions as distributions;
/// The grids of unpolarized PDFs and fragmentation functions.
pub use helicity_pdf as pdf;
/// The reader of users' tables.
pub use helicity_table as table;
pub use inference::Inference;
pub use measurements::{
    Data, DataReader, ErrorMatrix, Hadron, MOST_CORRELATED, Measurement, Observable, Origin,
    Reading, ReadingEntry, Removed, Sharing, Size, Target, Uncertainty,
};
pub use positivity::{Positivity, Truncation};
pub use posterior::Posterior;
pub use prior::Prior;
pub use replicas::{Replicas, Setting, StatedModel};
pub use theory::CollinearSets;

/// Replicas in one draw.
pub const MOST_REPLICAS: usize = 100_000;
