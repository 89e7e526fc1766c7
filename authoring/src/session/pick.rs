//! The element or grip at a pixel.

use corbel_kernel::tolerance;
use corbel_model::Id;
use corbel_scene::{Grip, Pick, ProjectRef};
use glam::{DVec2, DVec3};

use super::{sketches::SKETCH_REACH, state::Session};
use crate::hit;

/// How many pixels from a grip the pointer can take it.
pub(super) const GRIP_REACH: f64 = 10.0;

impl Session {
    /// The visible element at a pixel, and the point of it that is seen there.
    pub fn pick(&self, project: ProjectRef<'_>, pixel: DVec2) -> Option<Pick> {
        let shows = |id| self.scope.shows(project, id);
        let solid = hit::at(project, &self.camera, pixel, shows);
        let (level, plane) = (self.scope.active(project), self.elevation(project));
        let datum = || {
            hit::line_at(project, &self.camera, pixel, level, |id, it| {
                (it.label().is_some() || self.is_overhead(project, id)) && shows(id)
            })
        };
        // A drawn line lies on the work plane: over a floor, and under a wall.
        let in_front = solid.filter(|it| it.point.z > plane + tolerance::JOIN);
        let [tagged, room] = self.spaces_at(project, pixel);
        let (drawn_pixel, drawn) = &self.drawn_at;
        let drawn = (drawn.first().zip(self.pointed(project)))
            .filter(|_| *drawn_pixel == pixel && self.camera.cut.is_some())
            .map(|(&id, point)| Pick::new(point, Some(id)));
        self.drawing_at(project, pixel)
            .or(tagged)
            .or(in_front)
            .or(drawn)
            .or_else(datum)
            .or(solid)
            .or(room)
    }

    /// Where the pointer meets an element, or else the work plane.
    pub fn touched(&self, project: ProjectRef<'_>) -> Option<DVec3> {
        let picked = self.pick(project, self.pointer).map(|pick| pick.point);
        picked.or_else(|| self.pointed(project))
    }

    /// The solid under the pointer, or just beside it, since an edge may be on its outline.
    pub(super) fn solid_near(&self, project: ProjectRef<'_>, only: Option<Id>) -> Option<Pick> {
        let suits = |id| self.scope.shows(project, id) && only.is_none_or(|it| it == id);
        let around = [DVec2::ZERO, DVec2::Y, DVec2::X, DVec2::NEG_X, DVec2::NEG_Y];
        (around.into_iter()).find_map(|it| {
            hit::at(
                project,
                &self.camera,
                self.pointer + it * SKETCH_REACH / 2.0,
                suits,
            )
        })
    }

    /// The grips at a pixel, all at one place, each with its element and index.
    pub fn grips_at(&self, pixel: DVec2) -> Vec<(Id, usize, Grip)> {
        let distance = |grip: &Grip| {
            self.camera
                .pixel(grip.at)
                .map_or(f64::INFINITY, |it| it.distance(pixel))
        };
        let within = self
            .overlay
            .grips
            .iter()
            .filter(|(.., grip)| distance(grip) <= GRIP_REACH);
        let nearest = within.min_by(|a, b| distance(&a.2).total_cmp(&distance(&b.2)));
        nearest
            .map(|(.., grip)| self.grips_with(*grip))
            .unwrap_or_default()
    }

    pub(super) fn grips_with(&self, grip: Grip) -> Vec<(Id, usize, Grip)> {
        let is_with = |it: &Grip| {
            let apart = if self.camera.cut.is_some() {
                (it.at - grip.at).with_z(0.0)
            } else {
                it.at - grip.at
            };
            it.along == grip.along && apart.length() <= tolerance::JOIN
        };
        self.overlay
            .grips
            .iter()
            .filter(|(.., it)| is_with(it))
            .copied()
            .collect()
    }
}
