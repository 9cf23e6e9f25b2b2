//! Where a distribution is read: at a point, or integrated over x.

use helicity_evolution::numerics::gauss_legendre;
use serde::Serialize;

use crate::Error;

/// Gauss–Legendre nodes in each panel of a moment, and in the rule whose gap from that is the error.
const NODES: [u8; 2] = [12, 9];

/// The nodes of both rules in one panel.
pub(crate) const PANEL: usize = (NODES[0] + NODES[1]) as usize;

/// Twice what rounding to single precision can do to a number.
const ROUNDING: f64 = f32::EPSILON as f64;

/// A panel is so narrow that the integrand grows by no more than this many e-folds across it.
const GROWTH_IN_A_PANEL: f64 = 8.0;

/// A value at (x, Q²), or a truncated moment at Q².
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Probe {
    x: f64,
    q2: f64,
    is_moment: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    x_max: Option<f64>,
}

/// A probe's x, with its weight in the value and in the estimate of the quadrature's error.
pub(crate) struct QuadratureNode {
    pub x: f64,
    pub weight: f64,
    pub check: f64,
}

impl Probe {
    /// The value at `x` and `q2`, in GeV².
    pub fn at(x: f64, q2: f64) -> Self {
        Self { x, q2, is_moment: false, x_max: None }
    }

    /// The integral over x from `x_min` to the model's x_start, at `q2`.
    pub fn moment(x_min: f64, q2: f64) -> Self {
        Self { x: x_min, q2, is_moment: true, x_max: None }
    }

    /// The same from `x_min` to `x_max`.
    pub fn moment_between(x_min: f64, x_max: f64, q2: f64) -> Self {
        Self { x_max: Some(x_max), ..Self::moment(x_min, q2) }
    }

    /// A moment's upper end, unless that is x_start.
    pub fn x_max(self) -> Option<f64> {
        self.x_max
    }

    /// x, or a moment's lower end.
    pub fn x(self) -> f64 {
        self.x
    }

    /// Q².
    pub fn q2(self) -> f64 {
        self.q2
    }

    /// Whether this is a [`moment`](Self::moment).
    pub fn is_moment(self) -> bool {
        self.is_moment
    }

    /// The same probe, at a bound if only rounding puts it past one: in single precision, 0.1 is
    /// above 0.1.
    pub(crate) fn within(self, x_start: f64, lambda2: f64) -> Self {
        let is_rounded = |value: f64, bound: f64| (value / bound - 1.0).abs() <= ROUNDING;
        let below_start = |x: f64| if is_rounded(x, x_start) { x.min(x_start) } else { x };
        let q2 = if is_rounded(self.q2, lambda2) { self.q2.max(lambda2) } else { self.q2 };
        Self { x: below_start(self.x), q2, x_max: self.x_max.map(below_start), ..self }
    }

    /// Where a moment ends.
    pub(crate) fn upper_end(self, x_start: f64) -> Result<f64, Error> {
        match self.x_max {
            None => Ok(x_start),
            Some(x_max) if (self.x..=x_start).contains(&x_max) => Ok(x_max),
            Some(x_max) => Err(Error::XMax { x_max, x_min: self.x, x_start }),
        }
    }

    /// The nodes for a distribution that grows no faster than (1/x)^`growth`, in `least` panels or
    /// more. A moment ends at `x_max`.
    pub(crate) fn nodes(self, x_max: f64, growth: f64, least: usize) -> Vec<QuadratureNode> {
        if !self.is_moment {
            return vec![QuadratureNode { x: self.x, weight: 1.0, check: 0.0 }];
        }
        // Over a thin range the two logarithms would cancel.
        let length = if x_max < 2.0 * self.x {
            ((x_max - self.x) / self.x).ln_1p()
        } else {
            x_max.ln() - self.x.ln()
        };
        let panels = (length * (1.0 + growth) / GROWTH_IN_A_PANEL).ceil().clamp(1.0, 1000.0);
        let panels = panels.max(least as f64);
        let ([fine, coarse], width) = (NODES.map(gauss_legendre), length / panels);
        let rule = || {
            fine.iter().map(|&(t, w)| (t, w, w)).chain(coarse.iter().map(|&(t, w)| (t, 0.0, -w)))
        };
        let panel = |n: u32| {
            rule().map(move |(t, weight, check)| {
                let x = (x_max * (-(f64::from(n) + t) * width).exp()).min(1.0_f64.next_down());
                QuadratureNode { x, weight: weight * width * x, check: check * width * x }
            })
        };
        (0..panels as u32).flat_map(panel).collect()
    }
}
