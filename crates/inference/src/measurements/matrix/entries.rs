//! The entries of a matrix, from a square table or from a list with a row for each entry.

use nalgebra::DMatrix;

use super::MOST_CORRELATED;
use crate::Target;
use crate::measurements::formats::sheet::{Field, FieldKind, Sheet};
use crate::measurements::reading::{is_kinematic_name, stated_target};

/// A square matrix as a file has it.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Entries {
    pub numbers: DMatrix<f64>,
    /// The x of each row, if the file labels them so. They rise.
    pub x: Option<Vec<f64>>,
    pub target: Option<Target>,
}

/// The two columns of labels and the one of entries, if a sheet has that form. HEPData adds the
/// edges of the labels' bins.
fn list_columns(sheet: &Sheet) -> Option<[&Field; 3]> {
    let is_edge = |field: &Field| field.name.ends_with(" LOW") || field.name.ends_with(" HIGH");
    let is_own = |field: &&Field| {
        matches!(field.kind, FieldKind::Column(_) | FieldKind::Dependent) && !is_edge(field)
    };
    let columns: [&Field; 3] =
        sheet.fields.iter().filter(is_own).collect::<Vec<_>>().try_into().ok()?;
    let [rows, others] = [columns[0], columns[1]].map(labels);
    (rows.as_ref().is_some_and(|rows| rows.len() > 1 && rows.len() < sheet.lines.len())
        && rows == others)
        .then_some(columns)
}

/// Whether a sheet is a matrix, with a row for each pair of points.
pub(crate) fn is_list_of_entries(sheet: &Sheet) -> bool {
    list_columns(sheet).is_some_and(|[rows, columns, _]| {
        rows.name == columns.name
            || !is_kinematic_name(&rows.name)
            || !is_kinematic_name(&columns.name)
    })
}

/// The different numbers of a column, rising.
fn labels(field: &Field) -> Option<Vec<f64>> {
    let mut labels = field.cells.iter().map(|cell| cell.number).collect::<Option<Vec<_>>>()?;
    labels.sort_by(f64::total_cmp);
    labels.dedup();
    Some(labels)
}

pub(super) fn of_sheet(sheet: &Sheet) -> Result<Entries, String> {
    let entry = |field: &Field, row: usize| match field.cell(row) {
        cell if cell.is_blank() => Ok(f64::NAN),
        cell => {
            let unit = if cell.is_percent {
                Some(0.01)
            } else {
                helicity_table::Heading::new(&field.name).factor()
            };
            let number = cell.number.map(|number| number * unit.unwrap_or(1.0));
            number.ok_or_else(|| {
                format!("line {}: {:?} is not a finite number", sheet.lines[row], cell.text)
            })
        }
    };
    let check_size = |size: usize| match size <= MOST_CORRELATED {
        true => Ok(DMatrix::from_element(size, size, f64::NAN)),
        false => Err(format!("its {size} rows are past the limit of {MOST_CORRELATED}")),
    };
    let rows = sheet.lines.len();
    // A square of three is no list, which would need six rows or more to be as large.
    let (numbers, x) = if let Some([first, second, values]) =
        list_columns(sheet).filter(|_| rows > 3 || sheet.is_hepdata())
    {
        let labels = labels(first).unwrap_or_default();
        let mut numbers = check_size(labels.len())?;
        for row in 0..rows {
            let place = |field: &Field| {
                labels.partition_point(|&label| Some(label) < field.cell(row).number)
            };
            let at = (place(first), place(second));
            if !numbers[at].is_nan() {
                return Err(format!("line {} repeats an entry", sheet.lines[row]));
            }
            numbers[at] = entry(values, row)?;
        }
        (numbers, unless_counting(labels))
    } else {
        let columns: Vec<_> = sheet.fields.iter().filter(|field| !field.is_comment()).collect();
        // pandas and R write the rows' labels first.
        let columns = &columns[usize::from(columns.len() == rows + 1)..];
        if columns.len() != rows {
            return Err(format!(
                "it has {rows} rows of {} numbers, and is neither square nor a list of row, column and entry",
                columns.len()
            ));
        }
        let mut numbers = check_size(rows)?;
        for (row, column) in (0..rows).flat_map(|row| (0..rows).map(move |column| (row, column))) {
            numbers[(row, column)] = entry(columns[column], row)?;
        }
        without_labels(numbers)
    };
    // One triangle is enough, whether the other is empty or zero.
    let is_zero = |triangle: DMatrix<f64>| {
        triangle
            .iter()
            .enumerate()
            .all(|(n, entry)| *entry == 0.0 || n % (triangle.nrows() + 1) == 0)
    };
    let has_zeros = is_zero(numbers.upper_triangle()) || is_zero(numbers.lower_triangle());
    let numbers = numbers.map_with_location(|i, j, own| {
        if own.is_nan() || has_zeros && own == 0.0 && !numbers[(j, i)].is_nan() {
            numbers[(j, i)]
        } else {
            own
        }
    });
    match numbers.iter().position(|number| number.is_nan()) {
        Some(gap) => Err(format!(
            "it has no entry for rows {} and {}",
            gap / numbers.nrows() + 1,
            gap % numbers.nrows() + 1
        )),
        None => Ok(Entries { numbers, x, target: stated_target(sheet) }),
    }
}

/// pandas writes a square that is labelled by x with an empty corner, and the labels beside it.
fn without_labels(numbers: DMatrix<f64>) -> (DMatrix<f64>, Option<Vec<f64>>) {
    let mut order: Vec<_> = (1..numbers.nrows()).collect();
    if !numbers[(0, 0)].is_nan() || order.iter().any(|&n| numbers[(0, n)] != numbers[(n, 0)]) {
        return (numbers, None);
    }
    order.sort_by(|&a, &b| numbers[(a, 0)].total_cmp(&numbers[(b, 0)]));
    let labels: Vec<_> = order.iter().map(|&n| numbers[(n, 0)]).collect();
    (numbers.select_rows(&order).select_columns(&order), unless_counting(labels))
}

/// Labels are values of x, unless they count the rows.
fn unless_counting(labels: Vec<f64>) -> Option<Vec<f64>> {
    Some(labels).filter(|labels| labels.windows(2).any(|pair| pair[1] - pair[0] != 1.0))
}
