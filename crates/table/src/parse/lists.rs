//! Nested lists, as Mathematica and Python print them: `{{1, 2}, {3, 4}}` or `[[1 2] [3 4]]`.

use crate::error::Cause;
use crate::numbers::{is_missing, is_number};
use crate::rows::{Parts, TextRow};

/// The text with comments blanked and its line numbers kept, if it is a list.
pub(crate) fn recognise(text: &str) -> Option<String> {
    let (mut bare, mut rest) = (String::new(), text);
    while let Some((before, (comment, after))) =
        rest.split_once("(*").and_then(|(before, tail)| Some((before, tail.split_once("*)")?)))
    {
        bare += before;
        bare.extend(comment.matches('\n'));
        rest = after;
    }
    let lines = (bare + rest)
        .lines()
        .map(|line| if line.trim_start().starts_with('#') { "" } else { line })
        .collect::<Vec<_>>()
        .join("\n");
    let (start, list) = lines.split_at(lines.find(['{', '['])?);
    let is_start = start.trim().is_empty()
        || (start.trim_end().ends_with(['=', '(']) && !start.trim().contains(['\n', ',']));
    let is_closed = list.trim_end().trim_end_matches([';', ')', ',']).ends_with(['}', ']']);
    let is_nested = list[1..].trim_start().starts_with(['{', '[']);
    (is_start && (is_nested || is_closed)).then(|| "\n".repeat(start.matches('\n').count()) + list)
}

pub(crate) fn parse(list: &str) -> Result<Parts, Cause> {
    let (mut rows, mut open, mut line) = (Vec::<TextRow>::new(), None::<(usize, String)>, 1);
    let (mut depth, mut row_depth) = (0_usize, None);
    let mut characters = list.chars().peekable();
    while let Some(c) = characters.next() {
        match (c, &mut open) {
            // Mathematica breaks a long number with a backslash.
            ('\\', _) if characters.next_if_eq(&'\n').is_some() => line += 1,
            ('{' | '[', Some((_, text))) if !text.trim().is_empty() => {
                return Err(Cause::List {
                    line,
                    cause: "a cell of the list is itself a list or an expression",
                });
            }
            ('{' | '[', _) => (depth, open) = (depth + 1, Some((line, String::new()))),
            ('}' | ']', _) => {
                if let Some((line, text)) = open.take() {
                    if *row_depth.get_or_insert(depth) != depth || depth > 2 {
                        return Err(Cause::List {
                            line,
                            cause: "the list is nested deeper than rows and cells",
                        });
                    }
                    rows.push(TextRow { line, cells: cells(&text) });
                }
                depth = depth
                    .checked_sub(1)
                    .ok_or(Cause::List { line, cause: "a bracket closes that never opened" })?;
            }
            (_, Some((_, text))) => text.push(c),
            (_, None) if c.is_whitespace() || ",;)".contains(c) => {}
            (_, None) => {
                return Err(Cause::List {
                    line,
                    cause: "there is text between the rows of the list",
                });
            }
        }
        line += usize::from(c == '\n');
    }
    if depth > 0 {
        return Err(Cause::List { line, cause: "the list is not closed" });
    }
    let is_header =
        |row: &TextRow| !row.cells.iter().any(|cell| is_number(cell) || is_missing(cell));
    let names = rows.first().is_some_and(is_header).then(|| rows.remove(0).cells);
    let expected = names.as_ref().or(rows.first().map(|row| &row.cells)).map_or(0, Vec::len);
    match rows.iter().find(|row| row.cells.len() != expected) {
        Some(row) => Err(Cause::FieldCount { line: row.line, found: row.cells.len(), expected }),
        None if rows.is_empty() || expected < 2 => Err(Cause::NoData),
        None => Ok(Parts { names, rows, ..Parts::default() }),
    }
}

fn cells(row: &str) -> Vec<String> {
    let cell = |text: &str| text.trim().trim_matches(['"', '\'']).to_owned();
    if row.contains(',') {
        row.split(',').map(cell).collect()
    } else {
        row.split_whitespace().map(cell).collect()
    }
}
