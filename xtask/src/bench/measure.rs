//! The measurements. All are at N_f = 3 and η_max = 30, and return the line at s10 = 0.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use helicity_evolution::{Grid, InitialCondition, Solver, Term, Tolerance, direct};
use indicatif::ProgressIterator;
use serde::{Deserialize, Serialize};

use super::{equations, peak, recursion};

const ETA_MAX: f64 = 30.0;

/// Each case is repeated for at least this many seconds in a round, and its best time kept.
const PATIENCE: f64 = 0.7;

/// Cases quicker than [`SLOW`] seconds run in every round, so that a busy spell spoils no ratio.
const ROUNDS: usize = 5;
const SLOW: f64 = 4.0;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Method {
    Recursion,
    Direct,
    Fast,
    FastTwoThreads,
    FastBkl,
    FastBklUncut,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Case {
    pub method: Method,
    pub steps: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Timing {
    pub case: Case,
    pub seconds: f64,
    /// The process's peak resident memory, where the system tells it.
    pub megabytes: Option<f64>,
}

/// The time and the relative error of G(0, 10) for one step or tolerance.
#[derive(Serialize, Deserialize)]
pub struct Accuracy {
    pub seconds: f64,
    pub error: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Run {
    pub processor: String,
    pub cores: usize,
    /// Multiply-adds a second.
    pub peak_rate: f64,
    pub depth: usize,
    /// Those of the loop over k that do not multiply by zero.
    pub multiply_adds_per_point: usize,
    pub timings: Vec<Timing>,
    pub one_step: Vec<Accuracy>,
    pub continuum: Vec<Accuracy>,
}

fn best_time<T>(patience: f64, work: impl Fn() -> Result<T>) -> Result<(f64, T)> {
    let (start, mut best) = (Instant::now(), f64::INFINITY);
    loop {
        let clock = Instant::now();
        let result = black_box(work()?);
        best = best.min(clock.elapsed().as_secs_f64());
        if start.elapsed().as_secs_f64() > patience {
            return Ok((best, result));
        }
    }
}

/// The value of a `key: value` line in one of Linux's status files.
fn system_fact(file: &str, key: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    Some(
        text.lines()
            .find_map(|line| line.strip_prefix(key))?
            .trim_start_matches([' ', '\t', ':'])
            .to_owned(),
    )
}

pub fn in_this_process(case: Case) -> Result<Timing> {
    let (grid, ones) = (Grid::new(ETA_MAX / case.steps as f64, ETA_MAX)?, InitialCondition::ones());
    let equations = match case.method {
        Method::FastBkl => equations("bkl")?,
        Method::FastBklUncut => equations("bkl")?.with_ir_cutoff(false),
        _ => equations("kps")?,
    };
    let solver =
        Solver::new().with_threads(if case.method == Method::FastTwoThreads { 2 } else { 1 })?;
    let (seconds, _) = best_time(PATIENCE, || {
        Ok(match case.method {
            Method::Recursion => {
                recursion::solve(case.steps, grid.step(), 1.0, [1.0; 2])[case.steps][1]
            }
            Method::Direct => {
                direct::plane(&equations, &ones, grid)?.line(0.0)?.amplitude("Q")?[case.steps]
            }
            _ => solver.line(&equations, &ones, grid, 0.0)?.amplitude("Q")?[case.steps],
        })
    })?;
    let kilobytes = system_fact("/proc/self/status", "VmHWM");
    let kilobytes = kilobytes.and_then(|text| text.trim_end_matches(" kB").parse::<f64>().ok());
    Ok(Timing { case, seconds, megabytes: kilobytes.map(|kilobytes| kilobytes * 1024.0 / 1e6) })
}

fn in_a_new_process(case: Case) -> Result<Timing> {
    let arguments = ["bench", "--case", &serde_json::to_string(&case)?];
    let output = Command::new(env::current_exe()?).args(arguments).output()?;
    ensure!(
        output.status.success(),
        "{case:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    serde_json::from_slice(&output.stdout).context("a measurement printed no timing")
}

fn peak_time() -> Result<f64> {
    let saturate = || {
        peak::saturate();
        Ok(())
    };
    Ok(best_time(PATIENCE, saturate)?.0)
}

pub fn everything() -> Result<Run> {
    let sizes: [(Method, &[usize]); 6] = [
        (Method::Recursion, &[100, 200, 400]),
        (Method::Direct, &[100, 200, 400, 1000, 2000]),
        (Method::Fast, &[100, 200, 400, 1000, 2000, 4000, 10_000, 20_000]),
        (Method::FastTwoThreads, &[1000, 4000, 20_000]),
        (Method::FastBkl, &[4000]),
        (Method::FastBklUncut, &[4000]),
    ];
    let cases = sizes
        .iter()
        .flat_map(|&(method, sizes)| sizes.iter().map(move |&steps| Case { method, steps }));
    let mut timings = cases
        .collect::<Vec<_>>()
        .into_iter()
        .progress()
        .map(in_a_new_process)
        .collect::<Result<Vec<_>>>()?;
    let mut peak_seconds = peak_time()?;
    for _ in (1..ROUNDS).progress() {
        peak_seconds = peak_seconds.min(peak_time()?);
        for timing in timings.iter_mut().filter(|timing| timing.seconds < SLOW) {
            timing.seconds = timing.seconds.min(in_a_new_process(timing.case)?.seconds);
        }
    }

    let (kps, ones, solver) = (equations("kps")?, InitialCondition::ones(), Solver::new());
    let depth = solver.depth(&kps, &ones, Grid::new(ETA_MAX / 4000.0, ETA_MAX)?)?;
    let nonzero = |term| kps.matrix(term).iter().filter(|&&entry| entry != 0.0).count();

    let limit = |tolerance| -> Result<f64> {
        let line = solver.continuum_line(
            &kps,
            &ones,
            Grid::new(0.1, 10.0)?,
            0.0,
            Tolerance::new(tolerance)?,
        )?;
        Ok(line.amplitude("G")?[100])
    };
    let raw = |steps: usize| -> Result<f64> {
        Ok(solver.line(&kps, &ones, Grid::new(10.0 / steps as f64, 10.0)?, 0.0)?.amplitude("G")?
            [steps])
    };
    let truth = limit(1e-10)?;
    let accuracy = |work: &dyn Fn() -> Result<f64>| {
        best_time(0.3, work)
            .map(|(seconds, value)| Accuracy { seconds, error: (value / truth - 1.0).abs() })
    };
    Ok(Run {
        processor: system_fact("/proc/cpuinfo", "model name")
            .unwrap_or(env::consts::ARCH.to_owned()),
        cores: std::thread::available_parallelism()?.get(),
        peak_rate: peak::MULTIPLY_ADDS as f64 / peak_seconds,
        depth,
        multiply_adds_per_point: depth
            * (nonzero(Term::M) + nonzero(Term::S) + 2 * kps.set().amplitudes().len()),
        timings,
        one_step: (0..7).map(|n| accuracy(&|| raw(100 << n))).collect::<Result<_>>()?,
        continuum: (2..=8)
            .map(|digits| accuracy(&|| limit(10_f64.powi(-digits))))
            .collect::<Result<_>>()?,
    })
}
