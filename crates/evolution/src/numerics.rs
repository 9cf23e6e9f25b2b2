//! Richardson extrapolation and Gauss–Legendre quadrature, for work built on the solvers.

use std::f64::consts::PI;

/// The weights that take results at several `steps` to zero step: Richardson's extrapolation, for
/// an error that is a power series in the step. Give the squares for a series in the square.
///
/// The steps must differ from each other, or the weights are not finite.
///
/// ```
/// use helicity_evolution::numerics::zero_step_weights;
///
/// assert_eq!(zero_step_weights(&[0.2, 0.1]), [-1.0, 2.0]);
/// ```
pub fn zero_step_weights(steps: &[f64]) -> Vec<f64> {
    let weight = |(own, step): (usize, &f64)| {
        let others = steps.iter().enumerate().filter(|&(index, _)| index != own);
        others.map(|(_, other)| other / (other - step)).product()
    };
    steps.iter().enumerate().map(weight).collect()
}

/// The nodes and weights of the Gauss–Legendre rule on [0, 1], which is exact for polynomials of
/// degree below 2 × `count`.
///
/// ```
/// let rule = helicity_evolution::numerics::gauss_legendre(4);
/// let integral: f64 = rule.iter().map(|(t, weight)| weight * t.powi(7)).sum();
/// assert!((integral - 1.0 / 8.0).abs() < 1e-15);
/// ```
pub fn gauss_legendre(count: u8) -> Vec<(f64, f64)> {
    let n = f64::from(count);
    let value_and_slope = |x: f64| {
        let (before, value) = (1..=count).map(f64::from).fold((0.0, 1.0), |(before, last), k| {
            (last, ((2.0 * k - 1.0) * x * last - (k - 1.0) * before) / k)
        });
        (value, n * (x * value - before) / (x * x - 1.0))
    };
    let node = |k: u8| {
        let guess = (PI * (f64::from(k) + 0.75) / (n + 0.5)).cos();
        let x = (0..6).fold(guess, |x, _| {
            let (value, slope) = value_and_slope(x);
            x - value / slope
        });
        ((1.0 - x) / 2.0, 1.0 / ((1.0 - x * x) * value_and_slope(x).1.powi(2)))
    };
    (0..count).map(node).collect()
}
