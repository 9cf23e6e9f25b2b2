//! The key `quantities` of a set file.

use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::physics::set::invalid;
use crate::physics::set_file::ObservableText;
use crate::{EquationSet, Error, Quantity, Units};

/// An object with a key for each name. It is kept as a list, as a map would drop a repeated name.
#[derive(Default)]
pub(super) struct WrittenQuantities(Vec<(String, WrittenQuantity)>);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenQuantity {
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    integral: Option<String>,
    units: Units,
}

impl WrittenQuantities {
    pub fn of(set: &EquationSet) -> Self {
        let written = |quantity: &Quantity| {
            let mut own = WrittenQuantity { value: None, integral: None, units: quantity.units() };
            for part in quantity.parts() {
                match ObservableText::of(part, set) {
                    ObservableText::Value(text) => own.value = Some(text),
                    ObservableText::Integral(text) => own.integral = Some(text),
                }
            }
            (quantity.name().to_owned(), own)
        };
        Self(set.quantities().iter().map(written).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add_to(self, mut set: EquationSet) -> Result<EquationSet, Error> {
        for (name, WrittenQuantity { value, integral, units }) in self.0 {
            let texts = [value.map(ObservableText::Value), integral.map(ObservableText::Integral)];
            let parts = texts.iter().flatten().map(|text| text.parse(set.amplitudes()));
            let mut parts = parts.collect::<Result<Vec<_>, _>>()?.into_iter();
            let Some(first) = parts.next() else {
                return invalid(format!("the quantity {name:?} needs a value or an integral"));
            };
            set = set.with_quantity(
                parts.fold(Quantity::new(&name, units, first), Quantity::with_part),
            )?;
        }
        Ok(set)
    }
}

impl Serialize for WrittenQuantities {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, quantity)| (name, quantity)))
    }
}

impl<'de> Deserialize<'de> for WrittenQuantities {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for WrittenQuantities {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object with a key for each quantity")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
