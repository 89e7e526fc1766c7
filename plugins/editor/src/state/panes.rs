//! Divides the view between the plan and 3D.
//!
//! ```text
//!       one pane            side by side
//! ┌────────────────┐    ┌────────┬────────┐
//! │  plan, or 3D   │    │  plan  │   3D   │
//! └────────────────┘    └────────┴────────┘
//! ```
//!
//! Tools work through the session's camera. So that is the camera of the pane that the pointer was
//! last in, and the other one waits here.

use std::mem;

use bevy::math::DVec2;
use bevy_egui::egui::Rect;
use corbel_authoring::{Camera, Session, corners};
use corbel_kernel::Aabb;
use corbel_scene::ProjectRef;

use crate::pixels::{area_of, to_pixel, to_position};

/// How many metres a pixel covers in a new project. A house then fits a small screen.
const FIRST_SCALE: f64 = 1.0 / 32.0;

pub(crate) struct Panes {
    /// While they are side by side, the camera of the pane that is not in use.
    beside: Option<Camera>,
    /// The plan's share of the width then.
    pub share: f32,
    has_started: bool,
    /// Whether they were side by side when they were last arranged.
    were_split: bool,
}

impl Default for Panes {
    fn default() -> Self {
        Self {
            beside: None,
            share: 0.5,
            has_started: false,
            were_split: false,
        }
    }
}

impl Panes {
    /// A project that has nothing to look at in 3D yet opens in plan.
    pub(crate) fn start(&mut self, session: &mut Session, project: ProjectRef<'_>) {
        if project.backlog() == 0
            && !mem::replace(&mut self.has_started, true)
            && project.extent().is_none()
        {
            self.use_plan(session);
            session.camera.distance *= FIRST_SCALE / session.camera.scale();
        }
    }

    pub(crate) fn are_side_by_side(&self) -> bool {
        self.beside.is_some()
    }

    /// The plan's camera, if a plan is on show.
    pub(crate) fn plan(&self, session: &Session) -> Option<Camera> {
        self.cameras(session).find(|it| it.cut.is_some())
    }

    /// The 3D view's camera, if that is on show.
    pub(crate) fn model(&self, session: &Session) -> Option<Camera> {
        self.cameras(session).find(|it| it.cut.is_none())
    }

    fn cameras(&self, session: &Session) -> impl Iterator<Item = Camera> {
        self.beside.into_iter().chain([session.camera])
    }

    /// Puts the 3D view on show, and has the session use it.
    pub(crate) fn use_model(&mut self, session: &mut Session) {
        if session.camera.cut.is_some() {
            self.swap(session);
        }
        session.camera.cut = None;
    }

    /// Puts the plan on show, and has the session use it.
    pub(crate) fn use_plan(&mut self, session: &mut Session) {
        if session.camera.cut.is_none() {
            self.swap(session);
        }
        // The session puts the cut at the active level.
        session.camera.cut.get_or_insert_default();
    }

    /// Has the session use the pane that a pixel is in.
    pub(crate) fn use_pane_at(&mut self, session: &mut Session, pixel: DVec2) {
        let beside = self.beside.filter(|_| self.were_split);
        if beside.is_some_and(|it| area_of(&it).contains(to_position(pixel))) {
            self.swap(session);
        }
    }

    /// Shows both, or else only the one that is in use.
    pub(crate) fn switch_side_by_side(&mut self, session: &Session) {
        let mut other = session.camera;
        other.cut = other.cut.xor(Some(0.0));
        self.beside = self.beside.xor(Some(other));
    }

    /// Does something with the session as each pane sees it. The pane in use comes last.
    pub(crate) fn each(&mut self, session: &mut Session, mut work: impl FnMut(&mut Session)) {
        if self.swap(session) {
            work(session);
            self.swap(session);
        }
        work(session);
    }

    /// Gives each camera its part of an area, and a waiting plan its cut.
    pub(crate) fn arrange(&mut self, session: &mut Session, area: Rect, project: ProjectRef<'_>) {
        let divide = (area.left() + area.width() * self.share).round();
        let (left, right) = area.split_left_right_at_x(divide);
        let cut = session.plan_cut(project);
        let is_split = self.are_side_by_side();
        let is_narrowing = !mem::replace(&mut self.were_split, is_split) && is_split;
        // The pane that was there keeps as much in sight, and the new one shows everything.
        let extent = is_narrowing.then(|| project.extent()).flatten();
        for camera in self.beside.iter_mut().chain([&mut session.camera]) {
            camera.cut = camera.cut.map(|_| cut);
            let pane = match (is_split, camera.cut) {
                (false, _) => area,
                (true, Some(_)) => left,
                (true, None) => right,
            };
            if let Some(extent) = extent {
                camera.distance *=
                    (width_in_use(camera, extent) / f64::from(pane.width())).max(1.0);
            }
            resize(camera, pane);
        }
        if let Some((new, extent)) = self.beside.as_mut().zip(extent) {
            new.fit(extent, [new.corner, new.corner + new.size]);
        }
    }

    /// Returns whether there was another pane to use.
    fn swap(&mut self, session: &mut Session) -> bool {
        let other = self.beside.as_mut();
        (other.map(|it| mem::swap(it, &mut session.camera))).is_some()
    }
}

/// A plan keeps its scale, as when a panel opens under it. 3D keeps what it has in view.
fn resize(camera: &mut Camera, area: Rect) {
    let size = to_pixel(area.size().to_pos2()).max(DVec2::ONE);
    if camera.cut.is_some() {
        camera.distance *= size.y / camera.size.y;
    }
    (camera.corner, camera.size) = (to_pixel(area.min), size);
}

/// How many pixels about the middle of a view it takes to show as much of a box as that does.
fn width_in_use(camera: &Camera, bounds: Aabb) -> f64 {
    const MARGIN: f64 = 1.1;
    let middle = camera.corner.x + camera.size.x / 2.0;
    let reach = |corner| (camera.pixel(corner)).map_or(f64::INFINITY, |it| (it.x - middle).abs());
    (2.0 * MARGIN * corners(bounds).into_iter().map(reach).fold(0.0, f64::max)).min(camera.size.x)
}
