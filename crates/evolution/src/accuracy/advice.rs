//! The tolerance that a refusal suggests, which is tried before it is given.

use crate::accuracy::continuum::BY_ROUNDING;
use crate::{Error, Tolerance};

/// Each tolerance that is tried is at least this many times the last.
const LEAST_RISE: f64 = 2.0;

/// Past this, a result has no digit worth giving.
const LOOSEST: f64 = 0.5;

/// `refusal`, with a tolerance for which `trial` succeeds if it is one that suggests a tolerance.
pub(crate) fn checked(
    refusal: Error,
    asked: Tolerance,
    trial: impl Fn(Tolerance) -> Result<(), Error>,
) -> Error {
    let requested = asked.get();
    let least = match refusal {
        Error::ToleranceNotReached { reached, .. } | Error::NotSmooth { reached, .. } => reached,
        // No shorter range helps, so only the tolerance is left.
        Error::Rounding { safe_eta: 0.0, .. } => requested,
        other => return other,
    };
    let reached = match that_works(requested, least, trial) {
        Ok(reached) => reached,
        Err(other) => return other,
    };
    match refusal {
        Error::NotSmooth { what, eta, s10, is_outside, .. } => {
            Error::NotSmooth { what, eta, s10, is_outside, requested, reached }
        }
        Error::ToleranceNotReached { reason, .. } => {
            Error::ToleranceNotReached { requested, reached, reason }
        }
        _ => Error::ToleranceNotReached { requested, reached, reason: BY_ROUNDING },
    }
}

/// The first tolerance that works, from `least` up. It is infinite if none does.
fn that_works(
    mut failed: f64,
    mut least: f64,
    trial: impl Fn(Tolerance) -> Result<(), Error>,
) -> Result<f64, Error> {
    while failed < LOOSEST {
        let tolerance = round_up(least.max(LEAST_RISE * failed)).min(LOOSEST);
        least = match trial(Tolerance::new(tolerance)?) {
            Ok(()) => return Ok(tolerance),
            Err(Error::ToleranceNotReached { reached, .. } | Error::NotSmooth { reached, .. }) => {
                reached
            }
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(_) => 10.0 * tolerance,
        };
        failed = tolerance;
    }
    Ok(f64::INFINITY)
}

/// The next number up that has one digit.
fn round_up(value: f64) -> f64 {
    let unit = 10_f64.powf(value.log10().floor());
    format!("{:.0e}", (value / unit).ceil() * unit).parse().unwrap_or(value)
}
