//! The commands of `helicity` as a library, so that the command line and Python cannot differ.
//!
//! A [`Command`] is parsed by clap from flags, or by serde from keys of the same names. It reads the
//! user's files, calls the other crates, and gives a [`Report`].
//!
//! ```
//! use helicity_commands::{Command, Session};
//!
//! let command: Command = serde_json::from_str(r#"{"intercept": {"nf": [3], "alpha_s": 0.25}}"#)?;
//! let report = command.run(&Session::new())?;
//! assert!((report.json()["alpha"].as_f64().unwrap() - 2.2985).abs() < 1e-4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod distribution;
mod equations;
mod error;
mod extrapolate;
mod files;
mod fit;
mod fit_input;
mod frame;
mod infer;
mod initial;
mod intercept;
mod matching;
mod parameters;
mod pdf_input;
mod pdf_table;
mod physics;
mod plot;
mod points;
mod replicas;
mod report;
mod reproduce;
mod response;
mod saved;
mod scan;
mod session;
mod solve;
mod source;

pub use error::{Error, ErrorKind};
/// Saved planes, and the points that a function of a [`Session`] is given.
pub use helicity_evolution as evolution;
pub use report::Report;
pub use saved::Saved;
pub use session::Session;

/// One request.
#[derive(Debug, clap::Subcommand, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Command {
    /// Recompute every table and figure of the paper
    Reproduce(reproduce::Arguments),
    /// Solve the evolution equations, and print the amplitudes along a line
    Solve(solve::Arguments),
    /// Compute helicity distributions and g1, at any x and Q²
    Distribution(distribution::Arguments),
    /// Compute how those respond to each coefficient of the initial condition
    Response(response::Arguments),
    /// Compute the exact intercept α, frequency ω and power p
    Intercept(intercept::Arguments),
    /// Fit K exp(αη) cos(ωη + φ) to a series
    Fit(fit::Arguments),
    /// Extrapolate a quantity to zero step and infinite range
    Extrapolate(extrapolate::Arguments),
    /// Match a small-x tail to a polarized PDF, and integrate ΔΣ
    Match(matching::Arguments),
    /// Fit the initial condition to measurements of g1, and predict with bands
    Infer(infer::Arguments),
    /// Draw initial conditions from a saved posterior
    Replicas(replicas::Arguments),
    /// List the equation sets, or print one as JSON
    Equations(equations::Arguments),
}

impl Command {
    /// Does the work, and writes any files that were asked for.
    ///
    /// # Errors
    ///
    /// If an argument or file cannot be used, the work fails, or `session` is cancelled.
    pub fn run(&self, session: &Session) -> Result<Report, Error> {
        let report = match self {
            Self::Reproduce(arguments) => arguments.run(session),
            Self::Solve(arguments) => arguments.run(session),
            Self::Distribution(arguments) => arguments.run(session),
            Self::Response(arguments) => arguments.run(session),
            Self::Intercept(arguments) => arguments.run(session),
            Self::Fit(arguments) => arguments.run(session),
            Self::Extrapolate(arguments) => arguments.run(session),
            Self::Match(arguments) => arguments.run(session),
            Self::Infer(arguments) => arguments.run(session),
            Self::Replicas(arguments) => arguments.run(),
            Self::Equations(arguments) => arguments.run(),
        };
        report.map_err(|error| Error::new(&error))
    }
}
