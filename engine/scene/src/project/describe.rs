//! Asks stale elements to describe themselves, and indexes the results in space.

use std::mem;

use bevy_ecs::prelude::*;
use corbel_kernel::Aabb;
use corbel_model::{Code, Error, Id};
use rayon::prelude::*;

use super::{GRAIN, ProjectMut, ProjectRef, spatial};
use crate::{Datum, Description, Diagnostic, Identity};

/// What an element last said of itself.
#[derive(Component, Debug, PartialEq)]
pub(crate) struct Described {
    /// Empty if it could not say.
    pub description: Description,
    pub(super) bounds: Option<Aabb>,
    pub(super) rank: Option<Vec<f64>>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl ProjectMut<'_> {
    pub(crate) fn describe(&mut self) {
        self.propagate();
        let stale = Vec::from_iter(mem::take(&mut self.state.pending.to_describe));
        if stale.is_empty() {
            return;
        }
        self.state.pending.described += stale.len();
        let mut to_build = mem::take(&mut self.state.pending.to_build);
        let view = self.view();
        let changed: Vec<(Id, Option<Described>)> = (stale.into_par_iter().with_min_len(GRAIN))
            .map(|id| (id, view.contains(id).then(|| view.described(id))))
            .filter(|(id, new)| view.last_component(*id) != new.as_ref())
            .collect();
        let mut shifts = Vec::with_capacity(changed.len());
        for (id, new) in &changed {
            let (old, new) = (view.last_component::<Described>(*id), new.as_ref());
            shifts.push((
                *id,
                old.and_then(|it| it.bounds),
                new.and_then(|it| it.bounds),
            ));
            to_build.insert(*id);
            let cuts = view
                .edges(*id)
                .iter()
                .filter(|it| it.reference.relationship.cuts_target);
            to_build.extend(cuts.map(|edge| edge.target));
            // Rivals that are not in the index yet have changed themselves.
            let ranked = [old, new]
                .into_iter()
                .flatten()
                .filter(|it| it.rank.is_some());
            let near = ranked
                .filter_map(|it| it.bounds)
                .flat_map(|bounds| view.near(bounds));
            let is_ranked = |&id: &Id| {
                view.get::<Described>(id)
                    .is_some_and(|it| it.rank.is_some())
            };
            to_build.extend(near.filter(is_ranked));
        }
        self.state.pending.to_build = to_build;
        self.state.bounds.update(&shifts);
        for (id, described) in changed {
            if let Some(entity) = self.view().entity(id) {
                let appearance = described
                    .as_ref()
                    .and_then(|it| it.description.appearance.as_deref());
                self.set(entity, appearance.copied());
                let mut snaps = described.iter().flat_map(|it| &it.description.snaps);
                self.set(entity, snaps.any(|it| it.label.is_some()).then_some(Datum));
                self.set(entity, described);
            }
        }
        for entity in mem::take(&mut self.state.pending.removed).into_values() {
            self.world.try_despawn(entity).ok();
        }
    }
}

impl ProjectRef<'_> {
    fn described(self, id: Id) -> Described {
        let mut diagnostics = Vec::from_iter(self.duplicate_mark(id).map(Diagnostic::warning));
        let description = match self.description(id) {
            Ok(description) => {
                diagnostics.extend(self.dangling_links(id).map(Diagnostic::warning));
                description
            }
            // The element itself is sound; it is this program that lacks a plugin.
            Err(cause) if [Code::UNKNOWN_KIND, Code::NEWER_VERSION].contains(&cause.code()) => {
                diagnostics.push(Diagnostic::warning(cause));
                Description::default()
            }
            Err(cause) => {
                diagnostics.push(Diagnostic::error(cause));
                Description::default()
            }
        };
        Described {
            bounds: description.bounds().filter(spatial::is_indexable),
            rank: self.contract(id).and_then(|it| it.rank(self.context(id))),
            description,
            diagnostics,
        }
    }

    fn duplicate_mark(self, id: Id) -> Option<Error> {
        let mark = self.get::<Identity>(id)?.mark.as_ref()?;
        let other = self.marked(mark).iter().find(|&&other| other != id)?;
        let message = format!("{other} has the mark {mark:?} too; give one of them another");
        Some(Error::new(Code::DUPLICATE_MARK, message))
    }

    fn dangling_links(self, id: Id) -> impl Iterator<Item = Error> {
        self.edges(id).iter().filter_map(move |edge| {
            let (found, wanted) = (self.kind(edge.target), edge.reference.kind);
            (found.is_none() || wanted.is_some() && found != wanted).then(|| {
                let (name, kind) = (
                    edge.reference.relationship.name,
                    wanted.unwrap_or("element"),
                );
                let message = format!("the {kind} {} ({name}) is missing", edge.target);
                Error::new(
                    Code::MISSING_REFERENCE,
                    message + "; choose another or clear it",
                )
            })
        })
    }
}
