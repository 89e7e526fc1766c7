//! Elements as RON: a project's text form, and the format of type libraries.

use ron::{Options, extensions::Extensions, ser::PrettyConfig};
use serde::{Deserialize, Serialize};

use crate::{Code, Error, Id, Params, Record, Result};

const FORMAT: u32 = 1;

/// An element outside any document. Its lengths may be text, and its references marks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Entry {
    /// Without one it gets a new id.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub id: Option<Id>,
    /// The name of its kind.
    pub kind: String,
    /// The version of the kind's schema that `params` follow. Left out, it is 1, so that a library
    /// keeps its meaning when the kind moves on.
    #[serde(default = "first_version")]
    pub version: u32,
    /// Its short name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mark: Option<String>,
    /// Its parameters.
    #[serde(default)]
    pub params: Params,
}

fn first_version() -> u32 {
    1
}

impl Entry {
    /// All but its id, as it stands.
    pub fn to_record(&self) -> Record {
        Record {
            kind: self.kind.clone(),
            version: self.version,
            mark: self.mark.clone(),
            params: self.params.clone(),
        }
    }

    /// The entry that gives back this record.
    pub fn new(id: Id, record: Record) -> Self {
        Self {
            id: Some(id),
            kind: record.kind,
            version: record.version,
            mark: record.mark,
            params: record.params,
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File<E> {
    format: u32,
    elements: E,
}

/// The one field that every format version has.
#[derive(Deserialize)]
struct Header {
    format: u32,
}

fn options() -> Options {
    Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// Writes entries in the order given, one a line, so that versions compare well.
pub fn to_ron(entries: &[Entry]) -> Result<String> {
    let file = File {
        format: FORMAT,
        elements: entries,
    };
    let style = PrettyConfig::new().depth_limit(2).new_line("\n");
    match options().to_string_pretty(&file, style) {
        Ok(text) => Ok(text + "\n"),
        Err(cause) => Err(Error::new(Code::LIMIT_EXCEEDED, cause.to_string())),
    }
}

/// Reads what [`to_ron`] or a person wrote.
pub fn from_ron(text: &str) -> Result<Vec<Entry>> {
    let read = options().from_str::<File<Vec<Entry>>>(text);
    let format = match &read {
        Ok(file) => file.format,
        Err(_) => options()
            .from_str(text)
            .map_or(FORMAT, |Header { format }| format),
    };
    if format > FORMAT {
        let message =
            format!("it is in format {format} and this Corbel reads {FORMAT}; upgrade Corbel");
        return Err(Error::new(Code::NEWER_VERSION, message));
    }
    read.map(|file| file.elements).map_err(|error| {
        let (at, cause) = (
            error.span.end,
            match error.code {
                ron::Error::ExceededRecursionLimit => "it is nested too deeply".into(),
                other => other.to_string(),
            },
        );
        let message = format!("line {}, column {}: {cause}", at.line, at.col);
        Error::new(Code::BAD_FILE, message)
    })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn any_text_and_number_comes_back() {
        let mut record = Record::new("note", 3);
        record.mark = Some("a \"b\"\\\r\n壁".into());
        record.set(
            "deep",
            json!({"list": [0.1 + 0.2, -7, 6e6, null, true, {}], "": "x"}),
        );
        let entries = vec![Entry::new(Id::random(), record)];
        assert_eq!(from_ron(&to_ron(&entries).unwrap()).unwrap(), entries);
    }

    #[test]
    fn a_newer_format_is_named_whatever_it_holds() {
        let error = from_ron("(format: 2, things: [1])").unwrap_err();
        assert_eq!(error.code(), Code::NEWER_VERSION);
    }

    #[test]
    fn endless_nesting_is_refused() {
        let text = format!(
            "(format: 1, elements: [(params: {{\"a\": {}",
            "[".repeat(100_000)
        );
        assert_eq!(from_ron(&text).unwrap_err().code(), Code::BAD_FILE);
    }
}
