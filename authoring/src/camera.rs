use std::f64::consts::FRAC_PI_2;

use corbel_kernel::{Aabb, tolerance};
use glam::{DAffine3, DMat3, DVec2, DVec3, dvec2};

const NEAREST: f64 = 0.2;
const FARTHEST: f64 = 1e6;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub origin: DVec3,
    /// Of length 1.
    pub direction: DVec3,
}

impl Ray {
    pub(crate) fn at(self, distance: f64) -> DVec3 {
        self.origin + self.direction * distance
    }

    pub(crate) fn at_elevation(self, elevation: f64) -> Option<DVec3> {
        let distance = (elevation - self.origin.z) / self.direction.z;
        (0.0..FARTHEST * 10.0)
            .contains(&distance)
            .then(|| self.at(distance).with_z(elevation))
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
        let depth = -self.projector().seen(point).z;
        if self.cut.is_none() && (NEAREST..FARTHEST).contains(&depth) {
            self.focus += self.rotation().z_axis * (self.distance - depth);
            self.distance = depth;
        }
    }

    /// Keeps its direction, and comes as close as it can while all of `bounds` is between two pixels.
    pub fn fit(&mut self, bounds: Aabb, [min, max]: [DVec2; 2]) {
        const MARGIN: f64 = 1.08;
        let slope = (max - min).max(DVec2::ONE) / 2.0 * self.scale() / self.distance / MARGIN;
        let needed = corners(&bounds).map(|corner| {
            let seen = self.rotation().transpose() * (corner - bounds.center());
            self.cut.map_or(seen.z, |_| 0.0) + (seen.truncate().abs() / slope).max_element()
        });
        self.distance = needed.fold(NEAREST, f64::max).min(FARTHEST);
        self.focus = bounds.center();
        self.pan(min.midpoint(max) - self.centre());
    }

    pub(crate) fn ray(&self, pixel: DVec2) -> Ray {
        let (camera, offset) = (self.world_from_camera(), self.offset(pixel - self.centre()));
        let (eye, ahead) = (camera.translation, -camera.matrix3.z_axis);
        let (origin, direction) = match self.cut {
            Some(_) => (eye + offset, ahead),
            None => (eye, (ahead * self.distance + offset).normalize()),
        };
        Ray { origin, direction }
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
            focus_distance: self.cut.is_none().then_some(self.distance),
        }
    }

    /// The pixel at which the focus is seen.
    fn centre(&self) -> DVec2 {
        self.corner + self.size / 2.0
    }

    fn rotation(&self) -> DMat3 {
        match self.cut {
            Some(_) => DMat3::IDENTITY,
            None => {
                DMat3::from_rotation_z(self.yaw) * DMat3::from_rotation_x(FRAC_PI_2 - self.pitch)
            }
        }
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
    /// A plan has none, since its scale is the same at every depth.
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

pub(crate) fn corners(bounds: &Aabb) -> impl Iterator<Item = DVec3> {
    (0..8).map(|n| {
        DVec3::select(
            [n & 1 > 0, n & 2 > 0, n & 4 > 0].into(),
            bounds.min,
            bounds.max,
        )
    })
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    fn perspective_and_plan() -> [Camera; 2] {
        [None, Some(1.2)].map(|cut| Camera {
            cut,
            ..Camera::default()
        })
    }

    #[test]
    fn the_ray_through_a_points_pixel_meets_the_point() {
        for camera in perspective_and_plan() {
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
        for mut camera in perspective_and_plan() {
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
        for mut camera in perspective_and_plan() {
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
        for mut camera in perspective_and_plan() {
            camera.fit(bounds, [DVec2::ZERO, camera.size]);
            let reach = |corner| {
                (camera.pixel(corner).unwrap() / camera.size * 2.0 - 1.0)
                    .abs()
                    .max_element()
            };
            assert!((0.9..1.0).contains(&corners(&bounds).map(reach).fold(0.0, f64::max)));
        }
    }
}
