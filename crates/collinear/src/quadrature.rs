//! Adaptive Clenshaw–Curtis quadrature of many functions that share their nodes.
//!
//! A panel's error is judged by its highest Chebyshev coefficients. Several are used, since a kink
//! can make any one vanish. The nodes include the panel's ends, so no kink hides beyond them.

use std::array;
use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::{Error, Estimate};

/// The degree of the polynomial on a panel, which has one more node than this.
const DEGREE: usize = 24;
/// How many of the highest Chebyshev coefficients make up the error.
const WATCHED: usize = 6;
/// The error is this times their sum, which alone can fall short where a panel spans many knots of
/// an interpolant.
const SAFETY: f64 = 3.0;
/// The aim for the sum of the errors, over the sum of the integrals' sizes. On smooth input the
/// true error is far smaller.
const TOLERANCE: f64 = 3e-6;
/// Bounds the work. An integral that needs more is returned with its larger error.
const MAX_BISECTIONS: usize = 100;
/// The widest first panel, so that a peak in the integrand meets a node.
const MAX_WIDTH: f64 = 3.5;
/// The relative error allowed for rounding.
const ROUNDING: f64 = 1e-13;

/// One number for each of `K` coefficient functions and `M` densities.
pub(crate) type Table<T, const K: usize, const M: usize> = [[T; M]; K];

/// A node of the rule on [0, 1].
struct Node {
    position: f64,
    weight: f64,
    /// The node's weights in the highest Chebyshev coefficients.
    chebyshev: [f64; WATCHED],
}

static RULE: LazyLock<[Node; DEGREE + 1]> = LazyLock::new(|| {
    let halved_at_ends = |n: usize| if n == 0 || n == DEGREE { 0.5 } else { 1.0 };
    array::from_fn(|node| {
        let angle = PI * node as f64 / DEGREE as f64;
        let share = 2.0 / DEGREE as f64 * halved_at_ends(node);
        let coefficient = |n: usize| share * halved_at_ends(n) * (n as f64 * angle).cos();
        Node {
            position: (1.0 - angle.cos()) / 2.0,
            // The mean of Tₙ is 1/(1 − n²) for even n, and zero for odd n.
            weight: (0..=DEGREE).step_by(2).map(|n| coefficient(n) / (1.0 - (n * n) as f64)).sum(),
            chebyshev: array::from_fn(|n| coefficient(DEGREE - n)),
        }
    })
});

struct Panel<const K: usize, const M: usize> {
    start: f64,
    end: f64,
    integrals: Table<Estimate, K, M>,
    /// The sum of the integrals' errors.
    error: f64,
}

impl<const K: usize, const M: usize> Panel<K, M> {
    fn new(
        start: f64,
        end: f64,
        integrand: &impl Fn(f64) -> Result<Table<f64, K, M>, Error>,
    ) -> Result<Self, Error> {
        let width = end - start;
        let mut means = [[0.0; M]; K];
        let mut coefficients = [[[0.0; M]; K]; WATCHED];
        for node in RULE.iter() {
            let (y, jacobian) = if start > 0.0 {
                (start + width * node.position, 1.0)
            } else {
                // y ∝ s⁵ tames the logarithms at y = 0, and makes the integrand vanish there.
                (width * node.position.powi(5), 5.0 * node.position.powi(4))
            };
            if y > 0.0 {
                let values = integrand(y)?;
                add_scaled(&mut means, &values, jacobian * node.weight);
                for (coefficient, weight) in coefficients.iter_mut().zip(node.chebyshev) {
                    add_scaled(coefficient, &values, jacobian * weight);
                }
            }
        }
        let integrals: Table<Estimate, K, M> = array::from_fn(|k| {
            array::from_fn(|m| {
                let error: f64 = coefficients.iter().map(|table| table[k][m].abs()).sum();
                Estimate::new(means[k][m], SAFETY * error).scaled(width)
            })
        });
        let error = integrals.as_flattened().iter().map(Estimate::error).sum();
        Ok(Self { start, end, integrals, error })
    }
}

fn add_scaled<const K: usize, const M: usize>(
    sums: &mut Table<f64, K, M>,
    values: &Table<f64, K, M>,
    factor: f64,
) {
    for (sum, value) in sums.as_flattened_mut().iter_mut().zip(values.as_flattened()) {
        *sum += factor * value;
    }
}

fn size<const K: usize, const M: usize>(table: &Table<Estimate, K, M>) -> f64 {
    table.as_flattened().iter().map(|estimate| estimate.value().abs()).sum()
}

/// Adds to `sums` the integrals over y from 0 to `length`, which must be positive. The integrand
/// may have powers of ln y, and is never called at y = 0.
pub(crate) fn add_integrals<const K: usize, const M: usize>(
    sums: &mut Table<Estimate, K, M>,
    length: f64,
    integrand: impl Fn(f64) -> Result<Table<f64, K, M>, Error>,
) -> Result<(), Error> {
    let first_end = (length / 4.0).min(0.5);
    let count = ((length - first_end) / MAX_WIDTH).ceil();
    let edge = |n: usize| first_end + (length - first_end) * n as f64 / count;
    let mut panels = vec![Panel::new(0.0, first_end, &integrand)?];
    for n in 0..count as usize {
        panels.push(Panel::new(edge(n), edge(n + 1), &integrand)?);
    }

    for _ in 0..MAX_BISECTIONS {
        let total = size(sums) + panels.iter().map(|panel| size(&panel.integrals)).sum::<f64>();
        if panels.iter().map(|panel| panel.error).sum::<f64>() <= TOLERANCE * total {
            break;
        }
        let worst = (0..panels.len()).max_by(|&a, &b| panels[a].error.total_cmp(&panels[b].error));
        let Panel { start, end, .. } = panels.swap_remove(worst.unwrap_or_default());
        let middle = (start + end) / 2.0;
        panels.push(Panel::new(start, middle, &integrand)?);
        panels.push(Panel::new(middle, end, &integrand)?);
    }

    for panel in &panels {
        for (sum, part) in sums.as_flattened_mut().iter_mut().zip(panel.integrals.as_flattened()) {
            let rounding = ROUNDING * (sum.value().abs() + part.value().abs());
            *sum = sum.plus(*part).plus(Estimate::new(0.0, rounding));
        }
    }
    Ok(())
}
