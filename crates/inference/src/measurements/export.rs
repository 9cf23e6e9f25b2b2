//! Measurements as one table that reads back to the same fit.

use std::collections::BTreeMap;
use std::sync::Arc;

use helicity_table::Cells;

use super::data::Data;
use super::measurement::Measurement;
use super::uncertainty::{Sharing, Size};

/// The columns of the independent errors. JAM's endings declare that they add in quadrature.
const INDEPENDENT: [(Sharing, &str); 3] = [
    (Sharing::Statistical, "stat_u"),
    (Sharing::Systematic, "sys_u"),
    (Sharing::Independent, "error_u"),
];

/// Named columns, of which those with nothing in them are left out.
struct ColumnList<'a> {
    rows: &'a [Measurement],
    columns: Vec<(String, Cells)>,
}

impl ColumnList<'_> {
    fn numbers(&mut self, name: &str, number: impl Fn(usize, &Measurement) -> Option<f64>) {
        let each = self.rows.iter().enumerate().map(|(n, row)| number(n, row).unwrap_or(f64::NAN));
        let numbers: Vec<_> = each.collect();
        if numbers.iter().any(|number| !number.is_nan()) {
            self.columns.push((name.to_owned(), Cells::Numbers(numbers)));
        }
    }

    fn texts(&mut self, name: &str, text: impl Fn(usize, &Measurement) -> Option<String>) {
        let texts: Vec<_> = self.rows.iter().enumerate().map(|(n, row)| text(n, row)).collect();
        if texts.iter().any(Option::is_some) {
            let texts = texts.into_iter().map(Option::unwrap_or_default).collect();
            self.columns.push((name.to_owned(), Cells::Texts(texts)));
        }
    }
}

impl Data {
    /// The measurements as named columns, which a [`DataReader`](crate::DataReader) reads back to
    /// the same fit. NaN marks an empty cell.
    ///
    /// Data sets and matrices are numbered from 1. A data set's shared errors are `shared1_c`,
    /// `shared2_c`, … and its normalisations `norm`, `norm2`, …. Only a planned row has percentages.
    pub fn to_columns(&self) -> Vec<(String, Cells)> {
        let rows = self.measurements();
        let mut list = ColumnList { rows, columns: Vec::new() };
        let data_sets = numbered(rows.iter().map(|row| Some(row.data_set_key())));
        list.texts("data_set", |n, _| data_sets[n].map(|(number, _)| (number + 1).to_string()));
        list.texts("experiment", |_, row| Some(row.experiment().to_owned()));
        list.texts("observable", |_, row| Some(row.observable().to_string()));
        list.texts("target", |_, row| Some(row.target().to_string()));
        list.texts("hadron", |_, row| row.hadron().map(|hadron| hadron.to_string()));
        list.numbers("x", |_, row| Some(row.x()));
        list.numbers("q2", |_, row| Some(row.q2()));
        // Even if it is empty, as that says that the rows are planned.
        let values = rows.iter().map(|row| row.value().unwrap_or(f64::NAN)).collect();
        list.columns.push(("value".to_owned(), Cells::Numbers(values)));
        independent_errors(&mut list);
        shared_errors(&mut list);
        list.numbers("factor", |_, row| row.factor);
        list.numbers("y", |_, row| row.y());
        list.numbers("beam_energy", |_, row| row.beam_energy());
        list.numbers("z_min", |_, row| row.z_range().map(|(low, _)| low));
        list.numbers("z_max", |_, row| row.z_range().map(|(_, high)| high));
        correlations(&mut list);
        list.texts("file", |_, row| row.origin().map(|origin| origin.file().to_owned()));
        list.texts("line", |_, row| row.origin().map(|origin| origin.line().to_string()));
        list.columns
    }
}

/// For each key: its number in order of first appearance, and how often it has come before.
fn numbered<K: Ord>(keys: impl Iterator<Item = Option<K>>) -> Vec<Option<(usize, usize)>> {
    let mut seen = BTreeMap::new();
    let number = |key: Option<K>| {
        let next = seen.len();
        let (number, count) = seen.entry(key?).or_insert((next, 0));
        *count += 1;
        Some((*number, *count - 1))
    };
    keys.map(number).collect()
}

/// The percentage of the prediction that an error is, which only one of a planned row can be.
fn percent_of_prediction(row: &Measurement, size: Size) -> Option<f64> {
    match (row.value(), size) {
        (None, Size::Relative(fraction)) => Some(100.0 * fraction),
        _ => None,
    }
}

fn independent_errors(list: &mut ColumnList) {
    for (sharing, name) in INDEPENDENT {
        let is_own = move |other| other == sharing;
        list.numbers(name, |_, row| {
            row.of_kind(is_own).next().map(|_| row.in_quadrature(is_own, 0.0))
        });
        list.numbers(&format!("%{name}"), |_, row| {
            row.of_kind(is_own)
                .filter_map(|error| percent_of_prediction(row, error.size()))
                .reduce(f64::hypot)
        });
    }
}

fn shared_errors(list: &mut ColumnList) {
    for sharing in [Sharing::Normalisation, Sharing::Shared] {
        let mut sources = BTreeMap::<_, Vec<&str>>::new();
        for row in list.rows {
            let names = sources.entry(row.data_set_key()).or_default();
            for error in row.of_kind(|other| other == sharing) {
                if error.size().amount() != 0.0 && !names.contains(&error.name()) {
                    names.push(error.name());
                }
            }
        }
        for place in 0..sources.values().map(Vec::len).max().unwrap_or(0) {
            let size = |row: &Measurement| {
                let name = *sources[&row.data_set_key()].get(place)?;
                row.of_kind(|other| other == sharing)
                    .find(|at| at.name() == name)
                    .map(|at| at.size())
            };
            let number = place + 1;
            if sharing == Sharing::Normalisation {
                let name = if place == 0 { "norm".to_owned() } else { format!("norm{number}") };
                list.numbers(&name, |_, row| size(row).map(Size::amount));
            } else {
                let name = format!("shared{number}_c");
                let percent = |row: &Measurement| percent_of_prediction(row, size(row)?);
                let absolute =
                    |row: &Measurement| Some(size(row)?.at(row.value().unwrap_or_default()));
                // A source is one column, so with a percentage among its cells they are text.
                if list.rows.iter().any(|row| percent(row).is_some()) {
                    let text = |row: &Measurement| {
                        percent(row)
                            .map(|at| format!("{at:?}%"))
                            .or(absolute(row).map(|at| format!("{at:?}")))
                    };
                    list.texts(&name, |_, row| text(row));
                } else {
                    list.numbers(&name, |_, row| absolute(row));
                }
            }
        }
    }
}

/// `correlation3` is a row's correlation with the third row that has its `matrix`.
fn correlations(list: &mut ColumnList) {
    let rows = list.rows;
    let places =
        numbered(rows.iter().map(|row| row.matrix.as_ref().map(|own| Arc::as_ptr(&own.matrix))));
    list.texts("matrix", |n, _| places[n].map(|(number, _)| (number + 1).to_string()));
    let row_at: BTreeMap<_, _> =
        places.iter().zip(rows).filter_map(|(at, row)| Some(((*at)?, row))).collect();
    for other in 0..places.iter().flatten().map(|&(_, place)| place + 1).max().unwrap_or(0) {
        list.numbers(&format!("correlation{}", other + 1), |n, row| {
            let partner = row_at.get(&(places[n]?.0, other))?;
            Some(row.matrix.as_ref()?.correlation_with(partner.matrix.as_ref()?))
        });
    }
}
