//! Naming a point in a project's past, and finding what the log held then.

use std::{collections::BTreeSet, fmt};

use serde::{Deserialize, Deserializer, Serialize, de};

use crate::{
    Code, Error, Result, Value,
    document::{LogIndex, lineage::StepId, log_index::LoggedWrite},
    replication::{Heading, Holdings, Update},
};

/// A point in a project's past. In JSON it is a number or a name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Moment {
    /// Just after the step with this number.
    Step(i64),
    /// The version with this name, which is the same state in every copy.
    Version(String),
}

impl From<i64> for Moment {
    fn from(step: i64) -> Self {
        Self::Step(step)
    }
}

/// A whole number is a step, and anything else a version's name.
impl From<&str> for Moment {
    fn from(text: &str) -> Self {
        let text = text.trim();
        (text.parse()).map_or_else(|_| Self::Version(text.to_owned()), Self::Step)
    }
}

impl<'de> Deserialize<'de> for Moment {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(from)?;
        let moment = (value.as_i64().map(Self::Step)).or(value.as_str().map(Self::from));
        moment.ok_or_else(|| {
            de::Error::custom(format!(
                "{value} is neither a step's number nor a version's name"
            ))
        })
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Step(step) => write!(formatter, "step {step}"),
            Self::Version(name) => write!(formatter, "version {name:?}"),
        }
    }
}

/// The part of a log that makes up a [`Moment`].
pub(super) enum LogPart {
    /// The steps up to and including this one.
    Through(i64),
    /// What a copy held, which another may have got in any order and among other steps.
    Held(Holdings),
}

impl LogPart {
    /// Whether any of a step may belong to it.
    pub(super) fn reaches(&self, step: i64) -> bool {
        !matches!(self, Self::Through(last) if step > *last)
    }

    /// Its share of the update of a step that it reaches.
    pub(super) fn share<'a>(&self, update: Update<'a>) -> Update<'a> {
        match self {
            Self::Through(_) => update,
            Self::Held(holdings) => holdings.common(update),
        }
    }

    /// Whether a write had been made by then, and was yet to be replaced or removed.
    fn shows(&self, write: &LoggedWrite) -> bool {
        match self {
            Self::Through(last) => {
                write.at.step <= *last && write.ended.is_none_or(|it| it > *last)
            }
            Self::Held(holdings) => {
                holdings.has(write.last()) && !holdings.has_deleted(write.last(), write.end)
            }
        }
    }

    /// Whether a write has been made, replaced or removed since.
    pub(super) fn misses(&self, write: &LoggedWrite) -> bool {
        match self {
            Self::Through(last) => write.ended.unwrap_or(write.at.step) > *last,
            Self::Held(holdings) => {
                !holdings.has(write.last())
                    || write.ended.is_some() && !holdings.has_deleted(write.last(), write.end)
            }
        }
    }
}

impl LogIndex {
    pub(super) fn heading(&self, step: i64) -> Option<&Heading> {
        (self.headings).get(usize::try_from(step).ok()?.checked_sub(1)?)
    }

    /// The heading of a step that the user has named.
    pub(super) fn require(&self, step: i64) -> Result<&Heading> {
        self.heading(step).ok_or_else(|| {
            let message = match self.last_step() {
                0 => format!("there is no step {step}, as the project has none yet"),
                last => format!("there is no step {step}; choose one from 1 to {last}"),
            };
            Error::new(Code::NO_STEP, message)
        })
    }

    /// The steps that nothing followed yet at a moment, in order.
    pub(in crate::document) fn heads_at(&self, moment: &Moment) -> Result<Vec<StepId>> {
        let part = self.part_at(moment)?;
        let is_shown = |note| {
            self.find(note)
                .is_some_and(|it| part.shows(&self.writes[it]))
        };
        let heads = self.lineage.iter().filter(|(_, it)| is_shown(it.note));
        Ok(Vec::from_iter(BTreeSet::from_iter(
            heads.map(|(&id, _)| id),
        )))
    }

    pub(super) fn part_at(&self, moment: &Moment) -> Result<LogPart> {
        match moment {
            Moment::Step(step) => self.require(*step).map(|_| LogPart::Through(*step)),
            Moment::Version(name) => self.version(name)?.holdings().map(LogPart::Held),
        }
    }
}
