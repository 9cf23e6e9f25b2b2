//! Lines and numbers of a grid file.

use std::fmt::Display;
use std::path::Path;

use helicity_table::Text;

use crate::Error;

pub(crate) fn file_error(file: impl Display, cause: impl Display) -> Error {
    Error::File { file: file.to_string(), cause: cause.to_string() }
}

pub(crate) fn unreadable(error: helicity_table::Error) -> Error {
    file_error(error.file(), error.cause())
}

/// A file's text. The name `-` is a file like any other.
pub(crate) fn read(path: &Path) -> Result<Text, Error> {
    Text::read(if path == Path::new("-") { Path::new("./-") } else { path }).map_err(unreadable)
}

/// A line that is neither blank nor a comment, trimmed.
#[derive(Clone, Copy)]
pub(crate) struct GridLine<'a> {
    file: &'a str,
    pub number: usize,
    pub text: &'a str,
}

pub(crate) fn lines<'a>(file: &'a str, text: &'a str) -> impl Iterator<Item = GridLine<'a>> {
    (text.trim_start_matches('\u{feff}').lines().zip(1..))
        .map(|(line, number)| (line.split('#').next().unwrap_or_default().trim(), number))
        .filter(|(text, _)| !text.is_empty())
        .map(move |(text, number)| GridLine { file, number, text })
}

impl GridLine<'_> {
    pub fn error(&self, cause: impl Display) -> Error {
        Error::Syntax { file: self.file.to_owned(), line: self.number, cause: cause.to_string() }
    }

    pub fn numbers(&self) -> Result<Vec<f64>, Error> {
        self.text
            .split_whitespace()
            .map(|word| number(word).ok_or_else(|| self.not_finite(word)))
            .collect()
    }

    pub fn not_finite(&self, word: &str) -> Error {
        self.error(format!(
            "{:?} is not a finite number",
            word.chars().take(40).collect::<String>()
        ))
    }

    /// Passes this line's numbers through if there are exactly `count`.
    pub fn with_count(&self, row: Vec<f64>, count: usize) -> Result<Vec<f64>, Error> {
        if row.len() == count {
            Ok(row)
        } else {
            Err(self.error(format!("expected {count} numbers, found {}", row.len())))
        }
    }
}

/// A finite number, also as Fortran writes it: `1.0D-05`, or `1.0-105` with no letter at all.
pub(crate) fn number(word: &str) -> Option<f64> {
    let fortran = || {
        let (mantissa, exponent) = word.split_once(['D', 'd']).or_else(|| {
            let (mantissa, exponent) = word.split_at_checked(word.len().checked_sub(4)?)?;
            (mantissa.contains('.') && exponent.starts_with(['+', '-']))
                .then_some((mantissa, exponent))
        })?;
        format!("{mantissa}e{exponent}").parse().ok()
    };
    word.parse().ok().or_else(fortran).filter(|number: &f64| number.is_finite())
}
