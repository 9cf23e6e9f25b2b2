//! `helicity intercept`.

use anyhow::Result;
use helicity_asymptotics::{Growth, Intercept};
use helicity_evolution::{AlphaS, Equations};
use serde::Deserialize;

use crate::flags::defaults::help;
use crate::flags::initial::{self, InitialFlag};
use crate::flags::physics::{ALPHA_S, EquationFlags};
use crate::flags::scan;
use crate::flags::show::FormatFlag;
use crate::output::fields::Fields;
use crate::output::report::Report;
use crate::output::warnings::Warnings;
use crate::session::Session;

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
    #[arg(long, help_heading = "Physics")]
    #[arg(help = help("The coupling α_s, for alpha_h, omega_h and period", ALPHA_S))]
    alpha_s: Option<f64>,
    #[command(flatten)]
    #[serde(flatten)]
    format: FormatFlag,
}

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        let family = self.equations.family_with_intercept()?;
        let alpha_s = AlphaS::new(self.alpha_s.unwrap_or(ALPHA_S))?;
        let mut settings = Fields::new().with("alpha_s", alpha_s.get());
        if self.initial.is_given(session) {
            let initial = self.initial.initial(alpha_s, session)?;
            settings = settings.with_group("initial", initial::forms(family.first(), &initial)?);
        }
        let (mut records, mut warnings) = (Vec::new(), Warnings::default());
        for (equations, labels) in family.iter() {
            session.proceed()?;
            let (record, doubts) =
                scan::located(&labels, self.record(equations, alpha_s, session))?;
            warnings.add_all(doubts.iter().map(|doubt| scan::prefix(&labels) + doubt));
            records.push(scan::record(&labels).and(record));
        }
        Ok(self.format.records(family.settings(settings), &records, warnings))
    }

    /// The results at one N_f, and reasons to doubt them.
    fn record(
        &self,
        equations: &Equations,
        alpha_s: AlphaS,
        session: &Session,
    ) -> Result<(Fields, Vec<String>)> {
        let (exact, initial) =
            (Intercept::new(equations)?, self.initial.initial(alpha_s, session)?);
        let (small_x, growths) = (exact.at_small_x(alpha_s), exact.growths());
        let mut doubts: Vec<_> = exact.warnings(&growths).iter().map(ToString::to_string).collect();
        let mut record = exponents(&exact)
            .with("alpha_h", small_x.alpha_h())
            .with("omega_h", small_x.omega_h())
            .with_some("period", small_x.period());
        for (name, first, ratio) in exact.ratios() {
            let polar = Fields::new().with("modulus", ratio.norm()).with("phase", ratio.arg());
            let pair = format!("{name}/{first}");
            record = record.with_group("ratios", Fields::new().with_group(&pair, polar));
        }
        for (name, growth) in &growths {
            if let Growth::Slower(own) = growth {
                record =
                    record.with_group("slower", Fields::new().with_group(name, exponents(own)));
            }
        }
        record = record.with_some("delta_g_over_delta_sigma", exact.delta_g_over_delta_sigma());
        for (name, growth) in &growths {
            let term = match growth {
                Growth::Leading => exact.leading_term(name, &initial),
                Growth::Slower(own) => own.leading_term(name, &initial),
                Growth::AtMost(bound) => {
                    record = record.with_group("alpha_below", Fields::new().with(name, *bound));
                    continue;
                }
                _ => continue,
            };
            match term {
                Ok(term) => {
                    record = record
                        .with_group("k", Fields::new().with(name, term.k()))
                        .with_group("phi", Fields::new().with(name, term.phi()));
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

fn exponents(intercept: &Intercept) -> Fields {
    Fields::new()
        .with("alpha", intercept.alpha())
        .with("omega", intercept.omega())
        .with("power", intercept.power())
}
