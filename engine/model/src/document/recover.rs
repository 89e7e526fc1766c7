//! Making a sound project of what can be read from a damaged one.

use std::{collections::BTreeMap, path::Path};

use super::{Document, Replica, fresh_client, listing};
use crate::{Code, Error, Id, Record, Result, Schemas, replication::Holdings, store::Store};

/// What [`Document::recover`] saved.
#[non_exhaustive]
pub struct Recovery {
    /// The project, which has no file. It has the history up to the first damaged step, so it still
    /// merges with its copies, and then one step with all else that could be read.
    pub document: Document,
    /// How many steps of the history are kept. With none, it is a new project.
    pub kept_steps: i64,
    /// Whether every element is known to be as the last step left it.
    pub is_current: bool,
    /// The first step that builds on steps which the file lacks, if the history is kept up to that.
    pub unfounded_step: Option<i64>,
}

impl Document {
    /// Reads all that it can from a file, which it leaves as it is.
    pub fn recover(path: &Path, schemas: &Schemas) -> Result<Recovery> {
        let (damaged, sound) = (Store::open_damaged(path)?, Store::temporary()?);
        let (mut replica, mut holdings) = (Replica::new(fresh_client()), Holdings::default());
        let (mut kept_steps, mut last_read, mut unfounded_step) = (0, 0, None);
        for (number, step) in damaged.surviving_steps() {
            let is_founded = holdings.can_take(&step.update);
            let Ok(mut updates) = holdings.bridge(&step.update) else {
                continue;
            };
            match (number == kept_steps + 1, is_founded) {
                (true, true) => kept_steps = sound.log(&step.heading, &step.update)?,
                (true, false) => unfounded_step = Some(number),
                (false, _) => {}
            }
            updates.push(step.update);
            replica.merge(&updates)?;
            last_read = number;
        }
        let listing = (damaged.surviving_listing()).filter(|&(_, step)| step >= last_read);
        let last = damaged.last_step();
        let is_current = match &listing {
            Some((_, step)) => unfounded_step.is_none() && last.is_ok_and(|last| last <= *step),
            None => last == Ok(kept_steps) && damaged.verify_end().is_ok(),
        };
        let records = match &listing {
            Some((listing, _)) => readable(listing.ids(), |id| {
                Some(listing::record(listing.row(id)?, schemas))
            }),
            None => readable(&replica.ids(), |id| replica.record(id, schemas)),
        };
        if records.is_empty() && !is_current {
            let message = format!("no element of {} can be read; use a backup", path.display());
            return Err(Error::new(Code::BAD_FILE, message));
        }
        let mut document = match kept_steps {
            0 => Self::start_project(sound)?,
            _ => Self::load(sound)?,
        };
        document.become_only(&records, schemas)?;
        Ok(Recovery {
            document,
            kept_steps,
            is_current,
            unfounded_step,
        })
    }

    fn become_only(&mut self, records: &BTreeMap<Id, Record>, schemas: &Schemas) -> Result<()> {
        let now = readable(&self.ids(), |id| self.record(id, schemas));
        self.begin()?;
        if now != *records {
            let gone = now.keys().filter(|id| !records.contains_key(id));
            let all = (gone.chain(records.keys())).map(|&id| (id, records.get(&id)));
            self.write("Recover from a damaged file", all, schemas)?;
        }
        self.commit()
    }
}

fn readable(ids: &[Id], read: impl Fn(Id) -> Option<Result<Record>>) -> BTreeMap<Id, Record> {
    let record = |&id: &Id| Some((id, read(id)?.ok()?));
    ids.iter().filter_map(record).collect()
}
