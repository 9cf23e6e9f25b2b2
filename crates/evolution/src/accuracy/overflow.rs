//! Foreseeing where the amplitudes leave the range of a 64-bit float.

use crate::Error;
use crate::numerics::zero_step_weights;
use crate::physics::observable::Functional;
use crate::request::grid::Extent;
use crate::sweep::control::Control;
use crate::sweep::method::Method;
use crate::sweep::problem::Problem;

/// The scouts' steps, times the equations' rate scale.
const SCOUT_STEPS: [f64; 3] = [0.2, 0.3, 0.4];

/// A scout covers as much of the rectangle as lets the bound on the growth reach this exponent.
const SCOUTED_GROWTH: f64 = 600.0;

/// A rectangle too thin for a scout of this many steps is quick to solve anyway.
const MOST_SCOUT_STEPS: f64 = 20_000.0;

/// The growth rate needs few digits, and so the recursion little depth.
const SCOUT: Method = Method::Fast { depth: 20 };

/// Points at which a scout looks, on the ray to the far corner.
const STOPS: usize = 256;

/// The forecast is good to about 1%, so nothing is refused that ends within this share of it.
const MARGIN: f64 = 0.98;

/// Refuses a sweep at the step `h`, which may be zero, that is sure to overflow.
pub(crate) fn foresee(
    problem: &Problem,
    h: f64,
    extent: Extent,
    control: &Control,
) -> Result<(), Error> {
    let bound = 2.0 * problem.equations.rate_scale() * extent.mean() + problem.size().ln();
    if bound < f64::MAX.ln() {
        return Ok(());
    }
    match share_that_fits(problem, h, extent, control)? {
        share if share < MARGIN => Err(error(extent, share)),
        _ => Ok(()),
    }
}

/// The error for a sweep that has overflowed.
pub(crate) fn explain(problem: &Problem, h: f64, extent: Extent, control: &Control) -> Error {
    share_that_fits(problem, h, extent, control).map_or_else(|other| other, |at| error(extent, at))
}

fn error(extent: Extent, share: f64) -> Error {
    let eta = crate::request::grid::tidy(extent.long());
    Error::Overflow { eta, safe_eta: (0.95 * share.min(1.0) * eta).floor() }
}

/// The share of each side of `extent` at which the amplitudes overflow. It is infinite if unknown.
fn share_that_fits(
    problem: &Problem,
    h: f64,
    extent: Extent,
    control: &Control,
) -> Result<f64, Error> {
    let rate = problem.equations.rate_scale();
    let extent = Extent {
        u: if problem.equations.ir_cutoff() { extent.short() } else { extent.u },
        ..extent
    };
    let scouted = (SCOUTED_GROWTH / (2.0 * rate * extent.mean())).min(1.0);
    let steps = SCOUT_STEPS.map(|step| step / rate);
    let steps = if h >= steps[0] { &[h][..] } else { &steps };
    let is_useful = (4.0..MOST_SCOUT_STEPS).contains(&(scouted * extent.long() / steps[0]));
    if problem.equations.coupling().is_running() || !is_useful {
        return Ok(f64::INFINITY);
    }
    let weights = zero_step_weights(&steps.iter().map(|step| step - h).collect::<Vec<_>>());
    let (mut middle, mut end) = (0.0, 0.0);
    for (&step, weight) in steps.iter().zip(weights) {
        let sizes = scout(problem, step, extent.scaled(scouted), &control.silent())?;
        match sizes.iter().position(|size| size.is_nan() || *size == f64::INFINITY) {
            Some(stop) if sizes[stop].is_nan() => return Ok(f64::INFINITY),
            Some(stop) => return Ok(scouted * stop as f64 / STOPS as f64),
            None => {
                (middle, end) = (middle + weight * sizes[STOPS / 2], end + weight * sizes[STOPS])
            }
        }
    }
    let share = 1.0 + (f64::MAX.ln() - end) / (2.0 * (end - middle));
    Ok(if end > middle { scouted * share } else { f64::INFINITY })
}

/// The logarithm of the largest amplitude so far at each stop: infinite once it overflows, and NaN
/// once it is rounding that grows.
fn scout(problem: &Problem, h: f64, extent: Extent, control: &Control) -> Result<Vec<f64>, Error> {
    let stop = |n: usize| extent.scaled(n as f64 / STOPS as f64).last(h);
    let nodes: Vec<_> = (0..=STOPS).map(stop).collect();
    let (problem, amplitudes) =
        (problem.at_step(h, nodes[STOPS])?, Functional::each(problem.amplitudes()));
    let values = SCOUT.sample(&problem, &amplitudes, &nodes, control)?;
    let twin = SCOUT.sample(&problem.twin(), &amplitudes, &nodes, control)?;
    let mut largest = 0.0_f64;
    let size = |(values, twin): (ndarray::ArrayView1<f64>, ndarray::ArrayView1<f64>)| {
        let (size, gap) = (values.abs().sum(), (&values - &twin).abs().sum());
        largest = if size.is_finite() { largest.max(size) } else { f64::INFINITY };
        if gap > 1e-3 * largest { f64::NAN } else { largest.ln() }
    };
    Ok(values.rows().into_iter().zip(twin.rows()).map(size).collect())
}
