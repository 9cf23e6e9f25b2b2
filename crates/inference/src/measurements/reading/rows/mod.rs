//! A measurement from each row of a sheet.

mod identity;
mod kinematics;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;

pub(crate) use identity::stated_target;
use identity::{Identity, IdentityFields};
use kinematics::{AsymmetryFields, KinematicFields};

use super::error_source::ErrorSource;
use super::meaning::Roles;
use super::role::Role;
use super::value::Measured;
use super::value_name::ValueName;
use super::{Choices, comments};
use crate::measurements::formats::sheet::{FieldKind, Sheet};
use crate::measurements::matrix;
use crate::{Data, Error, Measurement, Observable, Sharing, Target, Warning};

/// Where the mean z of hadrons lies, if they are counted over the range that a fit assumes.
const USUAL_MEAN_Z: RangeInclusive<f64> = 0.3..=0.55;

/// Rows that are left out, by the reason: the first one's line, and how many there are.
#[derive(Default)]
struct LeftOut(BTreeMap<String, (usize, usize)>);

impl LeftOut {
    fn add(&mut self, reason: String, line: usize) {
        self.0.entry(reason).or_insert((line, 0)).1 += 1;
    }
}

/// All that a row is made from.
struct RowReader<'a> {
    roles: &'a Roles<'a>,
    kinematics: KinematicFields,
    of_asymmetry: AsymmetryFields,
    sources: Vec<ErrorSource>,
    factor: Option<usize>,
    experiment: Option<usize>,
    data_set: Option<usize>,
}

/// The measurements of one sheet, with its reading.
pub(super) fn read(sheet: &Sheet, choices: &Choices) -> Result<Data, Error> {
    let mut roles = Roles::new(sheet, choices);
    let dependent = sheet.fields.iter().position(|field| field.kind == FieldKind::Dependent);
    if let Some(other) =
        dependent.filter(|&place| !matches!(roles.meanings[place].role, Role::Value(_)))
    {
        return Ok(nothing_from(roles, other));
    }
    let measured = roles.choose_value(choices.is_planned)?;
    let (mut left_out, mut notes) = (LeftOut::default(), Vec::new());
    let values = (0..sheet.lines.len())
        .map(|row| measured.field.map_or(Ok(None), |place| roles.optional_number(place, row)));
    let values = values.collect::<Result<Vec<_>, _>>()?;

    let (stated, assumed) = identify(&mut roles, measured, &values, choices, &mut left_out)?;
    let has_asymmetry = stated.iter().any(|(_, name)| name.observable != Some(Observable::G1));
    if assumed.observable.is_some()
        && choices.observable.is_none()
        && measured.field.is_some()
        && roles.with_role(Role::Factor).is_empty()
    {
        notes.push(
            "nothing says which observable the values are, so they are taken for g1".to_owned(),
        );
    }
    let (kinematics, of_asymmetry) =
        (KinematicFields::new(&mut roles)?, AsymmetryFields::new(&mut roles, has_asymmetry)?);
    notes.extend(
        kinematics.takes_centres().then(|| "x is taken to be the centre of its bin".to_owned()),
    );
    roles.check_doubts()?;
    let sources = roles.error_sources(measured, &values)?;
    let (experiment, data_set) = name_fields(&mut roles)?;
    let reader = RowReader {
        factor: roles.only(Role::Factor)?,
        roles: &roles,
        kinematics,
        of_asymmetry,
        sources,
        experiment,
        data_set,
    };

    let mut rows = Vec::new();
    for (row, name) in stated {
        match reader.measurement(row, name, values[row])? {
            Some(measurement) => rows.push((row, measurement)),
            None => left_out
                .add("at x of 1 or more, which only a nucleus allows".to_owned(), sheet.lines[row]),
        }
    }
    check_inclusive(&roles, &rows)?;
    notes.extend(check_z_alone(&roles, &rows)?);
    notes.extend(reader.of_asymmetry.notes(&roles, &rows));
    correlate(&roles, &mut rows)?;
    let mut measurements: Vec<_> = rows.into_iter().map(|(_, measurement)| measurement).collect();
    comments::check_unused(&roles, &measurements, assumed)?;
    if choices.is_planned {
        measurements.iter_mut().for_each(|measurement| measurement.value = None);
    }

    let mut warnings =
        [sheet.warnings.clone(), roles.unused(), roles.constant_percentages(&reader.sources)]
            .concat();
    warnings.extend(notes.into_iter().map(|note| Warning::Reading { file: sheet.title(), note }));
    let warning =
        |(reason, (line, count))| Warning::LeftOut { file: sheet.title(), count, line, reason };
    warnings.extend(left_out.0.into_iter().map(warning));
    Ok(Data { readings: vec![roles.reading(measurements.len())], measurements, warnings })
}

