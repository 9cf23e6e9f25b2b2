//! Equation sets as data.

use ndarray::{Array2, Axis};

use crate::{Error, FLAVORS, Observable, Quantity, limits};

const BUILT_IN: [(&str, &str); 6] = [
    ("kps", include_str!("../../sets/kps.json")),
    ("kps-large-nc", include_str!("../../sets/kps-large-nc.json")),
    ("ctt-large-nc", include_str!("../../sets/ctt-large-nc.json")),
    ("ctt", include_str!("../../sets/ctt.json")),
    ("bkl", include_str!("../../sets/bkl.json")),
    ("non-singlet", include_str!("../../sets/non-singlet.json")),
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
pub(crate) struct Matrix {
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
    pub(super) name: String,
    pub(super) source: String,
    pub(super) amplitudes: Vec<String>,
    /// Indexed by [`Term`].
    pub(crate) matrices: [Matrix; 4],
    pub(super) ir_cutoff: bool,
    pub(crate) paper_initial_conditions: bool,
    pub(super) delta_sigma: Option<Observable>,
    pub(super) delta_g: Option<Observable>,
    pub(super) quarks: Vec<String>,
    pub(crate) g1: Option<Observable>,
    pub(super) delta_q_minus: Option<Observable>,
    pub(super) quantities: Vec<Quantity>,
}

impl EquationSet {
    /// The names that [`named`](Self::named) accepts, the paper's set first.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|&(name, _)| name)
    }

    /// A built-in set: `kps` (the paper's), `kps-large-nc`, `ctt-large-nc`, `ctt`, `bkl` or
    /// `non-singlet`.
    ///
    /// # Errors
    ///
    /// For any other name.
    pub fn named(name: &str) -> Result<Self, Error> {
        match BUILT_IN.iter().find(|(known, _)| *known == name) {
            Some((_, json)) => Self::as_written(json).map(|(set, _)| set),
            None => Err(Error::UnknownSet {
                name: name.to_owned(),
                valid: Self::built_in_names().map(String::from).collect(),
            }),
        }
    }

    /// A set of your own, with all matrices zero, no cutoff and no observables.
    ///
    /// # Errors
    ///
    /// If there are no amplitudes or too many, or a name is malformed, reserved or repeated.
    pub fn new<S: AsRef<str>>(name: &str, amplitudes: &[S]) -> Result<Self, Error> {
        let count = amplitudes.len();
        if !(1..=limits::AMPLITUDES).contains(&count) {
            return invalid(format!("it has {count} amplitudes: use 1 to {}", limits::AMPLITUDES));
        }
        let amplitudes: Vec<String> = amplitudes.iter().map(|name| name.as_ref().into()).collect();
        for (index, name) in amplitudes.iter().enumerate() {
            check_name("amplitude", name)?;
            if RESERVED.contains(&name.as_str()) || amplitudes[..index].contains(name) {
                return invalid(format!("the amplitude name {name:?} is already in use"));
            }
        }
        let zero = Array2::zeros((count, count));
        Ok(Self {
            name: name.to_owned(),
            source: String::new(),
            amplitudes,
            matrices: std::array::from_fn(|_| Matrix {
                constant: zero.clone(),
                per_r: zero.clone(),
            }),
            ir_cutoff: false,
            paper_initial_conditions: false,
            delta_sigma: None,
            delta_g: None,
            quarks: Vec::new(),
            g1: None,
            delta_q_minus: None,
            quantities: Vec::new(),
        })
    }

    /// Sets the part of a matrix that does not depend on N_f, row by row.
    ///
    /// # Errors
    ///
    /// Unless there is a finite entry for each pair of amplitudes.
    pub fn with_matrix<R: AsRef<[f64]>>(mut self, term: Term, rows: &[R]) -> Result<Self, Error> {
        self.matrices[term as usize].constant = self.square(term, rows)?;
        Ok(self)
    }

    /// Sets the part of a matrix that is multiplied by r = N_f/N_c, row by row.
    ///
    /// # Errors
    ///
    /// As [`with_matrix`](Self::with_matrix).
    pub fn with_flavor_matrix<R: AsRef<[f64]>>(
        mut self,
        term: Term,
        rows: &[R],
    ) -> Result<Self, Error> {
        self.matrices[term as usize].per_r = self.square(term, rows)?;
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
    ///
    /// # Errors
    ///
    /// If the observable names an amplitude that the set lacks.
    pub fn with_delta_sigma(self, observable: Observable) -> Result<Self, Error> {
        observable.weights(&self)?;
        Ok(Self { delta_sigma: Some(observable), ..self })
    }

    /// Defines ΔG, in units of 2 N_c/(α_s π²).
    ///
    /// # Errors
    ///
    /// As [`with_delta_sigma`](Self::with_delta_sigma).
    pub fn with_delta_g(self, observable: Observable) -> Result<Self, Error> {
        observable.weights(&self)?;
        Ok(Self { delta_g: Some(observable), ..self })
    }

    /// Defines what one flavour gives to g1, in units of e_f²/(2 α_s π²), where that is not its ΔΣ.
    ///
    /// # Errors
    ///
    /// As [`with_delta_sigma`](Self::with_delta_sigma).
    pub fn with_g1(self, observable: Observable) -> Result<Self, Error> {
        observable.weights(&self)?;
        Ok(Self { g1: Some(observable), ..self })
    }

    /// Defines Δq⁻ = Δq − Δq̄, in units of 1/(α_s π²).
    ///
    /// # Errors
    ///
    /// As [`with_delta_sigma`](Self::with_delta_sigma).
    pub fn with_delta_q_minus(self, observable: Observable) -> Result<Self, Error> {
        observable.weights(&self)?;
        Ok(Self { delta_q_minus: Some(observable), ..self })
    }

    /// Says which amplitudes are averages over the quark flavours, so that each flavour can be given
    /// and read on its own.
    ///
    /// # Errors
    ///
    /// If a name is not an amplitude, or the name of one of its flavours already is.
    pub fn with_quarks<S: AsRef<str>>(self, quarks: &[S]) -> Result<Self, Error> {
        for quark in quarks.iter().map(AsRef::as_ref) {
            self.index_of(quark)?;
            let mut flavors = FLAVORS.iter().map(|flavor| format!("{quark}_{flavor}"));
            if let Some(name) = flavors.find(|name| self.amplitudes.contains(name)) {
                return invalid(format!(
                    "{name:?} names both an amplitude and a flavour of {quark}"
                ));
            }
        }
        let is_quark = |name: &&String| quarks.iter().any(|quark| quark.as_ref() == *name);
        Ok(Self { quarks: self.amplitudes.iter().filter(is_quark).cloned().collect(), ..self })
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
    ///
    /// # Errors
    ///
    /// If it is not among them.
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

    /// One flavour's part of g1 in units of e_f²/(2 α_s π²), if the set defines it or ΔΣ.
    pub fn g1(&self) -> Option<&Observable> {
        self.g1.as_ref().or(self.delta_sigma())
    }

    /// Δq⁻ in units of 1/(α_s π²), if the set defines it.
    pub fn delta_q_minus(&self) -> Option<&Observable> {
        self.delta_q_minus.as_ref()
    }

    /// The amplitudes that have one copy for each flavour.
    pub fn quarks(&self) -> &[String] {
        &self.quarks
    }

    /// The set of the quark amplitudes alone, with their block of each matrix.
    pub(crate) fn quark_block(&self) -> Self {
        let quarks = self.quark_indices();
        let block = |matrix: &Array2<f64>| matrix.select(Axis(0), &quarks).select(Axis(1), &quarks);
        let matrices = (self.matrices.each_ref()).map(|matrix| Matrix {
            constant: block(&matrix.constant),
            per_r: block(&matrix.per_r),
        });
        Self { amplitudes: self.quarks.clone(), matrices, ..self.clone() }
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

/// `what` says whose name it is.
pub(super) fn check_name(what: &str, name: &str) -> Result<(), Error> {
    if name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    {
        Ok(())
    } else {
        invalid(format!(
            "the {what} name {name:?} must be a letter followed by letters, digits or _"
        ))
    }
}

pub(crate) fn invalid<T>(cause: String) -> Result<T, Error> {
    Err(Error::InvalidSet { cause })
}
