//! A matrix of covariances or correlations.

mod attach;
mod entries;

use std::sync::Arc;

use entries::Entries;
pub(super) use entries::is_list_of_entries;
use helicity_table::{Table, Text};
use nalgebra::DMatrix;

use super::formats::{plain, sheet::Sheet};
use super::measurement::Measurement;
use super::reader;
use super::uncertainty::Sharing;
use crate::Error;

/// Rows of one matrix.
pub const MOST_CORRELATED: usize = 2000;

/// Published correlations have two decimals or more. They may break symmetry or ±1 by this much.
const ROUNDING: f64 = 0.011;

/// Rounding may also take an eigenvalue below zero, by this times the root of the number of rows.
const EIGENVALUE_ROUNDING: f64 = 0.01;

/// The covariances or the correlations of the rows of one table, in the order of those rows.
///
/// A file holds a square of numbers, or a list of row, column and entry as HEPData's do.
#[derive(Debug, Clone, PartialEq)]
pub struct ErrorMatrix {
    file: String,
    entries: Entries,
    is_covariance: bool,
}

/// Correlations of statistical errors.
#[derive(Debug, PartialEq)]
pub(crate) struct Correlations {
    pub file: String,
    numbers: DMatrix<f64>,
}

/// One measurement's row in a matrix.
#[derive(Debug, Clone)]
pub(crate) struct MatrixRow {
    pub matrix: Arc<Correlations>,
    row: usize,
}

impl PartialEq for MatrixRow {
    fn eq(&self, other: &Self) -> bool {
        // An `Arc` of floats would compare every entry, once for each row.
        self.row == other.row
            && (Arc::ptr_eq(&self.matrix, &other.matrix) || self.matrix == other.matrix)
    }
}

impl MatrixRow {
    pub fn correlation_with(&self, other: &Self) -> f64 {
        if Arc::ptr_eq(&self.matrix, &other.matrix) {
            self.matrix.numbers[(self.row, other.row)]
        } else {
            0.0
        }
    }
}

impl ErrorMatrix {
    /// Reads covariances, in the units of the values squared.
    ///
    /// # Errors
    ///
    /// If the file holds no one square matrix, or it is past [`MOST_CORRELATED`].
    pub fn covariance(text: &Text) -> Result<Self, Error> {
        Self::of_sheets(text.name(), &reader::sheets(text, None)?, true)
    }

    /// Reads correlations, from −1 to 1 or in percent.
    ///
    /// # Errors
    ///
    /// As [`covariance`](Self::covariance).
    pub fn correlation(text: &Text) -> Result<Self, Error> {
        Self::of_sheets(text.name(), &reader::sheets(text, None)?, false)
    }

    /// [`covariance`](Self::covariance), for a table in memory.
    ///
    /// # Errors
    ///
    /// As that.
    pub fn covariance_of_table(table: &Table) -> Result<Self, Error> {
        Self::of_sheets(table.file(), &[plain::sheet(table)], true)
    }

    /// [`correlation`](Self::correlation), for a table in memory.
    ///
    /// # Errors
    ///
    /// As that.
    pub fn correlation_of_table(table: &Table) -> Result<Self, Error> {
        Self::of_sheets(table.file(), &[plain::sheet(table)], false)
    }

    fn of_sheets(file: &str, sheets: &[Sheet], is_covariance: bool) -> Result<Self, Error> {
        let entries = match sheets {
            [only] => entries::of_sheet(only),
            _ => Err(format!("it has {} tables: keep one", sheets.len())),
        };
        let entries = entries.map_err(|cause| refusal(file, cause))?;
        Ok(Self { file: file.to_owned(), entries, is_covariance })
    }

    fn size(&self) -> usize {
        self.entries.numbers.nrows()
    }

    /// Its correlations. A covariance has the roots of its diagonal beside them.
    fn split(&self) -> Result<(Correlations, Option<Vec<f64>>), Error> {
        let (numbers, diagonal) = (&self.entries.numbers, self.entries.numbers.diagonal());
        if !self.is_covariance {
            let unit = if diagonal.iter().all(|&entry| entry == 100.0) { 0.01 } else { 1.0 };
            return Ok((Correlations::new(&self.file, numbers * unit)?, None));
        }
        if let Some(row) = diagonal.iter().position(|&variance| variance <= 0.0) {
            return Err(refusal(
                &self.file,
                format!("the variance of row {} is {}", row + 1, diagonal[row]),
            ));
        }
        let sigmas: Vec<_> = diagonal.iter().map(|variance| variance.sqrt()).collect();
        let numbers = numbers.map_with_location(|i, j, entry| entry / (sigmas[i] * sigmas[j]));
        Ok((Correlations::new(&self.file, numbers)?, Some(sigmas)))
    }
}

fn refusal(file: &str, cause: String) -> Error {
    Error::Matrix { file: file.to_owned(), cause }
}

impl Correlations {
    fn new(file: &str, numbers: DMatrix<f64>) -> Result<Self, Error> {
        let size = numbers.nrows();
        for (i, j) in (0..size).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let (own, mirrored) = (numbers[(i, j)], numbers[(j, i)]);
            let rows = || format!("rows {} and {}", i + 1, j + 1);
            let cause = if i == j && (own - 1.0).abs() > ROUNDING {
                format!("row {} has {own} on the diagonal, where a correlation is 1", i + 1)
            } else if own.abs() > 1.0 + ROUNDING {
                format!("{} have the correlation {own}", rows())
            } else if (own - mirrored).abs() > ROUNDING {
                format!(
                    "it is not symmetric: {} have the correlations {own} and {mirrored}",
                    rows()
                )
            } else {
                continue;
            };
            return Err(refusal(file, cause));
        }
        let mut numbers = (&numbers + numbers.transpose()) / 2.0;
        numbers.fill_diagonal(1.0 + EIGENVALUE_ROUNDING * (size as f64).sqrt());
        if numbers.clone().cholesky().is_none() {
            return Err(refusal(file, "it is not positive definite".to_owned()));
        }
        numbers.fill_diagonal(1.0);
        Ok(Self { file: file.to_owned(), numbers })
    }
}

/// Correlates rows by the numbers that each has for all of them, in their order.
pub(super) fn correlate_rows(
    file: &str,
    mut rows: Vec<(&mut Measurement, Vec<f64>)>,
) -> Result<(), Error> {
    let size = rows.len();
    if size > MOST_CORRELATED || rows.iter().any(|(_, numbers)| numbers.len() != size) {
        return Err(refusal(
            file,
            format!(
                "each of its {size} correlated rows needs a correlation with each, up to {MOST_CORRELATED}"
            ),
        ));
    }
    if let Some((row, _)) = rows
        .iter()
        .find(|(row, _)| row.of_kind(|kind| kind == Sharing::Statistical).next().is_none())
    {
        return Err(refusal(
            file,
            format!("it correlates statistical errors, and {} has none", row.place()),
        ));
    }
    let matrix =
        Arc::new(Correlations::new(file, DMatrix::from_fn(size, size, |i, j| rows[i].1[j]))?);
    for (row, (measurement, _)) in rows.iter_mut().enumerate() {
        measurement.matrix = Some(MatrixRow { matrix: matrix.clone(), row });
    }
    Ok(())
}
