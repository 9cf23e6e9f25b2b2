//! Prints the exact α, ω and p of every built-in equation set at three flavours.

use helicity_asymptotics::evolution::{EquationSet, Equations, Nc, Nf};
use helicity_asymptotics::{Error, Intercept};

fn main() -> Result<(), Error> {
    for name in EquationSet::built_in_names() {
        let equations = Equations::new(EquationSet::named(name)?, Nf::new(3.0)?, Nc::QCD)?;
        let exact = Intercept::new(&equations)?;
        let (alpha, omega, power) = (exact.alpha(), exact.omega(), exact.power());
        println!("{name:13} α = {alpha:.10}  ω = {omega:.10}  p = {power}");
    }
    Ok(())
}
