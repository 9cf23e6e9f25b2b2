//! Initial conditions from a user's table, one in each row.

use helicity_distributions::evolution::ndarray::{Array2, ArrayView1, ArrayView2};
use helicity_distributions::evolution::{Coefficient, Equations, Linear};
use helicity_table::{Column, Table};

use crate::{Error, Warning};

/// What a column's name may end with, for each term of c + a·η + b·s10.
const TERMS: [(&str, &[&str]); 3] =
    [("1", &["", "1", "c", "const"]), ("eta", &["eta", "η", "a"]), ("s10", &["s10", "b"])];

/// JAM's names for the amplitudes of each flavour, and ours.
const JAM_NAMES: [(&str, &str); 6] = [
    ("up1", "q_u"),
    ("dp1", "q_d"),
    ("sp1", "q_s"),
    ("um1", "qns_u"),
    ("dm1", "qns_d"),
    ("sm1", "qns_s"),
];

/// Words in the name of a column that only describes a replica.
const LABELS: [&str; 5] = ["replica", "member", "chi2", "χ2", "seed"];

/// A set of initial conditions that are linear in η and s10.
#[derive(Debug, Clone, PartialEq)]
pub struct Replicas {
    values: Array2<f64>,
    warnings: Vec<Warning>,
}

impl Replicas {
    /// Reads columns named as the [coefficients](Equations::coefficients) are, such as `Q_u`,
    /// `Q_u_eta` and `Q_u_s10`, or as JAM names them. A coefficient with no column is zero.
    ///
    /// `Q` is for every flavour that has no column of its own. The cells under a bare amplitude may
    /// be expressions such as `1 + 0.5*eta`.
    ///
    /// # Errors
    ///
    /// If a column of numbers names no coefficient or the same as another, or a cell cannot be read.
    pub fn from_table(table: &Table, equations: &Equations) -> Result<Self, Error> {
        let refuse = |cause| Error::Columns { file: table.file().to_owned(), cause };
        let coefficients = equations.coefficients();
        let known = || coefficients.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        let mut values = Array2::zeros((table.lines().len(), coefficients.len()));
        let (mut used, mut unnamed) = (Vec::new(), Vec::new());
        for (terms, first) in coefficients.chunks(TERMS.len()).zip((0..).step_by(TERMS.len())) {
            let columns = terms.iter().map(|term| column_of(table, equations, term, &mut used));
            let columns = columns.collect::<Result<Vec<_>, _>>().map_err(refuse)?;
            if columns.iter().all(Option::is_none) {
                unnamed.push(terms[0].amplitude().to_owned());
            }
            for (term, column) in columns.into_iter().enumerate() {
                for (to, numbers) in read(table, column, term)? {
                    values.column_mut(first + to).scaled_add(1.0, &ArrayView1::from(&numbers));
                }
            }
        }
        let name = |column| words(&table.name(column));
        let is_label = |&column: &Column| {
            table.is_index(column) || LABELS.iter().any(|label| name(column).contains(label))
        };
        let unused: Vec<_> =
            table.columns().filter(|at| !used.contains(at) && !is_label(at)).collect();
        // JAM's files hold the singlet and non-singlet amplitudes side by side.
        let is_of_jam =
            |&column: &Column| JAM_NAMES.iter().any(|(_, ours)| name(column).starts_with(ours));
        let (is_jam_file, numeric) = (unused.iter().any(is_of_jam), table.others(&used));
        match unused.iter().find(|at| used.is_empty() || !is_jam_file && numeric.contains(at)) {
            Some(&column) => {
                Err(refuse(format!("column {:?} is none of {}", table.name(column), known())))
            }
            None if used.is_empty() => {
                Err(refuse(format!("it has none of the columns {}", known())))
            }
            None => {
                let (file, mut warnings) = (table.file().to_owned(), warnings(table, unused));
                if !unnamed.is_empty() {
                    warnings.push(Warning::Unnamed { file, amplitudes: unnamed });
                }
                Ok(Self { values, warnings })
            }
        }
    }

    /// The coefficients, with a row for each replica.
    pub fn values(&self) -> ArrayView2<'_, f64> {
        self.values.view()
    }

    /// What was left out of the table, or missing from it.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// The table's own warnings, and one that names the `unused` columns.
fn warnings(table: &Table, unused: Vec<Column>) -> Vec<Warning> {
    let file = || table.file().to_owned();
    let own =
        table.warnings().iter().map(|at| Warning::Table { file: file(), warning: at.clone() });
    let names = Some(table.listed(unused)).filter(|names| !names.is_empty());
    own.chain(names.map(|names| Warning::Unused { file: file(), names })).collect()
}

/// A name in lower case, with its words joined by underscores and JAM's names turned into ours.
fn words(name: &str) -> String {
    let lower = name.to_lowercase().replace("[-]", "");
    let each = lower.split([' ', '_', '.', ':']).filter(|word| !word.is_empty());
    let ours = |word| JAM_NAMES.iter().find(|(theirs, _)| *theirs == word).map_or(word, |at| at.1);
    each.map(ours).collect::<Vec<_>>().join("_")
}

/// The column of this flavour's coefficient, or else the one for all flavours.
fn column_of(
    table: &Table,
    equations: &Equations,
    coefficient: &Coefficient,
    used: &mut Vec<Column>,
) -> Result<Option<Column>, String> {
    let own = coefficient.amplitude();
    let is_quark = |name: &&str| equations.set().quarks().iter().any(|quark| quark == name);
    let shared = own.rsplit_once('_').map(|(name, _)| name).filter(is_quark);
    let ends = TERMS.iter().filter(|(term, _)| *term == coefficient.term()).flat_map(|at| at.1);
    let mut chosen = None;
    for amplitude in [Some(own), shared].into_iter().flatten() {
        let names: Vec<_> = ends.clone().map(|end| words(&format!("{amplitude}_{end}"))).collect();
        let fits = |column: &Column| names.contains(&words(&table.name(*column)));
        let found: Vec<_> = table.columns().filter(fits).collect();
        if found.len() > 1 {
            let names = table.listed(found).join(" and ");
            return Err(format!("{names} could each be {coefficient}: keep one"));
        }
        chosen = chosen.or(found.first().copied());
        used.extend(found);
    }
    Ok(chosen)
}

/// What the column of one term adds to each term.
fn read(
    table: &Table,
    column: Option<Column>,
    term: usize,
) -> Result<Vec<(usize, Vec<f64>)>, Error> {
    let Some(column) = column else { return Ok(Vec::new()) };
    let no_number = match table.numbers(column) {
        Ok(numbers) => return Ok(vec![(term, numbers)]),
        Err(error) => error,
    };
    let forms: Option<Vec<Linear>> = table.texts(column).map(|text| text.parse().ok()).collect();
    let forms = forms.filter(|_| term == 0).ok_or(no_number)?;
    let parts = [Linear::constant, Linear::per_eta, Linear::per_s10];
    Ok(parts
        .into_iter()
        .map(|part| forms.iter().copied().map(part).collect())
        .enumerate()
        .collect())
}
