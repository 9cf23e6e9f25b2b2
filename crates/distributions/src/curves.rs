//! ΔΣ and ΔG at chosen values of x.

use std::f64::consts::PI;
use std::fmt;

use helicity_evolution::{
    AlphaS, Equations, Estimate, InitialCondition, Observable, Resolution, Solver,
};

use crate::{Error, Scales};

/// A helicity distribution.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Distribution {
    /// ΔΣ, summed over quarks and antiquarks.
    DeltaSigma,
    /// ΔG.
    DeltaG,
}

impl Distribution {
    /// The combination of amplitudes that gives this distribution, up to its
    /// [`prefactor`](Self::prefactor).
    pub fn observable(self, equations: &Equations) -> Result<&Observable, Error> {
        let set = equations.set();
        match self {
            Self::DeltaSigma => set.delta_sigma(),
            Self::DeltaG => set.delta_g(),
        }
        .ok_or_else(|| Error::NotDefined { set: set.name().to_owned(), distribution: self })
    }

    /// N_f/(α_s π²) for ΔΣ (Eq. 31), and 2 N_c/(α_s π²) for ΔG.
    pub fn prefactor(self, equations: &Equations, alpha_s: AlphaS) -> f64 {
        let count = match self {
            Self::DeltaSigma => equations.nf().get(),
            Self::DeltaG => 2.0 * equations.nc().get(),
        };
        count / (alpha_s.get() * PI * PI)
    }
}

impl fmt::Display for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DeltaSigma => "ΔΣ",
            Self::DeltaG => "ΔG",
        })
    }
}

/// The distributions of one problem at one Q².
#[derive(Debug, Clone)]
pub struct Distributions {
    equations: Equations,
    initial: InitialCondition,
    scales: Scales,
    solver: Solver,
}

impl Distributions {
    /// Sets up the problem. Nothing is solved until [`at`](Self::at).
    pub fn new(equations: Equations, initial: InitialCondition, scales: Scales) -> Self {
        Self { equations, initial, scales, solver: Solver::new() }
    }

    /// Uses `solver`, for its threads or progress reports.
    pub fn with_solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// Every distribution that the set defines, at each `x`. One call costs what its smallest x does.
    pub fn at(&self, x: &[f64], resolution: Resolution) -> Result<Curves, Error> {
        let Self { equations, initial, scales, solver } = self;
        let points: Vec<_> =
            x.iter().map(|&x| scales.point(x, equations.nc())).collect::<Result<_, _>>()?;
        let (defined, observables): (Vec<_>, Vec<_>) =
            [Distribution::DeltaSigma, Distribution::DeltaG]
                .into_iter()
                .filter_map(|kind| Some((kind, kind.observable(equations).ok()?.clone())))
                .unzip();
        if defined.is_empty() {
            Distribution::DeltaSigma.observable(equations)?;
        }
        let in_terms_of_x = |error| match error {
            helicity_evolution::Error::Overflow { .. } => {
                Error::Overflow { x: x.iter().copied().fold(1.0, f64::min) }
            }
            other => other.into(),
        };
        let (values, errors) = match resolution {
            Resolution::Step(step) => (
                solver
                    .observe(equations, initial, &observables, &points, step)
                    .map_err(in_terms_of_x)?,
                None,
            ),
            Resolution::Continuum(target) => {
                let limit = solver
                    .continuum_observe(equations, initial, &observables, &points, target)
                    .map_err(in_terms_of_x)?;
                (limit.mapv(Estimate::value), Some(limit.mapv(Estimate::error)))
            }
            _ => unreachable!(),
        };
        let mut curves = Vec::new();
        for (row, distribution) in defined.into_iter().enumerate() {
            let prefactor = distribution.prefactor(equations, scales.alpha_s());
            let curve = Curve {
                values: (&values.row(row) * prefactor).to_vec(),
                errors: errors.as_ref().map(|errors| (&errors.row(row) * prefactor).to_vec()),
            };
            if let Some(index) = curve.values.iter().position(|value| !value.is_finite()) {
                return Err(Error::Overflow { x: x[index] });
            }
            curves.push((distribution, curve));
        }
        Ok(Curves { set: equations.set().name().to_owned(), curves })
    }
}

/// The result of [`Distributions::at`].
#[derive(Debug, Clone, PartialEq)]
pub struct Curves {
    set: String,
    curves: Vec<(Distribution, Curve)>,
}

impl Curves {
    /// ΔΣ, or an error if the set does not define it.
    pub fn delta_sigma(&self) -> Result<&Curve, Error> {
        self.get(Distribution::DeltaSigma)
    }

    /// ΔG, or an error if the set does not define it.
    pub fn delta_g(&self) -> Result<&Curve, Error> {
        self.get(Distribution::DeltaG)
    }

    /// Either distribution, or an error if the set does not define it.
    pub fn get(&self, distribution: Distribution) -> Result<&Curve, Error> {
        let found = self.curves.iter().find(|(kind, _)| *kind == distribution);
        found
            .map(|(_, curve)| curve)
            .ok_or_else(|| Error::NotDefined { set: self.set.clone(), distribution })
    }
}

/// One distribution at each x that was asked for.
#[derive(Debug, Clone, PartialEq)]
pub struct Curve {
    values: Vec<f64>,
    errors: Option<Vec<f64>>,
}

impl Curve {
    /// The distribution itself, not multiplied by x.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Absolute errors, for [`Resolution::Continuum`].
    pub fn errors(&self) -> Option<&[f64]> {
        self.errors.as_deref()
    }
}
