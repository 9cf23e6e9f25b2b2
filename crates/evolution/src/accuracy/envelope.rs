//! The local size of an amplitude, which errors are measured against so that zeros do no harm.

use ndarray::{Array2, ArrayView2, ArrayView3, Axis, s};

use crate::Point;

/// How far back along its diagonal, in η, a point's envelope looks.
const LOOK_BACK: [f64; 2] = [0.3, 0.6];

/// The fewest nodes of a plane's diagonal that share one envelope.
const STRETCH: usize = 4;

/// `points`, then the same points moved back by each of [`LOOK_BACK`] to a node at the step `h`.
pub(crate) fn with_look_back(points: &[Point], h: f64) -> Vec<Point> {
    let mut all = points.to_vec();
    for distance in LOOK_BACK {
        all.extend(points.iter().map(|point| point.back_to_node(distance, h)));
    }
    all
}

/// The rows of the points that were asked for, among those of [`with_look_back`].
pub(crate) fn asked(values: &Array2<f64>) -> ArrayView2<'_, f64> {
    values.slice(s![..values.nrows() / (1 + LOOK_BACK.len()), ..])
}

/// The largest size at each point that was asked for, or a little before it. NaN counts as infinite.
pub(crate) fn of(values: &Array2<f64>) -> Array2<f64> {
    let mut envelope = Array2::zeros(asked(values).dim());
    for chunk in values.axis_chunks_iter(Axis(0), envelope.nrows().max(1)) {
        envelope.zip_mut_with(&chunk, |size, &value| *size = larger(*size, value));
    }
    envelope
}

/// The largest ratio of an error to its envelope.
pub(crate) fn worst<'a>(
    errors: impl IntoIterator<Item = &'a f64>,
    envelope: impl IntoIterator<Item = &'a f64>,
) -> f64 {
    errors.into_iter().zip(envelope).map(|(&error, &size)| ratio(error, size)).fold(0.0, larger)
}

/// The gap between two planes at the step `h` in each short stretch of a diagonal, relative to the
/// largest value there, with the larger of j and U at the stretch's start.
pub(crate) fn plane_gaps<'a>(
    values: &'a ArrayView3<f64>,
    other: &'a ArrayView3<f64>,
    h: f64,
) -> impl Iterator<Item = (usize, f64)> {
    let (d, rows, columns) = values.dim();
    let length = STRETCH.max((LOOK_BACK[1] / h) as usize);
    let starts = (0..rows).map(|j| (j, 0)).chain((1..columns).map(|u| (0, u)));
    starts.flat_map(move |start| (0..d).map(move |a| (a, start))).flat_map(move |(a, (j, u))| {
        (1..=(rows - j).min(columns - u)).rev().step_by(length).map(move |end| {
            let (first, mut size, mut gap, mut own_size) =
                (end.saturating_sub(length), 0.0, 0.0, 0.0);
            for node in (first..end).map(|n| [a, j + n, u + n]) {
                (size, own_size) = (larger(size, other[node]), larger(own_size, values[node]));
                gap = larger(gap, values[node] - other[node]);
            }
            // Where both planes have overflowed, there is no gap to speak of.
            let overflows = size.is_infinite() && own_size.is_infinite();
            (j.max(u) + first, if overflows { 0.0 } else { larger(0.0, ratio(gap, size)) })
        })
    })
}

/// The largest of [`plane_gaps`].
pub(crate) fn plane_gap(values: ArrayView3<f64>, other: ArrayView3<f64>, h: f64) -> f64 {
    plane_gaps(&values, &other, h).map(|(_, gap)| gap).fold(0.0, larger)
}

/// Numbers below the normal range have lost their digits, and count as zero.
fn ratio(error: f64, size: f64) -> f64 {
    if error.abs() < f64::MIN_POSITIVE { 0.0 } else { error / size }
}

fn larger(size: f64, value: f64) -> f64 {
    if value.is_nan() { f64::INFINITY } else { size.max(value.abs()) }
}
