//! The JSON of `helicity solve` and `helicity distribution`, as a table.

use serde_json::{Map, Value};

use super::{DecimalMark, Error, Row, Table};
use crate::output::FORMAT_VERSION;

pub fn parse(text: &str) -> Result<Table, Error> {
    let object: Map<String, Value> =
        serde_json::from_str(text).map_err(|error| Error::Json(error.to_string()))?;
    if let Some(version) = object
        .get("format_version")
        .filter(|&version| version.as_f64() != Some(FORMAT_VERSION.into()))
    {
        return Err(Error::Json(format!(
            "its format_version is {version}, and this release reads {FORMAT_VERSION}"
        )));
    }
    let amplitudes = object.get("amplitudes").and_then(Value::as_object).into_iter().flatten();
    let arrays = object
        .iter()
        .chain(amplitudes)
        .filter_map(|(name, value)| Some((name.clone(), value.as_array()?)));
    let (names, columns): (Vec<_>, Vec<_>) = arrays.unzip();
    let length = columns.first().map_or(0, |column| column.len());
    if columns.len() < 2 || length == 0 || columns.iter().any(|column| column.len() != length) {
        return Err(Error::Json("it does not hold two or more arrays of one length".to_owned()));
    }
    let row = |n: usize| Row {
        line: n + 1,
        cells: columns.iter().map(|column| column[n].to_string()).collect(),
    };
    Ok(Table {
        file: String::new(),
        numeric: vec![true; names.len()],
        marks: vec![DecimalMark::Point; names.len()],
        names: Some(names),
        rows: (0..length).map(row).collect(),
    })
}
