//! The JSON form of an equation set.

use serde::{Deserialize, Serialize};
use serde_json::Number;

use crate::physics::expression;
use crate::physics::quantity_file::WrittenQuantities;
use crate::physics::set::{self, invalid};
use crate::{EquationSet, Error, Observable, Term};

const FORMAT_VERSION: u32 = 1;

/// Unknown keys are refused because a misspelt `B` or `ir_cutoff` would change the physics silently.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SetFile {
    #[serde(default = "first_version")]
    format_version: Number,
    name: String,
    #[serde(default)]
    source: String,
    amplitudes: Vec<String>,
    #[serde(rename = "M")]
    m: WrittenMatrix,
    #[serde(rename = "S")]
    s: WrittenMatrix,
    #[serde(rename = "C")]
    c: WrittenMatrix,
    #[serde(rename = "B")]
    b: Option<WrittenMatrix>,
    #[serde(default)]
    ir_cutoff: bool,
    #[serde(default)]
    paper_initial_conditions: bool,
    delta_sigma: Option<ObservableText>,
    delta_g: Option<ObservableText>,
    quarks: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    g1: Option<ObservableText>,
    #[serde(skip_serializing_if = "Option::is_none")]
    delta_q_minus: Option<ObservableText>,
    #[serde(default, skip_serializing_if = "WrittenQuantities::is_empty")]
    quantities: WrittenQuantities,
}

#[derive(Deserialize)]
struct VersionOnly {
    #[serde(default = "first_version")]
    format_version: Number,
}

fn first_version() -> Number {
    1.into()
}

type WrittenMatrix = Vec<Vec<Entry>>;

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "a matrix entry must be a number or a string such as \"2 - r/2\"")]
enum Entry {
    Number(f64),
    Expression(String),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum ObservableText {
    Value(String),
    Integral(String),
}

impl EquationSet {
    /// Reads a set from JSON.
    ///
    /// `name`, `amplitudes`, `M`, `S` and `C` are required. A matrix entry is a number or an
    /// expression that is linear in `r` = N_f/N_c.
    ///
    /// ```
    /// let set = helicity_evolution::EquationSet::from_json(
    ///     r#"{"name": "damped glue", "amplitudes": ["G"],
    ///         "M": [[1]], "S": [["3 - r/2"]], "C": [[0]],
    ///         "ir_cutoff": false, "delta_sigma": {"integral": "G/4"}}"#,
    /// )?;
    /// assert_eq!(set.amplitudes(), ["G"]);
    /// # Ok::<(), helicity_evolution::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not such a set, has an unknown key, or is of a later format.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        let (set, names_quarks) = Self::as_written(json)?;
        Ok(if names_quarks { set } else { set.with_implied_quarks() })
    }

    /// The set with nothing implied, and whether the file has the key `quarks`. Built-in sets are
    /// read this way, as implying their quarks would look them up again without end.
    pub(super) fn as_written(json: &str) -> Result<(Self, bool), Error> {
        let malformed = |error: serde_json::Error| Error::InvalidSet { cause: error.to_string() };
        let VersionOnly { format_version } = serde_json::from_str(json).map_err(malformed)?;
        if format_version.as_f64() != Some(FORMAT_VERSION.into()) {
            return invalid(format!(
                "its format_version is {format_version}, and this release reads {FORMAT_VERSION}"
            ));
        }
        let file: SetFile = serde_json::from_str(json).map_err(malformed)?;
        let mut set = Self::new(&file.name, &file.amplitudes)?
            .with_source(&file.source)
            .with_default_ir_cutoff(file.ir_cutoff);
        set.paper_initial_conditions = file.paper_initial_conditions;
        let required = [(Term::M, file.m), (Term::S, file.s), (Term::C, file.c)];
        for (term, matrix) in required.into_iter().chain(file.b.map(|b| (Term::B, b))) {
            let (constant, per_r): (Vec<Vec<f64>>, Vec<Vec<f64>>) = matrix
                .iter()
                .map(|row| row.iter().map(Entry::parse).collect())
                .collect::<Result<_, Error>>()?;
            set = set.with_matrix(term, &constant)?.with_flavor_matrix(term, &per_r)?;
        }
        if let Some(text) = file.delta_sigma {
            set = set.with_delta_sigma(text.parse(&file.amplitudes)?)?;
        }
        if let Some(text) = file.delta_g {
            set = set.with_delta_g(text.parse(&file.amplitudes)?)?;
        }
        if let Some(text) = file.g1 {
            set = set.with_g1(text.parse(&file.amplitudes)?)?;
        }
        if let Some(text) = file.delta_q_minus {
            set = set.with_delta_q_minus(text.parse(&file.amplitudes)?)?;
        }
        set = file.quantities.add_to(set)?;
        match file.quarks {
            Some(quarks) => Ok((set.with_quarks(&quarks)?, true)),
            None => Ok((set, false)),
        }
    }

