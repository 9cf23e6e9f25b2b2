//! A singlet set and the non-singlet amplitude of each flavour, as one set.
//!
//! The two do not mix, so the matrices are block diagonal. `Qns` is a quark amplitude, which gives it
//! the flavours `Qns_u`, `Qns_d`, ….

use ndarray::{Array2, s};

use crate::physics::set::Matrix;
use crate::{EquationSet, Equations, Quantity, limits};

impl EquationSet {
    pub(crate) fn non_singlet() -> Self {
        Self::named("non-singlet").expect("it is built in")
    }

    /// The set with the amplitude of `non-singlet` after its own, and so with Δq⁻ for each flavour.
    /// A set that has Δq⁻ or that amplitude already, or no room for it, stays as it is.
    pub fn with_non_singlet(&self) -> Self {
        let (other, d) = (Self::non_singlet(), self.amplitudes.len());
        let is_taken = self.amplitudes.iter().any(|name| name.starts_with(&other.amplitudes[0]));
        if self.delta_q_minus.is_some() || is_taken || d == limits::AMPLITUDES {
            return self.clone();
        }
        let joined = |own: &Array2<f64>, corner: &Array2<f64>| {
            let mut both = Array2::zeros((d + 1, d + 1));
            both.slice_mut(s![..d, ..d]).assign(own);
            both[[d, d]] = corner[[0, 0]];
            both
        };
        let matrices = std::array::from_fn(|n| Matrix {
            constant: joined(&self.matrices[n].constant, &other.matrices[n].constant),
            per_r: joined(&self.matrices[n].per_r, &other.matrices[n].per_r),
        });
        Self {
            amplitudes: [&self.amplitudes[..], &other.amplitudes].concat(),
            quarks: [&self.quarks[..], &other.amplitudes].concat(),
            matrices,
            delta_q_minus: other.delta_q_minus,
            ..self.clone()
        }
    }

    /// The set that [`with_non_singlet`](Self::with_non_singlet) makes this one of, if any does.
    pub fn singlet_part(&self) -> Option<Self> {
        let d = self.amplitudes.len() - 1;
        let block = |matrix: &Array2<f64>| matrix.slice(s![..d, ..d]).to_owned();
        let singlet = Self {
            amplitudes: self.amplitudes[..d].to_vec(),
            quarks: self.quarks.split_last()?.1.to_vec(),
            matrices: (self.matrices.each_ref())
                .map(|own| Matrix { constant: block(&own.constant), per_r: block(&own.per_r) }),
            delta_q_minus: None,
            ..self.clone()
        };
        let usual = [&self.delta_sigma, &self.delta_g, &self.g1].into_iter().flatten();
        let mut observables = usual.chain(self.quantities.iter().flat_map(Quantity::parts));
        let stands_alone = d > 0 && observables.all(|own| own.weights(&singlet).is_ok());
        (stands_alone && singlet.with_non_singlet() == *self).then_some(singlet)
    }
}

impl Equations {
    /// The same equations for [the set with its non-singlet amplitude](EquationSet::with_non_singlet).
    pub fn with_non_singlet(&self) -> Self {
        self.with_set(self.set().with_non_singlet())
    }
}
