//! Has a twin do the first drawing of a large view or sheet. The user may go on meanwhile, since the
//! drawing is then brought up to date like any other.

use corbel_drawings::drafting::FirstDrawing;
use corbel_scene::{Engine, Progress, ProjectRef};

use super::jobs;
use crate::state::Drawings;

/// Works toward the open drawing being [ready](Drawings::is_ready), and returns whether it is.
pub(crate) fn prepare(drawings: &mut Drawings, project: ProjectRef<'_>) -> bool {
    let shown = drawings.drafting.shown();
    if let Some((id, job)) = drawings.job.take_if(|(_, job)| job.is_finished())
        && Some(id) == shown
    {
        // If the twin has failed, the frame draws it.
        (job.wait().into_iter()).for_each(|it| drawings.drafting.take_over(it));
        drawings.ready = shown;
    }
    let is_ready = drawings.is_ready(project);
    // One twin at a time spares the memory, however fast the user leafs through a set.
    let can_start = drawings.job.is_none() && project.backlog() == 0;
    if let Some(id) = shown.filter(|_| can_start && !is_ready) {
        let bookmark = project.bookmark();
        let draw = move |twin: &mut Engine, _: &_| {
            let mut twin = twin.project_mut();
            twin.rebuild();
            twin.adopt_bookmark(bookmark);
            Ok(FirstDrawing::new(twin.view(), id))
        };
        drawings.job = Some((id, jobs::read(project, Progress::default(), draw)));
    }
    is_ready
}
