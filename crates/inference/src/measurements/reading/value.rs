//! Which field holds the value, and which errors are its own.

use std::collections::HashMap;

use super::error_name::Word;
use super::meaning::{Meaning, Roles};
use super::names::KINEMATICS;
use super::role::Role;
use super::value_name::{ValueName, is_other_quantity};
use crate::measurements::formats::sheet::FieldKind;
use crate::{Error, Observable};

/// What a sheet measures, as far as the names of its columns say.
#[derive(Clone, Copy)]
pub(super) struct Measured {
    /// The field of the values. With none, every row is planned.
    pub field: Option<usize>,
    pub name: ValueName,
}

fn value_name(meaning: &Meaning) -> Option<ValueName> {
    if let Role::Value(name) = meaning.role { Some(name) } else { None }
}

fn is_error(meaning: &Meaning) -> bool {
    matches!(meaning.role, Role::Error(..))
}

impl Roles<'_> {
    /// Chooses the value, and sets aside the other quantities with their errors.
    pub fn choose_value(&mut self, is_planned: bool) -> Result<Measured, Error> {
        let mut values = self.those(|meaning| value_name(meaning).is_some());
        let rank = |roles: &Self, place: usize| {
            let meaning = &roles.meanings[place];
            (!meaning.is_given(), value_name(meaning).and_then(|name| name.observable))
        };
        values.sort_by_key(|&place| rank(self, place));
        let mut measured = match values.split_first() {
            Some((&chosen, others)) => {
                self.set_others_aside(chosen, others)?;
                Measured {
                    field: Some(chosen),
                    name: value_name(&self.meanings[chosen]).unwrap_or_default(),
                }
            }
            None => {
                self.check_no_value_is_missed(is_planned)?;
                Measured { field: None, name: self.named_by_errors()? }
            }
        };
        self.give_errors_to_owners(&mut measured)?;
        self.check_unowned_errors(measured)?;
        Ok(measured)
    }

    /// g1 and an asymmetry in one row are of the same events, so only one may count.
    fn set_others_aside(&mut self, chosen: usize, others: &[usize]) -> Result<(), Error> {
        let name = |place: usize| value_name(&self.meanings[place]).unwrap_or_default();
        let own = name(chosen);
        let is_rival = |&&other: &&usize| {
            let is_same_kind =
                own.observable.zip(name(other).observable).is_none_or(|(a, b)| a == b);
            let is_same_events = own.agrees_with(ValueName { observable: None, ..name(other) });
            let [is_chosen, is_other_chosen] =
                [chosen, other].map(|place| self.meanings[place].is_given());
            is_other_chosen || !is_chosen && (is_same_kind || !is_same_events)
        };
        if let Some(&rival) = others.iter().find(is_rival) {
            let cause = format!("{} could each be the value", self.listed(&[chosen, rival]));
            return Err(self.one_too_many(cause, &[chosen, rival]));
        }
        let note = format!(
            "the value is {}, and only one of the same events may count",
            self.listed(&[chosen])
        );
        let factor = self.those(|meaning| meaning.role == Role::Factor && !meaning.is_given());
        if let (Some(&factor), Some(&other)) = (factor.first(), others.first()) {
            let cause = format!(
                "{} may be for either of {}",
                self.listed(&[factor]),
                self.listed(&[chosen, other])
            );
            return Err(self.unclear(cause, &[(factor, "unused"), (factor, "factor")]));
        }
        for &other in others {
            self.meanings[other].set_aside(Role::Unused, &note);
            self.meanings[other].is_other_quantity = true;
        }
        Ok(())
    }

    /// With no values every row is planned, which a table with a misnamed column must not pass for.
    fn check_no_value_is_missed(&self, is_planned: bool) -> Result<(), Error> {
        // Beside other kinematics of the event, y is the inelasticity.
        let has_event = [Role::W, Role::W2, Role::BeamEnergy]
            .iter()
            .any(|&role| !self.with_role(role).is_empty());
        let could_be_value = |&place: &usize| {
            let (field, meaning) = (self.field(place), &self.meanings[place]);
            let is_open = meaning.role == Role::Unused || meaning.role == Role::Y && !has_event;
            is_open
                && !meaning.is_given()
                && !field.is_comment()
                && field.is_numeric()
                && (!is_planned || meaning.is_other_quantity)
        };
        let Some(place) = (0..self.meanings.len()).find(could_be_value) else { return Ok(()) };
        let cause = format!(
            "it has no column g1, and {} may be the value. If that is g1 times something, give the \
             something in a column named factor",
            self.listed(&[place])
        );
        Err(self.unclear(cause, &[(place, "g1"), (place, "a1"), (place, "unused")]))
    }

    /// What is planned, if the errors say: `A1_err` is that of a planned A1.
    fn named_by_errors(&self) -> Result<ValueName, Error> {
        let owner = |place: usize| Some((place, ValueName::of_stem(self.owner(place)?)?));
        let mut named: Vec<_> = self.those(is_error).into_iter().filter_map(owner).collect();
        named.sort_by_key(|(_, name)| name.observable.unwrap_or(Observable::G1));
        let Some(&(first, own)) = named.first() else { return Ok(ValueName::default()) };
        match named
            .iter()
            .find(|(_, other)| !own.agrees_with(ValueName { observable: None, ..*other }))
        {
            Some(&(second, _)) => {
                let cause = format!("{} are for two targets", self.listed(&[first, second]));
                Err(self.one_too_many(cause, &[first, second]))
            }
            None => Ok(own),
        }
    }

    /// The stem of the quantity that an error names, unless the user has said what it is.
    fn owner(&self, place: usize) -> Option<&str> {
        let meaning = &self.meanings[place];
        meaning.error.as_ref().filter(|_| !meaning.is_given())?.owner.as_deref()
    }

    fn give_errors_to_owners(&mut self, measured: &mut Measured) -> Result<(), Error> {
        let columns = (0..self.stems.len()).rev().filter(|&place| !self.field(place).is_comment());
        let columns: HashMap<_, _> =
            columns.map(|place| (self.stems[place].clone(), place)).collect();
        for place in self.those(is_error) {
            let Some(owner) = self.owner(place).map(String::from) else { continue };
            let (column, named) = (columns.get(&owner).copied(), ValueName::of_stem(&owner));
            // `g1_err` says that a column `value` is g1, which all else must then agree with.
            if column.is_none() && owner == "g1" {
                measured.name.observable.get_or_insert(Observable::G1);
            }
            let is_ours = match column {
                Some(column) => Some(column) == measured.field,
                None => {
                    owner == "val"
                        || named.is_some_and(|name| name.or(measured.name) == measured.name)
                }
            };
            // `sys_R` may be what R adds to the error of the value.
            let meaning = &self.meanings[place];
            let may_be_source = named.is_none()
                && meaning
                    .error
                    .as_ref()
                    .is_some_and(|name| name.has(Word::Systematic) && !name.is_led_by_other);
            let is_elsewhere = column.is_some()
                || KINEMATICS.contains(&&*owner)
                || measured.field.is_none() && named.is_some();
            match (is_ours, is_elsewhere, may_be_source) {
                (true, ..) | (_, false, true) => {}
                (_, true, false) => self.meanings[place]
                    .set_aside(Role::Unused, format!("it is an error of {owner}")),
                _ => {
                    let cause = format!(
                        "{} may be an error of the value or of {owner}",
                        self.listed(&[place])
                    );
                    return Err(self
                        .unclear(cause, &[(place, &meaning.role.to_string()), (place, "unused")]));
                }
            }
        }
        Ok(())
    }

    /// An error that names no quantity is the value's, unless another quantity has as good a claim.
    fn check_unowned_errors(&self, measured: Measured) -> Result<(), Error> {
        let is_unowned = |&place: &usize| {
            let is_column = matches!(self.field(place).kind, FieldKind::Column(_));
            is_column && !self.meanings[place].is_given() && self.owner(place).is_none()
        };
        let unowned: Vec<_> = self.those(is_error).into_iter().filter(is_unowned).collect();
        let (Some(value), Some(&first)) = (measured.field, unowned.first()) else { return Ok(()) };
        let stem = |place: usize| self.stems[place].as_str();
        let could_be_value = |place: usize| ValueName::of_stem(stem(place)).is_some();
        let has_claim = |other: usize, error: usize| {
            let meaning = &self.meanings[other];
            let is_between = |start: usize| (start + 1..error).contains(&other);
            let has_own = || (0..self.meanings.len()).any(|at| self.owner(at) == Some(stem(other)));
            if meaning.is_given() {
                // Leaving a quantity out does not make its errors the value's.
                meaning.role == Role::Unused
                    && (could_be_value(other) || is_other_quantity(stem(other)))
                    && self.is_nearer(other, value, error)
            } else if meaning.is_other_quantity {
                self.is_nearer(other, value, error) || could_be_value(other) && has_own()
            } else {
                // Other numbers may stand between a value and its errors, but not among them.
                is_between(first.max(value))
            }
        };
        let is_quantity = |&place: &usize| {
            let (field, meaning) = (self.field(place), &self.meanings[place]);
            let is_unknown = meaning.role == Role::Unused
                && meaning.error.is_none()
                && !field.is_comment()
                && field.is_numeric();
            meaning.is_other_quantity || meaning.role == Role::F1 || is_unknown
        };
        let others: Vec<_> = (0..self.meanings.len()).filter(is_quantity).collect();
        for &error in &unowned {
            if let Some(&other) = others.iter().find(|&&other| has_claim(other, error)) {
                let cause = format!(
                    "the errors of {} may overlap, as {} does not say whose it is",
                    self.listed(&[value, other]),
                    self.listed(&[error])
                );
                let role = self.meanings[error].role.to_string();
                return Err(self.unclear(cause, &[(error, &role), (error, "unused")]));
            }
        }
        Ok(())
    }

    /// Whether the column `error` follows `other` more closely than it does `value`.
    fn is_nearer(&self, other: usize, value: usize, error: usize) -> bool {
        other < error && !(other..error).contains(&value)
    }
}
