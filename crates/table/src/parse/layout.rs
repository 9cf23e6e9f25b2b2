//! Finding the separator and the rows of a text table.

use std::collections::BTreeMap;

use crate::error::{Cause, Warning};
use crate::numbers::{is_missing, is_number};
use crate::parse::dialect::{Dialect, SEPARATORS, fields, shape};
use crate::parse::header::{self, Header};
use crate::rows::{NumberedLine, Parts, TextRow};

/// Lines from each end that decide the separator and the shape.
const SAMPLE: usize = 100;

pub(crate) fn parse(text: &str, hints: &[String]) -> Result<Parts, Cause> {
    let SortedLines { mut lines, comments, remarks } = sort_lines(text);
    let footer = lines
        .pop_if(|(_, line)| line.trim().starts_with('[') && line.trim().ends_with(" columns]"));
    let (dialect, numeric) = dialect(&lines).ok_or(Cause::NoData)?;
    let mut rows: Vec<TextRow> =
        lines.iter().map(|&(line, text)| TextRow { line, cells: dialect.split(text) }).collect();
    let start = first_row(&lines, &rows, &numeric).ok_or(Cause::NoData)?;

    let above = comments.partition_point(|&(line, _)| line < rows[start].line);
    let found = header::find(
        &lines[..start],
        &comments[..above],
        &rows[start..],
        dialect,
        &numeric,
        hints,
    )?;
    let Header { names, first_row, line: header_line, mut warnings } = found;
    rows.drain(..first_row);
    warnings.extend(
        footer.map(|(line, text)| Warning::Skipped {
            lines: vec![line],
            text: text.trim().to_owned(),
        }),
    );
    let is_row = |(_, text): &&NumberedLine| shape(&dialect.split(text)) == numeric;
    let commented: Vec<_> = comments.iter().filter(is_row).map(|&(line, _)| line).collect();
    warnings.extend((!commented.is_empty()).then_some(Warning::CommentedOut { lines: commented }));

    let width = names.as_ref().map_or(numeric.len(), Vec::len);
    let (first, names_first) = (rows[0].line, names.iter().flatten().find(|name| !name.is_empty()));
    for row in &mut rows {
        if row.line > first
            && names_first.is_some_and(|name| {
                row.cells.iter().take(2).any(|cell| cell == name && !is_number(cell))
            })
        {
            return Err(Cause::SecondTable { line: row.line });
        }
        // Only a separator that marks each field shows that the missing ones are the last.
        let is_marked = dialect.separator != ' '
            && lines[lines.partition_point(|at| at.0 < row.line)]
                .1
                .matches(dialect.separator)
                .count()
                + 1
                >= numeric.len();
        let is_short = row.cells.len() < numeric.len()
            && !is_marked
            && (dialect.separator == ' ' || numeric[row.cells.len()]);
        if is_short || row.cells.len() > width {
            return Err(Cause::FieldCount {
                line: row.line,
                found: row.cells.len(),
                expected: width,
            });
        }
        row.cells.resize(width, String::new());
    }
    let titles = lines[..first_row]
        .iter()
        .filter(|(_, text)| !text.contains(['(', '[']) || dialect.split(text).len() != width);
    let settings =
        comments[..above].iter().chain(titles).flat_map(|(_, text)| settings(text)).collect();
    let titles = lines[..first_row].iter().filter(|at| header_line.is_none_or(|line| at.0 < line));
    let own = comments.iter().filter(|at| Some(at.0) != header_line && !is_row(at));
    let mut comments: Vec<_> =
        own.chain(titles).chain(&remarks).map(|&(line, text)| (line, text.to_owned())).collect();
    comments.sort_by_key(|&(line, _)| line);
    Ok(Parts { names, rows, warnings, settings, comments })
}

/// A file's lines by kind. Comments and remarks are without their mark.
struct SortedLines<'a> {
    /// Those that hold something, up to any remark.
    lines: Vec<NumberedLine<'a>>,
    comments: Vec<NumberedLine<'a>>,
    /// Comments at the end of one of those.
    remarks: Vec<NumberedLine<'a>>,
}

fn sort_lines(text: &str) -> SortedLines<'_> {
    let (mut lines, mut comments, mut remarks) = (Vec::new(), Vec::new(), Vec::new());
    for (line, number) in text.lines().zip(1..) {
        // A spreadsheet puts quotes around a comment that holds its separator.
        let bare = line.trim_start().trim_start_matches('"');
        let is_damaged =
            is_missing(bare.split([' ', ',', ';', '|', '\t', '"']).next().unwrap_or_default());
        match bare.strip_prefix(['#', '!']).filter(|_| !is_damaged) {
            Some(comment) => comments.push((number, comment)),
            None => {
                let remark = unquoted_hashes(line).find(|&at| {
                    // A name such as `replica #` ends at a separator.
                    line[..at].ends_with([' ', '\t'])
                        && !line[at + 1..].starts_with([',', ';', '|', '"'])
                        && !is_missing(line[at..].split_whitespace().next().unwrap_or_default())
                });
                lines.push((number, &line[..remark.unwrap_or(line.len())]));
                remarks.extend(remark.map(|at| (number, &line[at + 1..])));
            }
        }
    }
    // A single dash is a missing value, and several are a rule.
    let is_blank = |line: &str| {
        line.chars().all(|c| c.is_whitespace() || ",;|\"-=`:+".contains(c))
            && (!line.contains('-') || line.contains("--"))
    };
    lines.retain(|(_, line)| !is_blank(line));
    SortedLines { lines, comments, remarks }
}

