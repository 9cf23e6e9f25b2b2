//! A central curve with its error members, and the band that they give to any quantity.

use serde::Serialize;
use statrs::statistics::{Data, OrderStatistics};

use crate::error::require;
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
    /// How many of the last members vary a parameter such as α_s, in pairs.
    pub variations: usize,
}

impl Recipe {
    pub const NONE: Self = Self { kind: Uncertainty::None, scale: 1.0, variations: 0 };
}

/// A 68% band.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Band {
    mean: f64,
    low: f64,
    high: f64,
    sigma: f64,
    parameter_sigma: Option<f64>,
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

    /// The symmetric error, which is LHAPDF's default: for replicas, their standard deviation.
    pub fn sigma(self) -> f64 {
        self.sigma
    }

    /// For a set such as `replicas+as`, half the gap between each parameter's two members, in
    /// quadrature. It is no part of the band or of [`sigma`](Self::sigma).
    pub fn parameter_sigma(self) -> Option<f64> {
        self.parameter_sigma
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

impl<'a> IntoIterator for &'a Ensemble {
    type Item = &'a Curve;
    type IntoIter = std::slice::Iter<'a, Curve>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl Ensemble {
    /// A `central` curve with error `members`, which for a Hessian are at one standard deviation.
    ///
    /// # Errors
    ///
    /// If the number of members does not suit `kind`: two or more replicas, whole pairs, or none.
    pub fn new(central: Curve, members: Vec<Curve>, kind: Uncertainty) -> Result<Self, Error> {
        let count = members.len();
        let (holds, expected) = match kind {
            Uncertainty::None => (count == 0, "zero for a set with no uncertainty"),
            Uncertainty::Replicas => (count >= 2, "at least 2 for replicas"),
            Uncertainty::Hessian => {
                (count > 0 && count.is_multiple_of(2), "even and above zero for pairs")
            }
            Uncertainty::SymmetricHessian => (count > 0, "above zero"),
        };
        require("the number of members", count as f64, holds, expected)?;
        let curves = [central].into_iter().chain(members).collect();
        Ok(Self { curves, recipe: Recipe { kind, ..Recipe::NONE }, warnings: Vec::new() })
    }

    /// Every member, the central one first.
    pub fn iter(&self) -> std::slice::Iter<'_, Curve> {
        self.curves.iter()
    }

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
    ///
    /// # Errors
    ///
    /// If `quantity` fails for a member, or is not finite.
    pub fn band(
        &self,
        quantity: impl Fn(&Curve) -> Result<f64, Error>,
    ) -> Result<Option<Band>, Error> {
        let values: Vec<f64> = self.curves.iter().map(quantity).collect::<Result<_, _>>()?;
        if let Some(member) = values.iter().position(|value| !value.is_finite()) {
            return Err(Error::MemberNotFinite { member, value: values[member] });
        }
        let Recipe { kind, scale, variations } = self.recipe;
        let (central, (members, varied)) =
            (values[0], values[1..].split_at(values.len() - 1 - variations));
        let in_quadrature = |values: &[f64], group: usize, shift: &dyn Fn(&[f64]) -> f64| {
            scale * values.chunks(group).map(shift).fold(0.0, f64::hypot)
        };
        let half_gap = |pair: &[f64]| (pair[0] - pair[1]) / 2.0;
        let parameter_sigma = (variations > 0).then(|| in_quadrature(varied, 2, &half_gap));
        let around = |down: f64, up: f64, sigma: f64| {
            Some(Band {
                mean: central,
                low: central - down,
                high: central + up,
                sigma,
                parameter_sigma,
            })
        };
        Ok(match kind {
            Uncertainty::Replicas if members.len() >= 2 => {
                let count = members.len() as f64;
                let mean: f64 = members.iter().map(|value| value / count).sum();
                let sigma = in_quadrature(members, 1, &|one| one[0] - mean) / (count - 1.0).sqrt();
                let mut data = Data::new(members.to_vec());
                Some(Band {
                    mean,
                    low: data.percentile(16),
                    high: data.percentile(84),
                    sigma,
                    parameter_sigma,
                })
            }
            Uncertainty::Hessian => {
                let [down, up] = [-1.0, 1.0].map(|sign| {
                    in_quadrature(members, 2, &|pair| {
                        pair.iter().map(|value| sign * (value - central)).fold(0.0, f64::max)
                    })
                });
                around(down, up, in_quadrature(members, 2, &half_gap))
            }
            Uncertainty::SymmetricHessian => {
                let sigma = in_quadrature(members, 1, &|one| one[0] - central);
                around(sigma, sigma, sigma)
            }
            Uncertainty::Replicas | Uncertainty::None => None,
        })
    }
}
