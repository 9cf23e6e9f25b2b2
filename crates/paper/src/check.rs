//! One published number beside ours.

use helicity_data::Published;
use serde::Serialize;

use crate::documented::Documented;
use crate::table::{ResultTable, TableCell};

/// A comparison with a published number.
///
/// It agrees when the two differ by no more than their errors added, plus half a unit of the last
/// published digit. Where the paper gives no error, its `note` in `results.json` states the rule.
/// Our error counts only up to its documented size, so a noisier result agrees no more easily.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Check {
    id: String,
    published: f64,
    published_error: Option<f64>,
    computed: f64,
    computed_error: f64,
    agrees: bool,
    tolerance: f64,
    /// The documented outcome.
    expected_to_agree: bool,
    note: String,
    #[serde(skip)]
    decimals: usize,
    #[serde(skip)]
    documented: &'static Documented,
}

/// The published number with this id, which the caller knows to exist.
pub(crate) fn published(id: &str) -> &'static Published {
    helicity_data::published(id).unwrap_or_else(|| panic!("{id} is not in published.json"))
}

/// A published number as it was printed.
pub(crate) fn published_cell(id: &str) -> TableCell {
    let entry = published(id);
    shown(entry.value(), entry.error(), entry.decimals())
}

fn shown(value: f64, error: Option<f64>, decimals: usize) -> TableCell {
    error.map_or(TableCell::Number(value, decimals), |error| {
        TableCell::Measured(value, error, decimals)
    })
}

impl Check {
    /// Compares with the published number of the same id.
    pub(crate) fn new(id: &str, computed: f64, computed_error: f64) -> Self {
        Self::against(id, id, (computed, computed_error))
    }

    /// Compares our value and error with the published number of another id.
    pub(crate) fn against(id: &str, published_id: &str, ours: (f64, f64)) -> Self {
        let entry = published(published_id);
        let theirs = entry.error().unwrap_or(0.0) + entry.half_unit();
        let check = Self::within(id, entry.value(), ours, |error| theirs + error);
        Self { published_error: entry.error(), decimals: entry.decimals(), ..check }
    }

    /// `tolerance` is given as much of our error as counts.
    pub(crate) fn within(
        id: &str,
        published: f64,
        ours: (f64, f64),
        tolerance: impl Fn(f64) -> f64,
    ) -> Self {
        let documented = Documented::of(id);
        let tolerance = tolerance(ours.1.min(documented.error));
        Self {
            id: id.to_owned(),
            published,
            published_error: None,
            computed: ours.0,
            computed_error: ours.1,
            agrees: (published - ours.0).abs() <= tolerance,
            tolerance,
            expected_to_agree: documented.agrees,
            note: String::new(),
            decimals: 4,
            documented,
        }
    }

    /// Compares with a published lower bound.
    pub(crate) fn at_least(id: &str, computed: f64) -> Self {
        let check = Self::new(id, computed, 0.0);
        Self { agrees: check.agrees || computed > check.published, ..check }
    }

    pub(crate) fn with_note(self, note: &str) -> Self {
        Self { note: note.to_owned(), ..self }
    }

    /// The id, such as `table1.nf3.alpha_G`.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The published number.
    pub fn published(&self) -> f64 {
        self.published
    }

    /// Our number.
    pub fn computed(&self) -> f64 {
        self.computed
    }

    /// Our number's error.
    pub fn computed_error(&self) -> f64 {
        self.computed_error
    }

    /// Whether the two agree.
    pub fn agrees(&self) -> bool {
        self.agrees
    }

    /// Whether the outcome, agreement or not, is the documented one, and so are our value and error.
    pub fn is_as_documented(&self) -> bool {
        self.agrees == self.expected_to_agree
            && self.documented.is_met_by(self.computed, self.computed_error)
    }
}

pub(crate) fn table<'a>(checks: impl IntoIterator<Item = &'a Check>) -> ResultTable {
    let columns = [
        ("name", "Quantity"),
        ("published", "Published"),
        ("computed", "Ours"),
        ("tolerance", "Tolerance"),
        ("outcome", "Outcome"),
        ("note", "Note"),
        ("id", "Id"),
    ];
    let mut table = ResultTable::new("comparison", columns);
    for check in checks {
        let outcome = match (check.agrees, check.is_as_documented()) {
            (true, true) => "agrees",
            (false, true) => "differs",
            (true, false) => "agrees, but NOT AS DOCUMENTED",
            (false, false) => "differs, NOT AS DOCUMENTED",
        };
        let decimals = (check.decimals + 1).clamp(3, 6);
        table.push([
            check.documented.name.as_str().into(),
            shown(check.published, check.published_error, check.decimals),
            shown(
                check.computed,
                Some(check.computed_error).filter(|&error| error > 0.0),
                decimals,
            ),
            TableCell::Number(check.tolerance, decimals),
            outcome.into(),
            check.note.as_str().into(),
            check.id.as_str().into(),
        ]);
    }
    table
}

#[cfg(test)]
mod tests {
    use super::Check;

    #[test]
    fn agreement_is_within_both_errors_and_half_a_digit() {
        // Published as 2.300 ± 0.004.
        let agrees = |computed| Check::new("table1.nf3.alpha_G", computed, 0.001).agrees();
        assert!(agrees(2.3054) && agrees(2.2946));
        assert!(!agrees(2.3056) && !agrees(2.2944) && !agrees(f64::NAN));
    }

    #[test]
    fn a_noisier_result_agrees_no_more_easily() {
        let noisy = |computed| Check::new("table1.nf3.alpha_G", computed, 1.0);
        assert!(!noisy(2.31).agrees() && !noisy(2.29704).is_as_documented());
    }

    #[test]
    fn a_known_difference_is_one_value_only() {
        let is_known = |computed| Check::new("born.phi_G", computed, 0.024).is_as_documented();
        assert!(is_known(-0.7685));
        assert!(!is_known(-0.769) && !is_known(-1.146) && !is_known(f64::NAN));
    }
}
