//! The flags that choose the equations and their initial condition.

use std::path::Path;

use anyhow::{Context, Result, bail};
use helicity_evolution::{AlphaS, EquationSet, Equations, InitialCondition, Nc, Nf};
use serde_json::{Map, Value, json};

use crate::exit::BadArguments;
use crate::files;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Switch {
    On,
    Off,
}

#[derive(clap::Args)]
pub struct EquationFlags {
    /// kps (the paper's), kps-large-nc, ctt-large-nc, ctt, bkl (the newest), or a JSON file
    #[arg(long, value_name = "SET", default_value = "kps", help_heading = "Physics")]
    equations: String,
    /// The number of flavours N_f, any real number from 0 up
    #[arg(long, default_value_t = 3.0, help_heading = "Physics")]
    nf: f64,
    /// The number of colours N_c
    #[arg(long, default_value_t = 3.0, help_heading = "Physics")]
    nc: f64,
    /// Whether 1/Λ bounds the dipole size [default: off for the kps sets, on for the newer ones]
    #[arg(long, help_heading = "Physics")]
    ir_cutoff: Option<Switch>,
}

impl EquationFlags {
    pub fn equations(&self) -> Result<Equations> {
        let path = Path::new(&self.equations);
        let looks_like_a_file =
            path.is_file() || path.extension().is_some() || self.equations == "-";
        let set = match EquationSet::named(&self.equations) {
            Err(_) if looks_like_a_file => {
                let text = files::read(path)?;
                EquationSet::from_json(&text.contents).context(text.name)?
            }
            built_in => built_in?,
        };
        let cutoff = self.ir_cutoff.map_or(set.default_ir_cutoff(), |switch| switch == Switch::On);
        Ok(Equations::new(set, Nf::new(self.nf)?, Nc::new(self.nc)?)?.with_ir_cutoff(cutoff))
    }
}

#[derive(clap::Args)]
pub struct InitialFlags {
    /// ones (Eq. 18), published (G = 1, Q = ½), born (Eq. 30), or NAME=EXPR for one amplitude, with
    /// EXPR linear in eta and s10. May be repeated; amplitudes not named keep the preset
    #[arg(long, value_name = "CONDITION", default_value = "ones", help_heading = "Physics")]
    initial: Vec<String>,
}

impl InitialFlags {
    pub fn initial(&self, alpha_s: AlphaS) -> Result<InitialCondition> {
        let presets: Vec<_> = self
            .initial
            .iter()
            .map(|text| text.trim())
            .filter(|text| !text.contains('='))
            .collect();
        let mut initial = match presets[..] {
            [] | ["ones"] => InitialCondition::ones(),
            ["published"] => InitialCondition::published(),
            ["born"] => InitialCondition::born(alpha_s),
            _ => bail!(BadArguments(format!(
                "--initial {:?}: use at most one of ones, published and born, and any NAME=EXPR",
                presets.join(" ")
            ))),
        };
        for (name, form) in self.initial.iter().filter_map(|text| text.split_once('=')) {
            initial = initial.with(name.trim(), form.parse()?);
        }
        Ok(initial)
    }
}

/// The JSON settings that describe `equations`, followed by the object `more`.
pub fn settings(equations: &Equations, more: Value) -> Value {
    let known = json!({
        "equations": equations.set().name(),
        "nf": equations.nf().get(),
        "nc": equations.nc().get(),
        "ir_cutoff": equations.ir_cutoff(),
    });
    crate::output::joined(known, more)
}

/// Each amplitude's initial condition, as `--initial` would take it.
pub fn forms(equations: &Equations, initial: &InitialCondition) -> Result<Map<String, Value>> {
    let forms = initial
        .linear_forms(equations)?
        .into_iter()
        .map(|form| json!(form.map(|at| at.to_string())));
    Ok(equations.set().amplitudes().iter().cloned().zip(forms).collect())
}
