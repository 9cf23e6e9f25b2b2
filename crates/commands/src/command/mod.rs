//! The commands, with a file for each.

mod compare;
mod data;
mod distribution;
mod equations;
mod extrapolate;
mod fit;
mod infer;
mod intercept;
mod matching;
mod replicas;
mod reproduce;
mod response;
mod solve;

use crate::error::Error;
use crate::flags::keys;
use crate::output::report::Report;
use crate::session::Session;

/// One request.
#[derive(Debug, clap::Subcommand, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Command {
    /// Recompute every table and figure of the paper
    #[serde(deserialize_with = "keys::checked")]
    Reproduce(reproduce::Arguments),
    /// Solve the evolution equations, and print the amplitudes along a line
    #[serde(deserialize_with = "solve::from_keys")]
    Solve(solve::Arguments),
    /// Compute helicity distributions and g1, at any x and Q²
    #[serde(deserialize_with = "keys::checked")]
    Distribution(distribution::Arguments),
    /// Compute how those respond to each coefficient of the initial condition
    #[serde(deserialize_with = "keys::checked")]
    Response(response::Arguments),
    /// Compute the exact intercept α, frequency ω and power p
    #[serde(deserialize_with = "keys::checked")]
    Intercept(intercept::Arguments),
    /// Fit K exp(αη) cos(ωη + φ) to a series
    #[serde(deserialize_with = "keys::checked")]
    Fit(fit::Arguments),
    /// Extrapolate a quantity to zero step and infinite range
    #[serde(deserialize_with = "keys::checked")]
    Extrapolate(extrapolate::Arguments),
    /// Match a small-x tail to a polarized PDF, and integrate ΔΣ
    #[serde(deserialize_with = "keys::checked")]
    Match(matching::Arguments),
    /// Fit the initial condition to measurements of g1 and asymmetries, and predict with bands
    #[serde(deserialize_with = "infer::from_keys")]
    Infer(infer::Arguments),
    /// Draw initial conditions from a saved posterior
    #[serde(deserialize_with = "keys::checked")]
    Replicas(replicas::Arguments),
    /// List the equation sets, or print one as JSON
    #[serde(deserialize_with = "keys::checked")]
    Equations(equations::Arguments),
    /// Show how tables of measurements are read, and print the measurements
    #[serde(deserialize_with = "keys::checked")]
    Data(data::Arguments),
    /// Give χ² and predictions for an initial condition, a posterior or replicas, without fitting
    #[serde(deserialize_with = "keys::checked")]
    Compare(compare::Arguments),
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
            Self::Compare(arguments) => arguments.run(session),
            Self::Data(arguments) => arguments.run(),
        };
        report.map_err(|error| Error::new(&error))
    }
}
