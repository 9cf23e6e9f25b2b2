//! Quark flavours.

use std::fmt;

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

pub(crate) const SYMBOLS: [(Flavor, &str); 6] = [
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

impl fmt::Display for Flavor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(SYMBOLS[*self as usize - 1].1)
    }
}
