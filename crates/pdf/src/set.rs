//! Finding a set on disk and telling its format.

use std::env;
use std::path::Path;

use crate::lhapdf::Folder;
use crate::{DssvGrid, Ensemble, Error, Flavor, Member, text};

/// A polarized PDF set in any supported format.
#[derive(Debug, Clone)]
pub struct PdfSet(Source);

#[derive(Debug, Clone)]
enum Source {
    Dssv(DssvGrid),
    Member(Member),
    Folder(Folder),
}

impl PdfSet {
    /// Opens a DSSV grid, an LHAPDF6 member, `.info` file or folder, or the LHAPDF6 set of this name
    /// in one of the folders of `LHAPDF_DATA_PATH`. Files may be up to 64 MiB.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let folder = |path: &Path| Folder::open(path).map(|folder| Self(Source::Folder(folder)));
        if path.is_dir() {
            folder(path)
        } else if !path.exists() {
            let searched = env::var_os("LHAPDF_DATA_PATH").unwrap_or_default();
            let found =
                env::split_paths(&searched).map(|root| root.join(path)).find(|at| at.is_dir());
            folder(&found.ok_or_else(|| Error::NotFound {
                name: path.display().to_string(),
                searched: searched.display().to_string(),
            })?)
        } else if path.extension().is_some_and(|extension| extension == "info") {
            folder(path.parent().filter(|parent| parent.is_dir()).unwrap_or(Path::new(".")))
        } else {
            Self::parse(&path.display().to_string(), &text::read(path)?)
        }
    }

    /// Reads the text of a DSSV grid or an LHAPDF6 member. `file` names it in errors.
    pub fn parse(file: &str, text: &str) -> Result<Self, Error> {
        Ok(Self(if Member::recognises(text) {
            Source::Member(Member::parse(file, text)?)
        } else {
            Source::Dssv(DssvGrid::parse(file, text)?)
        }))
    }

    /// The sum of `flavors` and their antiquarks at `q2` in GeV², for every member.
    ///
    /// The members of a folder are read here, one at a time.
    pub fn at(&self, q2: f64, flavors: &[Flavor]) -> Result<Ensemble, Error> {
        match &self.0 {
            Source::Dssv(grid) => grid.curve(q2, flavors).map(Ensemble::from),
            Source::Member(member) => member.curve(q2, flavors).map(Ensemble::from),
            Source::Folder(Folder { members, recipe, warnings }) => {
                let curve = |path: &Path| {
                    Member::parse(&path.display().to_string(), &text::read(path)?)?
                        .curve(q2, flavors)
                };
                let curves = members.iter().map(|path| curve(path)).collect::<Result<_, _>>()?;
                Ok(Ensemble { curves, recipe: *recipe, warnings: warnings.clone() })
            }
        }
    }
}
