//! What columns and furniture share: they stand on a point, and turn about it.

use corbel_kernel::plan;
use corbel_scene::{Description, Grip, Motion, Snap, facet::Heights};
use glam::{DAffine3, DVec2, DVec3};

/// How far the grip that turns an element lies outside it.
const LEVER: f64 = 0.3;
const STEPS_PER_DEGREE: f64 = 1e6;

/// Where an element stands. Its own frame has the origin under its middle, and x along its width.
pub(crate) struct Stance {
    pub foot: DVec3,
    pub angle_deg: f64,
    /// Its width, depth and height.
    pub size: DVec3,
}

impl Stance {
    /// The index of the grip that moves it.
    pub(crate) const MOVE: usize = 0;
    /// The index of the grip that turns it.
    pub(crate) const TURN: usize = 1;

    fn world_from_local(&self) -> DAffine3 {
        DAffine3::from_translation(self.foot)
            * DAffine3::from_rotation_z(self.angle_deg.to_radians())
    }

    /// A point in the model, given in fractions of the size from the middle of the base.
    pub(crate) fn point(&self, x: f64, y: f64, z: f64) -> DVec3 {
        self.world_from_local()
            .transform_point3(DVec3::new(x, y, z) * self.size)
    }

    pub(crate) fn heights(&self) -> Heights {
        Heights::around([self.foot.z, self.foot.z + self.size.z])
    }

    /// The start of a description, with the centre and both axes to snap to.
    pub(crate) fn describe(&self) -> Description {
        let half = self.size / 2.0;
        let across = Snap::line(self.point(-0.5, 0.0, 0.0), self.point(0.5, 0.0, 0.0));
        let along = Snap::line(self.point(0.0, -0.5, 0.0), self.point(0.0, 0.5, 0.0));
        Description::at(self.world_from_local())
            .snap(Snap::point(self.foot))
            .snap(across.between_faces(half.y, -half.y))
            .snap(along.between_faces(half.x, -half.x))
    }

    pub(crate) fn grips(&self) -> Vec<Grip> {
        let lever = self.point(0.5 + LEVER / self.size.x, 0.0, 0.0);
        vec![Grip::in_plan(self.foot), Grip::in_plan(lever)]
    }
}

/// The rotation at which an element's turning grip points from `at` to `toward`.
pub(crate) fn aimed(at: DVec2, toward: DVec3) -> Option<f64> {
    let direction = plan::rounded(toward.truncate() - at);
    tidy(direction.to_angle().to_degrees())
}

/// Moves and turns an element's parameters.
pub(crate) fn transform(at: &mut DVec2, rotation: &mut Option<f64>, motion: &Motion) {
    *at = motion.apply(*at);
    turn(rotation, motion.angle_deg());
}

/// Adds to a rotation. Adding nothing leaves it just as it was written.
pub(crate) fn turn(rotation: &mut Option<f64>, by_deg: f64) {
    if by_deg != 0.0 {
        *rotation = tidy(rotation.unwrap_or(0.0) + by_deg);
    }
}

/// An angle as it is stored: without rounding noise, from 0 to 360, and unset if 0.
fn tidy(angle_deg: f64) -> Option<f64> {
    let steps = (angle_deg * STEPS_PER_DEGREE).round();
    let angle_deg = steps.rem_euclid(360.0 * STEPS_PER_DEGREE) / STEPS_PER_DEGREE;
    (angle_deg != 0.0).then_some(angle_deg)
}

/// A direction after a motion, without rounding noise.
pub(crate) fn turned(direction: DVec3, motion: &Motion) -> DVec3 {
    const STEPS: f64 = 1e14;
    let turned = DVec2::from_angle(motion.angle_deg().to_radians()).rotate(direction.truncate());
    ((turned * STEPS).round() / STEPS + 0.0).extend(direction.z)
}
