//! Densities that belong to no fit, for examples and tests. They do not depend on Q².

use helicity_collinear::Partons;

pub(super) const ALPHA_S: f64 = 0.35;

/// The toy input of the Les Houches benchmarks, hep-ph/0204316.
pub(super) fn proton(x: f64) -> Partons {
    let shape = |size: f64, small_x: f64, large_x: i32| {
        size * x.powf(small_x - 1.0) * (1.0 - x).powi(large_x)
    };
    let d_bar = shape(0.1939875, -0.1, 6);
    let u_bar = (1.0 - x) * d_bar;
    Partons::from_fn(|pdg| match pdg {
        21 => shape(1.7, -0.1, 5),
        2 => shape(5.1072, 0.8, 3) + u_bar,
        1 => shape(3.06432, 0.8, 4) + d_bar,
        -2 => u_bar,
        -1 => d_bar,
        3 | -3 => 0.2 * (u_bar + d_bar),
        _ => 0.0,
    })
}

/// Into a positive hadron, which the partons of `favored` give more readily than the others.
pub(super) fn fragmentation(favored: [i32; 2], z: f64) -> Partons {
    Partons::from_fn(|pdg| match pdg {
        21 => 2.0 * (1.0 - z).powi(3),
        _ if favored.contains(&pdg) => (1.0 - z).powi(2),
        _ => (1.0 - z).powi(4),
    })
}
