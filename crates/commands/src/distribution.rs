//! `helicity distribution`.

use anyhow::Result;
use helicity_distributions::{Distribution, Distributions, Resolution, Scales};
use helicity_evolution::{AlphaS, Step, Tolerance};
use helicity_plot::{Axis, Label, Place};
use serde_json::json;

use crate::output::{FormatFlag, Report};
use crate::physics::{self, EquationFlags, InitialFlags};
use crate::plot::{self, PlotFlag};
use crate::progress::Progress;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Quantity {
    DeltaSigma,
    DeltaG,
}

const QUANTITIES: [(Quantity, Distribution, &str); 2] = [
    (Quantity::DeltaSigma, Distribution::DeltaSigma, "delta_sigma"),
    (Quantity::DeltaG, Distribution::DeltaG, "delta_g"),
];

#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
The distributions are printed as they are, not multiplied by x. Their size and sign follow the initial
condition. The kps sets define no ΔG.

Example:
  helicity distribution --equations bkl --alpha-s 0.25 --q2 10 --x 1e-3,1e-5"
)]
pub struct Arguments {
    /// Values of Bjorken x between 0 and 1, separated by commas
    #[arg(long, value_delimiter = ',', default_value = "1e-1,1e-2,1e-3,1e-4,1e-5,1e-6,1e-7,1e-8")]
    x: Vec<f64>,
    /// The scale Q² in GeV², at least Λ²
    #[arg(long, default_value_t = 10.0)]
    q2: f64,
    /// The accuracy of the continuum limit, relative to the envelope
    #[arg(long, default_value = "1e-6")]
    tolerance: f64,
    /// Solve at this one step in η instead, as the paper does. The result has no error bar
    #[arg(long, conflicts_with = "tolerance")]
    step: Option<f64>,
    /// Print one distribution only [default: all that the set defines]
    #[arg(long, value_name = "NAME")]
    quantity: Option<Quantity>,
    /// Threads to use. The result does not depend on it [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    #[command(flatten)]
    equations: EquationFlags,
    #[command(flatten)]
    initial: InitialFlags,
    /// The fixed coupling α_s
    #[arg(long, default_value_t = 0.25, help_heading = "Physics")]
    alpha_s: f64,
    /// The proton's scale Λ² in GeV²
    #[arg(long, default_value_t = 1.0, help_heading = "Physics")]
    lambda2: f64,
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    plot: PlotFlag,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (equations, alpha_s, x) =
        (arguments.equations.equations()?, AlphaS::new(arguments.alpha_s)?, &arguments.x);
    let initial = arguments.initial.initial(alpha_s)?;
    let scales = Scales::new(alpha_s, arguments.q2, arguments.lambda2)?;
    let resolution = match arguments.step {
        Some(step) => Resolution::Step(Step::new(step)?),
        None => Resolution::Continuum(Tolerance::new(arguments.tolerance)?),
    };
    let mut wanted = Vec::new();
    for (quantity, distribution, key) in QUANTITIES {
        match (arguments.quantity, distribution.observable(&equations)) {
            (Some(asked), Err(undefined)) if asked == quantity => return Err(undefined.into()),
            (asked, Ok(_)) if asked.is_none_or(|asked| asked == quantity) => {
                wanted.push((distribution, key))
            }
            _ => {}
        }
    }
    let plotter = arguments.plot.prepare()?;
    let settings = json!({
        "initial": physics::forms(&equations, &initial)?,
        "alpha_s": arguments.alpha_s,
        "q2": arguments.q2,
        "lambda2": arguments.lambda2,
        "tolerance": arguments.step.is_none().then_some(arguments.tolerance),
        "step": arguments.step,
    });

    let progress = Progress::start("solving");
    let problem = Distributions::new(equations.clone(), initial, scales);
    let solved = problem.with_solver(progress.solver(arguments.threads)?).at(x, resolution)?;
    drop(progress);

    let (mut columns, mut curves) = (vec![("x".to_owned(), x.clone())], Vec::new());
    for (distribution, key) in wanted {
        let curve = solved.get(distribution)?;
        columns.push((key.to_owned(), curve.values().to_vec()));
        columns.extend(curve.errors().map(|errors| (format!("{key}_error"), errors.to_vec())));
        curves.push((distribution.to_string(), curve.values().to_vec()));
    }
    plotter.draw(|| {
        let at = format!(",  $N_f$ = {},  $Q^2$ = {} GeV^2", equations.nf().get(), arguments.q2);
        let title = Label::plain(equations.set().name()).then(Label::math(&at));
        Ok(plot::magnitudes(title, Axis::log(Label::math("$x$")), x, &curves, Place::TopRight))
    })?;
    let results = columns.iter().map(|(key, values)| (key.clone(), json!(values))).collect();
    arguments.format.print(Report {
        settings: physics::settings(&equations, settings),
        results,
        columns,
    })
}