/// A HEPData variable that is not one which can be fitted.
fn nothing_from(mut roles: Roles, dependent: usize) -> Data {
    let (sheet, name) = (roles.sheet, roles.listed(&[dependent]));
    let is_given = roles.meanings[dependent].is_given();
    roles
        .meanings
        .iter_mut()
        .for_each(|meaning| (meaning.role, meaning.note) = (Role::Unused, None));
    let reason = format!(
        "of {name}, which is no observable that can be fitted. If it is one, give it its role"
    );
    let warning = Warning::LeftOut {
        file: sheet.title(),
        count: sheet.lines.len(),
        line: sheet.lines[0],
        reason,
    };
    Data {
        measurements: Vec::new(),
        warnings: Vec::from_iter((!is_given).then_some(warning)),
        readings: vec![roles.reading(0)],
    }
}

/// Each row that is a measurement, with its observable, target and hadron. Beside them is what had
/// to be assumed of any.
fn identify(
    roles: &mut Roles,
    measured: Measured,
    values: &[Option<f64>],
    choices: &Choices,
    left_out: &mut LeftOut,
) -> Result<(Vec<(usize, ValueName)>, ValueName), Error> {
    let (fields, sheet) = (IdentityFields::new(roles, measured), roles.sheet);
    // y and the beam's energy are what an asymmetry needs, and g1 does not.
    let may_be_asymmetry = roles.is_jam
        && measured.field.is_none()
        && [Role::Y, Role::BeamEnergy].iter().any(|&role| !roles.with_role(role).is_empty());
    let usual = ValueName {
        observable: choices.observable.or((!may_be_asymmetry).then_some(Observable::G1)),
        target: choices.target,
        hadron: None,
    };
    let (mut rows, mut assumed) = (Vec::new(), ValueName::default());
    let mut above = None;
    for (row, &line) in sheet.lines.iter().enumerate() {
        // Most rows repeat the words of the one above, which are slow to take apart.
        let repeated = above.filter(|_| fields.are_alike(roles, [row - 1, row]));
        let identity = repeated.map_or_else(|| fields.of_row(roles, row), Ok)?;
        above = Some(identity.clone());
        let name = match identity {
            Identity::Other(name) => {
                left_out
                    .add(format!("of {name:?}, which is no observable that can be fitted"), line);
                continue;
            }
            Identity::Known(_)
                if values[row].is_none() && sheet.is_hepdata() && !choices.is_planned =>
            {
                left_out.add("with an empty bin".to_owned(), line);
                continue;
            }
            Identity::Known(name) => name,
        };
        let whole = name.or(usual);
        assumed.observable =
            assumed.observable.or(usual.observable.filter(|_| name.observable.is_none()));
        assumed.target = assumed.target.or(usual.target.filter(|_| name.target.is_none()));
        let text = fields.target_text(roles, row);
        let blame = |cause| Err(sheet.origin(row).blame(cause));
        match (whole.observable, whole.target) {
            // An empty cell among the targets is a gap, and no table that does not say.
            _ if name.target.is_none() && text.is_some() => {
                return blame(Error::UnknownTarget { name: String::new() });
            }
            (_, None) => return Err(Error::NoTarget { file: sheet.title() }),
            (None, _) => return Err(Error::NoObservable { file: sheet.title() }),
            (Some(Observable::G1), Some(Target::Helium3)) => {
                return blame(Error::G1OfHelium { name: text.unwrap_or("he3").to_owned() });
            }
            _ => rows.push((row, whole)),
        }
    }
    Ok((rows, assumed))
}

