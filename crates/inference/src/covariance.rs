//! The covariance V of the measurements, kept as what it takes to multiply by a root of its inverse.
//!
//! V is the independent errors, plus one term of rank one for each shared source. So without a
//! matrix the time is linear in the number of points. A matrix adds a Cholesky factor for its rows.

use std::collections::BTreeMap;
use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use crate::{Error, Measurement, Sharing};

/// V, for measurements that are sorted by data set.
pub(crate) struct Covariance<'a> {
    measurements: &'a [Measurement],
    blocks: Vec<ErrorBlock>,
}

/// Rows whose errors are correlated with no others: a data set, or those that a matrix joins.
struct ErrorBlock {
    rows: Vec<usize>,
    independent: IndependentErrors,
    /// The shared errors, which do not depend on the fit.
    shared: Vec<SharedError>,
}

enum IndependentErrors {
    Sigmas(Vec<f64>),
    /// L, where L Lᵀ is their covariance.
    Cholesky(DMatrix<f64>),
}

/// One shared source s, in units of all the errors before it. It adds s sᵀ to a unit matrix.
struct SharedError {
    shifts: Vec<f64>,
    /// √(1 + |s|²).
    root: f64,
}

/// V with its normalisation errors at some fitted values.
pub(crate) struct Whitening<'a> {
    covariance: &'a Covariance<'a>,
    /// By block.
    normalisations: Vec<Vec<SharedError>>,
}

impl<'a> Covariance<'a> {
    /// `predictions` give the size of the relative errors of planned rows.
    pub fn new(measurements: &'a [Measurement], predictions: &DVector<f64>) -> Result<Self, Error> {
        let block = |rows: Vec<usize>| {
            let independent = IndependentErrors::new(measurements, &rows, predictions)?;
            let mut block = ErrorBlock { rows, independent, shared: Vec::new() };
            block.shared = block.sources(measurements, Sharing::Shared, predictions);
            Ok(block)
        };
        let blocks =
            correlated_rows(measurements).into_iter().map(block).collect::<Result<_, Error>>()?;
        Ok(Self { measurements, blocks })
    }

    pub fn at(&self, fitted: &DVector<f64>) -> Whitening<'_> {
        let of_block =
            |block: &ErrorBlock| block.sources(self.measurements, Sharing::Normalisation, fitted);
        Whitening { covariance: self, normalisations: self.blocks.iter().map(of_block).collect() }
    }
}

impl Whitening<'_> {
    /// Multiplies by a square root of V⁻¹, which leaves residuals independent and of unit variance.
    pub fn whiten(&self, column: &mut [f64]) {
        for (block, normalisations) in self.covariance.blocks.iter().zip(&self.normalisations) {
            let mut own: Vec<_> = block.rows.iter().map(|&row| column[row]).collect();
            block.whiten(normalisations, &mut own);
            block.rows.iter().zip(own).for_each(|(&row, entry)| column[row] = entry);
        }
    }
}

/// The rows of each data set, joined wherever a matrix is for rows of several.
fn correlated_rows(measurements: &[Measurement]) -> Vec<Vec<usize>> {
    let mut blocks: Vec<(Vec<usize>, Vec<_>)> = Vec::new();
    let mut first = 0;
    for data_set in measurements.chunk_by(Measurement::is_with) {
        let mut rows: Vec<_> = (first..first + data_set.len()).collect();
        let mut matrices: Vec<_> = data_set
            .iter()
            .filter_map(|row| Some(Arc::as_ptr(&row.matrix.as_ref()?.matrix)))
            .collect();
        matrices.dedup();
        if !matrices.is_empty() {
            let joined: Vec<_> = blocks
                .extract_if(.., |(_, own)| own.iter().any(|matrix| matrices.contains(matrix)))
                .collect();
            for (others, own) in joined {
                rows.splice(0..0, others);
                matrices.extend(own);
            }
        }
        blocks.push((rows, matrices));
        first += data_set.len();
    }
    blocks.into_iter().map(|(rows, _)| rows).collect()
}

