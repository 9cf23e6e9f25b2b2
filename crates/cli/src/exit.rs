//! Messages on standard error, and the exit status: 0 done, 1 failed, 2 bad arguments.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::error::ErrorKind;

/// Arguments that cannot work, whatever the files hold.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct BadArguments(pub String);

/// Writes one line to standard error, if that is still open.
pub fn tell(kind: &str, message: impl Display) {
    let line = message.to_string().replace(char::is_control, " ");
    let _ = writeln!(io::stderr(), "{kind}: {line}");
}

pub fn after_parsing(error: &clap::Error) -> ExitCode {
    if error.use_stderr() && error.kind() != ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        let text = error.to_string();
        let is_message = |line: &&str| !line.starts_with("Usage:") && !line.starts_with("For more");
        let words: Vec<_> =
            text.lines().take_while(is_message).flat_map(str::split_whitespace).collect();
        tell("error", words.join(" ").trim_start_matches("error: "));
    } else {
        let _ = error.print();
    }
    ExitCode::from(if error.use_stderr() { 2 } else { 0 })
}

pub fn after_running(result: anyhow::Result<()>) -> ExitCode {
    let Err(error) = result else { return ExitCode::SUCCESS };
    tell("error", format!("{error:#}"));
    ExitCode::from(if blames_arguments(&error) { 2 } else { 1 })
}

fn blames_arguments(error: &anyhow::Error) -> bool {
    use helicity_distributions::Error as Distributions;
    use helicity_evolution::Error as Evolution;

    let evolution = match (error.downcast_ref(), error.downcast_ref()) {
        (Some(Distributions::Evolution(inner)), _) => Some(inner),
        (Some(other), _) => return !matches!(other, Distributions::Overflow { .. }),
        (_, Some(helicity_asymptotics::Error::Evolution(inner))) => Some(inner),
        _ => error.downcast_ref(),
    };
    match evolution {
        Some(
            Evolution::Overflow { .. }
            | Evolution::DepthLimit { .. }
            | Evolution::ToleranceNotReached { .. }
            | Evolution::InvalidSet { .. }
            | Evolution::Archive { .. },
        ) => false,
        Some(_) => true,
        None => {
            error.is::<BadArguments>()
                || matches!(error.downcast_ref(), Some(helicity_pdf::Error::OutOfRange { .. }))
                || matches!(error.downcast_ref(), Some(helicity_plot::Error::UnknownFormat { .. }))
        }
    }
}
