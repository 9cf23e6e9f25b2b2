//! Where a set's files are: in a folder, or in the archive that it is distributed as.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use helicity_table::{MOST_BYTES, Text};

use crate::Error;
use crate::text::{self, file_error};

/// An archive is read as a stream, up to this many bytes once unpacked.
const MOST_UNPACKED: u64 = 2 << 30;

const GZIP: [u8; 2] = [0x1f, 0x8b];

#[derive(Debug, Clone)]
pub(crate) enum Files {
    Folder(PathBuf),
    Archive(PathBuf),
}

impl Files {
    /// Whether the file starts as a `.tar.gz` or a `.tar` does.
    pub fn is_archive(path: &Path) -> bool {
        let mut start = Vec::new();
        // Looking into a pipe would use up what it holds.
        let is_read = path.is_file()
            && File::open(path).and_then(|file| file.take(262).read_to_end(&mut start)).is_ok();
        is_read && (start.starts_with(&GZIP) || start.get(257..) == Some(b"ustar"))
    }

    pub fn path(&self) -> &Path {
        let (Self::Folder(path) | Self::Archive(path)) = self;
        path
    }

    /// The files' names in order, without the shadow files that macOS leaves.
    pub fn names(&self) -> Result<Vec<String>, Error> {
        let mut names = Vec::new();
        match self {
            Self::Folder(path) => {
                let failed = |cause| file_error(path.display(), cause);
                for entry in path.read_dir().map_err(failed)? {
                    names.push(entry.map_err(failed)?.file_name().to_string_lossy().into_owned());
                }
            }
            Self::Archive(path) => each_in_archive(path, |name, _| {
                names.push(name.to_owned());
                Ok(true)
            })?,
        }
        names.retain(|name| !name.starts_with('.'));
        names.sort();
        match names.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(file_error(
                self.path().display(),
                format!("it holds {} twice: unpack it and name one set", pair[0]),
            )),
            None => Ok(names),
        }
    }

    /// Shows `visit` the place in `names`, which is in order, and the text of each of those files.
    pub fn read_each(
        &self,
        names: &[String],
        mut visit: impl FnMut(usize, &Text) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self {
            Self::Folder(path) => names
                .iter()
                .enumerate()
                .try_for_each(|(n, name)| visit(n, &text::read(&path.join(name))?)),
            Self::Archive(path) => {
                let mut left = names.len();
                each_in_archive(path, |name, contents| {
                    if let Ok(place) = names.binary_search_by(|known| known.as_str().cmp(name)) {
                        let (shown, mut bytes) =
                            (format!("{}: {name}", path.display()), Vec::new());
                        contents.read_to_end(&mut bytes).map_err(|cause| damaged(path, &cause))?;
                        visit(place, &Text::decode(&shown, &bytes).map_err(text::unreadable)?)?;
                        left -= 1;
                    }
                    Ok(left > 0)
                })
            }
        }
    }
}

/// Shows `visit` each regular file's own name and contents, for as long as it asks for more.
fn each_in_archive(
    path: &Path,
    mut visit: impl FnMut(&str, &mut dyn Read) -> Result<bool, Error>,
) -> Result<(), Error> {
    let too_large = |what: &str, limit: u64| {
        file_error(
            path.display(),
            format!("{what} past the limit of {} MiB: unpack it", limit >> 20),
        )
    };
    let (open, mut start) =
        (|| File::open(path).map_err(|cause| file_error(path.display(), cause)), [0; 2]);
    let (file, failed) = (open()?, |cause| damaged(path, &cause));
    if file.metadata().map_err(failed)?.len() > MOST_BYTES {
        return Err(too_large("the archive is", MOST_BYTES));
    }
    open()?.read_exact(&mut start).map_err(failed)?;
    let stream: Box<dyn Read> =
        if start == GZIP { Box::new(MultiGzDecoder::new(file)) } else { Box::new(file) };
    let (mut archive, mut unpacked) = (tar::Archive::new(stream.take(MOST_UNPACKED)), 0_u64);
    for entry in archive.entries().map_err(failed)? {
        let mut entry = entry.map_err(failed)?;
        let name = entry
            .path()
            .map_err(failed)?
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        unpacked = unpacked.saturating_add(entry.size()).saturating_add(1024);
        if entry.size() > MOST_BYTES {
            return Err(too_large(&format!("its file {name} is"), MOST_BYTES));
        }
        if unpacked > MOST_UNPACKED {
            return Err(too_large("its contents are", MOST_UNPACKED));
        }
        if entry.header().entry_type().is_file() && !visit(&name, &mut entry)? {
            return Ok(());
        }
    }
    // The checksum comes last.
    io::copy(&mut archive.into_inner(), &mut io::sink()).map(drop).map_err(failed)
}

fn damaged(path: &Path, cause: &io::Error) -> Error {
    let cause: String = cause.to_string().chars().take(60).filter(char::is_ascii).collect();
    file_error(
        path.display(),
        format!(
            "it is no whole tar archive of an LHAPDF6 set ({cause}): unpack it, or fetch it again"
        ),
    )
}
