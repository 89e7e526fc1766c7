//! Shows what the session says: its camera, level, selection and hidden elements.

mod camera;
mod emphasis;
mod grid;
mod pane;
mod walk;

use bevy::{
    camera::visibility::RenderLayers,
    core_pipeline::tonemapping::{DebandDither, Tonemapping},
    light::{CascadeShadowConfig, CascadeShadowConfigBuilder},
    prelude::*,
    render::renderer::RenderAdapterInfo,
};
use bevy_egui::{EguiContextSettings, EguiInputSystemSettings, PrimaryEguiContext};
use corbel_scene::CorbelSystems;
use wgpu_types::DeviceType;

use crate::state::Editor;

const WALKING_SHADOW_DISTANCE: f32 = 5.0;

pub(crate) fn plugin(app: &mut App) {
    app.insert_resource(ClearColor(Color::srgb(0.93, 0.945, 0.96)))
        .add_plugins((emphasis::plugin, grid::plugin, walk::plugin))
        .add_systems(Startup, spawn)
        .add_systems(
            Update,
            (
                camera::follow_with_anchor,
                camera::clip,
                walk::switch,
                camera::place,
                pane::fit,
                rest_under_paper,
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

fn spawn(mut commands: Commands, adapter: Res<RenderAdapterInfo>) {
    // Without a graphics card, smoothing the edges would double the time of a frame.
    let smoothing = if adapter.device_type == DeviceType::Cpu {
        Msaa::Off
    } else {
        Msaa::Sample4
    };
    let egui = EguiContextSettings {
        run_manually: true,
        // `InputQueue` passes these on, in their order.
        input_system_settings: EguiInputSystemSettings {
            run_write_keyboard_input_messages_system: false,
            run_write_mouse_wheel_messages_system: false,
            run_write_pointer_button_messages: false,
            run_write_window_pointer_moved_messages: false,
            ..default()
        },
        ..default()
    };
    commands.spawn((
        Camera3d::default(),
        RenderLayers::default(),
        Tonemapping::None,
        DebandDither::Disabled,
        PrimaryEguiContext,
        egui,
        smoothing,
    ));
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

/// While a drawing covers the model, that is not rendered.
fn rest_under_paper(editor: Res<Editor>, mut layers: Single<&mut RenderLayers, With<Camera3d>>) {
    layers.set_if_neq(match editor.drawings.is_open {
        true => RenderLayers::none(),
        false => RenderLayers::default(),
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
