//! An axis as one of plotters' coordinates.
//!
//! Plotters chooses the ticks and places the values. It is given numbers of a tame size, since its
//! own coordinates lose their ticks on a span below 2e-16 and overflow on one above 1e308.

use std::ops::Range;

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};
use plotters::coord::types::RangedCoordf64;

use crate::Label;

/// Points further outside the frame than this many frames are pulled in, to keep numbers short.
const FAR: f64 = 1e3;

/// Minor ticks mark each decade if labels are at most this many decades apart.
const MARKED_DECADES: f64 = 10.0;

/// A linear or logarithmic range. Its values are the data's, with their logarithm taken if need be.
#[derive(Debug, Clone, Copy)]
pub(crate) struct AxisScale {
    pub log: bool,
    pub start: f64,
    pub end: f64,
    /// About how many intervals the labelled ticks may make.
    pub intervals: usize,
    /// Whether plotters is offered the minor ticks instead.
    pub minor: bool,
}

impl AxisScale {
    /// A datum as a value of this scale. It is not finite if it has no place.
    pub fn warp(self, datum: f64) -> f64 {
        if self.log { datum.log10() } else { datum }
    }

    /// From 0 at the start of the axis to 1 at its end.
    pub fn share(self, value: f64) -> f64 {
        // Halves keep the differences finite for any two numbers.
        (value / 2.0 - self.start / 2.0) / (self.end / 2.0 - self.start / 2.0)
    }

    pub fn ticks(self) -> Vec<f64> {
        let (mut ticks, step) = self.round_numbers();
        if self.minor && self.has_decades() && step == 1.0 {
            let inside = |&decade: &f64| (2..10).map(move |n| decade + f64::from(n).log10());
            ticks = ticks.iter().flat_map(inside).collect();
        } else if self.minor {
            let leading = (step / 10_f64.powf(exponent(step))).round();
            let parts = match self.has_decades() {
                true if step <= MARKED_DECADES => step as u32,
                true => 1,
                false => 5 - u32::from(leading == 2.0),
            };
            let inside = |&tick: &f64| {
                (1..parts).map(move |n| tick + step * (f64::from(n) / f64::from(parts)))
            };
            ticks = ticks.iter().flat_map(inside).collect();
        }
        let is_linear_on_log = self.log && !self.has_decades();
        let values =
            ticks.into_iter().map(|tick| if is_linear_on_log { tick.log10() } else { tick });
        values.filter(|&value| (-1e-9..=1.0 + 1e-9).contains(&self.share(value))).collect()
    }

    pub fn label(self, tick: f64) -> Label {
        let text = match tick {
            0.0 if self.has_decades() => "1".to_owned(),
            1.0 if self.has_decades() => "10".to_owned(),
            _ if self.has_decades() => format!("10^{{{tick}}}"),
            0.0 if !self.log => "0".to_owned(),
            _ => {
                let (low, high) = self.ends();
                let power = Some(exponent(low.abs().max(high.abs())))
                    .filter(|power| !(-3.0..5.0).contains(power));
                let decimals =
                    (power.unwrap_or(0.0) - exponent(self.round_numbers().1)).max(0.0) as usize;
                let value = if self.log { 10_f64.powf(tick) } else { tick };
                match power {
                    Some(power) => {
                        format!("{:.decimals$}×10^{{{power}}}", value / 10_f64.powf(power))
                    }
                    None => format!("{value:.decimals$}"),
                }
            }
        };
        Label::math(&text.replace('-', "−"))
    }

    fn has_decades(self) -> bool {
        self.log && (self.end - self.start).abs() >= 1.0
    }

    /// The ends of the numbers that the labels count in: decades, or the data themselves.
    fn ends(self) -> (f64, f64) {
        let number = |value: f64| {
            if self.log && !self.has_decades() { 10_f64.powf(value).min(f64::MAX) } else { value }
        };
        (number(self.start.min(self.end)), number(self.start.max(self.end)))
    }

