//! Sizes past which a request is refused before anything is allocated.

/// Amplitudes in one equation set.
pub const AMPLITUDES: usize = 16;

/// Steps along either axis of a grid.
pub const STEPS: usize = 100_000;

/// Steps along either axis of the finest grid that the continuum limit tries.
pub const CONTINUUM_STEPS: usize = 40_000;

/// Steps along either axis for the O(N³) solver in [`direct`](crate::direct).
pub const DIRECT_STEPS: usize = 4_000;

/// Numbers in a stored [`Plane`](crate::Plane), over all amplitudes: 2 GiB.
pub const PLANE_VALUES: usize = 1 << 28;

/// Points in one call of [`Solver::observe`](crate::Solver::observe) or its continuum form.
pub const POINTS: usize = 20_000;

/// Depth of the O(N²) solver's recursion.
pub const DEPTH: usize = 256;

/// Threads of one [`Solver`](crate::Solver).
pub const THREADS: usize = 1_024;
