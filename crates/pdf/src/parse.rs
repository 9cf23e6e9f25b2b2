//! Reading a flavour from its symbol.

use std::str::FromStr;

use crate::flavor::SYMBOLS;
use crate::{Error, Flavor};

impl FromStr for Flavor {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = SYMBOLS.iter().find(|(_, symbol)| symbol.eq_ignore_ascii_case(name.trim()));
        found.map(|&(flavor, _)| flavor).ok_or_else(|| Error::UnknownFlavor { name: name.into() })
    }
}
