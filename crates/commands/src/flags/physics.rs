//! The flags that choose the equations.

use std::path::Path;

use anyhow::{Context, Result};
use helicity_evolution::{Coupling, EquationSet, Equations, Nc, Nf};
use helicity_inference::{Setting, StatedModel};
use helicity_plot::Label;
use helicity_table::Text;
use serde::Deserialize;

use crate::error::require;
use crate::flags::defaults::{self, help};
use crate::flags::scan::{MOST_RUNS, ScannedFlag, Spacing, Span};
use crate::output::fields::Fields;
use crate::output::plot;

/// The paper's equations, and its number of flavours.
const EQUATIONS: &str = "kps";
const NF: f64 = 3.0;

/// Λ² in GeV².
pub(crate) const LAMBDA2: f64 = 1.0;

/// α_s(10 GeV²), as the paper takes it.
pub(crate) const ALPHA_S: f64 = 0.25;

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Switch {
    On,
    Off,
}

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
enum CouplingChoice {
    Fixed,
    Running,
}

/// Each flag is optional, because commands and saved posteriors have their own defaults.
#[derive(Debug, clap::Args, Deserialize)]
#[command(next_help_heading = "Physics")]
pub(crate) struct EquationFlags {
    #[arg(long, value_name = "SET")]
    #[arg(help = help("A set that `helicity equations` lists, or a JSON file", EQUATIONS))]
    equations: Option<String>,
    #[arg(long, value_delimiter = ',')]
    #[arg(help = help(
        "The number of flavours N_f, any real number from 0 up; or a list, or FIRST:LAST:COUNT",
        NF
    ))]
    #[serde(default, deserialize_with = "defaults::if_null")]
    nf: Vec<Span>,
    #[arg(long)]
    #[arg(help = help("The number of colours N_c", Nc::QCD.get()))]
    nc: Option<f64>,
    /// Whether 1/Λ bounds the dipole size [default: off for the kps sets, on for the newer ones]
    #[arg(long)]
    ir_cutoff: Option<Switch>,
    /// Whether the coupling runs with the dipole size, at one loop. It needs the cutoff [default: fixed]
    #[arg(long)]
    coupling: Option<CouplingChoice>,
    #[arg(long)]
    #[arg(help = help("Λ_QCD of the running coupling, in GeV", Coupling::LAMBDA_QCD))]
    lambda_qcd: Option<f64>,
    #[arg(long)]
    #[arg(help = help("The proton's scale Λ² in GeV²", LAMBDA2))]
    pub lambda2: Option<f64>,
}

/// The equations at each N_f that was asked for.
pub(crate) struct Family {
    pub nf: ScannedFlag,
    pub each: Vec<Equations>,
}

/// A built-in set, a JSON file, or JSON itself.
pub(crate) fn set(name: &str) -> Result<EquationSet> {
    let path = Path::new(name);
    // That is how replicas state a set of the user's.
    if let Some(set) =
        name.starts_with("json:").then(|| Setting::Word(name.to_owned()).to_set()).flatten()
    {
        return Ok(set);
    }
    match EquationSet::named(name) {
        Err(_) if name.starts_with('{') && !path.is_file() => Ok(EquationSet::from_json(name)?),
        Err(_) if path.is_file() || path.extension().is_some() || name == "-" => {
            let text = Text::read(path)?;
            EquationSet::from_json(text.contents()).with_context(|| text.name().to_owned())
        }
        built_in => Ok(built_in?),
    }
}

pub(super) fn stated_number(stated: &StatedModel, key: &str) -> Option<f64> {
    match stated.get(key)? {
        Setting::Number(number) => Some(*number),
        _ => None,
    }
}

fn stated_choice<T: clap::ValueEnum>(stated: &StatedModel, key: &str) -> Option<T> {
    T::from_str(&stated.get(key)?.to_string(), false).ok()
}

