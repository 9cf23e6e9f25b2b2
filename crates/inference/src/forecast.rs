//! Predictions, with how much the prior decides them.

use helicity_distributions::evolution::ndarray::Array2;
use helicity_distributions::{Distribution, Probe, Responses};
use serde::Serialize;

use crate::gaussian::{Gaussian, to_array, to_matrix};
use crate::views::{PRIOR_FACTOR, Views};
use crate::{Error, Warning};

/// From this share on, the band more than doubles between those two fits.
const DECISIVE_SHARE: f64 = 1.0 / 3.0;

/// One distribution at one probe.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Prediction {
    mean: f64,
    sigma: f64,
    error: f64,
    prior_share: f64,
    prior_shift: f64,
    sigma_without_planned: Option<f64>,
}

/// Each distribution that was asked for, at each probe.
#[derive(Debug, Clone, PartialEq)]
pub struct Forecast {
    responses: Responses,
    predictions: Vec<(Distribution, Vec<Prediction>)>,
    posterior: Gaussian,
}

impl Forecast {
    pub(crate) fn new(views: &Views, responses: Responses) -> Result<Self, Error> {
        let each =
            responses.distributions().iter().map(|&at| Ok((at, views.predict(&responses, at)?)));
        let predictions = each.collect::<Result<_, Error>>()?;
        Ok(Self { predictions, responses, posterior: views.posterior.clone() })
    }

    /// The responses that it was made from.
    pub fn responses(&self) -> &Responses {
        &self.responses
    }

    /// The covariance of all its predictions, in the order of [`Responses::covariance`].
    ///
    /// # Errors
    ///
    /// As that.
    pub fn covariance(&self) -> Result<Array2<f64>, Error> {
        Ok(self.responses.covariance(to_array(&self.posterior.spread).view())?)
    }

    /// The correlation of two distributions at each probe. It is 0 where either has no band.
    ///
    /// # Errors
    ///
    /// If one was not asked for.
    pub fn correlation(
        &self,
        first: Distribution,
        second: Distribution,
    ) -> Result<Vec<f64>, Error> {
        let in_units_of_sigma = |of| -> Result<_, Error> {
            let (root, each) =
                (to_matrix(self.responses.matrix(of)?) * &self.posterior.spread, self.get(of)?);
            Ok(root.map_with_location(
                |n, _, at| if each[n].sigma > 0.0 { at / each[n].sigma } else { 0.0 },
            ))
        };
        let products = in_units_of_sigma(first)?.component_mul(&in_units_of_sigma(second)?);
        Ok(products.row_iter().map(|row| row.sum().clamp(-1.0, 1.0)).collect())
    }

    /// The probes.
    pub fn probes(&self) -> &[Probe] {
        self.responses.probes()
    }

    /// One distribution at each probe.
    ///
    /// # Errors
    ///
    /// If it was not asked for.
    pub fn get(&self, distribution: Distribution) -> Result<&[Prediction], Error> {
        self.responses.matrix(distribution)?;
        Ok(self.iter().find(|(own, _)| *own == distribution).map_or(&[], |(_, found)| found))
    }

    /// Each distribution with its predictions.
    pub fn iter(&self) -> impl Iterator<Item = (Distribution, &[Prediction])> {
        self.predictions.iter().map(|(distribution, each)| (*distribution, &each[..]))
    }

    /// Where the prior decides the band or the mean. [`caveats`](Self::caveats) tells the two apart.
    pub fn warnings(&self) -> Vec<Warning> {
        let places = self.places(Prediction::is_decided_by_prior);
        if places.is_empty() { Vec::new() } else { vec![Warning::PriorDecides { places }] }
    }

    /// Where the prior decides the band, where it decides the mean, and what planned points mean for
    /// both.
    pub fn caveats(&self) -> Vec<Warning> {
        let has_planned =
            self.iter().flat_map(|(_, each)| each).any(|at| at.sigma_without_planned.is_some());
        let named = |is_decided| {
            let name = |(of, x, moment)| (self.responses.model().symbol(of), x, moment);
            Some(self.places(is_decided))
                .filter(|all| !all.is_empty())
                .map(|all| all.into_iter().map(name).collect())
        };
        let caveats = [
            named(Prediction::is_band_decided_by_prior)
                .map(|places| Warning::PriorDecidesBand { places, has_planned }),
            named(Prediction::is_mean_decided_by_prior)
                .map(|places| Warning::PriorDecidesMean { places, has_planned }),
            has_planned.then_some(Warning::MeanWithoutPlanned),
        ];
        caveats.into_iter().flatten().collect()
    }

