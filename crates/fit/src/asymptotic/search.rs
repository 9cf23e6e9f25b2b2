//! The search for α, ω and p.

use std::f64::consts::PI;

use argmin::core::{
    CostFunction, Executor, IterState, KV, Problem, Solver, State, TerminationReason,
};

use super::failed;
use super::model::{Exponents, Model, Solution};
use crate::Error;
use crate::regression::StraightLine;
use crate::series::sign_changes;

const MOST_ITERATIONS: u64 = 200;

/// The scan for ω looks at no more samples than this.
const SCANNED_SAMPLES: usize = 1000;

/// α from a line through ln|f|, and ω from a scan up to what the sign changes allow.
pub(super) fn first_guess(
    samples: &[(f64, f64)],
    oscillates: bool,
    power: f64,
) -> Result<Exponents, Error> {
    let nonzero = samples.iter().filter(|(_, f)| *f != 0.0);
    let logs: Vec<_> = nonzero.map(|&(eta, f)| (eta, f.abs().ln() + power * eta.ln())).collect();
    let guess = Exponents { alpha: StraightLine::through(&logs)?.slope, omega: 0.0, power };
    if !oscillates {
        return Ok(guess);
    }
    let stride = samples.len().div_ceil(SCANNED_SAMPLES);
    let thinned: Vec<_> = samples.iter().copied().step_by(stride).collect();
    let half_periods = sign_changes(thinned.iter().copied()).len();
    let resolution = PI / (samples[samples.len() - 1].0 - samples[0].0) / 4.0;
    let model = Model::new(&thinned, guess, true);
    // Gaps in the samples can hide sign changes, but frequencies past Nyquist's are aliases.
    let trials = (1..=4 * (2 * half_periods + 2).min(thinned.len() - 1))
        .map(|n| Exponents { omega: n as f64 * resolution, ..guess })
        .map(|trial| (model.cost(trial), trial));
    Ok(trials.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(guess, |(_, trial)| trial))
}

/// The best parameters of `model` in the valley of `start`.
pub(super) fn minimise(model: &Model, start: Exponents) -> Result<Solution, Error> {
    let result = Executor::new(model, DampedGaussNewton)
        .configure(|state| {
            state.param(start).cost(Model::cost(model, start)).max_iters(MOST_ITERATIONS)
        })
        .run()
        .map_err(failed)?;
    // Reaching the iteration cap is also an `Ok`.
    match (result.state.get_termination_reason(), result.state.get_param()) {
        (Some(TerminationReason::SolverConverged), Some(&best)) => model.solution(best),
        _ => Err(failed(format!("it did not settle in {MOST_ITERATIONS} iterations"))),
    }
}

impl CostFunction for &Model {
    type Param = Exponents;
    type Output = f64;

    fn cost(&self, at: &Exponents) -> Result<f64, argmin::core::Error> {
        Ok(Model::cost(self, *at))
    }
}

/// Gauss–Newton with step halving. The one in argmin inverts JᵀJ, which loses half the digits, and
/// the 1/η terms are too nearly parallel for that.
struct DampedGaussNewton;

type Search = IterState<Exponents, (), (), (), (), f64>;

impl<'a> Solver<&'a Model, Search> for DampedGaussNewton {
    fn name(&self) -> &str {
        "damped Gauss–Newton"
    }

    fn next_iter(
        &mut self,
        problem: &mut Problem<&'a Model>,
        state: Search,
    ) -> Result<(Search, Option<KV>), argmin::core::Error> {
        let (at, cost) = (state.get_param().copied().unwrap_or_default(), state.get_cost());
        let step = (problem.problem.and_then(|model| model.step(at))).ok_or_else(|| {
            argmin::core::Error::msg("the samples do not determine its parameters")
        })?;
        for halvings in 0..20 {
            let trial = at.plus(0.5_f64.powi(halvings), step);
            let lower = problem.cost(&trial)?;
            if lower < cost * (1.0 - 1e-7) {
                return Ok((state.param(trial).cost(lower), None));
            }
        }
        Ok((state.terminate_with(TerminationReason::SolverConverged), None))
    }
}
