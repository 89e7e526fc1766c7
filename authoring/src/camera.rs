use std::f64::consts::FRAC_PI_2;

use corbel_kernel::{Aabb, ClippingPlane, tolerance};
use glam::{DAffine3, DMat3, DVec2, DVec3, dvec2};

use crate::section_box::{SectionBox, corners};

const NEAREST: f64 = 0.2;
const FARTHEST: f64 = 1e6;
/// In a parallel view that is within so many radians of level, the work plane is too thin to point at.
const EDGE_ON: f64 = 0.02;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub origin: DVec3,
    /// Of length 1.
    pub direction: DVec3,
    /// For a ray that runs along level planes and meets none: how far it goes to the focus.
    edge_on: Option<f64>,
}

impl Ray {
    pub(crate) fn at(self, distance: f64) -> DVec3 {
        self.origin + self.direction * distance
    }

    /// Where it meets a level plane. If that is seen edge-on, it is the point over or under the
    /// ray that is as deep as the focus.
    pub(crate) fn at_elevation(self, elevation: f64) -> Option<DVec3> {
        let distance = (self.edge_on).unwrap_or((elevation - self.origin.z) / self.direction.z);
        (0.0..FARTHEST * 10.0)
            .contains(&distance)
            .then(|| self.at(distance).with_z(elevation))
    }

    /// The part of it that planes keep: a ray from where that begins, and its length.
    pub(crate) fn within(self, planes: impl Iterator<Item = ClippingPlane>) -> Option<(Self, f64)> {
        let (mut start, mut end) = (0.0, f64::INFINITY);
        for plane in planes {
            let (height, climb) = (plane.height(self.origin), self.direction.dot(plane.normal));
            if climb < 0.0 {
                start = f64::max(start, -height / climb);
            } else if climb > 0.0 {
                end = end.min(-height / climb);
            } else if height > 0.0 {
                return None;
            }
        }
        let origin = self.at(start);
        (start <= end).then_some((Self { origin, ..self }, end - start))
    }

    /// How far along a line it comes closest to it.
    pub(crate) fn closest_along(self, point: DVec3, direction: DVec3) -> Option<f64> {
        let across = direction.reject_from_normalized(self.direction);
        let square = across.length_squared();
        (square > tolerance::LENGTH).then(|| (self.origin - point).dot(across) / square)
    }
}

/// A view of the model, in its coordinates. Pixels count from the top left.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// What is in the middle of the view.
    pub focus: DVec3,
    /// How far away that is. A plan has the scale that a perspective has there.
    pub distance: f64,
    /// In radians, counter-clockwise from looking north.
    pub yaw: f64,
    /// In radians below the horizon.
    pub pitch: f64,
    /// The view's width and height in pixels.
    pub size: DVec2,
    /// The pixel at its top left, for a view that is a part of a window.
    pub corner: DVec2,
    /// For a plan, which looks straight down with north up: the elevation at which it is cut.
    pub cut: Option<f64>,
    /// Whether a 3D view has no perspective. It then has the focus's scale at every depth, and
    /// sees what is behind its eye too.
    pub is_parallel: bool,
    /// A 3D view shows only what is inside this. A session keeps it up to date.
    #[doc(hidden)]
    pub section_box: Option<SectionBox>,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            focus: DVec3::ZERO,
            distance: 32.0,
            yaw: 0.6,
            pitch: 0.5,
            size: dvec2(1400.0, 880.0),
            corner: DVec2::ZERO,
            cut: None,
            is_parallel: false,
            section_box: None,
        }
    }
}

impl Camera {
    /// From the bottom of a perspective to its top, in radians.
    pub const FIELD_OF_VIEW: f64 = 0.6;
    /// How far above its level a plan is cut.
    pub const CUT_HEIGHT: f64 = 1.2;
    /// How far below its cut a plan sees.
    pub const PLAN_DEPTH: f64 = 2.4;

    /// The camera looks along its negative z.
    pub fn world_from_camera(&self) -> DAffine3 {
        let rotation = self.rotation();
        let eye = match self.cut {
            Some(cut) => self.focus.with_z(cut),
            None => self.focus + rotation.z_axis * self.distance,
        };
        DAffine3::from_mat3_translation(rotation, eye)
    }

    /// Whether what is further away looks smaller.
    pub fn has_perspective(&self) -> bool {
        self.cut.is_none() && !self.is_parallel
    }

    /// How far a parallel view sees, both ahead of its eye and behind it.
    #[doc(hidden)]
    pub fn parallel_depth(&self) -> f64 {
        1000.0 + 4.0 * self.distance
    }

    /// The planes that cut the view open. A plan has none.
    #[doc(hidden)]
    pub fn clipping_planes(&self) -> impl Iterator<Item = ClippingPlane> + use<> {
        let section_box = self.section_box.filter(|_| self.cut.is_none());
        section_box.into_iter().flat_map(|it| it.sides())
    }

    /// How many metres a pixel covers at the focus.
    pub fn scale(&self) -> f64 {
        2.0 * self.distance * (Self::FIELD_OF_VIEW / 2.0).tan() / self.size.y.max(1.0)
    }

