//! Which column of a table holds which coefficient.

use helicity_distributions::evolution::Coefficient;
use helicity_table::{Column, Table};

/// What a column's name may end with, for each term of c + a·η + b·s10.
pub(super) const TERMS: [(&str, &[&str]); 3] =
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

/// A table's columns, each with its name in [`words`].
pub(super) struct Names<'a> {
    table: &'a Table,
    names: Vec<(Column, String)>,
    coefficients: &'a [Coefficient],
    /// The columns that have been found to hold a coefficient.
    pub used: Vec<Column>,
}

impl<'a> Names<'a> {
    /// Columns named `coefficient 1`, `coefficient 2`, … are the coefficients in their order.
    pub fn new(table: &'a Table, coefficients: &'a [Coefficient]) -> Result<Self, String> {
        let mut names: Vec<_> = table.columns().map(|at| (at, words(&table.name(at)))).collect();
        let is_numbered =
            |(n, (_, name)): (usize, &(_, String))| *name == format!("coefficient_{}", n + 1);
        if names.iter().enumerate().all(is_numbered) {
            if names.len() != coefficients.len() {
                let (found, expected) = (names.len(), coefficients.len());
                return Err(format!(
                    "it has {found} columns and states no model, and the one that was given or assumed has \
 {expected} coefficients"
                ));
            }
            names
                .iter_mut()
                .zip(coefficients)
                .for_each(|((_, name), own)| *name = words(&own.to_string()));
        }
        Ok(Self { table, names, coefficients, used: Vec::new() })
    }

    /// The column of this flavour's coefficient, or else the one for all flavours.
    pub fn column_of(&mut self, coefficient: &Coefficient) -> Result<Option<Column>, String> {
        let ends = TERMS.iter().filter(|(term, _)| *term == coefficient.term()).flat_map(|at| at.1);
        let mut chosen = None;
        for amplitude in
            [Some(coefficient.amplitude()), coefficient.of_all_flavors()].into_iter().flatten()
        {
            let mut found = Vec::new();
            for end in ends.clone() {
                let name = words(&format!("{amplitude}_{end}"));
                let is_of_all_flavors = amplitude != coefficient.amplitude();
                if !is_of_all_flavors || self.is_a_term(&words(amplitude), end)? {
                    found.extend(self.named(&name));
                }
            }
            if found.len() > 1 {
                let names = self.table.listed(found).join(" and ");
                return Err(format!("{names} could each be {coefficient}: keep one"));
            }
            chosen = chosen.or(found.first().copied());
            self.used.extend(found);
        }
        Ok(chosen)
    }

    /// Whether the column `quark`_`end` is a term for all flavours. JAM's suffixes b and c are also
    /// the bottom and the charm, and only a column with the suffix a shows that they are JAM's.
    fn is_a_term(&self, quark: &str, end: &str) -> Result<bool, String> {
        let name = format!("{quark}_{end}");
        let Some(column) = self.named(&name).next().filter(|_| ["b", "c"].contains(&end)) else {
            return Ok(true);
        };
        let is_a_flavor = self.coefficients.iter().any(|at| words(at.amplitude()) == name);
        let has_suffixes = self.named(&format!("{quark}_a")).next().is_some();
        if is_a_flavor != has_suffixes {
            return Ok(has_suffixes);
        }
        let (name, term) = (self.table.name(column), if end == "b" { "_s10" } else { "_const" });
        Err(format!(
            "{name} could be the flavour {end}{}, or JAM's term {end} of every flavour: for that, end \
             the names in _eta, _s10 and _const, with {term} for this one",
            if is_a_flavor { "" } else { ", which this N_f leaves out" }
        ))
    }

    fn named(&self, name: &str) -> impl Iterator<Item = Column> {
        self.names.iter().filter(move |(_, own)| own == name).map(|(column, _)| *column)
    }

    /// The columns that are neither used nor labels.
    pub fn unused(&self) -> impl Iterator<Item = Column> {
        let is_label = |(column, name): &&(Column, String)| {
            self.table.is_index(*column) || LABELS.iter().any(|label| name.contains(label))
        };
        let others = self.names.iter().filter(move |own| !is_label(own)).map(|(column, _)| *column);
        others.filter(|column| !self.used.contains(column))
    }

    /// Whether a column is an amplitude of one flavour, in a file that holds the singlet and the
    /// non-singlet ones side by side.
    pub fn is_of_either_sector(&self, column: Column) -> bool {
        let is_named = |(_, ours): &(&str, &str)| {
            let mut ends = TERMS.iter().flat_map(|at| at.1);
            ends.any(|end| self.named(&words(&format!("{ours}_{end}"))).any(|own| own == column))
        };
        JAM_NAMES.iter().any(is_named)
    }
}

/// A name in lower case, with its words joined by underscores and JAM's names turned into ours.
fn words(name: &str) -> String {
    let lower = name.to_lowercase().replace("[-]", "");
    let each = lower.split([' ', '_', '.', ':']).filter(|word| !word.is_empty());
    let ours = |word| JAM_NAMES.iter().find(|(theirs, _)| *theirs == word).map_or(word, |at| at.1);
    each.map(ours).collect::<Vec<_>>().join("_")
}
