//! One default for each flag, whether it comes from the command line, serde or Python.
//!
//! No attribute of clap or serde holds a value of its own, and Python leaves out what is `None`.
//!
//! - A flag with a value is an `Option`. Its default is a constant, which [`help`] prints.
//! - A switch, a list or a choice has the `Default` of its type, and is read with [`if_null`].

use serde::{Deserialize, Deserializer};

use crate::output::cell::Cell;

/// A flag's help, with its default at the end.
pub(crate) fn help(text: &str, default: impl Into<Cell>) -> String {
    format!("{text} [default: {}]", default.into().readable())
}

/// Reads a null as serde's `default` reads a missing key.
pub(crate) fn if_null<'de, D, T>(deserializer: D) -> Result<T, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de> + Default,
{
    Ok(Option::deserialize(deserializer)?.unwrap_or_default())
}
