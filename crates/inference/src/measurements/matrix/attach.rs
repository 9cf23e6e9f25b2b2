//! Which measurements a matrix is for, and which of their errors.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{ErrorMatrix, MatrixRow, refusal};
use crate::{Data, Error, Measurement, Sharing, Size, Uncertainty, Warning};

/// The root of a covariance's diagonal is one of a table's errors if it is within this share of it.
const SAME_ERROR: f64 = 0.06;

/// Within this share they are equal by construction, and no other choice is in question.
const EQUAL_ERROR: f64 = 1e-4;

/// A label is the x of a row if it is within this share of it, as the centre of its bin would be.
const SAME_BIN: f64 = 0.35;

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
        // The matrix also has rows for a table's empty bins.
        let of_matrix = |(place, row): (usize, &Measurement)| {
            row.origin().filter(|_| places.len() < matrix.size()).map_or(place, |origin| origin.row)
        };
        let matrix_rows: Vec<_> = rows.iter().enumerate().map(of_matrix).collect();
        let note = match sigmas {
            Some(sigmas) => replace_errors(
                &mut rows,
                &matrix_rows.iter().map(|&row| sigmas[row]).collect::<Vec<_>>(),
            ),
            None => choose_correlated(&mut rows),
        };
        let note = note.map_err(|cause| refusal(&matrix.file, cause.to_owned()))?;
        let first = rows[0].place();
        let correlations = Arc::new(correlations);
        for (row, (place, measurement)) in matrix_rows.into_iter().zip(places.into_iter().zip(rows))
        {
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
        if fitting.is_empty() && matrix.entries.x.is_none() {
            let origin = |place: usize| self.measurements[place].origin();
            let has_gaps = |rows: &&Vec<usize>| {
                let is_of_one_table = rows
                    .iter()
                    .all(|&place| self.measurements[place].is_with(&self.measurements[rows[0]]));
                is_of_one_table
                    && rows
                        .iter()
                        .all(|&place| origin(place).is_some_and(|own| own.rows == matrix.size()))
            };
            fitting = groups.values().filter(has_gaps).collect();
        }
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
    let mut matching: Vec<_> =
        choices.into_iter().filter(|&(kinds, _)| mismatch(kinds) <= SAME_ERROR).collect();
    matching.sort_by(|a, b| mismatch(a.0).total_cmp(&mismatch(b.0)));
    let replaces_others = |first: Kinds, second: Kinds| {
        let errors = rows.iter().flat_map(|row| &row.uncertainties);
        let mut kinds = errors.filter(|at| at.size().amount() != 0.0).map(Uncertainty::sharing);
        kinds.any(|kind| first(kind) != second(kind))
    };
    if let [(best, _), ref others @ ..] = matching[..]
        && mismatch(best) > EQUAL_ERROR
        && others.iter().any(|&(other, _)| replaces_others(best, other))
    {
        return Err(
            "the roots of its diagonal are near more than one sum of the table's errors, so it is not \
             clear which it holds: give those that it holds the role unused, and those that it adds to \
             the role sys",
        );
    }
    let has_only_systematic = rows.iter().all(|row| {
        row.of_kind(Sharing::is_independent).all(|at| at.sharing() == Sharing::Systematic)
    });
    let (replaced, note): (Kinds, _) = match matching.first() {
        Some(&choice) => choice,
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
