//! The phases that the Born initial condition of Eq. 30 gives.

use helicity_evolution::{AlphaS, Grid, InitialCondition, Linear, Point, Solver};
use helicity_fit::PaperFit;

use crate::check::Check;
use crate::error::Result;
use crate::section::Section;
use crate::settings::{AMPLITUDES, equations, series};
use crate::study::Study;
use crate::table::{ResultTable, TableCell};

/// The coupling that the paper states for Eq. 30. It only scales the solution.
pub(super) fn initial() -> Result<InitialCondition> {
    Ok(InitialCondition::born(AlphaS::new(0.35)?))
}

pub(super) fn born(_: &Study) -> Result<Section> {
    let (equations, grid) = (equations("kps", 3.0)?, Grid::new(0.1, 20.0)?);
    let form = initial()?.linear_forms(&equations)?[1].expect("Eq. 30 is linear");
    let half = |s10, eta| form.at(Point::new(s10, eta)) / 2.0;
    let halved = initial()?.with("Q", Linear::new(0.0, half(0.0, 1.0), half(1.0, 0.0))?);

    let columns = [
        ("initial", "Initial condition"),
        ("amplitude", "Amplitude"),
        ("alpha", "α"),
        ("omega", "ω"),
        ("phi", "φ"),
    ];
    let (mut table, mut checks) = (ResultTable::new("born", columns), Vec::new());
    let cases = [
        ("Eq. 30", initial()?),
        ("Eq. 30, $Q^{(0)}$ halved", halved),
        ("Eq. 18", InitialCondition::ones()),
    ];
    for (case, (label, initial)) in cases.into_iter().enumerate() {
        let line = Solver::new().line(&equations, &initial, grid, 0.0)?;
        for name in AMPLITUDES {
            let fit = PaperFit::new(&series(&line, name)?)?;
            let numbers =
                [fit.alpha(), fit.omega(), fit.phi()].map(|value| TableCell::Number(value, 3));
            table.push([label.into(), name.into()].into_iter().chain(numbers));
            if case == 0 {
                let check = Check::new(
                    &format!("born.phi_{name}"),
                    fit.phi(),
                    fit.omega() * grid.step() / 2.0,
                );
                checks.push(check.with_note("ω Δη/2, as η* may have been taken at a grid point"));
            }
        }
    }
    let text = "One run at the paper's settings: $N_f$ = 3, Δη = 0.1, $η_{max}$ = 20. The published \
        phases come out neither from Eq. 30 as printed nor with $Q^{(0)}$ halved, not even modulo π. \
        The paper's conclusion holds: the phases depend on the initial condition, while α and ω move \
        only by what the short range allows.";
    Ok(Section::tables(text, vec![table], checks))
}
