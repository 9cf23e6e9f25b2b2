//! Which of the files in a folder or an archive make up a set.

use super::Files;
use crate::Error;
use crate::text::file_error;

pub(super) struct Listing {
    pub set: String,
    /// The members' numbers, in order. There is at least one.
    pub numbers: Vec<usize>,
    /// Their file names.
    pub members: Vec<String>,
}

impl Listing {
    /// The set `name`, or else the only one there. With `only`, it is that one member.
    pub fn of(files: &Files, name: Option<&str>, only: Option<usize>) -> Result<Self, Error> {
        let (names, place) = (files.names()?, files.path().display().to_string());
        let number = |set: &str, name: &str| {
            let digits = name.strip_prefix(set)?.strip_prefix('_')?.strip_suffix(".dat")?;
            digits.parse::<usize>().ok().filter(|_| digits.len() == 4)
        };
        let all: Vec<_> = names.iter().filter_map(|name| name.strip_suffix(".info")).collect();
        let with_members: Vec<_> = all
            .iter()
            .copied()
            .filter(|set| names.iter().any(|name| number(set, name).is_some()))
            .collect();
        let own_name =
            files.path().file_name().and_then(|own| with_members.iter().find(|set| **set == own));
        let set = match (name.or(own_name.copied()), &with_members[..], &all[..]) {
            (Some(set), ..) | (None, &[set], _) | (None, [], &[set]) => set,
            (None, _, []) => {
                return Err(file_error(place, "it has no .info file, so it is no LHAPDF6 set"));
            }
            _ => {
                return Err(file_error(
                    place,
                    format!("it holds the sets {}: name one .info file", all.join(", ")),
                ));
            }
        };
        let wanted = names.iter().filter_map(|name| Some((number(set, name)?, name.clone())));
        let (numbers, members): (Vec<_>, Vec<_>) =
            wanted.filter(|(number, _)| only.is_none_or(|only| only == *number)).unzip();
        if numbers.first() != Some(&only.unwrap_or(0)) {
            let which = if only.is_some() { "" } else { "central " };
            return Err(file_error(
                place,
                format!("it has no {which}member {set}_{:04}.dat", only.unwrap_or(0)),
            ));
        }
        Ok(Self { set: set.to_owned(), numbers, members })
    }
}
