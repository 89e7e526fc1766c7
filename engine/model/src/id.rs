use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{Code, Error};

/// An element's identity: a random UUID that it keeps in every copy of the project.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Id(Uuid);

impl Id {
    /// An id that nothing else has.
    pub fn random() -> Self {
        Self(Uuid::new_v4())
    }

    /// The id with these bits.
    pub const fn from_u128(bits: u128) -> Self {
        Self(Uuid::from_u128(bits))
    }

    /// The id's bits.
    pub const fn as_u128(self) -> u128 {
        self.0.as_u128()
    }

    /// Reads the hyphenated form, the only one that is told apart from a mark.
    pub fn parse(text: &str) -> Option<Self> {
        let hyphenated: uuid::fmt::Hyphenated = text.parse().ok()?;
        Some(Self(hyphenated.into_uuid()))
    }
}

impl FromStr for Id {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text)
            .ok_or_else(|| Error::new(Code::INVALID_PARAMETER, format!("{text:?} is not a UUID")))
    }
}

impl fmt::Display for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl fmt::Debug for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
