//! The ways in which a number is written.

use crate::error::Cause;
use crate::rows::TextRow;

/// What stands between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// What stands for a value that was never there, in lower case.
const BLANKS: [&str; 10] = ["", "-", "–", "—", "nan", "na", "n/a", "none", "null", "missing"];

/// What stands for a value that could not be computed.
const FAILURES: [&str; 14] = [
    "inf",
    "infinity",
    "indeterminate",
    "complexinfinity",
    "nan",
    "?",
    "...",
    "#n/a",
    "#div/0!",
    "#value!",
    "#ref!",
    "#name?",
    "#num!",
    "#null!",
];

pub(crate) fn is_blank(text: &str) -> bool {
    BLANKS.iter().any(|blank| text.trim().eq_ignore_ascii_case(blank))
}

/// Whether `text` stands in place of a number. Fortran fills a field that is too narrow with stars.
pub(crate) fn is_missing(text: &str) -> bool {
    let bare = text.trim().trim_start_matches(['+', '-']);
    is_blank(text)
        || FAILURES.iter().any(|mark| bare.eq_ignore_ascii_case(mark))
        || bare.bytes().all(|byte| byte == b'*')
}

/// What may stand between groups of three digits, besides the mark that is not the decimal one.
const GROUP_BLANKS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

/// How many decimals a number such as `-1.25e3` has. It is `None` for any other spelling.
///
/// Nearly every cell of a large table is written so, and needs none of the work of [`canonical`].
fn plain_decimals(text: &str) -> Option<usize> {
    fn after_digits(bytes: &[u8]) -> Option<&[u8]> {
        let count = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then(|| &bytes[count..])
    }
    let after_whole = after_digits(text.strip_prefix('-').unwrap_or(text).as_bytes())?;
    let fraction = after_whole.strip_prefix(b".");
    let rest = fraction.map_or(Some(after_whole), after_digits)?;
    let end = match rest {
        [b'e' | b'E', b'+' | b'-', power @ ..] | [b'e' | b'E', power @ ..] => after_digits(power)?,
        _ => rest,
    };
    end.is_empty().then(|| fraction.map_or(0, |digits| digits.len() - rest.len()))
}

