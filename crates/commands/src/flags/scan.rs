//! Flags that take a number, a list, or a range such as `1e-8:1e-1:50`.

use std::str::FromStr;

use anyhow::Result;
use helicity_evolution::limits;
use serde::Deserialize;

use crate::error::require;
use crate::output::cell::rounded;
use crate::output::fields::Fields;

/// The values of one flag, when each is a separate piece of work.
pub(crate) const MOST_RUNS: usize = 1000;

/// `count` values from `first` to `last`.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(from = "f64")]
pub(crate) struct Span {
    first: f64,
    last: f64,
    count: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Spacing {
    Even,
    Logarithmic,
}

/// The values of one flag.
#[derive(Debug, Clone)]
pub(crate) struct ScannedFlag {
    name: &'static str,
    pub values: Vec<f64>,
}

impl From<f64> for Span {
    fn from(value: f64) -> Self {
        Self { first: value, last: value, count: 1 }
    }
}

impl FromStr for Span {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parsed = match text.split(':').map(str::trim).collect::<Vec<_>>()[..] {
            [one] => one.parse().ok().map(|value: f64| value.into()),
            [first, last, count] => (first.parse().ok().zip(last.parse().ok()))
                .zip(count.parse().ok().filter(|&count| count >= 2))
                .map(|((first, last), count)| Self { first, last, count }),
            _ => None,
        };
        parsed.ok_or_else(|| {
            "give a number, or FIRST:LAST:COUNT with a count of 2 or more".to_owned()
        })
    }
}

impl ScannedFlag {
    /// The values of the flag `name`, or else `usual`.
    pub fn new(
        name: &'static str,
        spans: &[Span],
        spacing: Spacing,
        usual: &[f64],
    ) -> Result<Self> {
        let count = spans.iter().fold(0_usize, |sum, span| sum.saturating_add(span.count));
        require!(
            count <= limits::POINTS,
            "{count} values of {name} are past the limit of {}",
            limits::POINTS
        );
        let mut values = if spans.is_empty() { usual.to_vec() } else { Vec::with_capacity(count) };
        for &Span { first, last, count } in spans {
            require!(
                count == 1 || spacing == Spacing::Even || first.min(last) > 0.0,
                "the range of {name} from {first} to {last} is spaced in the logarithm, so it must be above zero"
            );
            let between = |n: usize| {
                let mix = |a: f64, b: f64| a + (b - a) * n as f64 / (count - 1) as f64;
                match spacing {
                    Spacing::Even => mix(first, last),
                    Spacing::Logarithmic => 10_f64.powf(mix(first.log10(), last.log10())),
                }
            };
            // Rounding makes the middle of 0.1:0.3:3 the number that a user would type.
            values.push(first);
            values.extend((1..count - 1).map(|n| rounded(between(n), 15)));
            values.extend((count > 1).then_some(last));
        }
        Ok(Self { name, values })
    }

    pub fn is_single(&self) -> bool {
        self.values.len() == 1
    }

    /// The value for `settings`, unless there are several.
    pub fn setting(&self) -> Option<f64> {
        self.is_single().then(|| self.values[0])
    }

    /// The column that tells the rows of `value` from the others, if there are others.
    pub fn label(&self, value: f64) -> Vec<(&'static str, f64)> {
        if self.is_single() { Vec::new() } else { vec![(self.name, value)] }
    }
}

/// Labels as the first keys of a record.
pub(crate) fn record(labels: &[(&str, f64)]) -> Fields {
    labels.iter().copied().collect()
}

/// Labels as `nf = 3, x0 = 0.01`.
pub(crate) fn words(labels: &[(&str, f64)]) -> String {
    labels
        .iter()
        .map(|(name, value)| format!("{name} = {}", rounded(*value, 4)))
        .collect::<Vec<_>>()
        .join(", ")
}

/// Labels as the start of a message.
pub(crate) fn prefix(labels: &[(&str, f64)]) -> String {
    if labels.is_empty() { String::new() } else { format!("at {}: ", words(labels)) }
}

/// Says in an error which run of a scan it comes from.
pub(crate) fn located<T>(labels: &[(&str, f64)], result: Result<T>) -> Result<T> {
    result.map_err(|error| {
        if labels.is_empty() { error } else { error.context(format!("at {}", words(labels))) }
    })
}

/// The largest error of the runs of a scan, if all are known.
pub(crate) fn worst(mut errors: impl Iterator<Item = Option<f64>>) -> Option<f64> {
    errors.try_fold(0.0, |worst, error| Some(error?.max(worst)))
}
