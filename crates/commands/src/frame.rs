//! Named columns, and their text.

use serde_json::{Map, Value};

/// Columns of one length. A missing cell is null.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Frame(Vec<(String, Vec<Value>)>);

impl Frame {
    /// One row: each scalar in `record` that is not null, under a path such as `ratios.Q/G.phase`.
    pub fn of_record(record: &Value) -> Self {
        let mut frame = Self::default();
        frame.flatten("", record);
        frame
    }

    pub fn push<T: Into<Value>>(&mut self, name: &str, cells: impl IntoIterator<Item = T>) {
        self.0.push((name.to_owned(), cells.into_iter().map(Into::into).collect()));
    }

    /// Puts columns that hold one value each in front, to tell these rows from the others of a scan.
    pub fn under(self, labels: &[(&str, f64)]) -> Self {
        let column =
            |&(name, value): &(&str, f64)| (name.to_owned(), vec![value.into(); self.rows()]);
        let mut all: Vec<_> = labels.iter().map(column).collect();
        all.extend(self.0);
        Self(all)
    }

    /// Adds the rows of `other` below.
    pub fn append(&mut self, other: Self) {
        let (before, after) = (self.rows(), self.rows() + other.rows());
        for (name, cells) in other.0 {
            match self.0.iter_mut().find(|(own, cells)| *own == name && cells.len() == before) {
                Some((_, own)) => own.extend(cells),
                None => self.0.push((name, [vec![Value::Null; before], cells].concat())),
            }
        }
        self.0.iter_mut().for_each(|(_, cells)| cells.resize(after, Value::Null));
    }

    pub fn rows(&self) -> usize {
        self.0.first().map_or(0, |(_, cells)| cells.len())
    }

    pub fn columns(&self) -> impl Iterator<Item = (&str, &[Value])> {
        self.0.iter().map(|(name, cells)| (name.as_str(), &cells[..]))
    }

    /// An object of arrays.
    pub fn to_arrays(&self) -> Value {
        self.columns().map(|(name, cells)| (name, Value::from(cells))).collect()
    }

    /// The same, but of numbers if there is one row.
    pub fn to_scalars(&self) -> Value {
        let first = self.columns().map(|(name, cells)| (name, cells[0].clone()));
        if self.rows() == 1 { first.collect() } else { self.to_arrays() }
    }

    pub fn csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in self.texts(|_, number| format!("{number:?}"), "") {
            writer.write_record(row).expect("the rows are of one length, and go to memory");
        }
        String::from_utf8_lossy(&writer.into_inner().expect("it is in memory")).into_owned()
    }

    /// A header, and the rows under it.
    pub fn table(&self) -> Vec<String> {
        aligned(&self.texts(readable, "-"), |text, width| format!("{text:>width$}"))
    }

    /// The same for columns of words, which are set to the left.
    pub fn words(&self) -> Vec<String> {
        aligned(&self.texts(readable, "-"), |text, width| format!("{text:<width$}"))
    }

    /// The first row, with a line for each column.
    pub fn list(&self) -> Vec<String> {
        let pairs: Vec<_> = self.pairs().into_iter().map(Vec::from).collect();
        aligned(&pairs, |text, width| format!("{text:<width$}"))
    }

    /// The first row, as `key = value` on one line.
    pub fn line(&self) -> String {
        self.pairs().iter().map(|pair| pair.join(" = ")).collect::<Vec<_>>().join(", ")
    }

    fn pairs(&self) -> Vec<[String; 2]> {
        let pair = |(name, cells): (&str, &[Value])| {
            [name.to_owned(), text(name, &cells[0], &readable, "-")]
        };
        self.columns().map(pair).collect()
    }

    /// A header, and then the rows. `number` is given each number with its column's name.
    fn texts(&self, number: impl Fn(&str, f64) -> String, missing: &str) -> Vec<Vec<String>> {
        let row = |n: usize| {
            self.columns().map(|(name, cells)| text(name, &cells[n], &number, missing)).collect()
        };
        let header = self.columns().map(|(name, _)| name.to_owned()).collect();
        [header].into_iter().chain((0..self.rows()).map(row)).collect()
    }

    fn flatten(&mut self, path: &str, value: &Value) {
        let inside =
            |key: &str| if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") };
        match value {
            Value::Null => {}
            Value::Object(map) => {
                map.iter().for_each(|(key, value)| self.flatten(&inside(key), value))
            }
            Value::Array(items) => {
                items
                    .iter()
                    .enumerate()
                    .for_each(|(n, value)| self.flatten(&inside(&n.to_string()), value));
            }
            scalar => self.push(path, [scalar.clone()]),
        }
    }
}

/// Records of one shape as one record, with an array wherever each has a number.
pub(crate) fn stacked(records: &[&Value]) -> Value {
    let mut all = Map::new();
    for key in records.iter().filter_map(|record| record.as_object()).flat_map(Map::keys) {
        all.entry(key).or_insert_with(|| {
            stacked(&records.iter().map(|record| &record[key]).collect::<Vec<_>>())
        });
    }
    if all.is_empty() { records.iter().copied().cloned().collect() } else { all.into() }
}

fn text(name: &str, cell: &Value, number: &impl Fn(&str, f64) -> String, missing: &str) -> String {
    match cell {
        Value::Null => missing.to_owned(),
        Value::String(text) => text.clone(),
        other => other
            .as_f64()
            .filter(|_| other.is_f64())
            .map_or_else(|| other.to_string(), |at| number(name, at)),
    }
}

fn aligned(rows: &[Vec<String>], pad: impl Fn(&str, usize) -> String) -> Vec<String> {
    let width = |n: usize| rows.iter().map(|row| row[n].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        row.iter()
            .zip(&widths)
            .map(|(text, &width)| pad(text, width))
            .collect::<Vec<_>>()
            .join("  ")
    };
    rows.iter().map(line).collect()
}

/// Two significant digits for an error. Otherwise eleven, without trailing zeros.
fn readable(name: &str, number: f64) -> String {
    if name.ends_with("_error") {
        return format!("{number:.1e}");
    }
    let rounded = rounded(number, 11);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

/// `number` to so many significant digits.
pub(crate) fn rounded(number: f64, digits: usize) -> f64 {
    format!("{number:.*e}", digits - 1).parse().unwrap_or(number)
}