/// The fields that name a row's experiment and its data set. Alone, the latter names both.
fn name_fields(roles: &mut Roles) -> Result<(Option<usize>, Option<usize>), Error> {
    // Beside an experiment, JAM's `col` only splits it.
    if roles.with_role(Role::Experiment).len() > 1 && roles.with_role(Role::DataSet).is_empty() {
        let col = roles
            .with_role(Role::Experiment)
            .into_iter()
            .find(|&place| roles.stems[place] == "col");
        col.into_iter().for_each(|place| roles.meanings[place].role = Role::DataSet);
    }
    for role in [Role::Experiment, Role::DataSet] {
        let found = roles.with_role(role);
        let first = found
            .iter()
            .copied()
            .find(|&place| !roles.field(place).is_comment())
            .or(found.first().copied());
        for place in found
            .into_iter()
            .filter(|&place| Some(place) != first && roles.sheet.fields[place].is_comment())
            .collect::<Vec<_>>()
        {
            roles.meanings[place].set_aside(Role::Unused, "the rows have a name already");
        }
    }
    for place in roles.those(|meaning| [Role::Experiment, Role::DataSet].contains(&meaning.role)) {
        let cells = &roles.field(place).cells;
        let gap = cells.iter().position(|cell| cell.text.is_empty());
        if let Some(row) = gap.filter(|_| cells.iter().any(|cell| !cell.text.is_empty())) {
            let cause = format!(
                "line {}: {} is empty, and may be meant as above it: fill it",
                roles.sheet.lines[row],
                roles.listed(&[place])
            );
            return Err(Error::Columns { file: roles.sheet.title(), cause });
        }
    }
    let data_set = roles.only(Role::DataSet)?;
    Ok((roles.only(Role::Experiment)?.or(data_set), data_set))
}

impl RowReader<'_> {
    /// `None` for a row at x ≥ 1 on a nucleus.
    fn measurement(
        &self,
        row: usize,
        name: ValueName,
        value: Option<f64>,
    ) -> Result<Option<Measurement>, Error> {
        let (roles, origin) = (self.roles, self.roles.sheet.origin(row));
        let (observable, target) =
            name.observable.zip(name.target).expect("every row was identified");
        let (x, q2) = self.kinematics.x_and_q2(roles, row)?;
        if (1.0..target.nucleons()).contains(&x) && observable != Observable::G1 {
            return Ok(None);
        }
        let (kinematics, f1) = match observable {
            Observable::G1 => Default::default(),
            _ => {
                self.of_asymmetry.check_f1(roles, target)?;
                self.of_asymmetry.of_row(roles, row)?
            }
        };
        let factor =
            self.factor.map(|place| roles.optional_number(place, row)).transpose()?.flatten();
        // A∥ is A1 times a depolarisation, which F1 does not give.
        let factor = factor.or(f1.filter(|_| observable != Observable::AParallel).map(f64::recip));
        let file = Path::new(&*origin.file);
        let experiment = self
            .text(self.experiment, row)
            .unwrap_or_else(|| file.file_stem().unwrap_or_default().to_string_lossy().into_owned());
        let made = || {
            let mut own = Measurement::without_errors(&experiment, target, x, q2)?
                .with_observable(observable);
            for source in &self.sources {
                own.uncertainties.extend(source.at(roles, row, value)?);
            }
            if let Some(value) = value {
                own = own.with_value(value)?;
            }
            if let Some(factor) = factor {
                own = own.with_factor(factor)?;
            }
            // With no independent error at all, a matrix may still give one.
            let has_errors = own.of_kind(Sharing::is_independent).next().is_some();
            let sigma = own.in_quadrature(Sharing::is_independent, 1.0);
            crate::error::require("the error", sigma, sigma > 0.0 || !has_errors, "above zero")?;
            Ok(own)
        };
        let mut own: Measurement = made().map_err(|cause| origin.blame(cause))?;
        (own.hadron, own.kinematics, own.origin) = (name.hadron, kinematics, Some(origin));
        own.data_set.label = self.text(self.data_set, row);
        Ok(Some(own))
    }

    /// A name. One that is a whole number has no decimals, however it was stored.
    fn text(&self, place: Option<usize>, row: usize) -> Option<String> {
        let cell = self.roles.field(place?).cell(row);
        let text =
            cell.text.strip_suffix(".0").filter(|_| cell.number.is_some()).unwrap_or(&cell.text);
        (!text.is_empty()).then(|| text.to_owned())
    }
}

