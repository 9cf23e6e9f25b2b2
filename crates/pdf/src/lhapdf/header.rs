//! The YAML of an `.info` file or of a member's header.

use std::collections::BTreeMap;

use yaml_rust2::parser::{Event, Parser};

use crate::Error;
use crate::text;

/// The keys that decide what the numbers mean. Damage to any other is harmless.
const DECISIVE: [&str; 11] = [
    "Format",
    "PdfType",
    "Interpolator",
    "ForcePositive",
    "Particle",
    "SetType",
    "Polarized",
    "Flavors",
    "NumMembers",
    "ErrorType",
    "ErrorConfLevel",
];

/// A key's value, with where it stands. A list is its items, joined by blanks.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct HeaderEntry {
    pub key: String,
    pub value: String,
    file: String,
    line: usize,
}

impl HeaderEntry {
    pub fn error(&self, cause: impl ToString) -> Error {
        Error::Syntax { file: self.file.clone(), line: self.line, cause: cause.to_string() }
    }

    /// The items of a list.
    pub fn numbers(&self) -> Result<Vec<f64>, Error> {
        let number = |word| {
            text::number(word)
                .ok_or_else(|| self.error(format!("{word:?} in {} is not a number", self.key)))
        };
        self.value.split([' ', ',']).filter(|word| !word.is_empty()).map(number).collect()
    }

    /// The value in lower case, with its letters only.
    pub fn letters(&self) -> String {
        self.value.to_lowercase().replace(|c: char| !c.is_alphabetic(), "")
    }

    pub fn is_off(&self) -> bool {
        ["0", "0.0", "false", "no", "off"].contains(&self.value.to_lowercase().as_str())
    }

    pub fn number(&self) -> Result<f64, Error> {
        text::number(&self.value)
            .ok_or_else(|| self.error(format!("{} = {:?} is not a number", self.key, self.value)))
    }
}

/// The decisive keys.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct SetInfo(BTreeMap<String, HeaderEntry>);

impl SetInfo {
    /// Real files are often not valid YAML as a whole. They are then read an entry at a time, and
    /// refused only if a damaged entry may hide a decisive key.
    pub fn parse(file: &str, text: &str) -> Result<Self, Error> {
        Self::parse_with(file, text, &[])
    }

    /// The same, where `more_keys` are decisive too.
    pub fn parse_with(file: &str, text: &str, more_keys: &[&str]) -> Result<Self, Error> {
        let decisive = [&DECISIVE[..], more_keys].concat();
        let text = text.replace('\t', " ");
        let entry = |(line, key, value)| HeaderEntry { key, value, file: file.to_owned(), line };
        let mut found = Vec::new();
        if let Some(all) = entries(&text, 0) {
            found = all;
        } else {
            for (line, piece) in pieces(&text) {
                let is_text =
                    piece.trim_start().starts_with("SetDesc") && piece.trim().lines().count() == 1;
                let hidden = decisive.iter().find(|key| !is_text && mentions(&piece, key));
                match (entries(&piece, line - 1), hidden) {
                    (Some(own), _) => found.extend(own),
                    (None, Some(key)) => {
                        let cause = format!(
                            "this is not valid YAML, so its {key} cannot be read: give each key its own line"
                        );
                        return Err(Error::Syntax { file: file.to_owned(), line, cause });
                    }
                    (None, None) => {}
                }
            }
        }
        let mut header = Self::default();
        for entry in
            found.into_iter().map(entry).filter(|entry| decisive.contains(&entry.key.as_str()))
        {
            if header.get(&entry.key).is_some_and(|first| first.value != entry.value) {
                return Err(
                    entry.error(format!("{} is given twice, with different values", entry.key))
                );
            }
            header.0.insert(entry.key.clone(), entry);
        }
        Ok(header)
    }

    /// This header with the keys of `member` in place of its own.
    pub fn overridden_by(&self, member: Self) -> Self {
        Self(self.0.clone().into_iter().chain(member.0).collect())
    }

    /// `None` if the key is absent or has no value.
    pub fn get(&self, key: &str) -> Option<&HeaderEntry> {
        self.0.get(key).filter(|entry| !["", "~", "null"].contains(&entry.value.as_str()))
    }
}

/// The line, key and value of each top-level entry, if `text` is a valid mapping or empty.
///
/// It works on the parser's events, so aliases are never expanded and nesting takes no stack.
fn entries(text: &str, lines_before: usize) -> Option<Vec<(usize, String, String)>> {
    let (mut parser, mut all) = (Parser::new_from_str(text), Vec::<(usize, String, String)>::new());
    let (mut depth, mut in_value) = (0, false);
    loop {
        let (event, place) = parser.next_token().ok()?;
        let word = match event {
            Event::StreamEnd => return Some(all),
            Event::MappingStart(..) | Event::SequenceStart(..) => {
                if depth == 0 && matches!(event, Event::SequenceStart(..)) {
                    return None;
                }
                depth += 1;
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => {
                depth -= 1;
                in_value &= depth > 1;
                continue;
            }
            Event::Scalar(word, ..) => word,
            Event::Alias(_) => "*alias".to_owned(),
            _ => continue,
        };
        match (depth, all.last_mut().filter(|_| in_value)) {
            (0, _) if word.is_empty() || word == "~" => {}
            (0, _) => return None,
            (_, Some((.., value))) => {
                value.extend(
                    (!value.is_empty()).then_some(' ').into_iter().chain(word.trim().chars()),
                );
                in_value = depth > 1;
            }
            (_, None) => {
                all.push((lines_before + place.line(), word, String::new()));
                in_value = true;
            }
        }
    }
}

/// The text cut before each line that starts with a key, each piece with its first line.
fn pieces(text: &str) -> Vec<(usize, String)> {
    let mut pieces: Vec<(usize, String)> = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        let key = line.split_once(':').map(|(key, _)| key.trim().trim_matches(['"', '\'']));
        let starts = key.is_some_and(|key| {
            !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || c == '_')
        });
        match pieces.last_mut().filter(|_| !starts) {
            Some((_, piece)) => *piece += &format!("\n {line}"),
            None => pieces.push((number, line.trim_start().to_owned())),
        }
    }
    pieces
}

fn mentions(text: &str, key: &str) -> bool {
    text.split(key)
        .skip(1)
        .any(|after| after.trim_start_matches(['"', '\'', ' ']).starts_with([':', '=']))
}
