//! A prior of independent coefficients, with a width for each amplitude.

use std::collections::BTreeMap;

use helicity_distributions::Model;
use helicity_distributions::evolution::{self, Coefficient};

use crate::Error;
use crate::gaussian::Gaussian;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Widths {
    /// For the amplitudes that are not named. It is none while the data have yet to choose it.
    pub common: Option<f64>,
    pub by_name: BTreeMap<String, f64>,
}

impl Widths {
    /// The prior of the coefficients of `model`, with this `common` width.
    pub fn over(&self, model: &Model, common: f64) -> Result<Gaussian, Error> {
        self.check_names(model)?;
        let width = |coefficient: &Coefficient| {
            names(coefficient).find_map(|name| self.by_name.get(name)).map_or(common, |&own| own)
        };
        Ok(Gaussian::of_widths(model.equations().coefficients().iter().map(width).collect()))
    }

    /// The non-singlet amplitudes count as known: a posterior keeps their widths for later.
    fn check_names(&self, model: &Model) -> Result<(), Error> {
        if self.by_name.is_empty() {
            return Ok(());
        }
        let mut valid = Vec::new();
        for name in model.with_non_singlet().equations().coefficients().iter().flat_map(names) {
            valid.extend(Some(name.to_owned()).filter(|new| !valid.contains(new)));
        }
        match self.by_name.keys().find(|name| !valid.contains(name)) {
            Some(name) => {
                Err(evolution::Error::UnknownAmplitude { name: name.clone(), valid }.into())
            }
            None => Ok(()),
        }
    }
}

/// The names that reach a coefficient, the narrower first.
fn names(coefficient: &Coefficient) -> impl Iterator<Item = &str> {
    [coefficient.amplitude()].into_iter().chain(coefficient.of_all_flavors())
}
