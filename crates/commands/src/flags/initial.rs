//! The flag that gives the initial condition.

use anyhow::Result;
use helicity_evolution::{AlphaS, Equations, InitialCondition};
use serde::Deserialize;

use crate::error::BadArguments;
use crate::flags::defaults;
use crate::output::fields::Fields;
use crate::session::Session;

#[derive(Debug, clap::Args, Deserialize)]
pub(crate) struct InitialFlag {
    /// ones (Eq. 18), zeros, published (G = 1, Q = ½), born (Eq. 30), or an EXPR linear in eta and
    /// s10. NAME=EXPR sets one amplitude, or one flavour as Q_u, and may be repeated [default: ones]
    #[arg(long, value_name = "CONDITION", help_heading = "Physics")]
    #[serde(default, deserialize_with = "defaults::if_null")]
    initial: Vec<String>,
}

impl InitialFlag {
    pub fn is_given(&self, session: &Session) -> bool {
        !self.initial.is_empty() || session.has_functions()
    }

    pub fn initial(&self, alpha_s: AlphaS, session: &Session) -> Result<InitialCondition> {
        let presets: Vec<_> = self
            .initial
            .iter()
            .map(|text| text.trim())
            .filter(|text| !text.contains('='))
            .collect();
        let preset = match presets[..] {
            [] | ["ones"] => Some(InitialCondition::ones()),
            ["zeros"] => Some(InitialCondition::zeros()),
            ["published"] => Some(InitialCondition::published()),
            ["born"] => Some(InitialCondition::born(alpha_s)),
            [form] => form.parse().ok().map(InitialCondition::linear),
            _ => None,
        };
        let preset = preset.ok_or_else(|| {
            BadArguments(format!(
                "--initial {:?}: use at most one of zeros, ones, published and born or an EXPR linear \
                 in eta and s10, and any NAME=EXPR",
                presets.join(" ")
            ))
        })?;
        let mut named = self.initial.iter().filter_map(|text| text.split_once('='));
        named.try_fold(session.initial(preset), |all, (name, form)| {
            Ok(all.with(name.trim(), form.parse()?))
        })
    }
}

/// Each amplitude's initial condition, as `--initial` would take it.
pub(crate) fn forms(equations: &Equations, initial: &InitialCondition) -> Result<Fields> {
    let forms =
        initial.linear_forms(equations)?.into_iter().map(|form| form.map(|at| at.to_string()));
    Ok(initial.amplitudes(equations)?.into_iter().zip(forms).collect())
}
