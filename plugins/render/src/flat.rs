//! Unlit colour that wins over the faces it lies on: edge lines, tints and the fill of cuts.

use bevy::{
    asset::embedded_asset,
    mesh::MeshVertexBufferLayoutRef,
    pbr::{MaterialPipeline, MaterialPipelineKey},
    prelude::*,
    render::render_resource::{
        AsBindGroup, CompareFunction, Face, RenderPipelineDescriptor, SpecializedMeshPipelineError,
    },
    shader::ShaderRef,
};

pub(crate) fn plugin(app: &mut App) {
    embedded_asset!(app, "flat.wgsl");
    app.add_plugins(MaterialPlugin::<FlatMaterial>::default());
}

#[derive(Asset, AsBindGroup, Clone, PartialEq, TypePath)]
#[bind_group_data(Side)]
pub(crate) struct FlatMaterial {
    #[uniform(0)]
    color: LinearRgba,
    /// How far in front of its place it is drawn, in pixels' widths at its distance.
    #[uniform(0)]
    lift: f32,
    side: Side,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Outside,
    Inside,
    /// The outside, even where something is in front of it.
    Through,
}

impl From<&FlatMaterial> for Side {
    fn from(material: &FlatMaterial) -> Self {
        material.side
    }
}

impl FlatMaterial {
    /// For edges. A transparent colour draws none.
    pub(crate) fn line(color: LinearRgba) -> Self {
        // Where the edges of two materials coincide, the darker wins, whichever is drawn first.
        let darkness = 1.0 - color.luminance().clamp(0.0, 1.0).sqrt();
        let (lift, side) = (1.3 + 0.2 * darkness, Side::Outside);
        Self { color, lift, side }
    }

    pub(crate) fn tint(color: LinearRgba) -> Self {
        let (lift, side) = (0.5, Side::Outside);
        Self { color, lift, side }
    }

    /// For the face of a cut. A tint wins over it.
    pub(crate) fn cap(color: LinearRgba) -> Self {
        let (lift, side) = (0.25, Side::Outside);
        Self { color, lift, side }
    }

    /// It is drawn over everything, so its colour must be translucent.
    pub(crate) fn through(color: LinearRgba) -> Self {
        let (lift, side) = (0.0, Side::Through);
        Self { color, lift, side }
    }

    /// Looking into a solid that the near plane has cut open, all that is seen is its inside.
    pub(crate) fn fill(color: LinearRgba) -> Self {
        let (lift, side) = (1.0, Side::Inside);
        Self { color, lift, side }
    }

    /// Wins over the same thing in its usual colour.
    pub(crate) fn raised(mut self) -> Self {
        self.lift += 0.25;
        self
    }
}

impl Material for FlatMaterial {
    fn vertex_shader() -> ShaderRef {
        "embedded://corbel_render/flat.wgsl".into()
    }

    fn fragment_shader() -> ShaderRef {
        Self::vertex_shader()
    }

    fn alpha_mode(&self) -> AlphaMode {
        match self.color.alpha {
            0.0 | 1.0 => AlphaMode::Opaque,
            _ => AlphaMode::Blend,
        }
    }

    fn enable_prepass() -> bool {
        false
    }

    fn enable_shadows() -> bool {
        false
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        match (key.bind_group_data, &mut descriptor.depth_stencil) {
            (Side::Inside, _) => descriptor.primitive.cull_mode = Some(Face::Front),
            (Side::Through, Some(depth)) => depth.depth_compare = Some(CompareFunction::Always),
            _ => {}
        }
        Ok(())
    }
}