    /// Where a point is seen, unless it is behind the camera.
    pub fn pixel(&self, point: DVec3) -> Option<DVec2> {
        self.projector().pixel(point)
    }

    /// Where a line is seen, cut short where it passes behind the camera.
    pub fn pixels(&self, ends: [DVec3; 2]) -> Option<[DVec2; 2]> {
        let least = self.scale() / 100.0;
        let clipped = |from: DVec3, to: DVec3| {
            let [a, b] = [from, to].map(|point| self.scale_at(point) - least);
            let visible = if a >= 0.0 {
                from
            } else {
                from.lerp(to, a / (a - b))
            };
            self.pixel(visible).filter(|_| a.max(b) >= 0.0)
        };
        Some([clipped(ends[0], ends[1])?, clipped(ends[1], ends[0])?])
    }

    /// Orbits the focus, as a drag of so many pixels would. A plan pans instead.
    pub fn turn(&mut self, drag: DVec2) {
        const RADIANS_PER_PIXEL: f64 = 0.005;
        if self.cut.is_some() {
            return self.pan(drag);
        }
        self.yaw -= drag.x * RADIANS_PER_PIXEL;
        self.pitch = (self.pitch + drag.y * RADIANS_PER_PIXEL).clamp(-FRAC_PI_2, FRAC_PI_2);
    }

    /// Goes round the focus, to look at it from a direction. From straight above or below, the
    /// model's x axis runs to the right.
    pub fn look_from(&mut self, direction: DVec3) {
        let in_plan = direction.truncate();
        self.pitch = direction.z.atan2(in_plan.length());
        self.yaw = (in_plan.try_normalize()).map_or(0.0, |it| it.perp().to_angle());
    }

    /// Takes the model along with a drag of so many pixels.
    pub fn pan(&mut self, drag: DVec2) {
        self.focus -= self.offset(drag);
    }

    /// Comes `factor` times as close, while whatever is at `pixel` stays there.
    pub fn zoom(&mut self, factor: f64, pixel: DVec2) {
        let distance = (self.distance / factor).clamp(NEAREST, FARTHEST);
        self.focus += self.offset(pixel - self.centre()) * (1.0 - distance / self.distance);
        self.distance = distance;
    }

    /// Makes the focus as deep as `point` without changing the picture, so that orbiting, panning
    /// and zooming are about what the user is looking at.
    pub fn refocus(&mut self, point: DVec3) {
        let depth = self.depth(point);
        let focus = self.focus + self.rotation().z_axis * (self.distance - depth);
        if self.has_perspective() && (NEAREST..FARTHEST).contains(&depth) {
            (self.focus, self.distance) = (focus, depth);
        } else if self.cut.is_none() && self.is_parallel {
            self.focus = focus;
        }
    }

    /// Keeps its direction, and comes as close as it can while all of `bounds` is between two pixels.
    pub fn fit(&mut self, bounds: Aabb, [min, max]: [DVec2; 2]) {
        const MARGIN: f64 = 1.08;
        let slope = (max - min).max(DVec2::ONE) / 2.0 * self.scale() / self.distance / MARGIN;
        let needed = corners(bounds).map(|corner| {
            let seen = self.rotation().transpose() * (corner - bounds.center());
            let nearer = if self.has_perspective() { seen.z } else { 0.0 };
            nearer + (seen.truncate().abs() / slope).max_element()
        });
        self.distance = needed.into_iter().fold(NEAREST, f64::max).min(FARTHEST);
        self.focus = bounds.center();
        self.pan(min.midpoint(max) - self.centre());
    }

    pub(crate) fn ray(&self, pixel: DVec2) -> Ray {
        let (camera, offset) = (self.world_from_camera(), self.offset(pixel - self.centre()));
        let (eye, ahead) = (camera.translation, -camera.matrix3.z_axis);
        let (origin, direction) = match self.cut {
            Some(_) => (eye + offset, ahead),
            None if self.is_parallel => (eye + offset - ahead * self.parallel_depth(), ahead),
            None => (eye, (ahead * self.distance + offset).normalize()),
        };
        let edge_on = (self.is_edge_on()).then(|| self.parallel_depth() + self.distance);
        Ray {
            origin,
            direction,
            edge_on,
        }
    }

    /// Whether it sees every level plane as a line.
    pub(crate) fn is_edge_on(&self) -> bool {
        self.cut.is_none() && self.is_parallel && self.pitch.abs() < EDGE_ON
    }

    /// Whether its section box leaves nothing of a box.
    pub(crate) fn cuts_away(&self, bounds: &Aabb) -> bool {
        self.clipping_planes().any(|it| it.removes(bounds))
    }

    /// Whether a point is inside its section box.
    pub(crate) fn keeps(&self, point: DVec3) -> bool {
        (self.clipping_planes()).all(|it| it.height(point) <= tolerance::JOIN)
    }

