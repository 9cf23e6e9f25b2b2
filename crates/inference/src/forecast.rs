//! Predictions, with how much the prior decides them.

use helicity_distributions::{Distribution, Probe, Responses};
use serde::Serialize;

use crate::gaussian::{Gaussian, to_matrix};
use crate::{Error, Warning};

/// The fit is repeated with a prior this many times narrower, and this many times wider.
pub(crate) const PRIOR_FACTOR: f64 = 3.0;

/// From this share on, the band more than doubles between those two fits.
const DECISIVE_SHARE: f64 = 1.0 / 3.0;

/// The posterior, and those that it is compared with.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Views {
    pub posterior: Gaussian,
    pub without_planned: Option<Gaussian>,
    /// Under the narrower prior, and under the wider.
    pub other_priors: [Gaussian; 2],
    /// How far the solver's error in the fitted points may move a prediction, in units of its σ.
    pub shift: f64,
}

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
}

impl Forecast {
    pub(crate) fn new(
        views: &Views,
        responses: Responses,
        distributions: &[Distribution],
    ) -> Result<Self, Error> {
        let each = distributions.iter().map(|&at| Ok((at, views.predict(&responses, at)?)));
        Ok(Self { predictions: each.collect::<Result<_, Error>>()?, responses })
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

    /// Where the prior decides.
    pub fn warnings(&self) -> Vec<Warning> {
        let place = |(distribution, each): (Distribution, &[Prediction])| {
            let decided = self.probes().iter().zip(each).filter(|(_, at)| at.is_decided_by_prior());
            let (moments, values): (Vec<Probe>, Vec<Probe>) =
                decided.map(|(probe, _)| *probe).partition(|probe| probe.is_moment());
            let x = values.into_iter().map(Probe::x).reduce(f64::max);
            (x.is_some() || !moments.is_empty()).then_some((distribution, x, !moments.is_empty()))
        };
        let places: Vec<_> = self.iter().filter_map(place).collect();
        if places.is_empty() { Vec::new() } else { vec![Warning::PriorDecides { places }] }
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
            let share = (wide[n].1 / narrow[n].1).ln() / (2.0 * PRIOR_FACTOR.ln());
            Ok(Prediction {
                mean,
                sigma,
                error: errors.as_ref().map_or(0.0, |errors| errors[n]) + self.shift * sigma,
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

    /// The posterior standard deviation: half the width of the 68% band.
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

    /// Whether the share is over a third, or the shift over one.
    pub fn is_decided_by_prior(self) -> bool {
        self.prior_share > DECISIVE_SHARE || self.prior_shift > 1.0
    }

    /// σ from the measured points alone, if some are planned.
    pub fn sigma_without_planned(self) -> Option<f64> {
        self.sigma_without_planned
    }
}
