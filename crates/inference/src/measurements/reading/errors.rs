//! The value's errors as sources: their two sides joined, their units clear, and none counted twice.

use super::error_name::{ErrorName, Word};
use super::meaning::Roles;
use super::role::{ErrorUnit, Role};
use super::value::Measured;
use crate::measurements::formats::sheet::{FieldCell, Side};
use crate::measurements::repeats::half_unit;
use crate::{Error, Sharing, Size, Uncertainty, Warning};

/// A total may differ from its parts by this share, beside what rounding explains.
const TOTAL_SLACK: f64 = 0.03;

/// A normalisation error is never this large, and a normalisation factor always is.
const NO_NORMALISATION_ERROR: f64 = 0.5;

/// One source of error: a field, or the two sides of an asymmetric one.
#[derive(Clone)]
pub(super) struct ErrorSource {
    /// Its field, or those of its upper and lower sides.
    fields: Vec<usize>,
    name: String,
    sharing: Sharing,
    unit: ErrorUnit,
    /// What turns one of its numbers into a fraction, or into the units of the value.
    factor: f64,
    /// Whether a row must have it.
    is_required: bool,
    /// Whether the user or the format says that it adds to the others.
    is_settled: bool,
    parts: ErrorName,
    /// For a normalisation given as a size: its fraction where the value is zero.
    usual_fraction: f64,
}

