//! The text of ISO 10303-21, which IFC and STEP files share, however it was saved.

use std::{
    fs,
    io::{self, Read},
    path::Path,
};

use corbel_model::{Code, Error, Result, take_encoding};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use ifc_lite_core::{declared_schema_bounded, parser::skip_step_trivia};

const OPENING: &[u8] = b"ISO-10303-21";
const CLOSING: &[u8] = b"END-ISO-10303-21";
/// A foreign file is known by this many bytes, and the rest of it is never read.
const HEAD: u64 = 1 << 18;

/// An IFC or STEP file as UTF-8, without a byte-order mark.
pub struct StepText {
    bytes: Vec<u8>,
    /// The first line that was no Unicode.
    legacy_line: Option<usize>,
}

impl StepText {
    /// Reads a file of at most so many GiB. Errors call what it should be `format`.
    pub fn read(path: &Path, format: &str, most_gib: u64) -> Result<Self> {
        let (file, size) = open(path)?;
        Self::read_from(file, size, path, format, most_gib)
    }

    /// The same for a stream of at least `size` bytes, which errors call `path`.
    pub fn read_from(
        mut stream: impl Read,
        size: u64,
        path: &Path,
        format: &str,
        most_gib: u64,
    ) -> Result<Self> {
        let failed = |cause: io::Error| match cause.kind() {
            io::ErrorKind::OutOfMemory => {
                let message = "there is not enough memory to read it; export it in parts";
                Error::new(Code::LIMIT_EXCEEDED, message).at(path.display())
            }
            _ => Error::io("read", path, &cause),
        };
        let check_size = |size: u64| match size > most_gib << 30 {
            true => {
                let message = format!("it is over {most_gib} GiB; export it in parts");
                Err(Error::new(Code::LIMIT_EXCEEDED, message).at(path.display()))
            }
            false => Ok(size as usize),
        };
        let (size, mut bytes) = (check_size(size)?, Vec::new());
        bytes.reserve(size.min(HEAD as usize) + 1);
        (&mut stream)
            .take(HEAD)
            .read_to_end(&mut bytes)
            .map_err(failed)?;
        let encoding = take_encoding(&mut bytes);
        let opened = match encoding == UTF_8 {
            true => check_opening(&bytes, format),
            false => check_opening(&decoded(&bytes, encoding).map_err(failed)?, format),
        };
        opened.map_err(|error| error.at(path.display()))?;

        // A pipe does not tell its size.
        let mut rest = stream.take(most_gib << 30);
        let room = bytes.try_reserve_exact(size.saturating_sub(bytes.len()) + 1);
        room.map_err(|cause| failed(cause.into()))?;
        rest.read_to_end(&mut bytes).map_err(failed)?;
        check_size(bytes.len() as u64)?;
        Self::unicode(bytes, encoding).map_err(failed)
    }

    /// Lines that are no Unicode are taken as the Latin letters that the standard's escapes default to.
    fn unicode(bytes: Vec<u8>, encoding: &'static Encoding) -> io::Result<Self> {
        let bytes = match encoding == UTF_8 {
            true => bytes,
            false => decoded(&bytes, encoding)?,
        };
        let Err(fault) = str::from_utf8(&bytes) else {
            let legacy_line = None;
            return Ok(Self { bytes, legacy_line });
        };
        let mut text = Vec::new();
        text.try_reserve(bytes.len())?;
        for line in bytes.split_inclusive(|it| b"\r\n".contains(it)) {
            let recoded = str::from_utf8(line).is_err();
            let recoded = recoded.then(|| decoded(line, WINDOWS_1252)).transpose()?;
            let line = recoded.as_deref().unwrap_or(line);
            text.try_reserve(line.len())?;
            text.extend(line);
        }
        Ok(Self {
            bytes: text,
            legacy_line: Some(line_at(&bytes, fault.valid_up_to())),
        })
    }

    /// All of it.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The schema that its header names, in capitals.
    pub fn schema(&self) -> Option<String> {
        declared_schema_bounded(&self.bytes).map(|it| it.trim().to_ascii_uppercase())
    }

    /// Refuses it unless its last words come after this byte.
    pub fn check_closing(&self, after: usize) -> Result<()> {
        let mut tail = self.bytes[after..].windows(CLOSING.len()).rev();
        match tail.any(|it| it.eq_ignore_ascii_case(CLOSING)) {
            true => Ok(()),
            false => Err(bad_file(
                "it is cut off before `END-ISO-10303-21`; copy or export it again",
            )),
        }
    }

    /// A summary of its import, with a warning if a code page had to be guessed.
    pub fn annotate(&self, summary: String) -> String {
        match self.legacy_line {
            Some(line) => format!(
                "{summary}\nwarning: line {line} is not Unicode, so such lines were read as \
                 Windows-1252; if names look wrong, save the file as UTF-8 and import it again"
            ),
            None => summary,
        }
    }
}

/// A file and its size.
pub(crate) fn open(path: &Path) -> Result<(fs::File, u64)> {
    let opened = fs::File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
    let (size, file) = opened.map_err(|cause| Error::io("read", path, &cause))?;
    Ok((file, size))
}

fn decoded(bytes: &[u8], encoding: &'static Encoding) -> io::Result<Vec<u8>> {
    let (mut decoder, mut text) = (encoding.new_decoder_without_bom_handling(), String::new());
    let longest = decoder.max_utf8_buffer_length(bytes.len());
    text.try_reserve_exact(longest.unwrap_or(usize::MAX))?;
    // With that much room it takes all of them.
    _ = decoder.decode_to_string(bytes, &mut text, true);
    Ok(text.into_bytes())
}

fn check_opening(head: &[u8], format: &str) -> Result<()> {
    let text = &head[skip_step_trivia(head, 0).unwrap_or(0)..];
    if text[..text.len().min(OPENING.len())].eq_ignore_ascii_case(OPENING) {
        return Ok(());
    }
    Err(bad_file(match text {
        [] => "it is empty".into(),
        [b'P', b'K', ..] => "it is a ZIP archive; unpack it and import the file inside".into(),
        [0x1f, 0x8b, ..] => "it is compressed with gzip; unpack it first".into(),
        [b'<', ..] => format!("it is XML; export it as plain {format}"),
        _ => format!("it is no {format} file, since it does not start with `ISO-10303-21`"),
    }))
}

/// The number of the line that a byte is on, whichever way lines end.
pub(crate) fn line_at(bytes: &[u8], at: usize) -> usize {
    let count = |end: u8| bytes[..at].iter().filter(|&&it| it == end).count();
    1 + count(b'\n').max(count(b'\r'))
}

pub(crate) fn bad_file(message: impl Into<String>) -> Error {
    Error::new(Code::BAD_FILE, message)
}
