//! The value's errors as sources: their two sides joined, and their units clear.

use super::error_name::Word;
use super::error_source::ErrorSource;
use super::meaning::Roles;
use super::role::{ErrorUnit, Role};
use super::value::Measured;
use crate::measurements::formats::sheet::Side;
use crate::{Error, Sharing, Size, Warning};

/// A normalisation error is never this large, and a normalisation factor always is.
const NO_NORMALISATION_ERROR: f64 = 0.5;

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
        self.count_each_once(&mut sources, values)?;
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

        if self.meanings[fields[fields.len() - 1]].unit != meaning.unit {
            let cause =
                format!("{} are two sides in two units: give them one", self.listed(&fields));
            return Err(Error::Columns { file: self.sheet.title(), cause });
        }
        if !is_hepdata && !meaning.is_unit_given {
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
            has_absolute_percentages: is_value_in_percent
                && unit == ErrorUnit::OfValue
                && !is_hepdata,
        })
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
        let is_named_as_jam = self.meanings[place].is_declared;
        // With no other name of JAM's beside it, nothing shows that it is meant as JAM means it.
        let is_alone = is_named_as_jam && self.those(|meaning| meaning.is_declared).len() == 1;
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
            && (is_alone || fractions.is_empty() || fractions.first() != fractions.last())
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
