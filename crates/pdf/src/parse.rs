//! Reading a flavour or a hadron from its symbol.

use std::str::FromStr;

use crate::flavor::SYMBOLS;
use crate::{Error, Flavor, Species};

impl FromStr for Flavor {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = SYMBOLS.iter().find(|(_, symbol)| symbol.eq_ignore_ascii_case(name.trim()));
        found.map(|&(flavor, _)| flavor).ok_or_else(|| Error::UnknownFlavor { name: name.into() })
    }
}

impl FromStr for Species {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let mut all = [Self::Pion, Self::Kaon, Self::Charged].into_iter();
        all.find(|species| species.symbol().eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| Error::UnknownSpecies { name: name.into() })
    }
}
