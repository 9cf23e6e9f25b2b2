//! An Excel workbook as the text of a table, with each row on the line of its number.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read, Write};

use calamine::{DataRef, Reader, Xlsx, XlsxError};
use zip::ZipArchive;

use crate::error::Cause;
use crate::limits::{MOST_CELLS, MOST_UNPACKED_BYTES};
use crate::numbers::is_number;

/// The number formats that Excel has built in for percentages.
const PERCENT_FORMATS: [u32; 2] = [9, 10];

/// The cells of one sheet that hold something, by row and column from 0.
struct Worksheet {
    name: String,
    cells: BTreeMap<(u32, u32), String>,
}

/// The one sheet with numbers, as CSV. Its name and the text on any other follow it as comments.
///
/// It is `None` if the bytes cannot be opened as a workbook.
pub(crate) fn to_text(bytes: &[u8]) -> Result<Option<String>, Cause> {
    let Ok(mut archive) = ZipArchive::new(Cursor::new(bytes)) else { return Ok(None) };
    let marks = survey(&mut archive)?;
    let Ok(mut workbook) = Xlsx::new(Cursor::new(bytes)) else { return Ok(None) };
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        match read_sheet(&mut workbook, &name, &marks) {
            Err(Failure::Damaged(XlsxError::NotAWorksheet(_))) => {}
            Err(Failure::Damaged(cause)) => return Err(refusal(format!("is damaged: {cause}"))),
            Err(Failure::Refused(cause)) => return Err(cause),
            Ok(sheet) => sheets.push(sheet),
        }
    }
    // Numbers may also have been typed as text. A lone one, such as a year, makes no table.
    let is_table =
        |sheet: &Worksheet| sheet.cells.values().filter(|text| is_number(text)).nth(1).is_some();
    let (tables, notes): (Vec<_>, Vec<_>) = sheets.into_iter().partition(is_table);
    match &tables[..] {
        [] => Err(Cause::NoData),
        [table] => {
            let comments = notes.iter().flat_map(|sheet| sheet.cells.values());
            let comments: String = comments.map(|text| format!("# {text}\n")).collect();
            Ok(Some(format!("{}{comments}# sheet = {}\n", as_csv(table)?, table.name)))
        }
        several => {
            let names: Vec<_> = several.iter().map(|sheet| sheet.name.as_str()).collect();
            Err(refusal(format!("has tables on the sheets {names:?}: keep one in a file")))
        }
    }
}

fn refusal(cause: String) -> Cause {
    Cause::Spreadsheet { cause }
}

/// What may be in a workbook, by the names in its XML. Each takes another pass over a sheet to find,
/// which most workbooks can be spared.
#[derive(Default)]
struct Marks {
    has_formulas: bool,
    has_merged_cells: bool,
    /// The last bytes that were seen, as a name may be split between two writes.
    recent: u64,
}

