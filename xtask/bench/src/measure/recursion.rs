//! The paper's own algorithm, Eq. 25 and 27: O(N⁴) time and O(N³) memory. For the benchmark only.
//!
//! It is written fairly: G and Q share each loop, and the sums over i' run through adjacent memory.

/// Γ and Γ̄ by i, j and u = j − k. G and Q are the entries with k = i.
struct Neighbours {
    n: isize,
    diagonals: Vec<Vec<Vec<[f64; 2]>>>,
}

impl Neighbours {
    fn row(&self, i: isize, j: isize) -> &[[f64; 2]] {
        &self.diagonals[(i + self.n) as usize][(j - i.max(0)) as usize]
    }
}

/// G and Q at s10 = 0 after each of `steps` steps of size `h`, for r = N_f/N_c and constant `x0`.
pub fn solve(steps: usize, h: f64, r: f64, x0: [f64; 2]) -> Vec<[f64; 2]> {
    let n = steps as isize;
    let mut v = Neighbours { n, diagonals: vec![Vec::new(); 2 * steps + 1] };
    // G and Q by u and j, for the sums at fixed u; and by j and u, for those at fixed j.
    let mut by_u = vec![vec![x0; steps + 1]; steps + 1];
    let mut by_j = by_u.clone();
    for i in -n..=0 {
        v.diagonals[(i + n) as usize].push(vec![x0; (1 - i) as usize]);
    }
    for j in 1..=n {
        for i in j - n..=j {
            let (top, before) = ((j - i) as usize, if i < j { v.row(i, j - 1) } else { &[] });
            let entry = |u: usize| {
                let [mut gluon, mut quark] = [0.0; 2];
                for ([gamma, gamma_bar], [g, q]) in before[..u].iter().zip(&by_j[j as usize - 1]) {
                    gluon += gamma + 3.0 * g - r * gamma_bar;
                    quark += 0.5 * g + 0.5 * gamma + 1.5 * q - gamma_bar;
                }
                // The column at fixed u splits at j' = i + j − k, except for G and Q themselves.
                let split = if u == top { j } else { (i + u as isize).max(0) };
                let (lower, upper) = by_u[u][..j as usize].split_at(split as usize);
                let lower_sum: f64 = lower.iter().map(|[_, q]| q).sum();
                // Just outside the domain, Q is its initial value.
                let edge = match split - 1 {
                    ..0 => 0.0,
                    jp if jp < i => x0[1],
                    jp => by_j[jp as usize][(jp - i) as usize][1],
                };
                gluon -= r * (lower_sum + edge);
                quark += 0.5 * lower_sum;
                for (jp, [g, q]) in (split..).zip(upper) {
                    let [gamma, gamma_bar] = v.row(i, jp)[u];
                    gluon += gamma + 3.0 * g - r * gamma_bar;
                    quark += 0.5 * g + 0.5 * gamma + 1.5 * q - gamma_bar;
                }
                let start = u.checked_sub(1).map_or(x0, |u| before[u]);
                [start[0] + h * h * gluon, start[1] + h * h * quark]
            };
            let row: Vec<_> = (0..=top).map(entry).collect();
            (by_u[top][j as usize], by_j[j as usize][top]) = (row[top], row[top]);
            v.diagonals[(i + n) as usize].push(row);
        }
    }
    (0..=steps).map(|j| by_j[j][j]).collect()
}

#[cfg(test)]
mod tests {
    use helicity_evolution::{Grid, InitialCondition, Solver};
    use helicity_fit::{PaperFit, Series};

    #[test]
    fn it_differs_from_eq_23_at_second_order_in_the_step() {
        let gap = |steps: usize| {
            let (kps, grid) = (
                crate::cases::equations("kps").unwrap(),
                Grid::new(4.0 / steps as f64, 4.0).unwrap(),
            );
            let line = Solver::new().line(&kps, &InitialCondition::ones(), grid, 0.0).unwrap();
            super::solve(steps, grid.step(), 1.0, [1.0; 2])[steps][0]
                / line.amplitude("G").unwrap()[steps]
                - 1.0
        };
        let (coarse, fine) = (gap(40), gap(80));
        assert!(coarse.abs() < 0.02 && (coarse / fine - 4.0).abs() < 0.1, "{coarse} {fine}");
    }

    /// The figure that `docs/reproduction.md` quotes for the phase surfaces.
    #[test]
    fn its_phases_are_0_003_higher_at_the_coarsest_step() {
        let (kps, grid) = (crate::cases::equations("kps").unwrap(), Grid::new(0.1, 20.0).unwrap());
        let line = Solver::new().line(&kps, &InitialCondition::published(), grid, 0.0).unwrap();
        let recursion = super::solve(200, 0.1, 1.0, [1.0, 0.5]);
        let phi = |values| PaperFit::new(&Series::new(grid.axis(), values).unwrap()).unwrap().phi();
        for (n, name) in ["G", "Q"].into_iter().enumerate() {
            let shift = phi(recursion.iter().map(|at| at[n]).collect())
                - phi(line.amplitude(name).unwrap().to_vec());
            assert!((shift - 0.003).abs() < 0.0005, "{shift}");
        }
    }
}
