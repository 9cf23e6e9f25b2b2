//! A Gaussian over the coefficients, kept as a square root of its covariance.

use helicity_distributions::evolution::ndarray::{Array2, ArrayView1, ArrayView2};
use nalgebra::{DMatrix, DVector};

/// In units of its prior a posterior's widths are at most 1. This leaves room for rounding.
const WIDER_THAN_A_PRIOR: f64 = 2.0;

/// `mean` + `spread` z, for standard normal z. A square root keeps narrow directions from being
/// lost to rounding beside wide ones.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Gaussian {
    pub mean: DVector<f64>,
    pub spread: DMatrix<f64>,
}

impl Gaussian {
    /// The mean and the sample covariance of `samples`, one in each column.
    pub fn of_samples(samples: &DMatrix<f64>) -> Self {
        let ((size, count), mean) = (samples.shape(), samples.column_mean());
        let scale = (count as f64 - 1.0).max(1.0).sqrt();
        let centred = DMatrix::from_fn(count.max(size), size, |n, k| {
            if n < count { (samples[(k, n)] - mean[k]) / scale } else { 0.0 }
        });
        Self { mean, spread: centred.qr().unpack_r().transpose() }
    }

    /// Independent coefficients of 0 ± `widths`.
    pub fn of_widths(widths: Vec<f64>) -> Self {
        Self { mean: DVector::zeros(widths.len()), spread: DMatrix::from_diagonal(&widths.into()) }
    }

    /// The same, followed by the coefficients that `longer` has beyond it, which must be independent
    /// of those before.
    pub fn extended(&self, mut longer: Self) -> Self {
        longer.mean.rows_mut(0, self.mean.len()).copy_from(&self.mean);
        longer.spread.view_mut((0, 0), self.spread.shape()).copy_from(&self.spread);
        longer
    }

    /// The first `count` coefficients alone.
    pub fn first(&self, count: usize) -> Self {
        Self { mean: self.mean.rows(0, count).into(), spread: self.spread.rows(0, count).into() }
    }

    /// The same with a square root that is square, as files need.
    pub fn squared(self) -> Self {
        if self.spread.is_square() {
            return self;
        }
        Self { spread: self.spread.transpose().qr().unpack_r().transpose(), ..self }
    }

    /// What the coefficients are if z is distributed as `z`, instead of being standard normal.
    pub fn at(&self, z: &Self) -> Self {
        Self { mean: &self.mean + &self.spread * &z.mean, spread: &self.spread * &z.spread }
    }

    pub fn mean_view(&self) -> ArrayView1<'_, f64> {
        ArrayView1::from(self.mean.as_slice())
    }

    pub fn covariance(&self) -> DMatrix<f64> {
        &self.spread * self.spread.transpose()
    }

    /// The same mean, with every width times `factor`.
    pub fn widened(&self, factor: f64) -> Self {
        Self { mean: self.mean.clone(), spread: &self.spread * factor }
    }

    /// For a posterior of `prior`: what the same data give with that prior [`widened`](Self::widened).
    ///
    /// In the prior's units, the precision along each principal axis is 1 plus that of the data, and
    /// the 1 becomes 1/`factor`². It is none if no data could have made this of `prior`.
    pub fn with_prior_widened(&self, prior: &Self, factor: f64) -> Option<Self> {
        // The inverse of a very narrow prior would overflow, so its size is taken out first.
        let size = prior.spread.amax().max(f64::MIN_POSITIVE);
        let factors = (&prior.spread / size).svd(true, true);
        let least = 1e-14 * factors.singular_values.max();
        let to_units = factors.pseudo_inverse(least).expect("both factors were asked for");
        let spread = &to_units * (&self.spread / size);
        let offset = &to_units * ((&self.mean - &prior.mean) / size);
        // This also keeps NaN from the SVD, which would never end.
        let is_narrower = spread.iter().all(|entry| entry.abs() < WIDER_THAN_A_PRIOR);
        if !is_narrower || !offset.iter().all(|entry| entry.is_finite()) {
            return None;
        }
        let own = spread.svd(true, false);
        let (axes, widths) = (own.u.expect("it was asked for"), own.singular_values);
        let gains =
            widths.map(|width| (1.0 + (factor.powi(-2) - 1.0) * width.min(1.0).powi(2)).recip());
        let offsets = axes.tr_mul(&offset);
        let axes = &prior.spread * axes;
        Some(Self {
            mean: &prior.mean + &axes * offsets.component_mul(&gains),
            spread: axes.map_with_location(|_, axis, at| at * widths[axis] * gains[axis].sqrt()),
        })
    }

    /// The mean and standard deviation of each row of `responses` times the coefficients.
    pub fn through(&self, responses: &DMatrix<f64>) -> Vec<(f64, f64)> {
        let (means, spreads) = (responses * &self.mean, responses * &self.spread);
        let norm = |n: usize| spreads.row(n).iter().fold(0.0, |sum: f64, term| sum.hypot(*term));
        means.iter().enumerate().map(|(n, &mean)| (mean, norm(n))).collect()
    }

    /// How large each coefficient typically is.
    pub fn sizes(&self) -> DVector<f64> {
        DVector::from_fn(self.mean.len(), |n, _| self.mean[n].hypot(self.spread.row(n).norm()))
    }
}

pub(crate) fn to_matrix(array: ArrayView2<f64>) -> DMatrix<f64> {
    DMatrix::from_fn(array.nrows(), array.ncols(), |row, column| array[[row, column]])
}

pub(crate) fn to_array(matrix: &DMatrix<f64>) -> Array2<f64> {
    Array2::from_shape_fn(matrix.shape(), |place| matrix[place])
}

pub(crate) fn rows(matrix: &DMatrix<f64>) -> Vec<Vec<f64>> {
    matrix.row_iter().map(|row| row.iter().copied().collect()).collect()
}

/// The matrix of `rows`, if they are `count` by `count`.
pub(crate) fn square(rows: &[Vec<f64>], count: usize) -> Option<DMatrix<f64>> {
    (rows.len() == count && rows.iter().all(|row| row.len() == count))
        .then(|| DMatrix::from_fn(count, count, |row, column| rows[row][column]))
}
