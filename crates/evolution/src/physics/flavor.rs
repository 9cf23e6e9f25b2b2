//! Separate flavours, derived from a set's matrices and its list of quark amplitudes.
//!
//! A set's quark amplitudes are averages over the flavours. One flavour is that average plus a
//! difference, and the differences obey the block of the matrices among the quark amplitudes alone.

use crate::{EquationSet, Equations, Error, Observable};

/// The flavours' symbols, in the order in which N_f counts them.
pub const FLAVORS: [&str; 6] = ["u", "d", "s", "c", "b", "t"];

/// A name such as `Gt` or `Q_u`, resolved.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Amplitude {
    /// Its place in the set.
    pub index: usize,
    pub flavor: Option<usize>,
}

/// An observable's weights on the set's amplitudes, and on each flavour's differences.
pub(crate) struct Weights {
    pub average: Vec<f64>,
    /// By flavour, then by place among the quark amplitudes.
    pub differences: [Vec<f64>; FLAVORS.len()],
}

impl Equations {
    /// The first N_f of [`FLAVORS`].
    ///
    /// # Errors
    ///
    /// Unless N_f is a whole number from 1 to 6.
    pub fn flavors(&self) -> Result<&'static [&'static str], Error> {
        let nf = self.nf().get();
        let flavors = FLAVORS.get(..nf as usize).filter(|_| nf >= 1.0 && nf.fract() == 0.0);
        flavors.ok_or(Error::FlavorsNeedWholeNf { nf })
    }

    pub(crate) fn amplitude(&self, name: &str) -> Result<Amplitude, Error> {
        let (set, own) = (self.set(), self.set().index_of(name));
        let Some((stem, flavor)) = name.rsplit_once('_').filter(|_| own.is_err()) else {
            return own.map(|index| Amplitude { index, flavor: None });
        };
        let Ok(index) = set.index_of(stem) else { return Err(own.unwrap_err()) };
        if !set.quarks().iter().any(|quark| quark == stem) {
            let (amplitude, quarks) = (stem.to_owned(), set.quarks().to_vec());
            return Err(Error::NotAQuark { amplitude, quarks });
        }
        let valid = self.flavors()?;
        match valid.iter().position(|&known| known == flavor) {
            Some(flavor) => Ok(Amplitude { index, flavor: Some(flavor) }),
            None => Err(Error::UnknownFlavor { name: flavor.to_owned(), valid }),
        }
    }

    /// `Q_u`, `Q_d`, … for each quark amplitude in turn.
    pub(crate) fn flavor_names(&self) -> Result<Vec<String>, Error> {
        let flavors = self.flavors()?;
        let named = |quark| flavors.iter().map(move |flavor| format!("{quark}_{flavor}"));
        Ok(self.set().quarks().iter().flat_map(named).collect())
    }

    pub(crate) fn weights(&self, observable: &Observable) -> Result<Weights, Error> {
        let quarks = self.set().quark_indices();
        let mut weights = Weights {
            average: vec![0.0; self.set().amplitudes().len()],
            differences: std::array::from_fn(|_| vec![0.0; quarks.len()]),
        };
        for term in observable.checked_terms() {
            let (name, weight) = term?;
            let Amplitude { index, flavor } = self.amplitude(name)?;
            weights.average[index] += weight;
            if let Some((flavor, quark)) = flavor.zip(quarks.iter().position(|&at| at == index)) {
                weights.differences[flavor][quark] += weight;
            }
        }
        Ok(weights)
    }
}

impl EquationSet {
    /// The places of the quark amplitudes.
    pub(crate) fn quark_indices(&self) -> Vec<usize> {
        self.quarks().iter().filter_map(|quark| self.index_of(quark).ok()).collect()
    }
}
