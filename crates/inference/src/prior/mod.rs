//! What is assumed of the coefficients before any data.

mod evidence;
mod widths;

use std::collections::BTreeMap;

use helicity_distributions::Model;
use helicity_distributions::evolution::ndarray::ArrayView2;
use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use crate::error::require;
use crate::gaussian::{Gaussian, rows, square, to_matrix};
use crate::posterior::PosteriorFile;
use crate::{Error, Posterior};
use widths::Widths;

/// A Gaussian over [the coefficients](helicity_distributions::evolution::Equations::coefficients).
#[derive(Debug, Clone, PartialEq)]
pub struct Prior(Shape);

#[derive(Debug, Clone, PartialEq)]
enum Shape {
    Widths(Widths),
    General(Gaussian),
    /// Its own prior is never of this shape, so files do not nest without end.
    Earlier(Box<Posterior>),
}

/// A prior in the file of a posterior.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum SavedPrior {
    Width { width: f64 },
    Widths { common: f64, widths: BTreeMap<String, f64> },
    General { mean: Vec<f64>, spread: Vec<Vec<f64>> },
    Earlier { posterior: Box<PosteriorFile> },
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
        let common = Some(require("the prior", width, width > 0.0, "above zero")?);
        Ok(Self(Shape::Widths(Widths { common, by_name: BTreeMap::new() })))
    }

    /// The same with the width that gives the measured points the largest
    /// [evidence](crate::Inference::log_evidence). A fit's own analysis has the width that it found.
    pub fn auto() -> Self {
        Self(Shape::Widths(Widths { common: None, by_name: BTreeMap::new() }))
    }

    /// Gives the three coefficients of one amplitude a width of their own. Zero holds them at zero.
    ///
    /// `Q_u` names one flavour of a quark amplitude, and `Q` every flavour that is not so named.
    ///
    /// # Errors
    ///
    /// If `width` is negative, the amplitude has one already, or this is no prior of widths.
    pub fn with_width_of(mut self, amplitude: &str, width: f64) -> Result<Self, Error> {
        require("the prior", width, width >= 0.0, "zero or more")?;
        let refuse = |cause| Err(Error::PriorWidth { amplitude: amplitude.to_owned(), cause });
        let Shape::Widths(widths) = &mut self.0 else {
            return refuse("cannot be joined to a prior that has a mean and correlations");
        };
        match widths.by_name.insert(amplitude.to_owned(), width) {
            Some(_) => refuse("is given twice"),
            None => Ok(self),
        }
    }

    /// What an earlier fit of the same model found, to be updated with other data.
    ///
    /// # Errors
    ///
    /// If positivity has truncated it, as it is then no Gaussian.
    pub fn from_posterior(posterior: &Posterior) -> Result<Self, Error> {
        if posterior.truncation().is_some() {
            return Err(Error::TruncatedPrior);
        }
        Ok(Self(Shape::Earlier(posterior.with_first_prior().into())))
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

    /// The width, if every coefficient has the same.
    pub fn width(&self) -> Option<f64> {
        self.common_width().filter(|_| self.widths_by_name().next().is_none())
    }

    /// The width of the amplitudes that have none of their own, if it is a prior of widths.
    pub fn common_width(&self) -> Option<f64> {
        self.widths()?.common
    }

    /// The amplitudes that have a width of their own.
    pub fn widths_by_name(&self) -> impl Iterator<Item = (&str, f64)> {
        let each = self.widths().into_iter().flat_map(|widths| &widths.by_name);
        each.map(|(name, &width)| (name.as_str(), width))
    }

    /// The earlier posterior, if it is one.
    pub fn posterior(&self) -> Option<&Posterior> {
        match &self.0 {
            Shape::Earlier(posterior) => Some(posterior),
            _ => None,
        }
    }

    /// The prior before any data: this one, or that of the earlier posterior if it says.
    pub(crate) fn first(&self) -> Option<&Self> {
        self.posterior().map_or(Some(self), Posterior::prior)
    }

    fn widths(&self) -> Option<&Widths> {
        match &self.0 {
            Shape::Widths(widths) => Some(widths),
            _ => None,
        }
    }

    pub(crate) fn to_saved(&self) -> SavedPrior {
        match &self.0 {
            Shape::Widths(Widths { common, by_name }) => {
                let common = common.expect("a fit has chosen its width");
                if by_name.is_empty() {
                    SavedPrior::Width { width: common }
                } else {
                    SavedPrior::Widths { common, widths: by_name.clone() }
                }
            }
            Shape::General(Gaussian { mean, spread }) => {
                SavedPrior::General { mean: mean.as_slice().to_vec(), spread: rows(spread) }
            }
            Shape::Earlier(own) => SavedPrior::Earlier { posterior: PosteriorFile::of(own).into() },
        }
    }

    /// It is none unless it is a prior for `model`.
    pub(crate) fn from_saved(saved: SavedPrior, model: &Model) -> Option<Self> {
        let prior = match saved {
            SavedPrior::Width { width } => Self::of_width(width).ok()?,
            SavedPrior::Widths { common, widths } => {
                let with =
                    |prior: Self, (name, &width): (&String, _)| prior.with_width_of(name, width);
                widths.iter().try_fold(Self::of_width(common).ok()?, with).ok()?
            }
            SavedPrior::General { mean, spread } => {
                let spread = square(&spread, mean.len())?;
                Self(Shape::General(Gaussian { mean: mean.into(), spread }))
            }
            SavedPrior::Earlier { posterior } => {
                Self::from_posterior(&posterior.read().ok()?).ok()?
            }
        };
        prior.over(model).is_ok().then_some(prior)
    }

    /// The same with every width times `factor`. In an earlier posterior that is done to the prior that
    /// it started from, if its file says which, and what its data told is kept.
    pub(crate) fn rescaled_over(&self, model: &Model, factor: f64) -> Result<Gaussian, Error> {
        let own = self.over(model)?;
        let first =
            self.posterior().and_then(Posterior::prior).and_then(|first| first.over(model).ok());
        match first {
            Some(first) => own.with_prior_widened(&first, factor).ok_or(Error::NotOfItsPrior),
            None => Ok(own.widened(factor)),
        }
    }

    /// The Gaussian over the coefficients of `model`. Any automatic width must have been chosen.
    pub(crate) fn over(&self, model: &Model) -> Result<Gaussian, Error> {
        let count = model.equations().coefficients().len();
        match &self.0 {
            Shape::Widths(widths) => widths.over(model, widths.common.expect("it was chosen")),
            Shape::General(own) if own.mean.len() == count => Ok(own.clone()),
            Shape::General(own) => Err(Error::PriorSize { found: own.mean.len(), expected: count }),
            Shape::Earlier(posterior) => Ok(posterior.gaussian_in(model)?.squared()),
        }
    }
}

impl Default for Prior {
    fn default() -> Self {
        Self::of_width(Self::USUAL_WIDTH).expect("it is above zero")
    }
}
