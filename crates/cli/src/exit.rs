//! What is printed at the end, and the exit status.

use std::fmt::Display;
use std::io::{self, Write};

use clap::error::ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand;
use helicity_commands::{Error, ErrorKind};

const DONE: u8 = 0;
const FAILED: u8 = 1;
const BAD_ARGUMENTS: u8 = 2;

/// Writes one line to standard error, if that is still open.
fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

/// Warnings come last, where they are seen. A reader that has gone away is no error, and needs none.
pub fn with_output(text: &[u8], warnings: &[String]) -> u8 {
    let mut output = io::stdout().lock();
    match output.write_all(text).and_then(|()| output.flush()) {
        Ok(()) => warnings.iter().for_each(|warning| tell("warning", warning)),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
        Err(error) => {
            tell("error", format!("cannot write to standard output: {error}"));
            return FAILED;
        }
    }
    DONE
}

pub fn after_parsing(error: &clap::Error) -> u8 {
    if error.use_stderr() && error.kind() != DisplayHelpOnMissingArgumentOrSubcommand {
        let text = error.to_string();
        let is_message = |line: &&str| !line.starts_with("Usage:") && !line.starts_with("For more");
        let words: Vec<_> =
            text.lines().take_while(is_message).flat_map(str::split_whitespace).collect();
        tell("error", words.join(" ").trim_start_matches("error: ").replace(char::is_control, " "));
    } else {
        let _ = error.print();
    }
    if error.use_stderr() { BAD_ARGUMENTS } else { DONE }
}

pub fn after_failing(error: &Error) -> u8 {
    tell("error", error);
    if error.kind() == ErrorKind::Arguments { BAD_ARGUMENTS } else { FAILED }
}
