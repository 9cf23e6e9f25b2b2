//! The kinds of hadron that a quark fragments into.

use std::fmt;

/// A kind of charged hadron, whatever its sign.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Species {
    /// π±, written `pi`.
    Pion,
    /// K±, written `K`.
    Kaon,
    /// Any charged hadron, unidentified, written `h`.
    Charged,
}

impl Species {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Pion => "pi",
            Self::Kaon => "K",
            Self::Charged => "h",
        }
    }
}

impl fmt::Display for Species {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.symbol())
    }
}
