//! Colours that readers with any common colour blindness can tell apart.

use std::fmt;

/// A colour. The hues are Okabe and Ito's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Color(pub(crate) [u8; 3]);

#[expect(missing_docs, reason = "the names are the colours")]
impl Color {
    pub const BLUE: Self = Self([0, 114, 178]);
    pub const VERMILION: Self = Self([213, 94, 0]);
    pub const GREEN: Self = Self([0, 158, 115]);
    pub const PURPLE: Self = Self([204, 121, 167]);
    pub const ORANGE: Self = Self([230, 159, 0]);
    pub const SKY: Self = Self([86, 180, 233]);
    pub const BLACK: Self = Self([0, 0, 0]);
    pub const GREY: Self = Self([140, 140, 140]);
    pub(crate) const WHITE: Self = Self([255, 255, 255]);
}

impl Color {
    /// The colour for the `index`-th curve of a chart.
    pub fn nth(index: usize) -> Self {
        [Self::BLUE, Self::VERMILION, Self::GREEN, Self::PURPLE, Self::ORANGE, Self::SKY][index % 6]
    }

    /// This colour moved `share` of the way to `other`.
    pub(crate) fn towards(self, other: Self, share: f64) -> Self {
        let mix = |n: usize| f64::from(self.0[n]) * (1.0 - share) + f64::from(other.0[n]) * share;
        Self(std::array::from_fn(|n| mix(n).round() as u8))
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}
