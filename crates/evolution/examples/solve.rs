//! Prints Q(0, η) at the paper's step beside its continuum limit.

use helicity_evolution::{
    EquationSet, Equations, Error, Grid, InitialCondition, Nc, Nf, Solver, Tolerance,
};

fn main() -> Result<(), Error> {
    let equations = Equations::new(EquationSet::named("kps")?, Nf::new(3.0)?, Nc::QCD)?;
    let (initial, grid, solver) = (InitialCondition::ones(), Grid::new(0.1, 10.0)?, Solver::new());
    let raw = solver.line(&equations, &initial, grid, 0.0)?;
    let limit = solver.continuum_line(&equations, &initial, grid, 0.0, Tolerance::new(1e-8)?)?;
    let errors = limit.error("Q")?.expect("a continuum limit has errors");
    println!("eta  step 0.1     continuum");
    for row in (0..=grid.steps()).step_by(10) {
        let (raw_q, q) = (raw.amplitude("Q")?[row], limit.amplitude("Q")?[row]);
        println!("{:3}  {raw_q:11.4e}  {q:16.9e} ± {:.0e}", raw.eta()[row], errors[row]);
    }
    Ok(())
}
