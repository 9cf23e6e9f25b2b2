//! `helicity solve`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use helicity_evolution::{AlphaS, Cut, Grid, Point, Samples, Tolerance, Warning};
use helicity_plot::{Axis, Figure, Label, Place};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::error::require;
use crate::flags::defaults::{self, help};
use crate::flags::initial::{self, InitialFlag};
use crate::flags::physics::{EquationFlags, Family};
use crate::flags::show::ShowFlags;
use crate::flags::{keys, scan};
use crate::output::fields::Fields;
use crate::output::files::{Destination, extension};
use crate::output::frame::Frame;
use crate::output::plot::{self, PlottedCurve};
use crate::output::report::{PrintFormat, Report};
use crate::output::warnings::Warnings;
use crate::session::Session;

const ETA_MAX: f64 = 20.0;
const STEP: f64 = 0.1;
const S10: f64 = 0.0;

/// The coupling in the born initial condition.
const BORN_ALPHA_S: f64 = 0.35;

/// Extensions that promise a kind of file which `--output` does not write.
const OTHER_KINDS: [&str; 16] = [
    "png", "svg", "pdf", "xlsx", "xls", "ods", "npy", "h5", "hdf5", "root", "tex", "md", "yaml",
    "py", "gz", "tsv",
];

#[derive(Debug, clap::Args, Deserialize)]
#[command(after_help = "\
η, s10 and the step are pure numbers: logarithms times κ = √(α_s N_c/2π), or times √(N_c/2π) if the
coupling runs. Without --tolerance the result is that of one grid, and step_error estimates how far
that is from the continuum. At fixed coupling the grid is the paper's, which is first order in the step.

Example:
  helicity solve --nf 3 --initial published --eta-max 10 --step 0.5 --tolerance 1e-8")]
pub struct Arguments {
    #[arg(long)]
    #[arg(help = help("The largest η, a multiple of the step. At most 100,000 steps", ETA_MAX))]
    eta_max: Option<f64>,
    #[arg(long)]
    #[arg(help = help("The step in η and s10, and between the rows", STEP))]
    step: Option<f64>,
    /// Print the continuum limit and its error instead, to this accuracy relative to the envelope
    #[arg(long)]
    tolerance: Option<f64>,
    #[arg(long)]
    #[arg(help = help("The line to print. Without --tolerance it is a multiple of the step", S10))]
    s10: Option<f64>,
    /// Print the line at this η instead, for s10 from η − eta_max to η
    #[arg(long)]
    eta: Option<f64>,
    /// Threads to use. The result does not depend on it [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    #[command(flatten)]
    #[serde(flatten)]
    equations: EquationFlags,
    #[command(flatten)]
    #[serde(flatten)]
    initial: InitialFlag,
    #[arg(long, help_heading = "Physics")]
    #[arg(help = help("The coupling α_s. It only scales the born initial condition", BORN_ALPHA_S))]
    alpha_s: Option<f64>,
    /// Also save the whole plane at --step as FILE.npz, or the line as FILE.csv, .json or .txt
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Keeps the plane in the report, for a shell that can hand it on.
    #[arg(skip)]
    #[serde(default, deserialize_with = "defaults::if_null")]
    plane: bool,
    #[command(flatten)]
    #[serde(flatten)]
    show: ShowFlags,
}

pub(super) fn from_keys<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Arguments, D::Error> {
    keys::checked_with(deserializer, &["plane"])
}

/// The line at one N_f.
struct SolvedLine {
    labels: Vec<(&'static str, f64)>,
    names: Vec<String>,
    samples: Samples,
}

/// The format of a line that is saved at `path`, or `None` for the plane.
fn format_of(path: &Path) -> Result<Option<PrintFormat>> {
    let extension = extension(path);
    require!(
        !OTHER_KINDS.contains(&&*extension),
        "cannot save {}: use .npz, .csv, .json or .txt",
        path.display()
    );
    Ok(match &*extension {
        "csv" => Some(PrintFormat::Csv),
        "json" => Some(PrintFormat::Json),
        "txt" | "dat" => Some(PrintFormat::Table),
        _ => None,
    })
}

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        let family = self.equations.family()?;
        let alpha_s = AlphaS::new(self.alpha_s.unwrap_or(BORN_ALPHA_S))?;
        let initial = self.initial.initial(alpha_s, session)?;
        let grid = Grid::new(self.step.unwrap_or(STEP), self.eta_max.unwrap_or(ETA_MAX))?;
        let tolerance = self.tolerance.map(Tolerance::new).transpose()?;
        require!(self.s10.is_none() || self.eta.is_none(), "give one of --s10 and --eta");
        let cut = self.eta.map_or(Cut::S10(self.s10.unwrap_or(S10)), Cut::Eta);
        let saved_format = self.output.as_deref().map(format_of).transpose()?;
        let needs_plane = self.plane || saved_format == Some(None);
        require!(!needs_plane || family.nf.is_single(), "a plane is for one N_f");
        let destination =
            self.output.as_deref().map(|path| Destination::new(path, session)).transpose()?;
        let (plotter, solver) = (self.show.plotter(session)?, session.solver(self.threads)?);

