use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Parameter values by name. An unset parameter is absent, never null.
pub type Params = BTreeMap<String, Value>;

/// Everything the document holds about one element.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    /// The name of its kind.
    pub kind: String,
    /// The version of that kind's schema which `params` follow.
    pub version: u32,
    /// The short name that the user gave it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mark: Option<String>,
    /// Lengths are in metres and references are ids.
    #[serde(default)]
    pub params: Params,
}

impl Record {
    /// A record with no mark and no parameters.
    pub fn new(kind: impl Into<String>, version: u32) -> Self {
        Self {
            kind: kind.into(),
            version,
            mark: None,
            params: Params::new(),
        }
    }

    /// Gives a parameter a value; null unsets it.
    pub fn set(&mut self, name: impl Into<String>, value: Value) {
        let name = name.into();
        if value.is_null() {
            self.params.remove(&name);
        } else {
            self.params.insert(name, value);
        }
    }
}
