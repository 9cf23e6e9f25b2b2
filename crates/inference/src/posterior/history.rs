//! What a posterior was fitted to, so that nothing is counted twice or taken for measured.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::{Measurement, Warning};

/// The points of a fit, and of the fits that gave it its prior.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct History {
    /// The target, hadron, x and Q² of each. The values are left out, as they differ between g1 and
    /// the asymmetry of the same events.
    measured: BTreeSet<String>,
    planned: usize,
    /// Whether the first prior was a posterior whose file has no history.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_partial: bool,
}

impl History {
    /// For a file that does not say.
    pub fn unknown() -> Self {
        Self { is_partial: true, ..Self::default() }
    }

    pub fn followed_by(mut self, rows: &[Measurement]) -> Self {
        self.measured.extend(places(rows));
        self.planned += rows.iter().filter(|row| row.value().is_none()).count();
        self
    }

    pub fn planned(&self) -> Option<Warning> {
        (self.planned > 0).then_some(Warning::PosteriorHasPlanned { count: self.planned })
    }

    /// Reasons to doubt a fit to `rows` whose prior has this history.
    pub fn warnings_for(&self, rows: &[Measurement]) -> impl Iterator<Item = Warning> {
        let count = places(rows).filter(|place| self.measured.contains(place)).count();
        let again = (count > 0).then_some(Warning::FittedBefore { count });
        [again, self.is_partial.then_some(Warning::UnknownHistory), self.planned()]
            .into_iter()
            .flatten()
    }
}

fn places(rows: &[Measurement]) -> impl Iterator<Item = String> {
    rows.iter().filter(|row| row.value().is_some()).map(|row| {
        let hadron = row.hadron().map_or(String::new(), |hadron| format!(" {hadron}"));
        format!("{}{hadron} {:.1e} {:.1e}", row.target(), row.x(), row.q2())
    })
}
