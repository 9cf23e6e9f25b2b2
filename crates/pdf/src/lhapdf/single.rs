//! Reading one member of an unpolarized set or of a fragmentation function, and no other.

use std::path::Path;

use helicity_table::Text;

use super::block::Subgrid;
use super::listing::Listing;
use super::meaning::require_lhagrid1;
use super::{Grid, HeaderEntry, Location, Member, SetInfo, info_beside};
use crate::text::{self, file_error};
use crate::{Error, Warning};

/// The value of `OrderQCD` at next-to-leading order.
const NEXT_TO_LEADING: f64 = 1.0;

pub(crate) struct SingleMember {
    /// The set's name, with `/3` after it for member 3.
    pub name: String,
    /// The set's keys, overridden by the member's own.
    pub header: SetInfo,
    pub grid: Grid,
    pub warnings: Vec<Warning>,
}

impl SingleMember {
    /// Member 0, unless `path` names another. Its header keeps `more_keys` too.
    pub fn open(path: &Path, more_keys: &[&str]) -> Result<Self, Error> {
        let keys = [more_keys, &["OrderQCD"]].concat();
        let parse_info = |text: &Text| SetInfo::parse_with(text.name(), text.contents(), &keys);
        match Location::of(path)? {
            Location::Set { files, name, only } => {
                let Listing { set, numbers, members } = Listing::of(&files, name, only)?;
                let (mut info, mut member) = (SetInfo::default(), None);
                files.read_each(&[format!("{set}.info")], |_, text| {
                    parse_info(text).map(|parsed| info = parsed)
                })?;
                files.read_each(&members[..1], |_, text| {
                    member = Some(Self::parse(label(&set, numbers[0]), text, &info, &keys)?);
                    Ok(())
                })?;
                member.ok_or_else(|| file_error(path.display(), "it changed while it was read"))
            }
            Location::File => {
                let info = info_beside(path).map(|info| parse_info(&text::read(&info)?));
                let stem = path.file_stem().unwrap_or_default().to_string_lossy();
                let name = (stem.rsplit_once('_').filter(|_| info.is_some()))
                    .and_then(|(set, number)| Some(label(set, number.parse().ok()?)))
                    .unwrap_or_else(|| stem.to_string());
                Self::parse(name, &text::read(path)?, &info.transpose()?.unwrap_or_default(), &keys)
            }
        }
    }

    fn parse(name: String, text: &Text, info: &SetInfo, keys: &[&str]) -> Result<Self, Error> {
        let file = text.name();
        if !Member::recognises(text.contents()) {
            return Err(file_error(file, "it is no member of an LHAPDF6 set"));
        }
        let (own, lines) = Member::header(file, text.contents(), keys)?;
        let header = info.overridden_by(own);
        require_lhagrid1(&header)?;
        let mut warnings = Vec::new();
        match header.get("OrderQCD") {
            None => warnings.push(Warning::NoOrder { set: name.clone() }),
            Some(order) if order.number() == Ok(NEXT_TO_LEADING) => {}
            Some(order) => warnings.push(Warning::NotNextToLeadingOrder {
                set: name.clone(),
                order: order.value.clone(),
            }),
        }
        let grid = Grid::new(&name, Subgrid::parse_all(file, lines)?, &header, &mut warnings)?;
        Ok(Self { name, header, grid, warnings })
    }

    /// Why the keys rule out an unpolarized set of one of these `set_types`, if they do.
    pub fn contrary_key(&self, set_types: &[&str]) -> Option<String> {
        let is_other = |entry: &&HeaderEntry| !set_types.contains(&entry.letters().as_str());
        (self.header.get("SetType").filter(is_other))
            .or_else(|| self.header.get("Polarized").filter(|entry| !entry.is_off()))
            .map(|entry| format!("it states {} = {}", entry.key, entry.value))
    }
}

fn label(set: &str, member: usize) -> String {
    if member == 0 { set.to_owned() } else { format!("{set}/{member}") }
}
