//! Reading users' text, and writing files whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use atomic_write_file::AtomicWriteFile;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const LARGEST_INPUT: u64 = 64 << 20;

/// A file's text, and what to call it in messages.
pub struct Text {
    pub name: String,
    pub contents: String,
}

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path) -> Result<Text> {
    let is_input = path == Path::new("-");
    let name = if is_input { "standard input".to_owned() } else { path.display().to_string() };
    let load = || {
        let (source, size): (Box<dyn Read>, _) = if is_input {
            (Box::new(io::stdin()), 0)
        } else {
            (Box::new(File::open(path)?), path.metadata()?.len())
        };
        let mut bytes = Vec::new();
        let fits = size <= LARGEST_INPUT
            && source.take(LARGEST_INPUT + 1).read_to_end(&mut bytes)? as u64 <= LARGEST_INPUT;
        ensure!(fits, "it is past the limit of {} MiB", LARGEST_INPUT >> 20);
        decode(&bytes)
    };
    let contents = load().with_context(|| format!("cannot read {name}"))?;
    Ok(Text { name, contents })
}

/// Text in any common encoding, with `\n` for every kind of line end.
fn decode(bytes: &[u8]) -> Result<String> {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros =
        |parity: usize| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None if 4 * zeros(1) > start.len() => UTF_16LE,
        None if 4 * zeros(0) > start.len() => UTF_16BE,
        None if str::from_utf8(bytes).is_ok() => UTF_8,
        // Numbers are the same in every legacy code page, so a wrong guess only garbles names.
        None => WINDOWS_1252,
    };
    let (text, ..) = encoding.decode(bytes);
    // Old DOS programs end a file with Ctrl-Z.
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        bail!("it is not UTF-8, UTF-16 or legacy text; save it as CSV");
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', ""))
}

/// A path that has been found writable, so that a long run does not end in a refusal.
pub struct Destination(PathBuf);

impl Destination {
    pub fn new(path: &Path) -> Result<Self> {
        // Writing goes by renaming, which would replace a link or a device rather than fill it.
        let destination = Self(path.canonicalize().unwrap_or(path.to_owned()));
        let probe = || {
            ensure!(!path.exists() || path.is_file(), "it is not a regular file");
            Ok(AtomicWriteFile::open(&destination.0)?.discard()?)
        };
        probe()
            .with_context(|| format!("cannot write {}, so choose another path", path.display()))?;
        Ok(destination)
    }

    pub fn write(
        &self,
        fill: impl FnOnce(&mut BufWriter<AtomicWriteFile>) -> Result<()>,
    ) -> Result<()> {
        let write = || -> Result<()> {
            let mut file = BufWriter::new(AtomicWriteFile::open(&self.0)?);
            fill(&mut file)?;
            Ok(file.into_inner().map_err(io::IntoInnerError::into_error)?.commit()?)
        };
        write().with_context(|| format!("cannot write {}", self.0.display()))
    }
}
