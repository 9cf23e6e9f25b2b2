//! The tables in a folder and below it.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Error;

/// The endings of the files that are read.
const EXTENSIONS: [&str; 10] =
    ["csv", "tsv", "txt", "dat", "xlsx", "xls", "ods", "yaml", "yml", "json"];

/// Files that describe tables, and hold none.
const DESCRIPTIONS: [&str; 3] = ["submission", "readme", "provenance"];

/// Files and folders that are looked at.
const MOST_ENTRIES: usize = 10_000;

/// The files to read, in order of their paths, and the other ones. Hidden files are in neither, nor
/// are the locks that office programs leave.
pub(crate) fn files(folder: &Path) -> Result<(Vec<PathBuf>, Vec<PathBuf>), Error> {
    let refuse =
        |path: &Path, cause: String| Error::Columns { file: path.display().to_string(), cause };
    let (mut all, mut pending, mut entries) = (Vec::new(), vec![folder.to_owned()], 0);
    while let Some(next) = pending.pop() {
        for entry in fs::read_dir(&next).map_err(|cause| refuse(&next, cause.to_string()))? {
            let entry = entry.map_err(|cause| refuse(&next, cause.to_string()))?;
            entries += 1;
            if entries > MOST_ENTRIES {
                return Err(refuse(
                    folder,
                    format!("it is past the limit of {MOST_ENTRIES} files"),
                ));
            }
            if !entry.file_name().to_string_lossy().starts_with(['.', '~']) {
                // A link to a folder is not followed, as it could lead in a circle.
                let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
                if is_folder { &mut pending } else { &mut all }.push(entry.path());
            }
        }
    }
    all.sort();
    let lower =
        |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().to_string_lossy().to_lowercase();
    Ok(all.into_iter().partition(|path| {
        path.is_file()
            && EXTENSIONS.contains(&&*lower(path.extension()))
            && !DESCRIPTIONS.contains(&&*lower(path.file_stem()))
    }))
}
