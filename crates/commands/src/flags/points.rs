//! The flags that say what to compute in terms of x and Q², and in which model.

use anyhow::Result;
use helicity_distributions::{Distribution, Model, Probe};
use helicity_evolution::{AlphaS, Equations, Resolution, Step, Tolerance, limits};
use helicity_inference::{Analysis, Setting, StatedModel};
use serde::Deserialize;

use crate::error::require;
use crate::flags::defaults::{self, help};
use crate::flags::physics::{ALPHA_S, EquationFlags, Family, LAMBDA2, stated_number};
use crate::flags::scan::{ScannedFlag, Spacing, Span};
use crate::output::fields::Fields;
use crate::output::frame::Frame;
use crate::output::warnings::Warnings;

pub(crate) const USUAL_X: [f64; 8] = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8];

/// In GeV².
const Q2: f64 = 10.0;
const TOLERANCE: f64 = 1e-6;
const X_START: f64 = 1.0;

#[derive(Debug, clap::Args, Deserialize)]
pub(crate) struct PointFlags {
    /// Bjorken x: a list, or FIRST:LAST:COUNT evenly in its logarithm [default: 1e-1:1e-8:8]
    #[arg(long, value_delimiter = ',')]
    #[serde(default, deserialize_with = "defaults::if_null")]
    x: Vec<Span>,
    #[arg(long, value_delimiter = ',')]
    #[arg(help = help("The scale Q² in GeV², at least Λ²; or a list, or FIRST:LAST:COUNT", Q2))]
    #[serde(default, deserialize_with = "defaults::if_null")]
    q2: Vec<Span>,
    /// Take each x with the Q² in the same place, instead of with every Q²
    #[arg(long)]
    #[serde(default, deserialize_with = "defaults::if_null")]
    paired: bool,
    /// Any of delta-sigma, delta-g, g1-p, g1-n, g1-d and g1-he3; delta-u-plus, delta-u-minus, delta-u and
    /// delta-ubar, and the same for d and s; and delta-q-minus for the set non-singlet
    /// [default: those of ΔΣ, ΔG and Δq⁻ that the set defines]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    #[serde(default, deserialize_with = "defaults::if_null")]
    quantity: Vec<String>,
    /// Threads to use. The result does not depend on it [default: all cores]
    #[arg(long, value_name = "N")]
    pub threads: Option<usize>,
}

#[derive(Debug, clap::Args, Deserialize)]
pub(crate) struct ResolutionFlags {
    #[arg(long)]
    #[arg(help = help("The accuracy of the continuum limit, relative to the envelope", TOLERANCE))]
    tolerance: Option<f64>,
    /// Solve at this one step in η instead, as the paper does
    #[arg(long)]
    step: Option<f64>,
}

#[derive(Debug, clap::Args, Deserialize)]
pub(crate) struct ModelFlags {
    #[command(flatten)]
    #[serde(flatten)]
    equations: EquationFlags,
    #[arg(long, help_heading = "Physics")]
    #[arg(help = help("The fixed coupling α_s", ALPHA_S))]
    alpha_s: Option<f64>,
    #[arg(long, help_heading = "Physics")]
    #[arg(help = help(
        "Where the evolution starts. Above it the amplitudes are their initial condition",
        X_START
    ))]
    x_start: Option<f64>,
}

/// The model at each N_f that was asked for.
pub(crate) struct Models {
    pub family: Family,
    pub each: Vec<Model>,
}

/// The values at each (x, Q²), followed by the moments at each Q².
pub(crate) struct Points {
    pub q2: ScannedFlag,
    pub probes: Vec<Probe>,
    /// How many of the probes are values.
    pub count: usize,
}

impl PointFlags {
    /// `usual_x` is cut to the model's range.
    pub fn points(&self, model: &Model, usual_x: &[f64], x_min: Option<f64>) -> Result<Points> {
        let usual: Vec<_> = usual_x.iter().copied().filter(|&x| x <= model.x_start()).collect();
        let x = ScannedFlag::new("x", &self.x, Spacing::Logarithmic, &usual)?.values;
        let q2 = ScannedFlag::new("q2", &self.q2, Spacing::Logarithmic, &[Q2])?;
        require!(
            !x.is_empty(),
            "x_start = {:?} is below the usual values of x: give --x",
            model.x_start()
        );
        if let Some(x_min) = x_min {
            let x_start = model.x_start();
            require!(
                x_min > 0.0 && x_min < 1.0 && model.reaches(x_min),
                "x_min = {x_min:?} is out of range: it must lie between 0 and x_start = {x_start:?}"
            );
        }
        let count = if self.paired { x.len() } else { x.len() * q2.values.len() };
        anyhow::ensure!(
            count <= limits::POINTS,
            helicity_evolution::Error::TooManyPoints { count }
        );
        let mut probes: Vec<_> = if self.paired {
            require!(
                x.len() == q2.values.len(),
                "--paired has {} values of x for {} of Q²",
                x.len(),
                q2.values.len()
            );
            x.iter().zip(&q2.values).map(|(&x, &q2)| Probe::at(x, q2)).collect()
        } else {
            q2.values.iter().flat_map(|&q2| x.iter().map(move |&x| Probe::at(x, q2))).collect()
        };
        probes.extend(
            x_min.into_iter().flat_map(|x_min| {
                distinct(&q2).into_iter().map(move |q2| Probe::moment(x_min, q2))
            }),
        );
        Ok(Points { q2, probes, count })
    }

