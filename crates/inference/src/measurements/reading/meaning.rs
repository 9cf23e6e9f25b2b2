//! The fields of a sheet, each with what it is taken to mean.

use super::error_name::ErrorName;
use super::role::Role;
use crate::Error;
use crate::measurements::formats::sheet::{Field, Sheet};

/// What one field is taken to mean.
#[derive(Debug, Clone)]
pub(super) struct Meaning {
    pub role: Role,
    /// What its numbers are multiplied by, if its name gives a unit.
    pub unit: Option<f64>,
    /// Its name in parts, if it is an error.
    pub error: Option<ErrorName>,
    /// Whether its format says that it adds to the others, as JAM's `_u` and HEPData's labels do.
    pub is_declared: bool,
    /// Whether it is a measured quantity that is not the value.
    pub is_other_quantity: bool,
    /// The user's name for it, if the user gave its role.
    pub given_as: Option<String>,
    /// Whether the user gave the unit of an error too.
    pub is_unit_given: bool,
    pub doubt: Option<Doubt>,
    /// Why it has this role, where that is not plain.
    pub note: Option<String>,
}

/// Why a role is not sure, and the roles that the field may have.
#[derive(Debug, Clone)]
pub(super) struct Doubt {
    pub cause: String,
    pub roles: Vec<String>,
}

/// A sheet that is being given its roles.
pub(super) struct Roles<'a> {
    pub sheet: &'a Sheet,
    /// One for each field.
    pub meanings: Vec<Meaning>,
    /// The stem of each field's name.
    pub stems: Vec<String>,
    /// Whether its errors are named as JAM names them.
    pub is_jam: bool,
}

impl Meaning {
    pub fn of(role: Role) -> Self {
        Self {
            role,
            unit: None,
            error: None,
            is_declared: false,
            is_other_quantity: false,
            given_as: None,
            is_unit_given: false,
            doubt: None,
            note: None,
        }
    }

    /// Adds a doubt, unless there is one already.
    pub fn doubted(mut self, cause: impl Into<String>, roles: &[&str]) -> Self {
        let roles = roles.iter().map(ToString::to_string).collect();
        self.doubt.get_or_insert(Doubt { cause: cause.into(), roles });
        self
    }

    pub fn is_given(&self) -> bool {
        self.given_as.is_some()
    }

    /// Takes its role away, and with that any doubt.
    pub fn set_aside(&mut self, role: Role, note: impl Into<String>) {
        (self.role, self.doubt, self.note) = (role, None, Some(note.into()));
    }
}

impl Roles<'_> {
    pub fn field(&self, place: usize) -> &Field {
        &self.sheet.fields[place]
    }

    /// The places of the fields whose meaning passes `test`.
    pub fn those(&self, test: impl Fn(&Meaning) -> bool) -> Vec<usize> {
        (0..self.meanings.len()).filter(|&place| test(&self.meanings[place])).collect()
    }

    pub fn with_role(&self, role: Role) -> Vec<usize> {
        self.those(|meaning| meaning.role == role)
    }

    /// The one field with this role, if there is one.
    pub fn only(&self, role: Role) -> Result<Option<usize>, Error> {
        let found = self.with_role(role);
        if found.len() > 1 {
            return Err(
                self.one_too_many(format!("{} could each be {role}", self.listed(&found)), &found)
            );
        }
        Ok(found.first().copied())
    }

    /// The fields' names, for a message.
    pub fn listed(&self, places: &[usize]) -> String {
        const MOST_NAMES: usize = 12;
        let mut names: Vec<_> =
            places.iter().map(|&place| format!("{:?}", self.field(place).shown())).collect();
        if names.len() > MOST_NAMES {
            names.splice(MOST_NAMES.., [format!("{} more", names.len() - MOST_NAMES)]);
        }
        match names.split_last() {
            Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
            _ => names.concat(),
        }
    }

    /// A refusal that any one of `choices`, each a field and its role, would settle.
    pub fn unclear(&self, cause: String, choices: &[(usize, &str)]) -> Error {
        let mut settings: Vec<_> =
            choices.iter().map(|&(place, role)| format!("{}={role}", self.handle(place))).collect();
        settings.dedup();
        Error::Unclear { file: self.sheet.title(), cause, settings }
    }

    /// The same where one of `places` must go.
    pub fn one_too_many(&self, cause: String, places: &[usize]) -> Error {
        self.unclear(cause, &places.iter().map(|&place| (place, "unused")).collect::<Vec<_>>())
    }

    /// Refuses for the first doubt that is left.
    pub fn check_doubts(&self) -> Result<(), Error> {
        let doubt = self
            .meanings
            .iter()
            .enumerate()
            .find_map(|(place, at)| Some((place, at.doubt.as_ref()?)));
        let Some((place, Doubt { cause, roles })) = doubt else { return Ok(()) };
        let choices: Vec<_> = roles.iter().map(|role| (place, role.as_str())).collect();
        Err(self.unclear(format!("{} {cause}", self.listed(&[place])), &choices))
    }

    /// What names this field alone: its number, if another column has the same name.
    fn handle(&self, place: usize) -> String {
        let field = self.field(place);
        let is_repeated = self
            .sheet
            .fields
            .iter()
            .filter(|other| other.name == field.name && !other.is_comment())
            .count()
            > 1;
        field
            .number()
            .filter(|_| is_repeated)
            .map_or_else(|| field.handle(), |number| number.to_string())
    }
}
