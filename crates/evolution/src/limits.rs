//! Sizes past which a request is refused before anything is allocated.

/// Amplitudes in one equation set.
pub const AMPLITUDES: usize = 16;

/// Quantities that one equation set names.
pub const QUANTITIES: usize = 8;

/// Steps along either axis of a grid.
pub const STEPS: usize = 100_000;

/// Steps along either axis of the finest grid that the continuum limit tries.
pub const CONTINUUM_STEPS: usize = 40_000;

/// Steps along either axis for the O(N³) solver in [`direct`](crate::direct).
pub const DIRECT_STEPS: usize = 4_000;

/// Steps along either axis for the second-order solver, which a running coupling needs.
pub const SECOND_ORDER_STEPS: usize = 2_500;

/// Nodes in one call of a [`vectorized`](crate::InitialCondition::vectorized) initial condition.
pub const VECTORIZED_NODES: usize = 1 << 25;

/// Numbers in a stored [`Plane`](crate::Plane), over all amplitudes: 2 GiB.
pub const PLANE_VALUES: usize = 1 << 28;

/// Points in one [`Query`](crate::Query).
pub const POINTS: usize = 20_000;

/// Depth of the O(N²) solver's recursion.
pub const DEPTH: usize = 256;

/// Threads of one [`Solver`](crate::Solver).
pub const THREADS: usize = 1_024;