    /// Each distribution that `is_decided` anywhere, with the largest such x and whether a moment is.
    fn places(&self, is_decided: fn(Prediction) -> bool) -> Vec<(Distribution, Option<f64>, bool)> {
        let place = |(distribution, each): (Distribution, &[Prediction])| {
            let decided = self.probes().iter().zip(each).filter(|(_, at)| is_decided(**at));
            let (moments, values): (Vec<Probe>, Vec<Probe>) =
                decided.map(|(probe, _)| *probe).partition(|probe| probe.is_moment());
            let x = values.into_iter().map(Probe::x).reduce(f64::max);
            (x.is_some() || !moments.is_empty()).then_some((distribution, x, !moments.is_empty()))
        };
        self.iter().filter_map(place).collect()
    }
}

impl Views {
    fn predict(&self, responses: &Responses, of: Distribution) -> Result<Vec<Prediction>, Error> {
        let matrix = to_matrix(responses.matrix(of)?);
        let errors = responses.errors(of)?.map(|errors| to_matrix(errors) * self.posterior.sizes());
        let [narrow, wide] = self.other_priors.each_ref().map(|other| other.through(&matrix));
        let before = self.without_planned.as_ref().map(|other| other.through(&matrix));
        let predict = |(n, (mean, sigma)): (usize, (f64, f64))| {
            let moved = (narrow[n].0 - mean).abs().max((wide[n].0 - mean).abs());
            if !(moved + wide[n].1).is_finite() {
                let x = responses.probes()[n].x();
                return Err(helicity_distributions::Error::Overflow { x }.into());
            }
            // A quantity with no band at all, such as an empty moment, depends on nothing.
            let if_any = |value: f64| if sigma > 0.0 { value } else { 0.0 };
            let sigma_without_planned = before.as_ref().map(|before| before[n].1);
            let of_sampling =
                self.monte_carlo_error * (sigma + sigma_without_planned.unwrap_or(0.0));
            let share = (wide[n].1 / narrow[n].1).ln() / (2.0 * PRIOR_FACTOR.ln());
            Ok(Prediction {
                mean,
                sigma,
                error: errors.as_ref().map_or(0.0, |errors| errors[n])
                    + self.shift * sigma
                    + of_sampling,
                prior_share: if_any(share.clamp(0.0, 1.0)),
                prior_shift: if_any(moved / sigma_without_planned.unwrap_or(sigma)),
                sigma_without_planned,
            })
        };
        self.posterior.through(&matrix).into_iter().enumerate().map(predict).collect()
    }
}

impl Prediction {
    /// The posterior mean.
    pub fn mean(self) -> f64 {
        self.mean
    }

    /// The posterior standard deviation: half the width of the 68% band, if it is Gaussian.
    pub fn sigma(self) -> f64 {
        self.sigma
    }

    /// The numerical error of the mean.
    pub fn error(self) -> f64 {
        self.error
    }

    /// The power of the prior's width that σ grows with, between a prior three times narrower and
    /// one three times wider. It is 0 where the data decide the band, and 1 where the prior does.
    pub fn prior_share(self) -> f64 {
        self.prior_share
    }

    /// How far the mean moves under either of those priors, in units of the σ that the measured
    /// points give.
    pub fn prior_shift(self) -> f64 {
        self.prior_shift
    }

    /// Whether the share is over a third.
    pub fn is_band_decided_by_prior(self) -> bool {
        self.prior_share > DECISIVE_SHARE
    }

    /// Whether the shift is over one.
    pub fn is_mean_decided_by_prior(self) -> bool {
        self.prior_shift > 1.0
    }

    /// Whether the prior decides the band or the mean.
    pub fn is_decided_by_prior(self) -> bool {
        self.is_band_decided_by_prior() || self.is_mean_decided_by_prior()
    }

    /// σ from the measured points alone, if some are planned.
    pub fn sigma_without_planned(self) -> Option<f64> {
        self.sigma_without_planned
    }
}
