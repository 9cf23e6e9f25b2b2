//! Estimates ∫ΔΣ down to x = 1e-8 from the set named as the argument, or from a toy curve.

use helicity_pdf::{Curve, Ensemble, Error, Flavor, Matched, PdfSet};

fn main() -> Result<(), Error> {
    let set = match std::env::args_os().nth(1) {
        Some(path) => PdfSet::open(path)?.at(10.0, &Flavor::LIGHT)?,
        None => {
            let x: Vec<f64> = (-60..=0).map(|n| 10_f64.powf(f64::from(n) / 20.0)).collect();
            let toy: Vec<f64> = x.iter().map(|x| x * (1.0 - x).powi(3)).collect();
            Ensemble::from(Curve::from_table(&x, &toy)?)
        }
    };
    let moment = |curve: &Curve| Matched::oscillating(curve, 0.01, 0.794, 0.162)?.moment(1e-8);
    println!("central: {:.4}", moment(set.central())?);
    if let Some(band) = set.band(moment)? {
        println!("68% of {} members: {:.4} to {:.4}", set.members(), band.low(), band.high());
    }
    Ok(())
}
