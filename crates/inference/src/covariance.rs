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

/// The errors of a block that are not shared.
struct IndependentErrors {
    /// One for each row. It is 1 for a row that has a factor instead.
    sigmas: Vec<f64>,
    /// For each matrix, its places in the block and L, where L Lᵀ is their covariance.
    factors: Vec<(Vec<usize>, DMatrix<f64>)>,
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
    /// ½ ln det V.
    pub fn log_volume(&self) -> f64 {
        let of_block = |(block, normalisations): (&ErrorBlock, &Vec<SharedError>)| {
            let IndependentErrors { sigmas, factors } = &block.independent;
            let pivots = factors
                .iter()
                .flat_map(|(places, factor)| (0..places.len()).map(|n| factor[(n, n)]));
            let roots = block.shared.iter().chain(normalisations).map(|source| source.root);
            sigmas.iter().copied().chain(pivots).chain(roots).map(f64::ln).sum::<f64>()
        };
        self.covariance.blocks.iter().zip(&self.normalisations).map(of_block).sum()
    }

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
        let error = |place: usize, is_wanted: fn(Sharing) -> bool| {
            measurements[rows[place]].in_quadrature(is_wanted, predictions[rows[place]])
        };
        let mut sigmas: Vec<_> =
            (0..rows.len()).map(|place| error(place, Sharing::is_independent)).collect();
        if let Some(place) = sigmas.iter().position(|&sigma| sigma == 0.0) {
            return Err(measurements[rows[place]].blame(Error::NoIndependentError));
        }
        let mut by_matrix = BTreeMap::<_, Vec<_>>::new();
        for (place, &row) in rows.iter().enumerate() {
            if let Some(own) = &measurements[row].matrix {
                let statistical = error(place, |sharing| sharing == Sharing::Statistical);
                by_matrix.entry(Arc::as_ptr(&own.matrix)).or_default().push((
                    place,
                    own,
                    statistical,
                ));
            }
        }
        let mut factors = Vec::new();
        for members in by_matrix.into_values() {
            let entry = |i: usize, j: usize| {
                let ((place, first, first_error), (_, second, second_error)) =
                    (members[i], members[j]);
                if i == j {
                    sigmas[place].powi(2)
                } else {
                    first_error * second_error * first.correlation_with(second)
                }
            };
            let places: Vec<_> = members.iter().map(|&(place, ..)| place).collect();
            // A pivot this far below its row's error is all rounding.
            let is_sound = |factor: &DMatrix<f64>| {
                places.iter().enumerate().all(|(n, &place)| factor[(n, n)] > 1e-6 * sigmas[place])
            };
            let factor = DMatrix::from_fn(places.len(), places.len(), entry).cholesky();
            let factor =
                factor.map(|factor| factor.unpack()).filter(is_sound).ok_or_else(|| {
                    Error::Matrix {
                        file: members[0].1.matrix.file.clone(),
                        cause:
                            "it is not positive definite, even with the other errors of its rows"
                                .to_owned(),
                    }
                })?;
            places.iter().for_each(|&place| sigmas[place] = 1.0);
            factors.push((places, factor));
        }
        Ok(Self { sigmas, factors })
    }

    fn whiten(&self, column: &mut [f64]) {
        column.iter_mut().zip(&self.sigmas).for_each(|(entry, sigma)| *entry /= sigma);
        for (places, factor) in &self.factors {
            let mut own = DVector::from_fn(places.len(), |n, _| column[places[n]]);
            factor.solve_lower_triangular_unchecked_mut(&mut own);
            places.iter().zip(&own).for_each(|(&place, &entry)| column[place] = entry);
        }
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
        self.independent.whiten(column);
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
