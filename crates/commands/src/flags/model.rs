//! The flags that say in which model to compute.

use anyhow::Result;
use helicity_distributions::{DeltaGPrefactor, Model};
use helicity_evolution::{AlphaS, Equations};
use helicity_inference::{Analysis, Setting, StatedModel};
use serde::Deserialize;

use crate::error::require;
use crate::flags::defaults::{self, help};
use crate::flags::physics::{ALPHA_S, EquationFlags, Family, LAMBDA2, stated_number};
use crate::flags::points::Points;
use crate::flags::scan::{ScannedFlag, Spacing, Span};
use crate::output::cell::Cell;
use crate::output::fields::Fields;
use crate::output::warnings::Warnings;

const X_START: f64 = 1.0;

#[derive(Debug, Clone, Copy, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Prefactor {
    Dipole,
    Jam,
}

#[derive(Debug, clap::Args, Deserialize)]
pub(crate) struct ModelFlags {
    #[command(flatten)]
    #[serde(flatten)]
    equations: EquationFlags,
    #[arg(long, help_heading = "Physics")]
    #[arg(help = help("The fixed coupling α_s", ALPHA_S))]
    alpha_s: Option<f64>,
    #[arg(long, value_delimiter = ',', help_heading = "Physics")]
    #[arg(help = help(
        "Where the evolution starts. Above it the amplitudes are their initial condition",
        X_START
    ))]
    #[serde(default, deserialize_with = "defaults::one_or_many")]
    x_start: Vec<Span>,
    /// The running coupling that divides ΔG: that of a dipole of size 1/Q, or JAM's, which makes ΔG
    /// 2.8 times smaller at Q² = 10 [default: dipole]
    #[arg(long, value_name = "KIND", help_heading = "Physics")]
    delta_g_prefactor: Option<Prefactor>,
}

/// The model at each N_f that was asked for.
pub(crate) struct Models {
    pub family: Family,
    pub each: Vec<Model>,
}

/// A flag of [`ModelFlags`], with the default of a fit in its help.
pub(crate) fn with_defaults_of_a_fit(flag: clap::Arg) -> clap::Arg {
    let usual = Analysis::default();
    let (model, equations) = (usual.model(), usual.model().equations());
    let text = match flag.get_id().as_str() {
        "equations" => {
            help("A set that defines g1, by name or as a JSON file", equations.set().name())
        }
        "nf" => help("The number of flavours N_f", equations.nf().get()),
        "coupling" => help("Whether the coupling runs with the dipole size", "running"),
        "x_start" => help("Where the evolution starts. Points above it are cut", model.x_start()),
        _ => return flag,
    };
    flag.help(text)
}

impl ModelFlags {
    /// These flags, and what is `stated` for those that were left out.
    pub fn or(&self, stated: &StatedModel) -> Self {
        let equations = self.equations.or(stated);
        let is_fixed = stated.get("coupling") != Some(&Setting::Word("running".to_owned()));
        let is_of_jam = stated.get("delta_g_prefactor") == Some(&Setting::Word("jam".to_owned()));
        let stated_start = stated_number(stated, "x_start").filter(|_| self.x_start.is_empty());
        Self {
            equations,
            alpha_s: self.alpha_s.or(stated_number(stated, "alpha_s").filter(|_| is_fixed)),
            x_start: stated_start.map_or_else(|| self.x_start.clone(), |x| vec![x.into()]),
            delta_g_prefactor: self.delta_g_prefactor.or(is_of_jam.then_some(Prefactor::Jam)),
        }
    }

    /// What the flags say, and `base` or else the paper's model for the rest.
    pub fn models(&self, base: Option<&Model>, warnings: &mut Warnings) -> Result<Models> {
        let x_start = self.x_starts(base)?;
        require!(x_start.is_single(), "only `infer` takes several values of x_start");
        self.models_from(x_start.values[0], base, warnings)
    }

    pub fn has_prefactor(&self) -> bool {
        self.delta_g_prefactor.is_some()
    }

    /// Each start of the evolution that was asked for, or else that of `base` or of the paper.
    pub fn x_starts(&self, base: Option<&Model>) -> Result<ScannedFlag> {
        let usual = base.map_or(X_START, Model::x_start);
        ScannedFlag::new("x_start", &self.x_start, Spacing::Logarithmic, &[usual])
    }

    /// As [`models`](Self::models), for one of those.
    pub fn models_from(
        &self,
        x_start: f64,
        base: Option<&Model>,
        warnings: &mut Warnings,
    ) -> Result<Models> {
        let family = self.equations.family_from(base.map(Model::equations))?;
        let alpha_s = AlphaS::new(
            self.alpha_s.or(base.map(|at| at.fixed_alpha_s().get())).unwrap_or(ALPHA_S),
        )?;
        let lambda2 = self.equations.lambda2.or(base.map(Model::lambda2)).unwrap_or(LAMBDA2);
        let prefactor = match self.delta_g_prefactor {
            Some(Prefactor::Dipole) => DeltaGPrefactor::Dipole,
            Some(Prefactor::Jam) => DeltaGPrefactor::Jam,
            None => base.map(Model::delta_g_prefactor).unwrap_or_default(),
        };
        if self.alpha_s.is_some() && family.first().coupling().is_running() {
            warnings.add("the coupling runs, so --alpha-s only scales the born initial condition");
        }
        let model = |equations: &Equations| {
            Model::new(equations.clone(), alpha_s, lambda2)?
                .with_x_start(x_start)?
                .with_delta_g_prefactor(prefactor)
        };
        Ok(Models { each: family.each.iter().map(model).collect::<Result<_, _>>()?, family })
    }
}

impl Models {
    pub fn map(self, change: impl Fn(&Model) -> Model) -> Self {
        Self { each: self.each.iter().map(change).collect(), ..self }
    }

    pub fn first(&self) -> &Model {
        &self.each[0]
    }

    /// The settings of the model and its points, between `before` and `after`.
    pub fn settings(&self, before: Fields, points: Option<&Points>, after: Fields) -> Fields {
        let model = self.first();
        let is_fixed = !model.equations().coupling().is_running();
        let settings = before
            .with("alpha_s", is_fixed.then_some(model.fixed_alpha_s().get()))
            .with_some("q2", points.map(|points| points.q2.setting()))
            .with("lambda2", model.lambda2())
            .and(after)
            .with_some("x_start", Some(model.x_start()).filter(|&x| x < 1.0))
            .with_some("delta_g_prefactor", unusual_prefactor(model));
        self.family.settings(settings)
    }
}

/// The name of the prefactor of ΔG, unless it is the default.
fn unusual_prefactor(model: &Model) -> Option<Cell> {
    Some(model.delta_g_prefactor())
        .filter(|&own| own != DeltaGPrefactor::default())
        .map(Cell::name_of)
}