    /// Plotters' choice of round numbers, with one more before the first, and their step.
    fn round_numbers(self) -> (Vec<f64>, f64) {
        let (low, high) = self.ends();
        // In this unit every step is a whole number, and plotters' sums are exact.
        let unit = 10_f64.powf((exponent(high / 2.0 - low / 2.0) - 2.0).max(-305.0));
        let most = match (self.has_decades(), self.log) {
            // A power of ten with one digit is a narrow label.
            (true, _) if low.abs().max(high.abs()) < 10.0 => self.intervals + 3,
            (false, true) => self.intervals.min(4) + 1,
            _ => self.intervals + 1,
        };
        let range = RangedCoordf64::from(low / unit - 1e-6..high / unit + 1e-6);
        let choice =
            (most..most + 8).map(|most| range.key_points(most)).find(|ticks| ticks.len() > 1);
        let Some([first, second, ..]) = choice.as_deref() else { return (Vec::new(), 1.0) };
        let (step, first) = ((second - first).round(), first.round());
        if self.has_decades() && step * unit < 1.5 {
            return ((low.floor() as i32..=high as i32).map(f64::from).collect(), 1.0);
        }
        let tidy =
            |number: f64| if self.has_decades() { (number * unit).round() } else { number * unit };
        ((-1..most as i32 + 8).map(|n| tidy(first + f64::from(n) * step)).collect(), tidy(step))
    }
}

/// The power of ten of a number's first digit.
fn exponent(number: f64) -> f64 {
    (number.log10() + 1e-9).floor()
}

impl Ranged for AxisScale {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, limits: (i32, i32)) -> i32 {
        RangedCoordf64::from(0.0..1.0).map(&self.share(*value).clamp(-FAR, FAR), limits)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks() }
    }

    fn range(&self) -> Range<f64> {
        self.start..self.end
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scale(log: bool, start: f64, end: f64) -> AxisScale {
        AxisScale { log, start, end, intervals: 6, minor: false }
    }

    fn labels(scale: AxisScale) -> Vec<Label> {
        scale.ticks().into_iter().map(|tick| scale.label(tick)).collect()
    }

    fn texts(texts: &str) -> Vec<Label> {
        texts.split(' ').map(Label::math).collect()
    }

    #[test]
    fn ticks_are_round_and_reach_both_ends() {
        assert_eq!(labels(scale(false, 0.3, -0.2)), texts("−0.2 −0.1 0 0.1 0.2 0.3"));
        assert_eq!(labels(scale(true, -2.5, 1.0)), texts("10^{−2} 10^{−1} 1 10"));
        assert_eq!(labels(scale(true, -40.0, 3.0)).len(), 5);
        assert_eq!(labels(scale(true, 2_f64.log10(), 5_f64.log10())), texts("2 3 4 5"));
        assert_eq!(labels(scale(false, 0.0, 2.5e-20))[1], Label::math("0.5×10^{−20}"));
    }

    #[test]
    fn minor_ticks_divide_the_labelled_ones() {
        let minor = |scale| AxisScale { minor: true, ..scale }.ticks();
        assert_eq!(minor(scale(false, 0.0, 10.0))[..4], [0.5, 1.0, 1.5, 2.5]);
        assert_eq!(minor(scale(true, 0.0, 2.0)).len(), 16);
    }

    #[test]
    fn any_span_has_a_few_distinct_labels() {
        for power in (-280..300).step_by(7) {
            for (start, end) in [(0.0, 1.0), (-3.7, 9.1), (1.0, 1.0 + 1e-9), (7.7, 7.0)] {
                let size = 10_f64.powi(power);
                let all = labels(scale(false, start * size, end * size));
                assert!(
                    (2..=7).contains(&all.len()) && all.windows(2).all(|pair| pair[0] != pair[1]),
                    "{size} {end}"
                );
            }
        }
    }
}
