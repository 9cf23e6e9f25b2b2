//! A file's text, in any common encoding.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Cause, Error};
use crate::limits::MOST_BYTES;

const UNPACK: &str = "unpack it";
const EXPORT: &str = "save it as CSV";

/// What files that are no text start with: the offset, the bytes, the kind and the remedy.
const SIGNATURES: [(usize, &[u8], &str, &str); 14] = [
    (0, b"\x1f\x8b", "a gzip archive", UNPACK),
    (0, b"BZh91AY", "a bzip2 archive", UNPACK),
    (0, b"\xfd7zXZ\0", "an xz archive", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "a zstd archive", UNPACK),
    (0, b"\x04\x22\x4d\x18", "an LZ4 archive, such as a PineAPPL grid", "export a table from it"),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7z archive", UNPACK),
    (257, b"ustar", "a tar archive", UNPACK),
    (0, b"\xd0\xcf\x11\xe0", "an Excel spreadsheet of the old kind", EXPORT),
    (0, b"\x93NUMPY", "a NumPy array", "save it with numpy.savetxt"),
    (0, b"\x89HDF", "an HDF5 file", EXPORT),
    (0, b"PAR1\x15", "a Parquet file", EXPORT),
    (0, b"root\0", "a ROOT file", EXPORT),
    (0, b"%PDF-", "a PDF document", "copy the numbers into a text file"),
    (0, b"\x89PNG", "an image", "give the numbers that it shows"),
];

/// What a ZIP archive is, by a name inside it.
const ZIPPED: [(&[u8], &str, &str); 4] = [
    (b"xl/workbook", "an Excel spreadsheet", EXPORT),
    (b"opendocument.spreadsheet", "an OpenDocument spreadsheet", EXPORT),
    (b".npy", "a NumPy archive, such as a saved plane", "save one line of it as CSV"),
    (b"PK", "a ZIP archive", UNPACK),
];

/// A file's text, and what to call it in messages.
#[derive(Debug, Clone, PartialEq)]
pub struct Text {
    name: String,
    contents: String,
}

impl Text {
    /// Text that is already in memory. Every kind of line end becomes `\n`.
    pub fn new(name: &str, contents: &str) -> Self {
        let contents = contents.replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', "");
        Self { name: name.to_owned(), contents }
    }

    /// Reads a file, or standard input for `-`.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is past [`MOST_BYTES`], or is no text.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let is_input = path == Path::new("-");
        let name = if is_input { "standard input".to_owned() } else { path.display().to_string() };
        let load = || -> io::Result<Option<Vec<u8>>> {
            let (source, size): (Box<dyn Read>, _) = if is_input {
                (Box::new(io::stdin()), 0)
            } else {
                (Box::new(File::open(path)?), path.metadata()?.len())
            };
            let mut bytes = Vec::new();
            let fits = size <= MOST_BYTES
                && source.take(MOST_BYTES + 1).read_to_end(&mut bytes)? as u64 <= MOST_BYTES;
            Ok(fits.then_some(bytes))
        };
        match load() {
            Ok(Some(bytes)) => Self::decode(&name, &bytes),
            Ok(None) => Err(Error::new(&name, Cause::TooLarge)),
            Err(error) => {
                Err(Error::new(&name, Cause::Io { kind: error.kind(), message: error.to_string() }))
            }
        }
    }

    /// Decodes UTF-8, UTF-16 or a legacy code page. With the feature `spreadsheets`, an Excel
    /// workbook becomes CSV.
    ///
    /// # Errors
    ///
    /// If the bytes are no text. The error says what they are, if it can.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        let refuse = |kind, remedy| Err(Error::new(name, Cause::NotText { kind, remedy }));
        let starts = |offset: usize, mark: &[u8]| {
            bytes.get(offset..).is_some_and(|rest| rest.starts_with(mark))
        };
        if let Some((.., kind, remedy)) =
            SIGNATURES.iter().find(|(offset, mark, ..)| starts(*offset, mark))
        {
            return refuse(kind, remedy);
        }
        let holds = |mark: &[u8]| {
            starts(0, b"PK\x03\x04") && bytes.windows(mark.len()).any(|at| at == mark)
        };
        #[cfg(feature = "spreadsheets")]
        if holds(b"xl/workbook") {
            let text =
                crate::spreadsheet::to_text(bytes).map_err(|cause| Error::new(name, cause))?;
            if let Some(text) = text {
                return Ok(Self::new(name, &text));
            }
        }
        if let Some((_, kind, remedy)) = ZIPPED.iter().find(|(mark, ..)| holds(mark)) {
            return refuse(kind, remedy);
        }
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
            return refuse("not UTF-8, UTF-16 or legacy text", EXPORT);
        }
        Ok(Self::new(name, text))
    }

    /// The name for messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text.
    pub fn contents(&self) -> &str {
        &self.contents
    }
}
