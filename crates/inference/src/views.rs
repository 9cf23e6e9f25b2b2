//! The posterior, and the others that it is compared with.

use helicity_distributions::Model;
use helicity_distributions::evolution::Solver;

use crate::covariance::Covariance;
use crate::gaussian::Gaussian;
use crate::likelihood::{Likelihood, Solution};
use crate::positivity::{Bounds, Effort, sample};
use crate::{Error, Prior, Truncation};

/// The fit is repeated with a prior this many times narrower, and this many times wider.
pub(crate) const PRIOR_FACTOR: f64 = 3.0;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Views {
    pub posterior: Gaussian,
    pub without_planned: Option<Gaussian>,
    /// Under the narrower prior, and under the wider.
    pub other_priors: [Gaussian; 2],
    /// How far the solver's error in the fitted points may move a prediction, in units of its σ.
    pub shift: f64,
    /// [That of any sampling](Truncation::monte_carlo_error).
    pub monte_carlo_error: f64,
}

/// All that a prior is updated with.
pub(crate) struct Knowledge<'a> {
    pub likelihood: &'a Likelihood,
    /// Its measured rows, and their covariance.
    pub measured: &'a Likelihood,
    pub covariance: &'a Covariance<'a>,
    pub bounds: Option<&'a Bounds>,
    pub solver: &'a Solver,
}

/// The posterior under one prior.
pub(crate) struct Outcome {
    /// Of the measured rows, before any bounds.
    pub solution: Solution,
    /// The directions that all rows constrain.
    pub constrained: f64,
    pub posterior: Gaussian,
    pub without_planned: Option<Gaussian>,
    pub truncation: Option<Truncation>,
    /// Between draws, if it was sampled.
    sweeps: usize,
}

impl Knowledge<'_> {
    /// Planned rows are expected to come out as fitted, so they narrow a Gaussian and leave its mean.
    pub fn outcome(&self, prior: &Gaussian, effort: Effort) -> Result<Outcome, Error> {
        let solution = self.measured.settle(self.covariance, prior)?;
        let mut found = Outcome {
            constrained: solution.constrained,
            posterior: solution.gaussian.clone(),
            solution,
            without_planned: None,
            truncation: None,
            sweeps: 0,
        };
        self.truncate(&mut found, effort)?;
        if self.likelihood.has_planned() {
            let mut later = self.likelihood.with_planned(prior, &found.posterior.mean)?;
            if self.bounds.is_none() {
                // They differ by rounding at most.
                later.gaussian.mean.copy_from(&found.posterior.mean);
            }
            found.without_planned = Some(std::mem::replace(&mut found.posterior, later.gaussian));
            found.constrained = later.constrained;
            self.truncate(&mut found, effort)?;
        }
        Ok(found)
    }

    /// `own` is the outcome of `prior`.
    pub fn views(
        &self,
        prior: &Prior,
        model: &Model,
        own: &Outcome,
        shift: f64,
    ) -> Result<Views, Error> {
        let under = |n: usize| {
            let other = prior.rescaled_over(model, [PRIOR_FACTOR.recip(), PRIOR_FACTOR][n])?;
            self.outcome(&other, Effort::Rough { sweeps: own.sweeps }).map(|found| found.posterior)
        };
        let others =
            self.solver.side_by_side(2, under)?.into_iter().collect::<Result<Vec<_>, _>>()?;
        Ok(Views {
            posterior: own.posterior.clone(),
            without_planned: own.without_planned.clone(),
            other_priors: others.try_into().expect("there are two"),
            shift,
            monte_carlo_error: own.truncation.as_ref().map_or(0.0, Truncation::monte_carlo_error),
        })
    }

    fn truncate(&self, found: &mut Outcome, effort: Effort) -> Result<(), Error> {
        let Some(bounds) = self.bounds else { return Ok(()) };
        let sampled = sample(&found.posterior, bounds, effort, self.solver)?;
        let own = Truncation::new(bounds, found.posterior.clone(), &sampled);
        found.truncation = Some(match (&found.truncation, &found.without_planned) {
            (Some(earlier), Some(before)) => own.after(earlier, before),
            _ => own,
        });
        (found.posterior, found.sweeps) = (sampled.gaussian, found.sweeps.max(sampled.sweeps));
        Ok(())
    }
}
