//! Equation sets as data.

use ndarray::Array2;

use crate::{Error, Observable, limits};

const BUILT_IN: [(&str, &str); 5] = [
    ("kps", include_str!("../sets/kps.json")),
    ("kps-large-nc", include_str!("../sets/kps-large-nc.json")),
    ("ctt-large-nc", include_str!("../sets/ctt-large-nc.json")),
    ("ctt", include_str!("../sets/ctt.json")),
    ("bkl", include_str!("../sets/bkl.json")),
];

/// Names that sit beside the amplitudes in tables and archives.
const RESERVED: [&str; 9] =
    ["eta", "u", "s10", "step", "nf", "nc", "ir_cutoff", "settings", "format_version"];

/// One of the matrices in the general form of Eq. 22,
///
/// ```text
/// V(s10, s21, η) = X0 + ∬_{s' > s10} (M V + S X) + ∬_{s' < s10} C X,    X = V(s10, s10, η)
/// ```
///
/// where X holds the dipole amplitudes and V their neighbour amplitudes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Term {
    /// Acts on the neighbour amplitudes of smaller dipoles.
    M,
    /// Acts on the amplitudes of smaller dipoles.
    S,
    /// Acts on the amplitudes of larger dipoles.
    C,
    /// Acts on the line s' = s10 of the grid (the last term of Eq. 25), so it has no continuum limit.
    B,
}

/// A matrix that is linear in r = N_f/N_c.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Coupling {
    pub constant: Array2<f64>,
    pub per_r: Array2<f64>,
}

/// A set of evolution equations: amplitude names, matrices and observables.
///
/// ```
/// use helicity_evolution::{EquationSet, Observable, Term};
///
/// // Pure glue, with a loss term that grows with N_f/N_c.
/// let set = EquationSet::new("damped glue", &["G"])?
///     .with_matrix(Term::M, &[[1.0]])?
///     .with_matrix(Term::S, &[[3.0]])?
///     .with_flavor_matrix(Term::S, &[[-0.5]])?
///     .with_delta_sigma(Observable::integral(&[("G", 0.25)]))?;
/// assert_eq!(EquationSet::from_json(&set.to_json())?, set);
/// # Ok::<(), helicity_evolution::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct EquationSet {
    name: String,
    source: String,
    amplitudes: Vec<String>,
    /// Indexed by [`Term`].
    pub(crate) couplings: [Coupling; 4],
    ir_cutoff: bool,
    pub(crate) paper_initial_conditions: bool,
    delta_sigma: Option<Observable>,
    delta_g: Option<Observable>,
}

