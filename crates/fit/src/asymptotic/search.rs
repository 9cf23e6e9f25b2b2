//! The search for α, ω and p.

use std::f64::consts::PI;

use argmin::core::{
    CostFunction, Executor, IterState, KV, Problem, Solver, State, TerminationReason,
};

use super::curve::Exponents;
use super::model::{BestFit, LeastSquares};
use crate::Error;
use crate::error::failed;
use crate::regression::StraightLine;
use crate::series::{SeriesPoint, sign_changes};

const MOST_ITERATIONS: u64 = 200;
const MOST_HALVINGS: i32 = 20;

/// A step is taken if it lowers the cost by this share.
const PROGRESS: f64 = 1e-7;

/// The scan for ω looks at no more samples than this.
const SCANNED_SAMPLES: usize = 1000;

/// α from a line through ln|f|, and ω from a scan up to what the sign changes allow.
pub(crate) fn first_guess(
    samples: &[SeriesPoint],
    oscillates: bool,
    power: f64,
) -> Result<Exponents, Error> {
    let nonzero = samples.iter().filter(|at| at.value != 0.0);
    let logs: Vec<_> =
        nonzero.map(|at| (at.eta, at.value.abs().ln() + power * at.eta.ln())).collect();
    let guess = Exponents { alpha: StraightLine::through(&logs)?.slope, omega: 0.0, power };
    if !oscillates {
        return Ok(guess);
    }
    let stride = samples.len().div_ceil(SCANNED_SAMPLES);
    let thinned: Vec<_> =
        samples.iter().map(|&at| SeriesPoint { error: None, ..at }).step_by(stride).collect();
    let half_periods = sign_changes(&thinned).len();
    let resolution = PI / (samples[samples.len() - 1].eta - samples[0].eta) / 4.0;
    let model = LeastSquares::new(&thinned, guess, true);
    // Gaps in the samples can hide sign changes, but frequencies past Nyquist's are aliases.
    let trials = (1..=4 * (2 * half_periods + 2).min(thinned.len() - 1))
        .map(|n| Exponents { omega: n as f64 * resolution, ..guess })
        .map(|trial| (model.cost(trial), trial));
    Ok(trials.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(guess, |(_, trial)| trial))
}

/// The best parameters of `model` in the valley of `start`.
pub(crate) fn minimise(model: &LeastSquares, start: Exponents) -> Result<BestFit, Error> {
    match descend(model, start)? {
        (best, TerminationReason::SolverConverged) => model.solution(best),
        (_, TerminationReason::SolverExit(cause)) => Err(failed(cause)),
        _ => Err(failed(format!("it did not settle in {MOST_ITERATIONS} iterations"))),
    }
}

/// Where the descent from `start` ends, and why.
pub(crate) fn descend(
    model: &LeastSquares,
    start: Exponents,
) -> Result<(Exponents, TerminationReason), Error> {
    let result = Executor::new(model, DampedGaussNewton)
        .configure(|state| {
            state.param(start).cost(LeastSquares::cost(model, start)).max_iters(MOST_ITERATIONS)
        })
        .run()
        .map_err(failed)?;
    let reason = result.state.get_termination_reason().cloned();
    Ok((
        result.state.get_param().copied().unwrap_or(start),
        reason.unwrap_or(TerminationReason::MaxItersReached),
    ))
}

impl CostFunction for &LeastSquares {
    type Param = Exponents;
    type Output = f64;

    fn cost(&self, at: &Exponents) -> Result<f64, argmin::core::Error> {
        Ok(LeastSquares::cost(self, *at))
    }
}

/// Gauss–Newton with step halving. The one in argmin inverts JᵀJ, which loses half the digits, and
/// the 1/η terms are too nearly parallel for that.
struct DampedGaussNewton;

type SearchState = IterState<Exponents, (), (), (), (), f64>;

impl<'a> Solver<&'a LeastSquares, SearchState> for DampedGaussNewton {
    fn name(&self) -> &str {
        "damped Gauss–Newton"
    }

    fn next_iter(
        &mut self,
        problem: &mut Problem<&'a LeastSquares>,
        state: SearchState,
    ) -> Result<(SearchState, Option<KV>), argmin::core::Error> {
        let (at, cost) = (state.get_param().copied().unwrap_or_default(), state.get_cost());
        let stop = |state: SearchState, cause: &str| {
            Ok((state.terminate_with(TerminationReason::SolverExit(cause.into())), None))
        };
        let Some((step, is_negligible)) = problem.problem.and_then(|model| model.step(at)) else {
            return stop(state, "the samples do not determine its parameters");
        };
        for halvings in 0..if is_negligible { 2 } else { MOST_HALVINGS } {
            let trial = at.plus(0.5_f64.powi(halvings), step);
            let lower = problem.cost(&trial)?;
            if lower < cost * (1.0 - PROGRESS) {
                return Ok((state.param(trial).cost(lower), None));
            }
        }
        // Failing to go lower is convergence only if the gradient promised nothing either.
        if is_negligible {
            Ok((state.terminate_with(TerminationReason::SolverConverged), None))
        } else {
            stop(state, "no step lowered the residual although it was not at a minimum")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn failed_halvings_are_not_convergence() {
        let sample = |n: u32| {
            let eta = 5.0 + 0.2 * f64::from(n);
            SeriesPoint { eta, value: (eta + 0.02 * eta * eta).exp(), error: None }
        };
        let samples: Vec<_> = (0..50).map(sample).collect();
        let start = Exponents { alpha: 1.4, omega: 1e-3, power: 0.0 };
        // The data bend upwards, so the cosine is driven towards ω = 0, where it has no minimum.
        let (_, reason) = descend(&LeastSquares::new(&samples, start, true), start).unwrap();
        assert!(matches!(reason, TerminationReason::SolverExit(_)), "{reason:?}");
        let (_, reason) =
            descend(&LeastSquares::new(&samples, start, false), Exponents { omega: 0.0, ..start })
                .unwrap();
        assert_eq!(reason, TerminationReason::SolverConverged);
    }
}
