//! The part of the window that shows the model or a drawing.

use bevy::math::{DVec2, DVec3};
use bevy_egui::egui::Rect;
use corbel_authoring::{Camera, Session};
use corbel_kernel::Aabb;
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
    /// Set until the view has been fitted to the project, which needs the area.
    pub wants_fit: bool,
    pub snaps: SnapLoading,
    /// The camera as it was fitted to a project that was still being built.
    early_fit: Option<Camera>,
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
            early_fit: None,
        }
    }
}

impl Viewport {
    /// A project that is still being built may yet grow, so the view follows until the user moves it.
    pub(crate) fn keep_fitted(&mut self, session: &mut Session, project: ProjectRef<'_>) {
        let is_untouched = self.early_fit.take() == Some(session.camera);
        if std::mem::take(&mut self.wants_fit) || is_untouched {
            self.fit(session, project);
            self.early_fit = (project.backlog() > 0).then_some(session.camera);
        }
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

    /// Zooms to the selection, or else to everything.
    pub(crate) fn fit(&self, session: &mut Session, project: ProjectRef<'_>) {
        /// So that a door is seen with some of its surroundings.
        const LEAST_SIZE: f64 = 6.0;
        let selected = session.selection.iter().filter_map(|&id| {
            let points = project.snaps(id).iter().flat_map(|it| it.ends);
            project
                .solid(id)
                .map_or_else(|| Aabb::around(points), Body::bounds)
                .or_else(|| Some(project.space(id)?.bounds()))
        });
        if let Some(bounds) = selected.reduce(Aabb::union).or(project.extent()) {
            let bounds = bounds.grown((LEAST_SIZE - bounds.size().max_element()).max(0.0) / 2.0);
            let camera = &mut session.camera;
            camera.fit(bounds, [camera.corner, camera.corner + camera.size]);
        }
    }
}
