//! Any table with a header: text, a spreadsheet, or columns in memory.

use helicity_table::{Column, Reader, Table, Text};

use super::sheet::{Field, FieldCell, FieldKind, Format, Sheet};
use crate::{Error, Warning};

/// How ± is typed. The longest comes first.
const PLUS_MINUS: [&str; 3] = ["+/-", "+-", "±"];

/// A comment that starts with this is part of a reading that was printed above its measurements.
const PRINTED_READING: char = '|';

/// The table in `text`. Blanks around a ± are tried as separators first, and then as part of a cell.
pub(crate) fn parse(reader: &Reader, text: &Text) -> Result<Table, Error> {
    let as_written = reader.parse(text);
    let has_sign = PLUS_MINUS.iter().any(|sign| text.contents().contains(sign));
    if !has_sign || as_written.as_ref().is_ok_and(Table::has_header) {
        return Ok(as_written?);
    }
    let joined = |line: &str| {
        let line = with_one_sign(line);
        line.split('±').map(str::trim).collect::<Vec<_>>().join("±") + "\n"
    };
    let joined = Text::new(text.name(), &text.contents().lines().map(joined).collect::<String>());
    Ok(reader.parse(&joined).or(as_written)?)
}

fn with_one_sign(text: &str) -> String {
    PLUS_MINUS.iter().fold(text.to_owned(), |text, sign| text.replace(sign, "±"))
}

pub(crate) fn sheet(table: &Table) -> Sheet {
    let columns =
        table.columns().zip(1..).flat_map(|(column, number)| fields(table, column, number));
    let mut fields: Vec<_> = columns.collect();
    let (first_row, last_row) =
        (table.lines().next().unwrap_or(0), table.lines().last().unwrap_or(0));
    for (line, comment) in table.comments() {
        fields.extend(of_comment(
            comment,
            *line < first_row,
            (first_row..=last_row).contains(line),
        ));
    }
    // JSON has settings in place of comments.
    if table.comments().is_empty() {
        fields
            .extend(table.settings().iter().map(|(key, value)| Field::statement(key, value, true)));
    }
    let file = table.file();
    let warning = |own: &helicity_table::Warning| Warning::Table {
        file: file.to_owned(),
        warning: own.clone(),
    };
    let warnings = table.warnings().iter().map(warning).collect();
    Sheet {
        file: file.into(),
        part: None,
        format: Format::Plain,
        lines: table.lines().collect(),
        fields,
        warnings,
    }
}

/// A column as one field, or as a value and its errors if its cells are like `0.3 ± 0.1`.
fn fields(table: &Table, column: Column, number: usize) -> Vec<Field> {
    let parse = |text: &str| table.number_in(column, text);
    let cell = |(text, number): (&str, Option<f64>)| match number {
        Some(_) => FieldCell { text: text.to_owned(), number, is_percent: false },
        None if text.ends_with('%') => FieldCell::new(text, parse),
        None => FieldCell::new(text, |_| None),
    };
    let cells: Vec<_> = table.texts(column).zip(table.cell_numbers(column)).map(cell).collect();
    // pandas and R leave the column of the rows' numbers without a name.
    let is_unnamed_index = table.is_index(column) && table.heading(column).stem().is_empty();
    let name = if is_unnamed_index { "index".to_owned() } else { table.name(column) };
    let whole = Field { name, kind: FieldKind::Column(Some(number)), cells };
    let pieces = |cell: &FieldCell| -> Vec<FieldCell> {
        with_one_sign(&cell.text).split('±').map(|piece| FieldCell::new(piece, parse)).collect()
    };
    let may_have_sign = |cell: &&FieldCell| cell.number.is_none() && cell.text.contains(['+', '±']);
    let unread = whole.cells.iter().filter(may_have_sign).map(pieces);
    let count = unread
        .filter(|pieces| pieces.iter().all(|at| at.number.is_some()))
        .map(|at| at.len())
        .max();
    let Some(count @ 2..) = count else { return vec![whole] };

    let header = with_one_sign(&whole.name);
    let names: Vec<_> = header.split('±').map(str::trim).collect();
    let rows: Vec<_> = whole.cells.iter().map(pieces).collect();
    let field = |place: usize| {
        // A cell with more pieces than numbers stays whole, so that it is refused as no number.
        let cell = |(row, own): (&Vec<FieldCell>, &FieldCell)| match row.len() > count {
            true => own.clone(),
            false => row.get(place).cloned().unwrap_or_default(),
        };
        let cells = rows.iter().zip(&whole.cells).map(cell).collect();
        if place == 0 || names.len() == count {
            return Field {
                name: names[place].to_owned(),
                kind: FieldKind::Column(Some(number)),
                cells,
            };
        }
        let kind =
            FieldKind::AfterPlusMinus { owner: names[0].to_owned(), place, count: count - 1 };
        Field { name: format!("{} ±{place}", names[0]), kind, cells }
    };
    (0..count).map(field).collect()
}

/// What a comment states. HEPData's start with a colon, and have their own form.
fn of_comment(comment: &str, is_above: bool, is_among_rows: bool) -> Vec<Field> {
    // A spreadsheet pads a comment with separators, and may put quotes around it.
    let text =
        comment.trim_start_matches(['#', '!']).trim_end_matches([' ', '\t', ',', ';']).trim();
    if let Some(rest) = text.strip_prefix(':') {
        return vec![of_hepdata_comment(rest)];
    }
    if text.starts_with(PRINTED_READING) || !text.contains(char::is_alphanumeric) {
        return Vec::new();
    }
    let text = text.trim_matches('"');
    let parts: Vec<_> = text.split(", ").flat_map(|part| part.split(';')).map(str::trim).collect();
    let statement = |part: &str| {
        let (key, value) = part.split_once('=').or(part.split_once(':'))?;
        // A key of many words is the start of a sentence.
        let is_key = (1..=3).contains(&key.split_whitespace().count()) && !value.starts_with("//");
        is_key.then(|| Field::statement(key, value, is_above))
    };
    if parts.iter().all(|part| statement(part).is_none()) {
        return vec![Field::prose(text, is_among_rows)];
    }
    let parts = parts.into_iter().filter(|part| !part.is_empty());
    parts.map(|part| statement(part).unwrap_or_else(|| Field::prose(part, is_among_rows))).collect()
}

/// `name: Table 1`, or a qualifier such as `RE,,MU+ P --> MU+ X`. One with a value for each of
/// several variables keeps them all, each in a cell.
fn of_hepdata_comment(text: &str) -> Field {
    let text = text.trim_start();
    let is_metadata = |(key, _): &(&str, &str)| !key.is_empty() && !key.contains([',', ';', '\t']);
    if let Some((key, value)) = text.split_once(':').filter(is_metadata) {
        return Field::metadata(key, value);
    }
    let mut cells = vec![String::new()];
    let mut is_quoted = false;
    let separator = text.chars().find(|c| [',', ';', '\t'].contains(c)).unwrap_or(',');
    for c in text.chars() {
        match (c, cells.last_mut()) {
            ('"', _) => is_quoted = !is_quoted,
            (_, Some(cell)) if c != separator || is_quoted => cell.push(c),
            _ => cells.push(String::new()),
        }
    }
    let values = cells[1..].iter().filter(|cell| !cell.trim().is_empty());
    let values: Vec<_> = values.map(|cell| FieldCell::plain(cell)).collect();
    if values.is_empty() {
        return Field::prose(text, false);
    }
    Field { cells: values, ..Field::statement(&cells[0], "", true) }
}
