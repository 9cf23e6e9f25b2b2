//! One value of a result, and its text.

use serde::Serialize;
use serde_json::Value;

/// What a table holds in one place.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Cell {
    /// Nothing, which is also what becomes of a number that is not finite.
    Missing,
    Switch(bool),
    Count(u64),
    Number(f64),
    Text(String),
}

impl Cell {
    /// The name that another crate gives to a variant of its enum.
    pub fn name_of(variant: impl Serialize) -> Self {
        serde_json::to_value(variant).unwrap_or_default().as_str().into()
    }

    pub fn to_json(&self) -> Value {
        match self {
            Self::Missing => Value::Null,
            Self::Switch(is_on) => (*is_on).into(),
            Self::Count(count) => (*count).into(),
            Self::Number(number) => (*number).into(),
            Self::Text(text) => text.as_str().into(),
        }
    }

    /// With every digit, as in CSV.
    pub fn exact(&self) -> String {
        match self {
            Self::Missing => String::new(),
            Self::Switch(is_on) => is_on.to_string(),
            Self::Count(count) => count.to_string(),
            Self::Number(number) => format!("{number:?}"),
            Self::Text(text) => text.clone(),
        }
    }

    /// For people: a number has eleven significant digits, without trailing zeros.
    pub fn readable(&self) -> String {
        match self {
            Self::Missing => "-".to_owned(),
            Self::Number(number) => {
                let rounded = rounded(*number, 11);
                let is_plain = rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs());
                if is_plain { format!("{rounded}") } else { format!("{rounded:e}") }
            }
            _ => self.exact(),
        }
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        if number.is_finite() { Self::Number(number) } else { Self::Missing }
    }
}

impl From<bool> for Cell {
    fn from(is_on: bool) -> Self {
        Self::Switch(is_on)
    }
}

impl From<u64> for Cell {
    fn from(count: u64) -> Self {
        Self::Count(count)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Count(count as u64)
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, Into::into)
    }
}

/// `number` to so many significant digits.
pub(crate) fn rounded(number: f64, digits: usize) -> f64 {
    format!("{number:.*e}", digits - 1).parse().unwrap_or(number)
}
