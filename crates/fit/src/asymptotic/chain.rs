//! One form, fitted with more and more corrections.

use super::model::{BestFit, LeastSquares};
use super::search;
use crate::Error;
use crate::series::SeriesPoint;

/// The most powers of 1/η that are tried.
const MOST_CORRECTIONS: usize = 4;

/// A model needs this many more samples than it has parameters.
const LEAST_FREEDOM: usize = 4;

/// The fits that converged, by rising number of corrections. There are at least two, whose
/// difference gives the error bars.
pub(super) struct Chain(pub Vec<BestFit>);

impl Chain {
    pub fn fit(
        samples: &[SeriesPoint],
        oscillates: bool,
        power: Option<f64>,
    ) -> Result<Self, Error> {
        let guess = search::first_guess(samples, oscillates, power.unwrap_or(0.0))?;
        let rough = search::minimise(&LeastSquares::new(samples, guess, oscillates), guess);
        let mut start = rough.map_or(guess, |rough| rough.exponents);
        let mut model = LeastSquares::new(samples, start, oscillates);
        model.fits_power = power.is_none();
        let (mut fits, mut failure) = (Vec::new(), None);
        while model.corrections <= MOST_CORRECTIONS
            && model.parameters() + LEAST_FREEDOM <= samples.len()
        {
            // Each model starts from the one before, which keeps the search in the right valley.
            match search::minimise(&model, start) {
                Ok(fit) => {
                    start = fit.exponents;
                    fits.push(fit);
                }
                Err(error) => failure = Some(error),
            }
            model.corrections += 1;
        }
        let needed = model.parameters() + LEAST_FREEDOM;
        if fits.len() < 2 {
            Err(failure.unwrap_or(Error::TooFewPoints { count: samples.len(), needed }))
        } else {
            Ok(Self(fits))
        }
    }
}
