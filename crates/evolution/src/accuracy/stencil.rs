//! Interpolation between grid nodes that never crosses s10 = 0.
//!
//! The amplitudes jump there with a cutoff, and have a kink without one. Each side is a quadrant in
//! the distance along a diagonal and |s10|, so the stencil is a product of two Lagrange stencils.

use multiversion::multiversion;
use ndarray::{Array2, s};

use crate::request::grid::Node;
use crate::{Error, Point, memory};

/// Nodes along each direction of a stencil.
const WIDTH: usize = 10;

/// Quantities that are summed together.
const LANES: usize = 8;

/// A point closer than this to a node, in steps, is on it.
const ON_NODE: f64 = 1e-10;

/// Weights on consecutive non-negative integers.
struct Lagrange {
    first: usize,
    count: usize,
    weights: [f64; WIDTH],
}

impl Lagrange {
    /// `slack` is how far rounding may have moved a position that should be zero.
    fn new(position: f64, slack: f64) -> Self {
        let nearest = position.round();
        if (position - nearest).abs() <= (ON_NODE * nearest.min(1.0)).max(slack) {
            return Self { first: nearest as usize, count: 1, weights: [1.0; WIDTH] };
        }
        let first = (position as usize).saturating_sub(WIDTH / 2 - 1);
        let mut weights = [1.0; WIDTH];
        let (mut below, mut above) = (1.0, 1.0);
        for n in 1..WIDTH {
            below *= (position - (first + n - 1) as f64) / n as f64;
            above *= ((first + WIDTH - n) as f64 - position) / n as f64;
            weights[n] *= below;
            weights[WIDTH - 1 - n] *= above;
        }
        Self { first, count: WIDTH, weights }
    }

    fn weights(&self) -> &[f64] {
        &self.weights[..self.count]
    }
}

struct Stencil {
    side: isize,
    across: Lagrange,
    along: Lagrange,
}

impl Stencil {
    fn diagonals(&self) -> impl Iterator<Item = isize> {
        (self.across.first..).take(self.across.count).map(|n| self.side * n as isize)
    }
}

/// The stencils of many points on one grid. Close points share most of their nodes.
pub(crate) struct Stencils {
    stencils: Vec<Stencil>,
    /// For each diagonal of each stencil in turn, where its stretch starts in `nodes`.
    starts: Vec<usize>,
    /// Each node that is needed, once.
    pub nodes: Vec<Node>,
}

impl Stencils {
    pub fn new(points: &[Point], h: f64) -> Result<Self, Error> {
        let stencil = |point: &Point| {
            let slack = 2.0 * f64::EPSILON * point.s10().abs() / h;
            Stencil {
                side: if point.s10() < 0.0 { -1 } else { 1 },
                across: Lagrange::new(point.s10().abs() / h, 0.0),
                along: Lagrange::new(point.eta().min(point.u()).max(0.0) / h, slack),
            }
        };
        let mut stencils = memory::reserved(points.len())?;
        stencils.extend(points.iter().map(stencil));
        let count = stencils.iter().map(|stencil| stencil.across.count).sum();
        let mut stretches = memory::reserved(count)?;
        for stencil in &stencils {
            for i in stencil.diagonals() {
                stretches.push((i, stencil.along.first, stencil.along.count, stretches.len()));
            }
        }
        stretches.sort_unstable_by_key(|&(i, first, ..)| (i, first));
        let (mut nodes, mut starts) = (Vec::new(), memory::filled(count)?);
        let (mut diagonal, mut end) = (None, 0);
        for (i, first, count, index) in stretches {
            if diagonal.replace(i) != Some(i) || first > end {
                end = first;
            }
            starts[index] = nodes.len() - (end - first);
            nodes.try_reserve(count).map_err(|_| Error::OutOfMemory { bytes: 32 * nodes.len() })?;
            nodes.extend((end..first + count).map(|along| Node::on_diagonal(i, along)));
            end = end.max(first + count);
        }
        Ok(Self { stencils, starts, nodes })
    }

    /// Takes values by node and quantity to values by point and quantity.
    pub fn interpolate(&self, sampled: &Array2<f64>) -> Result<Array2<f64>, Error> {
        Ok(self.interpolate_each(std::slice::from_ref(sampled))?.remove(0))
    }

    /// The same for several arrays, whose quantities together fill the processor's vectors.
    pub fn interpolate_each(&self, each: &[Array2<f64>]) -> Result<Vec<Array2<f64>>, Error> {
        let mut first = 0;
        let columns = |own: &Array2<f64>| {
            first += own.ncols();
            first - own.ncols()..first
        };
        let columns: Vec<_> = each.iter().map(columns).collect();
        let width = first.next_multiple_of(LANES);
        let mut sampled = memory::zeros((self.nodes.len(), width))?;
        for (own, columns) in each.iter().zip(&columns) {
            sampled.slice_mut(s![.., columns.clone()]).assign(own);
        }
        let mut values = memory::zeros((self.stencils.len(), width))?;
        let in_order = "it is in standard order";
        weigh(
            self,
            sampled.as_slice().expect(in_order),
            values.as_slice_mut().expect(in_order),
            width,
        );
        Ok(columns.into_iter().map(|own| values.slice(s![.., own]).to_owned()).collect())
    }
}

/// Sums each stencil over `sampled` into `values`. Both have rows of `width` quantities.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn weigh(all: &Stencils, sampled: &[f64], values: &mut [f64], width: usize) {
    let mut starts = all.starts.iter();
    for (stencil, values) in all.stencils.iter().zip(values.chunks_exact_mut(width.max(1))) {
        for (outer, start) in stencil.across.weights().iter().zip(&mut starts) {
            for (block, values) in values.chunks_exact_mut(LANES).enumerate() {
                let mut sums = [0.0; LANES];
                for (n, inner) in stencil.along.weights().iter().enumerate() {
                    let node = &sampled[(start + n) * width + block * LANES..][..LANES];
                    sums.iter_mut().zip(node).for_each(|(sum, value)| *sum += inner * value);
                }
                values.iter_mut().zip(sums).for_each(|(value, sum)| *value += outer * sum);
            }
        }
    }
}
