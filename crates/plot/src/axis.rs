//! Axes and their ranges.

use crate::Label;
use crate::scale::AxisScale;

/// A range narrower than this share of its ends has too few digits for ticks.
const NARROWEST: f64 = 1e-11;

/// An axis with its title.
#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    pub(crate) title: Label,
    log: bool,
    range: Option<(f64, f64)>,
}

impl Axis {
    /// A linear axis that covers the data.
    pub fn linear(title: Label) -> Self {
        Self { title, log: false, range: None }
    }

    /// A logarithmic axis that covers the data. Values that are not above zero are left out.
    pub fn log(title: Label) -> Self {
        Self { title, log: true, range: None }
    }

    /// Runs from `start` to `end`, in either order. Curves are clipped to it.
    pub fn with_range(self, start: f64, end: f64) -> Self {
        Self { range: Some((start, end)), ..self }
    }

    /// The scale for `values`, with `margin` of their spread left free at each end, and about
    /// `intervals` between its labels.
    pub(crate) fn scale(
        &self,
        values: impl Iterator<Item = f64>,
        margin: f64,
        intervals: f64,
    ) -> AxisScale {
        let intervals = intervals.round().max(2.0) as usize;
        let unit = AxisScale { log: self.log, start: 0.0, end: 1.0, intervals, minor: false };
        let is_wide = |&(a, b): &(f64, f64)| {
            let size = a.abs().max(b.abs()).max(f64::from(self.log));
            size.is_finite() && size > 1e-290 && (a - b).abs() > NARROWEST * size
        };
        let automatic = || {
            let finite = values.map(|value| unit.warp(value)).filter(|value| value.is_finite());
            let (low, high) = finite.fold((f64::MAX, f64::MIN), |(a, b), v| (a.min(v), b.max(v)));
            let pad = match (low > high, is_wide(&(low, high))) {
                (true, _) => return (0.0, 1.0),
                (_, true) => margin * high - margin * low,
                (_, false) => (0.1 * low.abs()).max(0.5),
            };
            ((low - pad).max(f64::MIN), (high + pad).min(f64::MAX))
        };
        let given = self.range.map(|(start, end)| (unit.warp(start), unit.warp(end)));
        let (start, end) = given.filter(is_wide).unwrap_or_else(automatic);
        AxisScale { start, end, ..unit }
    }
}
