//! Reading a distribution from its key.

use std::str::FromStr;

use crate::{Distribution, Error};

impl FromStr for Distribution {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let key = name.trim().replace('-', "_");
        let found = Self::all().find(|known| known.key().eq_ignore_ascii_case(&key));
        found.ok_or_else(|| Error::UnknownQuantity { name: name.to_owned() })
    }
}
