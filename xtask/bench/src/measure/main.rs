//! Times the cases, each in a process of its own, and prints the record as JSON.

mod cases;
mod field;
mod peak;
mod recursion;

use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use helicity_bench::record::{
    Accuracy, Benchmark, Case, CloseRatio, ETA_MAX, PYTHON_STEPS, Timing,
};
use helicity_evolution::{Grid, InitialCondition, Solver, Term};
use indicatif::ProgressIterator;

use cases::equations;

/// Each case is repeated for at least this many seconds in a round, and its best time kept.
const PATIENCE: f64 = 0.3;

/// Every case runs in each round, so that a busy spell spoils no ratio.
const ROUNDS: usize = 5;

/// How often the two cases of a close ratio take turns. It is odd, so that one turn is the median.
const TURNS: usize = 31;

/// `--case JSON` times one case, and `--python PATH` adds the call from Python to a whole run.
/// `--data FOLDER` holds `jam/database` and `pdf`, for the case that needs them.
fn main() -> Result<()> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let (mut case, mut python, mut outside) = (None, None, None);
    for pair in arguments.chunks(2) {
        match pair {
            [flag, json] if flag == "--case" => case = Some(serde_json::from_str(json)?),
            [flag, path] if flag == "--python" => python = Some(Path::new(path)),
            [flag, path] if flag == "--data" => outside = Some(Path::new(path)),
            _ => bail!("cannot use the arguments {arguments:?}: run `cargo xtask bench`"),
        }
    }
    let json = match case {
        Some(case) => serde_json::to_string(&in_this_process(case, outside)?),
        None => serde_json::to_string(&everything(python, outside)?),
    };
    println!("{}", json?);
    Ok(())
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

fn in_this_process(case: Case, outside: Option<&Path>) -> Result<Timing> {
    let (seconds, ()) = best_time(PATIENCE, || cases::run(case, outside))?;
    let kilobytes = system_fact("/proc/self/status", "VmHWM");
    let kilobytes = kilobytes.and_then(|text| text.trim_end_matches(" kB").parse::<f64>().ok());
    Ok(Timing { case, seconds, megabytes: kilobytes.map(|kilobytes| kilobytes * 1024.0 / 1e6) })
}

fn in_a_new_process(case: Case, outside: Option<&Path>) -> Result<Timing> {
    let mut command = Command::new(env::current_exe()?);
    command.args(["--case", &serde_json::to_string(&case)?]);
    if let Some(folder) = outside {
        command.arg("--data").arg(folder);
    }
    let output = command.output()?;
    ensure!(
        output.status.success(),
        "{case:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    serde_json::from_slice(&output.stdout).context("a measurement printed no timing")
}

/// One lucky run of either case would swamp a difference of a few percent between their best times.
fn close_ratio((case, base): (Case, Case)) -> Result<CloseRatio> {
    let once = |case| Ok::<_, anyhow::Error>(best_time(0.0, || cases::run(case, None))?.0);
    let mut ratios =
        (0..TURNS).map(|_| Ok(once(case)? / once(base)?)).collect::<Result<Vec<_>>>()?;
    ratios.sort_by(f64::total_cmp);
    Ok(CloseRatio { case, median: ratios[TURNS / 2] })
}

fn close_ratios() -> Result<Vec<CloseRatio>> {
    use Case::*;
    let pairs = [
        (WithStepError(2000), Fast(2000)),
        (WithStepError(4000), Fast(4000)),
        (SolveCommand(4000), Fast(4000)),
    ];
    pairs.into_iter().map(close_ratio).collect()
}

fn peak_time() -> Result<f64> {
    let saturate = || {
        peak::saturate();
        Ok(())
    };
    Ok(best_time(PATIENCE, saturate)?.0)
}

fn python_time(python: &Path) -> Result<f64> {
    let script = ["-c", include_str!("overhead.py"), &PYTHON_STEPS.to_string()];
    let output = Command::new(python).args(script).output().context("cannot start Python")?;
    ensure!(output.status.success(), "Python failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?.trim().parse()?)
}

fn all_cases(has_outside_data: bool) -> Vec<Case> {
    use Case::*;
    [
        &[100, 200].map(Recursion)[..],
        &[100, 200, 400].map(Direct),
        &[100, 200, 400, 1000, 2000, 4000, 10_000].map(Fast),
        &[PYTHON_STEPS, 2000, 4000].map(WithStepError),
        &[SolveCommand(200), SolveCommand(4000), SolveCommandWithPlane(2000)],
        &[1000, 4000, 10_000].map(FastTwoThreads),
        &[FastBkl(4000), FastBklUncut(4000), FirstOrderLimit, Limit, FirstOrderLine, Line],
        &[FieldRecursion, Running, RunningFlavors, Responses, ResponsesTwoThreads],
        &[WideRange, WideResponses, WideResponsesTwoThreads],
        &[Infer, InferPoints(1000), InferPoints(10_000)],
        &[InferPriorScan, InferAutoPrior, InferPositivity],
        if has_outside_data { &[InferJam] } else { &[] },
    ]
    .concat()
}

fn everything(python: Option<&Path>, outside: Option<&Path>) -> Result<Benchmark> {
    let cases = all_cases(outside.is_some()).into_iter().progress();
    let mut timings =
        cases.map(|case| in_a_new_process(case, outside)).collect::<Result<Vec<_>>>()?;
    let (mut peak_seconds, mut python_seconds) =
        (peak_time()?, python.map(python_time).transpose()?);
    for _ in (1..ROUNDS).progress() {
        peak_seconds = peak_seconds.min(peak_time()?);
        for timing in &mut timings {
            timing.seconds = timing.seconds.min(in_a_new_process(timing.case, outside)?.seconds);
        }
        python_seconds =
            python.map(python_time).transpose()?.into_iter().chain(python_seconds).reduce(f64::min);
    }

    let (kps, ones, solver) = (equations("kps")?, InitialCondition::ones(), Solver::new());
    let depth = solver.depth(&kps, &ones, Grid::new(ETA_MAX / 4000.0, ETA_MAX)?)?;
    let nonzero = |term| kps.matrix(term).iter().filter(|&&entry| entry != 0.0).count();

    let limit = |tolerance| cases::limit(&solver, tolerance);
    let raw = |steps: usize| -> Result<f64> {
        Ok(solver.line(&kps, &ones, Grid::new(10.0 / steps as f64, 10.0)?, 0.0)?.amplitude("G")?
            [steps])
    };
    let truth = limit(1e-10)?;
    let accuracy = |work: &dyn Fn() -> Result<f64>| {
        best_time(0.3, work)
            .map(|(seconds, value)| Accuracy { seconds, error: (value / truth - 1.0).abs() })
    };
    Ok(Benchmark {
        processor: system_fact("/proc/cpuinfo", "model name")
            .unwrap_or(env::consts::ARCH.to_owned()),
        cores: std::thread::available_parallelism()?.get(),
        peak_rate: peak::MULTIPLY_ADDS as f64 / peak_seconds,
        depth,
        multiply_adds_per_point: depth
            * (nonzero(Term::M) + nonzero(Term::S) + 2 * kps.set().amplitudes().len()),
        timings,
        close_ratios: close_ratios()?,
        field_error: cases::error_of_field()?,
        python_seconds,
        one_step: (0..7).map(|n| accuracy(&|| raw(100 << n))).collect::<Result<_>>()?,
        continuum: (2..=9)
            .map(|digits| accuracy(&|| limit(10_f64.powi(-digits))))
            .collect::<Result<_>>()?,
    })
}
