//! The flags that say what to compute, in terms of x and Q².

use anyhow::Result;
use helicity_distributions::{Distribution, Model, Probe};
use helicity_evolution::{Resolution, Step, Tolerance, limits};
use serde::Deserialize;

use crate::error::require;
use crate::flags::defaults::{self, help};
use crate::flags::scan::{ScannedFlag, Spacing, Span};
use crate::output::fields::Fields;
use crate::output::frame::Frame;
use crate::output::keys;

pub(crate) const USUAL_X: [f64; 8] = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8];

/// In GeV².
const Q2: f64 = 10.0;
const TOLERANCE: f64 = 1e-6;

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
    /// Any of delta-sigma, delta-g, spin (ΔΣ/2 + ΔG), g1-p, g1-n, g1-d and g1-he3; delta-u-plus, delta-u-minus, delta-u and
    /// delta-ubar, and the same for d and s; delta-q-minus for the set non-singlet; and any that
    /// the set names [default: those, and those of ΔΣ, ΔG and Δq⁻ that it defines]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    #[serde(default, deserialize_with = "defaults::if_null")]
    quantity: Vec<String>,
    /// Also give each quantity's moment: its integral over x, from this x up
    #[arg(long, value_name = "X")]
    x_min: Option<f64>,
    /// The moments end at this x [default: x_start]
    #[arg(long, value_name = "X")]
    x_max: Option<f64>,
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

/// The values at each (x, Q²), followed by the moments at each Q².
#[derive(Clone)]
pub(crate) struct Points {
    pub q2: ScannedFlag,
    pub probes: Vec<Probe>,
    /// How many of the probes are values.
    pub count: usize,
}

impl PointFlags {
    /// Whether values of x were asked for.
    pub fn has_x(&self) -> bool {
        !self.x.is_empty()
    }

    /// What is usual is cut to the model's range.
    pub fn points(
        &self,
        model: &Model,
        usual_x: &[f64],
        usual_x_min: Option<f64>,
    ) -> Result<Points> {
        let x_min = self.x_min.or(usual_x_min.filter(|&x| x < model.x_start()));
        require!(
            x_min.is_some() || self.x_max.is_none(),
            "--x-max is where moments end: give --x-min too"
        );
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
        if let Some(x_min) = x_min {
            probes.extend(distinct(&q2).into_iter().map(|q2| match self.x_max {
                Some(x_max) => Probe::moment_between(x_min, x_max, q2),
                None => Probe::moment(x_min, q2),
            }));
        }
        Ok(Points { q2, probes, count })
    }

    /// The quantities that were asked for, each once, or else `usual`.
    pub fn quantities(
        &self,
        model: &Model,
        usual: impl FnOnce() -> Result<Vec<Distribution>>,
    ) -> Result<Vec<Distribution>> {
        let mut all = Vec::new();
        for name in &self.quantity {
            all.extend(Some(model.quantity(name)?).filter(|new| !all.contains(new)));
        }
        let all = if all.is_empty() { usual()? } else { all };
        for name in all.iter().filter(|of| of.is_named()).map(|&of| model.key(of)) {
            require!(
                keys::is_free(name),
                "the set's quantity {name:?} would be taken for another key of the output: rename it"
            );
        }
        Ok(all)
    }
}

/// Each value once, in the order of first appearance.
fn distinct(scan: &ScannedFlag) -> Vec<f64> {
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
        if self.x_max().is_some() {
            of_moments.push("x_max", moments.iter().map(|probe| probe.x_max()));
        }
        [of_values, of_moments]
    }

    pub fn has_moments(&self) -> bool {
        self.count < self.probes.len()
    }

    /// What stands above a table of the moments.
    pub fn title_of_moments(&self) -> String {
        format!(
            "# moments, from x_min to {}",
            if self.x_max().is_some() { "x_max" } else { "x_start" }
        )
    }

    pub fn x_max(&self) -> Option<f64> {
        self.probes.last()?.x_max()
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
