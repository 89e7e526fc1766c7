//! The yrs document, seen as maps of text.

use std::{
    collections::BTreeSet,
    sync::{Arc, mpsc},
};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use yrs::{
    Any, Doc, Map, MapRef, Observable, Out, ReadTxn, Transact, Update, updates::decoder::Decode,
};

use super::{
    ChangeSet,
    fork::Outcome,
    layout,
    lineage::{Note, StepId},
};
use crate::{Code, Error, Id, Record, Result, Schemas, replication::tamed, store::Store};

/// One of the two maps that [`layout`] describes, or of the three that the history keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Table {
    Elements,
    Edits,
    Versions,
    Origins,
    Steps,
}

impl Table {
    const ALL: [Self; 5] = [
        Self::Elements,
        Self::Edits,
        Self::Versions,
        Self::Origins,
        Self::Steps,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Elements => "elements",
            Self::Edits => "edits",
            Self::Versions => "versions",
            Self::Origins => "origins",
            Self::Steps => "steps",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|table| table.name() == name)
    }
}

/// A key's new text, or its removal.
pub(super) struct Write {
    pub table: Table,
    pub key: Arc<str>,
    pub text: Option<Arc<str>>,
}

pub(super) struct Replica {
    doc: Doc,
    /// By [`Table`].
    maps: [MapRef; Table::ALL.len()],
    /// A yrs map cannot be searched by prefix. Keys stay listed here after their removal.
    edit_keys: FxHashMap<Id, BTreeSet<Arc<str>>>,
    /// The steps that nothing follows yet, in order.
    heads: Vec<StepId>,
}

impl Replica {
    /// Files get copied, so a client id is never stored. It is below 2^32 for the sake of Yjs 13.
    pub(super) fn new(client: u32) -> Self {
        let doc = Doc::with_client_id(client.into());
        Self {
            maps: Table::ALL.map(|table| doc.get_or_insert_map(table.name())),
            edit_keys: FxHashMap::default(),
            heads: Vec::new(),
            doc,
        }
    }

    /// A replica made of a store's steps, up to and including `through`.
    pub(super) fn load(client: u32, store: &Store, through: i64) -> Result<Self> {
        let mut replica = Self::new(client);
        store.for_each_batch(0, through, |updates| replica.integrate(&updates))?;
        let keys: Vec<Arc<str>> = replica
            .map(Table::Edits)
            .keys(&replica.doc.transact())
            .map(Arc::from)
            .collect();
        keys.iter().for_each(|key| replica.list_edit(key));
        replica.find_heads();
        Ok(replica)
    }

    /// Gives a new project the id by which its copies know each other, and returns the update.
    pub(super) fn found_project(&mut self, id: Id) -> Vec<u8> {
        let project = self.doc.get_or_insert_map("project");
        let mut transaction = self.doc.transact_mut();
        project.insert(&mut transaction, "id", id.to_string());
        transaction.encode_update_v1()
    }

    pub(super) fn project_id(&self) -> Option<Id> {
        let transaction = self.doc.transact();
        let id = transaction.get_map("project")?.get(&transaction, "id")?;
        Id::parse(&id.to_string(&transaction))
    }

    pub(super) fn get(&self, table: Table, key: &str) -> Option<Arc<str>> {
        match self.map(table).get(&self.doc.transact(), key)? {
            Out::Any(Any::String(text)) => Some(text),
            _ => None,
        }
    }

