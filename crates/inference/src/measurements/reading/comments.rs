//! What comments and qualifiers state, and what in them could change a measurement.

use helicity_table::Heading;

use super::meaning::{Meaning, Roles};
use super::names::{heading, without_mean};
use super::role::Role;
use super::value_name::{ValueName, is_other_quantity};
use crate::measurements::formats::sheet::{Field, FieldKind};
use crate::{Error, Hadron, Measurement, Observable, Target};

/// Phrases that give the numbers a unit which their names do not.
const OF_UNITS: [&str; 14] = [
    "in %",
    "in percent",
    "in per cent",
    "as percent",
    "are percent",
    "are relative",
    "relative error",
    "relative uncertaint",
    "hundredths",
    "thousandths",
    "% cl",
    "% c.l",
    "confidence level",
    "x 100",
];

/// Phrases that do so if a number follows.
const BEFORE_UNITS: [&str; 6] =
    ["units of", "multiplied by", "divided by", "scaled by", "a factor of", "times"];

/// Phrases that give the values one scale, without blanks.
const OF_ONE_SCALE: [&str; 5] = ["evolvedto", "atq2=", "atq^2=", "atq²=", "atq**2="];

fn gives_unit(text: &str) -> bool {
    let is_unit = |rest: &str| {
        rest.trim_start().starts_with(['1', '%']) || rest.trim_start().starts_with("0.")
    };
    OF_UNITS.iter().any(|phrase| text.contains(phrase))
        || BEFORE_UNITS.iter().any(|phrase| text.split(phrase).skip(1).any(is_unit))
}

/// What a statement means, given what a column of its name would.
pub(super) fn statement(field: &Field, as_column: Meaning, is_above: bool) -> Meaning {
    let (cell, role) = (&field.cells[0], as_column.role);
    let is_cut = without_mean(&field.name).ends_with(['<', '>', '≤', '≥', '!']);
    let is_one_value = match role {
        Role::Q2 | Role::Q => scale(field).is_some(),
        Role::Target => cell.text.parse::<Target>().is_ok(),
        Role::Hadron => cell.text.parse::<Hadron>().is_ok(),
        Role::Observable => {
            let stem = heading(&cell.text).stem().to_owned();
            ValueName::of_stem(&stem).is_some() || is_other_quantity(&stem)
        }
        Role::Reaction | Role::Experiment | Role::DataSet | Role::Label => true,
        _ => cell.number.is_some(),
    };
    match role {
        // The range of the beam's energy, or a cut that the events passed.
        Role::BeamEnergy | Role::W | Role::W2 | Role::Y if is_cut || !is_one_value => {
            Meaning::of(Role::Label)
        }
        Role::Error(..) if ["%", "percent", "relative"].contains(&&*cell.text.to_lowercase()) => {
            Meaning::of(Role::Unused)
                .doubted("may give a unit, which belongs in the name of a column", &["unused"])
        }
        Role::Unused => as_column,
        _ if is_cut || !is_one_value => Meaning::of(Role::Unused),
        Role::Label => Meaning::of(role),
        // These are cuts too, as a row's own x is inside them.
        Role::XLow | Role::XHigh => Meaning::of(Role::Label),
        Role::Error(..)
        | Role::Factor
        | Role::F1
        | Role::Value(_)
        | Role::Matrix
        | Role::Correlation => as_column.doubted(
            "may be in the numbers already, or be meant to change them",
            &[&role.to_string(), "unused"],
        ),
        _ if !is_above => as_column.doubted(
            "is among the rows. If it is not meant for all of them, make it a column",
            &[&role.to_string(), "unused"],
        ),
        _ => as_column,
    }
}

/// The Q² that a statement gives, whose value may have a unit.
pub(super) fn scale(field: &Field) -> Option<f64> {
    Heading::scale_in(&format!("{}={}", without_mean(&field.name), field.cells[0].text))
}

