//! The fourth stage. It makes each reshaped element's [cuts], gets the solids, and gives it its [body].
//!
//! A solid comes from the kernel's fast path or memory, else from the [file](file_cache), else from
//! the modeller. A frame does not wait for that one, which then works in the [background].

mod ahead;
mod background;
mod body;
mod cuts;
mod file_cache;
mod order;
mod twin;

use std::{mem, slice, sync::Arc};

pub(super) use ahead::{Ahead, run_beside};
use background::BackgroundBuilder;
use bevy_ecs::prelude::*;
pub(crate) use body::Consumed;
pub(super) use body::{assemble, shown_or_consumed};
use corbel_kernel::{
    Evaluator, GeometryError, Kernel, KernelStats, Recipe, Solid,
    modeller::{Modeller, default_modeller},
};
use corbel_model::Id;
pub(crate) use cuts::relative;
pub(super) use cuts::{FinalRecipes, GRAZE};
use file_cache::FileCache;
pub(super) use file_cache::keep_costly_solids;
pub(crate) use order::Order;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
pub use twin::Twin;

use super::{Deadline, GRAIN, backlog::Backlog, pool::Pool};
use crate::{Piece, ProjectMut, ProjectRef};

type Built = Result<Arc<Solid>, GeometryError>;

/// What builds the solids that the kernel cannot build itself, in projects that are opened after
/// this is inserted. Without it, that is the [default](default_modeller).
#[derive(Resource, Clone)]
pub struct ProjectModeller(pub Arc<dyn Modeller>);

pub(crate) struct Solids {
    stale: Backlog,
    kernel: Arc<Kernel>,
    background: BackgroundBuilder,
    file_cache: FileCache,
    pieces: Pool<[Piece]>,
}

/// Returns the elements whose bodies changed.
pub(super) fn run(
    project: &mut ProjectMut<'_>,
    reshaped: FxHashSet<Id>,
    deadline: Deadline,
) -> Vec<Id> {
    let mut stale = mem::take(&mut own(project).stale);
    stale.absorb(reshaped);
    if deadline.0.is_none() {
        stale.extend(own(project).background.waiting_elements());
    }
    let (total, mut changed) = (stale.len(), Vec::new());
    loop {
        while let Some(count) = deadline.batch(stale.len()) {
            let done = total.saturating_sub(stale.len());
            project.state.progress.show("Building solids", done, total);
            let batch = stale.take(count, project.view());
            build_batch(project, &batch, deadline, &mut changed);
        }
        // A short wait here spares a drag from showing stale solids between fresh ones.
        let background = &mut own(project).background;
        match deadline.0 {
            Some(end) if stale.is_empty() && background.waiting_count() > 0 => {
                stale.extend(background.collect(end));
            }
            _ => break,
        }
        if stale.is_empty() {
            break;
        }
    }
    own(project).stale = stale;
    changed
}

fn own<'a>(project: &'a mut ProjectMut<'_>) -> &'a mut Solids {
    &mut project.state.pipeline.solids
}

fn build_batch(
    project: &mut ProjectMut<'_>,
    batch: &[Id],
    deadline: Deadline,
    changed: &mut Vec<Id>,
) {
    let view = project.view();
    let each: Vec<Option<FinalRecipes>> = (batch.par_iter().with_min_len(GRAIN))
        .map(|&id| FinalRecipes::of(view, id))
        .collect();
    let recipes = Vec::from_iter(each.iter().flatten().flat_map(|it| &it.recipes).cloned());
    let mut solids = solids_at_hand(view, &recipes);
    if deadline.0.is_none() {
        build_missing(view.kernel(), &recipes, &mut solids);
    }
    let mut solids = solids.into_iter();
    let is_steady = view.unsteady().next().is_none();
    for (&id, finals) in batch.iter().zip(each) {
        let recipes = finals.as_ref().map_or(&[][..], |finals| &finals.recipes);
        let at_hand = Vec::from_iter(solids.by_ref().take(recipes.len()));
        let is_kept = is_steady || project.view().is_reproducible(id);
        let own = own(project);
        own.background.request(id, recipes, &at_hand, &own.kernel);
        let kept = at_hand.iter().flatten().flatten().filter(|_| is_kept);
        own.file_cache.note_use(id, kept);
        if let Some((finals, solids)) = finals.zip(at_hand.into_iter().collect()) {
            body::install(project, finals, solids, changed);
        }
    }
}

