//! An open project: what it holds, and the two ways to borrow it.

mod features;
mod geometry;
mod links;
mod locus;
mod read;
mod recent_maps;
mod references;
mod storeys;

use bevy_ecs::{lifecycle::HookContext, prelude::*, world::DeferredWorld};
use corbel_model::{Document, Id, Moment, Result, fork::Records};
pub use locus::Locus;
pub use read::ProjectRef;
pub(crate) use recent_maps::RecentMaps;
pub use references::HeldReference;
pub(crate) use references::failure;
pub use storeys::Storey;

use crate::{Job, Progress, command::Run, generate::Families, kind::Registry, pipeline::Pipeline};

/// An open project. Its elements are other entities, which are despawned with this one.
///
/// Read it through a [`ProjectRef`], and change it with a [`Request`](crate::Request) or in
/// [`Project::scope`].
#[derive(Component)]
#[component(on_discard = despawn_elements)]
pub struct Project(
    /// Absent while pending, and while a [`ProjectMut`] has it, which needs the world as well.
    Option<Box<State>>,
);

impl Project {
    /// Spawns a project and its elements, with the kinds registered so far.
    pub fn spawn(world: &mut World, document: Document) -> Entity {
        let state = State::load(world, document);
        world
            .entity_mut(state.entity)
            .insert(Self(Some(state.into())))
            .id()
    }

    /// Like [`spawn`](Self::spawn), on an entity that exists. Any project there is replaced.
    pub fn insert(entity: &mut EntityWorldMut<'_>, document: Document) {
        let id = entity.id();
        let state = entity.world_scope(|world| State::load_on(world, id, document));
        entity.insert(Self(Some(state.into())));
    }

    /// Like despawning the project on `entity`, but its memory is freed on another thread, which
    /// also waits for any solids that are being built for it.
    #[doc(hidden)]
    pub fn close(world: &mut World, entity: Entity) {
        let state = world.get_mut::<Self>(entity).and_then(|mut it| it.0.take());
        for (_, element) in (state.iter()).flat_map(|it| it.pipeline.projection.last_entities()) {
            world.try_despawn(element).ok();
        }
        world.try_despawn(entity).ok();
        Job::start(|| drop(state));
    }

    pub(crate) fn loaded(state: Box<State>) -> Self {
        Self(Some(state))
    }

    /// Stands in for a project that is yet to be [inserted](Self::insert). Requests wait for it.
    pub fn pending() -> Self {
        Self(None)
    }

    /// Whether it is still [pending](Self::pending).
    pub fn is_pending(&self) -> bool {
        self.0.is_none()
    }

    /// The entity of the element with this mark, unless there is none or a merge has left several.
    pub fn marked(&self, mark: &str) -> Option<Entity> {
        let projection = &self.0.as_ref()?.pipeline.projection;
        match projection.names().marked(mark) {
            [only] => projection.entities().get(only).copied(),
            _ => None,
        }
    }

    /// The entities of the elements of one kind, in id order.
    pub fn of_kind(&self, kind: &str) -> impl Iterator<Item = Entity> + use<'_> {
        let projection = self.0.as_ref().map(|it| &it.pipeline.projection);
        let found = projection.and_then(|it| Some((it.names().kinds().get(kind)?, it.entities())));
        (found.into_iter())
            .flat_map(|(ids, entities)| ids.iter().filter_map(|id| entities.get(id).copied()))
    }

    /// Lends out the project on `entity` for changing, if there is one.
    pub fn scope<T>(
        world: &mut World,
        entity: Entity,
        work: impl FnOnce(&mut ProjectMut<'_>) -> T,
    ) -> Option<T> {
        let mut state = world
            .get_mut::<Self>(entity)?
            .bypass_change_detection()
            .0
            .take()?;
        let result = work(&mut ProjectMut::of(world, &mut state));
        world.get_mut::<Self>(entity)?.bypass_change_detection().0 = Some(state);
        Some(result)
    }
}

fn despawn_elements(mut world: DeferredWorld<'_>, context: HookContext) {
    let project = world.get_mut::<Project>(context.entity);
    if let Some(state) = project.and_then(|mut project| project.0.take()) {
        for (_, entity) in state.pipeline.projection.last_entities() {
            world.commands().entity(entity).try_despawn();
        }
    }
}

pub(crate) struct State {
    pub entity: Entity,
    pub registry: Registry,
    pub progress: Progress,
    pub document: Document,
    /// Grows whenever the document changes.
    pub revision: u64,
    /// Records that lie over the document's until they are stored or discarded.
    pub draft: Records,
    /// Set while a command runs that may be postponed, or has been.
    pub run: Option<Run>,
    /// The moment that the draft shows, if it is no command's.
    pub revisited: Option<Moment>,
    /// Generated elements, which are in neither the document nor the draft.
    pub families: Families,
    /// All that is derived from those records.
    pub pipeline: Pipeline,
}

impl State {
    pub(crate) fn load(world: &mut World, document: Document) -> Self {
        let entity = world.spawn_empty().id();
        Self::load_on(world, entity, document)
    }

    fn load_on(world: &mut World, entity: Entity, document: Document) -> Self {
        let mut state = Self::without_elements(world, entity, document);
        let ids = state.document.ids();
        ProjectMut::of(world, &mut state).finish_loading(ids);
        state
    }

    pub(crate) fn without_elements(world: &mut World, entity: Entity, document: Document) -> Self {
        Self {
            entity,
            registry: world.get_resource_or_init::<Registry>().completed(),
            progress: world.get_resource().cloned().unwrap_or_default(),
            document,
            revision: 0,
            draft: Records::new(),
            run: None,
            revisited: None,
            families: Families::default(),
            pipeline: Pipeline::new(world),
        }
    }
}

/// A project, lent out for changing.
pub struct ProjectMut<'w> {
    pub(crate) world: &'w mut World,
    pub(crate) state: &'w mut State,
}

impl<'w> ProjectMut<'w> {
    pub(crate) fn of(world: &'w mut World, state: &'w mut State) -> Self {
        Self { world, state }
    }

    /// Reads the last of a project's records, which include all its generators.
    pub(crate) fn finish_loading(&mut self, ids: Vec<Id>) {
        self.project_records(ids);
        // If the log cannot be read, the first command or catching up says so.
        self.combine_forks().ok();
    }

    /// Looks at the project. Its contracts are current; its geometry is as of the last
    /// [`rebuild`](Self::rebuild) or frame.
    pub fn view(&self) -> ProjectRef<'_> {
        ProjectRef::of(self.world, self.state)
    }

    /// Takes in what other programs have written to the project's file, and combines it with edits
    /// that were made here meanwhile.
    pub fn catch_up(&mut self) -> Result<()> {
        let before = self.state.document.last_step();
        let changes = self.state.document.catch_up()?;
        self.state.revision += u64::from(!changes.is_empty());
        self.project_records(changes);
        self.combine_forks()?;
        match self.state.document.last_step() == before {
            true => Ok(()),
            false => self.keep_revisiting(),
        }
    }

    /// Makes the project as it is now the starting point, which undo cannot go behind.
    pub fn forget_undo(&mut self) -> Result<()> {
        self.state.document.forget_undo()
    }
}
