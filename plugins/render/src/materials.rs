//! One GPU material for each material element and each default appearance.

use bevy::{
    asset::embedded_asset,
    ecs::system::SystemParam,
    platform::collections::HashMap,
    prelude::*,
    render::render_resource::{AsBindGroup, Face},
    shader::ShaderRef,
};
use corbel_model::Id;
use corbel_scene::{Appearance, Identity, Piece, Project};

pub(crate) fn plugin(app: &mut App) {
    embedded_asset!(app, "edges.wgsl");
    app.add_plugins(MaterialPlugin::<EdgeMaterial>::default())
        .init_resource::<Palette>();
}

/// Lines that win over the faces they lie on.
#[derive(Asset, AsBindGroup, Clone, TypePath)]
pub(crate) struct EdgeMaterial {
    /// Fully transparent for no lines.
    #[uniform(0)]
    color: LinearRgba,
}

impl Material for EdgeMaterial {
    fn vertex_shader() -> ShaderRef {
        "embedded://corbel_render/edges.wgsl".into()
    }

    fn fragment_shader() -> ShaderRef {
        Self::vertex_shader()
    }

    fn enable_prepass() -> bool {
        false
    }

    fn enable_shadows() -> bool {
        false
    }
}

/// How an [`Appearance`] is drawn. Changing the appearance changes these assets, and no entity.
#[derive(Clone)]
pub(crate) struct Paint {
    pub faces: Handle<StandardMaterial>,
    pub edges: Handle<EdgeMaterial>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    /// A project's material element.
    Material(Entity, Id),
    /// The address of a kind's default.
    Default(usize),
}

#[derive(Resource, Default)]
struct Palette(HashMap<Source, Paint>);

#[derive(SystemParam)]
pub(crate) struct Paints<'w> {
    faces: ResMut<'w, Assets<StandardMaterial>>,
    edges: ResMut<'w, Assets<EdgeMaterial>>,
    palette: ResMut<'w, Palette>,
}

impl Paints<'_> {
    /// A material that is missing looks like the piece's default until it turns up.
    pub(crate) fn of(&mut self, project: Entity, piece: &Piece) -> Paint {
        let source = match piece.material {
            Some(material) => Source::Material(project, material),
            None => Source::Default(std::ptr::from_ref(piece.default_appearance).addr()),
        };
        let known = self.palette.0.get(&source).cloned();
        known.unwrap_or_else(|| self.mix(source, piece.default_appearance))
    }

    fn mix(&mut self, source: Source, appearance: &Appearance) -> Paint {
        let paint = self.palette.0.entry(source).or_insert_with(|| Paint {
            faces: self.faces.reserve_handle(),
            edges: self.edges.reserve_handle(),
        });
        let color = Color::srgb_from_array(appearance.color);
        let is_clear = appearance.opacity < 1.0;
        let faces = StandardMaterial {
            base_color: color.with_alpha(appearance.opacity),
            alpha_mode: if is_clear {
                AlphaMode::Blend
            } else {
                AlphaMode::Opaque
            },
            perceptual_roughness: if is_clear { 0.25 } else { 0.95 },
            reflectance: if is_clear { 0.5 } else { 0.1 },
            double_sided: appearance.double_sided,
            cull_mode: (!appearance.double_sided).then_some(Face::Back),
            ..default()
        };
        let shade = if is_clear { 0.45 } else { 0.1 };
        let color = (color.to_linear() * shade).with_alpha(appearance.stroke.into());
        // Inserting fails only for a handle that has been dropped, and these are held.
        self.faces.insert(&paint.faces, faces).ok();
        self.edges.insert(&paint.edges, EdgeMaterial { color }).ok();
        paint.clone()
    }
}

pub(crate) fn follow_appearances(
    mut paints: Paints,
    changed: Query<(&Identity, &Appearance), Changed<Appearance>>,
    mut closed: RemovedComponents<Project>,
) {
    for (identity, appearance) in &changed {
        paints.mix(Source::Material(identity.project, identity.id), appearance);
    }
    for project in closed.read() {
        paints
            .palette
            .0
            .retain(|source, _| !matches!(source, Source::Material(of, _) if *of == project));
    }
}
