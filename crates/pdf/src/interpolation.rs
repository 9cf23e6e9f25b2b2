//! Piecewise cubics in the logarithm of x or Q².

use crate::Error;

/// A Q knot printed with five digits can miss its Q² by this share, so the grid reaches that much
/// further than it says.
const EDGE: f64 = 1e-4;

/// Rising positive knots, kept with their logarithms.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Knots {
    pub values: Vec<f64>,
    pub logs: Vec<f64>,
}

/// A place between knot `index` and the next.
#[derive(Clone, Copy)]
pub(crate) struct KnotPosition {
    pub index: usize,
    /// From 0 to 1 in the logarithm, or just outside at an edge.
    pub share: f64,
}

impl Knots {
    /// Needs at least two knots. The error says what is wrong with them.
    pub fn new(values: Vec<f64>) -> Result<Self, String> {
        if values.len() < 2 {
            return Err(format!("there must be at least 2, not {}", values.len()));
        }
        if let Some(value) = values.iter().find(|value| !(value.is_finite() && **value > 0.0)) {
            return Err(format!("{value} is not a finite number above zero"));
        }
        let logs: Vec<f64> = values.iter().map(|value| value.ln()).collect();
        match (1..logs.len()).find(|&n| logs[n] <= logs[n - 1]) {
            Some(n) => Err(format!("they must rise, but {} follows {}", values[n], values[n - 1])),
            None => Ok(Self { values, logs }),
        }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn range(&self) -> (f64, f64) {
        (self.values[0], self.values[self.len() - 1])
    }

    /// The length of an interval, in the logarithm.
    pub fn width(&self, index: usize) -> f64 {
        self.logs[index + 1] - self.logs[index]
    }

    pub fn locate(&self, name: &'static str, value: f64) -> Result<KnotPosition, Error> {
        let (low, high) = self.range();
        if !(value >= low * (1.0 - EDGE) && value <= high * (1.0 + EDGE)) {
            return Err(Error::OutsideGrid { name, value, low, high });
        }
        let index = self.values.partition_point(|&knot| knot <= value).clamp(1, self.len() - 1) - 1;
        let share = (value.ln() - self.logs[index]) / self.width(index);
        Ok(KnotPosition { index, share })
    }

    fn secants(&self, values: &[f64]) -> Vec<f64> {
        (0..self.len() - 1).map(|n| (values[n + 1] - values[n]) / self.width(n)).collect()
    }
}

/// The last of `blocks` that starts at or below `value`, and the place among its `knots`.
pub(crate) fn locate_in_blocks<'a, Block>(
    blocks: &'a [Block],
    knots: impl Fn(&Block) -> &Knots,
    name: &'static str,
    value: f64,
) -> Result<(&'a Block, KnotPosition), Error> {
    let (first, last) = (&blocks[0], &blocks[blocks.len() - 1]);
    let block = blocks.iter().rfind(|block| knots(block).range().0 <= value).unwrap_or(first);
    let place = knots(block).locate(name, value).map_err(|in_a_gap| {
        let (low, high) = (knots(first).range().0, knots(last).range().1);
        let outside = Error::OutsideGrid { name, value, low, high };
        if (low..=high).contains(&value) { in_a_gap } else { outside }
    })?;
    Ok((block, place))
}

/// One of LHAPDF's interpolators, as weights, so that one search serves every flavour.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Interpolator {
    /// Whether it is [`Cubic::lhapdf`] rather than [`Cubic::linear`].
    pub is_cubic: bool,
    /// Whether it works in ln x and ln Q² rather than in x and Q².
    pub is_logarithmic: bool,
}

impl Interpolator {
    /// The four knots around `value`, which is at `place`, each with the weight of its value.
    pub fn weights(self, knots: &Knots, place: KnotPosition, value: f64) -> [(usize, f64); 4] {
        let (low, high) = (place.index, place.index + 1);
        let (before, after) = (low.saturating_sub(1), (high + 1).min(knots.len() - 1));
        let axis = if self.is_logarithmic { &knots.logs } else { &knots.values };
        let width = axis[high] - axis[low];
        let t = if self.is_logarithmic { place.share } else { (value - axis[low]) / width };
        // The cubic is the chord, plus a bend for each end whose slope is not the chord's. That
        // slope is the mean of the chord's and the next secant, or the chord's alone at an edge.
        let bend = |shape: f64, from: usize, to: usize| {
            if self.is_cubic && from != to {
                (shape / 2.0, shape / 2.0 * width / (axis[to] - axis[from]))
            } else {
                (0.0, 0.0)
            }
        };
        let (left_chord, left) = bend(t * (1.0 - t) * (1.0 - t), before, low);
        let (right_chord, right) = bend(t * t * (t - 1.0), high, after);
        let rise = t - left_chord - right_chord;
        [(before, -left), (low, 1.0 - rise + left), (high, rise - right), (after, right)]
    }
}

