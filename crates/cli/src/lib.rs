//! The `helicity` command: small-x helicity evolution without writing Rust.
//!
//! ```text
//! helicity solve --eta-max 30 --format csv | helicity fit - --column Q
//! ```
//!
//! The work is done by `helicity-commands`. This crate is the terminal around it, and is a library
//! too so that the Python package can install the same command.

mod exit;
mod interrupt;
mod progress;
mod words;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;
use helicity_commands::{Command, Session};

use progress::ProgressLine;

/// Small-x helicity evolution of QCD, after Kovchegov and Tawabutr, arXiv:2005.07285
#[derive(Parser)]
#[command(
    name = "helicity",
    bin_name = "helicity",
    version,
    after_help = "\
Logarithms are scaled by κ = √(α_s N_c/2π): η = κ ln(zs/Λ²) and s10 = κ ln(1/(x10² Λ²)).
Exit status: 0 done, 1 failed, 2 bad arguments.

Example:
  helicity solve --eta-max 30 --format csv | helicity fit - --column Q"
)]
struct Line {
    /// Print no warnings. JSON still holds them
    #[arg(long, global = true, help_heading = "Output")]
    quiet: bool,
    #[command(subcommand)]
    request: Request,
}

#[derive(clap::Subcommand)]
enum Request {
    #[command(flatten)]
    Work(Box<Command>),
    /// Print a script that makes a shell complete these commands
    #[command(
        after_help = "Example, to save where bash looks for completions:\n  helicity completions bash"
    )]
    Completions {
        /// The shell
        shell: Shell,
    },
}

/// Runs a command line whose first word is the program's name, and returns the exit status.
///
/// It takes over Ctrl-C for the rest of the process.
#[doc(hidden)]
pub fn run(line: impl IntoIterator<Item = OsString>) -> u8 {
    let Line { quiet, request } = match Line::try_parse_from(words::rejoined(line)) {
        Ok(line) => line,
        Err(error) => return exit::after_parsing(&error),
    };
    match request {
        Request::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Line::command(), "helicity", &mut script);
            exit::with_output(&script, &[])
        }
        Request::Work(command) => {
            let progress = ProgressLine::start();
            let session = Session::new().with_progress(progress.listener());
            let result = interrupt::guarded(&session, || command.run(&session));
            drop(progress);
            match result {
                Ok(report) => {
                    let warnings = if quiet { &[] } else { report.warnings() };
                    exit::with_output(report.printed().as_bytes(), warnings)
                }
                Err(error) => exit::after_failing(&error),
            }
        }
    }
}
