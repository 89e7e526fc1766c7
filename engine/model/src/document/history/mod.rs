//! The timeline: a document's steps, and its state at any of them.

mod moment;
mod origins;
mod past;
mod versions;

use std::{
    collections::BTreeSet,
    fmt,
    sync::{MutexGuard, PoisonError},
};

use chrono::{DateTime, SecondsFormat};
pub use moment::Moment;
pub use origins::Origins;
pub use past::Revision;
use serde::Serialize;

use super::{Document, LogIndex};
use crate::{Id, Result, Schemas};

/// One step of a project's [history](Document::history).
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct StepReport {
    /// Its number, from 1. Each copy counts steps in the order in which it got them.
    pub step: i64,
    /// Who made it, or nothing if that is unknown.
    pub author: String,
    /// When, by its author's clock: `2026-03-01T14:05:09Z`.
    pub time: String,
    /// What it did.
    pub summary: String,
    /// The names of the versions that end with it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub versions: Vec<String>,
    /// False if it touched an element whose kind is not [deterministic](crate::Schema::is_deterministic).
    pub reproducible: bool,
}

/// One line, in columns that other steps' lines share.
impl fmt::Display for StepReport {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (step, time, author) = (self.step, &self.time, &self.author);
        write!(
            formatter,
            "{step:>5}  {time}  {author:<12}  {}",
            self.summary
        )?;
        (self.versions.iter()).try_for_each(|name| write!(formatter, "  [{name}]"))?;
        match self.reproducible {
            true => Ok(()),
            false => formatter.write_str("  (not reproducible)"),
        }
    }
}

impl Document {
    /// Every step, oldest first.
    pub fn history(&self, schemas: &Schemas) -> Result<Vec<StepReport>> {
        self.steps(1..=self.head(), schemas)
    }

    /// The steps with these numbers, leaving out any that there is not.
    pub fn steps(
        &self,
        numbers: impl IntoIterator<Item = i64>,
        schemas: &Schemas,
    ) -> Result<Vec<StepReport>> {
        let log_index = match schemas.iter().all(|schema| schema.is_deterministic()) {
            true => self.log_index_of(&BTreeSet::new())?,
            false => self.log_index()?,
        };
        let versions = log_index.versions();
        let irreproducible: BTreeSet<i64> = (schemas.iter())
            .filter(|schema| !schema.is_deterministic())
            .flat_map(|schema| log_index.of_kind(schema.kind()))
            .flat_map(|element| log_index.steps_of(element))
            .collect();
        let report = |step: i64| {
            let heading = log_index.heading(step)?;
            let time = DateTime::from_timestamp_millis(heading.time).unwrap_or_default();
            let named = versions.iter().filter(|version| version.step == step);
            Some(StepReport {
                step,
                author: heading.author.clone(),
                time: time.to_rfc3339_opts(SecondsFormat::Secs, true),
                summary: heading.summary.clone(),
                versions: named.map(|version| version.name.clone()).collect(),
                reproducible: !irreproducible.contains(&step),
            })
        };
        Ok(numbers.into_iter().filter_map(report).collect())
    }

    /// The elements that were ever made as this kind, deleted ones too.
    #[doc(hidden)]
    pub fn ever_of_kind(&self, kind: &str) -> Result<Vec<Id>> {
        Ok(self.log_index()?.of_kind(kind).collect())
    }

    /// The last step, committed or not.
    fn head(&self) -> i64 {
        let uncommitted = self.uncommitted.as_ref().map_or(0, |it| it.last_step);
        uncommitted.max(self.committed)
    }

    /// The index of the log, brought up to the last step.
    pub(super) fn log_index(&self) -> Result<MutexGuard<'_, LogIndex>> {
        self.read_log(None)
    }

    /// The same, which need only know these elements' keys, the headings, versions and origins.
    fn log_index_of(&self, elements: &BTreeSet<Id>) -> Result<MutexGuard<'_, LogIndex>> {
        self.read_log(Some(elements))
    }

    fn read_log(&self, elements: Option<&BTreeSet<Id>>) -> Result<MutexGuard<'_, LogIndex>> {
        let mut log_index = self
            .log_index
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        log_index.widen_to(elements);
        log_index.read_through(&self.store, self.head())?;
        Ok(log_index)
    }
}
