//! Extrapolates a left-point sum for ∫ dη/(1 + η)² from 0 to ∞, which is 1.

use helicity_extrapolate::{Error, Extrapolation, Sample};

fn main() -> Result<(), Error> {
    let mut samples = Vec::new();
    for per_unit in [10, 16, 20] {
        for eta_max in [20, 30, 50, 70] {
            let step = 1.0 / f64::from(per_unit);
            let terms = (0..per_unit * eta_max).map(|n| step / (1.0 + f64::from(n) * step).powi(2));
            samples.push(Sample::new(step, f64::from(eta_max), terms.sum())?);
        }
    }
    let fit = Extrapolation::fit(&samples)?;
    println!("{:.5} ± {:.5}, R² = {:.6}", fit.value(), fit.error(), fit.r_squared());
    Ok(())
}
