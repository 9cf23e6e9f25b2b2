//! Where a row was measured.

use crate::error::require;
use crate::measurements::NUCLEON_MASS;
use crate::measurements::measurement::Kinematics;
use crate::measurements::reading::comments;
use crate::measurements::reading::meaning::Roles;
use crate::measurements::reading::names::{heading, without_mean};
use crate::measurements::reading::role::Role;
use crate::{Error, Measurement, Observable, Target};

/// Two statements of x or of Q² agree if they are within this share, which rounding can explain.
const SAME: f64 = 0.02;

/// Where a row's x comes from.
enum BjorkenX {
    Stated(Vec<usize>),
    /// From the mass of the hadrons: W, or its square.
    OfMass(usize),
    CentreOfBin(usize, usize),
}

/// The fields that say where the rows are.
pub(super) struct KinematicFields {
    x: BjorkenX,
    scales: Vec<usize>,
}

impl Roles<'_> {
    /// A cell's number in the field's unit, or `None` if it is empty.
    pub fn optional_number(&self, place: usize, row: usize) -> Result<Option<f64>, Error> {
        let (cell, unit) = (self.field(place).cell(row), self.meanings[place].unit);
        match cell.number {
            Some(number) if cell.is_percent && unit.is_none_or(|unit| unit == 0.01) => {
                Ok(Some(number / 100.0))
            }
            Some(number) if !cell.is_percent => Ok(Some(unit.unwrap_or(1.0) * number)),
            _ if cell.is_blank() => Ok(None),
            _ => Err(self.no_number(place, row)),
        }
    }

    fn number(&self, place: usize, row: usize) -> Result<f64, Error> {
        self.optional_number(place, row)?.ok_or_else(|| self.no_number(place, row))
    }

    fn no_number(&self, place: usize, row: usize) -> Error {
        let field = self.field(place);
        let text = field.cell(row).text.chars().take(40).collect();
        self.sheet.origin(row).blame(Error::NotANumber { column: field.shown(), text })
    }

    fn missing(&self, name: &str) -> Error {
        let columns: Vec<_> =
            (0..self.meanings.len()).filter(|&place| !self.field(place).is_comment()).collect();
        let cause =
            format!("it needs a header with a column {name}, and has {}", self.listed(&columns));
        Error::Unclear { file: self.sheet.title(), cause, settings: vec![format!("NAME={name}")] }
    }

    /// The fields with any of `roles`. Beside a column, the mean in a comment is not one of them.
    fn statements_of(&mut self, roles: &[Role]) -> Vec<usize> {
        let found = self.those(|meaning| roles.contains(&meaning.role));
        let has_column = found.iter().any(|&place| !self.field(place).is_comment());
        for place in found {
            let field = self.field(place);
            if has_column && field.is_comment() && without_mean(&field.name) != field.name {
                self.meanings[place].set_aside(Role::Label, "it is the mean of all rows");
            }
        }
        self.those(|meaning| roles.contains(&meaning.role))
    }
}

impl KinematicFields {
    pub fn new(roles: &mut Roles) -> Result<Self, Error> {
        let (stated, scales) =
            (roles.statements_of(&[Role::X]), roles.statements_of(&[Role::Q2, Role::Q]));
        let masses = roles.those(|meaning| [Role::W, Role::W2].contains(&meaning.role));
        let mass = masses.iter().copied().find(|&place| !roles.field(place).is_comment());
        let x =
            match (mass, roles.with_role(Role::XLow).first(), roles.with_role(Role::XHigh).first())
            {
                _ if !stated.is_empty() => BjorkenX::Stated(stated),
                (Some(mass), ..) => BjorkenX::OfMass(mass),
                (_, Some(&low), Some(&high)) => BjorkenX::CentreOfBin(low, high),
                _ => return Err(roles.missing("x")),
            };
        if scales.is_empty() {
            return Err(roles.missing("q2"));
        }
        for place in roles
            .those(|meaning| [Role::W, Role::W2, Role::XLow, Role::XHigh].contains(&meaning.role))
        {
            let is_used = match x {
                BjorkenX::Stated(_) => false,
                BjorkenX::OfMass(mass) => place == mass,
                BjorkenX::CentreOfBin(low, high) => place == low || place == high,
            };
            if !is_used {
                roles.meanings[place].set_aside(Role::Label, "x does not need it");
            }
        }
        Ok(Self { x, scales })
    }

    pub fn takes_centres(&self) -> bool {
        matches!(self.x, BjorkenX::CentreOfBin(..))
    }

    pub fn x_and_q2(&self, roles: &Roles, row: usize) -> Result<(f64, f64), Error> {
        let q2 = agreed(roles, &self.scales, "scales", |place| {
            let (field, meaning) = (roles.field(place), &roles.meanings[place]);
            let is_in_words = field.is_comment() && field.cell(row).number.is_none();
            match is_in_words.then(|| comments::scale(field)).flatten() {
                Some(q2) => Ok(q2),
                None => roles
                    .number(place, row)
                    .map(|at| if meaning.role == Role::Q { at * at.abs() } else { at }),
            }
        })?;
        let x = match &self.x {
            BjorkenX::Stated(fields) => {
                agreed(roles, fields, "values of x", |place| roles.number(place, row))?
            }
            &BjorkenX::OfMass(place) => {
                let mass = roles.number(place, row)?;
                let w2 = if roles.meanings[place].role == Role::W { mass * mass } else { mass };
                q2 / (w2 - NUCLEON_MASS.powi(2) + q2)
            }
            &BjorkenX::CentreOfBin(low, high) => {
                roles.number(low, row)?.midpoint(roles.number(high, row)?)
            }
        };
        Ok((x, q2))
    }
}

