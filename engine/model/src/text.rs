use std::{fs::File, io::Read, path::Path};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Code, Error, Result};

const MOST_BYTES: u64 = 1 << 30;

/// Reads a text file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, with
/// any line ends, which become `\n`. A legacy code page cannot be told from another, so it is refused.
pub fn read_text(path: &Path) -> Result<String> {
    read_text_from(
        File::open(path).map_err(|cause| Error::io("read", path, &cause))?,
        path,
    )
}

/// Does what [`read_text`] does for a stream, which errors call `name`.
pub fn read_text_from(stream: impl Read, name: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    let read = stream.take(MOST_BYTES + 1).read_to_end(&mut bytes);
    let decoded = match read.map_err(|cause| Error::io("read", name, &cause))? as u64 {
        ..=MOST_BYTES => decode_text(&bytes),
        _ => Err(Error::new(
            Code::LIMIT_EXCEEDED,
            "it is over 1 GiB; split it",
        )),
    };
    decoded.map_err(|error| error.at(name.display()))
}

fn decode_text(bytes: &[u8]) -> Result<String> {
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, 1..=255, ..] => (UTF_16BE, 0),
        [1..=255, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let body = &bytes[mark_length..];
    let (text, malformed) = encoding.decode_without_bom_handling(body);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let fault = text.find(|c| c == '\0' || (malformed && c == char::REPLACEMENT_CHARACTER));
    match fault {
        None => Ok(text),
        Some(at) => {
            let line = text[..at].matches('\n').count() + 1;
            let name = encoding.name();
            let message = format!("line {line} is not {name} text; save the file as UTF-8");
            Err(Error::new(Code::BAD_FILE, message))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unicode_in_any_form_gives_the_same_text() {
        let units = |text: &str| text.encode_utf16().collect::<Vec<_>>().into_iter();
        let forms: [Vec<u8>; 4] = [
            "\u{feff}Küche\r\n".into(),
            "Küche\r".into(),
            units("\u{feff}Küche\n")
                .flat_map(u16::to_be_bytes)
                .collect(),
            units("Küche\r\n").flat_map(u16::to_le_bytes).collect(),
        ];
        for bytes in forms {
            assert_eq!(decode_text(&bytes).unwrap(), "Küche\n");
        }
    }

    #[test]
    fn a_legacy_code_page_is_refused_by_line() {
        let error = decode_text(b"Hall\nK\xfcche").unwrap_err();
        assert!(error.message().starts_with("line 2 is not UTF-8"));
    }
}
