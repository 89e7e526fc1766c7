//! The way from records to solids, in four stages.
//!
//! ```text
//!   records      in the document, the draft, or a generator's family
//!      │ projection   reads each into an entity, and indexes its mark, kind and links
//!      ▼
//!   changed      the elements whose records were read again
//!      │ propagate    follows links and neighbours to all that depends on them
//!      ▼
//!   stale        the elements whose descriptions may be out of date
//!      │ describe     asks their kinds for recipes, and indexes the answers in space
//!      ▼
//!   reshaped     the elements whose recipes, or whose cutters' recipes, differ
//!      │ build        makes the cuts, and has the kernel build the solids
//!      ▼
//!   bodies
//! ```
//!
//! Each stage keeps its state to itself, and leaves a set of elements for the next to take. It may
//! read what the others have worked out, but only this file runs them.

mod backlog;
mod build;
mod derived;
mod describe;
mod determinism;
mod focus;
mod journal;
mod pace;
mod pool;
mod projection;
mod propagate;
mod retention;
mod verify;

use std::time::Duration;

use bevy_ecs::prelude::*;
use build::Solids;
pub(crate) use build::{Consumed, Order, relative};
pub use build::{ProjectModeller, Twin};
use corbel_model::Id;
pub(crate) use derived::Derived;
pub(crate) use describe::Described;
pub use describe::SnapLoading;
use describe::{Descriptions, Scope};
pub use focus::Focus;
use focus::Needs;
pub use journal::Bookmark;
use journal::Journal;
use pace::{Deadline, Pace};
pub use projection::Loading;
use projection::Projection;
pub(crate) use projection::{Essentials, Unreadable};
use propagate::Propagation;
use web_time::Instant;

use crate::{ProjectMut, ProjectRef, generate, project::RecentMaps};

/// Fewer elements than this are not worth waking another thread for.
pub(crate) const GRAIN: usize = 32;
/// Elements are taken this many at a time, which bounds the memory of unfinished work.
const BATCH: usize = 2048;
/// So many elements take about as long to rebuild as the modeller takes over one solid.
const LARGE: usize = 256;

pub(crate) struct Pipeline {
    pub projection: Projection,
    pub propagation: Propagation,
    pub descriptions: Descriptions,
    pub solids: Solids,
    pub maps: RecentMaps,
    journal: Journal,
    pace: Option<Pace>,
    last_rebuild: (usize, Duration),
}

/// What one rebuild did.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rebuilt {
    /// How many elements were asked to describe themselves again.
    pub described: usize,
    /// The elements whose [`Body`](crate::Body) changed, in id order.
    pub bodies: Vec<Id>,
}

impl Pipeline {
    pub(crate) fn new(world: &World) -> Self {
        Self {
            projection: Projection::default(),
            propagation: Propagation::default(),
            descriptions: Descriptions::default(),
            solids: Solids::new(world),
            maps: RecentMaps::default(),
            journal: Journal::default(),
            pace: None,
            last_rebuild: Default::default(),
        }
    }
}

