//! A grid on the work plane, which goes wherever the view does.

use bevy::{
    asset::embedded_asset,
    light::NotShadowCaster,
    mesh::MeshVertexBufferLayoutRef,
    pbr::{MaterialPipeline, MaterialPipelineKey},
    prelude::*,
    render::render_resource::{
        AsBindGroup, RenderPipelineDescriptor, SpecializedMeshPipelineError,
    },
    shader::ShaderRef,
};
use corbel_render::Anchor;

use crate::state::Editor;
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

type IsGrid = With<MeshMaterial3d<GridMaterial>>;

pub(super) fn follow_view(
    editor: Res<Editor>,
    anchor: Single<&Anchor>,
    mut grid: Single<&mut Transform, IsGrid>,
) {
    let view = super::camera::shown(&editor);
    // It lies a little low, to lose against a floor on the same level.
    let centre = view
        .focus
        .with_z(editor.viewport.work_plane - (view.distance * 2e-4).min(0.1));
    let radius = view.distance * 1.5 + (view.focus.z - centre.z).abs() + 10.0;
    grid.set_if_neq(
        Transform::from_translation(anchor.to_scene(centre)).with_scale(Vec3::splat(radius as f32)),
    );
}
