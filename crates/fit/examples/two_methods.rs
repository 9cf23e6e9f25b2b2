//! Fits a series with a power of η by both methods. Only the second is built for it.

use helicity_fit::{AsymptoticFit, AsymptoticOptions, Error, PaperFit, Series};

fn main() -> Result<(), Error> {
    let f = |eta: f64| (2.3 * eta).exp() * (0.47 * eta + 0.3).cos() / (1.0 + eta).sqrt();
    let eta: Vec<f64> = (0..=400).map(|j| 0.1 * f64::from(j)).collect();
    let series = Series::new(eta.clone(), eta.into_iter().map(f).collect())?;

    let paper = PaperFit::new(&series)?;
    let alpha = AsymptoticFit::new(&series, AsymptoticOptions::default())?.alpha();
    println!("true        α = 2.3");
    println!("paper       α = {:.4}", paper.alpha());
    println!("asymptotic  α = {:.9} ± {:.0e}", alpha.value(), alpha.error());
    Ok(())
}
