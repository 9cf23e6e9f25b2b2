//! Tables of results, in each form that they are written in.

use serde_json::{Map, Value};

use crate::markup;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum TableCell {
    Text(String),
    /// A number, and the decimals to show.
    Number(f64, usize),
    /// A small number, shown as the power of ten above it: its own digits are mostly rounding.
    Order(f64),
    /// A number, its error, and the decimals to show.
    Measured(f64, f64, usize),
    /// A mean and its standard deviation, which is shown to two digits.
    Band(f64, f64),
}

impl From<&str> for TableCell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl TableCell {
    /// The markup to show. The error in parentheses is in units of the last digit, rounded up.
    pub fn shown(&self) -> String {
        match *self {
            Self::Text(ref text) => return text.clone(),
            Self::Number(value, decimals) => format!("{value:.decimals$}"),
            Self::Order(value) => return format!("$< 10^{{−{}}}$", (-value.log10()).floor()),
            Self::Measured(value, error, decimals) => {
                let units = (error * 10_f64.powi(decimals as i32) - 1e-9).ceil().max(1.0);
                format!("{value:.decimals$}({units})")
            }
            Self::Band(mean, sigma) => {
                let decimals = (1.0 - sigma.log10().floor()).max(0.0) as usize;
                format!("{mean:.decimals$} ± {sigma:.decimals$}")
            }
        }
        .replace('-', "−")
    }
}

#[derive(Debug, Clone)]
pub(crate) struct ResultTable {
    pub name: &'static str,
    /// Each column's name in CSV and JSON, and its heading.
    columns: Vec<(String, String)>,
    rows: Vec<Vec<TableCell>>,
}

impl ResultTable {
    pub fn new<K: ToString, H: ToString>(
        name: &'static str,
        columns: impl IntoIterator<Item = (K, H)>,
    ) -> Self {
        let columns = columns.into_iter().map(|(key, title)| (key.to_string(), title.to_string()));
        Self { name, columns: columns.collect(), rows: Vec::new() }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = TableCell>) {
        let row: Vec<_> = row.into_iter().collect();
        assert_eq!(row.len(), self.columns.len(), "a row of {} has the wrong length", self.name);
        self.rows.push(row);
    }

    /// The headings and then each row, through `convert`.
    fn lines(&self, convert: impl Fn(&str) -> String) -> (Vec<String>, Vec<Vec<String>>) {
        let row = |row: &Vec<TableCell>| row.iter().map(|cell| convert(&cell.shown())).collect();
        let headings = self.columns.iter().map(|(_, title)| convert(title)).collect();
        (headings, self.rows.iter().map(row).collect())
    }

    pub fn markdown(&self) -> String {
        let (headings, rows) = self.lines(|text| markup::html(text).replace('|', "\\|"));
        let rule = vec!["---".to_owned(); headings.len()];
        let lines = [headings, rule].into_iter().chain(rows);
        lines.map(|cells| format!("| {} |\n", cells.join(" | "))).collect()
    }

    pub fn html(&self) -> String {
        let (headings, rows) = self.lines(markup::html);
        let row = |cells: Vec<String>| format!("<tr><td>{}</td></tr>\n", cells.join("</td><td>"));
        let body: String = rows.into_iter().map(row).collect();
        format!("<table>\n<tr><th>{}</th></tr>\n{body}</table>\n", headings.join("</th><th>"))
    }

    pub fn latex(&self) -> String {
        let (headings, rows) = self.lines(|text| markup::latex(text).replace('−', "$-$"));
        let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
        let (layout, body) =
            ("r".repeat(headings.len()), rows.into_iter().map(line).collect::<String>());
        let headings = line(headings);
        format!(
            "\\begin{{tabular}}{{{layout}}}\n\\hline\n{headings}\\hline\n{body}\\hline\n\\end{{tabular}}\n"
        )
    }

    pub fn terminal(&self) -> String {
        let (headings, rows) = self.lines(markup::plain);
        let lines: Vec<_> = [headings].into_iter().chain(rows).collect();
        let width = |n: usize| lines.iter().map(|line| line[n].chars().count()).max().unwrap_or(0);
        let padded = |(n, cell): (usize, &String)| format!("{cell:>0$}", width(n) + 2);
        lines
            .iter()
            .map(|line| line.iter().enumerate().map(padded).collect::<String>() + "\n")
            .collect()
    }

    /// Each row at full precision. A column with errors is followed by `<name>_error`, and one
    /// with bands by `<name>_sigma`.
    pub fn records(&self) -> Vec<Map<String, Value>> {
        let has_errors =
            |n: usize| self.rows.iter().any(|row| matches!(row[n], TableCell::Measured(..)));
        let record = |row: &Vec<TableCell>| {
            let mut record = Map::new();
            for (n, ((key, _), cell)) in self.columns.iter().zip(row).enumerate() {
                let (value, error) = match *cell {
                    TableCell::Text(ref text) if text.is_empty() => (Value::Null, Value::Null),
                    TableCell::Text(ref text) => (markup::plain(text).into(), Value::Null),
                    TableCell::Number(value, _) | TableCell::Order(value) => {
                        (value.into(), Value::Null)
                    }
                    TableCell::Measured(value, error, _) => (value.into(), error.into()),
                    TableCell::Band(mean, _) => (mean.into(), Value::Null),
                };
                record.insert(key.clone(), value);
                record.extend(has_errors(n).then(|| (format!("{key}_error"), error)));
                if let TableCell::Band(_, sigma) = *cell {
                    record.insert(format!("{key}_sigma"), sigma.into());
                }
            }
            record
        };
        self.rows.iter().map(record).collect()
    }

    pub fn csv(&self) -> Vec<u8> {
        let records = self.records();
        let field = |value: &Value| match value {
            Value::String(text) => text.clone(),
            Value::Null => String::new(),
            number => number.to_string(),
        };
        let header = records.first().map(|record| record.keys().cloned().collect());
        csv(header
            .into_iter()
            .chain(records.iter().map(|record| record.values().map(field).collect())))
    }
}

/// The numbers that a figure shows, by column. A value that is not finite is an empty field.
#[derive(Debug, Clone, Default)]
pub(crate) struct Plotted(Vec<(String, Vec<f64>)>);

impl Plotted {
    /// Records a column, and hands it back for drawing.
    pub fn column(
        &mut self,
        name: impl ToString,
        values: impl IntoIterator<Item = f64>,
    ) -> Vec<f64> {
        let values: Vec<f64> = values.into_iter().collect();
        self.0.push((name.to_string(), values.clone()));
        values
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn csv(&self) -> Vec<u8> {
        let length = self.0.iter().map(|(_, values)| values.len()).max().unwrap_or(0);
        let field = |value: Option<&f64>| {
            value
                .filter(|value| value.is_finite())
                .map_or(String::new(), |value| format!("{value:?}"))
        };
        let row = |n: usize| self.0.iter().map(|(_, values)| field(values.get(n))).collect();
        let header = self.0.iter().map(|(name, _)| name.clone()).collect();
        csv([header].into_iter().chain((0..length).map(row)))
    }
}

fn csv(rows: impl Iterator<Item = Vec<String>>) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).expect("the rows are of one length, and go to memory");
    }
    writer.into_inner().expect("writing to memory cannot fail")
}
