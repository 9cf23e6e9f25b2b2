//! The least-squares straight line.

use crate::Error;

pub(crate) struct StraightLine {
    pub slope: f64,
    pub intercept: f64,
    pub rms_residual: f64,
}

impl StraightLine {
    /// Fits at least three points (x, y) with distinct x.
    pub fn through(points: &[(f64, f64)]) -> Result<Self, Error> {
        if points.len() < 3 {
            return Err(Error::TooFewPoints { count: points.len(), needed: 3 });
        }
        let mean = |of: &dyn Fn(f64, f64) -> f64| {
            points.iter().map(|&(x, y)| of(x, y)).sum::<f64>() / points.len() as f64
        };
        let (x0, y0) = (mean(&|x, _| x), mean(&|_, y| y));
        let slope = mean(&|x, y| (x - x0) * (y - y0)) / mean(&|x, _| (x - x0).powi(2));
        let rms_residual = mean(&|x, y| (y - y0 - slope * (x - x0)).powi(2)).sqrt();
        Ok(Self { slope, intercept: y0 - slope * x0, rms_residual })
    }
}
