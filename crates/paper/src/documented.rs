//! What each comparison is documented to give. These numbers are only ever compared with.

use std::sync::LazyLock;

use serde::Deserialize;

/// Values are recorded to five decimals.
const PRECISION: f64 = 1e-5;

static ALL: LazyLock<Vec<Documented>> = LazyLock::new(|| {
    let mut reader = csv::Reader::from_reader(&include_bytes!("../documented.csv")[..]);
    reader.deserialize().collect::<Result<_, _>>().expect("the embedded file is valid")
});

/// Our own result for one comparison, as `documented.csv` records it.
#[derive(Debug, Clone, PartialEq, Deserialize)]
pub(crate) struct Documented {
    id: String,
    /// The quantity in words, in the markup of [`crate::markup`].
    pub name: String,
    value: f64,
    /// Our error, rounded up.
    pub error: f64,
    pub agrees: bool,
}

impl Documented {
    /// The record with this id, which the caller knows to exist.
    pub fn of(id: &str) -> &'static Self {
        ALL.iter().find(|at| at.id == id).unwrap_or_else(|| panic!("{id} is not in documented.csv"))
    }

    /// Whether a result is this one, and no noisier.
    pub fn is_met_by(&self, value: f64, error: f64) -> bool {
        (value - self.value).abs() <= PRECISION && error <= self.error
    }
}
