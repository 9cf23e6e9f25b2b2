//! The name of a measured quantity, such as `g1p`, `A1(pi+)` or `G1(Q=N)/F1(Q=N)`.

use std::fmt;

use helicity_table::Heading;

use crate::{Hadron, Observable, Target};

/// Quantities that are measured beside those which can be fitted. A target may follow.
const OTHER_QUANTITIES: [&str; 15] = [
    "g2", "a2", "xg1", "xg2", "x2g1", "x2g2", "aperp", "ape", "atpe", "a⊥", "f2", "fl", "g2/f1",
    "gamma1", "all",
];

/// What the name of a value says. `value` says nothing.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct ValueName {
    pub observable: Option<Observable>,
    pub target: Option<Target>,
    pub hadron: Option<Hadron>,
}

/// The target that `end` is, if it is one or is nothing.
fn ending(end: &str) -> Option<Option<Target>> {
    if end.is_empty() {
        return Some(None);
    }
    Target::stems().find(|(stem, _)| *stem == end).map(|(_, target)| Some(target))
}

/// Whether `stem` is `quantity`, alone or with a target.
pub(crate) fn is_named(stem: &str, quantity: &str) -> bool {
    stem.strip_prefix(quantity).and_then(ending).is_some()
}

/// Whether `stem` is a measured quantity that cannot be fitted.
pub(crate) fn is_other_quantity(stem: &str) -> bool {
    OTHER_QUANTITIES.iter().any(|quantity| is_named(stem, quantity))
}

impl ValueName {
    /// From a whole [stem](Heading::stem).
    pub fn of_stem(stem: &str) -> Option<Self> {
        if let Some((above, below)) = stem.split_once("/f1") {
            let (target, other) = (ending(above.strip_prefix("g1")?)?, ending(below)?);
            let agrees = target.zip(other).is_none_or(|(a, b)| a == b);
            let name = Self {
                observable: Some(Observable::G1OverF1),
                target: target.or(other),
                hadron: None,
            };
            return agrees.then_some(name);
        }
        let kinds = Observable::stems().map(|(stem, kind)| (stem, Some(kind)));
        let mut kinds = kinds.chain([("asymmetry", Some(Observable::A1)), ("value", None)]);
        kinds.find_map(|(start, observable)| {
            Some(Self { observable, target: ending(stem.strip_prefix(start)?)?, hadron: None })
        })
    }

    /// From a whole name, with the parts in its brackets that are not understood.
    pub fn of_heading(heading: &Heading) -> Option<(Self, Vec<String>)> {
        let (mut name, mut unknown) = (Self::of_stem(heading.stem())?, Vec::new());
        for remark in heading.remarks() {
            // HEPData tags a variable with Q= or C=.
            let bare = remark.strip_prefix("q=").or(remark.strip_prefix("c=")).unwrap_or(remark);
            match (bare.parse::<Target>(), bare.parse::<Hadron>()) {
                (Ok(target), _) if *name.target.get_or_insert(target) == target => {}
                (_, Ok(hadron)) if *name.hadron.get_or_insert(hadron) == hadron => {}
                _ => unknown.push(remark.clone()),
            }
        }
        Some((name, unknown))
    }

    /// What it says, and where it is silent what `other` does.
    pub fn or(self, other: Self) -> Self {
        Self {
            observable: self.observable.or(other.observable),
            target: self.target.or(other.target),
            hadron: self.hadron.or(other.hadron),
        }
    }

    /// Whether nothing that one says is contradicted by the other.
    pub fn agrees_with(self, other: Self) -> bool {
        self.or(other) == other.or(self)
    }
}

impl fmt::Display for ValueName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.observable {
            Some(observable) => write!(f, "{observable}"),
            None => f.write_str("value"),
        }?;
        self.target.map_or(Ok(()), |target| write!(f, "{target}"))
    }
}