/// A row with a z is semi-inclusive, and must say of which hadron.
fn check_inclusive(roles: &Roles, rows: &[(usize, Measurement)]) -> Result<(), Error> {
    let is_z = |&place: &usize| {
        let meaning = &roles.meanings[place];
        let is_named = ["z", "zmin", "zmax", "zlow", "zhigh"].contains(&&*roles.stems[place]);
        [Role::ZMin, Role::ZMax].contains(&meaning.role) || is_named && !meaning.is_given()
    };
    let fields: Vec<_> = (0..roles.meanings.len()).filter(is_z).collect();
    let has_z = |row: usize| fields.iter().any(|&place| !roles.field(place).cell(row).is_blank());
    if rows.iter().any(|(row, own)| own.hadron().is_none() && has_z(*row)) {
        let cause = format!(
            "{} makes a row semi-inclusive, and nothing names its hadron",
            roles.listed(&fields[..1])
        );
        return Err(roles.one_too_many(cause, &fields[..1]));
    }
    Ok(())
}

/// A z with no range is harmless only as the mean over the usual one. A table in bins of z is
/// refused, and for any other this gives a note. JAM's `Z` is known to be a mean, and needs none.
fn check_z_alone(roles: &Roles, rows: &[(usize, Measurement)]) -> Result<Option<String>, Error> {
    let is_z = |&place: &usize| roles.stems[place] == "z" && !roles.meanings[place].is_given();
    let mut note = None;
    for place in (0..roles.meanings.len()).filter(is_z) {
        let name = roles.listed(&[place]);
        for (row, _) in rows.iter().filter(|(_, own)| own.z_range().is_none()) {
            let cell = roles.field(place).cell(*row);
            if cell.is_blank() {
                continue;
            }
            if !cell.number.is_some_and(|z| USUAL_MEAN_Z.contains(&z)) {
                let cause = format!(
                    "line {}: {name} is {}, which is no mean over the usual range of z. Bins of z \
                     need the columns z_min and z_max, and without them that range is assumed",
                    roles.sheet.lines[*row], cell.text
                );
                return Err(roles.unclear(cause, &[(place, "label")]));
            }
            note = Some(format!(
                "{name} is taken for a mean, and is not used. Bins of z need z_min and z_max"
            ));
        }
    }
    Ok(note.filter(|_| !roles.is_jam))
}

/// Gives the rows the correlations that the table itself holds, as a printed table does.
fn correlate(roles: &Roles, rows: &mut [(usize, Measurement)]) -> Result<(), Error> {
    let (columns, label) = (roles.with_role(Role::Correlation), roles.only(Role::Matrix)?);
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (row, measurement) in rows.iter_mut().filter(|_| !columns.is_empty()) {
        let numbers = columns.iter().map(|&place| roles.optional_number(place, *row));
        let numbers: Vec<_> =
            numbers.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
        if !numbers.is_empty() {
            let name = label.map(|place| &roles.field(place).cell(*row).text);
            groups.entry(name).or_default().push((measurement, numbers));
        }
    }
    groups.into_values().try_for_each(|group| matrix::correlate_rows(&roles.sheet.title(), group))
}
