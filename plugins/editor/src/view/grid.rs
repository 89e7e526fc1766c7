//! A grid on the work plane, which goes wherever the view does. It is there to draw by, so it shows
//! only while a tool is in use or there is nothing else to see, and it lies behind every solid.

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
use corbel_scene::ProjectRef;

use crate::state::{Editor, OpenProject};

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
    world: &mut World,
    grids: &mut QueryState<(&mut Transform, &mut Visibility), IsGrid>,
) {
    let placement = placement(world);
    for (mut transform, mut visibility) in grids.iter_mut(world) {
        transform.set_if_neq(placement.unwrap_or(*transform));
        visibility.set_if_neq(placement.map_or(Visibility::Hidden, |_| Visibility::Inherited));
    }
}

/// Where it is, if it is of any help.
fn placement(world: &World) -> Option<Transform> {
    let (editor, root) = (
        world.resource::<Editor>(),
        world.resource::<OpenProject>().0,
    );
    let (project, anchor) = (ProjectRef::new(world, root)?, world.get::<Anchor>(root)?);
    let is_wanted = editor.session.action().is_some() || project.extent().is_none();
    (is_wanted && editor.viewport.walking_from.is_none()).then_some(())?;
    let view = super::camera::shown(editor);
    let centre = view.focus.with_z(editor.viewport.work_plane);
    let radius = view.distance * 1.5 + (view.focus.z - centre.z).abs() + 10.0;
    Some(
        Transform::from_translation(anchor.to_scene(centre)).with_scale(Vec3::splat(radius as f32)),
    )
}
