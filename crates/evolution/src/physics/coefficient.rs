//! The coefficients of a linear initial condition, which every result is linear in.

use std::fmt;

use crate::physics::flavor::Amplitude;
use crate::{Equations, Error, InitialCondition, Linear};

/// What the three coefficients of an amplitude multiply.
const TERMS: [&str; 3] = ["1", "eta", "s10"];

/// One coefficient of c + a·η + b·s10 in one amplitude. It prints as `Q_u`, `Q_u_eta` or `Q_u_s10`.
#[derive(Debug, Clone, PartialEq)]
pub struct Coefficient {
    name: String,
    amplitude: Amplitude,
    term: usize,
}

impl Coefficient {
    /// The amplitude, such as `Gt` or `Q_u`.
    pub fn amplitude(&self) -> &str {
        &self.name
    }

    /// The quark amplitude, such as `Q`, if this is of one of its flavours.
    pub fn of_all_flavors(&self) -> Option<&str> {
        self.amplitude.flavor.and(self.name.rsplit_once('_')).map(|(name, _)| name)
    }

    /// What it multiplies: `1`, `eta` or `s10`.
    pub fn term(&self) -> &'static str {
        TERMS[self.term]
    }

    pub(crate) fn form(&self) -> Linear {
        Linear::of(std::array::from_fn(|term| f64::from(term == self.term)))
    }

    pub(crate) fn resolved(&self) -> Amplitude {
        self.amplitude
    }

    pub(crate) fn is_first_flavor(&self) -> bool {
        self.amplitude.flavor.is_none_or(|flavor| flavor == 0)
    }

    /// Whether the two differ in flavour at most.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        (self.amplitude.index, self.term) == (other.amplitude.index, other.term)
    }
}

impl fmt::Display for Coefficient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.term {
            0 => f.write_str(&self.name),
            _ => write!(f, "{}_{}", self.name, self.term()),
        }
    }
}

impl Equations {
    /// The coefficients of 1, η and s10 in each amplitude in turn. A quark amplitude has them for
    /// each flavour if N_f is a whole number from 1 to 6.
    pub fn coefficients(&self) -> Vec<Coefficient> {
        let mut all = Vec::new();
        for (index, name) in self.set().amplitudes().iter().enumerate() {
            let copies = match self.flavors().ok().filter(|_| self.set().quarks().contains(name)) {
                Some(each) => {
                    (0..each.len()).map(|n| (format!("{name}_{}", each[n]), Some(n))).collect()
                }
                None => vec![(name.clone(), None)],
            };
            for (name, flavor) in copies {
                let amplitude = Amplitude { index, flavor };
                all.extend((0..TERMS.len()).map(|term| Coefficient {
                    name: name.clone(),
                    amplitude,
                    term,
                }));
            }
        }
        all
    }
}

impl InitialCondition {
    /// The linear initial condition with a value for each of [`Equations::coefficients`].
    ///
    /// # Errors
    ///
    /// Unless there is one finite value for each.
    pub fn from_coefficients(equations: &Equations, values: &[f64]) -> Result<Self, Error> {
        let coefficients = equations.coefficients();
        if values.len() != coefficients.len() {
            return Err(Error::CoefficientCount {
                found: values.len(),
                expected: coefficients.len(),
            });
        }
        let mut forms = coefficients.chunks(TERMS.len()).zip(values.chunks(TERMS.len()));
        forms.try_fold(Self::zeros(), |all, (terms, values)| {
            Ok(all.with(terms[0].amplitude(), Linear::new(values[0], values[1], values[2])?))
        })
    }
}