impl ProjectMut<'_> {
    /// The first stage: makes these elements' entities match their records. If that changes what
    /// a generator makes, the members that differ are projected in turn.
    pub(crate) fn project_records(&mut self, ids: impl IntoIterator<Item = Id>) {
        let rerun = generate::keep_families(self, Vec::from_iter(ids), projection::run);
        self.state.pipeline.projection.describe_again(rerun);
    }

    /// The second stage.
    pub(crate) fn propagate(&mut self) {
        let changed = self.state.pipeline.projection.take_changed();
        propagate::run(self, changed);
    }

    /// The second and third.
    fn describe(&mut self, deadline: Deadline) {
        self.hand_over_stale();
        describe::run(self, Scope::All, deadline);
    }

    /// Runs the second stage, and leaves all that is stale with the third.
    fn hand_over_stale(&mut self) {
        self.propagate();
        let pipeline = &mut self.state.pipeline;
        let stale = pipeline.propagation.take_stale();
        let side_effects = pipeline.projection.take_side_effects();
        describe::take_in(self, stale, side_effects);
    }

    /// All but the first. Returns the elements whose bodies changed.
    fn build(&mut self, deadline: Deadline) -> Vec<Id> {
        let started = Instant::now();
        let ahead = deadline
            .0
            .is_none()
            .then(|| self.order_features())
            .flatten();
        self.describe(deadline);
        // Without every description, a cut could be missed.
        let reshaped = self.state.pipeline.descriptions.take_reshaped();
        let bodies = self.build_bodies(started, |project| match (reshaped, ahead) {
            (Some(reshaped), Some(ahead)) => build::run_beside(project, reshaped, ahead),
            (Some(reshaped), None) => build::run(project, reshaped, deadline),
            (None, _) => Vec::new(),
        });
        if self.view().backlog() == 0 {
            build::keep_costly_solids(self);
        }
        bodies
    }

    /// In a large rebuild, has the modeller start on the features while all else is worked out.
    fn order_features(&mut self) -> Option<build::Ahead> {
        self.hand_over_stale();
        let pipeline = &self.state.pipeline;
        if pipeline.descriptions.waiting() < LARGE || pipeline.projection.readers().len() == 0 {
            return None;
        }
        describe::run(self, Scope::WithoutSurveyors, Deadline::NONE);
        let view = self.view();
        let reshaped = view.pipeline().descriptions.reshaped();
        build::Ahead::start(view, reshaped.filter(|&id| view.reads_shapes(id)))
    }

    /// Runs the fourth stage by `build`, and notes which bodies it changed.
    fn build_bodies(
        &mut self,
        started: Instant,
        build: impl FnOnce(&mut Self) -> Vec<Id>,
    ) -> Vec<Id> {
        let bodies = build(self);
        if !bodies.is_empty() {
            self.state.pipeline.journal.note(&bodies);
            self.state.pipeline.last_rebuild = (bodies.len(), started.elapsed());
        }
        self.state.progress.hide();
        bodies
    }

    /// Brings all geometry up to date now.
    pub fn rebuild(&mut self) -> Rebuilt {
        let mut bodies = self.build(Deadline::NONE);
        bodies.sort_unstable();
        bodies.dedup();
        let described = self.state.pipeline.descriptions.take_count();
        Rebuilt { described, bodies }
    }

    /// Brings the geometry of a part up to date, and leaves the rest for the next rebuild.
    pub(crate) fn rebuild_for(&mut self, focus: &Focus) {
        let started = Instant::now();
        self.hand_over_stale();
        let mut round = self.state.pipeline.descriptions.take_stale();
        let mut needs = Needs::new(self.view(), focus, &mut round);
        loop {
            self.state.pipeline.descriptions.add_stale(round);
            describe::run(
                self,
                Scope::Without(&|id| needs.is_aside(id)),
                Deadline::NONE,
            );
            round = needs.next_round(self.view());
            if round.is_empty() {
                break;
            }
        }
        let (wanted, aside) = needs.finish();
        let descriptions = &mut self.state.pipeline.descriptions;
        descriptions.add_stale(aside);
        let reshaped = descriptions.take_reshaped_among(wanted);
        self.build_bodies(started, |project| {
            build::run(project, reshaped, Deadline::NONE)
        });
        build::keep_costly_solids(self);
    }

    /// Brings up to date the descriptions that these elements read. Most read only contracts, which
    /// are always current.
    pub(crate) fn describe_for<'a>(&mut self, ids: impl IntoIterator<Item = &'a Id>) {
        let view = self.view();
        let readers = Vec::from_iter(ids.into_iter().copied().filter(|&id| view.reads_shapes(id)));
        if !readers.is_empty() {
            self.describe_with_sources(readers);
        }
    }

    /// Brings up to date the descriptions of these elements, and of all that they read or that cuts
    /// them. Surveyors are dear and seldom read, so they wait unless they are among those.
    pub(crate) fn describe_with_sources(&mut self, ids: impl IntoIterator<Item = Id>) {
        let view = self.view();
        let mut read = (ids.into_iter()).flat_map(|id| view.upstream(id).into_iter().chain([id]));
        let scope = match read.any(|id| view.surveys(id)) {
            true => Scope::All,
            false => Scope::WithoutSurveyors,
        };
        drop(read);
        self.hand_over_stale();
        describe::run(self, scope, Deadline::NONE);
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

impl<'w> ProjectRef<'w> {
    pub(crate) fn pipeline(self) -> &'w Pipeline {
        &self.state.pipeline
    }

    /// How much rebuilding is left for later frames. It counts down to 0.
    pub fn backlog(self) -> usize {
        let it = self.pipeline();
        let undescribed = it.propagation.waiting() + it.descriptions.waiting();
        let unbuilt = it.descriptions.reshaped_count() + it.solids.waiting();
        // What is described will be built.
        2 * undescribed + unbuilt + it.projection.side_effect_count()
    }

    /// How many bodies the last rebuild that changed any did change, and how long it took.
    #[doc(hidden)]
    pub fn last_rebuild(self) -> (usize, Duration) {
        self.pipeline().last_rebuild
    }
}
