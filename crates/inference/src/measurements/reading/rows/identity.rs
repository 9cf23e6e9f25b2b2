//! What a row is a measurement of: its observable, target and hadron, from all that states them.

use crate::measurements::formats::sheet::Sheet;
use crate::measurements::reading::Choices;
use crate::measurements::reading::meaning::Roles;
use crate::measurements::reading::names::heading;
use crate::measurements::reading::role::Role;
use crate::measurements::reading::value::Measured;
use crate::measurements::reading::value_name::ValueName;
use crate::{Error, Hadron, Target};

/// The first words of HEPData's names of leptons.
const LEPTONS: [&str; 6] = ["e", "mu", "lepton", "positron", "electron", "muon"];

/// What one row says of itself.
#[derive(Clone)]
pub(super) enum Identity {
    Known(ValueName),
    /// An observable that cannot be fitted, by its name.
    Other(String),
}

/// The fields that say what the rows are.
pub(super) struct IdentityFields {
    measured: Measured,
    fields: Vec<usize>,
}

impl IdentityFields {
    pub fn new(roles: &mut Roles, measured: Measured) -> Self {
        // RE(Q=N) is the reaction of the variables that are tagged Q=N.
        for place in roles.with_role(Role::Reaction) {
            let heading = heading(&roles.field(place).name);
            let tag = heading
                .remarks()
                .iter()
                .find_map(|remark| remark.split_once('=')?.1.parse::<Target>().ok());
            if tag.zip(measured.name.target).is_some_and(|(tag, own)| tag != own) {
                roles.meanings[place].set_aside(Role::Label, "it is for another variable");
            }
        }
        let kinds = [Role::Observable, Role::Target, Role::Hadron, Role::Reaction];
        Self { measured, fields: roles.those(|meaning| kinds.contains(&meaning.role)) }
    }

    pub fn of_row(&self, roles: &Roles, row: usize) -> Result<Identity, Error> {
        let mut stated = vec![(self.measured.field, self.measured.name)];
        for &place in self.fields.iter().filter(|&&place| !roles.field(place).cell(row).is_blank())
        {
            let (text, role) = (&roles.field(place).cell(row).text, roles.meanings[place].role);
            let name = match parse(text, role, roles.is_jam) {
                Ok(Some(name)) => name,
                Ok(None) if self.measured.name.observable.is_none() => {
                    return Ok(Identity::Other(text.clone()));
                }
                Ok(None) => return Err(conflict(roles, row, self.measured.field, place)),
                Err(cause) if role == Role::Reaction => {
                    return Err(roles.one_too_many(
                        format!("{} is not understood: {cause}", roles.listed(&[place])),
                        &[place],
                    ));
                }
                Err(cause) => return Err(roles.sheet.origin(row).blame(cause)),
            };
            if let Some(&(other, _)) = stated.iter().find(|(_, own)| !own.agrees_with(name)) {
                return Err(conflict(roles, row, other, place));
            }
            stated.push((Some(place), name));
        }
        Ok(Identity::Known(
            stated.into_iter().fold(ValueName::default(), |all, (_, name)| all.or(name)),
        ))
    }

    /// Whether two rows say the same, word for word.
    pub fn are_alike(&self, roles: &Roles, rows: [usize; 2]) -> bool {
        self.fields.iter().all(|&place| {
            let [first, second] = rows.map(|row| &roles.field(place).cell(row).text);
            first == second
        })
    }

    /// The text in a row's field of targets, if it has one.
    pub fn target_text<'a>(&self, roles: &'a Roles, row: usize) -> Option<&'a str> {
        let place =
            self.fields.iter().find(|&&place| roles.meanings[place].role == Role::Target)?;
        Some(&roles.field(*place).cell(row).text)
    }
}

/// `first` is `None` if it is the name of the errors that says otherwise than `second`.
fn conflict(roles: &Roles, row: usize, first: Option<usize>, second: usize) -> Error {
    let other = first.map_or("the name of the errors".to_owned(), |first| roles.listed(&[first]));
    let text = &roles.field(second).cell(row).text;
    let cause = format!(
        "line {}: {other} contradicts {}, which says {text:?}",
        roles.sheet.lines[row],
        roles.listed(&[second])
    );
    let Some(first) = first else { return roles.one_too_many(cause, &[second]) };
    let Role::Value(named) = roles.meanings[first].role else {
        return roles.one_too_many(cause, &[first, second]);
    };
    let mut choices = vec![(second, "unused".to_owned())];
    if let Ok(Some(name)) = parse(text, roles.meanings[second].role, roles.is_jam) {
        choices.push((first, name.or(named).to_string()));
    }
    roles.unclear(
        cause,
        &choices.iter().map(|(place, role)| (*place, role.as_str())).collect::<Vec<_>>(),
    )
}

/// What a cell says, or `None` if it names an observable that cannot be fitted.
fn parse(text: &str, role: Role, is_jam: bool) -> Result<Option<ValueName>, Error> {
    let nothing = ValueName::default();
    Ok(Some(match role {
        // JAM's letter for ³He.
        Role::Target if is_jam && text == "h" => {
            ValueName { target: Some(Target::Helium3), ..nothing }
        }
        Role::Target => ValueName { target: Some(text.parse()?), ..nothing },
        Role::Hadron => ValueName { hadron: Some(text.parse()?), ..nothing },
        Role::Reaction => reaction(text)?,
        _ => {
            let heading = heading(text);
            let named = ValueName::of_heading(&heading)
                .filter(|(_, unknown)| unknown.is_empty() && heading.factor().is_none());
            return Ok(named.map(|(name, _)| name));
        }
    }))
}

/// HEPData's `MU+ P --> MU+ X`, or with a hadron `E+ DEUT --> E+ PI+ X`.
fn reaction(text: &str) -> Result<ValueName, Error> {
    let malformed = || Error::Reaction { text: text.to_owned() };
    let (before, after) = text
        .split_once("-->")
        .or(text.split_once("->"))
        .or(text.split_once('→'))
        .ok_or_else(malformed)?;
    let is_lepton =
        |word: &&str| LEPTONS.contains(&heading(word).stem().trim_end_matches(['+', '-']));
    let particles = |side: &'_ str| -> Vec<String> {
        side.split_whitespace()
            .filter(|word| !is_lepton(word) && *word != "X")
            .map(String::from)
            .collect()
    };
    let has_lepton = before.split_whitespace().any(|word| is_lepton(&word));
    let is_inelastic = after.split_whitespace().any(|word| word == "X");
    match (&particles(before)[..], &particles(after)[..]) {
        ([target], hadrons @ ([] | [_])) if has_lepton && is_inelastic => {
            let hadron = hadrons.first().map(|name| name.parse::<Hadron>()).transpose()?;
            Ok(ValueName { observable: None, target: Some(target.parse()?), hadron })
        }
        _ => Err(malformed()),
    }
}

/// The target that a sheet's comments or qualifiers state.
pub(crate) fn stated_target(sheet: &Sheet) -> Option<Target> {
    let roles = Roles::new(sheet, &Choices::default());
    let stated = roles.those(|meaning| [Role::Target, Role::Reaction].contains(&meaning.role));
    let mut stated = stated.into_iter().filter(|&place| roles.field(place).is_comment());
    stated.find_map(|place| {
        parse(&roles.field(place).cell(0).text, roles.meanings[place].role, false).ok()??.target
    })
}
