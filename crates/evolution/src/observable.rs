//! Linear combinations of amplitudes, such as those that make ΔΣ and ΔG.

use crate::error::{Error, require};
use crate::set::EquationSet;

/// A weighted sum of amplitudes, at a point or integrated up to it.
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
    /// On a grid this is the rectangle sum with both ends included.
    pub fn integral(terms: &[(&str, f64)]) -> Self {
        Self { integrated: true, ..Self::value(terms) }
    }

    /// Whether this is an [`integral`](Self::integral).
    pub fn is_integral(&self) -> bool {
        self.integrated
    }

    /// The weight of each amplitude of `set`, in its order.
    pub fn weights(&self, set: &EquationSet) -> Result<Vec<f64>, Error> {
        let mut weights = vec![0.0; set.amplitudes().len()];
        for (name, weight) in &self.terms {
            weights[set.index_of(name)?] += require("a weight", *weight, true, "finite")?;
        }
        Ok(weights)
    }
}