/// The number as Rust writes it, with the digits that were printed. `None` if it is no number.
pub(crate) fn canonical(text: &str, mark: DecimalMark) -> Option<String> {
    // Words, and whole lines that were cut at the wrong separator, are told quickly.
    let is_of_a_word = |byte: u8| byte.is_ascii_alphabetic() && !b"eEdD".contains(&byte);
    if !text.bytes().any(|byte| byte.is_ascii_digit())
        || text.bytes().take_while(|&byte| byte != b'`').any(is_of_a_word)
    {
        return None;
    }
    let (decimal, group) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    // Spreadsheets keep a number as text with a leading apostrophe.
    let text = text.trim().trim_start_matches('\'').replace(['−', '–'], "-").replace("*^", "e");
    if let Some((above, below)) = text.split_once('/') {
        let is_whole =
            |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let is_rational = is_whole(above.strip_prefix('-').unwrap_or(above)) && is_whole(below);
        let value = above.parse::<f64>().ok()? / below.parse::<f64>().ok()?;
        return (is_rational && value.is_finite()).then(|| format!("{value:.16e}"));
    }
    let text = match text.split_once("*10^").or(text.split_once("×10^")) {
        Some((mantissa, exponent)) => format!("{mantissa}e{}", exponent.trim_matches(['(', ')'])),
        None => text,
    };
    let (mantissa, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or_else(|| {
        // Fortran drops the letter from an exponent of three digits: 1.0-105.
        let parts = text.split_at_checked(text.len().saturating_sub(4));
        let is_exponent =
            |&(digits, end): &(&str, &str)| digits.contains(decimal) && end.starts_with(['+', '-']);
        parts.filter(is_exponent).unwrap_or((&text, "0"))
    });
    // Mathematica writes a number's precision after a backtick.
    let mantissa = mantissa.split('`').next()?;
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let groups: Vec<_> = whole.split(|c| c == group || GROUP_BLANKS.contains(&c)).collect();
    let lead = groups[0].trim_start_matches(['+', '-']);
    let is_grouped = (1..=3).contains(&lead.len())
        && !lead.starts_with('0')
        && groups[1..].iter().all(|g| g.len() == 3);
    let number = format!("{}.{fraction}e{exponent}", groups.concat());
    let is_well_formed =
        (groups.len() == 1 || is_grouped) && !(mantissa.ends_with(',') && fraction.is_empty());
    (is_well_formed && number.parse::<f64>().is_ok()).then_some(number)
}

pub(crate) fn parse(text: &str, mark: DecimalMark) -> Option<f64> {
    if mark == DecimalMark::Point && plain_decimals(text).is_some() {
        return text.parse().ok();
    }
    canonical(text, mark)?.parse().ok()
}

/// Whether `text` is a number under either mark.
pub(crate) fn is_number(text: &str) -> bool {
    let marks = [DecimalMark::Point, DecimalMark::Comma];
    plain_decimals(text).is_some() || marks.into_iter().any(|mark| canonical(text, mark).is_some())
}

/// 1 if `cell` is a number only with a decimal comma, −1 if only with a point, and otherwise 0.
fn vote(cell: &str) -> i64 {
    let reads_with = |mark| i64::from(canonical(cell, mark).is_some());
    match plain_decimals(cell) {
        Some(0) => 0,
        // Three decimals may be a group of thousands.
        Some(3) | None => reads_with(DecimalMark::Comma) - reads_with(DecimalMark::Point),
        Some(_) => -1,
    }
}

/// Each column's decimal mark: the one that more of its cells need, or else more of the table's.
///
/// If none needs either, `1.234` is taken to be a little more than one, while `1,234` is refused.
pub(crate) fn decimal_marks(rows: &[TextRow]) -> Result<Vec<DecimalMark>, Cause> {
    let for_comma: Vec<i64> = (0..rows[0].cells.len())
        .map(|n| rows.iter().map(|row| vote(&row.cells[n])).sum())
        .collect();
    let overall: i64 = for_comma.iter().sum();
    let mark = |(column, &own): (usize, &i64)| {
        let has_comma =
            |row: &&TextRow| row.cells[column].contains(',') && is_number(&row.cells[column]);
        match (if own == 0 { overall } else { own }, rows.iter().find(has_comma)) {
            (1.., _) => Ok(DecimalMark::Comma),
            (0, Some(row)) => {
                Err(Cause::AmbiguousMark { line: row.line, text: row.cells[column].clone() })
            }
            _ => Ok(DecimalMark::Point),
        }
    };
    for_comma.iter().enumerate().map(mark).collect()
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::{canonical, is_number, parse, vote};

    #[test]
    fn the_short_cut_for_plain_numbers_changes_nothing() {
        // Every text of up to six of these characters.
        let characters = ['0', '1', '.', '-', '+', 'e', ','];
        let mut texts = vec![String::new()];
        for _ in 0..6 {
            texts =
                texts.iter().flat_map(|text| characters.map(|c| format!("{text}{c}"))).collect();
            for text in &texts {
                let [point, comma] = [Point, Comma].map(|mark| canonical(text, mark));
                assert_eq!(is_number(text), point.is_some() || comma.is_some(), "{text}");
                assert_eq!(vote(text), i64::from(comma.is_some()) - i64::from(point.is_some()));
                assert_eq!(parse(text, Point), point.and_then(|own| own.parse().ok()), "{text}");
            }
        }
    }

    #[test]
    fn every_spelling_gives_the_same_number() {
        for text in
            ["-1250.0", "−1.25D+03", "-1.25*^3", "-1.25`16.*^3", "-1,250", "-1 250.", "-1.25+003"]
        {
            assert_eq!(parse(text, Point), Some(-1250.0), "{text}");
        }
        for text in ["-1250,0", "-1,25E3", "-1.250,00"] {
            assert_eq!(parse(text, Comma), Some(-1250.0), "{text}");
        }
    }

    #[test]
    fn what_is_not_a_number_is_not_read_as_one() {
        for text in [
            "",
            "-",
            ".",
            "e5",
            "nan",
            "1,5",
            "0,123",
            "1,",
            "1 2",
            "1.2.3",
            "2024-01-05",
            "5%",
            "1e",
        ] {
            assert_eq!(parse(text, Point), None, "{text}");
        }
    }
}
