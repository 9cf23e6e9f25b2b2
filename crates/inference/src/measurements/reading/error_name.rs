//! The name of an error, such as `stat`, `sys_up`, `dg1` or `F1_err [%]`.
//!
//! A name is taken apart into known words, and every letter of it must be in one. What is left
//! over is kept, for the caller to accept or refuse.

use helicity_table::Heading;

use super::value_name::ValueName;
use crate::measurements::formats::sheet::Side;

/// A longer name is a sentence, which is not searched for an owner.
const MOST_LETTERS: usize = 60;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Word {
    /// It says "error" and no more.
    Error,
    Statistical,
    Systematic,
    Total,
    Normalisation,
    Correlated,
    Uncorrelated,
    Percent,
    Fraction,
    /// A fraction or a percentage.
    Relative,
    Absolute,
    Side(Side),
    /// The d of `dg1`.
    Delta,
    /// It makes the numbers something other than a standard deviation.
    Unclear,
    /// It tells one error from another, and says nothing of either.
    Detail,
    /// It only joins other words.
    Joiner,
}

const WORDS: [(Word, &[&str]); 17] = [
    (
        Word::Error,
        &[
            "uncertainties",
            "uncertainty",
            "uncert",
            "unc",
            "errors",
            "error",
            "errs",
            "err",
            "sigma",
            "+/-",
            "+-",
            "±",
        ],
    ),
    (Word::Statistical, &["statistical", "statistics", "statistic", "stats", "stat"]),
    (Word::Systematic, &["systematics", "systematic", "syst", "sys"]),
    (Word::Total, &["total", "tot", "combined", "quadrature", "quad", "sum", "all", "full"]),
    (Word::Normalisation, &["normalisation", "normalization", "norm"]),
    (Word::Correlated, &["correlated", "corr", "cor", "shared"]),
    (
        Word::Uncorrelated,
        &[
            "uncorrelated",
            "notcorrelated",
            "noncorrelated",
            "notcorr",
            "noncorr",
            "nocorr",
            "uncorr",
            "uncor",
            "independent",
            "pointtopoint",
            "ptpt",
            "ptp",
            "p2p",
        ],
    ),
    (Word::Percent, &["percentage", "percent", "perc", "pct", "%"]),
    (Word::Fraction, &["fractional", "fraction", "frac"]),
    (Word::Relative, &["relative", "rel"]),
    (Word::Absolute, &["absolute", "abs"]),
    (Word::Side(Side::Up), &["upper", "up", "plus", "high", "hi", "pos", "+"]),
    (Word::Side(Side::Down), &["lower", "down", "dn", "minus", "low", "lo", "neg", "-"]),
    (Word::Delta, &["delta", "d"]),
    (
        Word::Unclear,
        &["squared", "sq", "variance", "var", "max", "min", "ppm", "permille", "fwhm", "cl"],
    ),
    (
        Word::Detail,
        &["experimental", "exp", "radcorr", "theoretical", "theory", "theo", "th", "model"],
    ),
    (Word::Joiner, &["of", "in", "on", "and", "bar"]),
];

/// A name in its parts.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct ErrorName {
    /// The known words. A number is a [`Word::Detail`].
    pub words: Vec<Word>,
    /// The stem of a quantity in the name, which the error may be of.
    pub owner: Option<String>,
    /// The words that are not known.
    pub others: Vec<String>,
    /// Whether the owner, or one of those, comes before any word that says "error".
    pub is_led_by_other: bool,
    /// A power of ten in brackets.
    pub unit: Option<f64>,
    /// The name without its side and its unit.
    pub base: String,
}

impl Word {
    fn says_error(self) -> bool {
        matches!(self, Self::Error | Self::Statistical | Self::Systematic | Self::Normalisation)
    }
}

/// `text` as known words, each with its letters, if all of it is such words.
fn words_of(text: &str) -> Option<Vec<(Word, &str)>> {
    // The words from each place to the end, if there are such. The longest first word wins.
    let mut from: Vec<Option<(Word, usize)>> = vec![None; text.len() + 1];
    for (start, _) in text.char_indices().rev() {
        let rest = &text[start..];
        let known =
            WORDS.iter().flat_map(|&(word, all)| all.iter().map(move |letters| (word, *letters)));
        let known = known
            .filter(|(_, letters)| rest.starts_with(letters))
            .map(|(word, at)| (word, at.len()));
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let each = known.chain((digits > 0).then_some((Word::Detail, digits)));
        let each =
            each.filter(|&(_, length)| length == rest.len() || from[start + length].is_some());
        from[start] = each.max_by_key(|&(_, length)| length);
    }
    let (mut words, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let (word, length) = from[start]?;
        words.push((word, &text[start..start + length]));
        start += length;
    }
    Some(words)
}