impl Write for Marks {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const MERGED: u64 = u64::from_be_bytes(*b"mergeCel");
        for &byte in bytes {
            self.recent = self.recent << 8 | u64::from(byte);
            self.has_merged_cells |= self.recent == MERGED;
            // A formula is the element `f`, which may have a prefix.
            if let [.., b'<' | b':', b'f', next] = (self.recent as u32).to_be_bytes() {
                self.has_formulas |= !next.is_ascii_alphabetic();
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The sizes that the archive states are checked first, and then held to while keeping only marks.
fn survey(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<Marks, Cause> {
    let too_large =
        || refusal(format!("unpacks to more than the limit of {} MiB", MOST_UNPACKED_BYTES >> 20));
    let damaged = |cause: &dyn ToString| refusal(format!("is damaged: {}", cause.to_string()));
    let mut total = 0_u64;
    for index in 0..archive.len() {
        let size = archive.by_index_raw(index).map_err(|cause| damaged(&cause))?.size();
        total = total.saturating_add(size);
    }
    if total > MOST_UNPACKED_BYTES {
        return Err(too_large());
    }
    let mut marks = Marks::default();
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|cause| damaged(&cause))?;
        let stated = part.size();
        let found = io::copy(&mut part.take(stated + 1), &mut marks);
        if found.map_err(|cause| damaged(&cause))? > stated {
            return Err(damaged(&"a part is larger than it says"));
        }
    }
    Ok(marks)
}

enum Failure {
    Damaged(XlsxError),
    Refused(Cause),
}

impl From<XlsxError> for Failure {
    fn from(cause: XlsxError) -> Self {
        Self::Damaged(cause)
    }
}

fn read_sheet(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    marks: &Marks,
) -> Result<Worksheet, Failure> {
    let mut reader = workbook.worksheet_cells_reader(name)?;
    let is_percent: Vec<bool> = (reader.styles().iter())
        .map(|style| {
            style.number_format.as_ref().is_some_and(|format| {
                format.format_id.is_some_and(|id| PERCENT_FORMATS.contains(&id))
                    || format.format_code.ends_with("0%")
            })
        })
        .collect();
    let (mut cells, mut bytes, mut has_empty_cell) = (Vec::new(), 0, false);
    while let Some((cell, style)) = reader.next_cell_with_style_id()? {
        let text = text_of(cell.get_value(), is_percent.get(style) == Some(&true));
        has_empty_cell |= *cell.get_value() == DataRef::Empty;
        // One long text can be shared by any number of cells.
        bytes += text.len() as u64;
        if cells.len() >= MOST_CELLS || bytes > MOST_UNPACKED_BYTES {
            return Err(Failure::Refused(Cause::TooManyCells));
        }
        cells.extend((!text.is_empty()).then(|| (cell.get_position(), text)));
    }
    // A map is built far more quickly from all its entries at once.
    let mut sheet = Worksheet { name: name.to_owned(), cells: cells.into_iter().collect() };
    drop(reader);
    let mut reader = workbook.worksheet_cells_reader(name)?;
    while marks.has_formulas
        && has_empty_cell
        && let Some(cell) = reader.next_cell_with_formula_metadata()?
    {
        if cell.formula.is_some() && cell.value == DataRef::Empty {
            return Err(Failure::Refused(refusal(format!(
                "has a formula with no value in row {}: open it and save it again",
                cell.pos.0 + 1
            ))));
        }
    }
    drop(reader);
    if !marks.has_merged_cells {
        return Ok(sheet);
    }
    // A cell that is merged with those below it is meant for each of their rows.
    for merged in workbook.merge_cells_by_sheet_name(name)? {
        let ((top, column), bottom) = (merged.start, merged.end.0);
        let Some(text) = sheet.cells.get(&(top, column)).cloned() else { continue };
        bytes += text.len() as u64 * u64::from(bottom.saturating_sub(top));
        if sheet.cells.len() + bottom.saturating_sub(top) as usize > MOST_CELLS
            || bytes > MOST_UNPACKED_BYTES
        {
            return Err(Failure::Refused(Cause::TooManyCells));
        }
        sheet.cells.extend((top + 1..=bottom).map(|row| ((row, column), text.clone())));
    }
    Ok(sheet)
}

/// A cell as its user sees it, but with every digit.
fn text_of(value: &DataRef, is_percent: bool) -> String {
    let number = |number: f64| match is_percent {
        true => format!("{}%", with_clear_mark(100.0 * number)),
        false => with_clear_mark(number),
    };
    let words = |text: &str| text.replace(char::is_control, " ").trim().to_owned();
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(whole) => number(*whole as f64),
        DataRef::Float(real) => number(*real),
        DataRef::String(text) => words(text),
        DataRef::SharedString(text) => words(text),
        DataRef::Bool(is_true) => is_true.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => "a date".into(),
    }
}

/// 1.234 could be read as a thousand and more beside decimal commas, and 1.2340 cannot.
fn with_clear_mark(number: f64) -> String {
    let is_plain = number == 0.0 || (1e-5..1e15).contains(&number.abs());
    let mut text = if is_plain { number.to_string() } else { format!("{number:e}") };
    let end = text.find('e').unwrap_or(text.len());
    if text[..end].split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) {
        text.insert(end, '0');
    }
    text
}

fn as_csv(sheet: &Worksheet) -> Result<String, Cause> {
    let columns = || sheet.cells.keys().map(|&(_, column)| column);
    let (first, last) = (columns().min().unwrap_or(0), columns().max().unwrap_or(0));
    let rows = sheet.cells.keys().next_back().map_or(0, |&(row, _)| u64::from(row) + 1);
    if rows * u64::from(last - first + 1) > MOST_CELLS as u64 {
        return Err(Cause::TooManyCells);
    }
    let mut csv = String::new();
    for row in 0..rows as u32 {
        let cell = |column| sheet.cells.get(&(row, column)).map_or("", String::as_str);
        let is_comment =
            cell(first).starts_with('#') && (first + 1..=last).all(|at| cell(at).is_empty());
        if is_comment {
            csv += cell(first);
        } else {
            let quoted = |text: &str| match text.contains([',', '"', '#', ';', '|']) {
                true => format!("\"{}\"", text.replace('"', "\"\"")),
                false => text.to_owned(),
            };
            csv += &(first..=last).map(|at| quoted(cell(at))).collect::<Vec<_>>().join(",");
        }
        csv.push('\n');
    }
    Ok(csv)
}