        let (plane, mut line_of_plane) = match (needs_plane, tolerance) {
            (false, _) => (None, None),
            (true, Some(_)) => (Some(solver.plane(family.first(), &initial, grid)?), None),
            (true, None) => {
                let (plane, line) = solver.plane_with_cut(family.first(), &initial, grid, cut)?;
                (Some(plane), Some(line))
            }
        };
        let (mut runs, mut warnings) = (Vec::new(), Warnings::default());
        for (equations, labels) in family.iter() {
            let along = || solver.along(equations, &initial, grid, cut, tolerance);
            let solved = line_of_plane.take().map_or_else(along, Ok);
            let samples = scan::located(&labels, solved.map_err(Into::into))?;
            // A shell that takes the plane is not shown the line.
            let applies = |at: &&Warning| !self.plane || matches!(at, Warning::SingleStep { .. });
            let own: Vec<_> = samples.warnings().iter().filter(applies).cloned().collect();
            warnings.of_solver(&own, &scan::prefix(&labels));
            runs.push(SolvedLine { labels, names: initial.amplitudes(equations)?, samples });
        }
        if needs_plane && tolerance.is_some() {
            warnings.add("the saved plane is the solution at --step, not the continuum limit");
        }
        let first = runs[0].samples.points()[0];
        let settings = Fields::new()
            .with_group("initial", initial::forms(family.first(), &initial)?)
            .with("step", grid.step())
            .with("eta_max", grid.eta_max())
            .with("s10", self.eta.is_none().then_some(first.s10()))
            .with("tolerance", self.tolerance)
            .with_some("eta", self.eta.map(|_| first.eta()));
        let (results, rows) = self.tabulate(&runs);
        let report = self.show.format.rows(family.settings(settings), results, rows, warnings);
        plotter.draw(|| Ok(self.figure(&family, &runs)))?;
        match (destination, saved_format.flatten(), &plane) {
            (Some(file), Some(format), _) => file.write(report.in_format(format))?,
            (Some(file), None, Some(plane)) => file.fill(|file| Ok(plane.write_npz(file)?))?,
            _ => {}
        }
        Ok(Report { plane: plane.filter(|_| self.plane), ..report })
    }

    /// The name of the variable along the line, and how to get it.
    fn abscissa(&self) -> (&'static str, fn(Point) -> f64) {
        if self.eta.is_some() { ("s10", Point::s10) } else { ("eta", Point::eta) }
    }

    fn tabulate(&self, runs: &[SolvedLine]) -> (Value, Frame) {
        let [mut rows, mut places, mut amplitudes, mut errors] =
            std::array::from_fn(|_| Frame::default());
        let (abscissa, of) = self.abscissa();
        for SolvedLine { labels, names, samples } in runs {
            let [mut row, mut place, mut value, mut error] =
                std::array::from_fn(|_| Frame::default());
            let along = |of: fn(Point) -> f64| samples.points().iter().map(move |&point| of(point));
            row.push(abscissa, along(of));
            place.push("eta", along(Point::eta));
            if self.eta.is_some() {
                place.push("s10", along(Point::s10));
            }
            for (n, name) in names.iter().enumerate() {
                row.push(name, samples.values().row(n).iter().copied());
                value.push(name, samples.values().row(n).iter().copied());
                if let Some(own) = samples.errors() {
                    row.push(&format!("{name}_error"), own.row(n).iter().copied());
                    error.push(name, own.row(n).iter().copied());
                }
            }
            rows.append(row.under(labels));
            places.append(place.under(labels));
            amplitudes.append(value);
            errors.append(error);
        }
        let mut results = places.to_arrays();
        results["amplitudes"] = amplitudes.to_arrays();
        match self.tolerance {
            Some(_) => results["errors"] = errors.to_arrays(),
            None => {
                results["step_error"] =
                    scan::worst(runs.iter().map(|run| run.samples.step_error())).into()
            }
        }
        (results, rows)
    }

    fn figure(&self, family: &Family, runs: &[SolvedLine]) -> Figure {
        let (_, of) = self.abscissa();
        let curves = runs.iter().flat_map(|SolvedLine { labels, names, samples }| {
            names.iter().enumerate().map(move |(n, name)| PlottedCurve {
                label: plot::label(Label::plain(name), labels),
                points: samples
                    .points()
                    .iter()
                    .zip(samples.values().row(n))
                    .map(|(&at, &y)| [of(at), y, 0.0])
                    .collect(),
            })
        });
        let first = runs[0].samples.points()[0];
        let (fixed, axis, legend) = match self.eta {
            Some(_) => (("$η$", first.eta()), "$s_{10}$", Place::BottomLeft),
            None => (("$s_{10}$", first.s10()), "$η$", Place::TopLeft),
        };
        let title = plot::label(family.title(), &[fixed]);
        plot::magnitudes(title, Axis::linear(Label::math(axis)), curves.collect(), legend)
    }
}
