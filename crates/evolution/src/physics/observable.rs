//! Linear combinations of amplitudes, such as those that make ΔΣ and ΔG.

use crate::error::{Error, require};
use crate::physics::set::EquationSet;

/// A weighted sum of amplitudes, at a point or integrated up to it.
///
/// A name such as `Q_u` is one flavour of a quark amplitude.
#[derive(Debug, Clone, PartialEq)]
pub struct Observable {
    terms: Vec<(String, f64)>,
    integrated: bool,
}

impl Observable {
    /// The sum of weight × amplitude at the point (η, u).
    pub fn value(terms: &[(&str, f64)]) -> Self {
        let terms = terms.iter().map(|&(name, weight)| (name.to_owned(), weight)).collect();
        Self { terms, integrated: false }
    }

    /// The same sum integrated over [0, η] × [0, u], as in Eq. 31.
    ///
    /// At first order this is the rectangle sum with both ends included.
    pub fn integral(terms: &[(&str, f64)]) -> Self {
        Self { integrated: true, ..Self::value(terms) }
    }

    /// Whether this is an [`integral`](Self::integral).
    pub fn is_integral(&self) -> bool {
        self.integrated
    }

    /// The weight of each amplitude of `set`, in its order.
    ///
    /// # Errors
    ///
    /// If a name is not one of the set's own amplitudes, or a weight is not finite.
    pub fn weights(&self, set: &EquationSet) -> Result<Vec<f64>, Error> {
        let mut weights = vec![0.0; set.amplitudes().len()];
        for term in self.checked_terms() {
            let (name, weight) = term?;
            weights[set.index_of(name)?] += weight;
        }
        Ok(weights)
    }

    /// The sum of this observable over flavours, each given as its symbol and a factor. In each
    /// term, the quark amplitudes of `set` become those of that flavour.
    pub fn over_flavors(&self, set: &EquationSet, flavors: &[(&str, f64)]) -> Self {
        let terms = flavors.iter().flat_map(|&(flavor, factor)| {
            self.terms.iter().map(move |(name, weight)| {
                let is_quark = set.quarks().contains(name);
                (if is_quark { format!("{name}_{flavor}") } else { name.clone() }, factor * weight)
            })
        });
        Self { terms: terms.collect(), ..*self }
    }

    pub(crate) fn checked_terms(&self) -> impl Iterator<Item = Result<(&str, f64), Error>> {
        (self.terms.iter()).map(|(name, weight)| {
            Ok((name.as_str(), require("a weight", *weight, true, "finite")?))
        })
    }
}

/// An [`Observable`] as weights on the amplitudes of one sweep.
#[derive(Clone)]
pub(crate) struct Functional {
    pub weights: Vec<f64>,
    pub integrated: bool,
}

impl Functional {
    /// One for each of `d` amplitudes.
    pub fn each(d: usize) -> Vec<Self> {
        let unit = |a| (0..d).map(|b| f64::from(a == b)).collect();
        (0..d).map(|a| Self { weights: unit(a), integrated: false }).collect()
    }
}
