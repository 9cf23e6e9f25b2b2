//! `helicity intercept`.

use std::f64::consts::TAU;

use anyhow::Result;
use helicity_asymptotics::Intercept;
use helicity_distributions::Distribution;
use helicity_evolution::{AlphaS, Equations, Observable};
use serde_json::{Value, json};

use crate::output::{FormatFlag, Report};
use crate::physics::{self, EquationFlags};

#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
The amplitudes approach η^(−power) exp(alpha η) cos(omega η + φ). alpha and omega are in units of
κ = √(α_s N_c/2π); alpha_h, omega_h and period are for ln(1/x); phases are in radians.

Example:
  helicity intercept --equations kps --nf 3 --alpha-s 0.25"
)]
pub struct Arguments {
    #[command(flatten)]
    equations: EquationFlags,
    /// The coupling α_s, for alpha_h, omega_h and period
    #[arg(long, default_value_t = 0.25, help_heading = "Physics")]
    alpha_s: f64,
    #[command(flatten)]
    format: FormatFlag,
}

fn growth(exact: &Intercept) -> Value {
    json!({"alpha": exact.alpha(), "omega": exact.omega(), "power": exact.power()})
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (equations, alpha_s) = (arguments.equations.equations()?, AlphaS::new(arguments.alpha_s)?);
    let (exact, kappa) = (Intercept::new(&equations)?, alpha_s.kappa(equations.nc()));
    let mut results = growth(&exact);
    results["alpha_h"] = json!(kappa * exact.alpha());
    results["omega_h"] = json!(kappa * exact.omega());
    if exact.omega() > 0.0 {
        results["period"] = json!(TAU / (kappa * exact.omega()));
    }

    let alone = |name: &str| Observable::value(&[(name, 1.0)]);
    let is_leading = |name: &&String| exact.ratio(&alone(name), &alone(name)).is_ok();
    let (leading, slower): (Vec<_>, Vec<_>) =
        equations.set().amplitudes().iter().partition(is_leading);
    for name in leading.iter().skip(1) {
        if let Ok(ratio) = exact.ratio(&alone(name), &alone(leading[0])) {
            results["ratios"][format!("{name}/{}", leading[0])] =
                json!({"modulus": ratio.norm(), "phase": ratio.arg()});
        }
    }
    for name in slower {
        // An amplitude that does not grow at all has no intercept to report.
        if let Ok(own) = Intercept::of_amplitude(&equations, name) {
            results["slower"][name] = growth(&own);
        }
    }
    if let Some(ratio) = delta_g_over_delta_sigma(&exact, &equations, alpha_s) {
        results["delta_g_over_delta_sigma"] = json!(ratio);
    }
    let settings = physics::settings(&equations, json!({"alpha_s": arguments.alpha_s}));
    arguments.format.print(Report { settings, results, columns: Vec::new() })
}

/// The ratio, where both are defined and it has a limit.
fn delta_g_over_delta_sigma(
    exact: &Intercept,
    equations: &Equations,
    alpha_s: AlphaS,
) -> Option<f64> {
    let [g, sigma] = [Distribution::DeltaG, Distribution::DeltaSigma];
    let ratio =
        exact.ratio(g.observable(equations).ok()?, sigma.observable(equations).ok()?).ok()?;
    let ratio = ratio.re * g.prefactor(equations, alpha_s) / sigma.prefactor(equations, alpha_s);
    (exact.omega() == 0.0 && ratio.is_finite()).then_some(ratio)
}
