//! The names of quantities, those of a set's own among them.

use helicity_evolution::{Equations, Quantity};

use crate::{Distribution, Error, Model};

impl Model {
    /// The quantity called `name`: a [key](Distribution::key), or a name that the set gives.
    ///
    /// # Errors
    ///
    /// If it is neither.
    pub fn quantity(&self, name: &str) -> Result<Distribution, Error> {
        let (set, key) = (self.equations().set(), name.trim().replace('-', "_"));
        let mut own = Distribution::named().zip(set.quantities());
        match own.find(|(_, quantity)| quantity.name().eq_ignore_ascii_case(&key)) {
            Some((distribution, _)) => Ok(distribution),
            None if set.quantities().is_empty() => name.parse(),
            None => name.parse().map_err(|cause| Error::UnknownInSet {
                cause: Box::new(cause),
                named: set.quantities().iter().map(|own| own.name().to_owned()).collect(),
            }),
        }
    }

    /// The name of `distribution` in JSON and tables.
    pub fn key(&self, distribution: Distribution) -> &str {
        distribution.in_set(self.equations()).map_or(distribution.key(), Quantity::name)
    }

    /// Its symbol in a message.
    pub fn symbol(&self, distribution: Distribution) -> String {
        let own = distribution.in_set(self.equations());
        own.map_or_else(|| distribution.to_string(), |own| own.name().to_owned())
    }

    /// Its symbol in a figure. What follows an underscore in a set's name is a subscript.
    #[doc(hidden)] // For the crates that draw figures.
    pub fn markup(&self, distribution: Distribution) -> String {
        let Some(own) = distribution.in_set(self.equations()) else { return distribution.markup() };
        match own.name().split_once('_') {
            Some((symbol, script)) => format!("${symbol}_{{{}}}$", script.replace('_', ",")),
            None => format!("${}$", own.name()),
        }
    }
}

impl Distribution {
    /// The set's own quantity that it stands for, if any.
    pub(crate) fn in_set(self, equations: &Equations) -> Option<&Quantity> {
        equations.set().quantities().get(Self::named().position(|own| own == self)?)
    }
}

/// A set may not give a name that means something else already.
pub(crate) fn check(equations: &Equations) -> Result<(), Error> {
    let mut names = equations.set().quantities().iter().map(Quantity::name);
    match names.find(|name| name.parse::<Distribution>().is_ok()) {
        Some(name) => Err(Error::NameTaken { name: name.to_owned() }),
        None => Ok(()),
    }
}
