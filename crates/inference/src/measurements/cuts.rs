//! The cuts in x and Q², and what they remove.

use std::fmt;

use serde::Serialize;

use super::data::Data;
use super::measurement::Measurement;
use super::repeats;
use crate::{Error, Warning};

/// Reasons that are given for there being no measurement at all.
const MOST_REASONS: usize = 3;

/// Points are kept if x < `x_start` and `q2_min` < Q² ≤ `q2_max`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub(crate) struct Cuts {
    pub x_start: f64,
    pub q2_min: f64,
    pub q2_max: Option<f64>,
}

/// What the cuts removed. A point that fails both counts under x.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Removed {
    total: usize,
    by_x: usize,
    by_q2: usize,
    #[serde(flatten)]
    cuts: Cuts,
    by_q2_max: usize,
}

impl Cuts {
    /// The points that pass, by data set and x, with the warnings of a fit to them. Sorting them
    /// makes a fit independent of the order of the rows, to the last digit.
    pub fn apply(self, data: &Data) -> Result<(Vec<Measurement>, Removed, Vec<Warning>), Error> {
        let all = data.measurements();
        let (mut kept, mut removed) =
            (Vec::new(), Removed { total: all.len(), by_x: 0, by_q2: 0, cuts: self, by_q2_max: 0 });
        for measurement in all {
            if measurement.x() >= self.x_start {
                removed.by_x += 1;
            } else if measurement.q2() <= self.q2_min {
                removed.by_q2 += 1;
            } else if self.q2_max.is_some_and(|q2_max| measurement.q2() > q2_max) {
                removed.by_q2_max += 1;
            } else {
                kept.push(measurement.clone());
            }
        }
        let is_reason = |warning: &&Warning| {
            matches!(warning, Warning::LeftOut { .. } | Warning::FileLeftOut { .. })
        };
        let reasons: Vec<_> = data
            .warnings()
            .iter()
            .filter(is_reason)
            .take(MOST_REASONS)
            .map(Warning::to_string)
            .collect();
        if all.is_empty() && !reasons.is_empty() {
            return Err(Error::NothingToFit { reasons });
        }
        if kept.is_empty() {
            return Err(Error::NoPoints(removed));
        }
        kept.sort_by(Measurement::order);
        let warnings = [data.warnings(), &repeats::warnings(&kept)].concat();
        Ok((kept, removed, warnings))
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

    /// Those above the largest Q².
    pub fn by_q2_max(self) -> usize {
        self.by_q2_max
    }
}

impl fmt::Display for Removed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { total, by_x, by_q2, cuts: Cuts { x_start, q2_min, q2_max }, by_q2_max } = self;
        write!(
            f,
            "of {total} points, the cut x < x_start = {x_start} removes {by_x}, and the cut Q² > \
             q2_min = {q2_min} removes {by_q2}"
        )?;
        q2_max
            .map_or(Ok(()), |q2_max| write!(f, ", and Q² ≤ q2_max = {q2_max} removes {by_q2_max}"))
    }
}
