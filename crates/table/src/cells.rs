//! The cells of one column: text that is read as numbers on demand, or the numbers themselves.

use std::sync::OnceLock;

use crate::numbers::{self, DecimalMark, is_blank, is_missing, is_number};

/// This many cells decide whether a column of text holds numbers.
const SAMPLE: usize = 200;

/// A column that is already in memory, for [`Table::from_cells`](crate::Table::from_cells).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Cells {
    /// Numbers, which are kept to the last bit. NaN marks a missing one.
    Numbers(Vec<f64>),
    /// Words, or numbers as they were printed, with a decimal point.
    Texts(Vec<String>),
}

impl Cells {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Texts(texts) => texts.len(),
        }
    }
}

/// A column as a table keeps it.
#[derive(Debug, Clone)]
pub(crate) enum StoredCells {
    /// Text, whose numbers may have been rounded.
    Printed { texts: Vec<String>, mark: DecimalMark },
    /// Numbers. Their `texts` are made only if asked for, and are never read back.
    Exact { numbers: Vec<f64>, texts: OnceLock<Vec<String>> },
}

impl StoredCells {
    /// Whether the column holds numbers, although some may be missing or damaged.
    pub fn is_numeric(&self) -> bool {
        match self {
            Self::Printed { texts, .. } => {
                let given = texts.iter().filter(|text| !is_missing(text)).take(SAMPLE);
                given.map(|text| if is_number(text) { 1 } else { -1 }).sum::<i32>() > 0
            }
            Self::Exact { numbers, .. } => numbers.iter().any(|number| number.is_finite()),
        }
    }

    pub fn texts(&self) -> &[String] {
        match self {
            Self::Printed { texts, .. } => texts,
            Self::Exact { numbers, texts } => {
                texts.get_or_init(|| numbers.iter().map(|number| format!("{number:?}")).collect())
            }
        }
    }

    /// The number in `row`, if there is a finite one.
    pub fn number(&self, row: usize) -> Option<f64> {
        let number = match self {
            Self::Printed { texts, mark } => numbers::parse(&texts[row], *mark)?,
            Self::Exact { numbers, .. } => numbers[row],
        };
        number.is_finite().then_some(number)
    }

    /// Whether `row` stands for a value that was never there.
    pub fn is_blank(&self, row: usize) -> bool {
        match self {
            Self::Printed { texts, .. } => is_blank(&texts[row]),
            Self::Exact { numbers, .. } => numbers[row].is_nan(),
        }
    }

    /// The [digits](numbers::canonical) of each number, or `None` if they were never printed.
    pub fn printed_digits(&self) -> Option<impl Iterator<Item = String>> {
        let Self::Printed { texts, mark } = self else { return None };
        Some(texts.iter().filter_map(|text| numbers::canonical(text, *mark)))
    }

    /// Keeps only `rows`, in that order.
    pub fn select(&mut self, rows: &[usize]) {
        match self {
            Self::Printed { texts, .. } => {
                *texts = rows.iter().map(|&row| std::mem::take(&mut texts[row])).collect();
            }
            Self::Exact { numbers, texts } => {
                *numbers = rows.iter().map(|&row| numbers[row]).collect();
                texts.take();
            }
        }
    }
}

impl From<Cells> for StoredCells {
    fn from(cells: Cells) -> Self {
        match cells {
            Cells::Numbers(numbers) => Self::Exact { numbers, texts: OnceLock::new() },
            Cells::Texts(texts) => Self::Printed { texts, mark: DecimalMark::Point },
        }
    }
}

/// Numbers are compared by their bits, so that a table with a missing one equals itself.
impl PartialEq for StoredCells {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Printed { texts, mark }, Self::Printed { texts: others, mark: other_mark }) => {
                texts == others && mark == other_mark
            }
            (Self::Exact { numbers, .. }, Self::Exact { numbers: others, .. }) => {
                numbers.iter().map(|a| a.to_bits()).eq(others.iter().map(|b| b.to_bits()))
            }
            _ => false,
        }
    }
}
