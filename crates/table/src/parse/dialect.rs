//! A line's cells.

use crate::numbers::is_number;

/// Where two fit equally, the later wins. A blank stands for any run of white space.
pub(crate) const SEPARATORS: [char; 5] = [' ', ',', '|', ';', '\t'];

/// How a line is cut.
#[derive(Clone, Copy)]
pub(crate) struct Dialect {
    pub separator: char,
    /// Whether fields of fixed width may touch, as in `1.0E-03-1.6E-02`.
    pub touching: bool,
}

impl Dialect {
    pub fn split(self, line: &str) -> Vec<String> {
        let mut cells: Vec<String> = if line.contains('"') {
            let mut reader = csv::ReaderBuilder::new();
            let mut reader = reader
                .has_headers(false)
                .delimiter(self.separator as u8)
                .from_reader(line.as_bytes());
            let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
            let cells = record.iter().map(|cell| cell.trim().trim_matches('"').to_owned());
            cells.filter(|cell| self.separator != ' ' || !cell.is_empty()).collect()
        } else if self.separator == ' ' && self.touching {
            line.split_whitespace().flat_map(fields).map(String::from).collect()
        } else if self.separator == ' ' {
            line.split_whitespace().map(String::from).collect()
        } else {
            line.split(self.separator).map(|cell| cell.trim().to_owned()).collect()
        };
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        cells
    }

    /// The ways to read `line` as names, which may hold the separator inside brackets, or blanks.
    pub fn names(self, line: &str) -> Vec<Vec<String>> {
        let mut joined: Vec<String> = Vec::new();
        for cell in self.split(line) {
            let is_open =
                |name: &String| name.matches(['(', '[']).count() > name.matches([')', ']']).count();
            let is_unit = self.separator == ' ' && cell.starts_with(['(', '[', '%']);
            match joined.last_mut().filter(|last| is_unit || is_open(last)) {
                Some(last) => *last = format!("{last}{}{cell}", self.separator),
                None => joined.push(cell),
            }
        }
        let wide = line.replace('\t', "  ");
        let spaced =
            wide.split("  ").map(str::trim).filter(|name| !name.is_empty()).map(String::from);
        if self.separator == ' ' { vec![joined, spaced.collect()] } else { vec![joined] }
    }
}

/// Which cells are numbers.
pub(crate) fn shape(cells: &[String]) -> Vec<bool> {
    cells.iter().map(|cell| is_number(cell)).collect()
}

/// A word as the numbers that touch in it, or else as it is. Each has a decimal point, and ends
/// before a sign or after an exponent of two digits.
pub(crate) fn fields(word: &str) -> Vec<&str> {
    let (bytes, mut pieces, mut start) = (word.as_bytes(), Vec::new(), 0);
    for at in 1..bytes.len() {
        let before_sign =
            b"+-".contains(&bytes[at]) && (bytes[at - 1].is_ascii_digit() || bytes[at - 1] == b'.');
        let after_exponent = matches!(
            bytes[start..at],
            [.., b'E' | b'e' | b'D' | b'd', b'+' | b'-', b'0'..=b'9', b'0'..=b'9']
        );
        let has_point =
            || bytes[at + 1..].iter().find(|byte| !byte.is_ascii_digit()) == Some(&b'.');
        if (before_sign || (after_exponent && bytes[at].is_ascii_digit())) && has_point() {
            pieces.push(&word[start..at]);
            start = at;
        }
    }
    pieces.push(&word[start..]);
    if pieces.len() > 1 && pieces.iter().all(|piece| piece.contains('.') && is_number(piece)) {
        pieces
    } else {
        vec![word]
    }
}
