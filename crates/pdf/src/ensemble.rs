//! A central curve with its error members, and the band that they give to any quantity.

use statrs::statistics::{Data, OrderStatistics};

use crate::{Curve, Error, Warning};

/// How a set's members express its uncertainty.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Uncertainty {
    /// There is a central curve only.
    None,
    /// Monte Carlo replicas: the band runs from their 16th to their 84th percentile.
    Replicas,
    /// Pairs of eigenvectors: shifts up and shifts down are added in quadrature separately.
    Hessian,
    /// Single eigenvectors: shifts are added in quadrature.
    SymmetricHessian,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Recipe {
    pub kind: Uncertainty,
    /// Takes Hessian shifts from the set's confidence level to one standard deviation.
    pub scale: f64,
}

impl Recipe {
    pub const NONE: Self = Self { kind: Uncertainty::None, scale: 1.0 };
}

/// A 68% band.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Band {
    mean: f64,
    low: f64,
    high: f64,
}

impl Band {
    /// The mean of the replicas, or the central value of a Hessian set.
    pub fn mean(self) -> f64 {
        self.mean
    }

    /// The lower edge.
    pub fn low(self) -> f64 {
        self.low
    }

    /// The upper edge.
    pub fn high(self) -> f64 {
        self.high
    }
}

/// Every member of a set at one Q².
#[derive(Debug, Clone, PartialEq)]
pub struct Ensemble {
    /// The central curve first.
    pub(crate) curves: Vec<Curve>,
    pub(crate) recipe: Recipe,
    pub(crate) warnings: Vec<Warning>,
}

impl From<Curve> for Ensemble {
    fn from(central: Curve) -> Self {
        Self { curves: vec![central], recipe: Recipe::NONE, warnings: Vec::new() }
    }
}

impl Ensemble {
    /// Member 0.
    pub fn central(&self) -> &Curve {
        &self.curves[0]
    }

    /// How many members were found, the central one included.
    pub fn members(&self) -> usize {
        self.curves.len()
    }

    /// How the members give a band.
    pub fn uncertainty(&self) -> Uncertainty {
        self.recipe.kind
    }

    /// Reasons to doubt a match at `x0`, or its band.
    pub fn warnings(&self, x0: f64) -> Vec<Warning> {
        [self.warnings.clone(), self.central().warnings(x0)].concat()
    }

    /// The band of a `quantity` computed from each member, or `None` if the set gives none.
    ///
    /// ```
    /// # use helicity_pdf::{Band, Ensemble, Error, Matched};
    /// fn quark_spin(set: &Ensemble) -> Result<Option<Band>, Error> {
    ///     set.band(|curve| Matched::oscillating(curve, 0.01, 0.794, 0.162)?.moment(1e-8))
    /// }
    /// ```
    pub fn band(
        &self,
        quantity: impl Fn(&Curve) -> Result<f64, Error>,
    ) -> Result<Option<Band>, Error> {
        let values: Vec<f64> = self.curves.iter().map(quantity).collect::<Result<_, _>>()?;
        let (central, members) = (values[0], &values[1..]);
        let hessian = |group: usize, shift: fn(f64) -> f64| {
            let largest =
                |group: &[f64]| group.iter().map(|v| shift(v - central)).fold(0.0, f64::max);
            self.recipe.scale * members.chunks(group).map(largest).fold(0.0, f64::hypot)
        };
        let around =
            |down: f64, up: f64| Band { mean: central, low: central - down, high: central + up };
        Ok(match self.recipe.kind {
            Uncertainty::Replicas if members.len() >= 2 => {
                let mean = members.iter().map(|value| value / members.len() as f64).sum();
                let mut data = Data::new(members.to_vec());
                Some(Band { mean, low: data.percentile(16), high: data.percentile(84) })
            }
            Uncertainty::Hessian => Some(around(hessian(2, |v| -v), hessian(2, |v| v))),
            Uncertainty::SymmetricHessian => {
                Some(around(hessian(1, f64::abs), hessian(1, f64::abs)))
            }
            Uncertainty::Replicas | Uncertainty::None => None,
        })
    }
}