impl EquationSet {
    /// The names that [`named`](Self::named) accepts, the paper's set first.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|&(name, _)| name)
    }

    /// A built-in set: `kps` (the paper's), `kps-large-nc`, `ctt-large-nc`, `ctt` or `bkl`.
    pub fn named(name: &str) -> Result<Self, Error> {
        match BUILT_IN.iter().find(|(known, _)| *known == name) {
            Some((_, json)) => Self::from_json(json),
            None => Err(Error::UnknownSet {
                name: name.to_owned(),
                valid: Self::built_in_names().map(String::from).collect(),
            }),
        }
    }

    /// A set of your own, with all matrices zero, no cutoff and no observables.
    pub fn new<S: AsRef<str>>(name: &str, amplitudes: &[S]) -> Result<Self, Error> {
        let count = amplitudes.len();
        if !(1..=limits::AMPLITUDES).contains(&count) {
            return invalid(format!("it has {count} amplitudes: use 1 to {}", limits::AMPLITUDES));
        }
        let amplitudes: Vec<String> = amplitudes.iter().map(|name| name.as_ref().into()).collect();
        for (index, name) in amplitudes.iter().enumerate() {
            if !name.starts_with(char::is_alphabetic)
                || !name.chars().all(|c| c.is_alphanumeric() || c == '_')
            {
                return invalid(format!(
                    "the amplitude name {name:?} must be a letter followed by letters, digits or _"
                ));
            }
            if RESERVED.contains(&name.as_str()) || amplitudes[..index].contains(name) {
                return invalid(format!("the amplitude name {name:?} is already in use"));
            }
        }
        let zero = Array2::zeros((count, count));
        Ok(Self {
            name: name.to_owned(),
            source: String::new(),
            amplitudes,
            couplings: std::array::from_fn(|_| Coupling {
                constant: zero.clone(),
                per_r: zero.clone(),
            }),
            ir_cutoff: false,
            paper_initial_conditions: false,
            delta_sigma: None,
            delta_g: None,
        })
    }

    /// Sets the part of a matrix that does not depend on N_f, row by row.
    pub fn with_matrix<R: AsRef<[f64]>>(mut self, term: Term, rows: &[R]) -> Result<Self, Error> {
        self.couplings[term as usize].constant = self.square(term, rows)?;
        Ok(self)
    }

    /// Sets the part of a matrix that is multiplied by r = N_f/N_c, row by row.
    pub fn with_flavor_matrix<R: AsRef<[f64]>>(
        mut self,
        term: Term,
        rows: &[R],
    ) -> Result<Self, Error> {
        self.couplings[term as usize].per_r = self.square(term, rows)?;
        Ok(self)
    }

    /// Records where the equations come from.
    pub fn with_source(self, source: &str) -> Self {
        Self { source: source.to_owned(), ..self }
    }

    /// Sets whether [`Equations`](crate::Equations) of this set start with the infrared cutoff on.
    pub fn with_default_ir_cutoff(self, ir_cutoff: bool) -> Self {
        Self { ir_cutoff, ..self }
    }

    /// Defines ΔΣ, in units of N_f/(α_s π²).
    pub fn with_delta_sigma(self, observable: Observable) -> Result<Self, Error> {
        observable.weights(&self)?;
        Ok(Self { delta_sigma: Some(observable), ..self })
    }

    /// Defines ΔG, in units of 2 N_c/(α_s π²).
    pub fn with_delta_g(self, observable: Observable) -> Result<Self, Error> {
        observable.weights(&self)?;
        Ok(Self { delta_g: Some(observable), ..self })
    }

    /// The set's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where the equations come from.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The amplitudes' names, in the order of the matrices' rows.
    pub fn amplitudes(&self) -> &[String] {
        &self.amplitudes
    }

    /// The position of an amplitude among [`amplitudes`](Self::amplitudes).
    pub fn index_of(&self, amplitude: &str) -> Result<usize, Error> {
        index_of(&self.amplitudes, amplitude)
    }

    /// Whether the infrared cutoff is on unless turned off.
    pub fn default_ir_cutoff(&self) -> bool {
        self.ir_cutoff
    }

    /// ΔΣ in units of N_f/(α_s π²), if the set defines it.
    pub fn delta_sigma(&self) -> Option<&Observable> {
        self.delta_sigma.as_ref()
    }

    /// ΔG in units of 2 N_c/(α_s π²), if the set defines it.
    pub fn delta_g(&self) -> Option<&Observable> {
        self.delta_g.as_ref()
    }

    fn square<R: AsRef<[f64]>>(&self, term: Term, rows: &[R]) -> Result<Array2<f64>, Error> {
        let size = self.amplitudes.len();
        if rows.len() != size || rows.iter().any(|row| row.as_ref().len() != size) {
            return invalid(format!("{term:?} must have {size} rows of {size} entries"));
        }
        let matrix = Array2::from_shape_fn((size, size), |(a, b)| rows[a].as_ref()[b]);
        match matrix.iter().find(|entry| !entry.is_finite()) {
            Some(entry) => invalid(format!("{term:?} holds {entry}, which is not finite")),
            None => Ok(matrix),
        }
    }
}

pub(crate) fn index_of(amplitudes: &[String], name: &str) -> Result<usize, Error> {
    amplitudes.iter().position(|known| known == name).ok_or_else(|| Error::UnknownAmplitude {
        name: name.to_owned(),
        valid: amplitudes.to_vec(),
    })
}

pub(crate) fn invalid<T>(cause: String) -> Result<T, Error> {
    Err(Error::InvalidSet { cause })
}
