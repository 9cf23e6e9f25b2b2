//! A failure, with whose fault it is.

use std::io;

use helicity_distributions::Error as Distributions;
use helicity_evolution::Error as Evolution;
use helicity_inference::Error as Inference;
use helicity_table::Cause;

/// Why a command failed, in one line that names the flag which would settle it.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The arguments cannot work, whatever the files hold.
    Arguments,
    /// A file cannot be found, read or written.
    Io(io::ErrorKind),
    /// A file's contents cannot be used, or the work failed.
    Failed,
}

/// Arguments that cannot work, whatever the files hold.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct BadArguments(pub String);

/// Returns [`BadArguments`] with this message, unless the condition holds.
macro_rules! require {
    ($holds:expr, $($message:tt)+) => {
        anyhow::ensure!($holds, $crate::error::BadArguments(format!($($message)+)))
    };
}
pub(crate) use require;

impl Error {
    pub(crate) fn new(error: &anyhow::Error) -> Self {
        let message = match error.downcast_ref() {
            Some(Inference::Unclear { file, cause, settings }) => {
                let flags: Vec<_> =
                    settings.iter().map(|own| format!("--columns {}", for_shell(own))).collect();
                format!("{file}: {cause}. Say {}", flags.join(" or "))
            }
            Some(Inference::MatrixForSeveral { name, .. }) => {
                format!(
                    "{error:#}: put the table's name before it, as in {}",
                    for_shell(&format!("{name}=FILE"))
                )
            }
            _ => format!("{error:#}{}", hint(error)),
        };
        Self { kind: kind(error), message: one_line(&message) }
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

/// `text` as one word of a command line.
fn for_shell(text: &str) -> String {
    let is_plain = text.chars().all(|c| c.is_alphanumeric() || "=:_-+/.%".contains(c));
    if is_plain { text.to_owned() } else { format!("'{}'", text.replace('\'', "'\\''")) }
}

pub(crate) fn one_line(message: &str) -> String {
    message.replace(char::is_control, " ")
}

fn table_cause(error: &anyhow::Error) -> Option<&Cause> {
    match error.downcast_ref() {
        Some(Inference::Table(inner)) => Some(inner.cause()),
        _ => error.downcast_ref().map(helicity_table::Error::cause),
    }
}

fn distributions(error: &anyhow::Error) -> Option<&Distributions> {
    match error.downcast_ref() {
        Some(Inference::Distributions(inner)) => Some(inner),
        _ => error.downcast_ref(),
    }
}

fn evolution(error: &anyhow::Error) -> Option<&Evolution> {
    match (distributions(error), error.downcast_ref()) {
        (Some(Distributions::Evolution(inner)), _)
        | (_, Some(helicity_asymptotics::Error::Evolution(inner))) => Some(inner),
        _ => error.downcast_ref(),
    }
}

/// The libraries know no flags, so those that settle their errors are named here.
fn hint(error: &anyhow::Error) -> &'static str {
    match (table_cause(error), evolution(error), error.downcast_ref()) {
        (Some(Cause::AmbiguousMark { .. }), ..) => ": say --decimal point or --decimal comma",
        (_, Some(Evolution::OffGrid { .. }), _) => {
            ". With --tolerance it may lie between the nodes"
        }
        (_, Some(Evolution::RunningNeedsCutoff), _) => ": say --ir-cutoff on",
        (.., Some(Inference::NoTarget { .. })) => ": say --target",
        (.., Some(Inference::NoObservable { .. })) => ": say --observable",
        (.., Some(Inference::IsMatrix { .. })) => ": give it to --correlation or --covariance",
        (.., Some(Inference::Row { cause, .. } | Inference::Point { cause, .. })) => {
            match **cause {
                Inference::NotG1 { .. } => {
                    ". --pdf and --ff give those sets, and --exclude leaves it out"
                }
                Inference::NoFragmentation { .. } => {
                    ". --ff gives them, and --exclude leaves it out"
                }
                Inference::NotComputed { .. } | Inference::NoBeamEnergy => {
                    ". --exclude leaves it out"
                }
                Inference::OutsideSet {
                    cause: helicity_pdf::Error::OutsideGrid { name: "x" | "z", .. },
                    ..
                } => ". Use a set that reaches it, or leave its data set out with --exclude",
                Inference::OutsideSet { .. } => ". --q2-min, --q2-max or --exclude leaves it out",
                _ => "",
            }
        }
        (.., Some(Inference::PositivityNeedsPdf)) => ": say --pdf",
        _ if distributions(error) == Some(&Distributions::PrefactorNeedsRunning) => {
            ": say --coupling running"
        }
        (.., Some(Inference::OtherModel { .. })) => ": leave out the flags that change the model",
        (.., Some(Inference::NoPoints(_))) => ": see --x-start and --q2-min",
        _ => "",
    }
}

fn kind(error: &anyhow::Error) -> ErrorKind {
    let of_file = match (table_cause(error), error.downcast_ref(), error.downcast_ref()) {
        (Some(Cause::Io { kind, .. }), ..) => Some(*kind),
        (_, Some(helicity_pdf::Error::NotFound { .. }), _) => Some(io::ErrorKind::NotFound),
        (.., Some(helicity_paper::Error::Write { cause, .. })) => Some(cause.kind()),
        _ => error.downcast_ref().map(io::Error::kind),
    };
    of_file.map_or(
        if blames_arguments(error) { ErrorKind::Arguments } else { ErrorKind::Failed },
        ErrorKind::Io,
    )
}

fn blames_arguments(error: &anyhow::Error) -> bool {
    match (evolution(error), distributions(error)) {
        (Some(inner), _) => !matches!(
            inner,
            Evolution::Overflow { .. }
                | Evolution::DepthLimit { .. }
                | Evolution::ToleranceNotReached { .. }
                | Evolution::NotSmooth { .. }
                | Evolution::Rounding { .. }
                | Evolution::OutOfMemory { .. }
                | Evolution::Spawn { .. }
                | Evolution::Cancelled
                | Evolution::InitialFailed { .. }
                | Evolution::InvalidSet { .. }
                | Evolution::Archive { .. }
        ),
        (_, Some(inner)) => {
            !matches!(inner, Distributions::Overflow { .. } | Distributions::Moment { .. })
        }
        _ => {
            error.is::<BadArguments>()
                || matches!(
                    error.downcast_ref(),
                    Some(
                        Inference::OutOfRange { .. }
                            | Inference::OtherModel { .. }
                            | Inference::PriorWidth { .. }
                            | Inference::PositivityNeedsPdf
                    )
                )
                || matches!(
                    error.downcast_ref(),
                    Some(helicity_asymptotics::Error::RunningCoupling)
                )
                || matches!(error.downcast_ref(), Some(helicity_pdf::Error::OutOfRange { .. }))
                || matches!(error.downcast_ref(), Some(helicity_plot::Error::UnknownFormat { .. }))
        }
    }
}
