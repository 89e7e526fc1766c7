//! Named versions. How they are stored is part of the file format.
//!
//! Copies number their steps differently, so a version names no step but the items and deletions
//! that the log held, as a Yjs snapshot does. Its key is random, so two with one name both survive.

use std::collections::BTreeSet;

use base64::{Engine, prelude::BASE64_STANDARD};
use serde::{Deserialize, Serialize};

use super::Moment;
use crate::{
    ChangeSet, Code, Document, Error, Id, Result, Value, did_you_mean,
    document::{LogIndex, Table, log_index, replica::Write},
    replication::{Heading, Holdings, Reader, Update, Writer},
};

const LONGEST_NAME: usize = 64;

#[derive(Serialize, Deserialize)]
struct StoredVersion {
    name: String,
    /// When it was named, in milliseconds since 1970.
    time: i64,
    /// The id of the last step in it, to show it beside.
    after: Id,
    /// Its holdings, in base64.
    state: String,
}

pub(super) struct Version {
    key: String,
    /// With a number after it, if an earlier version has the same.
    pub name: String,
    pub step: i64,
    stored: StoredVersion,
}

impl Version {
    pub(super) fn holdings(&self) -> Result<Holdings> {
        let bytes = BASE64_STANDARD.decode(&self.stored.state).ok();
        let holdings = bytes.and_then(|bytes| Holdings::read(&mut Reader(&bytes)).ok());
        holdings.ok_or_else(|| {
            let message = format!(
                "the version {:?} is damaged; use a step's number",
                self.name
            );
            Error::new(Code::BAD_FILE, message)
        })
    }
}

fn id_of(heading: &Heading) -> Id {
    Id::from_u128(u128::from_be_bytes(heading.id))
}

impl LogIndex {
    /// In the order in which they were named, on which all copies agree.
    pub(super) fn versions(&self) -> Vec<Version> {
        let read = |(key, write, text): (&str, &log_index::LoggedWrite, &str)| {
            let stored: StoredVersion = serde_json::from_str(text).ok()?;
            // A step that came through another Yjs server has lost its id.
            let index = (self.headings.iter()).rposition(|it| id_of(it) == stored.after);
            Some(Version {
                key: key.to_owned(),
                name: stored.name.clone(),
                step: index.map_or(write.at.step, |index| index as i64 + 1),
                stored,
            })
        };
        let mut versions = Vec::from_iter(self.metadata(Table::Versions, "").filter_map(read));
        versions.sort_by_key(|version| version.stored.time);
        let mut taken = BTreeSet::new();
        for version in &mut versions {
            let mut number = 1;
            while !taken.insert(version.name.clone()) {
                number += 1;
                version.name = format!("{} ({number})", version.stored.name);
            }
        }
        versions
    }

    pub(super) fn version(&self, name: &str) -> Result<Version> {
        let mut versions = self.versions();
        if let Some(index) = versions.iter().position(|it| it.name == name) {
            return Ok(versions.swap_remove(index));
        }
        let hint = match did_you_mean(name, versions.iter().map(|it| &*it.name)) {
            none if none.is_empty() => "; give a step's number".into(),
            hint => hint,
        };
        let message = format!("no version is named {name:?}{hint}");
        Err(Error::new(Code::NO_STEP, message))
    }
}

impl Document {
    /// Each version's name and the last step in it, in the order in which they were named.
    pub fn versions(&self) -> Result<Vec<(String, i64)>> {
        let versions = self.log_index()?.versions().into_iter();
        Ok(versions.map(|it| (it.name, it.step)).collect())
    }

    /// The last step that is part of a moment.
    pub fn step_at(&self, moment: &Moment) -> Result<i64> {
        match moment {
            Moment::Step(step) => self.log_index()?.require(*step).map(|_| *step),
            Moment::Version(name) => Ok(self.log_index()?.version(name)?.step),
        }
    }

    /// Makes an undoable step that gives a name to a moment, or else to the present.
    #[doc(hidden)]
    pub fn name_version(&mut self, name: &str, moment: Option<&Moment>) -> Result<ChangeSet> {
        let name = name.trim();
        self.check_name(name)?;
        self.store_joint()?;
        let (after, state) = match moment {
            Some(Moment::Version(other)) => {
                let StoredVersion { after, state, .. } = self.log_index()?.version(other)?.stored;
                (after, state)
            }
            Some(&Moment::Step(step)) => self.state_after(step)?,
            None => self.state_after(self.head())?,
        };
        let stored = StoredVersion {
            name: name.to_owned(),
            time: Heading::new("", "").time,
            after,
            state,
        };
        let text = serde_json::to_string(&stored).map_err(|it| Error::invalid(it.to_string()))?;
        let write = Write {
            table: Table::Versions,
            key: Id::random().to_string().into(),
            text: Some(text.into()),
        };
        self.new_step(&format!("Name version {name:?}"), &[write], Value::Null)
    }

    /// Makes an undoable step that takes a version's name away. Its steps stay.
    #[doc(hidden)]
    pub fn forget_version(&mut self, name: &str) -> Result<ChangeSet> {
        let Version { key, name, .. } = self.log_index()?.version(name.trim())?;
        let write = Write {
            table: Table::Versions,
            key: key.into(),
            text: None,
        };
        self.new_step(&format!("Forget version {name:?}"), &[write], Value::Null)
    }

    fn check_name(&self, name: &str) -> Result<()> {
        let fits = (1..=LONGEST_NAME).contains(&name.chars().count());
        if !fits || name.contains(char::is_control) || matches!(name.into(), Moment::Step(_)) {
            return Err(Error::invalid(format!(
                "a version's name is one line of 1 to {LONGEST_NAME} characters, and no whole number"
            )));
        }
        match self.log_index()?.version(name) {
            Ok(Version { step, .. }) => Err(Error::invalid(format!(
                "step {step} has the name {name:?} already; choose another, or forget that one"
            ))),
            Err(_) => Ok(()),
        }
    }

    /// A step's id, and what the log holds up to it.
    fn state_after(&self, step: i64) -> Result<(Id, String)> {
        let id = id_of(self.log_index()?.require(step)?);
        let (mut holdings, mut writer) = (Holdings::default(), Writer::default());
        self.store.for_each_batch(0, step, |batch| {
            (batch.iter()).try_for_each(|bytes| Update::parse(bytes).map(|it| holdings.add(&it)))
        })?;
        holdings.write(&mut writer);
        Ok((id, BASE64_STANDARD.encode(writer.0)))
    }
}
