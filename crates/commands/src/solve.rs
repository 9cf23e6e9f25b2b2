//! `helicity solve`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use helicity_evolution::ndarray::Array2;
use helicity_evolution::{AlphaS, Cut, Grid, Plane, Point, Samples, Tolerance, Warning};
use helicity_plot::{Axis, Figure, Label, Place};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::error::require;
use crate::files::{Destination, extension};
use crate::frame::Frame;
use crate::initial::{self, InitialFlag};
use crate::physics::{EquationFlags, Family};
use crate::plot::{self, Curve, ShowFlags};
use crate::report::{Format, Report, Warnings, joined};
use crate::{Session, scan};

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
    /// The largest η, a multiple of the step. At most 100,000 steps
    #[arg(long, default_value_t = 20.0)]
    eta_max: f64,
    /// The step in η and s10, and between the rows
    #[arg(long, default_value_t = 0.1)]
    step: f64,
    /// Print the continuum limit and its error instead, to this accuracy relative to the envelope
    #[arg(long)]
    tolerance: Option<f64>,
    /// The line to print. Without --tolerance it is a multiple of the step [default: 0]
    #[arg(long)]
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
    /// The coupling α_s. It only scales the born initial condition
    #[arg(long, default_value_t = 0.35, help_heading = "Physics")]
    alpha_s: f64,
    /// Also save the whole plane at --step as FILE.npz, or the line as FILE.csv, .json or .txt
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Keeps the plane in the report, for a shell that can hand it on.
    #[arg(skip)]
    #[serde(default)]
    plane: bool,
    #[command(flatten)]
    #[serde(flatten)]
    show: ShowFlags,
}

/// The line at one N_f.
struct Run {
    labels: Vec<(&'static str, f64)>,
    names: Vec<String>,
    samples: Samples,
    /// By amplitude and point.
    values: Array2<f64>,
}

/// The format of a line that is saved at `path`, or `None` for the plane.
fn format_of(path: &Path) -> Result<Option<Format>> {
    let extension = extension(path);
    require!(
        !OTHER_KINDS.contains(&&*extension),
        "cannot save {}: use .npz, .csv, .json or .txt",
        path.display()
    );
    Ok(match &*extension {
        "csv" => Some(Format::Csv),
        "json" => Some(Format::Json),
        "txt" | "dat" => Some(Format::Table),
        _ => None,
    })
}

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        let family = self.equations.family()?;
        let initial = self.initial.initial(AlphaS::new(self.alpha_s)?, session)?;
        let (grid, tolerance) =
            (Grid::new(self.step, self.eta_max)?, self.tolerance.map(Tolerance::new).transpose()?);
        require!(self.s10.is_none() || self.eta.is_none(), "give one of --s10 and --eta");
        let cut = self.eta.map_or(Cut::S10(self.s10.unwrap_or(0.0)), Cut::Eta);
        let saved_format = self.output.as_deref().map(format_of).transpose()?;
        let needs_plane = self.plane || saved_format == Some(None);
        require!(!needs_plane || family.nf.is_single(), "a plane is for one N_f");
        let destination =
            self.output.as_deref().map(|path| Destination::new(path, session)).transpose()?;
        let (plotter, solver) = (self.show.plotter(session)?, session.solver(self.threads)?);

        let plane =
            needs_plane.then(|| solver.plane(family.first(), &initial, grid)).transpose()?;
        let (mut runs, mut warnings) = (Vec::new(), Warnings::default());
        for (equations, labels) in family.iter() {
            let solved = solver.along(equations, &initial, grid, cut, tolerance);
            let samples = scan::located(&labels, solved.map_err(Into::into))?;
            // A shell that takes the plane is not shown the line.
            let applies = |at: &&Warning| !self.plane || matches!(at, Warning::SingleStep { .. });
            let own: Vec<_> = samples.warnings().iter().filter(applies).cloned().collect();
            warnings.of_solver(&own, &scan::prefix(&labels));
            let values = match plane.as_ref().filter(|_| tolerance.is_none()) {
                Some(plane) => at_nodes(plane, samples.points())?,
                None => samples.values().to_owned(),
            };
            runs.push(Run { labels, names: initial.amplitudes(equations)?, samples, values });
        }
        if needs_plane && tolerance.is_some() {
            warnings.add("the saved plane is the solution at --step, not the continuum limit");
        }
        let first = runs[0].samples.points()[0];
        let settings = json!({
            "initial": initial::forms(family.first(), &initial)?,
            "step": grid.step(),
            "eta_max": grid.eta_max(),
            "s10": self.eta.is_none().then_some(first.s10()),
            "tolerance": self.tolerance,
        });
        let settings = joined(settings, self.eta.map(|_| json!({"eta": first.eta()})).into());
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

    fn tabulate(&self, runs: &[Run]) -> (Value, Frame) {
        let [mut rows, mut places, mut amplitudes, mut errors] =
            std::array::from_fn(|_| Frame::default());
        let (abscissa, of) = self.abscissa();
        for Run { labels, names, samples, values } in runs {
            let [mut row, mut place, mut value, mut error] =
                std::array::from_fn(|_| Frame::default());
            let along = |of: fn(Point) -> f64| samples.points().iter().map(move |&point| of(point));
            row.push(abscissa, along(of));
            place.push("eta", along(Point::eta));
            if self.eta.is_some() {
                place.push("s10", along(Point::s10));
            }
            for (n, name) in names.iter().enumerate() {
                row.push(name, values.row(n).iter().copied());
                value.push(name, values.row(n).iter().copied());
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
                    worst(runs.iter().map(|run| run.samples.step_error())).into()
            }
        }
        (results, rows)
    }

    fn figure(&self, family: &Family, runs: &[Run]) -> Figure {
        let (_, of) = self.abscissa();
        let curves = runs.iter().flat_map(|Run { labels, names, samples, values }| {
            names.iter().enumerate().map(move |(n, name)| Curve {
                label: plot::label(Label::plain(name), labels),
                points: samples
                    .points()
                    .iter()
                    .zip(values.row(n))
                    .map(|(&at, &y)| [of(at), y, 0.0])
                    .collect(),
            })
        });
        let first = runs[0].samples.points()[0];
        let (fixed, axis, legend) = match self.eta {
            Some(_) => (("$η$", first.eta()), "$s_{10}$", Place::BottomLeft),
            None => (("$s_{10}$", first.s10()), "$η$", Place::TopLeft),
        };
        let title = plot::label(plot::title(family), &[fixed]);
        plot::magnitudes(title, Axis::linear(Label::math(axis)), curves.collect(), legend)
    }
}

/// The plane's own values, so that what is printed is what is saved, to the last digit.
fn at_nodes(plane: &Plane, points: &[Point]) -> Result<Array2<f64>> {
    let each =
        plane.names().iter().map(|name| plane.amplitude(name)).collect::<Result<Vec<_>, _>>()?;
    let index = |coordinate: f64| (coordinate / plane.grid().step()).round() as usize;
    let value = |(a, n): (usize, usize)| each[a][[index(points[n].eta()), index(points[n].u())]];
    Ok(Array2::from_shape_fn((each.len(), points.len()), value))
}

/// The largest of several errors, if all are known.
pub(crate) fn worst(mut errors: impl Iterator<Item = Option<f64>>) -> Option<f64> {
    errors.try_fold(0.0, |worst, error| Some(error?.max(worst)))
}
