//! The work of each case.

use std::fmt::Write;
use std::hint::black_box;
use std::path::Path;

use anyhow::{Context, Result};
use helicity_bench::record::{Case, ETA_MAX};
use helicity_commands::{Command, Session};
use helicity_distributions::{Distribution, Model, Probe};
use helicity_evolution::*;
use serde_json::json;

use super::{field, recursion};

/// JAM's step, its start at x = 0.1, and the node nearest to x = 1e-5 and Q² = 10 GeV².
const FIELD: field::Problem = field::Problem { h: 0.02, n0: 80, last_j: 477 };
const FIELD_I: usize = 80;

pub fn equations(set: &str) -> Result<Equations> {
    Ok(Equations::new(EquationSet::named(set)?, Nf::new(3.0)?, Nc::QCD)?)
}

pub fn running(set: &str) -> Result<Equations> {
    Ok(equations(set)?.with_coupling(Coupling::one_loop(Coupling::LAMBDA_QCD, 1.0)?)?)
}

fn continuum(tolerance: f64) -> Result<Resolution> {
    Ok(Resolution::Continuum(Tolerance::new(tolerance)?))
}

/// G(0, 10) of `kps`, in the continuum limit.
pub fn limit(solver: &Solver, tolerance: f64) -> Result<f64> {
    let query = Query::new(
        &[Observable::value(&[("G", 1.0)])],
        &[Point::new(0.0, 10.0)],
        continuum(tolerance)?,
    )?;
    Ok(solver.evaluate(&equations("kps")?, &InitialCondition::ones(), &query)?.values()[[0, 0]])
}

/// How far the field's recursion is from the continuum in G2, and so in ΔG.
pub fn error_of_field() -> Result<f64> {
    let (ctt, h) = (running("ctt")?, FIELD.h);
    let theirs = field::solve(&ctt, &FIELD)?[FIELD.last_j][FIELD_I][ctt.set().index_of("G2")?];
    let node = Point::new(FIELD_I as f64 * h, FIELD.last_j as f64 * h);
    let query = Query::new(&[Observable::value(&[("G2", 1.0)])], &[node], continuum(1e-8)?)?;
    let ours = Solver::new().evaluate(
        &ctt,
        &InitialCondition::ones(),
        &query.with_start(FIELD.n0 as f64 * h)?,
    )?;
    Ok((theirs / ours.values()[[0, 0]] - 1.0).abs())
}

