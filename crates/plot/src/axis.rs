//! Axes: their ranges and ticks.

use crate::Label;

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

    /// The scale for `values`, with `margin` of their spread left free at each end.
    pub(crate) fn scale(&self, values: impl Iterator<Item = f64>, margin: f64) -> Scale {
        let mut scale = Scale { log: self.log, start: 0.0, end: 1.0 };
        let given = self.range.map(|(start, end)| (scale.warp(start), scale.warp(end)));
        let automatic = || {
            let finite = values.map(|value| scale.warp(value)).filter(|value| value.is_finite());
            let (low, high) = finite.fold((f64::MAX, f64::MIN), |(a, b), v| (a.min(v), b.max(v)));
            let size = low.abs().max(high.abs());
            let pad = match high - low {
                _ if low > high => return (0.0, 1.0),
                spread if spread <= 1e-12 * size || size < 1e-290 => (0.1 * size).max(0.5),
                _ => margin * high - margin * low,
            };
            ((low - pad).max(f64::MIN), (high + pad).min(f64::MAX))
        };
        let (start, end) = given.filter(|(a, b)| (a - b).is_normal()).unwrap_or_else(automatic);
        (scale.start, scale.end) = (start, end);
        scale
    }
}

/// Takes values to shares of an axis's length.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    log: bool,
    start: f64,
    end: f64,
}

pub(crate) struct Tick {
    pub share: f64,
    /// Minor ticks have none.
    pub label: Option<Label>,
}

impl Scale {
    fn warp(self, value: f64) -> f64 {
        if self.log { value.log10() } else { value }
    }

    /// From 0 at the start of the axis to 1 at its end. Not finite if the value has no place.
    pub fn share(self, value: f64) -> f64 {
        self.share_of_warped(self.warp(value))
    }

    fn share_of_warped(self, warped: f64) -> f64 {
        // Halves keep the differences finite for any two numbers.
        (warped / 2.0 - self.start / 2.0) / (self.end / 2.0 - self.start / 2.0)
    }

    /// Ticks with at most about `most` intervals between the labelled ones.
    pub fn ticks(self, most: f64) -> Vec<Tick> {
        let (low, high) = (self.start.min(self.end), self.start.max(self.end));
        let ticks = if !self.log {
            linear_ticks(low, high, most)
        } else if high - low >= 1.0 {
            decade_ticks(low, high, most)
        } else {
            let ticks = linear_ticks(10_f64.powf(low), 10_f64.powf(high), most.min(4.0));
            ticks.into_iter().map(|(value, label)| (value.log10(), label)).collect()
        };
        let placed =
            ticks.into_iter().map(|(at, label)| Tick { share: self.share_of_warped(at), label });
        placed.filter(|tick| (-1e-9..=1.0 + 1e-9).contains(&tick.share)).collect()
    }
}

/// The smallest of 1, 2 and 5 times a power of ten that is at least `rough`, and its minor intervals.
fn round_step(rough: f64) -> (f64, i64) {
    let decade = 10_f64.powf(rough.log10().floor());
    let choices = [(1.0, 5), (2.0, 4), (5.0, 5)];
    let (factor, minors) = choices
        .into_iter()
        .find(|(factor, _)| factor * decade >= rough * 0.999)
        .unwrap_or((10.0, 5));
    (factor * decade, minors)
}

fn linear_ticks(low: f64, high: f64, most: f64) -> Vec<(f64, Option<Label>)> {
    let (step, minors) = round_step(high / most - low / most);
    let step_exponent = (step.log10() + 1e-9).floor();
    let exponent = (low.abs().max(high.abs()).log10() + 1e-9).floor();
    let label = |value: f64| {
        let shift = if (-3.0..5.0).contains(&exponent) { 0.0 } else { exponent };
        let decimals = (shift - step_exponent).max(0.0) as usize;
        let digits = format!("{:.decimals$}", value / 10_f64.powf(shift));
        let text = match (value == 0.0, shift == 0.0) {
            (true, _) => "0".to_owned(),
            (_, true) => digits,
            (_, false) => format!("{digits}×10^{{{shift}}}"),
        };
        Label::math(&text.replace('-', "−"))
    };
    let minor = step / minors as f64;
    let indices = ((low / minor).floor() as i64..=(high / minor).ceil() as i64).take(200);
    indices
        .map(|n| (n as f64 * minor, (n % minors == 0).then(|| label(n as f64 * minor))))
        .collect()
}

fn decade_ticks(low: f64, high: f64, most: f64) -> Vec<(f64, Option<Label>)> {
    let (stride, _) = round_step(((high - low) / (most + 2.0)).max(1.0));
    let mut ticks = Vec::new();
    for decade in low.floor() as i64..=high.ceil() as i64 {
        let text = match decade {
            0 => "1".to_owned(),
            1 => "10".to_owned(),
            _ => format!("10^{{{decade}}}"),
        };
        let label = (decade % stride as i64 == 0).then(|| Label::math(&text.replace('-', "−")));
        if label.is_some() || stride <= 10.0 {
            ticks.push((decade as f64, label));
        }
        if stride == 1.0 {
            ticks.extend((2..10).map(|n| (decade as f64 + f64::from(n).log10(), None)));
        }
    }
    ticks
}