    /// A file with no `quarks` key may have been saved before there was one. If it is otherwise a
    /// built-in set, it is that set. If it takes the paper's initial conditions, its quark amplitude
    /// has the paper's name.
    fn with_implied_quarks(self) -> Self {
        let is_same = |built_in: &Self| {
            let mut bare = built_in.clone();
            bare.g1 = None;
            bare.with_quarks(&[""; 0]).is_ok_and(|bare| bare == self)
        };
        if let Some(built_in) = Self::named(self.name()).ok().filter(is_same) {
            return built_in;
        }
        let implied = self.clone().with_quarks(&["Q"]).ok();
        implied.filter(|_| self.paper_initial_conditions).unwrap_or(self)
    }

    /// Writes the set as JSON that [`from_json`](Self::from_json) reads back exactly.
    pub fn to_json(&self) -> String {
        let [m, s, c, b] = self.matrices.each_ref().map(entries);
        let text = |observable: &Observable| ObservableText::of(observable, self);
        let file = SetFile {
            format_version: FORMAT_VERSION.into(),
            name: self.name().to_owned(),
            source: self.source().to_owned(),
            amplitudes: self.amplitudes().to_vec(),
            m,
            s,
            c,
            b: Some(b),
            ir_cutoff: self.default_ir_cutoff(),
            paper_initial_conditions: self.paper_initial_conditions,
            delta_sigma: self.delta_sigma().map(text),
            delta_g: self.delta_g().map(text),
            quarks: Some(self.quarks().to_vec()),
            g1: self.g1.as_ref().map(text),
            delta_q_minus: self.delta_q_minus().map(text),
            quantities: WrittenQuantities::of(self),
        };
        serde_json::to_string(&file).expect("strings and finite numbers always serialise")
    }
}

fn entries(matrix: &set::Matrix) -> WrittenMatrix {
    let entry = |(&constant, &per_r): (&f64, &f64)| {
        if per_r == 0.0 {
            Entry::Number(constant)
        } else {
            Entry::Expression(expression::format(constant, &[per_r], &["r"]))
        }
    };
    let rows = matrix.constant.rows().into_iter().zip(matrix.per_r.rows());
    rows.map(|(constant, per_r)| constant.iter().zip(per_r).map(entry).collect()).collect()
}

impl Entry {
    /// The constant and the coefficient of r.
    fn parse(&self) -> Result<(f64, f64), Error> {
        match self {
            Self::Number(number) => Ok((*number, 0.0)),
            Self::Expression(text) => {
                expression::parse(text, &["r"]).map(|(constant, slopes)| (constant, slopes[0]))
            }
        }
    }
}

impl ObservableText {
    pub(super) fn of(observable: &Observable, set: &EquationSet) -> Self {
        let weights = observable.weights(set).expect("checked when it was added to the set");
        let sum = expression::format(0.0, &weights, set.amplitudes());
        if observable.is_integral() { Self::Integral(sum) } else { Self::Value(sum) }
    }

    pub(super) fn parse(&self, amplitudes: &[String]) -> Result<Observable, Error> {
        let (Self::Value(text) | Self::Integral(text)) = self;
        let (constant, weights) = expression::parse(text, amplitudes)?;
        if constant != 0.0 {
            return invalid(format!("the observable {text:?} must not have a constant term"));
        }
        let named = amplitudes.iter().map(String::as_str).zip(weights);
        let terms: Vec<_> = named.filter(|&(_, weight)| weight != 0.0).collect();
        Ok(match self {
            Self::Value(_) => Observable::value(&terms),
            Self::Integral(_) => Observable::integral(&terms),
        })
    }
}
