//! The recursion of the JAM small-x analyses (arXiv:2308.07461): first order, and O(N⁴) because it
//! redoes each sum. For the benchmark only.
//!
//! It is written fairly: the integrand is found once for each row, only one layer of V is kept, and
//! the sums run through adjacent memory with all amplitudes in one vector.

use anyhow::Result;
use helicity_evolution::{AlphaS, Equations, Term};
use multiversion::multiversion;

/// Up to four amplitudes.
type Vector = [f64; 4];
type Matrix = [Vector; 4];

/// A grid of step `h`, with s10 = i h and η = j h, on which the evolution starts at u = `n0` h.
pub struct Problem {
    pub h: f64,
    pub n0: usize,
    pub last_j: usize,
}

/// X by j and i, with every amplitude starting from 1.
pub fn solve(equations: &Equations, problem: &Problem) -> Result<Vec<Vec<Vector>>> {
    let matrices = [Term::M, Term::S, Term::C].map(|term| {
        let matrix = equations.matrix(term);
        std::array::from_fn(|b| std::array::from_fn(|a| matrix.get((a, b)).copied().unwrap_or(0.0)))
    });
    let (h, unused) = (problem.h, AlphaS::new(1.0)?);
    let weight = |i: usize| Ok(h * h * equations.alpha_s(i as f64 * h, unused)?.get());
    Ok(sweep(&matrices, &(0..=problem.last_j).map(weight).collect::<Result<Vec<_>>>()?, problem))
}

#[inline(always)]
fn plus(a: Vector, factor: f64, b: Vector) -> Vector {
    std::array::from_fn(|n| a[n] + factor * b[n])
}

/// `matrix` is by columns.
#[inline(always)]
fn times(matrix: &Matrix, x: Vector) -> Vector {
    (0..4).fold([0.0; 4], |sum, b| plus(sum, x[b], matrix[b]))
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn sweep(matrices: &[Matrix; 3], weights: &[f64], problem: &Problem) -> Vec<Vec<Vector>> {
    const ONES: Vector = [1.0; 4];
    let ([m, s, c], &Problem { n0, last_j, .. }) = (matrices, problem);
    let mut x = vec![vec![ONES; last_j + 1]; last_j + 1];
    // V by i and k, at the last j.
    let (mut v, mut integrand) = (x.clone(), vec![[0.0; 4]; last_j + 1]);
    for j in n0 + 1..=last_j {
        let top = j - n0;
        for i in 0..top {
            for k in i..top - 1 {
                integrand[k] =
                    plus([0.0; 4], weights[k], plus(times(m, v[i][k]), 1.0, times(s, x[j - 1][k])));
            }
            let sum_from = |first: usize, start: Vector| {
                integrand[first..top - 1].iter().fold(start, |sum, term| plus(sum, 1.0, *term))
            };
            for k in (i + 1..=top).rev() {
                v[i][k] = sum_from(k - 1, v[i][k - 1]);
            }
            let larger = (0..i).fold([0.0; 4], |sum, k| plus(sum, weights[k], x[j - 1 - i + k][k]));
            x[j][i] = plus(sum_from(i, x[j - 1][i]), 1.0, times(c, larger));
            v[i][i] = x[j][i];
        }
    }
    x
}

#[cfg(test)]
mod outside {
    use std::path::Path;

    use super::Problem;
    use crate::cases::running;

    #[test]
    #[ignore = "needs HELICITY_TEST_DATA"]
    fn it_gives_the_non_singlet_grid_of_jam() {
        let folder = std::env::var("HELICITY_TEST_DATA").unwrap();
        let text =
            std::fs::read_to_string(Path::new(&folder).join("jam/nonsinglet_grid_h0.02.tsv"))
                .unwrap();
        let rows = text
            .lines()
            .skip(1)
            .map(|line| line.split('\t').map(|at| at.parse().unwrap()).collect());
        let rows: Vec<Vec<f64>> = rows.filter(|row: &Vec<f64>| row[1] <= 300.0).collect();
        let x = super::solve(
            &running("non-singlet").unwrap(),
            &Problem { h: 0.02, n0: 80, last_j: 300 },
        )
        .unwrap();
        assert!(rows.len() > 100);
        for row in rows {
            assert!(
                (x[row[1] as usize][row[0] as usize][0] / row[2] - 1.0).abs() < 1e-9,
                "{row:?}"
            );
        }
    }
}