/// The words of a name in lower case, and the power of ten that its brackets hold.
fn tokens(name: &str) -> (Vec<String>, Option<f64>) {
    let (mut text, mut unit, mut rest) = (String::new(), None, name);
    while let Some(open) = rest.find(['[', '(']) {
        let Some(length) = rest[open..].find([']', ')']) else { break };
        let inside = &rest[open + 1..open + length];
        let power = Heading::new(&format!("unit [{inside}]")).factor();
        match power.filter(|_| !inside.contains('%') && !inside.to_lowercase().contains("percent"))
        {
            Some(power) => (unit, text) = (Some(power), text + &rest[..open]),
            None if ["-", "1"].contains(&inside.trim()) => text += &rest[..open],
            None => text += &format!("{} {inside} ", &rest[..open]),
        }
        rest = &rest[open + length + 1..];
    }
    let letters: Vec<char> = (text + rest).replace('%', " percent ").chars().collect();
    // Inside a name a sign only joins words.
    let is_joiner = |at: usize| {
        let is_word = |at: Option<usize>| {
            at.and_then(|at| letters.get(at)).is_some_and(|c| c.is_alphanumeric())
        };
        "+-⊕&".contains(letters[at]) && is_word(at.checked_sub(1)) && is_word(Some(at + 1))
    };
    let spaced: String =
        (0..letters.len()).map(|at| if is_joiner(at) { ' ' } else { letters[at] }).collect();
    let each = spaced
        .split([' ', '_', ',', ';', ':', '.'])
        .map(|token| Heading::new(token).stem().to_owned());
    (each.filter(|token| !token.is_empty()).collect(), unit)
}

/// Whether a name has a power, a product or a number that is no index: `σ²`, `stat*100`, `2σ` or
/// `error (95%)`. A power of ten in brackets is none of those.
fn has_arithmetic(name: &str) -> bool {
    let mut text =
        name.to_lowercase().replace(['{', '}', '$'], "").replace("**", "^").replace('²', "^2");
    text = ["+/-", "/f1", "q^2"].iter().fold(text, |text, known| text.replace(known, ""));
    let is_unit = |group: &str| {
        group.trim() == "1" || Heading::new(&format!("unit [{group}]")).factor().is_some()
    };
    let pieces = text.split(['(', ')', '[', ']']).enumerate();
    pieces.filter(|&(place, piece)| place % 2 == 0 || !is_unit(piece)).any(|(place, piece)| {
        let is_number =
            |word: &str| word.trim_start_matches('x').starts_with(|c: char| c.is_ascii_digit());
        let mut words = piece.split([' ', '_', ',', '=']).filter(|word| !word.is_empty());
        let bare = piece.replace([' ', '_'], "");
        // The 1 of g1 is part of a name, and that of sys1 an index.
        let is_multiple = |(at, _): (usize, &str)| {
            let before = bare[..at].trim_end_matches(|c: char| c.is_ascii_digit());
            before.len() < at && !before.ends_with(['g', 'a', 'f'])
        };
        piece.contains(['*', '×', '/'])
            || piece.contains("^2")
            || if place % 2 == 1 {
                words.any(is_number)
            } else {
                place == 0 && words.next().is_some_and(is_number)
            }
            || words.any(|word| {
                word.starts_with('x') && is_number(word) || word.ends_with('%') && is_number(word)
            })
            || ["sigma", "σ"].iter().any(|sigma| bare.match_indices(sigma).any(is_multiple))
    })
}

impl ErrorName {
    /// `None` if the name does not say that it is of an error. `is_quantity` tells the stems that
    /// an error can be of.
    pub fn parse(name: &str, is_quantity: &dyn Fn(&str) -> bool) -> Option<Self> {
        let (tokens, unit) = tokens(name);
        let joined = tokens.concat();
        let alone = || Self::of_pieces(&[&joined], None);
        let with_owner = || {
            let ends: Vec<_> =
                joined.char_indices().map(|(at, _)| at).chain([joined.len()]).collect();
            let mut spans: Vec<_> = ends
                .iter()
                .flat_map(|&a| ends.iter().filter(move |&&b| b > a).map(move |&b| (a, b)))
                .collect();
            spans.sort_by_key(|&(a, b)| std::cmp::Reverse(b - a));
            spans.into_iter().filter(|&(a, b)| is_quantity(&joined[a..b])).find_map(|(a, b)| {
                Self::of_pieces(&[&joined[..a], &joined[a..b], &joined[b..]], Some(1))
            })
        };
        let by_token =
            || Self::of_pieces(&tokens.iter().map(String::as_str).collect::<Vec<_>>(), None);
        let is_whole = |found: &Self| found.others.is_empty();
        let found = alone().filter(is_whole);
        let found = found
            .or_else(|| (joined.len() <= MOST_LETTERS).then(with_owner).flatten().filter(is_whole));
        let mut found = Self { unit, ..found.or_else(by_token)? };
        found.words.extend(has_arithmetic(name).then_some(Word::Unclear));
        Some(found)
    }

