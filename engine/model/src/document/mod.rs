mod cache;
mod contents;
mod contests;
mod following;
pub mod fork;
#[cfg(test)]
mod fuzzing;
mod history;
mod layout;
mod lineage;
mod listing;
mod log_index;
mod lost;
mod merge;
mod recover;
mod replica;
mod reversal;
mod snapshot;
mod swallowed;
#[cfg(test)]
mod tests;
mod texts;
mod undoing;

use std::{
    collections::BTreeSet,
    path::Path,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
    },
};

use contents::Contents;
use fork::{Joint, Outcome};
pub use history::{Moment, Origins, Revision, StepReport};
use listing::Unlisted;
use log_index::LogIndex;
pub use lost::{LostValue, Subject};
pub(crate) use merge::founding_update;
use rayon::prelude::*;
pub use recover::Recovery;
pub(crate) use replica::Table;
use replica::{Replica, Write};
use reversal::OriginalIntent;
pub use snapshot::Snapshot;
use texts::ElementTexts;
pub use undoing::Undoing;

use crate::{
    Id, Record, Result, Schemas, Value,
    replication::Holdings,
    store::{Stack, Store},
};

/// Fewer records than this are not worth waking another thread for.
const GRAIN: usize = 64;

/// The elements that were added, changed or removed.
pub type ChangeSet = BTreeSet<Id>;

/// A project's only truth: a yrs document, and the log of steps that made it.
///
/// It opens, copies, merges and tells its history by itself. To change it, give it to
/// `corbel_scene::Engine`, whose commands keep it valid.
pub struct Document {
    contents: Contents,
    store: Arc<Store>,
    author: String,
    /// The last committed step that the replica holds.
    committed: i64,
    /// The store's edition in which that step has that number.
    edition: u64,
    /// What the replica holds beyond that.
    uncommitted: Option<Uncommitted>,
    unlisted: Unlisted,
    /// What combines the edits that were made apart. It lies over the replica until it is stored.
    joint: Option<Joint>,
    /// Read when the history or lost values are first asked for.
    log_index: Mutex<LogIndex>,
    /// Whether the history has been found sound or added to. Until then the cache is not written,
    /// so that a damaged file stays as it is.
    is_verified: AtomicBool,
}

#[derive(Default)]
struct Uncommitted {
    last_step: i64,
    changes: ChangeSet,
}

/// It comes from the system, since an app that seeds its generator would repeat one in every run.
fn fresh_client() -> u32 {
    Id::random().as_u128() as u32
}

impl Document {
    /// A new, empty project with no file.
    pub fn in_memory() -> Result<Self> {
        Self::start_project(Store::in_memory()?)
    }

    /// Like [`in_memory`](Self::in_memory), but a long log goes to the system's temporary folder.
    pub fn temporary() -> Result<Self> {
        Self::start_project(Store::temporary()?)
    }

    fn start_project(store: Store) -> Result<Self> {
        let mut document = Self::load(store)?;
        let update = document.replica_mut()?.found_project(Id::random());
        document.committed =
            document
                .store
                .append(&document.author, "Start the project", &update)?;
        Ok(document)
    }

    /// Opens a `.corbel` file. Any other file, or one from a later version, is refused untouched.
    pub fn open(path: &Path) -> Result<Self> {
        Self::load(Store::open(path)?)
    }

