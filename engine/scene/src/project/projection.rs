//! Records become entities: an identity, a typed contract, and links.

use std::borrow::Cow;

use bevy_ecs::prelude::*;
use corbel_model::{Error, Id, Record, Reference, Result, Schema};
use rayon::prelude::*;

use super::{ProjectMut, ProjectRef};
use crate::{
    Identity,
    kind::{AnyElement, Behaviour},
};

/// Records are read this many at a time, which bounds the memory they take.
const BATCH: usize = 4096;

/// One link, seen from its holder.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Edge {
    pub target: Id,
    pub reference: Reference,
}

#[derive(Component, Debug, PartialEq)]
pub(super) struct Edges(pub Box<[Edge]>);

/// Why an element has no contract.
#[derive(Component, Debug, PartialEq)]
pub(super) struct Unreadable(pub Error);

pub(super) struct Reading {
    identity: Identity,
    contract: Result<Box<dyn AnyElement>>,
    edges: Vec<Edge>,
}

impl ProjectRef<'_> {
    /// Reads each element from the draft or the document, a batch at a time.
    pub(super) fn read_all(self, ids: &[Id]) -> Vec<(Id, Option<Reading>)> {
        let read = |&id: &Id| {
            (
                id,
                self.current_record(id).map(|record| self.read(id, record)),
            )
        };
        ids.par_iter()
            .with_min_len(super::GRAIN)
            .map(read)
            .collect()
    }

    fn read(self, id: Id, record: Result<Record>) -> Reading {
        let mut identity = Identity {
            project: self.state.entity,
            id,
            kind: Cow::Borrowed("element"),
            mark: None,
            name: None,
        };
        let mut edges = Vec::new();
        let contract = record.and_then(|mut record| {
            let name = record
                .params
                .get(Schema::NAME)
                .and_then(|name| name.as_str());
            identity.name = name.map(Box::from);
            identity.mark = record.mark.take().map(Box::from);
            identity.kind = match self.schemas().get(&record.kind) {
                Some(schema) => schema.kind().into(),
                None => record.kind.clone().into(),
            };
            // Another program may have written anything, so stored values are checked like typed ones.
            self.schemas().of(&record)?.conform(
                &mut record.params,
                &mut |&reference, target| {
                    let target = target.parse()?;
                    edges.push(Edge { target, reference });
                    Ok(())
                },
            )?;
            self.state
                .registry
                .behaviour(&record.kind)?
                .read(&record.params)
        });
        edges.sort_unstable_by_key(|edge| (edge.target, edge.reference.relationship.name));
        edges.dedup();
        Reading {
            identity,
            contract,
            edges,
        }
    }
}

impl ProjectMut<'_> {
    /// Makes these elements' entities match their records.
    pub(crate) fn project(&mut self, ids: impl IntoIterator<Item = Id>) {
        for batch in Vec::from_iter(ids).chunks(BATCH) {
            let readings = self.view().read_all(batch);
            self.install_all(readings);
        }
    }

    pub(super) fn install_all(&mut self, readings: Vec<(Id, Option<Reading>)>) {
        for (id, reading) in readings {
            self.state.pending.to_propagate.insert(id);
            self.unlist(id);
            match reading {
                Some(reading) => self.install(id, reading),
                None => {
                    let entity = self.state.entities.remove(&id);
                    self.state
                        .pending
                        .removed
                        .extend(entity.map(|entity| (id, entity)));
                }
            }
        }
    }

    /// Takes an element out of the indexes of marks and links.
    fn unlist(&mut self, id: Id) {
        let Some(&entity) = self.state.entities.get(&id) else {
            return;
        };
        let state = &mut *self.state;
        for edge in self
            .world
            .get::<Edges>(entity)
            .into_iter()
            .flat_map(|edges| &edges.0)
        {
            state.holders.remove(&(edge.target, id));
            if edge.reference.relationship.cuts_target {
                state.pending.to_build.extend([edge.target, id]);
            }
        }
        if let Some(kind) = self.world.get::<Identity>(entity).map(|it| &it.kind)
            && let Some(members) = state.kinds.get_mut(kind)
        {
            members.remove(&id);
            if members.is_empty() {
                state.kinds.remove(kind);
            }
        }
        if let Some(mark) = self
            .world
            .get::<Identity>(entity)
            .and_then(|it| it.mark.as_ref())
            && let Some(holders) = state.marks.get_mut(mark)
        {
            holders.retain(|holder| *holder != id);
            state.pending.to_describe.extend(holders.iter());
            if holders.is_empty() {
                state.marks.remove(mark);
            }
        }
    }

    fn install(&mut self, id: Id, reading: Reading) {
        let state = &mut *self.state;
        for edge in &reading.edges {
            state.holders.insert((edge.target, id));
            if edge.reference.relationship.cuts_target {
                state.pending.to_build.extend([edge.target, id]);
            }
        }
        state
            .kinds
            .entry(reading.identity.kind.clone())
            .or_default()
            .insert(id);
        if let Some(mark) = &reading.identity.mark {
            let holders = state.marks.entry(mark.clone()).or_default();
            state.pending.to_describe.extend(holders.iter());
            holders.insert(holders.partition_point(|other| *other < id), id);
        }
        let known = state
            .entities
            .get(&id)
            .copied()
            .or_else(|| state.pending.removed.remove(&id));
        // The app may have despawned the entity behind our back.
        let known = known.filter(|&entity| self.world.get_entity(entity).is_ok());
        let entity = known.unwrap_or_else(|| self.world.spawn_empty().id());
        state.entities.insert(id, entity);

        let mut target = self.world.entity_mut(entity);
        let same_kind = target
            .get::<Identity>()
            .is_some_and(|it| it.kind == reading.identity.kind);
        if !same_kind || reading.contract.is_err() {
            Behaviour::remove_contract(&mut target);
        }
        target.insert((reading.identity, Edges(reading.edges.into())));
        let inserted = reading
            .contract
            .map(|contract| contract.insert_into(&mut target));
        self.set(entity, inserted.err().map(Unreadable));
    }
}
