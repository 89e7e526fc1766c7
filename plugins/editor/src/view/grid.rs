//! A grid on the ground plane, which goes wherever the view does.

use bevy::{
    asset::embedded_asset,
    light::NotShadowCaster,
    math::DVec3,
    mesh::MeshVertexBufferLayoutRef,
    pbr::{MaterialPipeline, MaterialPipelineKey},
    prelude::*,
    render::render_resource::{
        AsBindGroup, RenderPipelineDescriptor, SpecializedMeshPipelineError,
    },
    shader::ShaderRef,
};
use corbel_render::Anchor;

use super::View;
use crate::OpenProject;

pub(super) fn plugin(app: &mut App) {
    embedded_asset!(app, "grid.wgsl");
    app.add_plugins(MaterialPlugin::<GridMaterial>::default())
        .add_systems(Startup, spawn);
}

#[derive(Asset, AsBindGroup, Clone, TypePath)]
pub(super) struct GridMaterial {
    #[uniform(0)]
    color: LinearRgba,
}

impl Material for GridMaterial {
    fn fragment_shader() -> ShaderRef {
        "embedded://corbel_editor/view/grid.wgsl".into()
    }

    fn alpha_mode(&self) -> AlphaMode {
        AlphaMode::Blend
    }

    /// It is sorted behind all glass.
    fn depth_bias(&self) -> f32 {
        -1e7
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        _: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        descriptor.primitive.cull_mode = None;
        Ok(())
    }
}

fn spawn(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<GridMaterial>>,
) {
    let color = Color::srgb(0.35, 0.42, 0.5).into();
    let plane = meshes.add(Plane3d::new(Vec3::Y, Vec2::ONE));
    commands.spawn((
        Mesh3d(plane),
        MeshMaterial3d(materials.add(GridMaterial { color })),
        NotShadowCaster,
    ));
}

pub(super) fn follow_view(
    view: Res<View>,
    project: Res<OpenProject>,
    anchors: Query<&Anchor>,
    mut grid: Single<&mut Transform, With<MeshMaterial3d<GridMaterial>>>,
) {
    // It lies a little low, to lose against a floor at the same height.
    let centre = view.focus.with_z(0.0) - DVec3::Z * view.distance * 2e-4;
    let centre = anchors
        .get(project.0)
        .copied()
        .unwrap_or_default()
        .to_scene(centre);
    let radius = (view.distance * 1.5 + view.focus.z.abs() + 10.0) as f32;
    grid.set_if_neq(Transform::from_translation(centre).with_scale(Vec3::splat(radius)));
}