impl EquationFlags {
    /// These flags, and what is `stated` for those that were left out.
    pub fn or(&self, stated: &StatedModel) -> Self {
        let set = || Some(stated.get("equations")?.to_set()?.to_json());
        let nf = stated_number(stated, "nf").map(Span::from);
        let coupling = self.coupling.or(stated_choice(stated, "coupling"));
        let is_running = coupling == Some(CouplingChoice::Running);
        Self {
            equations: self.equations.clone().or_else(set),
            nf: if self.nf.is_empty() { Vec::from_iter(nf) } else { self.nf.clone() },
            nc: self.nc.or(stated_number(stated, "nc")),
            ir_cutoff: self.ir_cutoff.or(stated_choice(stated, "ir_cutoff")),
            coupling,
            lambda_qcd: self
                .lambda_qcd
                .or(stated_number(stated, "lambda_qcd").filter(|_| is_running)),
            lambda2: self.lambda2.or(stated_number(stated, "lambda2")),
        }
    }

    /// What the flags say, and the paper's equations for the rest.
    pub fn family(&self) -> Result<Family> {
        self.family_from(None)
    }

    /// What the flags say, and `base` for the rest.
    pub fn family_from(&self, base: Option<&Equations>) -> Result<Family> {
        let (set, usual_cutoff) = match (&self.equations, base) {
            (None, Some(base)) => (base.set().clone(), base.ir_cutoff()),
            (name, _) => {
                let set = set(name.as_deref().unwrap_or(EQUATIONS))?;
                (set.clone(), set.default_ir_cutoff())
            }
        };
        let cutoff = self.ir_cutoff.map_or(usual_cutoff, |switch| switch == Switch::On);
        let nc = self.nc.map_or(Ok(base.map_or(Nc::QCD, Equations::nc)), Nc::new)?;
        let coupling = self.coupling(base.and_then(|base| base.coupling().scales()))?;
        let nf = ScannedFlag::new(
            "nf",
            &self.nf,
            Spacing::Even,
            &[base.map_or(NF, |base| base.nf().get())],
        )?;
        require!(
            nf.values.len() <= MOST_RUNS,
            "{} values of nf are past the limit of {MOST_RUNS}",
            nf.values.len()
        );
        let at = |&nf: &f64| {
            let equations = Equations::new(set.clone(), Nf::new(nf)?, nc)?;
            equations.with_ir_cutoff(cutoff).with_coupling(coupling.clone())
        };
        Ok(Family { each: nf.values.iter().map(at).collect::<Result<_, _>>()?, nf })
    }

    /// The same, for a command that needs an intercept.
    pub fn family_with_intercept(&self) -> Result<Family> {
        let is_running = self.coupling == Some(CouplingChoice::Running);
        anyhow::ensure!(!is_running, helicity_asymptotics::Error::RunningCoupling);
        self.family()
    }

    /// `usual` is Λ_QCD and Λ², if the coupling runs by default.
    fn coupling(&self, usual: Option<(f64, f64)>) -> Result<Coupling> {
        if self.coupling.map_or(usual.is_none(), |kind| kind == CouplingChoice::Fixed) {
            require!(self.lambda_qcd.is_none(), "--lambda-qcd needs --coupling running");
            return Ok(Coupling::FIXED);
        }
        let (lambda_qcd, lambda2) = usual.unwrap_or((Coupling::LAMBDA_QCD, LAMBDA2));
        Ok(Coupling::one_loop(
            self.lambda_qcd.unwrap_or(lambda_qcd),
            self.lambda2.unwrap_or(lambda2),
        )?)
    }
}

impl Family {
    pub fn first(&self) -> &Equations {
        &self.each[0]
    }

    /// Each set of equations, with the labels of its rows.
    pub fn iter(&self) -> impl Iterator<Item = (&Equations, Vec<(&'static str, f64)>)> {
        self.each.iter().map(|equations| (equations, self.nf.label(equations.nf().get())))
    }

    /// The settings that describe the equations, with `more`.
    pub fn settings(&self, more: Fields) -> Fields {
        let equations = self.first();
        let settings = Fields::new()
            .with("equations", equations.set().name())
            .with("nf", self.nf.setting())
            .with("nc", equations.nc().get())
            .with("ir_cutoff", equations.ir_cutoff())
            .and(more);
        match equations.coupling().scales() {
            Some((lambda_qcd, lambda2)) => settings
                .with("coupling", "running")
                .with("lambda_qcd", lambda_qcd)
                .with("lambda2", lambda2),
            None => settings,
        }
    }

    /// A figure's title: the set's name and N_f, unless that is scanned.
    pub fn title(&self) -> Label {
        let nf = self.nf.setting().map(|nf| ("nf", nf));
        plot::label(Label::plain(self.first().set().name()), nf.as_slice())
    }
}