    /// The quantities that were asked for, each once, or else `usual`.
    pub fn quantities(
        &self,
        usual: impl FnOnce() -> Result<Vec<Distribution>>,
    ) -> Result<Vec<Distribution>> {
        let mut all = Vec::new();
        for name in &self.quantity {
            all.extend(Some(name.parse()?).filter(|new| !all.contains(new)));
        }
        if all.is_empty() { usual() } else { Ok(all) }
    }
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

/// Each value once, in the order of first appearance.
pub(crate) fn distinct(scan: &ScannedFlag) -> Vec<f64> {
    let mut seen = std::collections::BTreeSet::new();
    scan.values.iter().copied().filter(|value| seen.insert(value.to_bits())).collect()
}

impl Points {
    pub fn values(&self) -> &[Probe] {
        &self.probes[..self.count]
    }

    /// The rows of the values and of the moments, with columns that say where they are.
    pub fn frames(&self) -> [Frame; 2] {
        let (values, moments) = self.probes.split_at(self.count);
        let [mut of_values, mut of_moments] = [values, moments].map(|probes| {
            let mut frame = Frame::default();
            if !self.q2.is_single() {
                frame.push("q2", probes.iter().map(|probe| probe.q2()));
            }
            frame
        });
        of_values.push("x", values.iter().map(|probe| probe.x()));
        of_moments.push("x_min", moments.iter().map(|probe| probe.x()));
        [of_values, of_moments]
    }

    /// Adds a column, with a number for each probe, to both of [`frames`](Self::frames).
    pub fn push(&self, [values, moments]: &mut [Frame; 2], name: &str, numbers: &[f64]) {
        values.push(name, numbers[..self.count].iter().copied());
        moments.push(name, numbers[self.count..].iter().copied());
    }

    /// The values, with each moment repeated in the rows of its Q². CSV has room for one table only.
    pub fn with_moments(&self, [values, moments]: &[Frame; 2]) -> Frame {
        let (mut all, of_moments) = (values.clone(), &self.probes[self.count..]);
        let place = |probe: &Probe| of_moments.iter().position(|at| at.q2() == probe.q2());
        let places: Vec<_> = self.values().iter().filter_map(place).collect();
        for (name, cells) in
            moments.columns().filter(|(name, _)| !places.is_empty() && *name != "q2")
        {
            all.push(&format!("moments.{name}"), places.iter().map(|&n| cells[n].clone()));
        }
        all
    }
}

impl ResolutionFlags {
    pub fn resolution(&self) -> Result<Resolution> {
        require!(
            self.step.is_none() || self.tolerance.is_none(),
            "give one of --step and --tolerance"
        );
        Ok(match self.step {
            Some(step) => Resolution::Step(Step::new(step)?),
            None => Resolution::Continuum(Tolerance::new(self.tolerance())?),
        })
    }

    pub fn settings(&self) -> Fields {
        Fields::new()
            .with("tolerance", self.step.is_none().then(|| self.tolerance()))
            .with("step", self.step)
    }

    fn tolerance(&self) -> f64 {
        self.tolerance.unwrap_or(TOLERANCE)
    }
}

impl ModelFlags {
    /// These flags, and what is `stated` for those that were left out.
    pub fn or(&self, stated: &StatedModel) -> Self {
        let equations = self.equations.or(stated);
        let is_fixed = stated.get("coupling") != Some(&Setting::Word("running".to_owned()));
        Self {
            equations,
            alpha_s: self.alpha_s.or(stated_number(stated, "alpha_s").filter(|_| is_fixed)),
            x_start: self.x_start.or(stated_number(stated, "x_start")),
        }
    }

    /// What the flags say, and `base` or else the paper's model for the rest.
    pub fn models(&self, base: Option<&Model>, warnings: &mut Warnings) -> Result<Models> {
        let family = self.equations.family_from(base.map(Model::equations))?;
        let alpha_s = AlphaS::new(
            self.alpha_s.or(base.map(|at| at.fixed_alpha_s().get())).unwrap_or(ALPHA_S),
        )?;
        let lambda2 = self.equations.lambda2.or(base.map(Model::lambda2)).unwrap_or(LAMBDA2);
        let x_start = self.x_start.or(base.map(Model::x_start)).unwrap_or(X_START);
        if self.alpha_s.is_some() && family.first().coupling().is_running() {
            warnings.add("the coupling runs, so --alpha-s only scales the born initial condition");
        }
        let model = |equations: &Equations| {
            Model::new(equations.clone(), alpha_s, lambda2)?.with_x_start(x_start)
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
            .with_some("x_start", Some(model.x_start()).filter(|&x| x < 1.0));
        self.family.settings(settings)
    }
}
