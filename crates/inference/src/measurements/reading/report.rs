//! How a table was read, for its user to check.

use serde::Serialize;

use super::meaning::Roles;
use super::role::Role;
use crate::Warning;

/// Fields that a warning names.
const MOST_NAMES: usize = 30;

/// How one table was read: what each of its columns, qualifiers and comments was taken for.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Reading {
    file: String,
    pub(crate) points: usize,
    entries: Vec<ReadingEntry>,
}

/// One column, qualifier or comment. The name of either of the last two starts with `#`.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct ReadingEntry {
    name: String,
    role: String,
    note: Option<String>,
    /// The name under which the user gave its role.
    #[serde(skip)]
    pub(crate) given_as: Option<String>,
}

impl Reading {
    /// The file, and the part of it if it has several.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The measurements that were taken from it.
    pub fn points(&self) -> usize {
        self.points
    }

    /// All that it states.
    pub fn entries(&self) -> &[ReadingEntry] {
        &self.entries
    }
}

impl ReadingEntry {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its role, in the words of [`DataReader::with_columns`](crate::DataReader::with_columns).
    pub fn role(&self) -> &str {
        &self.role
    }

    /// Why it has that role, or its unit.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }
}

impl Roles<'_> {
    pub fn reading(&self, points: usize) -> Reading {
        let entry = |(place, meaning): (usize, &super::meaning::Meaning)| {
            let unit = meaning.unit.filter(|&unit| unit != 1.0 && meaning.role.is_used());
            let note = meaning.note.clone().or(unit.map(|unit| format!("in units of {unit:e}")));
            let (name, role) = (self.field(place).shown(), meaning.role.to_string());
            ReadingEntry { name, role, note, given_as: meaning.given_as.clone() }
        };
        let entries = self.meanings.iter().enumerate().map(entry).collect();
        Reading { file: self.sheet.title(), points, entries }
    }

    /// Warnings of the columns and comments that are not used, unless the user said so.
    pub fn unused(&self) -> Vec<Warning> {
        let unused = self.those(|meaning| meaning.role == Role::Unused && !meaning.is_given());
        let (comments, columns): (Vec<_>, Vec<_>) =
            unused.into_iter().partition(|&place| self.field(place).is_comment());
        let names = |places: Vec<usize>| {
            let name = |&place: &usize| match &self.meanings[place].note {
                Some(note) => format!("{} ({note})", self.field(place).shown()),
                None => self.field(place).shown(),
            };
            let mut names: Vec<_> = places.iter().take(MOST_NAMES).map(name).collect();
            names.extend(
                (places.len() > MOST_NAMES)
                    .then(|| format!("and {} more", places.len() - MOST_NAMES)),
            );
            Some(names).filter(|names| !names.is_empty())
        };
        let file = || self.sheet.title();
        let columns = names(columns).map(|names| Warning::Unused { file: file(), names });
        let comments =
            names(comments).map(|comments| Warning::UnusedComments { file: file(), comments });
        columns.into_iter().chain(comments).collect()
    }
}
