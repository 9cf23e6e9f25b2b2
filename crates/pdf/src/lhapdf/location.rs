//! Finding a set on disk, as LHAPDF does.

use std::env;
use std::path::{Path, PathBuf};

use super::Files;
use crate::Error;

/// The variables that hold LHAPDF's search path, in the order in which they are tried.
const SEARCH_PATHS: [&str; 2] = ["LHAPDF_DATA_PATH", "LHAPATH"];

/// What a path or a name stands for.
pub(crate) enum Location<'a> {
    /// The set `name` among `files`, or else the only one there. With `only`, one of its members.
    Set { files: Files, name: Option<&'a str>, only: Option<usize> },
    /// A single file with a grid.
    File,
}

impl<'a> Location<'a> {
    pub fn of(path: &'a Path) -> Result<Self, Error> {
        let set = |files, name, only| Ok(Self::Set { files, name, only });
        if let Some(files) = find(path) {
            return set(files, None, None);
        }
        let number = path
            .file_name()
            .and_then(|name| name.to_str()?.parse().ok())
            .filter(|_| !path.is_file());
        if let Some((number, files)) = number.zip(path.parent().and_then(find)) {
            return set(files, None, Some(number));
        }
        let folder = path.parent().filter(|parent| parent.is_dir()).unwrap_or(Path::new("."));
        if path.is_dir() {
            set(Files::Folder(path.into()), None, None)
        } else if !path.exists() {
            let searched = env::join_paths(roots()).unwrap_or_default().display().to_string();
            Err(Error::NotFound { name: path.display().to_string(), searched })
        } else if path.extension().is_some_and(|extension| extension == "info") {
            set(Files::Folder(folder.into()), path.file_stem().and_then(|stem| stem.to_str()), None)
        } else {
            Ok(Self::File)
        }
    }
}

/// The `.info` file of the set that the file `member` belongs to, if it is in the same folder.
pub(crate) fn info_beside(member: &Path) -> Option<PathBuf> {
    let (set, _) = member.file_stem()?.to_str()?.rsplit_once('_')?;
    Some(member.with_file_name(format!("{set}.info"))).filter(|info| info.is_file())
}

fn roots() -> Vec<PathBuf> {
    let values = SEARCH_PATHS.iter().filter_map(env::var_os);
    values
        .flat_map(|value| env::split_paths(&value).collect::<Vec<_>>())
        .filter(|root| !root.as_os_str().is_empty())
        .collect()
}

/// The first folder of this name that holds an `.info` file, or else the archive that it is or holds.
fn find(path: &Path) -> Option<Files> {
    if path.is_file() || path.as_os_str().is_empty() {
        return Files::is_archive(path).then(|| Files::Archive(path.into()));
    }
    let names = |folder: &Path| Files::Folder(folder.into()).names().unwrap_or_default();
    let mut folders =
        [path.to_owned()].into_iter().chain(roots().into_iter().map(|root| root.join(path)));
    let folder = folders.find(|folder| names(folder).iter().any(|name| name.ends_with(".info")));
    folder.map(Files::Folder).or_else(|| match &names(path)[..] {
        [only] => Some(path.join(only)).filter(|file| Files::is_archive(file)).map(Files::Archive),
        _ => None,
    })
}
