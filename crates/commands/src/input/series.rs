//! The series that `helicity fit` is given.

use anyhow::{Result, ensure};
use helicity_distributions::Distribution;
use helicity_evolution::EquationSet;
use helicity_fit::Series;
use helicity_table::{Column, Table, X_STEMS};
use serde::Deserialize;

use crate::input::source::{self, Contents, DecimalFlag, InputSource, blame, choose};
use crate::output::warnings::Warnings;

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Against {
    /// The abscissa itself
    Linear,
    /// ln(1/x) of it
    Log,
}

#[derive(Debug, clap::Args, Deserialize)]
pub(crate) struct SeriesFlags {
    /// A table, or the JSON of `solve` or `distribution`. Use - for standard input
    file: InputSource,
    /// The column to fit, by name or by number from 1 [default: the only one]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The column of η or x [default: the one so named, or else the only one that can be]
    #[arg(long, value_name = "NAME")]
    abscissa: Option<String>,
    /// What to fit against [default: log for a column of x, and otherwise linear]
    #[arg(long)]
    against: Option<Against>,
    /// A column of standard errors, to weight the asymptotic fit with
    #[arg(long, value_name = "NAME")]
    pub error_column: Option<String>,
    #[command(flatten)]
    #[serde(flatten)]
    decimal: DecimalFlag,
}

/// A series, and what its file, its abscissa and its values are called.
pub(crate) struct NamedSeries {
    pub series: Series,
    pub file: String,
    pub abscissa: String,
    pub column: String,
}

impl SeriesFlags {
    pub fn read(&self, warnings: &mut Warnings) -> Result<NamedSeries> {
        self.of_table(self.decimal.table(self.file.read()?, &["eta", "x"], warnings)?, warnings)
    }

    /// The series of a table in memory, if its numbers are taken for ones that were rounded in print.
    pub fn read_as_rounded(&self) -> Option<NamedSeries> {
        let InputSource::Columns(_) = self.file else { return None };
        let Contents::Table(table) = self.file.read().ok()? else { return None };
        let printed =
            |column| (table.name(column), table.texts(column).map(String::from).collect());
        let printed =
            Table::from_columns(table.file(), &table.columns().map(printed).collect::<Vec<_>>());
        self.of_table(printed.ok()?, &mut Warnings::default()).ok()
    }

    fn of_table(&self, mut table: Table, warnings: &mut Warnings) -> Result<NamedSeries> {
        let named =
            |name: &Option<String>| name.as_deref().map(|name| table.named(name)).transpose();
        let (asked, errors) = (named(&self.column)?, named(&self.error_column)?);
        let mut taken: Vec<_> = asked.into_iter().chain(errors).collect();
        let by_name = [&["eta"], X_STEMS].into_iter().map(|stems| table.with_stem(stems));
        let mut by_name = by_name
            .map(|found| found.into_iter().filter(|at| !taken.contains(at)).collect::<Vec<_>>());
        let candidates = by_name
            .find(|found| !found.is_empty())
            .unwrap_or_else(|| table.possible_abscissae(&taken));
        let abscissa = choose(&table, "--abscissa", self.abscissa.as_deref(), &candidates)?;
        taken.push(abscissa);
        let column = choose(&table, "--column", self.column.as_deref(), &table.others(&taken))?;
        table.sort_by(abscissa)?;
        warnings.add_all(single_step(&table));

        let unit = source::factor(&table, abscissa, warnings);
        let is_log = self.is_log(&table, abscissa, unit, warnings)?;
        let in_order = |mut numbers: Vec<f64>| {
            if is_log {
                numbers.reverse();
            }
            numbers
        };
        let eta = if is_log {
            table.log_abscissae(abscissa)?.into_iter().map(|log| -log - unit.ln()).collect()
        } else {
            table.abscissae(abscissa)?.into_iter().map(|value| unit * value).collect()
        };
        let values = source::numbers(&table, column, warnings)?;
        let mut series = blame(&table, Series::new(in_order(eta), in_order(values.clone())))?;
        if let Some(errors) = errors {
            let is_relative = table.name(errors).contains('%');
            let sizes = values.iter().map(|value| if is_relative { value.abs() } else { 1.0 });
            let errors = source::numbers(&table, errors, warnings)?.into_iter().zip(sizes);
            series = blame(
                &table,
                series.with_errors(in_order(errors.map(|(error, size)| error * size).collect())),
            )?;
        }
        Ok(NamedSeries {
            series,
            file: table.file().to_owned(),
            abscissa: if is_log { "ln(1/x)".to_owned() } else { table.name(abscissa) },
            column: table.name(column),
        })
    }

    /// Whether the sorted `abscissa` is Bjorken x.
    fn is_log(
        &self,
        table: &Table,
        abscissa: Column,
        unit: f64,
        warnings: &mut Warnings,
    ) -> Result<bool> {
        let (values, name) = (table.numbers(abscissa)?, table.name(abscissa));
        let (first, last) = (unit * values[0], unit * values[values.len() - 1]);
        let could_be_x = first > 0.0 && last <= 1.0;
        let heading = table.heading(abscissa);
        // Half of the points of a scan in x lie far below the middle of its range.
        let is_bunched = unit * values[values.len() / 2] < (first + last) / 8.0;
        Ok(match self.against {
            Some(Against::Log) => {
                ensure!(
                    first > 0.0,
                    "{}: column {name} reaches {first}, which has no logarithm",
                    table.file()
                );
                true
            }
            Some(Against::Linear) => false,
            None if X_STEMS.contains(&heading.stem()) => could_be_x,
            None if could_be_x && is_bunched && heading.stem() != "eta" => {
                warnings.add(format!("column {name} was taken for x, so the fit is against ln(1/x): --against chooses"));
                true
            }
            None => false,
        })
    }
}

/// A warning if the table is, or looks like, a solution at a single step.
fn single_step(table: &Table) -> Option<String> {
    let setting =
        |key: &str| table.settings().iter().find(|(own, _)| own == key).map(|(_, value)| value);
    let consequence =
        "error is in neither the fit nor its intervals: solve with --tolerance to remove it";
    if setting("equations").is_some() {
        let step = setting("step").filter(|_| setting("tolerance").is_none())?;
        return Some(format!(
            "the input is a solution at the single step {step}, and the step's {consequence}"
        ));
    }
    let names = table.listed(table.columns());
    let is_of_set = |name: &str| {
        EquationSet::named(name).is_ok_and(|set| names[1..].starts_with(set.amplitudes()))
    };
    let is_ours = match &*names[0] {
        "eta" => EquationSet::built_in_names().any(is_of_set),
        "x" => names[1..].iter().all(|name| name.parse::<Distribution>().is_ok()),
        _ => false,
    };
    // Our CSV keeps every digit.
    let is_unrounded =
        table.columns().skip(1).any(|at| table.texts(at).any(|text| text.len() > 16));
    (is_ours && is_unrounded && !table.columns().any(|column| table.is_uncertainty(column))).then(|| {
        format!("the input has the columns of a solution at a single step. If it is one, the step's {consequence}")
    })
}