impl Roles<'_> {
    /// `values` are in the units that the fit uses.
    pub fn error_sources(
        &mut self,
        measured: Measured,
        values: &[Option<f64>],
    ) -> Result<Vec<ErrorSource>, Error> {
        let mut sources = self
            .join_sides()?
            .into_iter()
            .map(|fields| self.source(fields, measured))
            .collect::<Result<Vec<_>, _>>()?;
        self.leave_out_total(&mut sources, values)?;
        self.check_overlap(&sources)?;
        for source in sources.iter_mut().filter(|source| source.sharing == Sharing::Normalisation) {
            source.usual_fraction = self.usual_fraction(source, values)?;
        }
        Ok(sources)
    }

    /// The fields of each source.
    fn join_sides(&self) -> Result<Vec<Vec<usize>>, Error> {
        let name = |place: usize| self.meanings[place].error.as_ref();
        let side = |place: usize| name(place)?.side();
        let mut pending = self.those(|meaning| matches!(meaning.role, Role::Error(..)));
        pending.reverse();
        let mut sources = Vec::new();
        while let Some(place) = pending.pop() {
            let is_partner = |&other: &usize| {
                let has_one_base =
                    name(other).zip(name(place)).is_some_and(|(a, b)| a.base == b.base);
                has_one_base && side(other).is_some_and(|own| Some(own) != side(place))
            };
            let partner = side(place)
                .and_then(|_| pending.iter().rposition(is_partner))
                .map(|at| pending.remove(at));
            let role = self.meanings[place].role.to_string();
            sources.push(match partner {
                Some(other) if self.meanings[other].role != self.meanings[place].role => {
                    let cause =
                        format!("{} are two sides with two roles", self.listed(&[place, other]));
                    return Err(self.unclear(cause, &[(other, &role)]));
                }
                Some(other) if side(place) == Some(Side::Up) => vec![place, other],
                Some(other) => vec![other, place],
                None if side(place).is_some() && !self.meanings[place].is_given() => {
                    let cause = format!(
                        "{} is one side of an error, and the other is missing",
                        self.listed(&[place])
                    );
                    return Err(self.unclear(cause, &[(place, &role), (place, "unused")]));
                }
                None => vec![place],
            });
        }
        Ok(sources)
    }

    fn source(&self, fields: Vec<usize>, measured: Measured) -> Result<ErrorSource, Error> {
        let (field, meaning) = (self.field(fields[0]), &self.meanings[fields[0]]);
        let Role::Error(sharing, unit) = meaning.role else {
            unreachable!("only errors are sources")
        };
        let value_unit = measured.field.and_then(|value| self.meanings[value].unit);
        let has_percent = |place: usize| self.field(place).cells.iter().any(|cell| cell.is_percent);
        let is_value_in_percent = measured
            .field
            .is_some_and(|value| has_percent(value) || self.field(value).name.contains('%'))
            || value_unit == Some(0.01)
                && measured.field.is_some_and(|value| !self.field(value).name.contains("10"));
        let is_hepdata = self.sheet.is_hepdata();

        if !is_hepdata && !meaning.is_given() {
            let role = Role::Error(sharing, ErrorUnit::usual(sharing)).to_string();
            let refuse = |cause: &str, units: [&str; 2]| {
                let roles = units.map(|unit| format!("{role}:{unit}"));
                let cause = format!("{} {cause}", self.listed(&fields[..1]));
                Err(self.unclear(cause, &roles.each_ref().map(|role| (fields[0], role.as_str()))))
            };
            let is_percent = unit == ErrorUnit::Percent || has_percent(fields[0]);
            if is_percent && is_value_in_percent && sharing != Sharing::Normalisation {
                return refuse(
                    "and the value are both in percent, so it may be a share of the value or not",
                    ["value-unit", "percent"],
                );
            }
            let has_unit = value_unit.is_some_and(|unit| unit != 1.0) || is_value_in_percent;
            if unit == ErrorUnit::Absolute && meaning.unit.is_none() && !is_percent && has_unit {
                return refuse("has no unit, and the value has one", ["value-unit", "absolute"]);
            }
        }
        let of_value = value_unit.unwrap_or(if is_value_in_percent { 0.01 } else { 1.0 });
        // HEPData marks each cell that is relative, and all the others are in the value's unit.
        let is_usual = unit == ErrorUnit::usual(sharing);
        let unit = if is_hepdata && is_usual { ErrorUnit::OfValue } else { unit };
        let factor = match unit {
            ErrorUnit::Absolute | ErrorUnit::Fraction => meaning.unit.unwrap_or(1.0),
            ErrorUnit::OfValue => of_value,
            ErrorUnit::Percent => 0.01,
        };
        let is_settled = meaning.is_given() || meaning.is_declared;
        let is_main = matches!(sharing, Sharing::Statistical | Sharing::Independent);
        let is_required = is_main && !is_hepdata && !meaning.is_declared && !field.is_comment();
        let (name, parts) = (field.handle(), meaning.error.clone().unwrap_or_default());
        // Two columns of one name are still two sources.
        let is_repeated =
            self.sheet.fields[..fields[0]].iter().any(|other| other.name == field.name);
        let name = if is_repeated { format!("{name} {}", fields[0] + 1) } else { name };
        Ok(ErrorSource {
            fields,
            name,
            sharing,
            unit,
            factor,
            is_required,
            is_settled,
            parts,
            usual_fraction: 0.0,
        })
    }

    /// A total of the systematic errors stands beside its parts, and is not one more of them.
    fn leave_out_total(
        &mut self,
        sources: &mut Vec<ErrorSource>,
        values: &[Option<f64>],
    ) -> Result<(), Error> {
        let could_be_total = |source: &ErrorSource| {
            let is_named = source.parts.is_total() || source.parts.is_bare_systematic();
            source.sharing == Sharing::Systematic && !source.is_settled && is_named
        };
        let by_name = sources.iter().position(|at| could_be_total(at) && at.parts.is_total());
        let Some(place) = by_name.or(sources.iter().position(could_be_total)) else {
            return Ok(());
        };
        let total = sources[place].clone();
        let is_part = |&(other, source): &(usize, &ErrorSource)| {
            let is_of_jam = self.is_jam && self.meanings[source.fields[0]].is_declared;
            let is_systematic =
                source.sharing == Sharing::Systematic || source.parts.has(Word::Systematic);
            other != place && (is_systematic || is_of_jam && source.sharing != Sharing::Statistical)
        };
        let parts: Vec<_> =
            sources.iter().enumerate().filter(is_part).map(|(_, source)| source).collect();
        let has_jam_part = parts
            .iter()
            .any(|part| self.is_jam && part.is_settled && part.sharing != Sharing::Normalisation);
        let adds_up =
            || (0..values.len()).all(|row| self.adds_up(&total, &parts, row, values[row]));
        let is_sure = match (total.parts.is_total(), &parts[..]) {
            (_, []) => return Ok(()),
            _ if has_jam_part => true,
            (true, _) => adds_up(),
            // JAM's total holds the normalisation, and then its other parts are missing.
            (false, [only]) if only.sharing == Sharing::Normalisation => false,
            (false, [_, _, ..]) if adds_up() => false,
            (false, _) => return Ok(()),
        };
        let fields: Vec<_> = parts.iter().map(|part| part.fields[0]).collect();
        let (name, names) = (self.listed(&total.fields[..1]), self.listed(&fields));
        if !is_sure {
            let cause = format!(
                "the errors {name} and {names} may overlap: the first may be the total of the rest, or one more"
            );
            return Err(
                self.unclear(cause, &[(total.fields[0], "unused"), (total.fields[0], "sys")])
            );
        }
        for &field in &total.fields {
            self.meanings[field].set_aside(Role::Label, format!("it is the total of {names}"));
        }
        sources.remove(place);
        Ok(())
    }

    /// Whether `total` is `parts` in quadrature, as far as their digits tell.
    fn adds_up(
        &self,
        total: &ErrorSource,
        parts: &[&ErrorSource],
        row: usize,
        value: Option<f64>,
    ) -> bool {
        let size_and_rounding = |source: &ErrorSource| {
            let size = source
                .size(self, row)
                .ok()
                .flatten()
                .map_or(0.0, |size| size.at(value.unwrap_or(1.0)).abs());
            let number =
                self.field(source.fields[0]).cell(row).number.filter(|&number| number != 0.0);
            (size, number.map_or(0.0, |number| size * half_unit(number) / number.abs()))
        };
        let (stated, rounding) = size_and_rounding(total);
        let (sum, slack) = parts
            .iter()
            .map(|part| size_and_rounding(part))
            .fold((0.0_f64, 0.0_f64), |a, b| (a.0.hypot(b.0), a.1.hypot(b.1)));
        (stated - sum).abs() <= TOTAL_SLACK * stated + rounding.hypot(slack)
    }

    /// An error that does not say which it is may be the total of the others.
    fn check_overlap(&self, sources: &[ErrorSource]) -> Result<(), Error> {
        let overlaps = |own: &ErrorSource, other: &ErrorSource| match (own.sharing, other.sharing) {
            (Sharing::Independent, Sharing::Shared) => own.parts.is_total(),
            (Sharing::Independent, other) => other.is_independent(),
            // Two statistical errors belong to two quantities.
            (own, other) => own == Sharing::Statistical && other == own,
        };
        for (place, own) in sources.iter().enumerate().filter(|(_, source)| !source.is_settled) {
            let others = sources
                .iter()
                .enumerate()
                .filter(|&(at, other)| at != place && overlaps(own, other));
            let fields: Vec<_> = [own]
                .into_iter()
                .chain(others.map(|(_, other)| other))
                .map(|at| at.fields[0])
                .collect();
            if fields.len() > 1 {
                let cause = format!(
                    "the errors {} may overlap: keep one total, or else its parts",
                    self.listed(&fields)
                );
                let role = self.meanings[fields[0]].role.to_string();
                return Err(self.unclear(cause, &[(fields[0], "unused"), (fields[0], &role)]));
            }
        }
        Ok(())
    }

    /// The median fraction of a normalisation, once it is clear that it is what its name says.
    fn usual_fraction(&self, source: &ErrorSource, values: &[Option<f64>]) -> Result<f64, Error> {
        let place = source.fields[0];
        let sizes: Vec<_> = (0..values.len())
            .filter_map(|row| Some((source.size(self, row).ok()??, values[row])))
            .collect();
        let fraction = |&(size, value): &(Size, Option<f64>)| match size {
            Size::Relative(fraction) => Some(fraction.abs()),
            Size::Absolute(size) => {
                value.filter(|&value| value != 0.0).map(|value| (size / value).abs())
            }
        };
        let mut fractions: Vec<_> = sizes.iter().filter_map(fraction).collect();
        fractions.sort_by(f64::total_cmp);
        let is_open = !self.meanings[place].is_given() && !self.sheet.is_hepdata();
        let is_constant = |(first, _): &(Size, _)| {
            matches!(first, Size::Absolute(size) if *size != 0.0)
                && sizes.iter().all(|(size, _)| size == first)
        };
        let refuse = |cause: &str, roles: [&str; 2]| {
            Err(self.unclear(
                format!("{} {cause}", self.listed(&[place])),
                &roles.map(|role| (place, role)),
            ))
        };
        if is_open
            && sizes.first().is_some_and(is_constant)
            && (fractions.is_empty() || fractions.first() != fractions.last())
        {
            refuse(
                "should be a fraction times the value, but is the same in every row",
                ["norm", "norm:absolute"],
            )
        } else if is_open
            && !fractions.is_empty()
            && fractions.iter().all(|at| (NO_NORMALISATION_ERROR..1.0).contains(at))
        {
            refuse("is so large that it may be a factor and no error", ["norm", "unused"])
        } else {
            Ok(fractions.get(fractions.len() / 2).copied().unwrap_or(0.0))
        }
    }

    /// HEPData writes an error of a whole table as one percentage in every row.
    pub fn constant_percentages(&self, sources: &[ErrorSource]) -> Vec<Warning> {
        let warning = |source: &ErrorSource| {
            let cells = &self.field(source.fields[0]).cells;
            let is_constant = cells.len() > 2
                && cells.iter().all(|cell| cell.is_percent && cell.number == cells[0].number);
            let is_open = !self.meanings[source.fields[0]].is_given()
                && !source.parts.has(Word::Uncorrelated);
            (self.sheet.is_hepdata() && source.sharing == Sharing::Systematic && is_constant && is_open).then(|| Warning::Reading {
                file: self.sheet.title(),
                note: format!(
                    "the error {:?} is {} in every row, and is taken as independent: if the rows share it, give it the role norm",
                    source.name, cells[0].text
                ),
            })
        };
        sources.iter().filter_map(warning).collect()
    }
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

    /// Two sides are averaged, with an empty one as zero. A shared error keeps the sign of its
    /// upper side.
    fn size(&self, roles: &Roles, row: usize) -> Result<Option<Size>, Error> {
        let read = |place: usize| {
            let field = roles.field(place);
            match field.cell(row) {
                cell if cell.is_blank() && !self.is_required => Ok(None),
                FieldCell { number: Some(number), is_percent, .. } => {
                    Ok(Some(self.size_of(*number, *is_percent, roles)))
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
        let Some(either) = up.or(down) else { return Ok(None) };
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

    fn size_of(&self, number: f64, is_percent: bool, roles: &Roles) -> Size {
        // Only the user can say that a percentage is in the units of the value.
        let is_given_absolute = roles.meanings[self.fields[0]].is_given()
            && !roles.sheet.is_hepdata()
            && self.unit == ErrorUnit::OfValue;
        match (self.unit, is_percent) {
            (_, true) if is_given_absolute => Size::Absolute(number / 100.0),
            (_, true) | (ErrorUnit::Percent, _) => Size::Relative(number / 100.0),
            (ErrorUnit::Fraction, _) => Size::Relative(self.factor * number),
            (ErrorUnit::Absolute | ErrorUnit::OfValue, _) => Size::Absolute(self.factor * number),
        }
    }
}
