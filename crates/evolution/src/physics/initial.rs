//! The inhomogeneous term X0(s10, η) of the equations.

use std::f64::consts::PI;
use std::fmt;
use std::sync::Arc;

use crate::physics::flavor::Amplitude;
use crate::physics::inhomogeneity::{Inhomogeneity, Pointwise, Vectorized};
use crate::{AlphaS, Equations, Error, Linear, Point};

#[derive(Clone)]
enum InitialForm {
    Linear(Linear),
    Published,
    Born(AlphaS),
    Pointwise(Arc<Pointwise>),
    Vectorized(Arc<Vectorized>),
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
    base: InitialForm,
    overrides: Vec<(String, InitialForm)>,
}

/// An initial condition for given equations.
pub(crate) struct Resolved {
    /// For each amplitude of the set. A quark amplitude has the average of its flavours.
    pub average: Vec<Inhomogeneity>,
    /// By quark amplitude and flavour. It is empty unless some flavour was given by name.
    pub flavors: Vec<Vec<Inhomogeneity>>,
}

impl Resolved {
    /// In the order of [`InitialCondition::amplitudes`].
    pub fn forms(&self) -> Vec<Option<Linear>> {
        self.average.iter().chain(self.flavors.iter().flatten()).map(Inhomogeneity::form).collect()
    }
}

impl InitialCondition {
    /// Every amplitude starts from 1 (Eq. 18).
    pub fn ones() -> Self {
        Self::linear(Linear::of([1.0, 0.0, 0.0]))
    }

    /// Every amplitude starts from 0, until [`with`](Self::with) gives it a form.
    pub fn zeros() -> Self {
        Self::linear(Linear::of([0.0; 3]))
    }

    /// Every amplitude starts from one linear form.
    pub fn linear(form: Linear) -> Self {
        Self::from_base(InitialForm::Linear(form))
    }

    /// Quark amplitudes start from ½ and the others from 1, which gives the phases that the paper
    /// prints. For the `kps` sets only.
    pub fn published() -> Self {
        Self::from_base(InitialForm::Published)
    }

    /// The Born-level form of Eq. 30 for every amplitude. For the `kps` sets only.
    pub fn born(alpha_s: AlphaS) -> Self {
        Self::from_base(InitialForm::Born(alpha_s))
    }

    /// Any function of an amplitude's name and the point.
    ///
    /// The continuum limit also calls it between the nodes, and what a grid misses of it is part of
    /// the error bar. So a jump or a kink, other than at s10 = 0, allows only a loose tolerance.
    ///
    /// Results on the nodes of a grid call it inside that grid only. A point between nodes is
    /// interpolated from four steps further out, or up to eleven where s10 or u is small. In the
    /// continuum limit that is 5% to 14% of the range.
    pub fn from_fn(function: impl Fn(&str, Point) -> f64 + Send + Sync + 'static) -> Self {
        Self::from_base(InitialForm::Pointwise(Arc::new(function)))
    }

    /// One function for every amplitude, called with many points at a time: all the nodes of a grid.
    ///
    /// It returns a value for each point, or why it cannot. [`from_fn`](Self::from_fn) says where
    /// the points lie.
    pub fn vectorized(
        function: impl Fn(&[Point]) -> Result<Vec<f64>, String> + Send + Sync + 'static,
    ) -> Self {
        Self::from_base(InitialForm::Vectorized(Arc::new(function)))
    }

    /// Gives one amplitude a linear form, and leaves the others as they are.
    ///
    /// `Q_u` names one flavour of a quark amplitude. `Q` sets every flavour that is not so named.
    pub fn with(mut self, amplitude: &str, form: Linear) -> Self {
        self.overrides.push((amplitude.to_owned(), InitialForm::Linear(form)));
        self
    }

    /// Like [`with`](Self::with), for a [`vectorized`](Self::vectorized) function.
    pub fn with_vectorized(
        mut self,
        amplitude: &str,
        function: impl Fn(&[Point]) -> Result<Vec<f64>, String> + Send + Sync + 'static,
    ) -> Self {
        self.overrides.push((amplitude.to_owned(), InitialForm::Vectorized(Arc::new(function))));
        self
    }

