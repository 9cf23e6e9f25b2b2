//! What the name of an error says of how it is shared and of its unit, in each format.

use helicity_table::Heading;

use super::error_name::{ErrorName, Word, known_words};
use super::meaning::Meaning;
use super::names::{NameContext, heading, is_known_quantity};
use super::role::{ErrorUnit, Role};
use crate::measurements::formats::sheet::Side;
use crate::{Sharing, Target};

/// Words that may stand before "normalisation" in a label without changing it.
const OF_ALL_POINTS: [&str; 4] = ["overall", "global", "absolute", "common"];

/// Words in a label that suggest an error which is shared, or made of others.
const OF_SHARING: [&str; 5] = ["scale", "overall", "global", "common", "lumi"];

fn error(sharing: Sharing, unit: ErrorUnit, name: ErrorName) -> Meaning {
    Meaning { unit: name.unit, error: Some(name), ..Meaning::of(Role::Error(sharing, unit)) }
}

fn sharing_of(name: &ErrorName) -> Sharing {
    match [Word::Normalisation, Word::Correlated, Word::Statistical, Word::Systematic]
        .map(|word| name.has(word))
    {
        [true, ..] => Sharing::Normalisation,
        [_, true, ..] => Sharing::Shared,
        [.., true, false] => Sharing::Statistical,
        [.., false, true] => Sharing::Systematic,
        _ => Sharing::Independent,
    }
}

/// An error in a table of no particular format.
pub(super) fn of_name(name: ErrorName, context: &NameContext) -> Meaning {
    let sharing = sharing_of(&name);
    let stated = [
        (Word::Percent, ErrorUnit::Percent),
        (Word::Fraction, ErrorUnit::Fraction),
        (Word::Absolute, ErrorUnit::Absolute),
    ];
    let stated: Vec<_> =
        stated.into_iter().filter(|&(word, _)| name.has(word)).map(|(_, unit)| unit).collect();
    let role = Role::Error(sharing, ErrorUnit::usual(sharing)).to_string();
    let in_each_unit = ["absolute", "fraction", "percent"].map(|unit| format!("{role}:{unit}"));
    let in_each_unit = in_each_unit.each_ref().map(String::as_str);
    // A systematic error may name its source, as `sys_lumi` does. Any other word may be an owner.
    let is_source =
        |word: &String| !context.stems.contains(word) && word.parse::<Target>().is_err();
    let names_source =
        name.has(Word::Systematic) && !name.is_led_by_other && name.others.iter().all(is_source);

    let meaning =
        error(sharing, stated.first().copied().unwrap_or(ErrorUnit::usual(sharing)), name.clone());
    if name.has(Word::Unclear) || name.side().is_none() && name.has(Word::Side(Side::Up)) {
        let cause = "may not be one standard deviation. A role takes its numbers as they stand, so write any \
                     other unit in its name, as [10^-2]";
        meaning.doubted(cause, &[&role, "unused"])
    } else if let Some(word) = name.others.first().filter(|_| !names_source) {
        meaning.doubted(format!("may be an error of the value or of {word:?}"), &[&role, "unused"])
    } else if name.has(Word::Correlated)
        // Beside another word, `corr` may be a correction.
        && (name.has(Word::Uncorrelated) || name.has(Word::Statistical) || !name.others.is_empty())
    {
        meaning.doubted("may be shared or independent", &["shared", "error", "unused"])
    } else if stated.len() > 1 || stated.is_empty() && name.has(Word::Relative) {
        meaning.doubted("does not say whether it is a fraction or a percentage", &in_each_unit)
    } else if stated.is_empty() && sharing == Sharing::Normalisation && name.has(Word::Systematic) {
        meaning.doubted("may be a fraction, or in the units of the value", &in_each_unit)
    } else {
        meaning
    }
}

/// JAM ends an independent error with `_u` and a shared one with `_c`. A leading `%` makes it a
/// percentage. This gives what is between those, and the two flags.
pub(super) fn jam_parts(name: &str) -> Option<(&str, bool, bool)> {
    let (base, ending) = name.rsplit_once('_')?;
    let is_shared = match ending {
        "u" | "U" => false,
        "c" | "C" => true,
        _ => return None,
    };
    let bare = base.trim_start_matches('%');
    Some((bare.trim_start_matches(['-', '_', ' ']), is_shared, bare.len() < base.len()))
}

/// Whether a column has JAM's ending, and says by itself that it is an error.
pub(super) fn is_named_as_jam(name: &str) -> bool {
    jam_parts(name).is_some_and(|(base, ..)| ErrorName::parse(base, &|_| false).is_some())
}

