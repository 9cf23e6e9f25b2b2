//! Interpolation between grid nodes that never crosses s10 = 0.
//!
//! The amplitudes jump there with a cutoff, and have a kink without one. Each side is a quadrant in
//! the distance along a diagonal and |s10|, so the stencil is a product of two Lagrange stencils.

use multiversion::multiversion;
use ndarray::{Array2, s};

use crate::accuracy::lagrange::{Lagrange, WIDTH};
use crate::request::grid::{Extent, Node};
use crate::{Error, Point, memory};

/// Quantities that are summed together.
const LANES: usize = 8;

/// The nodes past its point that a stencil uses where it must stay near the domain. Fewer would
/// amplify errors much more.
const AHEAD_AT_THE_EDGE: usize = 2;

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
    /// The stencils are centred, except near the far edges of a `domain`.
    pub fn new(points: &[Point], h: f64, domain: Option<Extent>) -> Result<Self, Error> {
        let stencil = |point: &Point| {
            let slack = 2.0 * f64::EPSILON * point.s10().abs() / h;
            let is_at_the_edge = domain.is_some_and(|domain| {
                (domain.eta - point.eta()).min(domain.u - point.u()) < WIDTH as f64 * h
            });
            let ahead = if is_at_the_edge { AHEAD_AT_THE_EDGE } else { WIDTH / 2 };
            Stencil {
                side: if point.s10() < 0.0 { -1 } else { 1 },
                across: Lagrange::new(point.s10().abs() / h, 0.0, ahead),
                along: Lagrange::new(point.eta().min(point.u()).max(0.0) / h, slack, ahead),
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

    /// Whether any point lies between nodes.
    pub fn interpolates(&self) -> bool {
        self.stencils.iter().any(|stencil| stencil.across.count.max(stencil.along.count) > 1)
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
