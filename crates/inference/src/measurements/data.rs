//! A collection of measurements, with how they were read.

use std::collections::BTreeSet;
use std::path::Path;

use helicity_table::{Reader, Table, Text};

use super::kinds::{Observable, Target};
use super::measurement::Measurement;
use super::reader::DataReader;
use super::reading::Reading;
use crate::{Error, Sharing, Warning};

/// Names in one message.
const MOST_NAMES: usize = 30;

/// Measurements, with whatever was noticed in reading them.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Data {
    pub(crate) measurements: Vec<Measurement>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) readings: Vec<Reading>,
}

impl Data {
    /// The published g1 of EMC, SMC, COMPASS, HERMES, E142, E143 and E154, for x ≤ 0.2.
    pub fn built_in() -> Self {
        let text = Text::new("built-in", helicity_data::g1_table());
        // Its comments are only its credits.
        let reader = DataReader::new().with_columns("comments=label");
        reader.and_then(|reader| reader.parse(&text)).expect("the embedded table is valid")
    }

    /// A reader that knows the usual names, and so finds a header in a comment.
    pub fn reader() -> Reader {
        let hints = ["x", "<x>", "q2", "g1", "g1p", "g1d", "g1n", "stat"];
        Reader::new().with_hints(&hints)
    }

    /// The measurements in a table, as a [`DataReader`] finds them. `target` is for a table that
    /// names none.
    ///
    /// # Errors
    ///
    /// As [`DataReader::read`] and [`check_errors`](Self::check_errors).
    pub fn from_table(table: &Table, target: Option<Target>) -> Result<Self, Error> {
        let data = DataReader::new().with_target(target).of_table(table)?;
        data.check_errors().map(|()| data)
    }

    /// These measurements and `others`. No data set of one is merged with one of the other.
    pub fn with(mut self, mut others: Self) -> Self {
        let tables = self.measurements.iter().map(|own| own.data_set.table + 1).max().unwrap_or(0);
        others.measurements.iter_mut().for_each(|other| other.data_set.table += tables);
        self.measurements.extend(others.measurements);
        self.warnings.extend(others.warnings);
        self.readings.extend(others.readings);
        self
    }

    /// The same without the measurements that `name` fits.
    ///
    /// A name is that of an experiment, a file or an observable, in any case. It may end in a target,
    /// as `HERMES:d` does. A file may be given without its folder and its extension.
    ///
    /// # Errors
    ///
    /// If it fits none.
    pub fn without(self, name: &str) -> Result<Self, Error> {
        self.without_each(&[name])
    }

    /// The same for several names, which may overlap.
    ///
    /// # Errors
    ///
    /// If one fits no measurement.
    pub fn without_each(mut self, names: &[impl AsRef<str>]) -> Result<Self, Error> {
        let mut is_kept = vec![true; self.measurements.len()];
        for name in names {
            self.rows_named(name.as_ref())?.into_iter().for_each(|row| is_kept[row] = false);
        }
        let mut is_kept = is_kept.into_iter();
        self.measurements.retain(|_| is_kept.next() == Some(true));
        Ok(self)
    }

    /// The measurements.
    pub fn measurements(&self) -> &[Measurement] {
        &self.measurements
    }

    /// What was noticed in reading them.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// How each table was read.
    pub fn readings(&self) -> &[Reading] {
        &self.readings
    }

    /// Checks that every measurement has an independent error, once any matrices have been given.
    ///
    /// # Errors
    ///
    /// If one has none. The error names it.
    pub fn check_errors(&self) -> Result<(), Error> {
        let bare = self
            .measurements
            .iter()
            .find(|row| row.of_kind(Sharing::is_independent).next().is_none());
        bare.map_or(Ok(()), |row| Err(row.blame(Error::NoIndependentError)))
    }

    /// The places of the measurements that `name` fits, as [`without`](Self::without) takes it.
    pub(super) fn rows_named(&self, name: &str) -> Result<Vec<usize>, Error> {
        let those = |name: &str, target: Option<Target>| -> Vec<usize> {
            let (lower, observable) = (name.to_lowercase(), name.parse::<Observable>().ok());
            let by = |is_named: &dyn Fn(&Measurement) -> bool| -> Vec<usize> {
                let fits = |row: &Measurement| {
                    target.is_none_or(|own| own == row.target()) && is_named(row)
                };
                (0..self.measurements.len()).filter(|&row| fits(&self.measurements[row])).collect()
            };
            // A file that is called g1.csv is not all of g1.
            let named = by(&|row| names_of(row).any(|own| own.to_lowercase() == lower));
            if named.is_empty() { by(&|row| Some(row.observable()) == observable) } else { named }
        };
        let mut rows = those(name, None);
        if let Some((name, target)) = name.rsplit_once(':').filter(|_| rows.is_empty()) {
            rows = target.parse().map_or(Vec::new(), |target| those(name, Some(target)));
        }
        if rows.is_empty() {
            let known: BTreeSet<_> =
                self.measurements.iter().map(Measurement::experiment).collect();
            let known = known.into_iter().take(MOST_NAMES).map(String::from).collect();
            return Err(Error::UnknownDataSet { name: name.to_owned(), known });
        }
        Ok(rows)
    }
}

/// Its experiment, and its file's path, name and stem.
fn names_of(measurement: &Measurement) -> impl Iterator<Item = &str> {
    let of_file = measurement.origin().into_iter().flat_map(|origin| {
        let path = Path::new(origin.file());
        let parts = [Some(path.as_os_str()), path.file_name(), path.file_stem()];
        parts.into_iter().filter_map(|part| part?.to_str())
    });
    [measurement.experiment()].into_iter().chain(of_file)
}

impl FromIterator<Measurement> for Data {
    fn from_iter<I: IntoIterator<Item = Measurement>>(measurements: I) -> Self {
        Self { measurements: measurements.into_iter().collect(), ..Self::default() }
    }
}