/// The first of `fields` in a row, if all the others agree with it.
fn agreed(
    roles: &Roles,
    fields: &[usize],
    what: &str,
    number: impl Fn(usize) -> Result<f64, Error>,
) -> Result<f64, Error> {
    let first = number(fields[0])?;
    for &other in &fields[1..] {
        if (number(other)? - first).abs() > SAME * first.abs() {
            let pair = [fields[0], other];
            if pair.iter().all(|&place| roles.field(place).is_comment()) {
                let cause = format!(
                    "{} give different {what}: make them a column, or split the file",
                    roles.listed(&pair)
                );
                return Err(Error::Columns { file: roles.sheet.title(), cause });
            }
            return Err(
                roles.one_too_many(format!("{} give different {what}", roles.listed(&pair)), &pair)
            );
        }
    }
    Ok(first)
}

/// The fields that only an asymmetry needs.
pub(super) struct AsymmetryFields {
    y: Option<usize>,
    beam_energy: Option<usize>,
    z_min: Option<usize>,
    z_max: Option<usize>,
    f1: Option<usize>,
}

impl AsymmetryFields {
    const ROLES: [Role; 5] = [Role::Y, Role::BeamEnergy, Role::ZMin, Role::ZMax, Role::F1];

    /// `is_needed` if any row is an asymmetry. Otherwise those fields are set aside.
    pub fn new(roles: &mut Roles, is_needed: bool) -> Result<Self, Error> {
        let has_factor = !roles.with_role(Role::Factor).is_empty();
        for place in roles.those(|meaning| Self::ROLES.contains(&meaning.role)) {
            let is_f1 = roles.meanings[place].role == Role::F1;
            match (is_f1, is_needed) {
                (true, false) => {
                    roles.meanings[place].set_aside(Role::Unused, "the value is no asymmetry")
                }
                (true, true) if has_factor => {
                    roles.meanings[place].set_aside(Role::Unused, "there is a factor")
                }
                (false, false) => {
                    roles.meanings[place].set_aside(Role::Label, "only an asymmetry needs it")
                }
                _ => {}
            }
        }
        let [y, beam_energy, z_min, z_max, f1] = Self::ROLES.map(|role| roles.only(role));
        Ok(Self { y: y?, beam_energy: beam_energy?, z_min: z_min?, z_max: z_max?, f1: f1? })
    }

    /// Refuses an F1 that is named for another target.
    pub fn check_f1(&self, roles: &Roles, target: Target) -> Result<(), Error> {
        let Some(place) = self.f1.filter(|&place| !roles.meanings[place].is_given()) else {
            return Ok(());
        };
        let heading = heading(&roles.field(place).name);
        let names = heading
            .stem()
            .strip_prefix("f1")
            .into_iter()
            .chain(heading.remarks().iter().map(String::as_str));
        if names.filter_map(|name| name.parse::<Target>().ok()).any(|named| named != target) {
            let cause = format!("{} is for another target than {target}", roles.listed(&[place]));
            return Err(roles.unclear(cause, &[(place, "unused"), (place, "f1")]));
        }
        Ok(())
    }

    /// The row's kinematics, and its F1.
    pub fn of_row(&self, roles: &Roles, row: usize) -> Result<(Kinematics, Option<f64>), Error> {
        let blame = |cause| roles.sheet.origin(row).blame(cause);
        let number =
            |place: Option<usize>| place.map_or(Ok(None), |at| roles.optional_number(at, row));
        let read =
            |place: Option<usize>, name, most: f64, expected| -> Result<Option<f64>, Error> {
                number(place)?
                    .map(|at| require(name, at, at > 0.0 && at <= most, expected).map_err(blame))
                    .transpose()
            };
        let share = "above 0 and at most 1";
        let z_range = match (
            read(self.z_min, "z_min", 1.0, share)?,
            read(self.z_max, "z_max", 1.0, share)?,
        ) {
            (Some(low), high) => {
                let high = high.unwrap_or(1.0);
                Some((require("z_min", low, low < high, "below z_max").map_err(blame)?, high))
            }
            (None, Some(high)) => {
                return Err(blame(Error::OutOfRange {
                    name: "z_max",
                    value: high,
                    expected: "given with z_min",
                }));
            }
            (None, None) => None,
        };
        // These two are checked where they are used, so that a row outside the cuts stops nothing.
        let (y, beam_energy) = (number(self.y)?, number(self.beam_energy)?);
        Ok((Kinematics { y, beam_energy, z_range }, read(self.f1, "F1", f64::MAX, "above zero")?))
    }

    /// What had to be assumed or passed over in `rows`.
    pub fn notes(&self, roles: &Roles, rows: &[(usize, Measurement)]) -> Vec<String> {
        let is_filled = |place: Option<usize>, row: usize| {
            place.is_some_and(|place| !roles.field(place).cell(row).is_blank())
        };
        let with_idle_f1 = rows.iter().find(|(row, own)| {
            own.observable() == Observable::AParallel && is_filled(self.f1, *row)
        });
        let with_open_z =
            rows.iter().find(|(row, own)| own.z_range().is_some() && !is_filled(self.z_max, *row));
        let of_f1 = with_idle_f1.map(|(row, _)| {
            format!(
                "{} is not used for a-par, as on line {}, since D needs F_L too. Both come from the \
                 PDF, unless a column factor gives D/F1",
                roles.listed(self.f1.as_slice()),
                roles.sheet.lines[*row]
            )
        });
        let of_z = with_open_z.map(|(row, _)| {
            let line = roles.sheet.lines[*row];
            format!("where z_min has no z_max, as on line {line}, z is taken to run up to 1")
        });
        of_f1.into_iter().chain(of_z).collect()
    }
}
