//! `helicity intercept`.

use anyhow::Result;
use helicity_asymptotics::{Growth, Intercept};
use helicity_evolution::{AlphaS, Equations};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::initial::{self, InitialFlag};
use crate::physics::EquationFlags;
use crate::report::{FormatFlag, Report, Warnings, joined};
use crate::{Session, scan};

#[derive(Debug, clap::Args, Deserialize)]
#[command(after_help = "\
The amplitudes approach k η^(−power) exp(alpha η) cos(omega η + phi). alpha and omega are in units of
κ = √(α_s N_c/2π); alpha_h, omega_h and period are for ln(1/x); phases are in radians. k and phi are
for s10 = 0, and are known for a constant initial condition with no cutoff.

Example:
  helicity intercept --equations kps --nf 2,3,6 --initial published --format csv")]
pub struct Arguments {
    #[command(flatten)]
    #[serde(flatten)]
    equations: EquationFlags,
    #[command(flatten)]
    #[serde(flatten)]
    initial: InitialFlag,
    /// The coupling α_s, for alpha_h, omega_h and period
    #[arg(long, default_value_t = 0.25, help_heading = "Physics")]
    alpha_s: f64,
    #[command(flatten)]
    #[serde(flatten)]
    format: FormatFlag,
}

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        let (family, alpha_s) =
            (self.equations.family_with_intercept()?, AlphaS::new(self.alpha_s)?);
        let mut settings = json!({"alpha_s": self.alpha_s});
        if self.initial.is_given(session) {
            settings["initial"] =
                initial::forms(family.first(), &self.initial.initial(alpha_s, session)?)?;
        }
        let (mut records, mut warnings) = (Vec::new(), Warnings::default());
        for (equations, labels) in family.iter() {
            session.proceed()?;
            let (record, doubts) =
                scan::located(&labels, self.record(equations, alpha_s, session))?;
            warnings.add_all(doubts.iter().map(|doubt| scan::prefix(&labels) + doubt));
            records.push(joined(scan::record(&labels), record));
        }
        Ok(self.format.records(family.settings(settings), &records, warnings))
    }

    /// The results at one N_f, and reasons to doubt them.
    fn record(
        &self,
        equations: &Equations,
        alpha_s: AlphaS,
        session: &Session,
    ) -> Result<(Value, Vec<String>)> {
        let (exact, initial) =
            (Intercept::new(equations)?, self.initial.initial(alpha_s, session)?);
        let (small_x, growths) = (exact.at_small_x(alpha_s), exact.growths());
        let mut doubts: Vec<_> = exact.warnings(&growths).iter().map(ToString::to_string).collect();
        let mut record = joined(json!(exact), json!(small_x));
        if let Some(period) = small_x.period() {
            record["period"] = period.into();
        }
        for (name, first, ratio) in exact.ratios() {
            record["ratios"][format!("{name}/{first}")] =
                json!({"modulus": ratio.norm(), "phase": ratio.arg()});
        }
        for (name, growth) in &growths {
            if let Growth::Slower(own) = growth {
                record["slower"][name] = json!(own);
            }
        }
        if let Some(ratio) = exact.delta_g_over_delta_sigma() {
            record["delta_g_over_delta_sigma"] = ratio.into();
        }
        for (name, growth) in &growths {
            let term = match growth {
                Growth::Leading => exact.leading_term(name, &initial),
                Growth::Slower(own) => own.leading_term(name, &initial),
                Growth::AtMost(bound) => {
                    record["alpha_below"][name] = json!(bound);
                    continue;
                }
                _ => continue,
            };
            match term {
                Ok(term) => {
                    (record["k"][name], record["phi"][name]) = (term.k().into(), term.phi().into())
                }
                Err(cause) if self.initial.is_given(session) => {
                    doubts.push(format!("there is no k or phi, as {cause}"))
                }
                Err(_) => {}
            }
        }
        Ok((record, doubts))
    }
}
