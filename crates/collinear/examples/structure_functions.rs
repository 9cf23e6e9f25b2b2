//! Prints F1, F_L and the semi-inclusive F1 of a toy proton.

use helicity_collinear::{Error, Partons, Scale, inclusive, semi_inclusive};

fn proton(x: f64) -> Partons {
    let sea = 0.2 * x.powf(-1.1) * (1.0 - x).powi(7);
    let valence = x.powf(-0.5) * (1.0 - x).powi(3);
    Partons::from_fn(|pdg| match pdg {
        21 => 9.0 * sea,
        2 => sea + 2.2 * valence,
        1 => sea + 1.1 * valence,
        _ => sea,
    })
}

fn pion(z: f64) -> Partons {
    Partons::from_fn(|pdg| (1.0 - z).powi(if matches!(pdg, 2 | -1) { 2 } else { 4 }))
}

fn main() -> Result<(), Error> {
    let scale = Scale::new(0.3, 3)?;
    for x in [1e-4, 1e-2, 0.3] {
        let all = inclusive(proton, x, scale)?;
        let tagged = semi_inclusive(proton, pion, x, (0.2, 0.8), scale)?;
        for (name, estimate) in [("F1", all.f1()), ("F_L", all.fl()), ("F1(π⁺)", tagged.f1())] {
            println!("x = {x}: {name} = {:.6e} ± {:.0e}", estimate.value(), estimate.error());
        }
    }
    Ok(())
}
