//! Eq. 23 summed as printed, index for index.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use helicity_evolution::{InitialCondition, Point, Solver, direct};

use crate::{equations, grid};

/// Γ and Γ̄ by (i, k, j). G and Q are the entries with k = i.
fn eq23(n: i32, h: f64, r: f64, x0: impl Fn(&str, Point) -> f64) -> HashMap<[i32; 3], [f64; 2]> {
    let mut v: HashMap<[i32; 3], [f64; 2]> = HashMap::new();
    for j in 0..=n {
        for (i, k) in (j - n..=j).flat_map(|i| (i..=j).map(move |k| (i, k))) {
            let (mut gluon, mut quark) = (0.0, 0.0);
            for jp in i.max(0)..j {
                for ip in i.max(k + jp - j)..=jp {
                    let ([gamma, gamma_bar], [g, q]) = (v[&[i, ip, jp]], v[&[ip, ip, jp]]);
                    gluon += gamma + 3.0 * g - r * gamma_bar;
                    quark += 0.5 * g + 0.5 * gamma + q - gamma_bar;
                }
            }
            // The sum over j' ends at j − 1 for G, and at i + j − k − 1 for Γ.
            let end = if k == i { j } else { i + j - k };
            gluon -= r * (0..end).map(|jp| over(&v, k + jp - j..=i.min(jp), jp)).sum::<f64>();
            quark += 0.5 * (0..j).map(|jp| over(&v, k + jp - j..=jp, jp)).sum::<f64>();
            let at = Point::new(f64::from(i) * h, f64::from(j) * h);
            v.insert([i, k, j], [x0("G", at) + h * h * gluon, x0("Q", at) + h * h * quark]);
        }
    }
    v
}

/// The sum of Q_{i'j'} over a range of i'.
fn over(v: &HashMap<[i32; 3], [f64; 2]>, range: RangeInclusive<i32>, jp: i32) -> f64 {
    range.map(|ip| v[&[ip, ip, jp]][1]).sum()
}

fn curved(amplitude: &str, at: Point) -> f64 {
    if amplitude == "G" { 1.0 + (at.eta() * at.s10()).sin() } else { 0.5 - at.eta().powi(2) }
}

fn assert_close(value: f64, expected: f64, at: [i32; 3]) {
    let tolerance = 1e-12 * expected.abs().max(1.0);
    assert!((value - expected).abs() < tolerance, "{value} is not {expected} at {at:?}");
}

#[test]
fn both_solvers_give_the_literal_sums() {
    let sources: [fn(&str, Point) -> f64; 2] = [|_, _| 1.0, curved];
    for (nf, x0) in [0.0, 3.0, 7.5].into_iter().flat_map(|nf| sources.map(|x0| (nf, x0))) {
        let (equations, grid) = (equations("kps", nf), grid(0.25, 3.0));
        let initial = InitialCondition::from_fn(x0);
        let planes = [
            Solver::new().plane(&equations, &initial, grid).unwrap(),
            direct::plane(&equations, &initial, grid).unwrap(),
        ];
        for ([i, k, j], expected) in eq23(12, 0.25, nf / 3.0, x0) {
            for plane in planes.iter().filter(|_| k == i) {
                for (name, expected) in ["G", "Q"].into_iter().zip(expected) {
                    let value = plane.amplitude(name).unwrap()[[j as usize, (j - i) as usize]];
                    assert_close(value, expected, [i, k, j]);
                }
            }
        }
    }
}

#[test]
fn the_direct_solver_gives_the_literal_neighbour_amplitudes() {
    let (equations, initial) = (equations("kps", 3.0), InitialCondition::from_fn(curved));
    for ([i, k, j], expected) in eq23(10, 0.25, 1.0, curved) {
        let s10 = f64::from(i) * 0.25;
        let neighbours = direct::neighbours(&equations, &initial, grid(0.25, 2.5), s10).unwrap();
        for (name, expected) in ["G", "Q"].into_iter().zip(expected) {
            let value = neighbours.of(name).unwrap()[[j as usize, (j - k) as usize]];
            assert_close(value, expected, [i, k, j]);
        }
    }
}
