//! What is kept of a sweep: the whole plane, or a few numbers at chosen nodes.

use ndarray::{Array2, Array3, ArrayViewMut3, Axis};

use super::tile::{Rows, Tile};
use super::{FastSweep, ROWS};
use crate::physics::observable::Functional;
use crate::request::grid::Node;
use crate::{Error, memory};

/// Receives the tiles of one strip, from left to right.
pub(super) trait Sink: Send {
    fn record(&mut self, tile: &Tile);
}

impl FastSweep<'_> {
    /// X up to `last`, by amplitude, j and U.
    pub fn plane(&self, last: Node) -> Result<Array3<f64>, Error> {
        let mut values = memory::zeros((self.problem.amplitudes(), last.j + 1, last.u + 1))?;
        let mut strips: Vec<_> = values.axis_chunks_iter_mut(Axis(1), ROWS).collect();
        self.run(last, &mut strips)?;
        Ok(values)
    }

    /// Each functional (columns) at each node (rows), without storing the plane.
    ///
    /// With a cutoff, every functional is zero at nodes with U > j.
    pub fn sample(&self, functionals: &[Functional], nodes: &[Node]) -> Result<Array2<f64>, Error> {
        let mut values = memory::zeros((nodes.len(), functionals.len()))?;
        let last = Node::corner(nodes);
        let mut samplers: Vec<_> =
            (0..=last.j / ROWS).map(|_| NodeSampler::new(self, functionals)).collect();
        for (index, &node) in nodes.iter().enumerate() {
            if !self.problem.is_cut_off(node) {
                samplers[node.j / ROWS].pending.push((index, node));
            }
        }
        for sampler in &mut samplers {
            sampler.pending.sort_unstable_by_key(|(_, node)| std::cmp::Reverse(node.u));
            sampler.found = memory::reserved(sampler.pending.len() * functionals.len())?;
        }
        self.run(last, &mut samplers)?;
        for (functional, index, value) in samplers.into_iter().flat_map(|sampler| sampler.found) {
            values[[index, functional]] = value;
        }
        Ok(values)
    }
}

impl Sink for ArrayViewMut3<'_, f64> {
    fn record(&mut self, tile: &Tile) {
        for (a, mut amplitude) in self.outer_iter_mut().enumerate() {
            for (row, values) in amplitude.outer_iter_mut().enumerate() {
                let values = values.into_slice().expect("rows of the plane are contiguous");
                for (value, (x, _)) in values[tile.origin.u..].iter_mut().zip(tile.columns()) {
                    *value = x[a][row];
                }
            }
        }
    }
}

struct NodeSampler<'a> {
    functionals: &'a [Functional],
    h2: f64,
    /// The strip's nodes that the sweep has yet to reach, rightmost first, with their positions.
    pending: Vec<(usize, Node)>,
    /// h² Σ_{j' ≤ j, U' ≤ U} X by amplitude and row; empty unless a functional needs it.
    area: Vec<Rows>,
    found: Vec<(usize, usize, f64)>,
}

impl<'a> NodeSampler<'a> {
    fn new(sweep: &FastSweep, functionals: &'a [Functional]) -> Self {
        let integrated = functionals.iter().any(|functional| functional.integrated);
        Self {
            functionals,
            h2: sweep.problem.h.powi(2),
            pending: Vec::new(),
            area: vec![Rows::default(); if integrated { sweep.problem.amplitudes() } else { 0 }],
            found: Vec::new(),
        }
    }
}

impl Sink for NodeSampler<'_> {
    fn record(&mut self, tile: &Tile) {
        let columns = tile.columns().zip(tile.origin.u..);
        for ((x, col), u) in columns {
            if self.pending.is_empty() {
                return;
            }
            for ((area, x), col) in self.area.iter_mut().zip(x).zip(col) {
                for ((area, x), col) in area.0.iter_mut().zip(x.0).zip(col.0) {
                    *area = area.plus::<false>(self.h2, x.and(col));
                }
            }
            while let Some((index, node)) = self.pending.pop_if(|(_, node)| node.u == u) {
                for (number, functional) in self.functionals.iter().enumerate() {
                    let source = if functional.integrated { &self.area[..] } else { x };
                    let terms = functional.weights.iter().zip(source);
                    let value = terms.map(|(weight, rows)| weight * rows[node.j % ROWS]).sum();
                    self.found.push((number, index, value));
                }
            }
        }
    }
}
