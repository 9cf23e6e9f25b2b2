//! One default for each flag, whether it comes from the command line, serde or Python.
//!
//! No attribute of clap or serde holds a value of its own, and Python leaves out what is `None`.
//!
//! - A flag with a value is an `Option`. Its default is a constant, which [`help`] prints.
//! - A switch, a list or a choice has the `Default` of its type, and is read with [`if_null`].

use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::output::cell::Cell;

/// A flag's help, with its default at the end.
pub(crate) fn help(text: &str, default: impl Into<Cell>) -> String {
    format!("{text} [default: {}]", default.into().readable())
}

/// Reads a list that may also be given as its one value, or as a null for none.
pub(crate) fn one_or_many<'de, D, T>(deserializer: D) -> Result<Vec<T>, D::Error>
where
    D: Deserializer<'de>,
    T: DeserializeOwned,
{
    let list = match Value::deserialize(deserializer)? {
        Value::Null => Vec::new(),
        Value::Array(list) => list,
        one => vec![one],
    };
    list.into_iter().map(|own| T::deserialize(own).map_err(D::Error::custom)).collect()
}

/// Reads a null as serde's `default` reads a missing key.
pub(crate) fn if_null<'de, D, T>(deserializer: D) -> Result<T, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de> + Default,
{
    Ok(Option::deserialize(deserializer)?.unwrap_or_default())
}
