//! Writing files whole or not at all.

use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use atomic_write_file::AtomicWriteFile;

use crate::session::Session;

/// A cancellation is noticed after at most this many.
const BYTES_AT_A_TIME: usize = 1 << 22;

/// A path that has been found writable, so that a long run does not end in a refusal.
pub(crate) struct Destination<'a> {
    path: PathBuf,
    session: &'a Session,
}

/// A temporary file. After a failure or a cancellation it is removed, and only seems to be written
/// to: the writer of archives cannot be stopped part-way without a complaint of its own.
pub(crate) struct Draft<'a> {
    file: Result<AtomicWriteFile>,
    position: u64,
    session: &'a Session,
}

impl<'a> Destination<'a> {
    pub fn new(path: &Path, session: &'a Session) -> Result<Self> {
        // Writing goes by renaming, which would replace a link or a device rather than fill it.
        let real = path.canonicalize().unwrap_or(path.to_owned());
        let probe = || {
            if path.exists() && !path.is_file() {
                return Err(io::Error::other("it is not a regular file").into());
            }
            Ok(AtomicWriteFile::open(&real)?.discard()?)
        };
        session
            .untidily(probe)
            .with_context(|| format!("cannot write {}, so choose another path", path.display()))?;
        Ok(Self { path: real, session })
    }

    pub fn write(&self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.fill(|file| Ok(file.write_all(bytes.as_ref())?))
    }

    pub fn fill(&self, fill: impl FnOnce(&mut BufWriter<Draft>) -> Result<()>) -> Result<()> {
        let write = || {
            let file = Ok(AtomicWriteFile::open(&self.path)?);
            let mut writer = BufWriter::new(Draft { file, position: 0, session: self.session });
            fill(&mut writer)?;
            Ok(writer.into_inner().map_err(io::IntoInnerError::into_error)?.file?.commit()?)
        };
        self.session
            .untidily(write)
            .with_context(|| format!("cannot write {}", self.path.display()))
    }
}

impl Draft<'_> {
    fn attempt(&mut self, step: impl FnOnce(&mut AtomicWriteFile) -> io::Result<()>) {
        if let Ok(file) = &mut self.file
            && let Err(failure) = self.session.proceed().and_then(|()| Ok(step(file)?))
        {
            self.file = Err(failure);
        }
    }
}

impl Write for Draft<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        bytes.chunks(BYTES_AT_A_TIME).for_each(|chunk| self.attempt(|file| file.write_all(chunk)));
        self.position += bytes.len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(AtomicWriteFile::flush);
        Ok(())
    }
}

impl Seek for Draft<'_> {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.position = match (&mut self.file, place) {
            (Ok(file), _) => file.seek(place)?,
            (_, SeekFrom::Start(position)) => position,
            (_, SeekFrom::Current(by) | SeekFrom::End(by)) => {
                self.position.saturating_add_signed(by)
            }
        };
        Ok(self.position)
    }
}

/// A path's extension, in lower case.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
