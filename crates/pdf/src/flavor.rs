//! Quark flavours.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A quark flavour, counted together with its antiquark.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[expect(missing_docs, reason = "the names are the quarks'")]
pub enum Flavor {
    Down = 1,
    Up,
    Strange,
    Charm,
    Bottom,
    Top,
}

const SYMBOLS: [(Flavor, &str); 6] = [
    (Flavor::Down, "d"),
    (Flavor::Up, "u"),
    (Flavor::Strange, "s"),
    (Flavor::Charm, "c"),
    (Flavor::Bottom, "b"),
    (Flavor::Top, "t"),
];

impl Flavor {
    /// u, d and s: the usual sum in ΔΣ.
    pub const LIGHT: [Self; 3] = [Self::Up, Self::Down, Self::Strange];

    /// The quark's number in the Particle Data Group's scheme.
    pub(crate) fn id(self) -> i32 {
        self as i32
    }

    /// Each of `flavors` once.
    pub(crate) fn distinct(flavors: &[Self]) -> impl Iterator<Item = Self> {
        SYMBOLS.into_iter().map(|(flavor, _)| flavor).filter(|flavor| flavors.contains(flavor))
    }
}

impl FromStr for Flavor {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = SYMBOLS.iter().find(|(_, symbol)| symbol.eq_ignore_ascii_case(name.trim()));
        found.map(|&(flavor, _)| flavor).ok_or_else(|| Error::UnknownFlavor { name: name.into() })
    }
}

impl fmt::Display for Flavor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(SYMBOLS[*self as usize - 1].1)
    }
}
