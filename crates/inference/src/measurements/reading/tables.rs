//! The sheets of one file together.

use std::collections::BTreeSet;

use super::meaning::Roles;
use super::role::Role;
use super::{Choices, rows};
use crate::measurements::formats::sheet::{Field, FieldKind, Sheet};
use crate::{Data, Error, Measurement, Warning};

/// The measurements of a file. Each sheet is a data set of its own, or several.
pub(crate) fn read(mut sheets: Vec<Sheet>, choices: &Choices) -> Result<Data, Error> {
    lend_kinematics(&mut sheets, choices);
    let mut each =
        sheets.iter().map(|sheet| rows::read(sheet, choices)).collect::<Result<Vec<_>, _>>()?;
    take_one_of_the_same_events(&mut each);
    Ok(each.into_iter().fold(Data::default(), Data::with))
}

/// HEPData often has the mean x, Q² or y of a bin as a dependent variable, which is for the others.
/// So is an F1 that the user has given that role.
fn lend_kinematics(sheets: &mut Vec<Sheet>, choices: &Choices) {
    let kinematic = |sheet: &Sheet| {
        let place = sheet.fields.iter().position(|field| field.kind == FieldKind::Dependent)?;
        let role = Roles::new(sheet, choices).meanings[place].role;
        let is_kinematic =
            [Role::X, Role::Q2, Role::Q, Role::Y, Role::F1, Role::Factor].contains(&role);
        is_kinematic.then(|| Field { kind: FieldKind::Column(None), ..sheet.fields[place].clone() })
    };
    let lent: Vec<_> = sheets.iter().map(kinematic).collect();
    if lent.iter().all(Option::is_some) {
        return;
    }
    let mut is_lent = lent.iter().map(Option::is_some);
    sheets.retain(|_| is_lent.next() == Some(false));
    for sheet in sheets {
        let own = lent.iter().flatten().filter(|field| field.cells.len() == sheet.lines.len());
        let own: Vec<_> = own.cloned().collect();
        sheet.fields.splice(0..0, own);
    }
}

/// g1 and the asymmetries of the same events are one measurement. The first of g1, A1, g1/F1 and A∥
/// is kept. Where one sheet is evolved to a single scale, x alone tells.
fn take_one_of_the_same_events(each: &mut [Data]) {
    let is_evolved = |data: &Data| {
        data.measurements.len() > 1
            && data.measurements.windows(2).all(|pair| pair[0].q2() == pair[1].q2())
    };
    let by_x_alone = each.len() > 1 && each.iter().any(is_evolved) && !each.iter().all(is_evolved);
    let events = |row: &Measurement| {
        let q2 = (!by_x_alone).then(|| row.q2().to_bits());
        (
            row.experiment().to_owned(),
            row.data_set.label.clone(),
            row.target(),
            row.hadron(),
            row.x().to_bits(),
            q2,
        )
    };
    let all = each.iter().flat_map(|data| &data.measurements).filter(|row| row.value().is_some());
    // The last observable displaces none, and most files have no other.
    let last = each.iter().flat_map(|data| &data.measurements).map(Measurement::observable).max();
    let rivals = all.filter(|row| Some(row.observable()) < last);
    let known: BTreeSet<_> = rivals.map(|row| (events(row), row.observable())).collect();
    let better = |row: &Measurement| {
        let (found, observable) = known.range((events(row), crate::Observable::G1)..).next()?;
        (*found == events(row) && *observable < row.observable()).then_some(*observable)
    };
    let mut seen = BTreeSet::new();
    for data in each {
        let file = data.readings[0].file().to_owned();
        let dropped: Vec<_> =
            data.measurements.extract_if(.., |row| better(row).is_some()).collect();
        if let Some(first) = dropped.first() {
            let (own, kept) = (first.observable(), better(first).unwrap_or(first.observable()));
            let reason = format!("of {own}, as the file has {kept} of the same events");
            let line = first.origin().map_or(0, |origin| origin.line());
            // What else is said of a table that is not taken would only distract.
            if data.measurements.is_empty() {
                data.warnings.clear();
            }
            data.warnings.push(Warning::LeftOut {
                file: file.clone(),
                count: dropped.len(),
                line,
                reason,
            });
            data.readings[0].points = data.measurements.len();
        }
        let points: Vec<_> = data
            .measurements
            .iter()
            .map(|row| (row.target(), row.hadron(), row.x().to_bits()))
            .collect();
        if points.len() > 1 && !seen.insert(points) {
            let note = "it has the target and the values of x of an earlier table of the file: if it is of the same events, they count twice".to_owned();
            data.warnings.push(Warning::Reading { file, note });
        }
    }
}