/// The dialect under which most lines are rows of numbers, and the commonest shape of those rows.
fn dialect(lines: &[NumberedLine]) -> Option<(Dialect, Vec<bool>)> {
    let sample =
        || lines.iter().take(SAMPLE).chain(lines.iter().rev().take(SAMPLE)).map(|(_, line)| *line);
    let touching = fields_touch(lines);
    let judged = SEPARATORS.into_iter().filter_map(|separator| {
        let (dialect, mut counts, mut in_pieces) =
            (Dialect { separator, touching }, BTreeMap::new(), 0);
        for cells in sample().map(|line| dialect.split(line)) {
            let shape = shape(&cells);
            if shape.iter().filter(|&&is_number| is_number).count() >= 2 {
                // Splitting `0,1;2,5;3,5` at the commas leaves pieces such as `1;2`.
                let is_piece = |cell: &String| {
                    !is_number(cell)
                        && cell.starts_with(|c: char| c.is_ascii_digit())
                        && cell.contains(SEPARATORS)
                };
                in_pieces += usize::from(cells.iter().any(is_piece));
                *counts.entry(shape).or_insert(0_usize) += 1;
            }
        }
        let clean = counts.values().sum::<usize>() - in_pieces;
        let (shape, _) = counts.into_iter().max_by_key(|&(_, count)| count)?;
        Some((clean, dialect, shape))
    });
    judged.max_by_key(|&(clean, ..)| clean).map(|(_, dialect, shape)| (dialect, shape))
}

/// Whether words such as `0.1-0.2` are two fields and no range: they are if they have exponents, or
/// if another line has as many fields without touching.
fn fields_touch(lines: &[NumberedLine]) -> bool {
    let counts = |line: &str| {
        (line.split_whitespace().count(), line.split_whitespace().flat_map(fields).count())
    };
    let may_touch = |line: &&str| line.split_whitespace().any(|word| word.matches('.').count() > 1);
    let mut touching = lines.iter().map(|(_, line)| *line).filter(may_touch);
    let Some(first) = touching.find(|line| counts(line).0 < counts(line).1) else { return false };
    let (has_exponents, width) = (first.matches(['E', 'e', 'D', 'd']).count() > 1, counts(first).1);
    has_exponents
        || lines.iter().any(|(_, line)| {
            counts(line) == (width, width) && line.split_whitespace().all(is_number)
        })
}

/// Where the data start. Damaged rows above the first good one count, so that they are reported.
fn first_row(lines: &[NumberedLine], rows: &[TextRow], numeric: &[bool]) -> Option<usize> {
    let is_data = |n: usize| {
        let (cells, text) = (&rows[n].cells, lines[n].1);
        let (numbers, words) = header::in_columns_of_numbers(cells, numeric);
        let is_digits = text.contains(|c: char| c.is_ascii_digit())
            && !text.contains(|c: char| c.is_alphabetic() && !"eEdD".contains(c));
        let is_all_missing =
            cells.iter().all(|cell| is_missing(cell)) && cells.iter().any(|cell| cell.len() > 1);
        let is_counting = n == 0
            && header::counts_columns(cells)
            && (cells.len() < numeric.len() || cells[0].is_empty());
        // Rows of different kinds fill different columns, so their lengths may differ too.
        let is_shaped = numbers > words.max(1)
            || (numbers > 0 && (cells.len() == numeric.len() || is_number(&cells[0])));
        !is_counting
            && (is_shaped
                || (is_digits && text.trim_start().starts_with(|c: char| !c.is_alphabetic()))
                || is_all_missing)
    };
    let good = rows.iter().position(|row| shape(&row.cells) == numeric)?;
    Some((0..good).rev().take_while(|&n| is_data(n)).last().unwrap_or(good))
}

/// The pairs in a comment such as `step = 0.1, q2 = 10 GeV^2`, or in HEPData's `: Q**2 [GeV^2],,,10`.
fn settings(comment: &str) -> Vec<(String, String)> {
    let pair = |(key, value): (&str, &str)| {
        (key.trim().to_owned(), value.trim_matches([' ', ',', '"', '\t']).to_owned())
    };
    if let Some(qualifier) = comment.strip_prefix(':') {
        return qualifier.split_once(',').map(pair).into_iter().collect();
    }
    let parts = comment.split(", ").flat_map(|part| part.split(';'));
    parts.filter_map(|part| part.split_once('=').or(part.split_once(':'))).map(pair).collect()
}

/// The place of each # that is outside quotes.
fn unquoted_hashes(line: &str) -> impl Iterator<Item = usize> {
    let mut is_quoted = false;
    line.match_indices(['"', '#']).filter_map(move |(at, mark)| {
        is_quoted ^= mark == "\"";
        (mark == "#" && !is_quoted).then_some(at)
    })
}
