//! HEPData's YAML: independent variables with bins, and dependent ones with qualifiers and errors.

use std::collections::{BTreeMap, HashMap};

use helicity_table::{MOST_CELLS, Text};
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::{Yaml, YamlLoader};

use super::sheet::{Field, FieldCell, FieldKind, Format, Sheet, Side};
use crate::{Error, Warning};

/// HEPData nests seven deep.
const MOST_DEPTH: usize = 32;

/// An alias to a text counts as one value for each this many bytes.
const BYTES_IN_A_VALUE: usize = 32;

pub(crate) fn recognises(text: &Text) -> bool {
    let starts =
        |line: &str| line.trim_start_matches(['{', ' ', '"']).starts_with("dependent_variables");
    text.contents().lines().any(starts) || text.contents().contains("\"dependent_variables\"")
}

/// Whether it is the JSON that HEPData's own pages use, which is another format.
pub(crate) fn is_web_json(text: &Text) -> bool {
    let contents = text.contents();
    contents.trim_start().starts_with('{')
        && ["\"headers\"", "\"x_count\""].iter().all(|key| contents.contains(key))
}

/// A sheet for each dependent variable of each document.
pub(crate) fn sheets(text: &Text) -> Result<Vec<Sheet>, Error> {
    let refuse = |cause: String| Error::Columns { file: text.name().to_owned(), cause };
    check_size(text.contents()).map_err(refuse)?;
    let documents =
        YamlLoader::load_from_str(text.contents()).map_err(|cause| refuse(not_yaml(&cause)))?;
    let (mut sheets, mut cells) = (Vec::new(), 0);
    for document in &documents {
        let independent: Vec<_> =
            list(&document["independent_variables"]).iter().flat_map(independent).collect();
        let has_gap = |variable: &&Yaml| {
            list(&variable["values"]).iter().any(|bin| scalar(&bin["value"]).is_none())
        };
        let centred = |variable: &Yaml| Warning::Reading {
            file: text.name().to_owned(),
            note: format!("where a bin has no value of {}, its centre is taken", header(variable)),
        };
        let warnings: Vec<_> =
            list(&document["independent_variables"]).iter().filter(has_gap).map(centred).collect();
        let metadata =
            ["name", "description"].map(|key| Some(Field::metadata(key, &scalar(&document[key])?)));
        for variable in list(&document["dependent_variables"]) {
            let rows = list(&variable["values"]).len();
            let mut fields = [independent.clone(), dependent(variable).map_err(refuse)?].concat();
            cells += rows * fields.len();
            if cells > MOST_CELLS {
                return Err(refuse(too_large()));
            }
            let part = format!("{}, variable {}", header(variable), sheets.len() + 1);
            if let Some(other) = fields.iter().find(|field| field.cells.len() != rows) {
                let (name, count) = (&other.name, other.cells.len());
                return Err(refuse(format!("{name} has {count} values, and {part} has {rows}")));
            }
            fields.extend(list(&variable["qualifiers"]).iter().map(qualifier));
            fields.extend(metadata.iter().flatten().cloned());
            let (file, lines) = (text.name().into(), (1..=rows).collect());
            let (part, format) = (Some(part.into()), Format::HepDataYaml);
            sheets.push(Sheet { file, part, format, lines, fields, warnings: warnings.clone() });
        }
    }
    sheets.retain(|sheet| !sheet.lines.is_empty());
    if sheets.is_empty() {
        Err(refuse("it has no dependent variable with values".into()))
    } else {
        Ok(sheets)
    }
}

fn not_yaml(cause: &impl ToString) -> String {
    format!("it is no valid YAML: {}", cause.to_string())
}

fn too_large() -> String {
    format!("it is past the limit of {MOST_CELLS} values")
}

/// Counts the values that loading would make, since aliases can multiply them without bound.
fn check_size(text: &str) -> Result<(), String> {
    let mut parser = Parser::new_from_str(text);
    // The anchor of each open list or map, with the count where it opened.
    let mut open = Vec::new();
    let (mut sizes, mut count) = (HashMap::new(), 0);
    loop {
        match parser.next_token().map_err(|cause| not_yaml(&cause))?.0 {
            Event::StreamEnd => return Ok(()),
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push((anchor, count));
                count += 1;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                sizes.extend(open.pop().map(|(anchor, before)| (anchor, count - before)));
            }
            Event::Scalar(text, _, anchor, _) => {
                sizes.insert(anchor, 1 + text.len() / BYTES_IN_A_VALUE);
                count += 1;
            }
            Event::Alias(anchor) => count += sizes.get(&anchor).unwrap_or(&1),
            _ => {}
        }
        if count > MOST_CELLS {
            return Err(too_large());
        }
        if open.len() > MOST_DEPTH {
            return Err(format!("it is nested more than {MOST_DEPTH} deep"));
        }
    }
}