    /// How far ahead of the eye a point is.
    pub(crate) fn depth(&self, point: DVec3) -> f64 {
        -self.projector().seen(point).z
    }

    /// The corners of a square in plan that covers the view at its focus.
    pub(crate) fn plan_in_view(&self) -> [DVec2; 2] {
        let radius = self.size.max_element() * self.scale() / 2.0;
        [-radius, radius].map(|it| self.focus.truncate() + it)
    }

    /// How many metres a pixel covers at a point.
    pub(crate) fn scale_at(&self, point: DVec3) -> f64 {
        let projector = self.projector();
        projector.scale_at(projector.seen(point))
    }

    pub(crate) fn projector(&self) -> Projector {
        Projector {
            world_from_camera: self.world_from_camera(),
            centre: self.centre(),
            scale: self.scale(),
            focus_distance: self.has_perspective().then_some(self.distance),
        }
    }

    /// The pixel at which the focus is seen.
    fn centre(&self) -> DVec2 {
        self.corner + self.size / 2.0
    }

    fn rotation(&self) -> DMat3 {
        if self.cut.is_some() {
            return DMat3::IDENTITY;
        }
        let turned =
            DMat3::from_rotation_z(self.yaw) * DMat3::from_rotation_x(FRAC_PI_2 - self.pitch);
        // A view along an axis is exactly so, or it would meet the planes that it runs along.
        let exact = |it: f64| {
            if it.abs() < tolerance::PARALLEL {
                0.0
            } else {
                it
            }
        };
        DMat3::from_cols_array(&turned.to_cols_array().map(exact))
    }

    /// What so many pixels span at the depth of the focus.
    fn offset(&self, pixels: DVec2) -> DVec3 {
        self.rotation() * (dvec2(pixels.x, -pixels.y) * self.scale()).extend(0.0)
    }
}

/// Turns points into pixels, with a camera's trigonometry done once for them all.
pub(crate) struct Projector {
    world_from_camera: DAffine3,
    centre: DVec2,
    /// How many metres a pixel covers at the focus.
    scale: f64,
    /// A plan or a parallel view has none, since its scale is the same at every depth.
    focus_distance: Option<f64>,
}

impl Projector {
    /// See [`Camera::pixel`].
    pub(crate) fn pixel(&self, point: DVec3) -> Option<DVec2> {
        let seen = self.seen(point);
        let scale = self.scale_at(seen);
        (scale > 0.0).then(|| self.centre + dvec2(seen.x, -seen.y) / scale)
    }

    /// A point of the model, in the camera's frame.
    fn seen(&self, point: DVec3) -> DVec3 {
        let camera = self.world_from_camera;
        camera.matrix3.transpose() * (point - camera.translation)
    }

    fn scale_at(&self, seen: DVec3) -> f64 {
        self.scale * (self.focus_distance).map_or(1.0, |distance| -seen.z / distance)
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    fn each_projection() -> [Camera; 3] {
        [(None, false), (None, true), (Some(1.2), false)].map(|(cut, is_parallel)| Camera {
            cut,
            is_parallel,
            ..Camera::default()
        })
    }

    #[test]
    fn the_ray_through_a_points_pixel_meets_the_point() {
        for camera in each_projection() {
            let point = dvec3(4.0, 7.0, 1.0);
            let met = camera
                .ray(camera.pixel(point).unwrap())
                .at_elevation(1.0)
                .unwrap();
            assert!(met.abs_diff_eq(point, 1e-9));
        }
    }

    #[test]
    fn zooming_and_refocusing_keep_what_is_under_the_pointer_there() {
        for mut camera in each_projection() {
            let point = dvec3(4.0, 7.0, 1.0);
            let (pixel, scale) = (camera.pixel(point).unwrap(), camera.scale_at(point));
            camera.refocus(point);
            camera.zoom(2.0, pixel);
            assert!(camera.pixel(point).unwrap().abs_diff_eq(pixel, 1e-6));
            assert!((camera.scale_at(point) * 2.0 - scale).abs() < 1e-12);
        }
    }

    #[test]
    fn panning_takes_the_focus_along_with_the_pointer() {
        for mut camera in each_projection() {
            camera.pan(dvec2(30.0, -20.0));
            assert!(
                camera
                    .pixel(DVec3::ZERO)
                    .unwrap()
                    .abs_diff_eq(dvec2(730.0, 420.0), 1e-6)
            );
        }
    }

    #[test]
    fn fitting_fills_the_view_and_cuts_nothing_off() {
        let bounds = Aabb {
            min: dvec3(5e5, 6e6, 0.0),
            max: dvec3(5e5 + 40.0, 6e6 + 10.0, 6.0),
        };
        for mut camera in each_projection() {
            camera.fit(bounds, [DVec2::ZERO, camera.size]);
            let reach = |corner| {
                (camera.pixel(corner).unwrap() / camera.size * 2.0 - 1.0)
                    .abs()
                    .max_element()
            };
            assert!(
                (0.9..1.0).contains(&corners(bounds).into_iter().map(reach).fold(0.0, f64::max))
            );
        }
    }
}
