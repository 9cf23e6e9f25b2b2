//! The role that a field's whole name gives it, or that the user does.

use std::collections::HashSet;

use helicity_table::{Heading, X_STEMS};

use super::error_name::{ErrorName, Word};
use super::meaning::{Meaning, Roles};
use super::role::{ErrorUnit, GivenRole, Role};
use super::value_name::{ValueName, is_named, is_other_quantity};
use super::{Choices, comments, error_role};
use crate::measurements::formats::sheet::{Field, FieldKind, Sheet};

/// The [stems](Heading::stem) of each role that has no more to its name.
const STEMS: [(Role, &[&str]); 20] = [
    (Role::X, X_STEMS),
    (Role::X, &["xmean", "xavg", "avgx"]),
    (Role::XLow, &["xlow", "xlo", "xmin", "xdo", "xlower", "xleft", "xfrom"]),
    (Role::XHigh, &["xhigh", "xhi", "xmax", "xup", "xupper", "xright", "xto"]),
    (Role::W, &["w"]),
    (Role::W2, &["w2"]),
    (Role::Y, &["y"]),
    (Role::BeamEnergy, &["e", "elab", "ebeam", "beamenergy", "plab"]),
    (Role::ZMin, &["zmin", "zlow"]),
    (Role::ZMax, &["zmax", "zhigh"]),
    (Role::Target, &["target", "tar"]),
    (Role::Reaction, &["re", "reaction"]),
    (Role::Hadron, &["hadron"]),
    (Role::Observable, &["obs", "observable", "quantity"]),
    (Role::Experiment, &["experiment", "exp", "expt", "col", "collaboration"]),
    (Role::DataSet, &["dataset"]),
    (Role::Factor, &["factor"]),
    (Role::Matrix, &["matrix"]),
    (
        Role::Label,
        &[
            "record", "table", "nu", "file", "line", "sheet", "z", "sqrt", "q2low", "q2high",
            "q2min", "q2max",
        ],
    ),
    (
        Role::Label,
        &["", "index", "idx", "i", "row", "no", "nr", "#", "id", "bin", "point", "unnamed:0"],
    ),
];

/// What else JAM's tables hold: the beams and the angle, the subset, and the factors η and D.
const JAM_LABELS: [&str; 12] =
    ["set", "theta", "eta", "d", "enom", "el", "eh", "rs", "lum", "q2do", "q2up", "e"];

/// Kinematic quantities that an error can be of.
pub(super) const KINEMATICS: [&str; 8] = ["x", "xbj", "q2", "q", "w", "w2", "z", "nu"];

/// Other quantities that it can be of, beside the measured ones.
const AUXILIARIES: [&str; 4] = ["y", "r", "factor", "val"];

/// Stems of a column that would rescale the others.
const OF_UNITS: [&str; 5] = ["unit", "units", "multiplier", "scalefactor", "prefactor"];

/// Each unit of energy, and its size in GeV.
const ENERGIES: [(&str, f64); 4] = [("gev", 1.0), ("gev/c", 1.0), ("mev", 1e-3), ("mev/c", 1e-3)];

impl<'a> Roles<'a> {
    pub fn new(sheet: &'a Sheet, choices: &Choices) -> Self {
        let columns = || sheet.fields.iter().filter(|field| !field.is_comment());
        let is_jam = columns().any(|field| error_role::is_named_as_jam(&field.name));
        // JAM's errors are no quantities, although `R_c` has the stem of `RC`.
        let quantities = columns().filter(|field| {
            field.is_numeric() && !(is_jam && error_role::jam_parts(&field.name).is_some())
        });
        let stems = quantities.map(|field| heading(&field.name).stem().to_owned()).collect();
        let context = NameContext { stems, is_jam };
        let mut meanings: Vec<_> =
            sheet.fields.iter().map(|field| context.meaning(field)).collect();
        for role in &choices.roles {
            for place in fields_named(sheet, &role.name) {
                meanings[place] = given(&sheet.fields[place], &meanings[place], role);
            }
        }
        let stems =
            sheet.fields.iter().map(|field| heading(&field.name).stem().to_owned()).collect();
        Self { sheet, meanings, stems, is_jam }
    }
}

/// What the meaning of one name depends on, in the rest of its sheet.
pub(super) struct NameContext {
    /// The stem of every column of numbers.
    pub stems: HashSet<String>,
    pub is_jam: bool,
}

/// A name in its parts, without a word that says it is a mean: `<x>`, or HEPData's `MEAN(NAME=x)`.
pub(super) fn heading(name: &str) -> Heading {
    Heading::new(&without_mean(name))
}

pub(super) fn without_mean(name: &str) -> String {
    let plain =
        name.replace("\\langle", "<").replace("\\rangle", ">").replace('⟨', "<").replace('⟩', ">");
    let plain = plain.trim_start_matches(['$', ' ']);
    let forms = [("MEAN(NAME=", ')'), ("MEAN(", ')'), ("mean(", ')'), ("<", '>')];
    let inside =
        forms.iter().find_map(|(open, close)| plain.strip_prefix(open)?.split_once(*close));
    inside.map_or(name.to_owned(), |(own, rest)| format!("{own}{rest}"))
}

