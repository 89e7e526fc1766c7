//! A document projected onto entities, and everything derived from it.

mod authoring;
mod backlog;
mod build;
mod ceilings;
mod cut;
mod depiction;
mod derived;
mod describe;
mod determinism;
mod envelope;
mod families;
mod features;
mod file_cache;
mod forest;
mod frame;
mod generate;
pub(crate) mod history;
mod journal;
mod links;
mod locus;
mod projection;
mod propagate;
mod read;
mod readers;
mod rebuild;
mod references;
mod retention;
mod snap_index;
mod spatial;
mod storeys;
mod surveys;
mod verify;
mod workshop;

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::{Arc, OnceLock},
    time::Duration,
};

use arcstr::ArcStr;
use backlog::Backlog;
use bevy_ecs::{lifecycle::HookContext, prelude::*, world::DeferredWorld};
use corbel_kernel::{Evaluator, Kernel};
use corbel_model::{Document, Id, Record, Result};
pub(crate) use cut::relative;
use derived::{Derived, Described, Edge};
use families::Families;
pub(crate) use families::Turnover;
use file_cache::FileCache;
use frame::Frame;
pub use journal::Bookmark;
use journal::Journal;
use links::Links;
pub use locus::Locus;
pub(crate) use projection::Essentials;
pub use read::ProjectRef;
use readers::Readers;
pub use rebuild::Rebuilt;
use rebuild::{Deadline, Pace};
pub use references::HeldReference;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
pub use snap_index::PlanSnap;
use snap_index::SnapIndex;
use spatial::SpatialIndex;
pub use storeys::Storey;
use workshop::Workshop;

use crate::{
    Piece, Progress,
    kind::{Registry, Shape},
    pool::Pool,
};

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
        let state = self.0.as_ref()?;
        let holders = state.marks.get(mark).filter(|it| it.len() == 1)?;
        state.entities.get(holders.first()?).copied()
    }

    /// The entities of the elements of one kind, in id order.
    pub fn of_kind(&self, kind: &str) -> impl Iterator<Item = Entity> + use<'_> {
        let found = (self.0.as_ref()).and_then(|it| Some((it.kinds.get(kind)?, &it.entities)));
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
        for &entity in state
            .entities
            .values()
            .chain(state.pending.removed.values())
        {
            world.commands().entity(entity).try_despawn();
        }
    }
}

/// Fewer elements than this are not worth waking another thread for.
pub(crate) const GRAIN: usize = 32;

pub(crate) struct State {
    pub entity: Entity,
    pub document: Document,
    /// Records that lie over the document's until they are stored or discarded.
    pub draft: BTreeMap<Id, Option<Record>>,
    /// Generated elements, which are in neither.
    pub families: Families,
    pub registry: Registry,
    pub timeline: history::Timeline,
    pub progress: Progress,
    /// What the command under way could not do. See [`Outcome::warnings`](crate::Outcome::warnings).
    pub warnings: Vec<String>,
    kernel: Arc<Kernel>,
    edges: Pool<[Edge]>,
    shapes: Pool<Shape>,
    pieces: Pool<[Piece]>,
    workshop: Workshop,
    file_cache: FileCache,
    pace: Option<Pace>,
    entities: FxHashMap<Id, Entity>,
    /// A merge can give one mark several holders.
    marks: FxHashMap<ArcStr, SmallVec<[Id; 1]>>,
    kinds: BTreeMap<ArcStr, BTreeSet<Id>>,
    links: Links,
    readers: Readers,
    reaches: SpatialIndex,
    bounds: SpatialIndex,
    snaps: SnapIndex,
    /// Found when first asked for, and forgotten at every change.
    storeys: OnceLock<Vec<Storey>>,
    /// Where the elements that survey have looked.
    watches: SpatialIndex,
    pending: Pending,
    journal: Journal,
    /// Grows whenever the document changes.
    pub revision: u64,
    last_rebuild: (usize, Duration),
}

