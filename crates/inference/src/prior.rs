//! What is assumed of the coefficients before any data.

use helicity_distributions::evolution::ndarray::ArrayView2;
use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::error::require;
use crate::gaussian::{Gaussian, rows, square, to_matrix};

/// A Gaussian over [the coefficients](helicity_distributions::evolution::Equations::coefficients).
#[derive(Debug, Clone, PartialEq)]
pub struct Prior(Shape);

#[derive(Debug, Clone, PartialEq)]
enum Shape {
    Width(f64),
    General(Gaussian),
}

/// A prior in the file of a posterior.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum SavedPrior {
    Width { width: f64 },
    General { mean: Vec<f64>, spread: Vec<Vec<f64>> },
}

impl Prior {
    /// The usual width, which is about the size of the coefficients that JAM fits.
    pub const USUAL_WIDTH: f64 = 10.0;

    /// Each coefficient is 0 ± `width`, independently.
    ///
    /// # Errors
    ///
    /// Unless `width` is above zero.
    pub fn of_width(width: f64) -> Result<Self, Error> {
        require("the prior", width, width > 0.0, "above zero").map(|_| Self(Shape::Width(width)))
    }

    /// Any Gaussian. A coefficient with no variance is held at its mean.
    ///
    /// # Errors
    ///
    /// Unless all is finite, and `covariance` is square, symmetric and positive semi-definite.
    pub fn new(mean: &[f64], covariance: ArrayView2<f64>) -> Result<Self, Error> {
        let refuse = |cause| Err(Error::Covariance { cause });
        if mean.is_empty() || covariance.dim() != (mean.len(), mean.len()) {
            return refuse("must have a row and a column for each coefficient of the mean");
        }
        for &value in mean.iter().chain(covariance) {
            require("an entry of the prior", value, true, "finite")?;
        }
        // Correlations are all of one size, so their eigenvalues are good whatever the widths are.
        let widths = covariance.diag().mapv(|variance| variance.abs().sqrt());
        let unit = |n: usize| if widths[n] > 0.0 { widths[n] } else { f64::MIN_POSITIVE.sqrt() };
        let correlation =
            to_matrix(covariance).map_with_location(|i, j, at| at / unit(i) / unit(j));
        if correlation.amax() > 1.0 + 1e-9 {
            return refuse("is not positive semi-definite");
        }
        if (&correlation - correlation.transpose()).amax() > 1e-9 {
            return refuse("is not symmetric");
        }
        let eigen = correlation.symmetric_eigen();
        if eigen.eigenvalues.min() < -1e-9 {
            return refuse("is not positive semi-definite");
        }
        let spread = (eigen.eigenvectors)
            .map_with_location(|i, j, at| widths[i] * at * eigen.eigenvalues[j].max(0.0).sqrt());
        Ok(Self(Shape::General(Gaussian { mean: DVector::from_column_slice(mean), spread })))
    }

    /// The width, if it was made by [`of_width`](Self::of_width).
    pub fn width(&self) -> Option<f64> {
        match self.0 {
            Shape::Width(width) => Some(width),
            Shape::General(_) => None,
        }
    }

    pub(crate) fn to_saved(&self) -> SavedPrior {
        match &self.0 {
            Shape::Width(width) => SavedPrior::Width { width: *width },
            Shape::General(Gaussian { mean, spread }) => {
                SavedPrior::General { mean: mean.as_slice().to_vec(), spread: rows(spread) }
            }
        }
    }

    /// It is none unless it is a prior over `count` coefficients.
    pub(crate) fn from_saved(saved: SavedPrior, count: usize) -> Option<Self> {
        match saved {
            SavedPrior::Width { width } => Self::of_width(width).ok(),
            SavedPrior::General { mean, spread } => {
                let spread = square(&spread, count).filter(|_| mean.len() == count)?;
                Some(Self(Shape::General(Gaussian { mean: mean.into(), spread })))
            }
        }
    }

    pub(crate) fn over(&self, count: usize) -> Result<Gaussian, Error> {
        match &self.0 {
            Shape::Width(width) => Ok(Gaussian {
                mean: DVector::zeros(count),
                spread: DMatrix::from_diagonal_element(count, count, *width),
            }),
            Shape::General(own) if own.mean.len() == count => Ok(own.clone()),
            Shape::General(own) => Err(Error::PriorSize { found: own.mean.len(), expected: count }),
        }
    }
}

impl Default for Prior {
    fn default() -> Self {
        Self(Shape::Width(Self::USUAL_WIDTH))
    }
}