/// Refuses if a field that is not used says something else than `rows` were taken to be. The
/// `assumed` parts of them are those that the table has no field for.
pub(super) fn check_unused(
    roles: &Roles,
    rows: &[Measurement],
    assumed: ValueName,
) -> Result<(), Error> {
    for place in roles
        .those(|meaning| !meaning.role.is_used() && !meaning.is_given() && meaning.note.is_none())
    {
        let field = roles.field(place);
        let is_unused = roles.meanings[place].role == Role::Unused;
        let refuse = |cause: &str, role: &[&'static str]| {
            let choices: Vec<_> =
                role.iter().chain(&["unused"]).map(|&role| (place, role)).collect();
            Err(roles.unclear(format!("{} {cause}", roles.listed(&[place])), &choices))
        };
        let texts =
            || field.cells.iter().filter(|cell| !cell.is_blank()).map(|cell| cell.text.as_str());
        if is_unused
            && !field.is_numeric()
            && let Some(role) = role_of_cells(texts(), rows)
        {
            return refuse(
                &format!("names another {role} than the rows are taken to have"),
                &[role],
            );
        }
        if field.is_comment() {
            let text = format!("{} {}", field.name, texts().collect::<String>()).to_lowercase();
            if is_unused && gives_unit(&text) {
                return refuse("may give a unit, which belongs in the name of a column", &[]);
            }
            let is_unread = |stems: &[&str]| is_unused && stems.contains(&&*roles.stems[place]);
            if assumed.target.is_some() && is_unread(&["target", "tar"])
                || assumed.observable.is_some() && is_unread(&["obs", "observable"])
            {
                return refuse("is not understood, and nothing else in the table says that", &[]);
            }
            let shown =
                format!("{}={}", field.name, field.cells[0].text).to_lowercase().replace(' ', "");
            let first_q2 = rows.first().map(Measurement::q2);
            if OF_ONE_SCALE.iter().any(|phrase| shown.contains(phrase))
                && rows.iter().any(|row| Some(row.q2()) != first_q2)
            {
                return refuse("may mean that the values are not at the Q² of their rows", &[]);
            }
            // Among the rows it may be the title or the header of a second table.
            let is_title = field.kind == FieldKind::Prose { is_among_rows: true };
            let uniform = rows
                .first()
                .map(name_of)
                .filter(|&first| rows.iter().all(|row| name_of(row) == first));
            if let Some(what) =
                contradiction(&text, uniform.filter(|_| is_title).unwrap_or(assumed))
            {
                return refuse(
                    &format!("names another {what} than the rows are taken to have"),
                    &[],
                );
            }
        }
    }
    Ok(())
}

/// The role that all of `texts` would suit, if one of them then differs from every row.
fn role_of_cells<'a>(
    texts: impl Iterator<Item = &'a str>,
    rows: &[Measurement],
) -> Option<&'static str> {
    let mut distinct: Vec<_> = texts.collect();
    distinct.sort_unstable();
    distinct.dedup();
    let differs = |agrees: &dyn Fn(&str, &Measurement) -> Option<bool>| {
        let each = distinct.iter().map(|text| {
            agrees(text, rows.first()?)?;
            Some(rows.iter().any(|row| agrees(text, row) == Some(true)))
        });
        each.collect::<Option<Vec<_>>>().is_some_and(|each| each.contains(&false))
    };
    let observable = |text: &str, row: &Measurement| {
        let heading = heading(text);
        let named = ValueName::of_stem(heading.stem()).map(|name| name.agrees_with(name_of(row)));
        named.or(is_other_quantity(heading.stem()).then_some(false))
    };
    if differs(&|text, row| Some(text.parse::<Target>().ok()? == row.target())) {
        Some("target")
    } else if differs(&|text, row| Some(Some(text.parse::<Hadron>().ok()?) == row.hadron())) {
        Some("hadron")
    } else {
        differs(&observable).then_some("observable")
    }
}

fn name_of(row: &Measurement) -> ValueName {
    ValueName {
        observable: Some(row.observable()),
        target: Some(row.target()),
        hadron: row.hadron(),
    }
}

/// What a sentence names only otherwise than it was `assumed`.
fn contradiction(text: &str, assumed: ValueName) -> Option<&'static str> {
    let text = ["x*g1", "x·g1", "x times g1"]
        .iter()
        .fold(text.to_owned(), |text, own| text.replace(own, "xg1"));
    let words: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).collect();
    let names_other = words.iter().any(|word| is_other_quantity(word) && *word != "all");
    // A single letter is no name in a sentence.
    let as_target = |word: &&str| {
        let named = word.parse().ok().filter(|_| word.len() > 1);
        named.or_else(|| ValueName::of_stem(word)?.target)
    };
    let targets: Vec<Target> = words.iter().filter_map(as_target).collect();
    let observables: Vec<Observable> =
        words.iter().filter_map(|word| ValueName::of_stem(word)?.observable).collect();
    if assumed.target.is_some_and(|own| !targets.is_empty() && !targets.contains(&own)) {
        Some("target")
    } else {
        assumed
            .observable
            .filter(|own| (names_other || !observables.is_empty()) && !observables.contains(own))
            .map(|_| "observable")
    }
}
