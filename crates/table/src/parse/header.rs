//! Finding the header among the lines above the data, which may also be titles, units or comments.

use crate::error::{Cause, Warning};
use crate::heading::Heading;
use crate::numbers::{is_missing, is_number};
use crate::parse::dialect::Dialect;
use crate::rows::{NumberedLine, TextRow};

/// What stands above the rows.
pub(crate) struct Header {
    pub names: Option<Vec<String>>,
    /// How many of the plain lines are no rows of the table.
    pub first_row: usize,
    /// The first line that the names are on.
    pub line: Option<usize>,
    pub warnings: Vec<Warning>,
}

/// `numeric` is the shape of the usual row, and `hints` are stems that mark a line as the header.
pub(crate) fn find(
    plain: &[NumberedLine],
    comments: &[NumberedLine],
    rows: &[TextRow],
    dialect: Dialect,
    numeric: &[bool],
    hints: &[String],
) -> Result<Header, Cause> {
    let width = numeric.len();
    let is_known = |names: &[String]| {
        names.iter().any(|name| hints.iter().any(|hint| hint == Heading::new(name).stem()))
    };
    let has_index = has_index(rows, dialect);
    let fitted = |mut names: Vec<String>| {
        if has_index && names.len() + 1 == width {
            names.insert(0, String::new());
        }
        // Columns at the end may be empty in most rows.
        (names.len() == width || (dialect.separator != ' ' && names.len() > width)).then_some(names)
    };
    let as_names = |text: &str| dialect.names(text).into_iter().find_map(fitted);
    let as_known = |text: &str| as_names(text).filter(|names| is_known(names));

    let known = (0..plain.len()).rev().find_map(|n| Some((n, as_known(plain[n].1)?)));
    let in_comment = || {
        let blanks = Dialect { separator: ' ', ..dialect };
        let mut texts = comments
            .iter()
            .rev()
            .map(|(line, text)| (*line, text.trim()))
            .filter(|(_, text)| !text.starts_with(':') && !text.contains(" = "));
        texts.find_map(|(line, text)| {
            let by_blanks = blanks
                .names(text)
                .into_iter()
                .find(|names| names.len() == width && is_known(names));
            Some((line, as_known(text).or(by_blanks)?))
        })
    };
    let last = || {
        let is_units = |n: usize| {
            n > 0
                && plain[n].1.trim_start().starts_with(['(', '['])
                && as_names(plain[n - 1].1).is_some()
        };
        let n = plain.len().checked_sub(1).map(|n| n - usize::from(is_units(n)))?;
        Some((n, as_names(plain[n].1)?))
    };
    let (place, line, mut names) = match (known, in_comment(), last()) {
        (Some((place, names)), ..) | (None, None, Some((place, names))) => {
            (Some(place), Some(plain[place].0), Some(names))
        }
        (None, Some((line, names)), _) => (None, Some(line), Some(names)),
        (None, None, None) => (None, None, None),
    };

    if let Some(&(line, text)) = plain.last().filter(|_| names.is_none()) {
        let (cells, by_commas) = (dialect.split(text), dialect.separator == ',');
        if is_known(&cells) && (2..width).contains(&cells.len()) {
            return Err(Cause::HeaderCount {
                line,
                found: cells.len(),
                expected: width,
                by_commas,
            });
        }
    }
    let titles = &plain[..place.unwrap_or(plain.len())];
    let may_matter =
        |(_, text): &&NumberedLine| place.is_none() || text.contains(|c: char| c.is_ascii_digit());
    let skipped: Vec<_> = titles.iter().filter(may_matter).collect();
    let mut warnings = Vec::from_iter(skipped.first().map(|(_, text)| Warning::Skipped {
        lines: skipped.iter().map(|(line, _)| *line).collect(),
        text: text.trim().chars().take(60).collect(),
    }));
    let mut first_row = place.map_or(plain.len(), |place| place + 1);
    if let Some((names, &(line, text))) = names.as_mut().zip(plain.get(first_row)) {
        let units = dialect.split(text);
        let fits =
            units.len() == names.len() || (dialect.separator != ' ' && units.len() < names.len());
        if fits && are_units(&units, numeric) {
            for (name, unit) in names.iter_mut().zip(units).filter(|(_, unit)| !unit.is_empty()) {
                *name = if unit.starts_with(['(', '[']) {
                    format!("{name} {unit}")
                } else {
                    format!("{name} [{unit}]")
                };
            }
            warnings.push(Warning::Units { line });
            first_row += 1;
        }
    }
    let is_decimal = |row: &TextRow| row.cells.iter().all(|cell| cell.contains(['.', 'e']));
    if names.is_none() && counts_columns(&rows[0].cells) && rows[1..].iter().all(is_decimal) {
        warnings.push(Warning::MaybeHeader { line: rows[0].line });
    }
    Ok(Header { names, first_row, line, warnings })
}

/// How many numbers and how many words `cells` has where the usual row has numbers.
pub(crate) fn in_columns_of_numbers(cells: &[String], numeric: &[bool]) -> (usize, usize) {
    let there = || cells.iter().zip(numeric).filter(|&(cell, &usual)| usual && !is_missing(cell));
    let numbers = there().filter(|(cell, _)| is_number(cell)).count();
    (numbers, there().count() - numbers)
}

/// Whether the line below the names gives their units. If not it is a row, however little it holds.
fn are_units(cells: &[String], numeric: &[bool]) -> bool {
    let is_unit = |cell: &String| {
        !is_number(cell) || cell == "1" || Heading::new(&format!("[{cell}]")).factor().is_some()
    };
    // Only numbers have units, so words that are all in other columns are a row's labels.
    let has_only_labels = in_columns_of_numbers(cells, numeric) == (0, 0)
        && !cells.iter().all(|cell| is_missing(cell));
    cells.iter().all(is_unit) && !has_only_labels
}

/// Whether the cells are 0, 1, 2, …, as pandas names columns that have no name.
pub(crate) fn counts_columns(cells: &[String]) -> bool {
    let numbers = cells.iter().skip_while(|cell| cell.is_empty());
    numbers.clone().count() > 1 && numbers.enumerate().all(|(n, cell)| *cell == n.to_string())
}

/// Whether the first column could be the row labels that pandas and R write under no name. Whole
/// numbers between commas could also be the halves of numbers with decimal commas.
fn has_index(rows: &[TextRow], dialect: Dialect) -> bool {
    let is_label =
        |cell: &String| !is_number(cell) || cell.bytes().all(|byte| byte.is_ascii_digit());
    let mut labels: Vec<_> = rows.iter().filter_map(|row| row.cells.first()).collect();
    labels.sort_unstable();
    let has_points = || rows.iter().any(|row| row.cells.iter().any(|cell| cell.contains('.')));
    labels.iter().all(|cell| is_label(cell))
        && labels.windows(2).all(|pair| pair[0] != pair[1])
        && (dialect.separator != ',' || has_points())
}