pub(super) fn of_jam_name(name: &str, context: &NameContext) -> Option<Meaning> {
    let (base, is_shared, is_percent) = jam_parts(name).filter(|_| context.is_jam)?;
    // Any name at all is that of a source, unless it is also that of a column.
    let is_column =
        |stem: &str| context.stems.contains(stem) && ErrorName::parse(stem, &|_| false).is_none();
    let parsed = ErrorName::parse(base, &is_column).unwrap_or_default();
    let sharing = match (sharing_of(&parsed), is_shared) {
        (Sharing::Normalisation, true) => Sharing::Normalisation,
        (_, true) => Sharing::Shared,
        (own @ (Sharing::Statistical | Sharing::Independent), _)
            if parsed != ErrorName::default() =>
        {
            own
        }
        _ => Sharing::Systematic,
    };
    let unit = if is_percent || parsed.has(Word::Percent) {
        ErrorUnit::Percent
    } else {
        ErrorUnit::Absolute
    };
    let role = Role::Error(sharing, unit).to_string();
    let is_doubtful =
        parsed.has(Word::Relative) || parsed.has(Word::Fraction) || parsed.has(Word::Unclear);
    let is_declared = !parsed.is_total();
    let meaning = Meaning {
        is_declared,
        ..error(
            sharing,
            unit,
            ErrorName { base: parsed.base.clone() + &name[name.len() - 2..], ..parsed },
        )
    };
    // JAM names the errors of A∥ and A⊥ after them.
    let is_other =
        |word: &String| is_known_quantity(word) && !word.starts_with("ap") && word != "g1";
    let names_other = meaning.error.as_ref().is_some_and(|name| name.others.iter().any(is_other));
    Some(if is_column(heading(base).stem()) || names_other {
        meaning.doubted(format!("may be an error of the value or of {base:?}"), &[&role, "unused"])
    } else if is_doubtful {
        meaning.doubted("has a unit that is not understood", &[&role, "unused"])
    } else {
        meaning
    })
}

/// One side of an error in HEPData, whose labels are `stat`, `sys`, `sys,DESCRIPTION` or free text.
pub(super) fn of_label(label: &str, side: Side) -> Meaning {
    let lower = label.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let words: Vec<_> = words.map(|word| (word, known_words(Heading::new(word).stem()))).collect();
    let is = |word: &(&str, Vec<Word>), wanted| word.1.contains(&wanted);
    let is_kind = |word: &&(&str, Vec<Word>)| {
        let kinds = [Word::Statistical, Word::Systematic, Word::Error];
        !word.1.is_empty() && word.1.iter().all(|own| kinds.contains(own))
    };
    let (kind, description) = words.split_at(words.iter().take_while(is_kind).count());
    let subject = description.iter().position(|word| !OF_ALL_POINTS.contains(&word.0));
    let (subject, rest) =
        subject.map_or((None, description), |at| (Some(&description[at]), &description[at + 1..]));

    // Only the kind and the subject count. The rest of a label is prose.
    let mut name = ErrorName { base: label.to_owned(), ..ErrorName::default() };
    name.words.extend(kind.iter().flat_map(|word| word.1.clone()));
    let telling = [Word::Normalisation, Word::Correlated, Word::Uncorrelated, Word::Total];
    name.words.extend(telling.into_iter().filter(|&word| subject.is_some_and(|own| is(own, word))));
    if name.has(Word::Total) {
        name.words.extend(rest.iter().take_while(is_kind).flat_map(|word| word.1.clone()));
    }
    name.words.push(Word::Side(side));
    let sharing = match sharing_of(&name) {
        Sharing::Independent if !description.is_empty() && !name.is_total() => Sharing::Systematic,
        own => own,
    };
    let suggests_sharing = description.iter().any(|word| OF_SHARING.contains(&word.0))
        || rest.iter().any(|word| is(word, Word::Normalisation) || is(word, Word::Correlated));
    let is_doubtful = suggests_sharing && sharing.is_independent() && !name.has(Word::Uncorrelated);
    let meaning =
        Meaning { is_declared: !name.is_total(), ..error(sharing, ErrorUnit::OfValue, name) };
    if is_doubtful {
        meaning.doubted("may be shared or independent", &["sys", "shared", "norm"])
    } else {
        meaning
    }
}

/// `0.3 ± 0.1` has one error, and `0.3 ± 0.1 ± 0.2` a statistical one and then a systematic one.
pub(super) fn after_plus_minus(owner: &str, place: usize, count: usize) -> Meaning {
    let sharing = match (place, count) {
        (_, 1) => Sharing::Independent,
        (1, _) => Sharing::Statistical,
        _ => Sharing::Systematic,
    };
    let name =
        ErrorName { owner: Some(owner.to_owned()), is_led_by_other: true, ..ErrorName::default() };
    let meaning = Meaning { is_declared: count > 1, ..error(sharing, ErrorUnit::OfValue, name) };
    if place > 2 {
        meaning.doubted("is a third error, of no known kind", &["sys", "shared", "norm:value-unit"])
    } else {
        meaning
    }
}
