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

use ndarray::{Array2, Array3, ArrayView2, Axis, s};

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
    // Slot (j − U) mod size holds V_i: a diagonal that leaves the grid frees the next one's slot.
    let mut v = Array3::<f64>::zeros((size, d, size));
    let mut sx = Array2::<f64>::zeros((d, size));
    let mut a = Array2::<f64>::zeros((d, size));
    for j in 0..size {
        for u in (0..size).take_while(|&u| !scheme.is_cut_off(Node { j, u })) {
            let mut v = v.index_axis_mut(Axis(0), (j + size - u) % size);
            for row in 0..d {
                let mut a = a.slice_mut(s![row, ..u]);
                a.assign(&sx.slice(s![row, ..u]));
                for (column, &m) in scheme.m.row(row).iter().enumerate() {
                    a.scaled_add(m, &v.slice(s![column, ..u]));
                }
            }
            for row in 0..d {
                let delta = scheme.increment(row, Node { j, u })?;
                let mut sum = 0.0;
                v.slice_mut(s![row, ..u]).zip_mut_with(&a.slice(s![row, ..u]), |v, a| {
                    sum += a;
                    *v += delta + h2 * sum;
                });
                let mut value = delta + h2 * (sum + scheme.c.row(row).dot(&col.column(u)));
                if j > 0 && u > 0 {
                    let before = x.slice(s![.., j - 1, u - 1]);
                    value += before[row] + h2 * scheme.b.row(row).dot(&before);
                }
                if !value.is_finite() {
                    return Err(fast::overflow(scheme, grid.eta_max()));
                }
                x[[row, j, u]] = value;
                v[[row, u]] = value;
            }
            if kept == Some(j as isize - u as isize) {
                history.slice_mut(s![.., j, ..=u]).assign(&v.slice(s![.., ..=u]));
            }
        }
        col += &x.index_axis(Axis(1), j);
        sx = scheme.s.dot(&x.index_axis(Axis(1), j));
    }
    Ok((x, history))
}
