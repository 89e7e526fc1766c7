//! Draws sheets, and the views on each, side by side.

use std::{
    collections::BTreeMap,
    sync::atomic::{AtomicUsize, Ordering},
};

use corbel_model::{Id, Result};
use corbel_scene::{Progress, ProjectRef};
use rayon::prelude::*;

use super::{Page, compose, contents};
use crate::{View, projection::Projection, subject::Subject};

/// The pages of these sheets, in the same order.
pub(crate) fn pages(project: ProjectRef<'_>, sheets: &[Id]) -> Result<Vec<Page>> {
    let pages = each_in_parallel(project, "Drawing sheets", sheets, |&id| page(project, id));
    pages.into_iter().collect()
}

pub(crate) fn page(project: ProjectRef<'_>, sheet: Id) -> Result<Page> {
    let views = contents(project, sheet).filter(|&id| project.get::<View>(id).is_some());
    let draw = |id| {
        let subject = Subject::stored(project, id).ok()?;
        Some((id, Projection::once(project, subject.framing)))
    };
    let views = Vec::from_iter(views);
    let mut pictures: BTreeMap<_, _> = views.into_par_iter().filter_map(draw).collect();
    compose(project, sheet, |id, _| {
        pictures.remove(&id).unwrap_or_default()
    })
}

/// Draws each item on whichever core is free, and counts them for the app's [`Progress`], if any.
pub(super) fn each_in_parallel<T: Sync, Drawn: Send>(
    project: ProjectRef<'_>,
    stage: &'static str,
    items: &[T],
    draw: impl Fn(&T) -> Drawn + Sync,
) -> Vec<Drawn> {
    let progress: Progress = project.resource().cloned().unwrap_or_default();
    let (outer, total, done) = (progress.task(), items.len(), AtomicUsize::new(0));
    progress.show(stage, 0, total);
    let counted = |item| {
        let drawn = draw(item);
        progress.show(stage, done.fetch_add(1, Ordering::Relaxed) + 1, total);
        drawn
    };
    // One elevation may take as long as ten plans, so items are not dealt out in runs.
    let drawn = items.par_iter().with_max_len(1).map(counted).collect();
    match outer {
        Some(task) => progress.show(task.name, task.done, task.total),
        None => progress.hide(),
    }
    drawn
}
