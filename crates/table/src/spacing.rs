//! Even spacing that rounding in print has hidden.

/// Beyond this share of a step, rounding could hide a missing row.
const MOST_ROUNDING: f64 = 0.25;

/// What printing with four digits does to a logarithm.
const MOST_LOG_ROUNDING: f64 = 1e-3;

/// The evenly spaced abscissae that would print as `printed`, or else `values` as they are.
///
/// `printed` is in the form of [`canonical`](crate::numbers::canonical). Of the steps that fit, the
/// one with the fewest digits is taken.
pub(crate) fn unrounded(values: Vec<f64>, printed: impl Iterator<Item = String>) -> Vec<f64> {
    let [first, .., last] = values[..] else { return values };
    let mean_step = (last - first) / (values.len() - 1) as f64;
    let slack: Vec<f64> = (half_units(&values, printed).into_iter())
        .map(|half_unit| half_unit.min(MOST_ROUNDING * mean_step) + 1e-9 * mean_step)
        .collect();
    let fits = |step: f64| {
        let starts = values.iter().zip(&slack).enumerate().map(|(n, (value, slack))| {
            let start = value - n as f64 * step;
            (start - slack, start + slack)
        });
        let (low, high) = starts.fold((f64::MIN, f64::MAX), |a, b| (a.0.max(b.0), a.1.min(b.1)));
        let likely = [(first / step).round() * step, first, f64::midpoint(low, high)];
        Some((likely.into_iter().find(|start| (low..=high).contains(start))?, step))
    };
    let (_, slope) = line_through(&values);
    let rounded = |decimals: usize| format!("{slope:.decimals$e}").parse().unwrap_or(slope);
    let mut steps = (0..4).map(rounded).chain([mean_step]).chain((4..12).map(rounded));
    match steps.find_map(fits) {
        Some((start, step)) => (0..values.len()).map(|n| start + n as f64 * step).collect(),
        None => values,
    }
}

/// The evenly spaced logarithms that would print as `printed`, or else those of `values`.
pub(crate) fn unrounded_logs(values: &[f64], printed: impl Iterator<Item = String>) -> Vec<f64> {
    let logs: Vec<f64> = values.iter().map(|value| value.ln()).collect();
    let (start, step) = line_through(&logs);
    let even: Vec<f64> = (0..logs.len()).map(|n| start + n as f64 * step).collect();
    let shares =
        half_units(values, printed).into_iter().zip(values).map(|(unit, value)| unit / value);
    // The line is itself a little off, and numbers as short as 0.02 are meant as they stand.
    let slack = (2.0 * shares.fold(0.0, f64::max)).min(MOST_LOG_ROUNDING);
    if logs.iter().zip(&even).all(|(log, even)| (log - even).abs() <= slack) { even } else { logs }
}

/// The start and the step of the least-squares line through `values`.
fn line_through(values: &[f64]) -> (f64, f64) {
    let (count, first) = (values.len() as f64, values.first().copied().unwrap_or_default());
    let middle = (count - 1.0) / 2.0;
    let moment = |of: &dyn Fn(usize) -> f64| {
        (0..values.len()).map(|n| (n as f64 - middle) * of(n)).sum::<f64>()
    };
    let step = moment(&|n| values[n] - first) / moment(&|n| n as f64);
    (values.iter().sum::<f64>() / count - middle * step, step)
}

/// How far each value may have been rounded. Trailing zeros are often dropped, so the column's
/// longest number tells the format, whether that fixes the decimals or the significant digits.
fn half_units(values: &[f64], printed: impl Iterator<Item = String>) -> Vec<f64> {
    let (mut last_place, mut most_digits) = (f64::MAX, 0);
    for number in printed {
        let Some((mantissa, exponent)) = number.split_once('e') else { continue };
        let decimals = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        last_place = last_place.min(exponent.parse().unwrap_or(0.0) - decimals as f64);
        let digits =
            mantissa.chars().filter(char::is_ascii_digit).skip_while(|&digit| digit == '0');
        most_digits = most_digits.max(digits.count());
    }
    let place =
        |value: &f64| last_place.max(value.abs().log10().floor() + 1.0 - most_digits as f64);
    values.iter().map(|value| 0.5 * 10_f64.powf(place(value))).collect()
}