/// The work that each stage leaves for the next.
#[derive(Default)]
struct Pending {
    to_propagate: FxHashSet<Id>,
    to_describe: Backlog,
    to_survey: Backlog,
    to_build: Backlog,
    /// Those to describe that read shapes or have a level from another, and so go last.
    features: FxHashSet<Id>,
    /// Those that may have begun or ceased to cut another, which can open or close a ceiling.
    cutters: FxHashSet<Id>,
    /// Whether so much is being described that the index of bounds is left to be loaded anew.
    reloads_bounds: bool,
    /// Entities wait here, so that a delete which is then refused or discarded keeps them.
    removed: FxHashMap<Id, Entity>,
    described: usize,
}

impl State {
    pub(crate) fn load(world: &mut World, document: Document) -> Self {
        let entity = world.spawn_empty().id();
        Self::load_on(world, entity, document)
    }

    fn load_on(world: &mut World, entity: Entity, document: Document) -> Self {
        let mut state = Self {
            entity,
            document,
            draft: BTreeMap::new(),
            families: Families::default(),
            registry: world.get_resource_or_init::<Registry>().completed(),
            progress: world.get_resource().cloned().unwrap_or_default(),
            timeline: history::Timeline::default(),
            kernel: Kernel::new(Evaluator::Auto).into(),
            edges: Pool::default(),
            shapes: Pool::default(),
            pieces: Pool::default(),
            workshop: Workshop::default(),
            file_cache: FileCache::default(),
            pace: None,
            entities: FxHashMap::default(),
            marks: FxHashMap::default(),
            kinds: BTreeMap::new(),
            links: Links::default(),
            readers: Readers::default(),
            reaches: SpatialIndex::default(),
            bounds: SpatialIndex::default(),
            snaps: SnapIndex::default(),
            storeys: OnceLock::new(),
            watches: SpatialIndex::default(),
            pending: Pending::default(),
            journal: Journal::default(),
            warnings: Vec::new(),
            revision: 0,
            last_rebuild: Default::default(),
        };
        let ids = state.document.ids();
        state.entities.reserve(ids.len());
        let mut project = ProjectMut::of(world, &mut state);
        project.project(ids);
        // If the log cannot be read, the first command or catching up says so.
        project.combine_forks().ok();
        state
    }
}

/// A project, lent out for changing.
pub struct ProjectMut<'w> {
    world: &'w mut World,
    pub(crate) state: &'w mut State,
}

impl<'w> ProjectMut<'w> {
    pub(crate) fn of(world: &'w mut World, state: &'w mut State) -> Self {
        Self { world, state }
    }

    /// Looks at the project. Its contracts are current; its geometry is as of the last
    /// [`rebuild`](Self::rebuild) or frame.
    pub fn view(&self) -> ProjectRef<'_> {
        ProjectRef::of(self.world, self.state)
    }

    /// Has every solid built by this evaluator from now on, and none taken from the file's cache.
    pub fn use_evaluator(&mut self, evaluator: Evaluator) {
        if evaluator != self.state.kernel.evaluator() {
            self.state.kernel = Kernel::new(evaluator).into();
            self.state.workshop = Workshop::default();
            self.state.pieces = Pool::default();
            self.ignore_cache();
            self.state
                .pending
                .to_build
                .extend(self.state.entities.keys());
        }
    }

    /// Takes in what other programs have written to the project's file, and combines it with edits
    /// that were made here meanwhile.
    pub fn catch_up(&mut self) -> Result<()> {
        let before = self.state.document.last_step();
        let changes = self.state.document.catch_up()?;
        self.state.revision += u64::from(!changes.is_empty());
        self.project(changes);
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

    /// Gives an entity a component or takes it away. Returns whether that changed anything.
    fn set<C: Component + PartialEq>(&mut self, entity: Entity, component: Option<C>) -> bool {
        let Ok(mut entity) = self.world.get_entity_mut(entity) else {
            return false;
        };
        let changed = entity.get::<C>() != component.as_ref();
        match component {
            Some(component) if changed => _ = entity.insert(component),
            None if changed => _ = entity.remove::<C>(),
            _ => {}
        }
        changed
    }
}
