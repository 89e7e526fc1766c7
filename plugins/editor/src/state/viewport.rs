//! The part of the window that shows the model or a drawing.

use bevy::math::{DVec2, DVec3};
use bevy_egui::egui::Rect;
use corbel_authoring::{Camera, Cutaway, Scope, Session};
use corbel_kernel::Aabb;
use corbel_model::Id;
use corbel_scene::{Body, ProjectRef, SnapLoading};

pub(crate) struct Viewport {
    /// What the panels leave of the window.
    pub area: Rect,
    /// Whether the pointer is in it, with no window or menu between.
    pub has_pointer: bool,
    /// The elevation that is drawn on.
    pub work_plane: f64,
    /// In walk mode, where the walk began.
    pub walking_from: Option<DVec3>,
    /// Set to zoom to the selection, or else to everything, once the panes have their sizes.
    pub wants_fit: bool,
    pub snaps: SnapLoading,
    /// While the 3D view is cut above a level: that level's elevation, and the view's focus, as of
    /// the last frame.
    pub cut_level: Option<(f64, DVec3)>,
    /// The camera as it was fitted to a project that was still being built.
    pub(super) early_fit: Option<Camera>,
}

impl Default for Viewport {
    fn default() -> Self {
        Self {
            area: Rect::NOTHING,
            has_pointer: false,
            work_plane: 0.0,
            walking_from: None,
            wants_fit: true,
            snaps: SnapLoading::default(),
            cut_level: None,
            early_fit: None,
        }
    }
}

impl Viewport {
    /// Takes a 3D view that is cut above the active level up or down with that, unless the view has
    /// just been moved in some other way.
    pub(super) fn follow_cut_level(&mut self, session: &mut Session, project: ProjectRef<'_>) {
        if session.camera.cut.is_some() {
            return;
        }
        let (elevation, focus) = (session.elevation(project), &mut session.camera.focus);
        let is_cut = matches!(session.cutaway, Some(Cutaway::AboveLevel(_)));
        if let Some((before, _)) = self.cut_level.filter(|it| is_cut && it.1 == *focus) {
            focus.z += elevation - before;
        }
        self.cut_level = is_cut.then_some((elevation, *focus));
    }

    /// Where a walk starts: on the work plane under the pointer, or else in front of everything.
    pub(crate) fn entrance(&self, session: &Session, project: ProjectRef<'_>) -> DVec3 {
        let (camera, bounds) = (&session.camera, project.extent());
        let pointed = session.pointed(project).filter(|_| self.has_pointer);
        let behind = -DVec2::from_angle(camera.cut.map_or(camera.yaw, |_| 0.0)).perp();
        let outside =
            bounds.map(|it| it.center().truncate() + behind * it.size().truncate().length() / 2.0);
        pointed.unwrap_or(outside.unwrap_or_default().extend(self.work_plane))
    }

    /// Zooms the pane in use to the selection, or else to everything.
    pub(crate) fn fit(&self, session: &mut Session, project: ProjectRef<'_>) {
        let selected = (session.selection.iter()).filter_map(|&id| bounds_of(project, id));
        match selected.reduce(Aabb::union) {
            Some(bounds) => fit_to(&mut session.camera, bounds),
            None => self.fit_everything(session, project),
        }
    }

    /// Zooms the pane in use to all that is neither hidden nor cut away.
    pub(crate) fn fit_everything(&self, session: &mut Session, project: ProjectRef<'_>) {
        let cutaway = session.cutaway.filter(|_| session.camera.cut.is_none());
        let is_whole = cutaway.is_none() && session.scope.shows_the_same_as(&Scope::default());
        let shown = |is_wanted: &dyn Fn(Id) -> bool| {
            let ids = project.search(|_| true);
            let ids = ids.filter(|&id| is_wanted(id) && session.scope.shows(project, id));
            (ids.filter_map(|id| project.bounds(id))).reduce(Aabb::union)
        };
        let bounds = match cutaway {
            _ if is_whole => None,
            Some(Cutaway::Outside(section_box)) => Aabb::around(section_box.corners()),
            // In a tower, the storeys below would leave this one no room.
            Some(Cutaway::AboveLevel(_)) => shown(&|id| {
                project.level_of(id) == session.scope.level && project.solid(id).is_some()
            }),
            None => shown(&|_| true),
        };
        if let Some(bounds) = bounds.or(project.extent()) {
            fit_to(&mut session.camera, bounds);
        }
    }
}

fn bounds_of(project: ProjectRef<'_>, element: Id) -> Option<Aabb> {
    let points = project.snaps(element).iter().flat_map(|it| it.ends);
    (project.solid(element))
        .map_or_else(|| Aabb::around(points), Body::bounds)
        .or_else(|| Some(project.space(element)?.bounds()))
}

fn fit_to(camera: &mut Camera, bounds: Aabb) {
    /// So that a door is seen with some of its surroundings.
    const LEAST_SIZE: f64 = 6.0;
    let bounds = bounds.grown((LEAST_SIZE - bounds.size().max_element()).max(0.0) / 2.0);
    camera.fit(bounds, [camera.corner, camera.corner + camera.size]);
}
