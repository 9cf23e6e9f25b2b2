//! A user's table of ΔΣ, for `helicity match`.

use anyhow::{Context, Result, bail, ensure};
use helicity_data::DSSV14_Q2;
use helicity_pdf::Curve;
use helicity_table::{Column, Heading, Table, X_STEMS};
use serde::Deserialize;

use crate::error::require;
use crate::input::source::{self, Contents, DecimalFlag, blame, choose};
use crate::output::cell::rounded;
use crate::output::warnings::Warnings;

/// A scale this close to the one asked for is that one, rounded in print.
const SAME_SCALE: f64 = 5e-3;

/// The ways to say in brackets that a column is multiplied by x.
const TIMES_X: [&str; 5] = ["timesx", "×x", "*x", "multipliedbyx", "x×"];

/// The ways to say there that it sums over the light quarks, as ΔΣ does by default.
const LIGHT: [&str; 2] = ["uds", "u+d+s"];

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Values {
    #[serde(alias = "x_delta_sigma")]
    XDeltaSigma,
    #[serde(alias = "delta_sigma")]
    DeltaSigma,
}

#[derive(Debug, clap::Args, Deserialize)]
pub(crate) struct TableFlags {
    /// A table's column of values, by name or by number from 1 [default: by its header]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// What that column holds [default: by its header]
    #[arg(long)]
    values: Option<Values>,
    /// What to multiply that column by [default: a power of ten in its header, or 1]
    #[arg(long)]
    factor: Option<f64>,
    /// A table's column of x [default: the one so named, or else the only one that can be]
    #[arg(long, value_name = "NAME")]
    abscissa: Option<String>,
    #[command(flatten)]
    #[serde(flatten)]
    decimal: DecimalFlag,
}

/// What a column's name says.
struct Meaning {
    values: Option<Values>,
    /// The parts of it that are not understood.
    unknown: Vec<String>,
    scale: Option<f64>,
}

impl Meaning {
    fn of(heading: &Heading) -> Self {
        let mut meaning = Self { values: None, unknown: Vec::new(), scale: None };
        let mut times_x = 0;
        for remark in heading.remarks() {
            let bare = remark.replace(' ', "");
            match Heading::scale_in(remark) {
                Some(scale) => meaning.scale = Some(scale),
                None if TIMES_X.contains(&&*bare) => times_x += 1,
                None if LIGHT.contains(&&*bare) => {}
                None => meaning.unknown.push(remark.clone()),
            }
        }
        meaning.values = match (heading.stem().trim_end_matches("uds"), times_x) {
            ("deltasigma", 0) => Some(Values::DeltaSigma),
            ("deltasigma", 1) | ("xdeltasigma" | "xtimesdeltasigma" | "deltasigmatimesx", 0) => {
                Some(Values::XDeltaSigma)
            }
            (stem, _) => {
                let rest = stem.replace("deltasigma", "");
                let changes_it = rest != stem && rest.contains(|c: char| !c.is_alphabetic());
                meaning.unknown.extend(changes_it.then_some(rest));
                None
            }
        };
        meaning
    }
}

impl TableFlags {
    pub fn is_given(&self) -> bool {
        self.column.is_some()
            || self.values.is_some()
            || self.factor.is_some()
            || self.abscissa.is_some()
    }

    /// The table at each scale that was `asked` for, with that scale if the table confirms it.
    pub fn slices(
        &self,
        contents: Contents,
        asked: Option<&Vec<f64>>,
        warnings: &mut Warnings,
    ) -> Result<Vec<(Option<f64>, helicity_pdf::Ensemble)>> {
        let table = self.decimal.table(contents, X_STEMS, warnings)?;
        let (x, column) = self.columns(&table)?;
        let meaning = Meaning::of(&table.heading(column));
        let (kind, factor) = self.reading(&table, column, &meaning, warnings)?;
        let (x, values) = (source::numbers(&table, x, warnings)?, table.numbers(column)?);
        let curve = |rows: &mut dyn Iterator<Item = usize>| {
            let mut rows: Vec<_> = rows.collect();
            rows.sort_by(|&a, &b| x[a].total_cmp(&x[b]));
            if let Some(pair) = rows.windows(2).find(|pair| x[pair[0]] == x[pair[1]]) {
                let [first, second] =
                    [0, 1].map(|n| table.lines().nth(pair[n]).unwrap_or_default());
                bail!("{}: lines {first} and {second} both have x = {}", table.file(), x[pair[0]]);
            }
            let value =
                |n: usize| factor * values[n] * if kind == Values::DeltaSigma { x[n] } else { 1.0 };
            let (x, values): (Vec<_>, Vec<_>) = rows.into_iter().map(|n| (x[n], value(n))).unzip();
            Ok(blame(&table, Curve::from_table(&x, &values))?.into())
        };
        let of_rows = match meaning.scale {
            Some(scale) => Some(vec![scale; x.len()]),
            None => table.scale()?.map(|scale| scale.squares().to_vec()),
        };
        let Some(of_rows) = of_rows else {
            require!(
                asked.is_none_or(|all| all.len() == 1),
                "{} has no column for the scale to scan",
                table.file()
            );
            warnings.add_all(asked.map(|_| {
                format!(
                    "{} does not say its scale, so --q2 is neither checked nor used",
                    table.file()
                )
            }));
            return Ok(vec![(None, curve(&mut (0..x.len()))?)]);
        };
        let is_single = of_rows.iter().all(|&scale| scale == of_rows[0]);
        let usual = vec![if is_single { of_rows[0] } else { DSSV14_Q2 }];
        let slice = |&q2: &f64| {
            let scale = nearest(&of_rows, q2).with_context(|| table.file().to_owned())?;
            let label = if (scale / q2 - 1.0).abs() < 1e-6 { q2 } else { scale };
            Ok((Some(label), curve(&mut (0..x.len()).filter(|&n| of_rows[n] == scale))?))
        };
        asked.unwrap_or(&usual).iter().map(slice).collect()
    }