/// Each recipe's solid, unless the modeller has yet to build it.
fn solids_at_hand(view: ProjectRef<'_>, recipes: &[Recipe]) -> Vec<Option<Built>> {
    let own = &view.pipeline().solids;
    let mut solids = own.kernel.build_all_quickly(recipes);
    for (solid, recipe) in solids.iter_mut().zip(recipes) {
        if solid.is_none() {
            let stored = || file_cache::stored(view, recipe.key()).map(Ok);
            *solid = own.background.finished(recipe.key()).or_else(stored);
        }
    }
    solids
}

fn build_missing(kernel: &Kernel, recipes: &[Recipe], solids: &mut [Option<Built>]) {
    let pairs = solids.iter_mut().zip(recipes);
    let missing = pairs.filter(|(solid, _)| solid.is_none());
    let (solids, recipes): (Vec<_>, Vec<_>) = missing.map(|(a, b)| (a, b.clone())).unzip();
    for (solid, built) in solids.into_iter().zip(kernel.build_all_slowly(&recipes)) {
        *solid = Some(built);
    }
}

impl Solids {
    pub(super) fn new(world: &World) -> Self {
        let chosen = world.get_resource::<ProjectModeller>();
        let modeller = chosen.map_or_else(default_modeller, |it| Arc::clone(&it.0));
        Self {
            stale: Backlog::default(),
            kernel: Kernel::with_modeller(Evaluator::Auto, modeller).into(),
            background: BackgroundBuilder::default(),
            file_cache: FileCache::default(),
            pieces: Pool::default(),
        }
    }

    /// How many elements are yet to get their bodies.
    pub(super) fn waiting(&self) -> usize {
        self.stale.len() + self.background.waiting_count()
    }

    /// How many entries the background builder and the file's cache keep.
    pub(super) fn retained(&self) -> [usize; 2] {
        [self.background.retained(), self.file_cache.retained()]
    }
}

impl ProjectMut<'_> {
    /// Has every solid built by this evaluator from now on, and none taken from the file's cache.
    pub fn use_evaluator(&mut self, evaluator: Evaluator) {
        if evaluator != self.view().kernel().evaluator() {
            self.ignore_cache();
            let ids = self.view().ids();
            let own = own(self);
            own.kernel = Kernel::with_modeller(evaluator, Arc::clone(own.kernel.modeller())).into();
            own.background = BackgroundBuilder::default();
            own.pieces = Pool::default();
            own.stale.extend(ids);
        }
    }
}

impl<'w> ProjectRef<'w> {
    pub(super) fn kernel(self) -> &'w Kernel {
        &self.pipeline().solids.kernel
    }

    /// How many solids the kernel has built, and how many it had already.
    pub fn kernel_stats(self) -> KernelStats {
        self.kernel().stats()
    }

    /// Waits for the solid of each recipe. Those that the project or its file has already are not
    /// built again, and the others are built once each, on all cores.
    #[doc(hidden)]
    pub fn build_all(self, recipes: &[Recipe]) -> Vec<Built> {
        let mut solids = solids_at_hand(self, recipes);
        build_missing(self.kernel(), recipes, &mut solids);
        solids.into_iter().flatten().collect()
    }

    /// Waits for a solid that an element has, or that others know it by.
    pub(crate) fn build_now(self, id: Id, recipe: &Recipe) -> Built {
        let at_hand = solids_at_hand(self, slice::from_ref(recipe))
            .pop()
            .flatten();
        let solid = at_hand.unwrap_or_else(|| self.kernel().build_slowly(recipe))?;
        self.pipeline().solids.file_cache.note_reading(id, &solid);
        Ok(solid)
    }
}
