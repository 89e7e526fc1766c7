//! Opens a project over several frames.

use std::time::Duration;

use bevy_ecs::prelude::*;
use corbel_model::{Document, Id};
use web_time::Instant;

use super::BATCH;
use crate::{Project, ProjectMut, ProjectRef, Task, project::State};

/// A project whose elements are being spawned. Its entity is [pending](Project::pending) until then.
pub struct Loading {
    state: Box<State>,
    ids: Vec<Id>,
    stage: Stage,
}

#[derive(Clone, Copy)]
enum Stage {
    /// So many elements have their entities.
    Reading(usize),
    Generating,
    Propagating,
    Done,
}

impl Loading {
    /// Spawns the project's own entity, and none of its elements yet.
    pub fn new(world: &mut World, document: Document) -> Self {
        let entity = world.spawn(Project::pending()).id();
        Self {
            ids: document.ids(),
            state: State::without_elements(world, entity, document).into(),
            stage: Stage::Reading(0),
        }
    }

    /// The entity that gets the [`Project`].
    pub fn entity(&self) -> Entity {
        self.state.entity
    }

    /// The project as far as it has been read. Its kinds and its document are whole.
    pub fn view<'w>(&'w self, world: &'w World) -> ProjectRef<'w> {
        ProjectRef::of(world, &self.state)
    }

    /// What it does next.
    pub fn task(&self) -> Task {
        let total = self.ids.len();
        let (name, done) = match self.stage {
            Stage::Reading(done) => ("Reading elements", done),
            Stage::Generating => ("Running generators", total),
            Stage::Propagating | Stage::Done => ("Finding neighbours", total),
        };
        Task { name, done, total }
    }

    /// Takes one step, and more until the time is up. Returns itself, unless the project is open.
    #[must_use]
    pub fn advance(mut self, world: &mut World, patience: Duration) -> Option<Self> {
        let started = Instant::now();
        loop {
            self.stage = self.step(world);
            if let Stage::Done = self.stage {
                (world.entity_mut(self.entity())).insert(Project::loaded(self.state));
                return None;
            }
            if started.elapsed() >= patience {
                return Some(self);
            }
        }
    }

    fn step(&mut self, world: &mut World) -> Stage {
        let project = &mut ProjectMut::of(world, &mut self.state);
        match self.stage {
            Stage::Reading(done) if done < self.ids.len() => {
                let end = self.ids.len().min(done + BATCH);
                super::run(project, &self.ids[done..end]);
                Stage::Reading(end)
            }
            Stage::Reading(_) => Stage::Generating,
            // A generator runs when it is read, so those are read again once all else is there.
            Stage::Generating => {
                let view = project.view();
                let kinds = view.registry().generators.keys();
                let generators = kinds.flat_map(|kind| view.of_kind(kind)).collect();
                project.finish_loading(generators);
                Stage::Propagating
            }
            Stage::Propagating | Stage::Done => {
                project.propagate();
                Stage::Done
            }
        }
    }
}
