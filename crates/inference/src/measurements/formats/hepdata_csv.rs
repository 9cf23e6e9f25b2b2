//! HEPData's CSV: comments that start with `#:`, and a block of rows for each dependent variable.
//!
//! The columns `LABEL +` and `LABEL -` are the two sides of an error of the column before them.

use helicity_table::{Reader, Table, Text};

use super::plain;
use super::sheet::{Field, FieldKind, Format, Sheet, Side};
use crate::Error;
use crate::measurements::reading::is_value_name;

/// Blocks in one file.
const MOST_BLOCKS: usize = 1000;

fn is_comment(line: &str) -> bool {
    line.trim_start_matches(['"', ' ']).starts_with("#:")
}

pub(crate) fn recognises(text: &Text) -> bool {
    text.contents().lines().any(is_comment)
}

/// Each block as a table whose rows keep their lines. A comment after rows starts a block, and so
/// does a header after an empty line.
pub(crate) fn blocks(reader: &Reader, text: &Text) -> Result<Vec<Table>, Error> {
    let mut blocks: Vec<(usize, String)> = Vec::new();
    let (mut has_rows, mut is_after_gap) = (false, false);
    for (above, line) in text.contents().lines().enumerate() {
        let is_empty = line.trim_matches([' ', '\t', ',', ';']).is_empty();
        let is_header = line.trim_start_matches(['"', '$']).starts_with(char::is_alphabetic);
        if blocks.is_empty() || has_rows && (is_comment(line) || is_after_gap && is_header) {
            blocks.push((above, String::new()));
            has_rows = false;
        }
        let start = line.trim_start_matches(['"', ' ', '-', '+', '.']);
        has_rows |= start.starts_with(|c: char| c.is_ascii_digit());
        is_after_gap = is_empty;
        blocks.last_mut().into_iter().for_each(|(_, block)| block.extend([line, "\n"]));
    }
    if blocks.len() > MOST_BLOCKS {
        let cause = format!("its {} blocks are past the limit of {MOST_BLOCKS}", blocks.len());
        return Err(Error::Columns { file: text.name().to_owned(), cause });
    }
    // Comments at the very end belong to the last block.
    if let Some((_, rest)) = blocks.pop_if(|(above, _)| *above > 0 && !has_rows) {
        blocks.last_mut().into_iter().for_each(|(_, block)| *block += &rest);
    }
    let parse = |(above, block): (usize, String)| {
        plain::parse(reader, &Text::new(text.name(), &("\n".repeat(above) + &block)))
    };
    blocks.into_iter().map(parse).collect()
}

/// A sheet for each dependent variable, or a plain one if the table has not HEPData's form.
pub(crate) fn sheets(table: &Table) -> Vec<Sheet> {
    let whole = plain::sheet(table);
    if !table.comments().iter().any(|(_, comment)| comment.starts_with(':')) {
        return vec![whole];
    }
    let (comments, columns): (Vec<_>, Vec<_>) =
        whole.fields.iter().cloned().partition(Field::is_comment);
    let mut variables: Vec<Vec<Field>> = Vec::new();
    for column in columns {
        match (labelled_error(&column), variables.last_mut()) {
            (Some(kind), Some(variable)) => variable.push(Field { kind, ..column }),
            _ => variables.push(vec![column]),
        }
    }
    let has_errors = |variable: &Vec<Field>| variable.len() > 1;
    let first_dependent = variables.iter().position(has_errors);
    let Some(first_dependent) =
        first_dependent.filter(|&first| variables[first..].iter().all(has_errors))
    else {
        return vec![with_each_value(whole)];
    };
    // A value among the independent variables has lost its errors to a damaged header.
    if variables[..first_dependent].iter().any(|variable| is_value_name(&variable[0].name)) {
        return vec![with_each_value(whole)];
    }
    let dependent = variables.split_off(first_dependent);
    let count = dependent.len();
    let whole = Sheet { fields: Vec::new(), ..whole };
    let sheet = |(place, mut own): (usize, Vec<Field>)| {
        own[0].kind = FieldKind::Dependent;
        let part = Some(format!("{} from line {}", own[0].name, whole.lines[0]).into());
        let comments = comments.iter().map(|comment| match comment.cells.len() == count {
            true => Field { cells: vec![comment.cells[place].clone()], ..comment.clone() },
            false => comment.clone(),
        });
        let fields = variables.iter().flatten().cloned().chain(own).chain(comments).collect();
        with_each_value(Sheet { part, format: Format::HepDataCsv, fields, ..whole.clone() })
    };
    dependent.into_iter().enumerate().map(sheet).collect()
}

/// A qualifier that still has several values becomes a statement of each.
fn with_each_value(mut sheet: Sheet) -> Sheet {
    let each = |field: Field| match field.is_comment() {
        true => field
            .cells
            .iter()
            .map(|cell| Field { cells: vec![cell.clone()], ..field.clone() })
            .collect(),
        false => vec![field],
    };
    sheet.fields = sheet.fields.into_iter().flat_map(each).collect();
    sheet
}

fn labelled_error(column: &Field) -> Option<FieldKind> {
    let (label, sign) = column.name.rsplit_once(char::is_whitespace)?;
    let side = match sign {
        "+" => Side::Up,
        "-" | "−" => Side::Down,
        _ => return None,
    };
    Some(FieldKind::LabelledError { label: label.trim().to_owned(), side })
}
