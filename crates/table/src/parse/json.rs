//! JSON as a table: the output of the `helicity` command, and what pandas writes.

use serde_json::{Map, Value};

use crate::error::Cause;
use crate::limits::MOST_CELLS;
use crate::rows::{Parts, TextRow};

/// The latest version of the command's output.
const FORMAT_VERSION: f64 = 1.0;

type JsonColumns = Vec<(String, Vec<Value>)>;

pub(crate) fn recognises(text: &str) -> bool {
    let object = text.trim_start().trim_start_matches('[').trim_start().strip_prefix('{');
    let key = object.and_then(|rest| rest.trim_start().strip_prefix('"')?.split_once('"'));
    key.is_some_and(|(_, after)| after.trim_start().starts_with(':'))
}

pub(crate) fn parse(text: &str) -> Result<Parts, Cause> {
    let refuse = |cause: String| Cause::Json { cause };
    let (columns, settings) =
        match serde_json::from_str(text).map_err(|error| refuse(error.to_string()))? {
            Value::Array(records) => (of_records(&records), Vec::new()),
            Value::Object(object) => match object.get("format_version") {
                Some(version) if version.as_f64() != Some(FORMAT_VERSION) => {
                    return Err(refuse(format!(
                        "its format_version is {version}, and this release reads {FORMAT_VERSION}"
                    )));
                }
                Some(_) if object.get("measurements").is_some_and(Value::is_object) => (
                    of_columns(object["measurements"].as_object().cloned().unwrap_or_default()),
                    Vec::new(),
                ),
                Some(_) => (of_output(&object), settings(&object)),
                None => (of_columns(object), Vec::new()),
            },
            _ => (Vec::new(), Vec::new()),
        };
    let length = columns.first().map_or(0, |(_, column)| column.len());
    if columns.len() < 2 || length == 0 || columns.iter().any(|(_, column)| column.len() != length)
    {
        return Err(refuse("it does not hold two or more arrays of one length".to_owned()));
    }
    let row = |n: usize| TextRow {
        line: n + 1,
        cells: columns.iter().map(|(_, column)| cell(&column[n])).collect(),
    };
    let rows = (0..length).map(row).collect();
    Ok(Parts {
        names: Some(columns.into_iter().map(|(name, _)| name).collect()),
        rows,
        settings,
        ..Parts::default()
    })
}

fn cell(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

/// The arrays of numbers, with those of `amplitudes` and their `errors`.
fn of_output(object: &Map<String, Value>) -> JsonColumns {
    let inside = |key: &str, suffix: &'static str| {
        let entries = object.get(key).and_then(Value::as_object).into_iter().flatten();
        entries.map(move |(name, value)| (format!("{name}{suffix}"), value))
    };
    let all = object
        .iter()
        .map(|(name, value)| (name.clone(), value))
        .chain(inside("amplitudes", ""))
        .chain(inside("errors", "_error"));
    let numbers = |value: &Value| {
        value.as_array().filter(|items| items.iter().any(Value::is_number)).cloned()
    };
    all.filter_map(|(name, value)| Some((name, numbers(value)?))).collect()
}

fn settings(object: &Map<String, Value>) -> Vec<(String, String)> {
    let all = object.get("settings").and_then(Value::as_object).into_iter().flatten().chain(object);
    all.filter(|(_, value)| value.is_number() || value.is_string() || value.is_boolean())
        .map(|(key, value)| (key.clone(), cell(value)))
        .collect()
}

/// Each key holds a column: an array, or an object by row label.
fn of_columns(object: Map<String, Value>) -> JsonColumns {
    let mut labels = None;
    let column = |(name, value): (String, Value)| match value {
        Value::Array(items) => Some((name, items)),
        Value::Object(items) => {
            let labels: &Vec<String> =
                labels.get_or_insert_with(|| items.keys().cloned().collect());
            let found = labels.iter().filter_map(|label| items.get(label).cloned());
            Some((name, if items.len() == labels.len() { found.collect() } else { Vec::new() }))
        }
        _ => None,
    };
    object.into_iter().filter_map(column).collect()
}

/// Each item holds a row.
fn of_records(records: &[Value]) -> JsonColumns {
    let mut names: Vec<&String> = Vec::new();
    for name in records.iter().filter_map(Value::as_object).flat_map(Map::keys) {
        if names.len() * records.len() <= MOST_CELLS && !names.contains(&name) {
            names.push(name);
        }
    }
    names
        .into_iter()
        .map(|name| (name.clone(), records.iter().map(|record| record[name].clone()).collect()))
        .collect()
}
