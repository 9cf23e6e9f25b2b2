//! Points that were given twice, exactly or to within rounding.

use std::collections::BTreeSet;

use super::data::Data;
use super::measurement::Measurement;
use crate::{Observable, Warning};

/// However few digits x and Q² have, they are not taken to be rounded by more than this share.
const MOST_ROUNDING: f64 = 0.05;

/// The same for a value, as a share of its error.
const MOST_VALUE_ROUNDING: f64 = 0.3;

/// Errors of one point differ by less than this share. They are sums, so their digits say nothing.
const ERROR_ROUNDING: f64 = 0.15;

/// Numbers that went through single precision differ by this share.
const SINGLE_PRECISION: f64 = 1e-6;

/// A g1 and an asymmetry are of one bin if x and Q² agree to this share.
const SAME_KINEMATICS: f64 = 0.02;

/// A point is compared with this many below it in x, which keeps the time linear in the points.
const MOST_NEIGHBOURS: usize = 500;

/// A number, with half a unit of its last digit.
#[derive(Clone, Copy)]
struct Rounded {
    number: f64,
    half_unit: f64,
}

/// Half a unit of the last digit that `number` needs, of twelve at most.
pub(super) fn half_unit(number: f64) -> f64 {
    let text = format!("{number:.11e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let decimals = digits.trim_end_matches('0').split_once('.').map_or(0, |(_, rest)| rest.len());
    0.5 * 10_f64.powi(exponent.parse::<i32>().unwrap_or(0) - decimals as i32)
}

impl Rounded {
    fn new(number: f64, most_rounding: f64) -> Self {
        let half_unit = half_unit(number).min(most_rounding);
        Self { number, half_unit: half_unit + SINGLE_PRECISION * number.abs() }
    }

    /// Whether the shorter could be the longer, rounded.
    fn is_like(self, other: Self) -> bool {
        (self.number - other.number).abs() <= self.half_unit.max(other.half_unit)
    }
}

impl Data {
    /// Warnings of the measured points that repeat another, exactly or to within rounding.
    pub fn repeats(&self) -> Vec<Warning> {
        warnings(self.measurements())
    }
}

pub(super) fn warnings(measurements: &[Measurement]) -> Vec<Warning> {
    let kind = Measurement::kind;
    let mut measured: Vec<_> = measurements.iter().filter(|row| row.value().is_some()).collect();
    measured.sort_by(|a, b| kind(a).cmp(&kind(b)).then(a.x().total_cmp(&b.x())));
    let distinct: BTreeSet<_> = measured.iter().map(|row| (kind(row), row.numbers())).collect();
    let count = measured.len() - distinct.len();
    let mut warnings = Vec::from_iter((count > 0).then_some(Warning::Repeated { count }));

    let pairs: Vec<_> = measured.chunk_by(|a, b| kind(a) == kind(b)).flat_map(pairs_in).collect();
    warnings.extend(pairs.first().map(|(first, second)| Warning::NearlyRepeated {
        count: pairs.len(),
        first: first.place(),
        second: second.place(),
    }));
    warnings.extend(in_two_forms(&measured));
    warnings
}

/// A warning of each experiment whose g1 seems to be among the inclusive asymmetries too: on the same
/// target, under the same name or at the same x and Q².
fn in_two_forms(measured: &[&Measurement]) -> Option<Warning> {
    let inclusive = measured.iter().filter(|row| row.hadron().is_none());
    let (g1, mut asymmetries): (Vec<&Measurement>, Vec<_>) =
        inclusive.partition(|row| row.observable() == Observable::G1);
    let name = |row: &Measurement| (row.experiment().to_lowercase(), row.target());
    let named: BTreeSet<_> = asymmetries.iter().map(|row| name(row)).collect();
    asymmetries.sort_by(|a, b| a.x().total_cmp(&b.x()));
    let is_near = |a: f64, b: f64| (a / b - 1.0).abs() <= SAME_KINEMATICS;
    let has_a_twin = |row: &Measurement| {
        let first =
            asymmetries.partition_point(|other| other.x() < (1.0 - SAME_KINEMATICS) * row.x());
        let near = asymmetries[first..].iter().take(MOST_NEIGHBOURS);
        near.take_while(|other| is_near(other.x(), row.x()))
            .any(|other| other.target() == row.target() && is_near(other.q2(), row.q2()))
    };
    let twice = g1.into_iter().filter(|row| named.contains(&name(row)) || has_a_twin(row));
    let names: BTreeSet<_> =
        twice.map(|row| format!("{}:{}", row.experiment(), row.target())).collect();
    (!names.is_empty()).then(|| Warning::InTwoForms { names: names.into_iter().collect() })
}

/// Each of `rows`, which rise in x, that is like an earlier one from another place, after that one.
fn pairs_in<'a>(rows: &[&'a Measurement]) -> Vec<(&'a Measurement, &'a Measurement)> {
    let rounded = |row: &&Measurement| {
        let sigma = row.sigma();
        let numbers = [
            Rounded::new(row.x(), MOST_ROUNDING * row.x()),
            Rounded::new(row.q2(), MOST_ROUNDING * row.q2()),
            Rounded::new(row.value().unwrap_or_default(), MOST_VALUE_ROUNDING * sigma),
        ];
        (numbers, sigma)
    };
    let all: Vec<_> = rows.iter().map(rounded).collect();
    let twin_of = |later: usize| {
        let (numbers, sigma) = &all[later];
        let is_near =
            |&earlier: &usize| rows[earlier].x() >= (1.0 - 2.0 * MOST_ROUNDING) * rows[later].x();
        let earlier =
            (0..later).rev().take(MOST_NEIGHBOURS).take_while(is_near).find(|&earlier| {
                let (others, other_sigma) = &all[earlier];
                numbers.iter().zip(others).all(|(a, b)| a.is_like(*b))
                    && (sigma - other_sigma).abs() <= ERROR_ROUNDING * sigma
                    && may_share_hadrons(rows[earlier], rows[later])
            })?;
        // A table that is given twice has no two places to name.
        (rows[earlier].place() != rows[later].place()).then_some((rows[earlier], rows[later]))
    };
    (0..rows.len()).filter_map(twin_of).collect()
}

/// Bins of z that do not overlap count different hadrons, however alike their numbers are.
fn may_share_hadrons(a: &Measurement, b: &Measurement) -> bool {
    a.z_range().zip(b.z_range()).is_none_or(|(a, b)| a.0 < b.1 && b.0 < a.1)
}
