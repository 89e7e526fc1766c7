//! Hands the camera to a first-person walker, and takes it back.

use bevy::prelude::*;
use corbel_physics::{Collidable, FirstPerson, FirstPersonPlugin, PhysicsPlugin, Steering, Walker};
use corbel_render::Anchor;

use crate::state::Editor;
/// A little above a walker's eyes, so that it drops onto the floor.
const START_HEIGHT: f32 = 1.7;
const FIELD_OF_VIEW: f32 = 1.15;

pub(super) fn plugin(app: &mut App) {
    if !app.is_plugin_added::<PhysicsPlugin>() {
        app.add_plugins(PhysicsPlugin);
    }
    if !app.is_plugin_added::<FirstPersonPlugin>() {
        app.add_plugins(FirstPersonPlugin);
    }
}

pub(super) fn switch(
    mut commands: Commands,
    editor: Res<Editor>,
    project: Single<(Entity, &Anchor)>,
    camera: Single<(Entity, Has<FirstPerson>), With<Camera3d>>,
) {
    let ((project, anchor), (camera, is_walking), view) =
        (*project, *camera, editor.session.camera);
    match (editor.viewport.walking_from, is_walking) {
        (Some(feet), false) => {
            let heading = Quat::from_rotation_y(view.cut.map_or(view.yaw as f32, |_| 0.0));
            let eye = Transform::from_translation(anchor.to_scene(feet) + Vec3::Y * START_HEIGHT);
            let lens = Projection::Perspective(PerspectiveProjection {
                fov: FIELD_OF_VIEW,
                near: 0.05,
                ..default()
            });
            commands.entity(project).insert(Collidable);
            commands.entity(camera).insert((
                FirstPerson::default(),
                eye.with_rotation(heading),
                lens,
            ));
        }
        (None, true) => {
            commands.entity(project).remove::<Collidable>();
            commands
                .entity(camera)
                .remove::<(FirstPerson, Walker, Steering)>();
        }
        _ => {}
    }
}
