//! Values from an independent NumPy implementation, good to 1e-11, or 1e-7 in the continuum.

use std::collections::HashMap;

use helicity_evolution::{InitialCondition, Linear, Solver, Tolerance, direct};

use crate::{equations, grid};

#[derive(serde::Deserialize)]
struct Row {
    equations: String,
    nf: f64,
    step: f64,
    eta_max: f64,
    ir_cutoff: bool,
    continuum: bool,
    s10: f64,
    initial: HashMap<String, [f64; 3]>,
    eta: Vec<f64>,
    amplitudes: HashMap<String, Vec<f64>>,
}

#[test]
fn every_reference_solution_is_matched() {
    let rows: Vec<Row> = serde_json::from_str(include_str!("../data/solutions.json")).unwrap();
    assert_eq!(rows.len(), 13);
    for row in rows {
        let equations = equations(&row.equations, row.nf).with_ir_cutoff(row.ir_cutoff);
        let initial =
            row.initial.iter().fold(InitialCondition::ones(), |all, (name, &[c, a, b])| {
                all.with(name, Linear::new(c, a, b).unwrap())
            });
        let (grid, solver) = (grid(row.step, row.eta_max), Solver::new());
        let (lines, tolerance) = if row.continuum {
            let target = Tolerance::new(1e-8).unwrap();
            (vec![solver.continuum_line(&equations, &initial, grid, row.s10, target)], 1e-7)
        } else {
            let lines = vec![
                solver.line(&equations, &initial, grid, row.s10),
                solver.plane(&equations, &initial, grid).unwrap().line(row.s10),
                direct::plane(&equations, &initial, grid).unwrap().line(row.s10),
            ];
            (lines, 1e-11)
        };
        for line in lines.into_iter().map(Result::unwrap) {
            for (name, expected) in &row.amplitudes {
                for (eta, expected) in row.eta.iter().zip(expected) {
                    let index = line.eta().iter().position(|at| at == eta).unwrap();
                    let value = line.amplitude(name).unwrap()[index];
                    let set = &row.equations;
                    assert!((value / expected - 1.0).abs() < tolerance, "{set} {name}({eta})");
                }
            }
        }
    }
}
