//! Prints xΔΣ at Q² = 10 GeV² from the paper's equations, with error bars.

use helicity_distributions::evolution::{
    AlphaS, EquationSet, Equations, InitialCondition, Nc, Nf, Tolerance,
};
use helicity_distributions::{Distributions, Error, Resolution, Scales};

fn main() -> Result<(), Error> {
    let equations = Equations::new(EquationSet::named("kps")?, Nf::new(3.0)?, Nc::QCD)?;
    let scales = Scales::new(AlphaS::new(0.25)?, 10.0, 1.0)?;
    let x = [1e-2, 1e-4, 1e-6, 1e-8, 1e-10];
    let curves = Distributions::new(equations, InitialCondition::ones(), scales)
        .at(&x, Resolution::Continuum(Tolerance::new(1e-6)?))?;
    let curve = curves.delta_sigma()?;
    for ((x, value), error) in x.iter().zip(curve.values()).zip(curve.errors().unwrap_or(&[])) {
        println!("x = {x:5.0e}   xΔΣ = {:13.6e} ± {:.0e}", x * value, x * error);
    }
    Ok(())
}
