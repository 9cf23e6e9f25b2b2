//! Lines and numbers of a grid file.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::Error;

/// Real members are about 1 MiB.
const LARGEST_FILE: u64 = 64 << 20;

pub(crate) fn file_error(file: impl Display, cause: impl Display) -> Error {
    Error::File { file: file.to_string(), cause: cause.to_string() }
}

/// A file's text. Only descriptions can hold anything but ASCII, so bad bytes are replaced.
pub(crate) fn read(path: &Path) -> Result<String, Error> {
    let failed = |cause| file_error(path.display(), cause);
    let too_large = || file_error(path.display(), "it is past the limit of 64 MiB for a grid file");
    let file = File::open(path).map_err(failed)?;
    if file.metadata().map_err(failed)?.len() > LARGEST_FILE {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    if file.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(failed)? as u64 > LARGEST_FILE {
        return Err(too_large());
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// A line that is neither blank nor a comment, trimmed.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    file: &'a str,
    pub number: usize,
    pub text: &'a str,
}

pub(crate) fn lines<'a>(file: &'a str, text: &'a str) -> impl Iterator<Item = Line<'a>> {
    (text.trim_start_matches('\u{feff}').lines().zip(1..))
        .map(|(line, number)| (line.split('#').next().unwrap_or_default().trim(), number))
        .filter(|(text, _)| !text.is_empty())
        .map(move |(text, number)| Line { file, number, text })
}

impl Line<'_> {
    pub fn error(&self, cause: impl Display) -> Error {
        Error::Syntax { file: self.file.to_owned(), line: self.number, cause: cause.to_string() }
    }

    pub fn numbers(&self) -> Result<Vec<f64>, Error> {
        let parse = |word: &str| {
            let shown = || word.chars().take(40).collect::<String>();
            number(word).ok_or_else(|| self.error(format!("{:?} is not a finite number", shown())))
        };
        self.text.split_whitespace().map(parse).collect()
    }

    /// Exactly `count` numbers.
    pub fn row(&self, count: usize) -> Result<Vec<f64>, Error> {
        let row = self.numbers()?;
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
