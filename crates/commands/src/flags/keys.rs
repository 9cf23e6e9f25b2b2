//! Refusing a key that names no flag.
//!
//! serde's `deny_unknown_fields` does not work with `flatten`, by which commands share flags. So each
//! key is checked as it is read, against the flags that clap knows.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, StringDeserializer};
use serde::de::{DeserializeSeed, Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// Reads a command's arguments from keys that are named as its flags.
pub(crate) fn checked<'de, D, A>(deserializer: D) -> Result<A, D::Error>
where
    D: Deserializer<'de>,
    A: Deserialize<'de> + clap::Args,
{
    checked_with(deserializer, &[])
}

/// The same for a command that also has `keys_without_flag`.
pub(crate) fn checked_with<'de, D, A>(
    deserializer: D,
    keys_without_flag: &[&str],
) -> Result<A, D::Error>
where
    D: Deserializer<'de>,
    A: Deserialize<'de> + clap::Args,
{
    let command = A::augment_args(clap::Command::new(""));
    let flags = command.get_arguments().map(|flag| flag.get_id().as_str());
    let known: Vec<_> = flags.chain(keys_without_flag.iter().copied()).collect();
    deserializer.deserialize_map(ArgumentsVisitor { known: &known, arguments: PhantomData })
}

/// Hands a map on to the derived reader of `A`, as a [`CheckedMap`].
struct ArgumentsVisitor<'a, A> {
    known: &'a [&'a str],
    arguments: PhantomData<A>,
}

impl<'de, A: Deserialize<'de>> Visitor<'de> for ArgumentsVisitor<'_, A> {
    type Value = A;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a map of a command's arguments")
    }

    fn visit_map<M: MapAccess<'de>>(self, map: M) -> Result<A, M::Error> {
        A::deserialize(MapAccessDeserializer::new(CheckedMap { known: self.known, map }))
    }
}

/// A map that fails at the first key which is not `known`.
struct CheckedMap<'a, M> {
    known: &'a [&'a str],
    map: M,
}

impl<'de, M: MapAccess<'de>> MapAccess<'de> for CheckedMap<'_, M> {
    type Error = M::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, M::Error> {
        let Some(key) = self.map.next_key::<String>()? else { return Ok(None) };
        if !self.known.contains(&key.as_str()) {
            let known = self.known.join(", ");
            return Err(Error::custom(format!("unknown key {key:?}: use one of {known}")));
        }
        seed.deserialize(StringDeserializer::new(key)).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, M::Error> {
        self.map.next_value_seed(seed)
    }
}