    /// Reads the bytes of a `.corbel` file into a project that has no file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::load(Store::from_bytes(bytes)?)
    }

    fn load(store: Store) -> Result<Self> {
        let (contents, committed) = Contents::open(&store)?;
        let user = ["CORBEL_AUTHOR", "USER", "USERNAME"].map(std::env::var);
        Ok(Self {
            contents,
            edition: store.edition(),
            store: store.into(),
            author: user.into_iter().flatten().next().unwrap_or_default(),
            committed,
            uncommitted: None,
            joint: None,
            unlisted: Unlisted::since(committed),
            log_index: Mutex::default(),
            is_verified: false.into(),
        })
    }

    /// Writes the project and its history to a new file, which appears whole or not at all.
    /// It never replaces a file.
    pub fn save_copy(&self, path: &Path) -> Result<()> {
        self.store.save_copy(path)
    }

    /// The id that all copies of the project share.
    pub fn project_id(&self) -> Option<Id> {
        // The first step usually founds the project, which spares reading the others.
        let first = Replica::load(fresh_client(), &self.store, self.committed.min(1));
        (first.ok()?.project_id()).or_else(|| self.replica().ok()?.project_id())
    }

    /// The file that steps are written to.
    pub fn path(&self) -> Option<&Path> {
        self.store.path()
    }

    /// Names who makes the next steps. Each author undoes only their own.
    pub fn set_author(&mut self, author: impl Into<String>) {
        self.author = author.into();
    }

    /// Makes the next steps as this yrs client, so that equal steps give equal bytes. Two writers
    /// must never use the same one, which is why it is random otherwise.
    #[doc(hidden)]
    pub fn set_client(&mut self, client: u32) -> Result<()> {
        self.contents.reload(client, &self.store, self.committed)
    }

    /// Every element's id, in order.
    pub fn ids(&self) -> Vec<Id> {
        let mut ids = self.contents.ids();
        if let Some(Joint { elements, .. }) = self.joint() {
            ids.retain(|id| !elements.contains_key(id));
            let present = elements.iter().filter(|(_, it)| it.entry.is_some());
            ids.extend(present.map(|(id, _)| id));
            ids.sort();
        }
        ids
    }

    /// An element's record, migrated as far as `schemas` can take it, or why it cannot be read.
    pub fn record(&self, id: Id, schemas: &Schemas) -> Option<Result<Record>> {
        match self.joint().and_then(|it| it.elements.get(&id)) {
            Some(texts) => texts.record(schemas),
            None => self.contents.record(id, schemas),
        }
    }

    fn texts(&self, id: Id) -> Result<ElementTexts> {
        match self.joint().and_then(|it| it.elements.get(&id)) {
            Some(texts) => Ok(texts.clone()),
            None => Ok(ElementTexts::of(self.replica()?, id)),
        }
    }

    /// Starts reading the history on another thread. A large file opens without it, and otherwise
    /// the first change waits for it.
    pub fn prepare_to_write(&self) {
        self.contents
            .load_in_background(&self.store, self.committed);
    }

    /// Tells of any damage to the history, which opening a large file does not read.
    pub fn verify_history(&self) -> Result<()> {
        self.store.verify_end()?;
        let mut held = Holdings::default();
        self.store
            .for_each_step(1..=self.committed, |number, step| {
                (held.add_logged(&self.store, number, &step.update)).map(drop)
            })?;
        self.store.verify_table("reversals")?;
        self.is_verified.store(true, Ordering::Relaxed);
        Ok(())
    }

    fn replica(&self) -> Result<&Replica> {
        self.contents.replica(&self.store, self.committed)
    }

    fn replica_mut(&mut self) -> Result<&mut Replica> {
        self.contents.replica_mut(&self.store, self.committed)
    }

    /// Takes in the steps that other programs have added to the file.
    ///
    /// If another copy of the project has replaced the file, that gets the steps which it lacks, and
    /// there is a [notice](Self::take_notice). Anything else in its place is [`FILE_REPLACED`](crate::Code::FILE_REPLACED).
    pub fn catch_up(&mut self) -> Result<ChangeSet> {
        if self.store.is_writing() {
            return Ok(ChangeSet::new());
        }
        self.store.keep_private_copy();
        self.match_file()
    }

    /// Makes the replica hold exactly the committed steps.
    fn match_file(&mut self) -> Result<ChangeSet> {
        let last = match self.store.follow_file() {
            // Steps that were not stored must go, whatever has become of the file.
            Err(_) if self.uncommitted.is_some() && self.store.reads_private_copy() => {
                self.committed
            }
            last => last?,
        };
        if self.is_outdated() {
            return self.read_new_file(last);
        }
        let mut changes = ChangeSet::new();
        if self.uncommitted.is_some() {
            self.log_index = Mutex::default();
            self.contents
                .reload(fresh_client(), &self.store, self.committed)?;
            changes = self.uncommitted.take().unwrap_or_default().changes;
        }
        if last > self.committed {
            let updates = self.store.updates_between(self.committed, last)?;
            let mut merged = self.replica_mut()?.merge(&updates)?;
            self.unlisted.changes.extend(&merged);
            changes.append(&mut merged);
            self.committed = last;
        }
        Ok(changes)
    }

    /// Waits for other writers, and [catches up](Self::catch_up) with them.
    ///
    /// The steps from here to [`commit`](Self::commit) reach the disk together or not at all. After
    /// any error in between, call [`rollback`](Self::rollback).
    #[doc(hidden)]
    pub fn begin(&mut self) -> Result<ChangeSet> {
        self.store.follow_file()?;
        if !self.is_outdated() {
            self.replica_mut()?;
        }
        self.store.keep_private_copy();
        self.store.begin()?;
        self.match_file().inspect_err(|_| self.store.rollback())
    }

    /// Makes one undoable step, in which each element becomes the given record or is deleted.
    #[doc(hidden)]
    pub fn write<'a>(
        &mut self,
        summary: &str,
        records: impl IntoIterator<Item = (Id, Option<&'a Record>)>,
        schemas: &Schemas,
    ) -> Result<()> {
        self.write_from(&Origins::default(), Value::Null, summary, records, schemas)
    }

    /// Like [`write`](Self::write), with where new elements came from and what the command meant.
    #[doc(hidden)]
    pub fn write_from<'a>(
        &mut self,
        origins: &Origins,
        intent: Value,
        summary: &str,
        records: impl IntoIterator<Item = (Id, Option<&'a Record>)>,
        schemas: &Schemas,
    ) -> Result<()> {
        self.store_joint()?;
        let mut writes = self.plan_all(records, schemas)?;
        origins.add_to(&mut writes, self.replica()?);
        self.new_step(summary, &writes, intent).map(drop)
    }

    /// Makes the steps since [`begin`](Self::begin) durable.
    #[doc(hidden)]
    pub fn commit(&mut self) -> Result<()> {
        self.update_listing()?;
        self.store.commit()?;
        if let Some(steps) = self.uncommitted.take() {
            self.committed = steps.last_step;
        }
        self.unlisted = Unlisted::since(self.committed);
        *self.is_verified.get_mut() = true;
        Ok(())
    }

    /// Drops the steps since [`begin`](Self::begin). yrs cannot, so if there were any the document
    /// is read again.
    #[doc(hidden)]
    pub fn rollback(&mut self) -> Result<ChangeSet> {
        self.store.rollback();
        self.catch_up()
    }

    fn plan_all<'a>(
        &self,
        records: impl IntoIterator<Item = (Id, Option<&'a Record>)>,
        schemas: &Schemas,
    ) -> Result<Vec<Write>> {
        let replica = self.replica()?;
        let writes = (Vec::from_iter(records).into_par_iter().with_min_len(GRAIN))
            .map(|(id, record)| plan(replica, id, record, schemas))
            .collect::<Result<Vec<_>>>()?;
        Ok(writes.into_iter().flatten().collect())
    }

    /// A step that is neither an undo nor a redo.
    fn new_step(&mut self, summary: &str, writes: &[Write], intent: Value) -> Result<ChangeSet> {
        self.store_joint()?;
        self.store.clear(Stack::Redo, &self.author)?;
        self.keep_reversal(writes, OriginalIntent::of(&intent), Stack::Undo, summary)?;
        self.step(summary, writes, intent, None)
    }

    /// Makes and logs the writes.
    fn step(
        &mut self,
        summary: &str,
        writes: &[Write],
        intent: Value,
        combined: Option<Outcome>,
    ) -> Result<ChangeSet> {
        let changes: ChangeSet = (writes.iter())
            .filter(|it| matches!(it.table, Table::Elements | Table::Edits))
            .filter_map(|it| layout::owner(&it.key))
            .collect();
        let update = self.replica_mut()?.write(writes, intent, combined);
        let uncommitted = self.uncommitted.get_or_insert_default();
        uncommitted.changes.extend(&changes);
        uncommitted.last_step = self.store.append(&self.author, summary, &update)?;
        Ok(changes)
    }
}

/// The writes that turn an element into `new`.
fn plan(replica: &Replica, id: Id, new: Option<&Record>, schemas: &Schemas) -> Result<Vec<Write>> {
    let mut writes = Vec::new();
    let mut write = |table, key, text| writes.push(Write { table, key, text });
    match (replica.record(id, schemas), new) {
        (None, None) => {}
        // The edits stay, so that undoing this keeps what others changed meanwhile.
        (Some(_), None) => write(Table::Elements, id.to_string().into(), None),
        (Some(Ok(old)), Some(new)) if old == *new => {}
        (Some(Ok(old)), Some(new))
            if (&old.kind, old.version) == (&new.kind, new.version)
                && let Ok(schema) = schemas.of(new) =>
        {
            for (key, value) in layout::edits(id, &old, new, schema) {
                write(Table::Edits, key.into(), Some(value.to_string().into()));
            }
        }
        (_, Some(new)) => {
            let entry = layout::first_entry(new)?;
            write(Table::Elements, id.to_string().into(), Some(entry.into()));
            for stale in replica.edit_keys(id) {
                write(Table::Edits, stale.clone(), None);
            }
        }
    }
    Ok(writes)
}