    /// The amplitudes of a solution: those of the set and then, if a flavour was given by name,
    /// `Q_u`, `Q_d`, … for each quark amplitude.
    ///
    /// # Errors
    ///
    /// As [`linear_forms`](Self::linear_forms).
    pub fn amplitudes(&self, equations: &Equations) -> Result<Vec<String>, Error> {
        let mut names = equations.set().amplitudes().to_vec();
        if !self.resolve(equations)?.flavors.is_empty() {
            names.extend(equations.flavor_names()?);
        }
        Ok(names)
    }

    /// The linear form of each of [`amplitudes`](Self::amplitudes), or `None` where a function
    /// gives it.
    ///
    /// # Errors
    ///
    /// If an amplitude or flavour is unknown to `equations`, or the preset is not for their set.
    pub fn linear_forms(&self, equations: &Equations) -> Result<Vec<Option<Linear>>, Error> {
        Ok(self.resolve(equations)?.forms())
    }

    /// Whether any amplitude is given by a function.
    pub fn has_function(&self) -> bool {
        let mut forms = self.overrides.iter().map(|(_, form)| form).chain([&self.base]);
        forms.any(|form| matches!(form, InitialForm::Pointwise(_) | InitialForm::Vectorized(_)))
    }

    pub(crate) fn resolve(&self, equations: &Equations) -> Result<Resolved, Error> {
        let mut average = self.base.sources(equations)?;
        let mut named = Vec::new();
        for (name, form) in &self.overrides {
            let Amplitude { index, flavor } = equations.amplitude(name)?;
            let source = form.sources(equations)?.swap_remove(index);
            match flavor {
                Some(flavor) => named.push((index, flavor, source)),
                None => average[index] = source,
            }
        }
        let mut flavors = Vec::new();
        for quark in equations.set().quark_indices().into_iter().filter(|_| !named.is_empty()) {
            let mut each = vec![average[quark].clone(); equations.flavors()?.len()];
            for (_, flavor, source) in named.iter().filter(|(index, ..)| *index == quark) {
                each[*flavor] = source.clone();
                average[quark] = Inhomogeneity::mean(&each);
            }
            flavors.push(each);
        }
        Ok(Resolved { average, flavors })
    }

    fn from_base(base: InitialForm) -> Self {
        Self { base, overrides: Vec::new() }
    }
}

impl InitialForm {
    /// What this form gives each amplitude of the set.
    fn sources(&self, equations: &Equations) -> Result<Vec<Inhomogeneity>, Error> {
        let set = equations.set();
        let (names, every) = (set.amplitudes(), |source| vec![source; set.amplitudes().len()]);
        let refused = |initial| Err(Error::InitialNotForSet { initial, set: set.name().into() });
        match self {
            Self::Linear(form) => Ok(every(Inhomogeneity::linear(*form))),
            Self::Published if !set.paper_initial_conditions => refused("published"),
            Self::Born(_) if !set.paper_initial_conditions => refused("born"),
            Self::Published => {
                let constant = |name| if set.quarks().contains(name) { 0.5 } else { 1.0 };
                let source = |name| Inhomogeneity::linear(Linear::of([constant(name), 0.0, 0.0]));
                Ok(names.iter().map(source).collect())
            }
            Self::Born(alpha_s) => {
                let (nc, casimir) = (equations.nc().get(), equations.nc().casimir());
                let norm = alpha_s.get().powi(2) * casimir * PI / (2.0 * nc);
                // Eq. 30 is written in units of κ, which are those of c times √α_s.
                let norm = norm * (alpha_s.kappa(equations.nc()) / equations.log_scale(*alpha_s));
                Ok(every(Inhomogeneity::linear(Linear::new(
                    0.0,
                    norm * (casimir - 2.0),
                    2.0 * norm,
                )?)))
            }
            Self::Pointwise(function) => {
                Ok(names.iter().map(|name| Inhomogeneity::pointwise(name, function)).collect())
            }
            Self::Vectorized(function) => Ok(every(Inhomogeneity::vectorized(function))),
        }
    }
}

impl fmt::Display for InitialForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Linear(form) => write!(f, "{form}"),
            Self::Published => write!(f, "published"),
            Self::Born(alpha_s) => write!(f, "born({})", alpha_s.get()),
            Self::Pointwise(_) | Self::Vectorized(_) => write!(f, "function"),
        }
    }
}

impl fmt::Debug for InitialCondition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.base.to_string().as_str() {
            "1" => write!(f, "ones"),
            other => write!(f, "{other}"),
        }?;
        self.overrides.iter().try_for_each(|(name, form)| write!(f, ", {name} = {form}"))
    }
}
