//! The width of the prior that the data choose.

use argmin::core::{CostFunction, Executor, State};
use argmin::solver::brent::BrentOpt;
use helicity_distributions::Model;

use super::{Prior, Shape, Widths};
use crate::Error;
use crate::covariance::Covariance;
use crate::likelihood::Likelihood;

/// The widths that are tried first are these powers of ten, and those halfway between.
const DECADES: (i32, i32) = (-3, 5);

/// In the logarithm of the width.
const ACCURACY: f64 = 1e-5;

/// −ln Z, as a function of the logarithm to base ten of the common width.
struct Surprise<'a> {
    widths: &'a Widths,
    model: &'a Model,
    measured: &'a Likelihood,
    covariance: Covariance<'a>,
}

impl Prior {
    /// The same prior, with its width chosen if that is left to the `measured` rows.
    pub(crate) fn chosen_by(&self, measured: &Likelihood, model: &Model) -> Result<Self, Error> {
        let Some(widths) = self.widths().filter(|own| own.common.is_none()) else {
            return Ok(self.clone());
        };
        // A fault in the names is no failure of the search.
        widths.over(model, 1.0)?;
        let covariance = measured.covariance()?;
        let common = Some(Surprise { widths, model, measured, covariance }.best_width()?);
        Ok(Self(Shape::Widths(Widths { common, ..widths.clone() })))
    }
}

impl Surprise<'_> {
    fn at(&self, exponent: f64) -> Result<f64, Error> {
        let prior = self.widths.over(self.model, 10_f64.powf(exponent))?;
        Ok(-self.measured.settle(&self.covariance, &prior)?.log_evidence)
    }

    /// There may be several maxima, so a scan picks the one to refine.
    fn best_width(self) -> Result<f64, Error> {
        let refuse = |cause| Error::NoBestWidth { cause };
        if self.measured.measurements.is_empty() {
            return Err(refuse("no point is measured"));
        }
        let exponents: Vec<_> =
            (2 * DECADES.0..=2 * DECADES.1).map(|n| f64::from(n) / 2.0).collect();
        // A width at which the fit fails is no candidate.
        let scan: Vec<_> =
            exponents.iter().map(|&at| self.at(at).unwrap_or(f64::INFINITY)).collect();
        let best =
            (0..scan.len()).min_by(|&a, &b| scan[a].total_cmp(&scan[b])).expect("it is not empty");
        self.at(exponents[best])?;
        if scan[0] - scan[best] < ACCURACY {
            return Err(refuse(
                "the evidence does not fall as it shrinks to 0.001, so the data do not tell those coefficients from zero",
            ));
        }
        if best + 1 == scan.len() || scan[best - 1].max(scan[best + 1]).is_infinite() {
            return Err(refuse("the evidence still rises where the fit can no longer be made"));
        }
        let search =
            BrentOpt::new(exponents[best - 1], exponents[best + 1]).set_tolerance(1e-9, ACCURACY);
        let run = Executor::new(self, search).configure(|state| state.max_iters(200)).run();
        let state = run
            .map_err(|cause| cause.downcast().unwrap_or_else(|_| refuse("the search failed")))?
            .state;
        state.get_best_param().map(|&best| 10_f64.powf(best)).ok_or(refuse("the search failed"))
    }
}

impl CostFunction for Surprise<'_> {
    type Param = f64;
    type Output = f64;

    fn cost(&self, exponent: &f64) -> Result<f64, argmin::core::Error> {
        Ok(self.at(*exponent)?)
    }
}