impl IndependentErrors {
    fn new(
        measurements: &[Measurement],
        rows: &[usize],
        predictions: &DVector<f64>,
    ) -> Result<Self, Error> {
        let errors = |is_wanted: fn(Sharing) -> bool| -> Vec<f64> {
            rows.iter()
                .map(|&row| measurements[row].in_quadrature(is_wanted, predictions[row]))
                .collect()
        };
        let sigmas = errors(Sharing::is_independent);
        if let Some(place) = sigmas.iter().position(|&sigma| sigma == 0.0) {
            return Err(measurements[rows[place]].blame(Error::NoIndependentError));
        }
        let matrix = |place: usize| measurements[rows[place]].matrix.as_ref();
        let Some(first) = (0..rows.len()).find_map(matrix) else { return Ok(Self::Sigmas(sigmas)) };
        let statistical = errors(|sharing| sharing == Sharing::Statistical);
        let entry = |i: usize, j: usize| match matrix(i).zip(matrix(j)) {
            _ if i == j => sigmas[i].powi(2),
            Some((a, b)) => statistical[i] * statistical[j] * a.correlation_with(b),
            None => 0.0,
        };
        let factor = DMatrix::from_fn(rows.len(), rows.len(), entry)
            .cholesky()
            .map(|factor| factor.unpack());
        // A pivot this far below its row's error is all rounding.
        let is_sound = |factor: &DMatrix<f64>| {
            sigmas.iter().zip(factor.diagonal().iter()).all(|(sigma, pivot)| *pivot > 1e-6 * sigma)
        };
        factor.filter(is_sound).map(Self::Cholesky).ok_or_else(|| Error::Matrix {
            file: first.matrix.file.clone(),
            cause: "it is not positive definite, even with the other errors of its rows".to_owned(),
        })
    }
}

impl ErrorBlock {
    /// Each source of one kind, in units of this block's errors and of the sources before it.
    fn sources(
        &self,
        measurements: &[Measurement],
        kind: Sharing,
        predictions: &DVector<f64>,
    ) -> Vec<SharedError> {
        let mut shifts = BTreeMap::new();
        for (place, &row) in self.rows.iter().enumerate() {
            let measurement = &measurements[row];
            for error in measurement
                .of_kind(|sharing| sharing == kind)
                .filter(|error| error.size().amount() != 0.0)
            {
                let source = shifts.entry((measurement.data_set_key(), error.name()));
                source.or_insert_with(|| vec![0.0; self.rows.len()])[place] +=
                    measurement.size_of(error, predictions[row]);
            }
        }
        let mut sources = Vec::new();
        for mut shifts in shifts.into_values() {
            self.whiten(&sources, &mut shifts);
            let root = f64::sqrt(1.0 + shifts.iter().map(|shift| shift * shift).sum::<f64>());
            sources.push(SharedError { shifts, root });
        }
        sources
    }

    fn whiten(&self, later: &[SharedError], column: &mut [f64]) {
        match &self.independent {
            IndependentErrors::Sigmas(sigmas) => {
                column.iter_mut().zip(sigmas).for_each(|(entry, sigma)| *entry /= sigma)
            }
            IndependentErrors::Cholesky(factor) => {
                let mut own = DVector::from_column_slice(column);
                factor.solve_lower_triangular_unchecked_mut(&mut own);
                column.copy_from_slice(own.as_slice());
            }
        }
        // (1 + s sᵀ)^(−1/2) = 1 − s sᵀ/(r (r + 1)), with r = √(1 + |s|²).
        for SharedError { shifts, root } in self.shared.iter().chain(later) {
            let overlap: f64 =
                shifts.iter().zip(&*column).map(|(shift, entry)| shift * entry).sum();
            column
                .iter_mut()
                .zip(shifts)
                .for_each(|(entry, shift)| *entry -= shift * overlap / (root * (root + 1.0)));
        }
    }
}
