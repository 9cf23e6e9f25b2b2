//! Eq. 29: ω ≈ a N_f/(1 + b N_f).

use argmin::core::{CostFunction, Executor, State, TerminationReason};
use argmin::solver::neldermead::NelderMead;

use crate::check::{Check, published};
use crate::error::{Error, Result};
use crate::section::Section;
use crate::settings::{AMPLITUDES, FLAVORS};
use crate::study::Study;
use crate::table::{ResultTable, TableCell};

pub(crate) fn pade([a, b]: [f64; 2], nf: f64) -> f64 {
    a * nf / (1.0 + b * nf)
}

/// Points (N_f, ω).
struct Frequencies<'a>(&'a [(f64, f64)]);

impl CostFunction for Frequencies<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, at: &Vec<f64>) -> std::result::Result<f64, argmin::core::Error> {
        Ok(self.0.iter().map(|&(nf, omega)| (pade([at[0], at[1]], nf) - omega).powi(2)).sum())
    }
}

/// a and b by unweighted least squares.
fn fit(points: &[(f64, f64)]) -> Result<[f64; 2]> {
    let failed = |cause: argmin::core::Error| Error::Pade { cause: cause.to_string() };
    let slope = points[0].1 / points[0].0;
    let simplex = vec![vec![slope, 0.0], vec![1.5 * slope, 0.0], vec![slope, 0.5]];
    let solver = NelderMead::new(simplex).with_sd_tolerance(1e-18).map_err(failed)?;
    let run =
        Executor::new(Frequencies(points), solver).configure(|state| state.max_iters(1000)).run();
    let state = run.map_err(failed)?.state;
    // Reaching the iteration cap is also an `Ok`.
    match (state.get_termination_reason(), state.get_best_param()) {
        (Some(TerminationReason::SolverConverged), Some(best)) => Ok([best[0], best[1]]),
        (reason, _) => Err(Error::Pade { cause: format!("it stopped with {reason:?}") }),
    }
}

/// a and b from points (N_f, ω, error), with the shifts that each error causes added in quadrature.
fn fit_with_errors(points: &[(f64, f64, f64)]) -> Result<[(f64, f64); 2]> {
    let shifted = |moved: usize| {
        let point = |(n, &(nf, omega, error))| (nf, if n == moved { omega + error } else { omega });
        fit(&points.iter().enumerate().map(point).collect::<Vec<_>>())
    };
    let mut best = shifted(usize::MAX)?.map(|value| (value, 0.0));
    for moved in 0..points.len() {
        for ((value, error), shifted) in best.iter_mut().zip(shifted(moved)?) {
            *error = (shifted - *value).hypot(*error);
        }
    }
    Ok(best)
}

pub(super) fn eq29(study: &Study) -> Result<Section> {
    let (mut ours, mut printed) = (Vec::new(), Vec::new());
    for nf in FLAVORS {
        for (name, [_, omega, _]) in AMPLITUDES.iter().zip(study.table1(nf)?) {
            ours.push((nf, omega.limit.value(), omega.limit.error()));
            let entry = published(&format!("table1.nf{nf}.omega_{name}"));
            printed.push((nf, entry.value(), entry.error().unwrap_or(0.0)));
        }
    }
    let ours = fit_with_errors(&ours)?;
    let mut table = ResultTable::new("eq29", [("input", "Fitted to"), ("a", "$a$"), ("b", "$b$")]);
    for (input, fit) in
        [("our Table I", ours), ("the published Table I", fit_with_errors(&printed)?)]
    {
        table.push(
            [input.into()]
                .into_iter()
                .chain(fit.map(|(at, error)| TableCell::Measured(at, error, 4))),
        );
    }
    let check =
        |(id, (value, error))| Check::new(id, value, error).with_note("our error and the rounding");
    let checks = ["eq29.a", "eq29.b"].into_iter().zip(ours).map(check).collect();
    let text = "Least squares of ω = $aN_f$/(1 + $bN_f$) to the six frequencies of Table I. The second \
        row is no reproduction: it shows that the paper's own table does not give exactly its printed \
        $b$ either, so the last digits of $b$ depend on how the fit is made.";
    Ok(Section::tables(text, vec![table], checks))
}
