//! The commands of `helicity` as a library, so that the command line and Python cannot differ.
//!
//! A [`Command`] is parsed by clap from flags, or by serde from keys of the same names. It reads the
//! user's files, calls the other crates, and gives a [`Report`]. A key that is missing or null takes
//! the flag's default, and one that names no flag is an error.
//!
//! ```
//! use helicity_commands::{Command, Session};
//!
//! let command: Command = serde_json::from_str(r#"{"intercept": {"nf": [3], "alpha_s": 0.25}}"#)?;
//! let report = command.run(&Session::new())?;
//! assert!((report.json()["alpha"].as_f64().unwrap() - 2.2985).abs() < 1e-4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The source has four folders. Each imports only from those below it.
//!
//! | Folder | Job |
//! | --- | --- |
//! | `command` | One file for each command: its own flags, its work and its report |
//! | `input` | The user's tables, grids and saved files, and the choice of their columns |
//! | `flags` | The flags that commands share, their defaults, and their form as keys |
//! | `output` | Reports as a table, CSV or JSON; figures; files written whole |

mod command;
mod error;
mod flags;
mod input;
mod output;
mod session;

pub use command::Command;
pub use error::{Error, ErrorKind};
/// Saved planes, and the points that a function of a [`Session`] is given.
pub use helicity_evolution as evolution;
pub use input::saved::Saved;
pub use output::report::Report;
pub use session::Session;
