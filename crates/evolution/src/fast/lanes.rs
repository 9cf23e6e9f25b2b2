//! Eight consecutive rows, in a form that the compiler turns into vector instructions.

pub(super) const LANES: usize = 8;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Lanes(pub [f64; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn load(from: &[f64], at: usize) -> Self {
        let mut lanes = Self::default();
        lanes.0.copy_from_slice(&from[at..at + LANES]);
        lanes
    }

    #[inline(always)]
    pub fn store(self, to: &mut [f64], at: usize) {
        to[at..at + LANES].copy_from_slice(&self.0);
    }

    /// `self + factor × other`.
    #[inline(always)]
    pub fn plus<const FUSED: bool>(mut self, factor: f64, other: Self) -> Self {
        for (sum, other) in self.0.iter_mut().zip(other.0) {
            *sum = plus::<FUSED>(*sum, factor, other);
        }
        self
    }
}

/// `sum + factor × other`, fused only where the processor can: emulating that is very slow.
#[inline(always)]
pub(super) fn plus<const FUSED: bool>(sum: f64, factor: f64, other: f64) -> f64 {
    if FUSED { factor.mul_add(other, sum) } else { sum + factor * other }
}
