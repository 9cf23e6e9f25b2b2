//! Consecutive numbers, in a form that the compiler turns into vector instructions.

use ndarray::Array2;

pub(crate) const LANES: usize = 8;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Lanes<const N: usize = LANES>(pub [f64; N]);

impl<const N: usize> Default for Lanes<N> {
    #[inline(always)]
    fn default() -> Self {
        Self([0.0; N])
    }
}

impl<const N: usize> Lanes<N> {
    /// `self + factor × other`.
    #[inline(always)]
    pub fn plus<const FUSED: bool>(mut self, factor: f64, other: Self) -> Self {
        for (sum, other) in self.0.iter_mut().zip(other.0) {
            *sum = plus::<FUSED>(*sum, factor, other);
        }
        self
    }

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        self.plus::<false>(1.0, other)
    }
}

/// `sum + factor × other`, fused only where the processor can: emulating that is very slow.
#[inline(always)]
pub(crate) fn plus<const FUSED: bool>(sum: f64, factor: f64, other: f64) -> f64 {
    if FUSED { factor.mul_add(other, sum) } else { sum + factor * other }
}

/// `factor` × `matrix`, in an array whose size is known at compile time.
pub(crate) fn scale<const D: usize>(matrix: &Array2<f64>, factor: f64) -> [[f64; D]; D] {
    let mut scaled = [[0.0; D]; D];
    for ((a, b), entry) in matrix.indexed_iter() {
        scaled[a][b] = factor * entry;
    }
    scaled
}

/// Builds a kernel and runs it, with sizes known at compile time for the built-in shapes, which
/// lets their small matrices live in registers.
macro_rules! for_shape {
    ($problem:expr, $kernel:ident::<$fused:ident>($($new:expr),*).$run:ident($($argument:expr),*)) => {
        match ($problem.amplitudes(), $problem.coupled()) {
            (1, _) => $kernel::<1, $fused>::new($($new,)* 1, 1).$run($($argument),*),
            (2, ..=1) => $kernel::<2, $fused>::new($($new,)* 2, 1).$run($($argument),*),
            (2, _) => $kernel::<2, $fused>::new($($new,)* 2, 2).$run($($argument),*),
            (3, ..=2) => $kernel::<3, $fused>::new($($new,)* 3, 2).$run($($argument),*),
            (4, ..=2) => $kernel::<4, $fused>::new($($new,)* 4, 2).$run($($argument),*),
            (d, coupled) => $kernel::<{ crate::limits::AMPLITUDES }, $fused>::new($($new,)* d, coupled)
                .$run($($argument),*),
        }
    };
}
pub(crate) use for_shape;
