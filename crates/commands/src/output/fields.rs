//! Named values that are shown both as a row of a table and as a JSON object.

use serde_json::{Map, Value};

use crate::output::cell::Cell;
use crate::output::frame::Frame;

/// A command's settings, or one record of its results, in the order in which they are printed.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Fields(Vec<(String, Field)>);

#[derive(Debug, Clone, PartialEq)]
enum Field {
    Single(Cell),
    List(Vec<Cell>),
    Group(Fields),
}

impl Fields {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn with(self, name: &str, cell: impl Into<Cell>) -> Self {
        self.with_field(name, Field::Single(cell.into()))
    }

    /// Adds `cell` if there is one. With [`with`](Self::with), JSON would show a null instead.
    pub fn with_some(self, name: &str, cell: Option<impl Into<Cell>>) -> Self {
        match cell {
            Some(cell) => self.with(name, cell),
            None => self,
        }
    }

    pub fn with_list(self, name: &str, numbers: &[f64]) -> Self {
        self.with_field(name, Field::List(numbers.iter().copied().map(Cell::from).collect()))
    }

    /// Puts `group` under `name`, after any fields that are there already.
    pub fn with_group(mut self, name: &str, group: Self) -> Self {
        let whole = match self.0.iter_mut().find(|(own, _)| own == name) {
            Some((_, Field::Group(earlier))) => std::mem::take(earlier).and(group),
            _ => group,
        };
        self.with_field(name, Field::Group(whole))
    }

    /// These fields, and then `more`.
    pub fn and(self, more: Self) -> Self {
        more.0.into_iter().fold(self, |all, (name, field)| all.with_field(&name, field))
    }

    /// One row, with each cell that is not missing under a path such as `ratios.Q/G.phase`.
    pub fn to_row(&self) -> Frame {
        let mut row = Frame::default();
        for (path, cell) in self.paths().into_iter().filter(|(_, cell)| **cell != Cell::Missing) {
            row.push(&path, [cell.clone()]);
        }
        row
    }

    pub fn to_json(&self) -> Value {
        let json = |field: &Field| match field {
            Field::Single(cell) => cell.to_json(),
            Field::List(cells) => cells.iter().map(Cell::to_json).collect(),
            Field::Group(group) => group.to_json(),
        };
        self.0.iter().map(|(name, field)| (name, json(field))).collect()
    }

    /// A name that is taken keeps its place.
    fn with_field(mut self, name: &str, field: Field) -> Self {
        match self.0.iter_mut().find(|(own, _)| own == name) {
            Some((_, own)) => *own = field,
            None => self.0.push((name.to_owned(), field)),
        }
        self
    }

    fn paths(&self) -> Vec<(String, &Cell)> {
        let mut all = Vec::new();
        for (name, field) in &self.0 {
            match field {
                Field::Single(cell) => all.push((name.clone(), cell)),
                Field::List(cells) => {
                    all.extend(
                        cells.iter().enumerate().map(|(n, cell)| (format!("{name}.{n}"), cell)),
                    );
                }
                Field::Group(group) => {
                    let inner = group.paths().into_iter();
                    all.extend(inner.map(|(path, cell)| (format!("{name}.{path}"), cell)));
                }
            }
        }
        all
    }
}

impl<N: AsRef<str>, C: Into<Cell>> FromIterator<(N, C)> for Fields {
    fn from_iter<I: IntoIterator<Item = (N, C)>>(cells: I) -> Self {
        cells.into_iter().fold(Self::new(), |all, (name, cell)| all.with(name.as_ref(), cell))
    }
}

/// The JSON of several records, with an array wherever each has a cell.
pub(crate) fn stacked(records: &[Fields]) -> Value {
    let objects: Vec<_> = records.iter().map(Fields::to_json).collect();
    stacked_json(&objects.iter().collect::<Vec<_>>())
}

fn stacked_json(records: &[&Value]) -> Value {
    let mut all = Map::new();
    for key in records.iter().filter_map(|record| record.as_object()).flat_map(Map::keys) {
        all.entry(key).or_insert_with(|| {
            stacked_json(&records.iter().map(|record| &record[key]).collect::<Vec<_>>())
        });
    }
    if all.is_empty() { records.iter().copied().cloned().collect() } else { all.into() }
}
