//! The reference solver: Eq. 23 with running sums, in O(N³) time and with no truncation.
//!
//! It keeps the neighbour amplitudes V (the paper's Γ and Γ̄), and is written to be read beside its
//! formula rather than to be fast. With h the step, i = j − U and `A = M V + S X`,
//!
//! ```text
//! V_i[j, u] = V_i[j−1, u] + δ + h² Σ_{u' ≤ u} A_i[j−1, u']                    for u < U
//! X[j, U]   = X[j−1, U−1] + δ + h² (Σ_{u' < U} A_i[j−1, u'] + C col + B X[j−1, U−1])
//! ```
//!
//! where `col = Σ_{j' < j} X[j', U]` and δ is the change of X0 along the diagonal. It takes a fixed
//! coupling only, and does not check its own rounding.

use std::collections::HashMap;

use ndarray::{Array2, Array3, ArrayView2, Axis};

use crate::physics::set::index_of;
use crate::request::grid::{Node, steps_within};
use crate::request::plan::Plan;
use crate::sweep::problem::DiscreteProblem;
use crate::{Equations, Error, Grid, InitialCondition, Order, Plane, limits, memory};

/// Solves the whole grid.
///
/// # Errors
///
/// If the coupling runs, the grid is past [`limits::DIRECT_STEPS`], the initial condition does not
/// suit the equations, or the amplitudes overflow.
pub fn plane(
    equations: &Equations,
    initial: &InitialCondition,
    grid: Grid,
) -> Result<Plane, Error> {
    let (_, values) = solve_each(equations, initial, grid, None)?;
    Plane::new(equations, initial, grid, Order::First, values)
}

/// The neighbour amplitudes at one s10.
#[derive(Debug, Clone, PartialEq)]
pub struct Neighbours {
    names: Vec<String>,
    values: Array3<f64>,
}

impl Neighbours {
    /// The neighbour of an amplitude: Γ for `G`, Γ̄ for `Q`.
    ///
    /// `[j, u]` is at η = j·step and s21 = (j − u)·step. It is zero where s21 < s10, and for
    /// η > η_max + s10, where the line at s10 has left the grid.
    ///
    /// # Errors
    ///
    /// If there is no such amplitude.
    pub fn of(&self, amplitude: &str) -> Result<ArrayView2<'_, f64>, Error> {
        Ok(self.values.index_axis(Axis(0), index_of(&self.names, amplitude)?))
    }
}

/// Solves for the neighbour amplitudes V(s10, s21, η) at one `s10` on the grid.
///
/// # Errors
///
/// As [`plane`], and if `s10` is off the grid.
pub fn neighbours(
    equations: &Equations,
    initial: &InitialCondition,
    grid: Grid,
    s10: f64,
) -> Result<Neighbours, Error> {
    let (names, values) = solve_each(equations, initial, grid, Some(grid.diagonal(s10)?))?;
    Ok(Neighbours { names, values })
}

/// The amplitudes' names, with X or else V on the diagonal `kept`.
fn solve_each(
    equations: &Equations,
    initial: &InitialCondition,
    grid: Grid,
    kept: Option<isize>,
) -> Result<(Vec<String>, Array3<f64>), Error> {
    Order::First.check(equations)?;
    steps_within(grid.eta_max(), grid.step(), limits::DIRECT_STEPS)?;
    let (names, plan) = Plan::of_amplitudes(equations, initial)?;
    Plane::check_size(grid, names.len())?;
    let last = Node::on_diagonal(0, grid.steps());
    let values = plan.planes(|problem| solve(&problem.at_step(grid.step(), last)?, last, kept))?;
    Ok((names, values))
}

/// All diagonals advance together, one row j at a time: each needs X at larger s10 for its S term,
/// and at smaller s10 for its C term.
fn solve(problem: &DiscreteProblem, last: Node, kept: Option<isize>) -> Result<Array3<f64>, Error> {
    let DiscreteProblem { h, m, s, c, b, .. } = problem;
    let (d, size, h2) = (problem.amplitudes(), last.j + 1, h * h);
    let times = |matrix: &Array2<f64>, a: usize, vector: &[f64]| -> f64 {
        (0..d).map(|n| matrix[[a, n]] * vector[n]).sum()
    };
    let mut result = memory::zeros((d, size, size))?;
    // Each of these holds d amplitudes for each u: V_i in the last row for each i, X there, and col.
    let mut neighbours: HashMap<isize, Vec<f64>> = HashMap::new();
    let (mut below, mut col) = (vec![0.0; size * d], vec![0.0; size * d]);
    for j in 0..size {
        let mut x = vec![0.0; size * d];
        for end in (0..size).filter(|&u| !problem.is_cut_off(Node { j, u })) {
            let i = j as isize - end as isize;
            let delta = (0..d).map(|a| problem.increment(a, Node { j, u: end }));
            let delta = delta.collect::<Result<Vec<_>, _>>()?;
            let mut v = neighbours.remove(&i).map_or_else(|| memory::filled(size * d), Ok)?;
            let mut sum = vec![0.0; d];
            for (v, x) in v.chunks_exact_mut(d).zip(below.chunks_exact(d)).take(end) {
                (0..d).for_each(|a| sum[a] += times(m, a, v) + times(s, a, x));
                (0..d).for_each(|a| v[a] += delta[a] + h2 * sum[a]);
            }
            let before = if end > 0 { below[(end - 1) * d..][..d].to_vec() } else { vec![0.0; d] };
            for (a, n) in (end * d..(end + 1) * d).enumerate() {
                let larger = times(c, a, &col[end * d..]) + times(b, a, &before);
                x[n] = before[a] + delta[a] + h2 * (sum[a] + larger);
                v[n] = x[n];
                if !x[n].is_finite() {
                    let safe_eta = (0.95 * j.max(end) as f64 * h).floor();
                    return Err(Error::Overflow { eta: last.j as f64 * h, safe_eta });
                }
            }
            if kept == Some(i) {
                v.iter().enumerate().for_each(|(n, &v)| result[[n % d, j, n / d]] = v);
            }
            neighbours.extend((end < last.u).then_some((i, v)));
        }
        if kept.is_none() {
            x.iter().enumerate().for_each(|(n, &x)| result[[n % d, j, n / d]] = x);
        }
        col.iter_mut().zip(&x).for_each(|(col, x)| *col += x);
        below = x;
    }
    Ok(result)
}