impl NameContext {
    fn meaning(&self, field: &Field) -> Meaning {
        match &field.kind {
            FieldKind::Metadata => Meaning::of(Role::Label),
            FieldKind::Prose { .. } => Meaning::of(Role::Unused),
            FieldKind::Statement { .. } if field.name.is_empty() => Meaning::of(Role::Unused),
            FieldKind::Statement { is_above } => {
                comments::statement(field, self.by_name(field), *is_above)
            }
            FieldKind::LabelledError { label, side } => error_role::of_label(label, *side),
            FieldKind::AfterPlusMinus { owner, place, count } => {
                error_role::after_plus_minus(heading(owner).stem(), *place, *count)
            }
            FieldKind::Dependent => {
                let meaning = self.by_name(field);
                let is_other_quantity = !meaning.role.is_used() || meaning.role == Role::F1;
                if is_other_quantity {
                    Meaning { is_other_quantity, ..Meaning::of(Role::Unused) }
                } else {
                    meaning
                }
            }
            FieldKind::Column(_) => self.by_name(field),
        }
    }

    fn by_name(&self, field: &Field) -> Meaning {
        let (name, heading) = (&field.name, heading(&field.name));
        let stem = heading.stem();
        if let Some(declared) = error_role::of_jam_name(name, self) {
            return declared;
        }
        if let Some((value, unknown)) = ValueName::of_heading(&heading) {
            return with_unit(Role::Value(value), &heading, &unknown);
        }
        if is_named(stem, "f1") {
            let unknown =
                heading.remarks().iter().filter(|remark| remark.parse::<crate::Target>().is_err());
            return with_unit(Role::F1, &heading, &unknown.cloned().collect::<Vec<_>>());
        }
        if is_other_quantity(stem) {
            return Meaning { is_other_quantity: true, ..Meaning::of(Role::Unused) };
        }
        if stem.strip_prefix("correlation").is_some_and(|number| number.parse::<usize>().is_ok()) {
            return Meaning::of(Role::Correlation);
        }
        // A prime marks the scattered lepton, and a stem has lost it.
        let by_stem =
            STEMS.iter().find(|(_, stems)| stems.contains(&stem) && !name.contains(['\'', '′']));
        match by_stem.map(|&(role, _)| role) {
            Some(role @ (Role::W | Role::W2 | Role::BeamEnergy)) => {
                return with_energy(role, &heading);
            }
            Some(
                role @ (Role::X
                | Role::XLow
                | Role::XHigh
                | Role::Y
                | Role::ZMin
                | Role::ZMax
                | Role::Factor),
            ) => {
                return with_unit(role, &heading, heading.remarks());
            }
            // A column `obs` of numbers is what was observed.
            Some(Role::Observable) if field.is_numeric() => {}
            // A word such as DIS is no reaction.
            Some(Role::Reaction)
                if !field.cells.iter().any(|cell| cell.text.contains(['>', '→'])) => {}
            Some(role) => return Meaning::of(role),
            None => {}
        }
        if self.is_jam && JAM_LABELS.contains(&stem) {
            return Meaning::of(Role::Label);
        }
        let error = || {
            ErrorName::parse(name, &|stem| self.is_quantity(stem))
                .map(|name| error_role::of_name(name, self))
        };
        scale(name).or_else(error).unwrap_or_else(|| unknown(field, stem))
    }

    /// Whether an error can be of something with this stem.
    fn is_quantity(&self, stem: &str) -> bool {
        self.stems.contains(stem) || is_known_quantity(stem)
    }
}

pub(super) fn is_known_quantity(stem: &str) -> bool {
    KINEMATICS.contains(&stem)
        || AUXILIARIES.contains(&stem)
        || is_named(stem, "f1")
        || is_other_quantity(stem)
        || ValueName::of_stem(stem).is_some()
}

/// A role for numbers, whose name may hold a unit and must hold nothing that is `unknown`.
fn with_unit(role: Role, heading: &Heading, unknown: &[String]) -> Meaning {
    let is_percent = |remark: &&String| *remark == "pct";
    let unit = heading.factor().or(unknown.iter().find(is_percent).map(|_| 0.01));
    let meaning = Meaning { unit, ..Meaning::of(role) };
    match unknown.iter().find(|remark| !is_percent(remark)) {
        Some(remark) => {
            let cause = format!("has {remark:?} in its name, which is not understood");
            meaning.doubted(cause, &[&role.to_string(), "unused"])
        }
        None => meaning,
    }
}

fn with_energy(role: Role, heading: &Heading) -> Meaning {
    let (power, ending) = if role == Role::W2 { (2, "^2") } else { (1, "") };
    let size = |remark: &String| {
        let unit = remark.strip_suffix(ending).or(remark.strip_suffix(&ending.replace('^', "")))?;
        ENERGIES.iter().find(|(name, _)| *name == unit).map(|(_, size)| size.powi(power))
    };
    // HEPData's E(P=1) is the energy of the first particle, the beam.
    let unknown =
        heading.remarks().iter().filter(|remark| size(remark).is_none() && *remark != "p=1");
    let meaning = with_unit(role, heading, &unknown.cloned().collect::<Vec<_>>());
    let unit = meaning
        .unit
        .into_iter()
        .chain(heading.remarks().iter().filter_map(size))
        .reduce(|a, b| a * b);
    Meaning { unit, ..meaning }
}

