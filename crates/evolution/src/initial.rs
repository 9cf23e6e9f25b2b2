//! The inhomogeneous term X0(s10, η) of the equations.

use std::f64::consts::PI;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::error::{Error, require};
use crate::{AlphaS, Equations, Point, expression};

const VARIABLES: [&str; 2] = ["eta", "s10"];

/// The form c + a·η + b·s10. It parses from, and prints as, text such as `1 + 0.3*eta - 2*s10`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Linear {
    constant: f64,
    per_eta: f64,
    per_s10: f64,
}

impl Linear {
    /// The form `constant` + `per_eta`·η + `per_s10`·s10, with finite coefficients.
    pub fn new(constant: f64, per_eta: f64, per_s10: f64) -> Result<Self, Error> {
        for coefficient in [constant, per_eta, per_s10] {
            require("a coefficient of the initial condition", coefficient, true, "finite")?;
        }
        Ok(Self { constant, per_eta, per_s10 })
    }

    /// The form's value at a point.
    pub fn at(self, point: Point) -> f64 {
        self.constant + self.per_eta * point.eta() + self.per_s10 * point.s10()
    }

    fn constant(constant: f64) -> Self {
        Self { constant, per_eta: 0.0, per_s10: 0.0 }
    }

    pub(crate) fn per_eta(self) -> f64 {
        self.per_eta
    }
}

impl FromStr for Linear {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (constant, slopes) = expression::parse(text, &VARIABLES)?;
        Self::new(constant, slopes[0], slopes[1])
    }
}

impl fmt::Display for Linear {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&expression::format(self.constant, &[self.per_eta, self.per_s10], &VARIABLES))
    }
}

type Function = dyn Fn(&str, Point) -> f64 + Send + Sync;

#[derive(Clone)]
enum Base {
    Ones,
    Published,
    Born(AlphaS),
    Function(Arc<Function>),
}

/// The inhomogeneous term of each amplitude.
///
/// ```
/// use helicity_evolution::InitialCondition;
///
/// let linear = InitialCondition::ones().with("Q", "0.5 - 2*s10".parse()?);
/// let bump = InitialCondition::from_fn(|amplitude, at| match amplitude {
///     "G" => (-at.s10().powi(2)).exp(),
///     _ => 0.0,
/// });
/// # Ok::<(), helicity_evolution::Error>(())
/// ```
#[derive(Clone)]
pub struct InitialCondition {
    base: Base,
    overrides: Vec<(String, Linear)>,
}

impl InitialCondition {
    /// Every amplitude starts from 1 (Eq. 18).
    pub fn ones() -> Self {
        Self::from_base(Base::Ones)
    }

    /// G = 1 and Q = ½, which gives the phases that the paper prints. For the `kps` sets only.
    pub fn published() -> Self {
        Self::from_base(Base::Published)
    }

    /// The Born-level form of Eq. 30 for every amplitude. For the `kps` sets only.
    pub fn born(alpha_s: AlphaS) -> Self {
        Self::from_base(Base::Born(alpha_s))
    }

    /// Any function of an amplitude's name and the point.
    ///
    /// The continuum limit needs it to be smooth on each side of s10 = 0, and evaluates it up to
    /// ten steps beyond the points asked for.
    pub fn from_fn(function: impl Fn(&str, Point) -> f64 + Send + Sync + 'static) -> Self {
        Self::from_base(Base::Function(Arc::new(function)))
    }

    /// Gives one amplitude a linear form, and leaves the others as they are.
    pub fn with(mut self, amplitude: &str, form: Linear) -> Self {
        self.overrides.push((amplitude.to_owned(), form));
        self
    }

    /// Each amplitude's linear form under `equations`, or `None` where a function gives it.
    pub fn linear_forms(&self, equations: &Equations) -> Result<Vec<Option<Linear>>, Error> {
        let set = equations.set();
        let only_for_kps = |initial| {
            if set.paper_initial_conditions {
                Ok(())
            } else {
                Err(Error::InitialNotForSet { initial, set: set.name().to_owned() })
            }
        };
        let form = |name: &String| match self.base {
            Base::Ones => Ok(Some(Linear::constant(1.0))),
            Base::Published => {
                only_for_kps("published")?;
                Ok(Some(Linear::constant(if name == "Q" { 0.5 } else { 1.0 })))
            }
            Base::Born(alpha_s) => {
                only_for_kps("born")?;
                let (nc, casimir) = (equations.nc().get(), equations.nc().casimir());
                let norm = alpha_s.get().powi(2) * casimir * PI / (2.0 * nc);
                Linear::new(0.0, norm * (casimir - 2.0), 2.0 * norm).map(Some)
            }
            Base::Function(_) => Ok(None),
        };
        let mut forms = set.amplitudes().iter().map(form).collect::<Result<Vec<_>, _>>()?;
        for (name, form) in &self.overrides {
            forms[set.index_of(name)?] = Some(*form);
        }
        Ok(forms)
    }

    /// The value for an amplitude that has no linear form.
    pub(crate) fn call(&self, amplitude: &str, point: Point) -> f64 {
        match &self.base {
            Base::Function(function) => function(amplitude, point),
            _ => unreachable!("every other base gives each amplitude a linear form"),
        }
    }

    fn from_base(base: Base) -> Self {
        Self { base, overrides: Vec::new() }
    }
}

impl fmt::Debug for InitialCondition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.base {
            Base::Ones => write!(f, "ones"),
            Base::Published => write!(f, "published"),
            Base::Born(alpha_s) => write!(f, "born({})", alpha_s.get()),
            Base::Function(_) => write!(f, "function"),
        }?;
        self.overrides.iter().try_for_each(|(name, form)| write!(f, ", {name} = {form}"))
    }
}
