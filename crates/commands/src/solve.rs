//! `helicity solve`.

use std::path::PathBuf;

use anyhow::Result;
use helicity_evolution::{AlphaS, Grid, Tolerance};
use helicity_plot::{Axis, Label, Place};
use serde_json::json;

use crate::exit::tell;
use crate::files::Destination;
use crate::output::{FormatFlag, Report};
use crate::physics::{self, EquationFlags, InitialFlags};
use crate::plot::{self, PlotFlag};
use crate::progress::Progress;

#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
η, s10 and the step are pure numbers: logarithms times κ = √(α_s N_c/2π). Without --tolerance the result
is that of the paper's grid, which is first order in the step: 10% or more off at the default.

Example:
  helicity solve --nf 3 --initial published --eta-max 10 --step 0.5 --tolerance 1e-8"
)]
pub struct Arguments {
    /// The largest η, a multiple of the step. At most 100,000 steps
    #[arg(long, default_value_t = 20.0)]
    eta_max: f64,
    /// The step in η and s10, and between the rows
    #[arg(long, default_value_t = 0.1)]
    step: f64,
    /// Print the continuum limit and its error instead, to this accuracy relative to the envelope
    #[arg(long)]
    tolerance: Option<f64>,
    /// The line to print, a multiple of the step
    #[arg(long, default_value_t = 0.0)]
    s10: f64,
    /// Threads to use. The result does not depend on it [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    #[command(flatten)]
    equations: EquationFlags,
    #[command(flatten)]
    initial: InitialFlags,
    /// The coupling α_s. It only scales the born initial condition
    #[arg(long, default_value_t = 0.35, help_heading = "Physics")]
    alpha_s: f64,
    /// Also save the whole plane, at --step, as a NumPy archive
    #[arg(long, value_name = "FILE.npz", help_heading = "Output")]
    output: Option<PathBuf>,
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    plot: PlotFlag,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let equations = arguments.equations.equations()?;
    let initial = arguments.initial.initial(AlphaS::new(arguments.alpha_s)?)?;
    let (grid, s10) = (Grid::new(arguments.step, arguments.eta_max)?, arguments.s10);
    let tolerance = arguments.tolerance.map(Tolerance::new).transpose()?;
    let archive = arguments.output.as_deref().map(Destination::new).transpose()?;
    let plotter = arguments.plot.prepare()?;

    let progress = Progress::start("solving");
    let solver = progress.solver(arguments.threads)?;
    let plane = archive.as_ref().map(|_| solver.plane(&equations, &initial, grid)).transpose()?;
    let line = match (tolerance, &plane) {
        (Some(tolerance), _) => {
            solver.continuum_line(&equations, &initial, grid, s10, tolerance)?
        }
        (None, Some(plane)) => plane.line(s10)?,
        (None, None) => solver.line(&equations, &initial, grid, s10)?,
    };
    if let Some((archive, plane)) = archive.zip(plane.as_ref()) {
        archive.write(|file| Ok(plane.write_npz(file)?))?;
    }
    drop(progress);
    if plane.is_some() && tolerance.is_some() {
        tell("note", "the saved plane is the solution at --step, not the continuum limit");
    }

    let mut results = json!({"eta": line.eta(), "amplitudes": {}});
    let (mut columns, mut curves) = (vec![("eta".to_owned(), line.eta().to_vec())], Vec::new());
    for name in equations.set().amplitudes() {
        let values = line.amplitude(name)?.to_vec();
        results["amplitudes"][name] = json!(values);
        columns.push((name.clone(), values.clone()));
        curves.push((name.clone(), values));
        if let Some(errors) = line.error(name)? {
            results["errors"][name] = json!(errors.to_vec());
            columns.push((format!("{name}_error"), errors.to_vec()));
        }
    }
    plotter.draw(|| {
        let at = format!(",  $N_f$ = {},  $s_{{10}}$ = {}", equations.nf().get(), line.s10())
            .replace('-', "−");
        let title = Label::plain(equations.set().name()).then(Label::math(&at));
        Ok(plot::magnitudes(
            title,
            Axis::linear(Label::math("$η$")),
            line.eta(),
            &curves,
            Place::TopLeft,
        ))
    })?;
    let settings = json!({
        "initial": physics::forms(&equations, &initial)?,
        "step": grid.step(),
        "eta_max": grid.eta_max(),
        "s10": line.s10(),
        "tolerance": arguments.tolerance,
    });
    arguments.format.print(Report {
        settings: physics::settings(&equations, settings),
        results,
        columns,
    })
}
