//! What the editor does so that elements can be seen: it turns the 3D view, goes to an element's
//! storey, and speaks up when something new is out of sight.

use std::{collections::BTreeSet, mem};

use bevy::math::DVec3;
use corbel_authoring::{Camera, Cutaway, Session};
use corbel_model::Id;
use corbel_scene::{ProjectMut, ProjectRef};

use super::editor::Editor;
use crate::wording::{name_of, title};

/// A storey that is cut open is seen from at least so many radians above, to see over its walls.
const LOOKING_IN: f64 = 0.7;
/// Of a larger selection, only so many are looked for in the view.
const MOST_SOUGHT: usize = 8;

impl Editor {
    /// Puts the 3D view on show, and returns its camera.
    pub(crate) fn model_camera(&mut self) -> &mut Camera {
        self.panes.use_model(&mut self.session);
        &mut self.session.camera
    }

    /// Looks at the selection in 3D from a direction, or else at everything.
    pub(crate) fn look_from(&mut self, direction: DVec3, project: ProjectRef<'_>) {
        self.model_camera().look_from(direction);
        self.viewport.fit(&mut self.session, project);
    }

    /// Zooms every pane to the selection, or else to everything. It makes the selection's level
    /// active, ends whatever hides it, and in 3D cuts away the storeys above if they are in the way.
    pub(crate) fn zoom_to_selection(&mut self, project: &mut ProjectMut<'_>) {
        let session = &mut self.session;
        let levels = session.selection.iter();
        let levels = BTreeSet::from_iter(levels.filter_map(|&id| project.view().level_of(id)));
        let lowest = (project.view().storeys().into_iter()).find(|it| levels.contains(&it.id));
        let is_there = session.scope.level.is_some_and(|it| levels.contains(&it));
        if let Some(level) = lowest.filter(|_| !is_there) {
            session.set_level(project, level.id);
        }
        let project = project.view();
        for &id in &session.selection {
            session.scope.reveal(project, id);
        }
        self.panes.each(session, |session| {
            session.follow_cutaway(project);
            self.viewport.fit(session, project);
            if session.camera.cut.is_none() && uncover(session, project, levels.len() == 1) {
                self.viewport.fit(session, project);
            }
        });
    }

    /// Once a frame, when the panes have their sizes: does any zooming that was asked for, keeps
    /// the cutaway on the active level, and sees to it that new elements do not go unnoticed.
    pub(crate) fn keep_in_sight(&mut self, project: &mut ProjectMut<'_>) {
        if self.files.to_open.is_none() {
            self.keep_fitted(project);
        }
        let project = project.view();
        self.panes.each(&mut self.session, |session| {
            session.follow_cutaway(project);
            self.viewport.follow_cut_level(session, project);
        });
        self.reveal_new_elements(project);
    }

    /// A project that is still being built may yet grow, so the view follows until the user moves it.
    fn keep_fitted(&mut self, project: &mut ProjectMut<'_>) {
        let camera = self.session.camera;
        let is_as = |it: Camera| {
            (it.focus, it.yaw, it.pitch) == (camera.focus, camera.yaw, camera.pitch)
                && (it.distance == camera.distance || it.size != camera.size)
        };
        let is_untouched = self.viewport.early_fit.take().is_some_and(is_as);
        if mem::take(&mut self.viewport.wants_fit) {
            self.zoom_to_selection(project);
        } else if is_untouched {
            self.panes.each(&mut self.session, |it| {
                self.viewport.fit(it, project.view())
            });
        } else {
            return;
        }
        self.viewport.early_fit = (project.view().backlog() > 0).then_some(self.session.camera);
    }

    fn reveal_new_elements(&mut self, project: ProjectRef<'_>) {
        let session = &mut self.session;
        // An element has no box until it has been built.
        let created = match project.backlog() {
            0 => mem::take(&mut session.created),
            _ => Vec::new(),
        };
        let new = created.iter().chain(&session.overlay().previewed);
        let hidden = Vec::from_iter(new.copied().filter(|&id| !session.scope.shows(project, id)));
        let name = |id| title(project.kind(id).unwrap_or_default()).to_lowercase();
        for &id in &hidden {
            session.scope.reveal(project, id);
        }
        if let Some(&id) = hidden.first() {
            let name = name(id);
            self.notice = Some(format!(
                "The new {name} would be hidden, so its kind and its level are shown again."
            ));
        }
        let is_off_plan = |&&id: &&Id| session.is_off_plan(project, id);
        if let Some(&id) = created.first().filter(is_off_plan)
            && let Some(level) = project.level_of(id)
            && self.panes.model(session).is_none()
        {
            let (name, level) = (name(id), name_of(project, level));
            self.notice = Some(format!("The new {name} is on {level}. P shows it in 3D."));
        }
        let elsewhere = |&id: &Id| Some((id, self.plan.other_view_of(project, id)?));
        if let Some((id, view)) = created.iter().find_map(elsewhere)
            && !self.drawings.is_open
        {
            let (name, view) = (name(id), name_of(project, view));
            self.notice = Some(format!(
                "The new {name} is in the drawing {view}, as its original is."
            ));
        }
        if let Some(&id) = created.iter().find(|&&id| session.is_cut_away(project, id)) {
            let place = match session.cutaway {
                Some(Cutaway::AboveLevel(_)) => "above the cut",
                _ => "outside the section box",
            };
            let name = name(id);
            self.notice = Some(format!(
                "The new {name} is {place}. Shift+H shows everything."
            ));
        }
    }
}

/// Changes the cutaway, if the selection cannot be seen as it is. Returns whether it did.
fn uncover(session: &mut Session, project: ProjectRef<'_>, is_on_one_level: bool) -> bool {
    let placed = (session.selection.iter()).filter(|&&id| project.bounds(id).is_some());
    let sought = Vec::from_iter(placed.copied().take(MOST_SOUGHT));
    let is_covered = |session: &Session| sought.iter().all(|&id| is_covered(session, project, id));
    if sought.is_empty() || !is_covered(session) {
        return false;
    }
    let before = session.cutaway;
    if sought.iter().all(|&id| session.is_cut_away(project, id)) {
        session.cutaway = None;
        session.follow_cutaway(project);
    }
    if is_on_one_level && is_covered(session) {
        // What is overhead, such as a beam, is cut at its top.
        let (floor, bounds) = (session.elevation(project), project.bounds(sought[0]));
        let overhead = bounds.filter(|it| it.min.z - floor >= Camera::CUT_HEIGHT);
        let height = overhead.map_or(Camera::CUT_HEIGHT, |it| it.max.z - floor);
        cut_above_level(session, project, height);
        return true;
    }
    session.cutaway != before
}

fn is_covered(session: &Session, project: ProjectRef<'_>, element: Id) -> bool {
    match (project.solid(element), project.space(element)) {
        (Some(_), _) => !session.is_in_sight(project, element),
        (None, Some(room)) => !session.is_unobscured(project, room.foot()),
        (None, None) => false,
    }
}

/// Cuts the 3D view at a height above the active level, and has it look down into the storey.
pub(crate) fn cut_above_level(session: &mut Session, project: ProjectRef<'_>, height: f64) {
    session.cutaway = Some(Cutaway::AboveLevel(height));
    session.follow_cutaway(project);
    session.camera.pitch = session.camera.pitch.max(LOOKING_IN);
}
