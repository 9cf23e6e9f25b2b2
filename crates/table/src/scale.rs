//! The energy scale that a table gives, however it is spelt.

use crate::error::{Cause, Error};
use crate::heading::Heading;
use crate::numbers;
use crate::table::{Column, Table};

/// The names of a scale, each with the power of it that they hold, if they tell.
const NAMES: [(&str, Option<i32>); 16] = [
    ("qsquared", Some(2)),
    ("musquared", Some(2)),
    ("qsqr", Some(2)),
    ("qsq", Some(2)),
    ("musq", Some(2)),
    ("scale2", Some(2)),
    ("muf2", Some(2)),
    ("mu2f", Some(2)),
    ("mur2", Some(2)),
    ("mu2", Some(2)),
    ("q2", Some(2)),
    ("scale", None),
    ("muf", Some(1)),
    ("mur", Some(1)),
    ("mu", Some(1)),
    ("q", Some(1)),
];

/// Each unit, and its size in GeV.
const UNITS: [(&str, f64); 3] = [("gev", 1.0), ("mev", 1e-3), ("tev", 1e3)];

/// The square of a table's scale, in GeV².
#[derive(Debug, Clone, PartialEq)]
pub struct Scale {
    column: Option<Column>,
    squares: Vec<f64>,
}

impl Scale {
    /// The column that holds it, or `None` if the file states it once for all rows.
    pub fn column(&self) -> Option<Column> {
        self.column
    }

    /// Its square in each row.
    pub fn squares(&self) -> &[f64] {
        &self.squares
    }
}

impl Table {
    /// The scale in a column such as `Q2`, `mu [GeV]` or `Q^2/GeV^2`, or else in a
    /// [setting](Self::settings) of such a name.
    ///
    /// # Errors
    ///
    /// If a name leaves open whether it is the scale or its square, two columns disagree, or a cell
    /// is no number.
    pub fn scale(&self) -> Result<Option<Scale>, Error> {
        let mut found: Option<Scale> = None;
        for column in self.columns() {
            let Some(square) = squaring(&self.name(column)).map_err(|at| self.error(at))? else {
                continue;
            };
            let squares: Vec<_> = self.numbers(column)?.into_iter().map(square).collect();
            let first =
                found.get_or_insert(Scale { column: Some(column), squares: squares.clone() });
            if first.squares.iter().zip(&squares).any(|(a, b)| (a - b).abs() > 0.02 * a.abs()) {
                let names = self.listed(first.column.into_iter().chain([column]));
                return Err(self.error(Cause::TwoScales { names }));
            }
        }
        let stated = || self.settings().iter().find_map(|(key, value)| stated(key, value));
        let everywhere = |square| Scale { column: None, squares: vec![square; self.lines().len()] };
        Ok(found.or_else(|| stated().map(everywhere)))
    }

    /// Whether a column's name is that of a scale.
    pub fn is_scale(&self, column: Column) -> bool {
        !matches!(squaring(&self.name(column)), Ok(None))
    }
}

impl Heading {
    /// If `name` is that of a scale: whether it holds Q or Q², as a power, and its unit in GeV or
    /// GeV².
    ///
    /// # Errors
    ///
    /// If the name leaves that open.
    #[doc(hidden)]
    pub fn scale_unit(name: &str) -> Result<Option<(i32, f64)>, Cause> {
        power_and_unit(name)
    }

    /// The square of the scale, in GeV², if a [remark](Self::remarks) is like `Q2 = 4 GeV^2`.
    #[doc(hidden)]
    pub fn scale_in(remark: &str) -> Option<f64> {
        remark.split_once('=').and_then(|(key, value)| stated(key, value))
    }
}

fn stated(key: &str, value: &str) -> Option<f64> {
    let (number, unit) =
        value.split_at(value.find(['G', 'g', 'M', 'm', 'T', 't']).unwrap_or(value.len()));
    let square = squaring(&format!("{key} [{unit}]")).ok()??;
    numbers::parse(number.trim().trim_end_matches('('), numbers::DecimalMark::Point).map(square)
}

/// What takes a number under this name to the scale's square, if the name is that of a scale.
fn squaring(name: &str) -> Result<Option<impl Fn(f64) -> f64 + use<>>, Cause> {
    Ok(power_and_unit(name)?.map(|(power, unit)| {
        move |value: f64| {
            let scaled = unit * value;
            if power == 1 { scaled * scaled.abs() } else { scaled }
        }
    }))
}

fn power_and_unit(name: &str) -> Result<Option<(i32, f64)>, Cause> {
    let heading = Heading::new(name);
    let letters = |text: &str| text.replace(|c: char| !c.is_alphanumeric(), "");
    let stem = letters(heading.stem());
    let stem = ["mean", "avg"].iter().fold(&*stem, |stem, word| {
        stem.strip_prefix(word).or(stem.strip_suffix(word)).unwrap_or(stem)
    });
    let split = |&(known, power): &(&str, _)| {
        let rest = stem.strip_prefix(known)?;
        let rest = rest.strip_prefix("in").unwrap_or(rest);
        (rest.is_empty() || unit(rest).is_some()).then_some((power, rest))
    };
    let Some((power, in_stem)) = NAMES.iter().find_map(split) else { return Ok(None) };
    let written = in_stem.to_owned() + &letters(&heading.remarks().concat());
    let (power, size) = match (power, unit(written.strip_prefix("in").unwrap_or(&written))) {
        (Some(power), None) if written.is_empty() => (power, 1.0),
        (power, Some((of_unit, size))) if power.is_none_or(|own| own == of_unit) => (of_unit, size),
        _ => return Err(Cause::UnclearScale { name: name.to_owned() }),
    };
    Ok(Some((power, heading.factor().unwrap_or(1.0) * size.powi(power))))
}

/// The power and size of a unit such as `gev`, `gev2` or `gevc2`, which is (GeV/c)².
fn unit(text: &str) -> Option<(i32, f64)> {
    UNITS.iter().find_map(|&(name, size)| match text.strip_prefix(name)? {
        "" | "c" => Some((1, size)),
        "2" | "c2" | "2c2" | "sq" => Some((2, size)),
        _ => None,
    })
}
