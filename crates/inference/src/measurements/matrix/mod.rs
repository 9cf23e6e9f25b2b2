//! A matrix of covariances or correlations, and the measurements that it is for.

mod entries;

use std::collections::BTreeMap;
use std::sync::Arc;

use entries::Entries;
pub(super) use entries::is_list_of_entries;
use helicity_table::{Table, Text};
use nalgebra::DMatrix;

use super::data::Data;
use super::formats::{plain, sheet::Sheet};
use super::measurement::Measurement;
use super::reader;
use super::uncertainty::{Sharing, Size, Uncertainty};
use crate::{Error, Warning};

/// Rows of one matrix.
pub const MOST_CORRELATED: usize = 2000;

/// Published correlations have two decimals or more. They may break symmetry or ±1 by this much.
const ROUNDING: f64 = 0.011;

/// Rounding may also take an eigenvalue below zero, by this times the root of the number of rows.
const EIGENVALUE_ROUNDING: f64 = 0.01;

/// The root of a covariance's diagonal is one of a table's errors if it is within this share of it.
const SAME_ERROR: f64 = 0.06;

/// A label is the x of a row if it is within this share of it, as the centre of its bin would be.
const SAME_BIN: f64 = 0.35;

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
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct MatrixRow {
    pub matrix: Arc<Correlations>,
    row: usize,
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

impl Data {
    /// Gives `matrix` to the one table that has as many rows, and the target that it names.
    /// `table` narrows the choice, as a name in [`without`](Self::without) does.
    ///
    /// Correlations are those of the statistical errors, or of the only ones. A covariance takes
    /// the place of the errors that its diagonal equals, and is added to a table that has only
    /// systematic ones or none. A warning says which it was.
    ///
    /// # Errors
    ///
    /// If no table fits or several do, or the matrix is not symmetric and positive definite.
    pub fn with_matrix(mut self, matrix: &ErrorMatrix, table: Option<&str>) -> Result<Self, Error> {
        let places = self.rows_for(matrix, table)?;
        let (correlations, sigmas) = matrix.split()?;
        let mut rows: Vec<_> =
            places.iter().map(|&place| self.measurements[place].clone()).collect();
        let note = match sigmas {
            Some(sigmas) => replace_errors(&mut rows, &sigmas),
            None => choose_correlated(&mut rows),
        };
        let note = note.map_err(|cause| refusal(&matrix.file, cause.to_owned()))?;
        let first = rows[0].place();
        let correlations = Arc::new(correlations);
        for (row, (place, measurement)) in places.into_iter().zip(rows).enumerate() {
            let matrix = Some(MatrixRow { matrix: correlations.clone(), row });
            self.measurements[place] = Measurement { matrix, ..measurement };
        }
        let note = format!("it is for the {} rows from {first}, and {note}", matrix.size());
        self.warnings.push(Warning::Reading { file: matrix.file.clone(), note });
        Ok(self)
    }

    /// The measurement that each row of `matrix` is for.
    fn rows_for(&self, matrix: &ErrorMatrix, table: Option<&str>) -> Result<Vec<usize>, Error> {
        let refuse = |cause| Err(refusal(&matrix.file, cause));
        let named = table
            .map_or(Ok((0..self.measurements.len()).collect()), |name| self.rows_named(name))?;
        let is_open = |row: &Measurement| {
            row.matrix.is_none() && matrix.entries.target.is_none_or(|own| own == row.target())
        };
        let open: Vec<_> =
            named.into_iter().filter(|&place| is_open(&self.measurements[place])).collect();
        // A matrix may be for a whole file, for one of its tables, or for one data set of that.
        let mut groups = BTreeMap::<_, Vec<usize>>::new();
        for &place in &open {
            let row = &self.measurements[place];
            let file = row.origin().map(|origin| origin.file());
            let keys =
                [(None, None), (Some(row.data_set.table), None), (None, Some(row.data_set_key()))];
            keys.into_iter().for_each(|key| groups.entry((file, key)).or_default().push(place));
        }
        let mut fitting: Vec<_> =
            groups.values().filter(|rows| rows.len() == matrix.size()).collect();
        fitting.sort();
        fitting.dedup();
        let mut rows = match fitting[..] {
            [only] => only.clone(),
            [] => {
                let mut sizes: Vec<_> = groups.values().map(Vec::len).collect();
                sizes.sort_unstable();
                sizes.dedup();
                return refuse(format!(
                    "it has {} rows, and the tables that it could be for have {sizes:?}",
                    matrix.size()
                ));
            }
            [first, second, ..] => {
                let [first, second] = [first, second].map(|rows| &self.measurements[rows[0]]);
                let name = format!("{}:{}", first.experiment(), first.target());
                return Err(Error::MatrixForSeveral {
                    file: matrix.file.clone(),
                    places: [first.place(), second.place()],
                    name,
                });
            }
        };
        if let Some(labels) = &matrix.entries.x {
            let x = |place: usize| self.measurements[place].x();
            rows.sort_by(|&a, &b| x(a).total_cmp(&x(b)));
            let is_ordered = rows.windows(2).all(|pair| x(pair[0]) < x(pair[1]));
            if !is_ordered
                || rows
                    .iter()
                    .zip(labels)
                    .any(|(&place, label)| (label / x(place) - 1.0).abs() > SAME_BIN)
            {
                return refuse(
                    "its labels neither count the rows nor are their values of x".to_owned(),
                );
            }
        }
        Ok(rows)
    }
}

/// Makes the errors that a correlation is of the statistical ones, and says which those were.
fn choose_correlated(rows: &mut [Measurement]) -> Result<&'static str, &'static str> {
    let has = |row: &Measurement, wanted| row.of_kind(|sharing| sharing == wanted).next().is_some();
    if rows.iter().all(|row| has(row, Sharing::Statistical)) {
        return Ok("correlates their statistical errors");
    }
    if !rows.iter().all(|row| {
        has(row, Sharing::Independent) && row.of_kind(Sharing::is_independent).count() == 1
    }) {
        return Err("it does not say which errors it correlates: give those the role stat");
    }
    for error in rows
        .iter_mut()
        .flat_map(|row| &mut row.uncertainties)
        .filter(|at| at.sharing() == Sharing::Independent)
    {
        *error = Uncertainty::new(error.name(), Sharing::Statistical, error.size())
            .expect("it was valid before");
    }
    Ok("correlates their errors")
}

/// Puts `sigmas` in the place of the errors that they equal, and says which those were.
fn replace_errors(rows: &mut [Measurement], sigmas: &[f64]) -> Result<&'static str, &'static str> {
    type Kinds = fn(Sharing) -> bool;
    let choices: [(Kinds, _); 4] = [
        (|kind| kind == Sharing::Statistical, "takes the place of their statistical errors"),
        (Sharing::is_independent, "takes the place of their independent errors"),
        (|kind| kind == Sharing::Systematic, "takes the place of their systematic errors"),
        (|_| true, "takes the place of all their errors"),
    ];
    let mismatch = |kinds: Kinds| {
        let each = rows.iter().zip(sigmas).map(|(row, sigma)| {
            (row.in_quadrature(kinds, row.value().unwrap_or_default()) / sigma - 1.0).abs()
        });
        each.fold(0.0, f64::max)
    };
    let nearest = choices.into_iter().min_by(|a, b| mismatch(a.0).total_cmp(&mismatch(b.0)));
    let has_only_systematic = rows.iter().all(|row| {
        row.of_kind(Sharing::is_independent).all(|at| at.sharing() == Sharing::Systematic)
    });
    let (replaced, note): (Kinds, _) = match nearest
        .filter(|(kinds, _)| mismatch(*kinds) <= SAME_ERROR)
    {
        Some(choice) => choice,
        None if has_only_systematic => (|_| false, "is added to their other errors"),
        None => {
            return Err(
                "the roots of its diagonal are none of the table's errors, so it may hold them or add to them: give \
                 those that it holds the role unused, and those that it adds to the role sys",
            );
        }
    };
    for (row, &sigma) in rows.iter_mut().zip(sigmas) {
        row.uncertainties.retain(|error| !replaced(error.sharing()));
        // The matrix is for the statistical error, so any other of that kind is now independent of it.
        for error in
            row.uncertainties.iter_mut().filter(|error| error.sharing() == Sharing::Statistical)
        {
            *error = Uncertainty::new(error.name(), Sharing::Independent, error.size())
                .expect("it was valid before");
        }
        row.uncertainties.push(
            Uncertainty::new("covariance", Sharing::Statistical, Size::Absolute(sigma))
                .expect("it is above zero"),
        );
    }
    Ok(note)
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
