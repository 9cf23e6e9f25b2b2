//! What a field can be for, and the words in which a user says so.

use std::fmt;
use std::str::FromStr;

use super::value_name::ValueName;
use crate::{Error, Sharing};

/// What a field is for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Role {
    X,
    XLow,
    XHigh,
    Q2,
    Q,
    W,
    W2,
    Y,
    BeamEnergy,
    ZMin,
    ZMax,
    Target,
    Reaction,
    Hadron,
    Observable,
    Experiment,
    DataSet,
    Factor,
    F1,
    /// Which rows one matrix correlates, and a column of that matrix.
    Matrix,
    Correlation,
    /// It describes the rows, and is known to change nothing.
    Label,
    Unused,
    Value(ValueName),
    Error(Sharing, ErrorUnit),
}

/// What the numbers of an error are in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ErrorUnit {
    /// As they stand, times any unit in their own name.
    Absolute,
    /// The unit in the name of the value.
    OfValue,
    Fraction,
    Percent,
}

/// A role that the user gives to the fields of a name.
#[derive(Debug, Clone)]
pub(crate) struct GivenRole {
    pub name: String,
    pub role: Role,
    /// Whether it ends in a unit. If not, an error keeps the one that its name gives.
    pub states_unit: bool,
}

const PLAIN: [(Role, &str); 23] = [
    (Role::X, "x"),
    (Role::XLow, "x-low"),
    (Role::XHigh, "x-high"),
    (Role::Q2, "q2"),
    (Role::Q, "q"),
    (Role::W, "w"),
    (Role::W2, "w2"),
    (Role::Y, "y"),
    (Role::BeamEnergy, "beam-energy"),
    (Role::ZMin, "z-min"),
    (Role::ZMax, "z-max"),
    (Role::Target, "target"),
    (Role::Reaction, "reaction"),
    (Role::Hadron, "hadron"),
    (Role::Observable, "observable"),
    (Role::Experiment, "experiment"),
    (Role::DataSet, "data-set"),
    (Role::Factor, "factor"),
    (Role::F1, "f1"),
    (Role::Matrix, "matrix"),
    (Role::Correlation, "correlation"),
    (Role::Label, "label"),
    (Role::Unused, "unused"),
];

const SHARINGS: [(Sharing, &str); 5] = [
    (Sharing::Statistical, "stat"),
    (Sharing::Systematic, "sys"),
    (Sharing::Independent, "error"),
    (Sharing::Shared, "shared"),
    (Sharing::Normalisation, "norm"),
];

const UNITS: [(ErrorUnit, &str); 4] = [
    (ErrorUnit::Absolute, "absolute"),
    (ErrorUnit::OfValue, "value-unit"),
    (ErrorUnit::Fraction, "fraction"),
    (ErrorUnit::Percent, "percent"),
];

impl ErrorUnit {
    /// The unit of an error whose role names none.
    pub fn usual(sharing: Sharing) -> Self {
        if sharing == Sharing::Normalisation { Self::Fraction } else { Self::Absolute }
    }
}

impl Role {
    /// Whether it has a say in any measurement.
    pub fn is_used(self) -> bool {
        !matches!(self, Self::Label | Self::Unused)
    }

    /// Every role, for a message.
    fn listed() -> String {
        let names = |all: &[&str]| all.join(", ");
        format!(
            "value, g1, a1, g1/f1 or a-par, which may end in a target; {}, which may end in :{}; or {}",
            names(&SHARINGS.map(|(_, name)| name)),
            UNITS.map(|(_, name)| name).join(", :"),
            names(&PLAIN.map(|(_, name)| name)),
        )
    }
}

fn by_name<T: Copy>(all: &[(T, &str)], name: &str) -> Option<T> {
    all.iter().find(|(_, own)| *own == name).map(|&(value, _)| value)
}

fn name_of<T: PartialEq>(all: &[(T, &'static str)], value: &T) -> &'static str {
    all.iter().find(|(own, _)| own == value).map_or("", |(_, name)| name)
}

impl FromStr for Role {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.trim().to_lowercase().replace('_', "-");
        let error = || {
            let (sharing, unit) =
                name.split_once(':').map_or((&*name, None), |(a, b)| (a, Some(b)));
            let sharing = by_name(&SHARINGS, sharing)?;
            Some(Self::Error(
                sharing,
                unit.map_or(Some(ErrorUnit::usual(sharing)), |at| by_name(&UNITS, at))?,
            ))
        };
        let value = || ValueName::of_stem(&name.replace('-', "")).map(Self::Value);
        by_name(&PLAIN, &name)
            .or_else(error)
            .or_else(value)
            .ok_or_else(|| Error::UnknownRole { name: text.to_owned(), known: Self::listed() })
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(name) => write!(f, "{name}"),
            Self::Error(sharing, unit) if *unit == ErrorUnit::usual(*sharing) => {
                f.write_str(name_of(&SHARINGS, sharing))
            }
            Self::Error(sharing, unit) => {
                write!(f, "{}:{}", name_of(&SHARINGS, sharing), name_of(&UNITS, unit))
            }
            _ => f.write_str(name_of(&PLAIN, self)),
        }
    }
}

/// The pairs of `NAME=ROLE,…`. A name may hold commas and equals signs, as HEPData's do, so a pair
/// ends only at a role.
pub(crate) fn parse_pairs(list: &str) -> Result<Vec<GivenRole>, Error> {
    let (mut pairs, mut start) = (Vec::new(), 0);
    for end in list.match_indices(',').map(|(at, _)| at).chain([list.len()]) {
        let pair = list[start..end].rsplit_once('=');
        match pair.map(|(name, role)| (name, role.parse())) {
            Some((name, Ok(role))) => {
                let states_unit = pair.is_some_and(|(_, role)| role.contains(':'));
                pairs.push(GivenRole { name: name.trim().to_owned(), role, states_unit });
                start = (end + 1).min(list.len());
            }
            // An equals sign inside brackets is part of a name.
            Some((name, Err(unknown))) if !name.contains(['(', '[']) || end == list.len() => {
                return Err(unknown);
            }
            None if end == list.len() && start < end => {
                return Err(Error::NoRole { text: list[start..].to_owned() });
            }
            _ => {}
        }
    }
    Ok(pairs)
}
