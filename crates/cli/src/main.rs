//! The `helicity` command: small-x helicity evolution without writing Rust.
//!
//! ```text
//! helicity solve --eta-max 30 --format csv | helicity fit - --column Q
//! ```

mod commands;
mod exit;
mod files;
mod output;
mod physics;
mod plot;
mod progress;
mod table;

use std::process::ExitCode;

use clap::Parser;

use commands::{distribution, extrapolate, fit, intercept, matching, reproduce, solve};

/// Small-x helicity evolution of QCD, after Kovchegov and Tawabutr, arXiv:2005.07285
#[derive(Parser)]
#[command(
    name = "helicity",
    version,
    after_help = "\
Logarithms are scaled by κ = √(α_s N_c/2π): η = κ ln(zs/Λ²) and s10 = κ ln(1/(x10² Λ²)).
Exit status: 0 done, 1 failed, 2 bad arguments.

Example:
  helicity solve --eta-max 30 --format csv | helicity fit - --column Q"
)]
enum Command {
    /// Recompute every table and figure of the paper
    Reproduce(reproduce::Arguments),
    /// Solve the evolution equations, and print the amplitudes at fixed s10
    Solve(solve::Arguments),
    /// Compute the helicity distributions ΔΣ(x, Q²) and ΔG(x, Q²)
    Distribution(distribution::Arguments),
    /// Compute the exact intercept α, frequency ω and power p
    Intercept(intercept::Arguments),
    /// Fit K exp(αη) cos(ωη + φ) to a series
    Fit(fit::Arguments),
    /// Extrapolate a quantity to zero step and infinite range
    Extrapolate(extrapolate::Arguments),
    /// Match a small-x tail to a polarized PDF, and integrate ΔΣ
    Match(matching::Arguments),
}

fn main() -> ExitCode {
    let command = match Command::try_parse() {
        Ok(command) => command,
        Err(error) => return exit::after_parsing(&error),
    };
    exit::after_running(match command {
        Command::Reproduce(arguments) => reproduce::run(&arguments),
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Distribution(arguments) => distribution::run(&arguments),
        Command::Intercept(arguments) => intercept::run(&arguments),
        Command::Fit(arguments) => fit::run(&arguments),
        Command::Extrapolate(arguments) => extrapolate::run(&arguments),
        Command::Match(arguments) => matching::run(&arguments),
    })
}
