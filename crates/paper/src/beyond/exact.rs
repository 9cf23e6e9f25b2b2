//! Table I from the exact asymptotics, confirmed by fits to numerical solutions.

use helicity_asymptotics::Intercept;
use helicity_evolution::numerics::zero_step_weights;
use helicity_evolution::{Equations, Grid, InitialCondition, Solver};
use helicity_fit::{AsymptoticFit, AsymptoticOptions, Series};
use rayon::prelude::*;

use crate::check::published_cell;
use crate::error::Result;
use crate::section::Section;
use crate::settings::{AMPLITUDES, FLAVORS, equations};
use crate::study::Study;
use crate::table::{ResultTable, TableCell};

/// The fits use the steps 0.1/1 to 0.1/LEVELS.
const LEVELS: usize = 5;
const ETA_MAX: f64 = 60.0;

/// α, ω and φ of G and of Q, each fitted at every step and extrapolated to zero step.
fn fitted(equations: &Equations, initial: &InitialCondition, power: f64) -> Result<[[f64; 3]; 2]> {
    let mut limits = [[0.0; 3]; 2];
    let steps: Vec<_> = (1..=LEVELS).map(|divisor| 0.1 / divisor as f64).collect();
    for ((divisor, &step), weight) in (1..).zip(&steps).zip(zero_step_weights(&steps)) {
        let line = Solver::new().line(equations, initial, Grid::new(step, ETA_MAX)?, 0.0)?;
        for (limit, name) in limits.iter_mut().zip(AMPLITUDES) {
            // The same abscissae at every step keep the fit's own error smooth in the step.
            let samples = line.eta().iter().copied().zip(line.amplitude(name)?.to_vec());
            let (eta, values) = samples.step_by(2 * divisor).unzip();
            let options = AsymptoticOptions::default().with_power(power);
            let fit = AsymptoticFit::new(&Series::new(eta, values)?, options)?;
            for (sum, parameter) in limit.iter_mut().zip([fit.alpha(), fit.omega(), fit.phi()]) {
                *sum += weight * parameter.value();
            }
        }
    }
    Ok(limits)
}

/// One row of each table, for each initial condition in the second.
fn rows(nf: f64) -> Result<(Vec<TableCell>, Vec<Vec<TableCell>>)> {
    let equations = equations("kps", nf)?;
    let exact = Intercept::new(&equations)?;
    let (mut rate_gap, mut phase_rows) = (0.0_f64, Vec::new());
    for (label, initial) in [("½", InitialCondition::published()), ("1", InitialCondition::ones())]
    {
        let (mut row, mut phase_gap) = (vec![TableCell::Number(nf, 0), label.into()], 0.0_f64);
        for (name, [alpha, omega, phi]) in
            AMPLITUDES.iter().zip(fitted(&equations, &initial, exact.power())?)
        {
            let term = exact.leading_term(name, &initial)?;
            rate_gap =
                rate_gap.max((alpha - exact.alpha()).abs()).max((omega - exact.omega()).abs());
            phase_gap = phase_gap.max((phi - term.phi()).abs());
            row.extend([TableCell::Number(term.phi(), 6), TableCell::Number(term.k(), 6)]);
        }
        row.push(TableCell::Order(phase_gap));
        phase_rows.push(row);
    }
    let mut row = vec![TableCell::Number(nf, 0)];
    for (key, value) in [("alpha", exact.alpha()), ("omega", exact.omega())] {
        row.push(TableCell::Number(value, 10));
        row.extend(AMPLITUDES.map(|name| published_cell(&format!("table1.nf{nf}.{key}_{name}"))));
    }
    row.push(TableCell::Order(rate_gap));
    Ok((row, phase_rows))
}

pub(super) fn table1(_: &Study) -> Result<Section> {
    let rate_columns = [
        ("nf", "$N_f$"),
        ("alpha", "$α$, exact"),
        ("published_alpha_G", "$α_G$, paper"),
        ("published_alpha_Q", "$α_Q$, paper"),
        ("omega", "$ω$, exact"),
        ("published_omega_G", "$ω_G$, paper"),
        ("published_omega_Q", "$ω_Q$, paper"),
        ("fit_gap", "Gap to the fit"),
    ];
    let phase_columns = [
        ("nf", "$N_f$"),
        ("q0", "$Q^{(0)}$"),
        ("phi_G", "$φ_G$"),
        ("k_G", "$K_G$"),
        ("phi_Q", "$φ_Q$"),
        ("k_Q", "$K_Q$"),
        ("fit_gap", "Gap in $φ$ to the fit"),
    ];
    let (mut rates, mut phases) =
        (ResultTable::new("exact", rate_columns), ResultTable::new("exact_phases", phase_columns));
    for (rate_row, phase_rows) in FLAVORS.into_par_iter().map(rows).collect::<Result<Vec<_>>>()? {
        rates.push(rate_row);
        phase_rows.into_iter().for_each(|row| phases.push(row));
    }
    let text = "At $s_{10}$ = 0 the amplitudes approach $K$ $η^{−1/2}$ $e^{αη}$ cos(ωη + φ). The numbers come \
        from the leading singularity of the Laplace transform, with $G^{(0)}$ = 1. The last columns give \
        the largest gap to an independent route: least-squares fits to solutions from η = 24 to 60, at five \
        steps, extrapolated to zero step.";
    Ok(Section::tables(text, vec![rates, phases], Vec::new()))
}
