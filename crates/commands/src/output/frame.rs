//! Named columns, and their text.

use helicity_table::Cells;
use serde_json::Value;

use crate::output::cell::Cell;
use crate::output::digits;

/// Columns of one length.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Frame(Vec<(String, Vec<Cell>)>);

impl Frame {
    pub fn push<T: Into<Cell>>(&mut self, name: &str, cells: impl IntoIterator<Item = T>) {
        self.0.push((name.to_owned(), cells.into_iter().map(Into::into).collect()));
    }

    /// Adds those of `columns` whose names it does not have yet.
    pub fn push_missing(&mut self, columns: Vec<(String, Cells)>) {
        for (name, cells) in columns {
            match cells {
                _ if self.columns().any(|(own, _)| own == name) => {}
                Cells::Numbers(numbers) => self.push(&name, numbers),
                Cells::Texts(texts) => self.push(&name, texts),
                _ => unreachable!("a table has numbers and text"),
            }
        }
    }

    /// Adds the columns of `row`, with its one value in every row.
    pub fn push_constants(&mut self, row: Self) {
        let rows = self.rows();
        self.0.extend(row.0.into_iter().map(|(name, cells)| (name, vec![cells[0].clone(); rows])));
    }

    /// The same with those columns in front.
    pub fn after_constants(mut self, row: Self) -> Self {
        let count = row.0.len();
        self.push_constants(row);
        self.0.rotate_right(count);
        self
    }

    /// Puts columns that hold one value each in front, to tell these rows from the others of a scan.
    pub fn under(self, labels: &[(&str, f64)]) -> Self {
        let mut row = Self::default();
        labels.iter().for_each(|&(name, value)| row.push(name, [value]));
        self.after_constants(row)
    }

    /// Adds the rows of `other` below.
    pub fn append(&mut self, other: Self) {
        let (before, after) = (self.rows(), self.rows() + other.rows());
        for (name, cells) in other.0 {
            match self.0.iter_mut().find(|(own, cells)| *own == name && cells.len() == before) {
                Some((_, own)) => own.extend(cells),
                None => self.0.push((name, [vec![Cell::Missing; before], cells].concat())),
            }
        }
        self.0.iter_mut().for_each(|(_, cells)| cells.resize(after, Cell::Missing));
    }

    /// Those of the named columns that it has, in that order.
    pub fn only(&self, names: &[&str]) -> Self {
        Self(
            names
                .iter()
                .filter_map(|name| self.0.iter().find(|(own, _)| own == name).cloned())
                .collect(),
        )
    }

    pub fn rows(&self) -> usize {
        self.0.first().map_or(0, |(_, cells)| cells.len())
    }

    pub fn columns(&self) -> impl Iterator<Item = (&str, &[Cell])> {
        self.0.iter().map(|(name, cells)| (name.as_str(), &cells[..]))
    }

    /// An object of arrays.
    pub fn to_arrays(&self) -> Value {
        let array = |cells: &[Cell]| cells.iter().map(Cell::to_json).collect::<Value>();
        self.columns().map(|(name, cells)| (name, array(cells))).collect()
    }

    /// The same, but of numbers if there is one row.
    pub fn to_scalars(&self) -> Value {
        let first = self.columns().map(|(name, cells)| (name, cells[0].to_json()));
        if self.rows() == 1 { first.collect() } else { self.to_arrays() }
    }

    pub fn csv(&self) -> String {
        // A text with a # gets quotes, so that it is not read back as a comment.
        let mut writer = csv::WriterBuilder::new().comment(Some(b'#')).from_writer(Vec::new());
        for row in self.texts(|_, cells| cells.iter().map(Cell::exact).collect()) {
            writer.write_record(row).expect("the rows are of one length, and go to memory");
        }
        String::from_utf8_lossy(&writer.into_inner().expect("it is in memory")).into_owned()
    }

    /// A header, and the rows under it.
    pub fn table(&self) -> Vec<String> {
        aligned(&self.texts(|name, cells| self.readable(name, cells)), |text, width| {
            format!("{text:>width$}")
        })
    }

    /// The same for columns of words, which are set to the left.
    pub fn words(&self) -> Vec<String> {
        aligned(&self.texts(|name, cells| self.readable(name, cells)), |text, width| {
            format!("{text:<width$}")
        })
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
        let pair = |(name, cells): (&str, &[Cell])| {
            [name.to_owned(), self.readable(name, &cells[..1]).remove(0)]
        };
        self.columns().map(pair).collect()
    }

    /// A column for people, with no more digits than each row's uncertainty supports.
    fn readable(&self, name: &str, cells: &[Cell]) -> Vec<String> {
        let column = |name: &String| Some(self.columns().find(|(own, _)| own == name)?.1);
        let uncertainties: Vec<_> =
            digits::uncertainties_of(name).iter().filter_map(column).collect();
        let text = |(row, cell): (usize, &Cell)| {
            let Cell::Number(value) = *cell else { return cell.readable() };
            let numbers = uncertainties.iter().filter_map(|column| match column[row] {
                Cell::Number(number) => Some(number),
                _ => None,
            });
            digits::in_column(name, value, numbers.reduce(f64::max))
        };
        cells.iter().enumerate().map(text).collect()
    }

    /// A header, and then the rows. `texts` is given each column's name and cells.
    fn texts(&self, texts: impl Fn(&str, &[Cell]) -> Vec<String>) -> Vec<Vec<String>> {
        let mut rows = vec![Vec::new(); self.rows() + 1];
        for (name, cells) in self.columns() {
            let column = [name.to_owned()].into_iter().chain(texts(name, cells));
            rows.iter_mut().zip(column).for_each(|(row, text)| row.push(text));
        }
        rows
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
