//! One source of error, and its size in a row.

use super::error_name::ErrorName;
use super::meaning::Roles;
use super::role::ErrorUnit;
use crate::measurements::formats::sheet::FieldCell;
use crate::{Error, Sharing, Size, Uncertainty};

/// One source of error: a field, or the two sides of an asymmetric one.
#[derive(Clone)]
pub(super) struct ErrorSource {
    /// Its field, or those of its upper and lower sides.
    pub fields: Vec<usize>,
    pub name: String,
    pub sharing: Sharing,
    pub unit: ErrorUnit,
    /// What turns one of its numbers into a fraction, or into the units of the value.
    pub factor: f64,
    /// Whether a row must have it.
    pub is_required: bool,
    /// Whether the user or the format says that it adds to the others.
    pub is_settled: bool,
    pub parts: ErrorName,
    /// For a normalisation given as a size: its fraction where the value is zero.
    pub usual_fraction: f64,
    /// Whether a cell such as `5%` is a size, as the user may say where the value is in percent.
    pub has_absolute_percentages: bool,
}

impl ErrorSource {
    /// Its error in a row whose value is `value`, if it has one there.
    pub fn at(
        &self,
        roles: &Roles,
        row: usize,
        value: Option<f64>,
    ) -> Result<Option<Uncertainty>, Error> {
        let Some(size) = self.size(roles, row)? else { return Ok(None) };
        let size = match (self.sharing, size, value) {
            (Sharing::Normalisation, Size::Absolute(0.0), None) => return Ok(None),
            (Sharing::Normalisation, Size::Absolute(_), None) => {
                return Err(Error::RelativeToNothing);
            }
            (Sharing::Normalisation, Size::Absolute(_), Some(0.0)) => {
                Size::Relative(self.usual_fraction)
            }
            (Sharing::Normalisation, Size::Absolute(size), Some(value)) => {
                Size::Relative((size / value).abs())
            }
            _ => size,
        };
        Uncertainty::new(&self.name, self.sharing, size).map(Some)
    }

    /// Its size in the units of the value, or zero if it has none.
    pub fn absolute(&self, roles: &Roles, row: usize, value: Option<f64>) -> f64 {
        self.size(roles, row).ok().flatten().map_or(0.0, |size| size.at(value.unwrap_or(1.0)).abs())
    }

    /// Two sides are averaged, with an empty one as zero. A shared error keeps the sign of its
    /// upper side.
    pub fn size(&self, roles: &Roles, row: usize) -> Result<Option<Size>, Error> {
        let read = |place: usize| {
            let field = roles.field(place);
            match field.cell(row) {
                cell if cell.is_blank() && !self.is_required => Ok(None),
                FieldCell { number: Some(number), is_percent, .. } => {
                    Ok(Some(self.size_of(*number, *is_percent)))
                }
                cell => Err(Error::NotANumber {
                    column: field.shown(),
                    text: cell.text.chars().take(40).collect(),
                }),
            }
        };
        let [up, down] = match self.fields[..] {
            [up, down] => [read(up)?, read(down)?],
            _ => return read(self.fields[0]),
        };
        let Some(either) = up.or(down) else {
            let missing = Error::NotANumber { column: self.name.clone(), text: String::new() };
            return if self.sharing == Sharing::Statistical { Err(missing) } else { Ok(None) };
        };
        let [above, below] = [up, down].map(|side| side.map_or(0.0, Size::amount));
        let is_negative = self.sharing == Sharing::Shared
            && (above < 0.0 || above == 0.0 && below > 0.0 && roles.sheet.is_hepdata());
        let mean = above.abs().midpoint(below.abs()) * if is_negative { -1.0 } else { 1.0 };
        match (either, down.filter(|down| down.amount() != 0.0 && above != 0.0)) {
            (Size::Absolute(_), Some(Size::Relative(_)))
            | (Size::Relative(_), Some(Size::Absolute(_))) => {
                Err(Error::MixedSides { name: self.name.clone() })
            }
            _ => Ok(Some(match if above == 0.0 { down.unwrap_or(either) } else { either } {
                Size::Absolute(_) => Size::Absolute(mean),
                Size::Relative(_) => Size::Relative(mean),
            })),
        }
    }

    fn size_of(&self, number: f64, is_percent: bool) -> Size {
        match (self.unit, is_percent) {
            (_, true) if self.has_absolute_percentages => Size::Absolute(number / 100.0),
            (_, true) | (ErrorUnit::Percent, _) => Size::Relative(number / 100.0),
            (ErrorUnit::Fraction, _) => Size::Relative(self.factor * number),
            (ErrorUnit::Absolute | ErrorUnit::OfValue, _) => Size::Absolute(self.factor * number),
        }
    }
}