    /// The columns of x and of the values.
    fn columns(&self, table: &Table) -> Result<(Column, Column)> {
        let mut taken: Vec<_> = table.columns().filter(|&column| table.is_scale(column)).collect();
        let is_named = |column: &Column| Meaning::of(&table.heading(*column)).values.is_some();
        let asked = self.column.as_deref().map(|name| table.named(name)).transpose()?;
        let mut candidates = table.with_stem(X_STEMS);
        if candidates.is_empty() {
            let free =
                table.others(&taken).into_iter().filter(|at| Some(*at) != asked && !is_named(at));
            candidates = free.filter(|&column| could_be_x(table, column)).collect();
            // Of a lone pair, the first is x by custom.
            if table.columns().count() == 2 {
                candidates.truncate(1);
            }
            ensure!(
                !candidates.is_empty() || self.abscissa.is_some(),
                "{}: no column can be x, which rises or falls between 0 and 1: say --abscissa. If this is \
                 another group's grid, its nodes are in their code: give a table of x and xΔΣ from that",
                table.file()
            );
        }
        let x = choose(table, "--abscissa", self.abscissa.as_deref(), &candidates)?;
        taken.push(x);
        let (named, unnamed): (Vec<_>, Vec<_>) =
            table.others(&taken).into_iter().partition(is_named);
        Ok((
            x,
            choose(
                table,
                "--column",
                self.column.as_deref(),
                if named.is_empty() { &unnamed } else { &named },
            )?,
        ))
    }

    /// What the column holds, and what to multiply it by.
    fn reading(
        &self,
        table: &Table,
        column: Column,
        meaning: &Meaning,
        warnings: &mut Warnings,
    ) -> Result<(Values, f64)> {
        let (place, unknown) = (
            format!("{}: column {:?}", table.file(), table.name(column)),
            meaning.unknown.join(", "),
        );
        let factor = self.factor.or(table.heading(column).factor()).unwrap_or(1.0);
        require!(
            factor.is_finite() && factor != 0.0,
            "--factor {factor} must be finite and other than zero"
        );
        let say = "say --values x-delta-sigma or --values delta-sigma";
        let kind = match (self.values, meaning.values) {
            (Some(kind), own) => {
                if own.is_some_and(|own| own != kind) {
                    warnings.add(format!("{place} is read as --values says, against its name"));
                }
                kind
            }
            (None, Some(kind)) if unknown.is_empty() || self.factor.is_some() => kind,
            _ if unknown.is_empty() => bail!("{place} may hold x·ΔΣ or ΔΣ: {say}"),
            _ => bail!(
                "{place} has {unknown:?} in its name, which may change its meaning: {say}, and any --factor"
            ),
        };
        if !unknown.is_empty() && self.factor.is_none() {
            warnings.add(format!(
                "{place} is read without regard to {unknown:?}: --factor multiplies it"
            ));
        }
        Ok((kind, factor))
    }
}

/// Whether a column lies in (0, 1], and no value repeats or, with a scale, each run is ordered.
fn could_be_x(table: &Table, column: Column) -> bool {
    let Ok(values) = table.numbers(column) else { return false };
    let turns = values.windows(3).filter(|at| (at[1] - at[0]) * (at[2] - at[1]) <= 0.0).count();
    let has_runs = table.columns().any(|at| table.is_scale(at));
    let is_ordered = turns == 0 || has_runs || table.columns().count() == 2;
    is_ordered && values.iter().all(|&x| x > 0.0 && x <= 1.0)
}

/// The scale among `scales` that is `q2`.
fn nearest(scales: &[f64], q2: f64) -> Result<f64> {
    let gap = |scale: f64| (scale / q2 - 1.0).abs();
    let scale =
        scales.iter().copied().min_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(f64::NAN);
    ensure!(
        gap(scale) < SAME_SCALE,
        "it has no rows at Q² = {q2}, and the nearest are at Q² = {} (Q = {}): set --q2",
        rounded(scale, 6),
        rounded(scale.sqrt(), 6)
    );
    Ok(scale)
}
