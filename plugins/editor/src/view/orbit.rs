//! Where the camera is, in the model's coordinates.

use std::f64::consts::FRAC_PI_2;

use bevy::math::{DAffine3, DMat3, DVec2, DVec3};
use corbel_kernel::Aabb;

/// From the bottom of the view to its top, in radians.
pub(crate) const FIELD_OF_VIEW: f64 = 0.6;
const NEAREST: f64 = 0.2;
const FARTHEST: f64 = 1e6;

/// A camera that looks at a point. Places in the view are measured from its middle, in half heights,
/// with y up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Orbit {
    pub focus: DVec3,
    pub distance: f64,
    /// In radians, counter-clockwise from looking north.
    pub yaw: f64,
    /// In radians below the horizon.
    pub pitch: f64,
}

impl Default for Orbit {
    fn default() -> Self {
        Self {
            focus: DVec3::ZERO,
            distance: 30.0,
            yaw: 0.6,
            pitch: 0.42,
        }
    }
}

impl Orbit {
    /// The camera looks along its negative z.
    pub(crate) fn world_from_camera(&self) -> DAffine3 {
        let rotation = self.rotation();
        DAffine3::from_mat3_translation(rotation, self.focus + rotation.z_axis * self.distance)
    }

    fn rotation(&self) -> DMat3 {
        DMat3::from_rotation_z(self.yaw) * DMat3::from_rotation_x(FRAC_PI_2 - self.pitch)
    }

    /// From the focus to what is seen at a place in the view, equally deep.
    fn offset(&self, place: DVec2) -> DVec3 {
        self.rotation() * (place * self.distance * (FIELD_OF_VIEW / 2.0).tan()).extend(0.0)
    }

    pub(crate) fn turn(&mut self, drag: DVec2) {
        const RADIANS_PER_HALF_HEIGHT: f64 = 2.2;
        self.yaw -= drag.x * RADIANS_PER_HALF_HEIGHT;
        self.pitch = (self.pitch - drag.y * RADIANS_PER_HALF_HEIGHT).clamp(-FRAC_PI_2, FRAC_PI_2);
    }

    pub(crate) fn pan(&mut self, drag: DVec2) {
        self.focus -= self.offset(drag);
    }

    /// Comes `factor` times as close, while whatever is at `place` stays there.
    pub(crate) fn zoom(&mut self, factor: f64, place: DVec2) {
        let distance = (self.distance / factor).clamp(NEAREST, FARTHEST);
        self.focus += self.offset(place) * (1.0 - distance / self.distance);
        self.distance = distance;
    }

    /// Keeps its direction, and comes as close as it can while showing all of `bounds`.
    pub(crate) fn fit(&mut self, bounds: Aabb, width_over_height: f64) {
        const MARGIN: f64 = 1.06;
        let slope = DVec2::new(width_over_height, 1.0) * (FIELD_OF_VIEW / 2.0).tan() / MARGIN;
        let needed = (0..8).map(|corner| {
            let signs =
                DVec3::from_array([1, 2, 4].map(|bit| if corner & bit == 0 { -0.5 } else { 0.5 }));
            let seen = self.rotation().transpose() * (bounds.size() * signs);
            seen.z + (seen.truncate().abs() / slope).max_element()
        });
        self.distance = needed.fold(NEAREST, f64::max).min(FARTHEST);
        self.focus = bounds.center();
    }
}

#[cfg(test)]
mod tests {
    use bevy::math::{dvec2, dvec3};

    use super::*;

    fn place_of(orbit: &Orbit, point: DVec3) -> DVec2 {
        let seen = orbit.world_from_camera().inverse().transform_point3(point);
        seen.truncate() / -seen.z / (FIELD_OF_VIEW / 2.0).tan()
    }

    #[test]
    fn zooming_keeps_what_is_under_the_pointer_there() {
        let (mut orbit, point) = (Orbit::default(), dvec3(4.0, 7.0, 1.0));
        let place = place_of(&orbit, point);
        orbit.zoom(2.0, place);
        assert_eq!(orbit.distance, 15.0);
        assert!(place_of(&orbit, point).abs_diff_eq(place, 1e-9));
    }

    #[test]
    fn panning_takes_the_focus_along_with_the_pointer() {
        let mut orbit = Orbit::default();
        orbit.pan(dvec2(0.3, -0.2));
        assert!(place_of(&orbit, DVec3::ZERO).abs_diff_eq(dvec2(0.3, -0.2), 1e-9));
    }

    #[test]
    fn fitting_fills_the_view_and_cuts_nothing_off() {
        let (min, max) = (dvec3(5e5, 6e6, 0.0), dvec3(5e5 + 40.0, 6e6 + 10.0, 6.0));
        let mut orbit = Orbit::default();
        orbit.fit(Aabb { min, max }, 1.5);
        let corners =
            (0..8).map(|n| DVec3::select([n & 1 > 0, n & 2 > 0, n & 4 > 0].into(), min, max));
        let reach = corners.map(|it| (place_of(&orbit, it) / dvec2(1.5, 1.0)).abs().max_element());
        assert!((0.9..1.0).contains(&reach.fold(0.0, f64::max)));
    }
}
