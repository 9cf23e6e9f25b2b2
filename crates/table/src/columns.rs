//! Finding a column, and telling what it is for.

use crate::error::{Cause, Error};
use crate::heading::Heading;
use crate::table::{Column, Table};

/// The [stems](Heading::stem) of a column of Bjorken x.
pub const X_STEMS: &[&str] = &["x", "xbj", "xb", "xbjorken", "bjorkenx", "<x>", "meanx"];

/// Stems of a column that only counts the rows.
const INDICES: [&str; 16] = [
    "",
    "index",
    "idx",
    "i",
    "j",
    "k",
    "n",
    "row",
    "no",
    "nr",
    "#",
    "id",
    "bin",
    "point",
    "unnamed:0",
    "level0",
];

/// What the stem of a bin's edge starts or ends with.
const EDGES: [&str; 12] =
    ["low", "high", "lo", "hi", "min", "max", "left", "right", "lower", "upper", "edge", "from"];

/// What the stem of an uncertainty starts with, or ends with.
const ERROR_STARTS: [&str; 5] = ["stat", "sys", "err", "uncert", "total"];
const ERROR_ENDS: [&str; 6] = ["error", "err", "stat", "sys", "unc", "uncertainty"];

/// Steps that differ by less than this share of their mean are even.
const EVEN: f64 = 0.3;

impl Table {
    /// A column's name, taken apart. Its stem is empty if it has none.
    pub fn heading(&self, column: Column) -> Heading {
        Heading::new(self.own_name(column).unwrap_or_default())
    }

    /// The column that a user names, or numbers from 1. Case and spelling count only where they must.
    ///
    /// # Errors
    ///
    /// If no column fits, or several do.
    pub fn named(&self, wanted: &str) -> Result<Column, Error> {
        let heading = Heading::new(wanted);
        let tests: [&dyn Fn(&Column) -> bool; 5] = [
            &|&at| self.name(at) == wanted,
            &|&at| self.name(at).to_lowercase() == wanted.to_lowercase(),
            &|&at| !heading.stem().is_empty() && self.heading(at) == heading,
            &|&at| !heading.stem().is_empty() && self.heading(at).stem() == heading.stem(),
            &|&at| (at.0 + 1).to_string() == wanted,
        ];
        let mut matches = tests.iter().map(|test| self.columns().filter(test).collect::<Vec<_>>());
        let name = wanted.to_owned();
        match matches.find(|found| !found.is_empty()).as_deref() {
            Some(&[column]) => Ok(column),
            Some(several) => Err(self.error(Cause::AmbiguousColumn {
                name,
                numbers: several.iter().map(|at| at.0 + 1).collect(),
            })),
            None => {
                Err(self.error(Cause::UnknownColumn { name, valid: self.listed(self.columns()) }))
            }
        }
    }

    /// The columns whose [stem](Heading::stem) is one of `stems`.
    pub fn with_stem(&self, stems: &[&str]) -> Vec<Column> {
        self.columns().filter(|&column| stems.contains(&self.heading(column).stem())).collect()
    }

    /// The names of the first few of `columns`, for a message.
    #[doc(hidden)]
    pub fn listed(&self, columns: impl IntoIterator<Item = Column>) -> Vec<String> {
        columns.into_iter().take(30).map(|column| self.name(column)).collect()
    }

    /// The columns of numbers that are not `taken`, nor named as an index, an uncertainty or the
    /// edge of a bin.
    pub fn others(&self, taken: &[Column]) -> Vec<Column> {
        let is_free = |column: &Column| self.numeric[column.0] && !taken.contains(column);
        let is_extra =
            |column| self.is_index(column) || self.is_uncertainty(column) || self.is_edge(column);
        self.columns().filter(is_free).filter(|&column| !is_extra(column)).collect()
    }

