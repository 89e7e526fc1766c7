//! The element or grip at a pixel.

use std::{collections::BTreeSet, iter};

use corbel_kernel::{Aabb, tolerance};
use corbel_model::Id;
use corbel_scene::{Grip, Pick, ProjectRef};
use glam::{DVec2, DVec3};

use super::{sketches::SKETCH_REACH, state::Session};
use crate::{hit, hosting::host_of};

/// How many pixels from a grip the pointer can take it.
pub(super) const GRIP_REACH: f64 = 10.0;

impl Session {
    /// The visible element at a pixel, and the point of it that is seen there.
    pub fn pick(&self, project: ProjectRef<'_>, pixel: DVec2) -> Option<Pick> {
        self.picks(project, pixel).next()
    }

    /// All that is at a pixel, the likeliest first. What lies deeper is looked for only when it is
    /// asked for.
    pub(super) fn picks(
        &self,
        project: ProjectRef<'_>,
        pixel: DVec2,
    ) -> impl Iterator<Item = Pick> {
        let mut solids = self.solids_at(project, pixel);
        let nearest = solids.next();
        // A drawn line lies on the work plane: over a floor, and under a wall.
        let plane = self.elevation(project) + tolerance::JOIN;
        let in_front = nearest.filter(|it| it.point.z > plane);
        // A floor's edge runs through every doorway, where it is the door that is meant.
        let is_flat = |it: &Pick| {
            let bounds = it.element.and_then(|id| project.solid(id)?.bounds());
            bounds.is_some_and(|it| it.max.z <= plane)
        };
        let (flat, standing): (Vec<_>, Vec<_>) =
            self.drawn_in_plan(project, pixel).partition(is_flat);
        let [tagged, room] = self.spaces_at(project, pixel);
        let with_host = move |pick: Pick| {
            let host = (pick.element.and_then(|id| host_of(project, id)))
                .filter(|&id| self.scope.shows(project, id));
            iter::once(pick).chain(host.map(|id| Pick::new(pick.point, Some(id))))
        };
        let mut listed = BTreeSet::new();
        [self.drawing_at(project, pixel), tagged]
            .into_iter()
            .flatten()
            .chain(standing)
            .chain(in_front)
            .chain(self.opening_in_plan(project, pixel))
            .chain(flat)
            .chain(iter::once_with(move || self.datum_at(project, pixel)).flatten())
            .chain(nearest)
            .chain(room)
            .chain(solids)
            .flat_map(with_host)
            .filter(move |it| listed.insert(it.element))
    }

    /// The solids at a pixel, from front to back. Of other storeys, a plan has only what nothing
    /// covers, such as the stair that is seen through a hole in the floor.
    fn solids_at(&self, project: ProjectRef<'_>, pixel: DVec2) -> impl Iterator<Item = Pick> {
        let is_own = self.own_elements(project);
        let mut passed = Vec::new();
        iter::from_fn(move || {
            let is_left = |id| !passed.contains(&id) && self.scope.shows(project, id);
            let own = || hit::at(project, &self.camera, pixel, |id| is_left(id) && is_own(id));
            let next = match passed.is_empty() {
                true => hit::at(project, &self.camera, pixel, is_left)?,
                false => own()?,
            };
            // The walls below end flush with the top of the floor, which hides them.
            let is_flush = |it: &Pick| it.point.z >= next.point.z - tolerance::JOIN;
            let next = match is_own(next.element?) {
                true => next,
                false => own().filter(is_flush).unwrap_or(next),
            };
            passed.push(next.element?);
            Some(next)
        })
    }

    /// What a plan's drawing has at a pixel.
    fn drawn_in_plan(&self, project: ProjectRef<'_>, pixel: DVec2) -> impl Iterator<Item = Pick> {
        let (drawn_pixel, drawn) = &self.drawn_at;
        let point =
            (self.pointed(project)).filter(|_| *drawn_pixel == pixel && self.camera.cut.is_some());
        let shown = (drawn.iter())
            .filter(move |&&id| project.contains(id) && self.scope.shows(project, id));
        shown.filter_map(move |&id| Some(Pick::new(point?, Some(id))))
    }

    /// The hosted element that a plan cuts around a pixel, such as the door of a doorway.
    fn opening_in_plan(&self, project: ProjectRef<'_>, pixel: DVec2) -> Option<Pick> {
        let at = self.camera.ray(pixel).origin.with_z(self.camera.cut?);
        let around = project.near(Aabb { min: at, max: at });
        let hosted =
            around.filter(|&id| host_of(project, id).is_some() && self.scope.shows(project, id));
        Some(Pick::new(at, Some(hosted.min()?)))
    }

    /// The grid line at a pixel, or the line of something overhead.
    fn datum_at(&self, project: ProjectRef<'_>, pixel: DVec2) -> Option<Pick> {
        let level = self.scope.active(project);
        hit::line_at(project, &self.camera, pixel, level, |id, it| {
            (it.label().is_some() || self.is_overhead(project, id)) && self.scope.shows(project, id)
        })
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
