//! Fits the built-in measurements, and prints the proton's g1 below them.

use helicity_inference::distributions::evolution::Solver;
use helicity_inference::distributions::{Distribution, Probe};
use helicity_inference::{Analysis, Data, Error};

fn main() -> Result<(), Error> {
    let (solver, g1) = (Solver::new(), Distribution::G1Proton);
    let fit = Analysis::default().fit(&solver, &Data::built_in())?;
    println!("χ² = {:.1} for {} points", fit.chi2(), fit.points());

    let probes = [0.05, 0.01, 0.001].map(|x| Probe::at(x, 10.0));
    let forecast = fit.predict(&solver, &[g1], &probes)?;
    for (probe, at) in probes.iter().zip(forecast.get(g1)?) {
        println!("g1({}) = {:.2} ± {:.2}", probe.x(), at.mean(), at.sigma());
    }
    fit.warnings().iter().chain(&forecast.warnings()).for_each(|warning| println!("{warning}"));
    Ok(())
}
