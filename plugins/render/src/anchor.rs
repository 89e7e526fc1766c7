use bevy::{
    math::{DAffine3, DMat3, DVec3},
    prelude::*,
};
use corbel_scene::{Body, Identity};

/// Anchors lie on a grid of this size, so that an ordinary project's is the model's origin.
const SPACING: f64 = 1000.0;
const Y_UP_FROM_Z_UP: DMat3 = DMat3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y);

/// The point of the model that lies at its project entity's origin.
///
/// `f32` cannot draw a building at survey coordinates, so a project without an anchor gets one near
/// its elements. Insert another to move it.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
pub struct Anchor(pub DVec3);

impl Anchor {
    /// An anchor from which all around `point` draws accurately.
    pub fn near(point: DVec3) -> Self {
        Self((point / SPACING).round() * SPACING)
    }

    /// Where a point of the model is drawn, in the project entity's frame.
    pub fn to_scene(self, point: DVec3) -> Vec3 {
        (Y_UP_FROM_Z_UP * (point - self.0)).as_vec3()
    }

    /// The transform that puts things given in a rigid frame of the model where they are drawn.
    pub fn place(self, world_from_local: DAffine3) -> Transform {
        let rotation = Quat::from_mat3(&(Y_UP_FROM_Z_UP * world_from_local.matrix3).as_mat3());
        Transform::from_translation(self.to_scene(world_from_local.translation))
            .with_rotation(rotation.normalize())
    }
}

/// Where a child of a project is in the model, which its `Transform` follows as the anchor moves.
#[derive(Component)]
pub(crate) struct Placed(DAffine3);

impl Placed {
    pub(crate) fn at(world_from_local: DAffine3, anchor: Option<&Anchor>) -> (Self, Transform) {
        let transform = anchor.copied().unwrap_or_default().place(world_from_local);
        (Self(world_from_local), transform)
    }
}

pub(crate) fn follow(
    anchors: Query<(&Anchor, &Children), Changed<Anchor>>,
    mut placed: Query<(&Placed, &mut Transform)>,
) {
    for (anchor, children) in &anchors {
        let mut placed = placed.iter_many_mut(children);
        while let Some((Placed(world_from_local), mut transform)) = placed.fetch_next() {
            *transform = anchor.place(*world_from_local);
        }
    }
}

pub(crate) fn choose(
    mut commands: Commands,
    bodies: Query<(&Identity, &Body)>,
    projects: Query<Entity, (With<corbel_scene::Project>, Without<Anchor>)>,
) {
    for project in &projects {
        let own = bodies
            .iter()
            .filter(|(identity, _)| identity.project == project);
        if let Some((_, body)) = own.min_by_key(|(identity, _)| identity.id) {
            commands
                .entity(project)
                .insert(Anchor::near(body.world_from_local.translation));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn survey_coordinates_keep_their_millimetres_and_up_becomes_y() {
        let point = DVec3::new(500_000.001, 6_000_000.002, 3.0);
        let drawn = Anchor::near(point).to_scene(point);
        assert!(
            drawn.abs_diff_eq(Vec3::new(0.001, 3.0, -0.002), 1e-7),
            "{drawn}"
        );
    }
}
