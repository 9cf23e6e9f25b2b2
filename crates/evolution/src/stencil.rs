//! Interpolation between grid nodes that never crosses s10 = 0.
//!
//! The amplitudes jump there with a cutoff, and have a kink without one. Each side is a quadrant in
//! the distance along a diagonal and |s10|, so the stencil is a product of two Lagrange stencils.

use crate::Point;
use crate::grid::Node;

/// Nodes along each direction of a stencil.
const WIDTH: usize = 10;

/// A point closer than this to a node, in steps, is on it.
const ON_NODE: f64 = 1e-10;

/// The nodes and weights that give a function at `point`, on a grid of step `h`.
pub(crate) fn weights(point: Point, h: f64) -> Vec<(Node, f64)> {
    let side = if point.s10() < 0.0 { -1 } else { 1 };
    let along = lagrange(point.eta().min(point.u()).max(0.0) / h);
    let mut stencil = Vec::new();
    for (diagonal, outer) in lagrange(point.s10().abs() / h) {
        let i = side * diagonal as isize;
        stencil.extend(along.iter().map(|&(n, inner)| (Node::on_diagonal(i, n), outer * inner)));
    }
    stencil
}

/// Weights on the non-negative integers around `position`.
fn lagrange(position: f64) -> Vec<(usize, f64)> {
    let nearest = position.round();
    if (position - nearest).abs() <= ON_NODE * nearest.min(1.0) {
        return vec![(nearest as usize, 1.0)];
    }
    let first = (position as usize).saturating_sub(WIDTH / 2 - 1);
    let nodes: Vec<f64> = (first..first + WIDTH).map(|node| node as f64).collect();
    (first..).zip(lagrange_weights(&nodes, position)).collect()
}

/// The weights of values at `nodes` in their interpolating polynomial at `position`.
pub(crate) fn lagrange_weights(nodes: &[f64], position: f64) -> Vec<f64> {
    let weight = |&node: &f64| {
        let others = nodes.iter().filter(|&&other| other != node);
        others.map(|other| (position - other) / (node - other)).product()
    };
    nodes.iter().map(weight).collect()
}
