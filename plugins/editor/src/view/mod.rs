//! Shows what the session says: its camera, level, selection and hidden elements.

mod camera;
mod emphasis;
mod grid;
mod pane;
mod redraw;
mod walk;

use bevy::{
    light::{CascadeShadowConfig, CascadeShadowConfigBuilder},
    prelude::*,
};
use corbel_scene::CorbelSystems;

use crate::state::Editor;

const WALKING_SHADOW_DISTANCE: f32 = 5.0;

pub(crate) fn plugin(app: &mut App) {
    app.insert_resource(ClearColor(Color::srgb(0.93, 0.945, 0.96)))
        .add_plugins((
            emphasis::plugin,
            grid::plugin,
            pane::plugin,
            redraw::plugin,
            walk::plugin,
        ))
        .add_systems(Startup, spawn)
        .add_systems(
            Update,
            (
                camera::follow_with_anchor,
                camera::clip,
                walk::switch,
                camera::place,
                pane::fit,
                light,
                emphasis::tint,
                emphasis::hide,
                grid::follow_view,
            )
                .chain()
                .after(CorbelSystems::Build)
                .before(CorbelSystems::Present),
        );
}

#[derive(Component)]
struct Sun;

fn spawn(mut commands: Commands) {
    let light = |illuminance, from: Vec3| {
        let light = DirectionalLight {
            illuminance,
            ..default()
        };
        (
            light,
            Transform::from_translation(from).looking_at(Vec3::ZERO, Vec3::Y),
        )
    };
    commands.spawn((Sun, light(2000.0, Vec3::new(-0.45, 0.8, 0.8))));
    // So that faces in the shade still differ from each other.
    commands.spawn(light(800.0, Vec3::new(1.0, 0.05, -0.3)));
    commands.insert_resource(GlobalAmbientLight {
        color: Color::srgb(0.96, 0.98, 1.0),
        brightness: 900.0,
        ..default()
    });
}

fn light(
    editor: Res<Editor>,
    sun: Single<(&mut DirectionalLight, &mut CascadeShadowConfig), With<Sun>>,
) {
    let (view, (mut sun, mut shadows)) = (camera::shown(&editor), sun.into_inner());
    // In a plan, the storeys above the cut would put everything in the shade.
    let is_orbiting = view.cut.is_none() && !editor.drawings.is_open;
    sun.shadow_maps_enabled = is_orbiting || editor.viewport.walking_from.is_some();
    let distance = editor
        .viewport
        .walking_from
        .map_or(view.distance as f32, |_| WALKING_SHADOW_DISTANCE);
    *shadows = CascadeShadowConfigBuilder {
        num_cascades: 1,
        minimum_distance: distance / 100.0,
        maximum_distance: distance * 1.5 + 15.0,
        ..default()
    }
    .build();
}
