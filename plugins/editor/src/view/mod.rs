//! The 3D view: its camera, light and grid.

mod grid;
mod navigation;
mod orbit;

use bevy::{
    core_pipeline::tonemapping::{DebandDither, Tonemapping},
    light::{CascadeShadowConfig, CascadeShadowConfigBuilder, DirectionalLightShadowMap},
    prelude::*,
};
use corbel_render::Anchor;
use corbel_scene::CorbelSystems;
use orbit::{FIELD_OF_VIEW, Orbit};

use crate::OpenProject;

pub(crate) fn plugin(app: &mut App) {
    app.insert_resource(ClearColor(Color::srgb(0.93, 0.945, 0.96)))
        .insert_resource(GlobalAmbientLight {
            color: Color::srgb(0.93, 0.96, 1.0),
            brightness: 430.0,
            ..default()
        })
        .insert_resource(DirectionalLightShadowMap { size: 2048 })
        .init_resource::<View>()
        .add_plugins(grid::plugin)
        .add_systems(Startup, spawn)
        .add_systems(
            Update,
            (
                navigation::fit,
                navigation::follow_pointer,
                place_camera,
                grid::follow_view,
            )
                .chain()
                .after(CorbelSystems::Present),
        );
}

#[derive(Resource, Default, Deref, DerefMut)]
struct View(Orbit);

#[derive(Component)]
struct Sun;

fn spawn(mut commands: Commands) {
    commands.spawn((
        Camera3d::default(),
        Tonemapping::None,
        DebandDither::Disabled,
    ));
    let light = |illuminance, from: Vec3, shadow_maps_enabled| {
        let light = DirectionalLight {
            illuminance,
            shadow_maps_enabled,
            ..default()
        };
        (
            light,
            Transform::from_translation(from).looking_at(Vec3::ZERO, Vec3::Y),
        )
    };
    commands.spawn((Sun, light(2100.0, Vec3::new(-0.45, 0.85, 0.75), true)));
    // So that faces in the shade still differ from each other.
    commands.spawn(light(650.0, Vec3::new(1.0, 0.1, -0.35), false));
}

fn place_camera(
    view: Res<View>,
    project: Res<OpenProject>,
    anchors: Query<Ref<Anchor>>,
    camera: Single<(&mut Transform, &mut Projection), With<Camera3d>>,
    mut shadows: Single<&mut CascadeShadowConfig, With<Sun>>,
) {
    let anchor = anchors.get(project.0).ok();
    if !view.is_changed() && !anchor.as_ref().is_some_and(Ref::is_changed) {
        return;
    }
    let (mut transform, mut projection) = camera.into_inner();
    let distance = view.distance as f32;
    *transform = anchor
        .as_deref()
        .copied()
        .unwrap_or_default()
        .place(view.world_from_camera());
    *projection = Projection::Perspective(PerspectiveProjection {
        fov: FIELD_OF_VIEW as f32,
        near: distance / 100.0,
        far: distance * 1000.0,
        ..default()
    });
    **shadows = CascadeShadowConfigBuilder {
        num_cascades: 1,
        minimum_distance: distance / 100.0,
        maximum_distance: distance * 1.5 + 5.0,
        ..default()
    }
    .build();
}
