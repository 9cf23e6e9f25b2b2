//! Project tasks, run as `cargo xtask`.

mod asymmetries;
mod bench;
mod ci;
mod docs;
mod dssv;
mod packaging;
mod release;
mod reproduce;
mod shell;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Project tasks")]
enum Task {
    /// Recompute every table and figure of the paper
    Reproduce(reproduce::Arguments),
    /// Regenerate the tables and figures that the README and docs show
    Docs,
    /// Measure the solvers against each other and against the machine's limit
    Bench(bench::Arguments),
    /// Fit the field's asymmetries, and renew the tables of them in the docs
    Asymmetries {
        /// A folder with jam/database, jam/replica_params_dis.csv and the sets in pdf/
        folder: PathBuf,
    },
    /// Recompute the built-in DSSV14 slice from the authors' grid
    Dssv {
        /// The file DSSV_GLUON_UPDATE.NLO
        grid: PathBuf,
        /// Compare with the stored slice instead of writing it
        #[arg(long)]
        check: bool,
    },
    /// Check that the packaged crates build and run away from this checkout
    Package {
        /// Also check `cargo install --path` and `cargo install --git`
        #[arg(long)]
        install: bool,
    },
    /// Run the examples and tests of each release against the crates as they are now
    Release,
    /// Run every check that a change must pass
    Ci,
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Reproduce(arguments) => reproduce::run(&arguments),
        Task::Docs => regenerate_docs(),
        Task::Bench(arguments) => bench::run(&arguments)
            .and_then(|()| if arguments.record { regenerate_docs() } else { Ok(()) }),
        Task::Asymmetries { folder } => {
            asymmetries::record(&folder).and_then(|()| regenerate_docs())
        }
        Task::Dssv { grid, check } => dssv::run(&grid, check),
        Task::Package { install } => packaging::run(install),
        Task::Release => release::run(false),
        Task::Ci => ci::run(),
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn regenerate_docs() -> anyhow::Result<()> {
    docs::regenerate(&reproduce::compute(&[])?)
}
