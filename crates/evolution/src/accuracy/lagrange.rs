//! Lagrange interpolation among evenly spaced nodes.

/// The most nodes that one value is interpolated from.
pub(super) const WIDTH: usize = 10;

/// A position closer than this to a node, in steps, is on it.
const ON_NODE: f64 = 1e-10;

/// Weights on consecutive nodes, which are numbered from zero.
pub(super) struct Lagrange {
    pub first: usize,
    pub count: usize,
    weights: [f64; WIDTH],
}

impl Lagrange {
    /// Uses `ahead` nodes past the position, or more near node zero. `slack` is how far rounding may
    /// have moved a position that should be zero.
    pub fn new(position: f64, slack: f64, ahead: usize) -> Self {
        let nearest = position.round();
        if (position - nearest).abs() <= (ON_NODE * nearest.min(1.0)).max(slack) {
            return Self { first: nearest as usize, count: 1, weights: [1.0; WIDTH] };
        }
        Self::over(position, (position as usize + ahead + 1).saturating_sub(WIDTH), WIDTH)
    }

    /// Uses no node past `last`, and is as central as that allows.
    pub fn within(position: f64, last: usize) -> Self {
        Self::over(position, Self::first_within(position as usize, last), WIDTH.min(last + 1))
    }

    /// The first node that [`within`](Self::within) uses between the node `cell` and the next.
    pub fn first_within(cell: usize, last: usize) -> usize {
        (cell + WIDTH / 2).min(last).saturating_sub(WIDTH - 1)
    }

    fn over(position: f64, first: usize, count: usize) -> Self {
        let mut weights = [1.0; WIDTH];
        let (mut below, mut above) = (1.0, 1.0);
        for n in 1..count {
            below *= (position - (first + n - 1) as f64) / n as f64;
            above *= ((first + count - n) as f64 - position) / n as f64;
            weights[n] *= below;
            weights[count - 1 - n] *= above;
        }
        Self { first, count, weights }
    }

    pub fn weights(&self) -> &[f64] {
        &self.weights[..self.count]
    }

    /// The weighted sum of `values`, which start at this stencil's first node.
    pub fn weigh(&self, values: &[f64]) -> f64 {
        self.weights().iter().zip(values).map(|(weight, value)| weight * value).sum()
    }
}