fn list(node: &Yaml) -> &[Yaml] {
    node.as_vec().map_or(&[], Vec::as_slice)
}

/// A value as text, or `None` if there is none. A list or map gives a text that is no number.
fn scalar(node: &Yaml) -> Option<String> {
    match node {
        Yaml::Real(text) | Yaml::String(text) => Some(text.clone()),
        Yaml::Integer(whole) => Some(whole.to_string()),
        Yaml::Boolean(is_true) => Some(is_true.to_string()),
        Yaml::Array(_) | Yaml::Hash(_) => Some("a list or map".to_owned()),
        _ => None,
    }
}

fn cell(node: &Yaml) -> FieldCell {
    FieldCell::plain(&scalar(node).unwrap_or_default())
}

/// A name with its units in brackets, as the CSV has it.
fn with_units(node: &Yaml) -> String {
    let name = scalar(&node["name"]).unwrap_or_default();
    match scalar(&node["units"]).filter(|units| !units.trim().is_empty()) {
        Some(units) => format!("{name} [{units}]"),
        None => name,
    }
}

fn header(variable: &Yaml) -> String {
    with_units(&variable["header"])
}

fn qualifier(node: &Yaml) -> Field {
    Field::statement(&with_units(node), &scalar(&node["value"]).unwrap_or_default(), true)
}

/// Its values, and the edges of its bins if it has any. As in HEPData's own export, a bin with no
/// value has that of its centre.
fn independent(variable: &Yaml) -> Vec<Field> {
    let (name, bins) = (header(variable), list(&variable["values"]));
    let value = |bin: &Yaml| match [&bin["value"], &bin["low"], &bin["high"]].map(cell) {
        [own, FieldCell { number: Some(low), .. }, FieldCell { number: Some(high), .. }]
            if own.is_blank() =>
        {
            FieldCell::plain(&format!("{:.14e}", low.midpoint(high)))
        }
        [own, ..] => own,
    };
    let field = |name, cells| Field { name, kind: FieldKind::Column(None), cells };
    let mut fields = vec![field(name.clone(), bins.iter().map(value).collect())];
    for edge in ["low", "high"] {
        if bins.iter().any(|bin| scalar(&bin[edge]).is_some()) {
            let cells = bins.iter().map(|bin| cell(&bin[edge])).collect();
            fields.push(field(format!("{name} {}", edge.to_uppercase()), cells));
        }
    }
    fields
}

/// Its values, and the two sides of each error. A label that a row repeats is numbered from 2.
fn dependent(variable: &Yaml) -> Result<Vec<Field>, String> {
    let rows = list(&variable["values"]);
    let cells = rows.iter().map(|row| cell(&row["value"])).collect();
    let mut fields = vec![Field { name: header(variable), kind: FieldKind::Dependent, cells }];
    let mut places = BTreeMap::new();
    for (row, entry) in rows.iter().enumerate() {
        let mut repeats = BTreeMap::new();
        for error in list(&entry["errors"]) {
            let label = scalar(&error["label"]).filter(|label| !label.trim().is_empty());
            let label = label.unwrap_or_else(|| "error".to_owned());
            let count = *repeats.entry(label.clone()).and_modify(|count| *count += 1).or_insert(1);
            let label = if count == 1 { label } else { format!("{label}_{count}") };
            let place = *places.entry(label.clone()).or_insert(fields.len());
            if place == fields.len() {
                if (place + 2) * rows.len() > MOST_CELLS {
                    return Err(too_large());
                }
                fields.extend([(Side::Up, '+'), (Side::Down, '-')].map(|(side, sign)| Field {
                    name: format!("{label} {sign}"),
                    kind: FieldKind::LabelledError { label: label.clone(), side },
                    cells: vec![FieldCell::default(); rows.len()],
                }));
            }
            let [up, down] = sides(error).ok_or_else(|| {
                format!("row {}: the error {label:?} has neither symerror nor asymerror", row + 1)
            })?;
            (fields[place].cells[row], fields[place + 1].cells[row]) = (up, down);
        }
    }
    Ok(fields)
}

fn sides(error: &Yaml) -> Option<[FieldCell; 2]> {
    if error["asymerror"].is_hash() {
        return Some(["plus", "minus"].map(|side| cell(&error["asymerror"][side])));
    }
    let up = FieldCell::plain(&scalar(&error["symerror"])?);
    Some([up.clone(), FieldCell { number: up.number.map(|size| -size), ..up }])
}