/// `outside` is the folder of the data that the project may not hold.
pub fn run(case: Case, outside: Option<&Path>) -> Result<()> {
    let (solver, ones) = (Solver::new(), InitialCondition::ones());
    let grid = |steps: usize| Grid::new(ETA_MAX / steps as f64, ETA_MAX);
    let line = |solver: Solver, equations: Equations, steps| {
        keep(solver.line(&equations, &ones, grid(steps)?, 0.0)?)
    };
    let model = |x_start| {
        Ok::<_, anyhow::Error>(
            Model::new(running("ctt")?, AlphaS::new(0.25)?, 1.0)?.with_x_start(x_start)?,
        )
    };
    let (wanted, probe) = ([Distribution::G1Proton, Distribution::DeltaG], [Probe::at(1e-5, 10.0)]);
    let wide = || -> Vec<_> {
        let at = |n: i32| Probe::at(10_f64.powf(-0.2 * f64::from(n / 5 + 1)), 10_f64.powi(n % 5));
        (0..200).map(at).collect()
    };
    let respond = |threads, x_start, probes: &[Probe]| {
        let solver = Solver::new().with_threads(threads)?;
        keep(model(x_start)?.respond(&solver, &wanted, probes, continuum(1e-6)?)?)
    };
    match case {
        Case::Recursion(steps) => keep(recursion::solve(steps, grid(steps)?.step(), 1.0, [1.0; 2])),
        Case::Direct(steps) => keep(direct::plane(&equations("kps")?, &ones, grid(steps)?)?),
        Case::Fast(steps) => line(solver, equations("kps")?, steps),
        Case::FastTwoThreads(steps) => line(solver.with_threads(2)?, equations("kps")?, steps),
        Case::FastBkl(steps) => line(solver, equations("bkl")?, steps),
        Case::FastBklUncut(steps) => line(solver, equations("bkl")?.with_ir_cutoff(false), steps),
        Case::WithStepError(steps) => {
            keep(solver.along(&equations("kps")?, &ones, grid(steps)?, Cut::S10(0.0), None)?)
        }
        Case::SolveCommand(steps) => solve(grid(steps)?, None),
        Case::SolveCommandWithPlane(steps) => {
            solve(grid(steps)?, Some(&tempfile::tempdir()?.path().join("plane.npz")))
        }
        Case::FirstOrderLimit => keep(limit(&solver.with_order(Order::First), 1e-8)?),
        Case::Limit => keep(limit(&solver, 1e-8)?),
        Case::FirstOrderLine => whole_line(&solver.with_order(Order::First)),
        Case::Line => whole_line(&solver),
        Case::FieldRecursion => keep(field::solve(&running("ctt")?, &FIELD)?),
        Case::Running => {
            keep(model(0.1)?.evaluate(&solver, &ones, &wanted, &probe, continuum(1e-6)?)?)
        }
        Case::RunningFlavors => {
            let initial = ones.clone().with("Q_u", "2 + eta".parse()?).with("Q_d", "s10".parse()?);
            keep(model(0.1)?.evaluate(&solver, &initial, &wanted, &probe, continuum(1e-6)?)?)
        }
        Case::Responses => respond(1, 0.1, &probe),
        Case::ResponsesTwoThreads => respond(2, 0.1, &probe),
        Case::WideResponses => respond(1, 1.0, &wide()),
        Case::WideResponsesTwoThreads => respond(2, 1.0, &wide()),
        Case::WideRange => {
            keep(model(1.0)?.evaluate(&solver, &ones, &wanted, &wide(), continuum(1e-6)?)?)
        }
        Case::Infer => infer(json!({})),
        Case::InferPoints(count) => infer(json!({"data": [{"text": made_up(count)?}]})),
        Case::InferPriorScan => {
            let widths: Vec<_> = (0..20).map(|n| 1.0 + 29.0 * f64::from(n) / 19.0).collect();
            infer(json!({"prior": widths}))
        }
        Case::InferAutoPrior => infer(json!({"prior": "auto"})),
        Case::InferPositivity => infer(json!({"positivity": 10, "pdf": "made-up"})),
        Case::InferJam => infer_jam(outside.context("this case needs --data FOLDER")?),
    }
}

fn keep<T>(result: T) -> Result<()> {
    black_box(result);
    Ok(())
}

fn whole_line(solver: &Solver) -> Result<()> {
    let (grid, tolerance) = (Grid::new(0.1, 10.0)?, Tolerance::new(1e-8)?);
    keep(solver.continuum_line(
        &equations("kps")?,
        &InitialCondition::ones(),
        grid,
        0.0,
        tolerance,
    )?)
}

fn infer(mut keys: serde_json::Value) -> Result<()> {
    keys["threads"] = 1.into();
    command(json!({"infer": keys}))
}

fn infer_jam(folder: &Path) -> Result<()> {
    let tables = |kind| json!({"path": folder.join("jam/database").join(kind)});
    let set = |name: &str| folder.join("pdf").join(name);
    let fragmentation = |hadron| set(&format!("JAM20-SIDIS_FF_{hadron}_nlo"));
    let (data, ff) =
        (["pidis", "psidis"].map(tables), ["pion", "kaon", "hadron"].map(fragmentation));
    infer(json!({"data": data, "pdf": set("JAM22-PDF_proton_nlo_pos"), "ff": ff}))
}

fn solve(grid: Grid, output: Option<&Path>) -> Result<()> {
    command(
        json!({"solve": {"eta_max": ETA_MAX, "step": grid.step(), "output": output, "threads": 1}}),
    )
}

fn command(request: serde_json::Value) -> Result<()> {
    keep(serde_json::from_value::<Command>(request)?.run(&Session::new())?.printed())
}

/// A table of points spread over x from 1e-4 to 0.1 and Q² from 2 to 100 GeV².
fn made_up(count: usize) -> Result<String> {
    let mut text = "experiment,target,x,q2,g1,stat,norm\n".to_owned();
    for n in 0..count {
        let [a, b, c] = [2.0, 3.0, 5.0].map(|root: f64| ((n + 1) as f64 * root.sqrt()).fract());
        let (x, q2, target) =
            (0.1 * 1e-3_f64.powf(a), 2.0 * 50_f64.powf(b), ["p", "n", "d"][n % 3]);
        writeln!(text, "e{},{target},{x},{q2},{},1,0.03", n % 20, c - 0.5)?;
    }
    Ok(text)
}
