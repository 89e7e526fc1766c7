//! Records become entities: an identity, a typed contract, and links.

use std::sync::Arc;

use arcstr::ArcStr;
use bevy_ecs::prelude::*;
use corbel_model::{Error, Id, Record, Result, Schema};
use rayon::prelude::*;

use super::{Derived, Edge, Pending, ProjectMut, ProjectRef, Readers, links, rebuild::BATCH};
use crate::{
    Identity,
    kind::{AnyElement, Behaviour},
};

/// What every element's entity has.
#[derive(Bundle)]
pub(crate) struct Essentials(Identity, Derived);

/// Why an element has no contract.
#[derive(Component, Debug, PartialEq)]
pub(super) struct Unreadable(pub Error);

pub(super) struct Reading {
    pub identity: Identity,
    pub contract: Result<Box<dyn AnyElement>>,
    pub edges: Arc<[Edge]>,
}

impl ProjectRef<'_> {
    /// Reads an element from the draft or the document.
    pub(super) fn reading(self, id: Id) -> Option<Reading> {
        Some(self.read(id, self.current_record(id)?))
    }

    fn read(self, id: Id, record: Result<Record>) -> Reading {
        let mut identity = Identity {
            project: self.state.entity,
            id,
            kind: arcstr::literal!("element"),
            mark: None,
            name: None,
        };
        let mut edges = Vec::new();
        let contract = record.and_then(|mut record| {
            let name = record
                .params
                .get(Schema::NAME)
                .and_then(|name| name.as_str());
            identity.name = name.map(ArcStr::from);
            identity.mark = record.mark.take().map(ArcStr::from);
            identity.kind = match self.state.kinds.get_key_value(&*record.kind) {
                Some((shared, _)) => shared.clone(),
                None => ArcStr::from(&*record.kind),
            };
            if let Some(fault) = self.member(id).and_then(|it| it.fault.clone()) {
                return Err(fault);
            }
            // Another program may have written anything, so stored values are checked like typed ones.
            self.schemas().of(&record)?.conform(
                &mut record.params,
                &mut |&reference, target| {
                    let target = target.parse()?;
                    let reference = self.state.registry.lasting(reference);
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
        let hint = (edges.iter()).fold(0, |sum, it| sum ^ it.target.as_u128());
        Reading {
            identity,
            contract,
            edges: self.state.edges.share(hint, edges),
        }
    }
}

impl Pending {
    /// Notes what follows from a link's coming or going.
    fn note_link(&mut self, holder: Id, edge: &Edge, readers: &Readers) {
        let how = edge.reference.relationship;
        if how.cuts_target || how.consumes_target {
            self.to_build.extend([edge.target, holder]);
        }
        if how.cuts_target {
            self.features.extend(readers.of(edge.target));
            self.cutters.extend((!how.is_hosting()).then_some(holder));
        }
    }
}

impl ProjectMut<'_> {
    /// Makes these elements' entities match their records.
    pub(super) fn project_records(&mut self, ids: impl IntoIterator<Item = Id>) {
        let mut ids = Vec::from_iter(ids);
        ids.sort_unstable();
        ids.dedup();
        let mut links = Vec::new();
        for (number, batch) in ids.chunks(BATCH).enumerate() {
            if number > 0 {
                (self.state.progress).show("Reading elements", number * BATCH, ids.len());
            }
            let view = self.view();
            let readings: Vec<_> = (batch.par_iter().with_min_len(super::GRAIN))
                .map(|&id| view.reading(id))
                .collect();
            for (&id, reading) in batch.iter().zip(readings) {
                self.unlist(id);
                let edges = reading.iter().flat_map(|it| it.edges.iter());
                links.extend(edges.map(|edge| links::Entry::new(edge.target, id)));
                match reading {
                    Some(reading) => self.install(id, reading),
                    None => {
                        let entity = self.state.entities.remove(&id);
                        (self.state.pending.removed).extend(entity.map(|entity| (id, entity)));
                    }
                }
            }
        }
        if ids.len() > BATCH {
            self.state.progress.hide();
        }
        // A tree that is built whole is quicker to make, and half the size.
        if ids.len() > BATCH && ids.len() >= self.state.entities.len() {
            for members in self.state.kinds.values_mut() {
                *members = std::mem::take(members).into_iter().collect();
            }
        }
        self.state.pending.to_propagate.extend(ids);
        self.state.links.add(links);
        self.state.storeys.take();
    }

    /// Takes an element out of the indexes of marks and links.
    fn unlist(&mut self, id: Id) {
        let Some(&entity) = self.state.entities.get(&id) else {
            return;
        };
        let state = &mut *self.state;
        let derived = self.world.get::<Derived>(entity);
        let edges = derived.map_or(&[][..], |it| &it.edges);
        state.readers.remove(id, edges);
        for edge in edges {
            state.links.remove(links::Entry::new(edge.target, id));
            state.pending.note_link(id, edge, &state.readers);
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
        state.readers.add(id, &reading.edges);
        for edge in reading.edges.iter() {
            state.pending.note_link(id, edge, &state.readers);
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
        let Reading {
            identity,
            contract,
            edges,
        } = reading;
        let derived = Derived {
            edges,
            ..Derived::default()
        };
        let entity = match (known, contract) {
            (Some(entity), contract) => self.refresh(entity, identity, derived.edges, contract),
            (None, Ok(contract)) => contract.spawn(self.world, Essentials(identity, derived)),
            (None, Err(cause)) => (self.world.spawn((identity, derived, Unreadable(cause)))).id(),
        };
        self.state.entities.insert(id, entity);
    }

    fn refresh(
        &mut self,
        entity: Entity,
        identity: Identity,
        edges: Arc<[Edge]>,
        contract: Result<Box<dyn AnyElement>>,
    ) -> Entity {
        let mut target = self.world.entity_mut(entity);
        let same_kind = (target.get::<Identity>()).is_some_and(|it| it.kind == identity.kind);
        if !same_kind || contract.is_err() {
            Behaviour::remove_contract(&mut target);
        }
        if let Some(mut derived) = target.insert(identity).get_mut::<Derived>() {
            derived.edges = edges;
        }
        let inserted = contract.map(|contract| contract.insert_into(&mut target));
        self.set(entity, inserted.err().map(Unreadable));
        entity
    }
}
