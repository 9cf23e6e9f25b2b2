//! Why a structure function was refused.

/// Why a structure function was refused.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Bjorken x is out of range.
    #[error("x must be above 0 and below 1, but is {0}")]
    X(f64),
    /// The range of z is empty or out of range.
    #[error("the range of z must have 0 < z_min < z_max ≤ 1, but is {0} to {1}")]
    Z(f64, f64),
    /// The coupling is out of range.
    #[error("α_s must be finite and not negative, but is {0}")]
    AlphaS(f64),
    /// The number of flavours is out of range.
    #[error("the number of flavours must be from 3 to 6, but is {0}")]
    Flavors(usize),
    /// A parton density is not finite.
    #[error("the density of parton {pdg} must be finite, but is {value} at x = {x}")]
    Pdf {
        /// The parton's PDG code.
        pdg: i32,
        /// Where the density was asked for.
        x: f64,
        /// What it was.
        value: f64,
    },
    /// A fragmentation function is not finite.
    #[error("the fragmentation function of parton {pdg} must be finite, but is {value} at z = {z}")]
    Fragmentation {
        /// The parton's PDG code.
        pdg: i32,
        /// Where the function was asked for.
        z: f64,
        /// What it was.
        value: f64,
    },
    /// The densities are finite, but a result at this x is not.
    #[error("a structure function at x = {0} is too large for a floating-point number")]
    Overflow(f64),
}