    /// Those of the [`others`](Self::others) that could be the abscissa: the evenly spaced ones, or
    /// else those that only rise or fall. A count of the rows is none, unless it is all there is.
    pub fn possible_abscissae(&self, taken: &[Column]) -> Vec<Column> {
        let (free, is_pair) = (self.others(taken), self.others(&[]).len() == 2);
        let those = |test: fn(&[f64]) -> bool| {
            let passes = |&column: &Column| {
                self.numbers(column)
                    .is_ok_and(|values| test(&values) && (is_pair || !counts_rows(&values)))
            };
            Some(free.iter().copied().filter(passes).collect::<Vec<_>>())
                .filter(|found| !found.is_empty())
        };
        let has_count = !is_pair
            && free
                .iter()
                .any(|&column| self.numbers(column).is_ok_and(|values| counts_rows(&values)));
        let found = those(is_even).or_else(|| those(is_monotonic).filter(|_| !has_count));
        // Of a lone pair with nothing to tell them apart, the first is the abscissa by custom.
        let is_lone_pair =
            is_pair && self.numeric.iter().filter(|&&is_numeric| is_numeric).count() == 2;
        match found {
            Some(found)
                if found.len() == 1
                    && (!is_lone_pair || found[0] == free[0] || those(is_even).is_some()) =>
            {
                found
            }
            _ if is_lone_pair => free.into_iter().take(1).collect(),
            found => found.unwrap_or(free),
        }
    }

    /// Whether a column's name says that it counts the rows, and its cells are whole numbers.
    pub fn is_index(&self, column: Column) -> bool {
        let is_named = self.has_header() && INDICES.contains(&self.heading(column).stem());
        let is_whole = |values: Vec<f64>| values.iter().all(|value| value.fract() == 0.0);
        is_named && (self.own_name(column) == Some("") || self.numbers(column).is_ok_and(is_whole))
    }

    /// Whether a column's name says that it holds an uncertainty.
    pub fn is_uncertainty(&self, column: Column) -> bool {
        let heading = self.heading(column);
        let stem = heading.stem().trim_end_matches(['+', '-']);
        // `delta_sigma` is a quantity, unless there is also a column `delta`.
        let of_another = self
            .name(column)
            .strip_suffix("_sigma")
            .is_some_and(|name| self.columns().any(|at| self.name(at) == name));
        of_another
            || ERROR_STARTS.iter().any(|start| stem.starts_with(start))
            || ERROR_ENDS.iter().any(|end| stem.ends_with(end))
    }

    /// Whether a column's name says that it holds one edge of a bin, as `x LOW` or `x_max` does.
    pub fn is_edge(&self, column: Column) -> bool {
        let heading = self.heading(column);
        let variable = |stem: &str| {
            EDGES
                .iter()
                .filter_map(|edge| stem.strip_suffix(edge).or(stem.strip_prefix(edge)))
                .map(String::from)
                .min_by_key(String::len)
        };
        // A lone `eta_max` or `phi` is a variable of its own, so a longer name needs its partner.
        let has_partner = |own: &String| {
            self.columns()
                .any(|at| at != column && variable(self.heading(at).stem()).as_ref() == Some(own))
        };
        variable(heading.stem())
            .is_some_and(|own| ["", "x", "bin"].contains(&own.as_str()) || has_partner(&own))
    }
}

fn counts_rows(values: &[f64]) -> bool {
    [0.0, 1.0]
        .iter()
        .any(|first| values.iter().enumerate().all(|(n, value)| *value == first + n as f64))
}

fn is_monotonic(values: &[f64]) -> bool {
    values.is_sorted_by(|a, b| a < b) || values.is_sorted_by(|a, b| a > b)
}

/// In any order.
fn is_even(values: &[f64]) -> bool {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let [first, .., last] = sorted[..] else { return false };
    let step = (last - first) / (sorted.len() - 1) as f64;
    sorted
        .iter()
        .enumerate()
        .all(|(n, value)| (value - first - n as f64 * step).abs() < EVEN * step)
}