/// The cubic Hermite interpolant with given values and slopes at the knots.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Cubic {
    pub knots: Knots,
    pub values: Vec<f64>,
    /// Empty for straight lines.
    slopes: Vec<f64>,
}

impl Cubic {
    /// LHAPDF's rule: a knot's slope is the mean of the secants beside it.
    pub fn lhapdf(knots: Knots, values: Vec<f64>) -> Self {
        let secants = knots.secants(&values);
        let slope = |n: usize| {
            f64::midpoint(secants[n.saturating_sub(1)], secants[n.min(secants.len() - 1)])
        };
        Self { slopes: (0..knots.len()).map(slope).collect(), knots, values }
    }

    /// Straight lines between the knots.
    pub fn linear(knots: Knots, values: Vec<f64>) -> Self {
        Self { knots, values, slopes: Vec::new() }
    }

    /// The not-a-knot cubic spline, through at least four knots.
    pub fn spline(knots: Knots, values: Vec<f64>) -> Self {
        let (secant, last) = (knots.secants(&values), knots.len() - 1);
        let width = |n| knots.width(n);
        // At an end, the outer interval and the one inside it are the same cubic.
        let end = |outer: usize, inner: usize| {
            let (a, b) = (width(outer), width(inner));
            ((3.0 * a + 2.0 * b) * b * secant[outer] + a * a * secant[inner]) / (a + b)
        };
        // Each row of the tridiagonal system: below, on and above the diagonal, and its right side.
        let row = |n: usize| match n {
            0 => (0.0, width(1), width(0) + width(1), end(0, 1)),
            _ if n == last => (width(n - 1) + width(n - 2), width(n - 2), 0.0, end(n - 1, n - 2)),
            _ => {
                let (before, after) = (width(n - 1), width(n));
                let right = 3.0 * (after * secant[n - 1] + before * secant[n]);
                (after, 2.0 * (before + after), before, right)
            }
        };
        let (mut upper, mut slopes) = (vec![0.0], vec![0.0]);
        for (n, (below, own, above, right)) in (0..=last).map(row).enumerate() {
            let pivot = own - below * upper[n];
            upper.push(above / pivot);
            slopes.push((right - below * slopes[n]) / pivot);
        }
        for n in (1..=last).rev() {
            slopes[n] -= upper[n] * slopes[n + 1];
        }
        slopes.remove(0);
        Self { knots, values, slopes }
    }

    /// The coefficients of an interval's cubic in its [`KnotPosition::share`].
    fn polynomial(&self, index: usize) -> [f64; 4] {
        let rise = self.values[index + 1] - self.values[index];
        let [start, end] = [index, index + 1]
            .map(|n| self.slopes.get(n).map_or(rise, |slope| slope * self.knots.width(index)));
        [self.values[index], start, 3.0 * rise - 2.0 * start - end, start + end - 2.0 * rise]
    }

    pub fn value(&self, KnotPosition { index, share: t }: KnotPosition) -> f64 {
        self.polynomial(index).iter().rev().fold(0.0, |sum, coefficient| sum * t + coefficient)
    }

    /// The derivative by the logarithm.
    pub fn slope(&self, KnotPosition { index, share: t }: KnotPosition) -> f64 {
        let [_, b, c, d] = self.polynomial(index);
        (b + t * (2.0 * c + t * 3.0 * d)) / self.knots.width(index)
    }

    /// The integral over the logarithm, from a place to the last knot.
    pub fn integral_from(&self, place: KnotPosition) -> f64 {
        let up_to = |index: usize, t: f64| {
            let [a, b, c, d] = self.polynomial(index);
            self.knots.width(index) * t * (a + t * (b / 2.0 + t * (c / 3.0 + t * d / 4.0)))
        };
        let whole: f64 = (place.index..self.knots.len() - 1).map(|index| up_to(index, 1.0)).sum();
        whole - up_to(place.index, place.share)
    }
}
