//! Values that a shell splits, or that look like flags.

use std::ffi::OsString;

/// Joins `--x 0.1, 0.2` into one list, and a flag to a value such as `-1e-1`, `-.5` or `-2*eta`.
pub fn rejoined(line: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut words: Vec<OsString> = Vec::new();
    for word in line {
        let text = word.to_string_lossy().into_owned();
        let last = words.last().map(|last| last.to_string_lossy().into_owned()).unwrap_or_default();
        let is_negative = text.strip_prefix('-').is_some_and(|rest| {
            rest.starts_with(|c: char| c.is_ascii_digit() || c == '.')
                || rest.parse::<f64>().is_ok()
        });
        let follows_flag = last.len() > 2 && last.starts_with("--") && !last.contains('=');
        let continues_list =
            (last.ends_with(',') || text.starts_with(',')) && !text.starts_with("--");
        match words.last_mut() {
            Some(last) if is_negative && follows_flag => last.extend(["=".into(), word]),
            Some(last) if continues_list && !follows_flag => last.push(word),
            _ => words.push(word),
        }
    }
    words
}
