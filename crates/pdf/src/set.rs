//! A polarized set, and telling its format.

use std::path::Path;

use helicity_table::Text;

use crate::lhapdf::{Collection, Files, Location, SetInfo, info_beside};
use crate::{DssvGrid, Ensemble, Error, Flavor, Member, text};

/// A polarized PDF set in any supported format.
#[derive(Debug, Clone)]
pub struct PdfSet(SetFormat);

#[derive(Debug, Clone)]
enum SetFormat {
    Dssv(DssvGrid),
    Member(Member),
    Collection(Collection),
}

impl PdfSet {
    /// Opens a DSSV grid, or an LHAPDF6 member, `.info` file, folder or `.tar.gz`. Files may be up
    /// to 64 MiB.
    ///
    /// A name is also looked for in the folders of `LHAPDF_DATA_PATH` and `LHAPATH`, and `SET/3` is
    /// member 3 of a set.
    ///
    /// # Errors
    ///
    /// If nothing is found, it cannot be read, or its keys cannot be honoured.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        match Location::of(path)? {
            Location::Set { files, name, only } => {
                Collection::open(files, name, only).map(|set| Self(SetFormat::Collection(set)))
            }
            Location::File => Self::from_file(path, &text::read(path)?),
        }
    }

    /// Reads the text of a DSSV grid or an LHAPDF6 member. `file` names it in errors.
    ///
    /// # Errors
    ///
    /// As [`DssvGrid::parse`] or [`Member::parse`].
    pub fn parse(file: &str, text: &str) -> Result<Self, Error> {
        Self::with_info(file, text, &SetInfo::default())
    }

    /// The same for the `text` of the file at `path`. A member takes the keys of the `.info` file
    /// beside it.
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse), and if that file cannot be read.
    #[doc(hidden)] // For `helicity-commands`, which reads a file before it knows its kind.
    pub fn from_file(path: &Path, text: &Text) -> Result<Self, Error> {
        let info = info_beside(path).map(|info| {
            text::read(&info).and_then(|text| SetInfo::parse(text.name(), text.contents()))
        });
        Self::with_info(text.name(), text.contents(), &info.transpose()?.unwrap_or_default())
    }

    /// Whether `path` is a whole LHAPDF6 set or names one, so that it has no text of its own to read.
    #[doc(hidden)] // For `helicity-commands`, which reads a file before it knows its kind.
    pub fn is_set(path: &Path) -> bool {
        path.is_dir()
            || !path.exists()
            || Files::is_archive(path)
            || path.extension().is_some_and(|end| end == "info")
    }

    /// Whether `text` looks like an LHAPDF6 member or a DSSV grid, even a damaged one.
    #[doc(hidden)] // For `helicity-commands`, which reads a file before it knows its kind.
    pub fn is_grid(text: &str) -> bool {
        Member::recognises(text) || DssvGrid::recognises(text)
    }

    /// The sum of `flavors` and their antiquarks at `q2` in GeV², for every member.
    ///
    /// # Errors
    ///
    /// If a member cannot be read, lacks a flavour, or does not reach `q2`.
    pub fn at(&self, q2: f64, flavors: &[Flavor]) -> Result<Ensemble, Error> {
        self.at_each(&[q2], flavors).map(|mut each| each.remove(0))
    }

    /// The same at several `scales`, reading each member once.
    ///
    /// # Errors
    ///
    /// As [`at`](Self::at).
    pub fn at_each(&self, scales: &[f64], flavors: &[Flavor]) -> Result<Vec<Ensemble>, Error> {
        match &self.0 {
            SetFormat::Dssv(grid) => {
                scales.iter().map(|&q2| grid.curve(q2, flavors).map(Ensemble::from)).collect()
            }
            SetFormat::Member(member) => {
                scales.iter().map(|&q2| member.curve(q2, flavors).map(Ensemble::from)).collect()
            }
            SetFormat::Collection(collection) => collection.at_each(scales, flavors),
        }
    }

    fn with_info(file: &str, text: &str, info: &SetInfo) -> Result<Self, Error> {
        Ok(Self(if Member::recognises(text) {
            SetFormat::Member(Member::in_set(file, text, info)?)
        } else {
            SetFormat::Dssv(DssvGrid::parse(file, text)?)
        }))
    }
}