    pub(super) fn ids(&self) -> Vec<Id> {
        let transaction = self.doc.transact();
        let mut ids: Vec<Id> = self
            .map(Table::Elements)
            .keys(&transaction)
            .filter_map(layout::owner)
            .collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    pub(super) fn edit_keys(&self, id: Id) -> impl Iterator<Item = &Arc<str>> {
        self.edit_keys.get(&id).into_iter().flatten()
    }

    pub(super) fn record(&self, id: Id, schemas: &Schemas) -> Option<Result<Record>> {
        let first = self.get(Table::Elements, &id.to_string())?;
        Some(layout::assemble(&first, self.parsed_edits(id), schemas))
    }

    /// Those of an element's [edits](Self::edits_of) that are JSON.
    pub(super) fn parsed_edits(&self, id: Id) -> impl Iterator<Item = (&str, Value)> {
        (self.edits_of(id)).filter_map(|(key, it)| Some((&**key, serde_json::from_str(&it).ok()?)))
    }

    /// The key and text of each edit that an element has now, by key.
    pub(super) fn edits_of(&self, id: Id) -> impl Iterator<Item = (&Arc<str>, Arc<str>)> {
        self.edit_keys(id)
            .filter_map(|key| Some((key, self.get(Table::Edits, key)?)))
    }

    pub(super) fn heads(&self) -> &[StepId] {
        &self.heads
    }

    /// Makes the writes as one step that follows all others, and returns its update.
    pub(super) fn write(
        &mut self,
        writes: &[Write],
        intent: Value,
        combined: Option<Outcome>,
    ) -> Vec<u8> {
        for write in writes.iter().filter(|write| write.table == Table::Edits) {
            self.list_edit(&write.key);
        }
        let mut transaction = self.doc.transact_mut();
        for write in writes.iter().filter(|write| write.text.is_none()) {
            self.map(write.table).remove(&mut transaction, &write.key);
        }
        let removed = transaction.delete_set().iter().flat_map(|(client, runs)| {
            (runs.into_iter()).map(|run| (client.get(), run.start, run.end))
        });
        let mut note = Note {
            after: self.heads.clone(),
            writes: 0,
            removed: removed.collect(),
            intent,
            combined,
        };
        for Write { table, key, text } in writes {
            if let Some(text) = text.clone() {
                (self.map(*table)).insert(&mut transaction, key.clone(), Any::String(text));
                note.writes += 1;
            }
        }
        if !writes.is_empty() || note.combined.is_some() {
            let (notes, own) = (self.map(Table::Steps), note.id(self.doc.client_id().get()));
            for followed in &note.after {
                notes.remove(&mut transaction, &followed.key());
            }
            notes.insert(&mut transaction, own.key(), Any::String(note.text()));
            self.heads = vec![own];
        }
        transaction.encode_update_v1()
    }

    fn find_heads(&mut self) {
        let head = |(writer, text): (&str, Out)| match text {
            Out::Any(Any::String(text)) => Some(Note::read(&text)?.id(writer.parse().ok()?)),
            _ => None,
        };
        let transaction = self.doc.transact();
        let heads = self.map(Table::Steps).iter(&transaction).filter_map(head);
        self.heads = Vec::from_iter(BTreeSet::from_iter(heads));
    }

    /// Takes in other replicas' updates, and tells which elements they changed.
    pub(super) fn merge(&mut self, updates: &[Vec<u8>]) -> Result<ChangeSet> {
        const OBSERVER: &str = "merge";
        let (sender, changed) = mpsc::channel();
        for table in [Table::Elements, Table::Edits] {
            let sender = sender.clone();
            self.map(table)
                .observe(OBSERVER, move |transaction, event| {
                    for key in event.keys(transaction).keys() {
                        // The receiver outlives the observer.
                        sender.send((table, key.clone())).ok();
                    }
                });
        }
        let integrated = self.integrate(updates);
        self.map(Table::Elements).unobserve(OBSERVER);
        self.map(Table::Edits).unobserve(OBSERVER);
        self.find_heads();
        let mut changes = ChangeSet::new();
        for (table, key) in changed.try_iter() {
            if table == Table::Edits {
                self.list_edit(&key);
            }
            changes.extend(layout::owner(&key));
        }
        integrated.map(|()| changes)
    }

    fn integrate(&self, updates: &[Vec<u8>]) -> Result<()> {
        let damaged = |cause: &dyn std::fmt::Display| {
            Error::new(
                Code::BAD_FILE,
                format!("a stored change cannot be read: {cause}"),
            )
        };
        let mut transaction = self.doc.transact_mut();
        for bytes in updates {
            let bytes = tamed(bytes).map_err(|cause| damaged(&cause))?;
            let update = Update::decode_v1(&bytes).map_err(|cause| damaged(&cause))?;
            transaction
                .apply_update(update)
                .map_err(|cause| damaged(&cause))?;
        }
        Ok(())
    }

    fn list_edit(&mut self, key: &Arc<str>) {
        if let Some(id) = layout::owner(key) {
            self.edit_keys.entry(id).or_default().insert(key.clone());
        }
    }

    fn map(&self, table: Table) -> &MapRef {
        &self.maps[table as usize]
    }
}