fn scale(name: &str) -> Option<Meaning> {
    // HEPData puts the edge after the unit.
    if let Some(variable) = name.strip_suffix(" LOW").or(name.strip_suffix(" HIGH")) {
        return scale(variable).map(|_| Meaning::of(Role::Label));
    }
    match Heading::scale_unit(&without_mean(name)) {
        Ok(None) => None,
        Ok(Some((power, unit))) => Some(Meaning {
            unit: Some(unit),
            ..Meaning::of(if power == 1 { Role::Q } else { Role::Q2 })
        }),
        Err(_) => Some(
            Meaning::of(Role::Q2)
                .doubted("may hold the scale or its square", &["q2", "q", "unused"]),
        ),
    }
}

/// A name that is none of ours. It is harmless, unless it may be an error with another word in it.
fn unknown(field: &Field, stem: &str) -> Meaning {
    let may_be_error = ["stat", "sys", "err", "unc"]
        .iter()
        .any(|part| stem.starts_with(part) || stem.ends_with(part));
    let meaning = Meaning::of(Role::Unused);
    let has_unit = || {
        field
            .cells
            .iter()
            .any(|cell| cell.text.contains(['%', '1']) || cell.text.contains("percent"))
    };
    if may_be_error && field.is_numeric() {
        let roles = ["sys", "sys:fraction", "shared", "unused"];
        meaning.doubted("may be an error, and its name is not understood", &roles)
    } else if OF_UNITS.contains(&stem) && has_unit() {
        meaning.doubted("may give a unit, which belongs in the name of a column", &["unused"])
    } else {
        meaning
    }
}

/// The fields that a user's name is for: columns if it fits any, and otherwise comments.
fn fields_named(sheet: &Sheet, wanted: &str) -> Vec<usize> {
    let without_unit = |name: &str| name.split(" [").next().unwrap_or(name).trim().to_lowercase();
    let tests: [&dyn Fn(&Field) -> bool; 5] = [
        &|field| field.handle() == wanted || !field.is_comment() && field.name == wanted,
        &|field| field.handle().to_lowercase() == wanted.to_lowercase(),
        &|field| without_unit(&field.handle()) == wanted.to_lowercase(),
        &|field| field.number().is_some_and(|number| number.to_string() == wanted),
        &|field| without_unit(&field.handle()) == format!("#{}", without_unit(wanted)),
    ];
    let those = |test: &&dyn Fn(&Field) -> bool| -> Vec<usize> {
        (0..sheet.fields.len()).filter(|&place| test(&sheet.fields[place])).collect()
    };
    tests.iter().map(those).find(|found| !found.is_empty()).unwrap_or_default()
}

/// The meaning that the user gives a field. It keeps the unit, the side and the target in its name.
fn given(field: &Field, own: &Meaning, given: &GivenRole) -> Meaning {
    let role = match (given.role, own.role) {
        (Role::Value(given), Role::Value(named)) => Role::Value(given.or(named)),
        (role, _) if given.states_unit => role,
        (
            Role::Error(sharing, _),
            Role::Error(_, unit @ (ErrorUnit::Percent | ErrorUnit::Fraction)),
        ) => Role::Error(sharing, unit),
        (Role::Error(sharing, ErrorUnit::Absolute), Role::Error(_, unit)) => {
            Role::Error(sharing, unit)
        }
        (Role::Error(sharing, _), Role::Unused) if field.name.contains('%') => {
            Role::Error(sharing, ErrorUnit::Percent)
        }
        (role, _) => role,
    };
    let keeps_unit =
        std::mem::discriminant(&role) == std::mem::discriminant(&own.role) && own.unit.is_some();
    let unit = if keeps_unit { own.unit } else { heading(&field.name).factor() };
    let is_label = matches!(field.kind, FieldKind::LabelledError { .. });
    let meaning = Meaning {
        unit: unit.filter(|_| !is_label),
        error: own.error.clone(),
        given_as: Some(given.name.clone()),
        is_unit_given: given.states_unit,
        ..Meaning::of(role)
    };
    let is_relative = own.error.as_ref().is_some_and(|name| name.has(Word::Relative));
    match role {
        Role::Error(_, ErrorUnit::Absolute) if is_relative && !given.states_unit => {
            let roles = ["fraction", "percent"].map(|unit| format!("{role}:{unit}"));
            meaning
                .doubted("may be a fraction or a percentage", &roles.each_ref().map(String::as_str))
        }
        _ => meaning,
    }
}

/// Whether a column of this name holds x or a scale.
pub(crate) fn is_kinematic_name(name: &str) -> bool {
    X_STEMS.contains(&heading(name).stem()) || scale(name).is_some()
}

/// Whether a column of this name holds something that can be fitted.
pub(crate) fn is_value_name(name: &str) -> bool {
    ValueName::of_stem(heading(name).stem()).is_some()
}
