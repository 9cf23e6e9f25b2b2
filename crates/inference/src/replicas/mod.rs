//! Initial conditions from a user's table, one in each row.

mod names;
mod stated;

use helicity_distributions::evolution::ndarray::{Array2, ArrayView1, ArrayView2};
use helicity_distributions::evolution::{Coefficient, Equations, Linear};
use helicity_distributions::{Band, Distribution, Model, Responses};
use helicity_table::{Column, Table};

use crate::{Error, Warning};
use names::{Names, TERMS};
pub(crate) use stated::require_same;
pub use stated::{Setting, StatedModel};

/// A set of initial conditions that are linear in η and s10.
#[derive(Debug, Clone, PartialEq)]
pub struct Replicas {
    values: Array2<f64>,
    /// What the table states, or else what was assumed for it.
    model: StatedModel,
    file: String,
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
    /// If a column of numbers names no coefficient or the same as another, a cell cannot be read, or
    /// the table [states](StatedModel) other equations.
    pub fn from_table(table: &Table, equations: &Equations) -> Result<Self, Error> {
        let stated = StatedModel::from_table(table)?;
        stated.compare(&StatedModel::of_equations(equations), table.file())?;
        Self::read(table, &equations.coefficients(), stated)
    }

    /// The same for a whole model. A warning names its settings that the table does not state.
    ///
    /// # Errors
    ///
    /// As [`from_table`](Self::from_table), and if the table states another model.
    pub fn for_model(table: &Table, model: &Model) -> Result<Self, Error> {
        let (file, used) = (table.file().to_owned(), StatedModel::of(model));
        let stated = StatedModel::from_table(table)?;
        let (assumed, comments) = (stated.compare(&used, &file)?, stated.unused_in(&used));
        let mut replicas = Self::read(table, &model.equations().coefficients(), used)?;
        if !comments.is_empty() {
            replicas.warnings.push(Warning::UnusedComments { file: file.clone(), comments });
        }
        if !assumed.is_empty() {
            replicas.warnings.insert(0, Warning::AssumedModel { file, assumed });
        }
        Ok(replicas)
    }

    /// `model`, with the non-singlet amplitudes if `table` has columns for them.
    pub fn model_for(table: &Table, model: &Model) -> Model {
        let extended = model.with_non_singlet();
        let [own, all] = [model, &extended].map(|model| model.equations().coefficients());
        let names_one = |mut names: Names| {
            all[own.len()..].iter().any(|term| !matches!(names.column_of(term), Ok(None)))
        };
        if Names::new(table, &all).is_ok_and(names_one) { extended } else { model.clone() }
    }

    fn read(
        table: &Table,
        coefficients: &[Coefficient],
        model: StatedModel,
    ) -> Result<Self, Error> {
        let file = table.file().to_owned();
        let refuse = |cause| Error::Columns { file: file.clone(), cause };
        let mut names = Names::new(table, coefficients).map_err(refuse)?;
        let mut values = Array2::zeros((table.lines().len(), coefficients.len()));
        let mut unnamed = Vec::new();
        for (terms, first) in coefficients.chunks(TERMS.len()).zip((0..).step_by(TERMS.len())) {
            let columns = terms.iter().map(|term| names.column_of(term));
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
        let unused: Vec<_> =
            names.unused().filter(|&column| !StatedModel::is_setting(table, column)).collect();
        let has_both_sectors = unused.iter().any(|&column| names.is_of_either_sector(column));
        let numeric = table.others(&names.used);
        let is_unknown = |column: &&Column| {
            names.used.is_empty() || !has_both_sectors && numeric.contains(column)
        };
        let known = coefficients.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        if let Some(&column) = unused.iter().find(is_unknown) {
            return Err(refuse(format!("column {:?} is none of {known}", table.name(column))));
        } else if names.used.is_empty() {
            return Err(refuse(format!("it has none of the columns {known}")));
        }
        let mut warnings = warnings(table, unused);
        if !unnamed.is_empty() {
            warnings.push(Warning::Unnamed { file: file.clone(), amplitudes: unnamed });
        }
        Ok(Self { values, model, file, warnings })
    }

    /// The mean and the sample standard deviation of one distribution.
    ///
    /// # Errors
    ///
    /// If `responses` are of another model, and as [`Responses::band_of_replicas`].
    pub fn band(&self, responses: &Responses, distribution: Distribution) -> Result<Band, Error> {
        self.model.compare(&StatedModel::of(responses.model()), &self.file)?;
        Ok(responses.band_of_replicas(distribution, self.values())?)
    }

    /// The sample covariance of all that `responses` predict, in the order of
    /// [`Responses::covariance`].
    ///
    /// # Errors
    ///
    /// If they are of another model, and as that.
    pub fn covariance_of(&self, responses: &Responses) -> Result<Array2<f64>, Error> {
        self.model.compare(&StatedModel::of(responses.model()), &self.file)?;
        Ok(responses.covariance_of_replicas(self.values())?)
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