    /// From pieces of which each is the owner, or known words, or else an unknown word.
    fn of_pieces(pieces: &[&str], owner: Option<usize>) -> Option<Self> {
        let mut name = Self::default();
        for (place, &piece) in pieces.iter().enumerate() {
            let is_first = name.words.is_empty() && name.owner.is_none() && name.others.is_empty();
            let has_late_delta = |words: &Vec<(Word, &str)>| {
                words
                    .iter()
                    .enumerate()
                    .any(|(n, (word, _))| *word == Word::Delta && (n > 0 || !is_first))
            };
            match words_of(piece).filter(|words| Some(place) != owner && !has_late_delta(words)) {
                Some(words) => {
                    name.words.extend(words.iter().map(|(word, _)| word));
                    let unsided = words.iter().filter(|(word, _)| {
                        !matches!(
                            word,
                            Word::Side(_)
                                | Word::Percent
                                | Word::Fraction
                                | Word::Relative
                                | Word::Absolute
                        )
                    });
                    name.base.extend(unsided.map(|(_, letters)| *letters));
                }
                None => {
                    name.is_led_by_other |= !name.words.iter().any(|word| word.says_error());
                    name.base += piece;
                    if Some(place) == owner {
                        name.owner = Some(piece.to_owned());
                    } else {
                        name.others.push(piece.to_owned());
                    }
                }
            }
        }
        // ΔΣ is a quantity.
        let is_error = name.base != "deltasigma"
            && (name.words.iter().any(|word| word.says_error())
                || name.has(Word::Delta) && name.owner.is_some()
                || name.others.is_empty()
                    && ["tot", "shared"].iter().any(|word| name.base.starts_with(word)));
        is_error.then_some(name)
    }

    pub fn has(&self, word: Word) -> bool {
        self.words.contains(&word)
    }

    /// Its side, if it names one and not both.
    pub fn side(&self) -> Option<Side> {
        match [Side::Up, Side::Down].map(|side| self.has(Word::Side(side))) {
            [true, false] => Some(Side::Up),
            [false, true] => Some(Side::Down),
            _ => None,
        }
    }

    /// Whether it says that it is the sum of others.
    pub fn is_total(&self) -> bool {
        self.has(Word::Total) || self.has(Word::Statistical) && self.has(Word::Systematic)
    }

    /// Whether it is `sys` with nothing that tells it from another.
    pub fn is_bare_systematic(&self) -> bool {
        let is_telling =
            |word: &Word| matches!(word, Word::Detail | Word::Uncorrelated | Word::Correlated);
        let has_source =
            self.owner.as_deref().is_some_and(|owner| ValueName::of_stem(owner).is_none());
        self.has(Word::Systematic)
            && !has_source
            && self.others.is_empty()
            && !self.words.iter().any(is_telling)
    }
}

/// The known words that a single word of a sentence is made of.
pub(crate) fn known_words(word: &str) -> Vec<Word> {
    words_of(word).unwrap_or_default().into_iter().map(|(word, _)| word).collect()
}

#[cfg(test)]
mod tests {
    use super::{ErrorName, Side, Word};

    fn parse(name: &str) -> Option<ErrorName> {
        ErrorName::parse(name, &|stem| ["g1", "g1p", "f1", "x"].contains(&stem))
    }

    #[test]
    fn a_part_of_a_word_makes_no_error() {
        for name in ["status", "system", "station", "deterrent", "delta_sigma", "D", "x_low", "all"]
        {
            assert_eq!(parse(name), None, "{name}");
        }
    }

    #[test]
    fn every_spelling_of_an_owner_is_found() {
        for name in ["F1_err", "errF1", "dF1", "err(F1)", "$\\delta F_1$", "F1 uncertainty"] {
            assert_eq!(parse(name).unwrap().owner.as_deref(), Some("f1"), "{name}");
        }
    }

    #[test]
    fn a_number_is_an_index_or_else_is_unclear() {
        for name in [
            "error (68%)",
            "sigma^2",
            "σ²",
            "error (3 sigma)",
            "2σ",
            "stat*100",
            "sys (x100)",
            "sys 5%",
        ] {
            assert!(parse(name).unwrap().has(Word::Unclear), "{name}");
        }
        for name in
            ["sys1", "sys_2 [%]", "sys 3 [10^-2]", "g1_sigma", "sys1_err", "err(F1)", "+/- stat"]
        {
            assert!(!parse(name).unwrap().has(Word::Unclear), "{name}");
        }
    }

    #[test]
    fn units_sides_and_unknown_words_are_kept() {
        let [up, down] = ["sys_lumi_up [10^-3]", "Sys-lumi down"].map(|name| parse(name).unwrap());
        assert_eq!(
            (up.side(), up.unit, &up.others[..]),
            (Some(Side::Up), Some(1e-3), &["lumi".to_owned()][..])
        );
        assert_eq!((down.side(), &down.base), (Some(Side::Down), &up.base));
        assert!(
            ["stat [%]", "%stat", "stat_percent"]
                .iter()
                .all(|at| parse(at).unwrap().has(Word::Percent))
        );
    }
}
