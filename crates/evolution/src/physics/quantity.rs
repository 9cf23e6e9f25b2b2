//! Quantities that an equation set defines and names for itself.

use serde::{Deserialize, Serialize};

use crate::physics::set::{check_name, invalid};
use crate::{EquationSet, Error, Observable, limits};

/// What multiplies a [`Quantity`]'s sum of amplitudes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Units {
    /// Nothing.
    One,
    /// The prefactor of ΔΣ, N_f/(α_s π²).
    DeltaSigma,
    /// The prefactor of ΔG, 2 N_c/(α_s π²).
    DeltaG,
}

/// A named sum of amplitudes and of their integrals, such as an orbital angular momentum.
///
/// ```
/// use helicity_evolution::{EquationSet, Observable, Quantity, Units};
///
/// let twice = Quantity::new("twice_g", Units::DeltaG, Observable::value(&[("G2", 2.0)]));
/// let set = EquationSet::named("ctt")?.with_quantity(twice)?;
/// assert_eq!(EquationSet::from_json(&set.to_json())?, set);
/// # Ok::<(), helicity_evolution::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Quantity {
    name: String,
    units: Units,
    /// A value, an integral, or both in that order.
    parts: Vec<Observable>,
}

impl Quantity {
    /// `observable` times `units`.
    pub fn new(name: &str, units: Units, observable: Observable) -> Self {
        Self { name: name.to_owned(), units, parts: vec![observable] }
    }

    /// Adds an integral to a value, or a value to an integral. One of the same kind is replaced.
    pub fn with_part(mut self, observable: Observable) -> Self {
        self.parts.retain(|own| own.is_integral() != observable.is_integral());
        self.parts.push(observable);
        self.parts.sort_by_key(Observable::is_integral);
        self
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its prefactor.
    pub fn units(&self) -> Units {
        self.units
    }

    /// What it is the sum of: a value, an integral, or both.
    pub fn parts(&self) -> &[Observable] {
        &self.parts
    }
}

impl EquationSet {
    /// Adds a quantity of the set's own.
    ///
    /// # Errors
    ///
    /// If its name is malformed or differs from another's in case at most, it names an amplitude that
    /// the set lacks, or the set has [`limits::QUANTITIES`] already.
    pub fn with_quantity(mut self, quantity: Quantity) -> Result<Self, Error> {
        let name = quantity.name();
        check_name("quantity", name)?;
        if self.quantities.iter().any(|own| own.name.eq_ignore_ascii_case(name)) {
            return invalid(format!("the quantity name {name:?} is already in use"));
        }
        if self.quantities.len() == limits::QUANTITIES {
            return invalid(format!("it names more than {} quantities", limits::QUANTITIES));
        }
        quantity.parts.iter().try_for_each(|part| part.weights(&self).map(drop))?;
        self.quantities.push(quantity);
        Ok(self)
    }

    /// The quantities that the set names.
    pub fn quantities(&self) -> &[Quantity] {
        &self.quantities
    }
}
