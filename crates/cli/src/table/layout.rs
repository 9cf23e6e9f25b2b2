//! Finding the separator, the header and the rows of a text table.

use std::collections::BTreeMap;

use super::numbers::{DecimalMark, decimal_marks, is_number};
use super::{Error, KNOWN_NAMES, Row, Table, simplified};

pub const MOST_CELLS: usize = 5_000_000;

/// Lines from each end that decide the separator and the shape.
const SAMPLE: usize = 100;

/// Where two fit equally, the later wins. A blank stands for any run of white space.
const SEPARATORS: [char; 5] = [' ', ',', '|', ';', '\t'];

/// A line that starts with one of these is a damaged row, not a comment.
const SPREADSHEET_ERRORS: [&str; 7] = ["N/A", "DIV/0!", "VALUE!", "REF!", "NAME?", "NUM!", "NULL!"];

fn split(line: &str, separator: char) -> Vec<String> {
    let mut cells: Vec<String> = if line.contains('"') {
        let mut reader = csv::ReaderBuilder::new();
        let mut reader =
            reader.has_headers(false).delimiter(separator as u8).from_reader(line.as_bytes());
        let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
        let cells = record.iter().map(|cell| cell.trim().trim_matches('"').to_owned());
        cells.filter(|cell| separator != ' ' || !cell.is_empty()).collect()
    } else if separator == ' ' {
        line.split_whitespace().map(String::from).collect()
    } else {
        line.split(separator).map(|cell| cell.trim().to_owned()).collect()
    };
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

/// Which cells are numbers.
fn shape(cells: &[String]) -> Vec<bool> {
    cells.iter().map(|cell| is_number(cell)).collect()
}

/// The separator under which most lines are rows of numbers, and the commonest shape of those rows.
fn dialect(lines: &[(usize, &str)]) -> Option<(char, Vec<bool>)> {
    let sample = || lines.iter().take(SAMPLE).chain(lines.iter().rev().take(SAMPLE));
    let judged = SEPARATORS.into_iter().filter_map(|separator| {
        let (mut counts, mut in_pieces) = (BTreeMap::new(), 0);
        for cells in sample().map(|(_, line)| split(line, separator)) {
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
        Some((clean, separator, shape))
    });
    judged.max_by_key(|&(clean, ..)| clean).map(|(_, separator, shape)| (separator, shape))
}

pub fn parse(text: &str, mark: Option<DecimalMark>) -> Result<Table, Error> {
    let ends_cell = |byte: &u8| b"\n,;|\t ".contains(byte);
    let cells =
        text.as_bytes().windows(2).filter(|pair| ends_cell(&pair[1]) && pair != b"  ").count();
    if cells > MOST_CELLS {
        return Err(Error::TooManyCells);
    }
    let (mut lines, mut comments) = (Vec::new(), Vec::new());
    for (line, number) in text.lines().zip(1..) {
        // A spreadsheet puts quotes around a comment that holds its separator.
        let comment = line.trim_start().trim_start_matches('"').strip_prefix('#');
        match comment.filter(|text| !SPREADSHEET_ERRORS.iter().any(|error| text.starts_with(error)))
        {
            Some(comment) => comments.push((number, comment)),
            None => lines.push((
                number,
                line.split(" #").next().and_then(|at| at.split("\t#").next()).unwrap_or(line),
            )),
        }
    }
    lines
        .retain(|(_, line)| line.contains(|c: char| !c.is_whitespace() && !",;|\"-=`".contains(c)));
    let (separator, numeric) = dialect(&lines).ok_or(Error::NoData)?;
    let to_row = |&(line, text): &(usize, &str)| Row { line, cells: split(text, separator) };
    let mut above: Vec<Row> = lines.iter().map(to_row).collect();

    // Damaged rows above the first good one count as data if they hold a number, so they are reported.
    let mut start =
        above.iter().position(|row| shape(&row.cells) == numeric).ok_or(Error::NoData)?;
    let is_data = |row: &Row| {
        let has_number =
            numeric.iter().zip(shape(&row.cells)).any(|(&usual, found)| usual && found);
        has_number && (row.cells.len() == numeric.len() || is_number(&row.cells[0]))
    };
    while start > 0 && is_data(&above[start - 1]) {
        start -= 1;
    }
    let mut rows = above.split_off(start);

    let comments = comments.iter().filter(|&&(line, _)| line < rows[0].line);
    let commented = comments.flat_map(|&(line, text)| {
        [separator, ' '].map(|at| Row { line, cells: split(text.trim(), at) })
    });
    let names = header(&above, &commented.collect::<Vec<_>>(), numeric.len(), separator)?;
    let width = names.as_ref().map_or(numeric.len(), Vec::len);
    for row in &mut rows {
        // Only a separator that marks each field shows that the missing ones are the last.
        let is_short =
            row.cells.len() < numeric.len() && (separator == ' ' || numeric[row.cells.len()]);
        if is_short || row.cells.len() > width {
            return Err(Error::FieldCount {
                line: row.line,
                found: row.cells.len(),
                expected: width,
            });
        }
        row.cells.resize(width, String::new());
    }
    let numeric = (0..width).map(|column| numeric.get(column) == Some(&true)).collect();
    let marks = mark.map_or_else(|| decimal_marks(&rows), |mark| Ok(vec![mark; width]))?;
    Ok(Table { file: String::new(), names, numeric, rows, marks })
}

/// The header among the lines above the data, which may also be titles, units or comments.
fn header(
    plain: &[Row],
    commented: &[Row],
    width: usize,
    separator: char,
) -> Result<Option<Vec<String>>, Error> {
    let is_known =
        |row: &&Row| row.cells.iter().any(|cell| KNOWN_NAMES.contains(&simplified(cell).as_str()));
    // Columns at the end may be empty in most rows.
    let fits =
        |row: &&Row| row.cells.len() == width || (separator != ' ' && row.cells.len() > width);
    let known = plain.iter().rev().chain(commented.iter().rev()).filter(fits).find(is_known);
    let too_short =
        plain.last().filter(is_known).filter(|row| (2..width).contains(&row.cells.len()));
    match (known.or(plain.last().filter(fits)), too_short) {
        (Some(row), _) => Ok(Some(row.cells.clone())),
        (None, Some(row)) => {
            Err(Error::HeaderCount { line: row.line, found: row.cells.len(), expected: width })
        }
        (None, None) => Ok(None),
    }
}
