//! A collection of measurements, and the cuts on it.

use std::collections::BTreeSet;
use std::fmt;

use helicity_table::Text;
use serde::Serialize;

use crate::{Error, Measurement, Warning};

/// Measurements, with whatever was noticed in reading them.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Data {
    pub(crate) measurements: Vec<Measurement>,
    pub(crate) warnings: Vec<Warning>,
}

/// What the cuts removed. A point that fails both counts under x.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Removed {
    total: usize,
    by_x: usize,
    by_q2: usize,
    x_start: f64,
    q2_min: f64,
}

impl Data {
    /// The published g1 of EMC, SMC, COMPASS, HERMES, E142, E143 and E154, for x ≤ 0.2.
    pub fn built_in() -> Self {
        let table = Self::reader().parse(&Text::new("built-in", helicity_data::g1_table()));
        Self::from_table(&table.expect("the embedded table is valid"), None)
            .expect("its rows are valid")
    }

    /// These measurements and `others`.
    pub fn with(mut self, others: Self) -> Self {
        self.measurements.extend(others.measurements);
        self.warnings.extend(others.warnings);
        self
    }

    /// The measurements.
    pub fn measurements(&self) -> &[Measurement] {
        &self.measurements
    }

    /// What was noticed in reading them.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Those with x < `x_start` and Q² > `q2_min`, by target, experiment and x. Sorting them makes a
    /// fit independent of the order of the rows, to the last digit.
    pub(crate) fn cut(&self, x_start: f64, q2_min: f64) -> Result<(Self, Removed), Error> {
        let all = &self.measurements;
        let mut kept: Vec<_> =
            all.iter().filter(|at| at.x() < x_start && at.q2() > q2_min).cloned().collect();
        let by_x = all.iter().filter(|at| at.x() >= x_start).count();
        let by_q2 = all.len() - by_x - kept.len();
        let removed = Removed { total: all.len(), by_x, by_q2, x_start, q2_min };
        if kept.is_empty() {
            return Err(Error::NoPoints(removed));
        }
        kept.sort_by(|a, b| {
            (a.target(), a.experiment(), a.numbers()).cmp(&(
                b.target(),
                b.experiment(),
                b.numbers(),
            ))
        });
        let measured: Vec<_> = kept.iter().filter(|at| at.value().is_some()).collect();
        let distinct: BTreeSet<_> = measured.iter().map(|at| (at.target(), at.numbers())).collect();
        let (count, mut warnings) = (measured.len() - distinct.len(), self.warnings.clone());
        warnings.extend((count > 0).then_some(Warning::Repeated { count }));
        warnings.extend(measured.is_empty().then_some(Warning::OnlyPlanned));
        Ok((Self { measurements: kept, warnings }, removed))
    }
}

impl FromIterator<Measurement> for Data {
    fn from_iter<I: IntoIterator<Item = Measurement>>(measurements: I) -> Self {
        Self { measurements: measurements.into_iter().collect(), warnings: Vec::new() }
    }
}

impl Removed {
    /// The points before the cuts.
    pub fn total(self) -> usize {
        self.total
    }

    /// Those at or above x_start.
    pub fn by_x(self) -> usize {
        self.by_x
    }

    /// Those at or below the smallest Q².
    pub fn by_q2(self) -> usize {
        self.by_q2
    }
}

impl fmt::Display for Removed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { total, by_x, by_q2, x_start, q2_min } = self;
        write!(
            f,
            "of {total} points, the cut x < x_start = {x_start} removes {by_x}, and the cut Q² > \
             q2_min = {q2_min} removes {by_q2}"
        )
    }
}
