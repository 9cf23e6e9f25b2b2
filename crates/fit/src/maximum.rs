//! The point from which Appendix A reads ω and φ.

/// A maximum of the second derivative of ln|f|, located between samples.
#[derive(Clone, Copy)]
pub(crate) struct Maximum {
    pub eta: f64,
    pub curvature: f64,
    /// Whether f is above zero there.
    pub positive: bool,
}
