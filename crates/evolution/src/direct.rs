//! The reference solver: Eq. 23 with running sums, in O(N³) time and with no truncation.
//!
//! It keeps the neighbour amplitudes V (the paper's Γ and Γ̄), which the default solver never forms.
//! With h the step, i = j − U and `A = M V + S X`,
//!
//! ```text
//! V_i[j, u] = V_i[j−1, u] + δ + h² Σ_{u' ≤ u} A_i[j−1, u']                    for u < U
//! X[j, U]   = X[j−1, U−1] + δ + h² (Σ_{u' < U} A_i[j−1, u'] + C col + B X[j−1, U−1])
//! ```
//!
//! where `col = Σ_{j' < j} X[j', U]` and δ is the change of X0 along the diagonal.

use ndarray::{Array2, Array3, ArrayView1, ArrayView2, ArrayViewMut1, Axis, s};

use crate::grid::{Node, steps_within};
use crate::scheme::Scheme;
use crate::{Equations, Error, Grid, InitialCondition, Plane, fast, limits};

/// Solves the whole grid.
pub fn plane(
    equations: &Equations,
    initial: &InitialCondition,
    grid: Grid,
) -> Result<Plane, Error> {
    let scheme = Scheme::new(equations, initial, grid.step())?;
    Ok(Plane::new(&scheme, grid, solve(&scheme, grid, None)?.0))
}

/// The neighbour amplitudes at one s10.
#[derive(Debug, Clone, PartialEq)]
pub struct Neighbours {
    equations: Equations,
    values: Array3<f64>,
}

impl Neighbours {
    /// The neighbour of an amplitude: Γ for `G`, Γ̄ for `Q`.
    ///
    /// `[j, u]` is at η = j·step and s21 = (j − u)·step. It is zero where s21 < s10, and for
    /// η > η_max + s10, where the line at s10 has left the grid.
    pub fn of(&self, amplitude: &str) -> Result<ArrayView2<'_, f64>, Error> {
        Ok(self.values.index_axis(Axis(0), self.equations.set().index_of(amplitude)?))
    }
}

/// Solves for the neighbour amplitudes V(s10, s21, η) at one `s10` on the grid.
pub fn neighbours(
    equations: &Equations,
    initial: &InitialCondition,
    grid: Grid,
    s10: f64,
) -> Result<Neighbours, Error> {
    let scheme = Scheme::new(equations, initial, grid.step())?;
    let (_, values) = solve(&scheme, grid, Some(grid.diagonal(s10)?))?;
    Ok(Neighbours { equations: equations.clone(), values })
}

/// X everywhere, and V on the diagonal `kept`.
///
/// A diagonal needs X only at larger s10 and earlier η, but its C term needs smaller s10. So all
/// diagonals advance together, one row j at a time.
fn solve(
    scheme: &Scheme,
    grid: Grid,
    kept: Option<isize>,
) -> Result<(Array3<f64>, Array3<f64>), Error> {
    steps_within(grid.eta_max(), grid.step(), limits::DIRECT_STEPS)?;
    let (d, size, h2) = (scheme.amplitudes(), grid.steps() + 1, scheme.h * scheme.h);
    Plane::check_size(grid, d)?;
    let mut x = Array3::zeros((d, size, size));
    let mut history = Array3::zeros(if kept.is_some() { x.dim() } else { (d, 0, 0) });
    let mut col = Array2::<f64>::zeros((d, size));
    // V by u, amplitude and diagonal, so that the inner loops run over diagonals and vectorise.
    // Diagonal i has the slot i + N, and in row j those from j to j + N are on the grid.
    let n = grid.steps();
    let mut v = Array3::<f64>::zeros((size, d, n + size));
    let mut sx = Array2::<f64>::zeros((d, size));
    let (mut delta, mut sum) = (Array2::<f64>::zeros((d, n + size)), Array2::zeros((d, n + size)));
    for j in 0..size {
        let last = if scheme.equations.ir_cutoff() { j } else { n };
        let slot = |u: usize| j + n - u;
        let entries = || (0..d).flat_map(|row| (0..=last).map(move |u| (row, u)));
        for (row, u) in entries() {
            delta[[row, slot(u)]] = scheme.increment(row, Node { j, u })?;
        }
        sum.fill(0.0);
        for (u, mut v) in v.outer_iter_mut().enumerate().take(last) {
            let slots = slot(last)..slot(u);
            for ((row, column), &m) in scheme.m.indexed_iter() {
                let source = if column == 0 { sx[[row, u]] } else { 0.0 };
                let sum = &mut contiguous_mut(sum.row_mut(row))[slots.clone()];
                for (sum, v) in sum.iter_mut().zip(&contiguous(v.row(column))[slots.clone()]) {
                    *sum += source + m * v;
                }
            }
            for row in 0..d {
                let [delta, sum] =
                    [&delta, &sum].map(|all| &contiguous(all.row(row))[slots.clone()]);
                let v = &mut contiguous_mut(v.row_mut(row))[slots.clone()];
                for (v, (delta, sum)) in v.iter_mut().zip(delta.iter().zip(sum)) {
                    *v += delta + h2 * sum;
                }
            }
        }
        for (row, u) in entries() {
            let larger = scheme.c.row(row).dot(&col.column(u));
            let mut value = delta[[row, slot(u)]] + h2 * (sum[[row, slot(u)]] + larger);
            if j > 0 && u > 0 {
                let before = x.slice(s![.., j - 1, u - 1]);
                value += before[row] + h2 * scheme.b.row(row).dot(&before);
            }
            if !value.is_finite() {
                return Err(fast::overflow(scheme, grid.eta_max()));
            }
            (x[[row, j, u]], v[[u, row, slot(u)]]) = (value, value);
        }
        if let Some(u) = kept.and_then(|i| j.checked_add_signed(-i)).filter(|&u| u <= last) {
            history.slice_mut(s![.., j, ..=u]).assign(&v.slice(s![..=u, .., slot(u)]).t());
        }
        col += &x.index_axis(Axis(1), j);
        sx = scheme.s.dot(&x.index_axis(Axis(1), j));
    }
    Ok((x, history))
}

fn contiguous<'a>(row: ArrayView1<'a, f64>) -> &'a [f64] {
    row.to_slice().expect("rows are contiguous")
}

fn contiguous_mut<'a>(row: ArrayViewMut1<'a, f64>) -> &'a mut [f64] {
    row.into_slice().expect("rows are contiguous")
}
