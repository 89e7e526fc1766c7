//! One GPU material for each material element and each default appearance.

use bevy::{
    ecs::system::SystemParam, platform::collections::HashMap, prelude::*,
    render::render_resource::Face,
};
use corbel_model::Id;
use corbel_scene::{Appearance, Identity, Piece, Project};

use crate::flat::FlatMaterial;

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<MaterialCache>();
}

/// How an [`Appearance`] is drawn. Changing the appearance changes these assets, and no entity.
#[derive(Clone)]
pub(crate) struct MaterialPair {
    pub faces: Handle<StandardMaterial>,
    pub edges: Handle<FlatMaterial>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    /// A project's material element.
    Material(Entity, Id),
    /// The address of a kind's default.
    Default(usize),
}

#[derive(Resource, Default)]
struct MaterialCache {
    pairs: HashMap<Source, MaterialPair>,
    flats: Vec<(FlatMaterial, Handle<FlatMaterial>)>,
}

#[derive(SystemParam)]
pub(crate) struct Materials<'w> {
    faces: ResMut<'w, Assets<StandardMaterial>>,
    flat: ResMut<'w, Assets<FlatMaterial>>,
    cache: ResMut<'w, MaterialCache>,
}

impl Materials<'_> {
    /// A material that is missing looks like the piece's default until it turns up.
    pub(crate) fn of(&mut self, project: Entity, piece: &Piece) -> MaterialPair {
        let source = match piece.material {
            Some(material) => Source::Material(project, material),
            None => Source::Default(std::ptr::from_ref(piece.default_appearance).addr()),
        };
        let known = self.cache.pairs.get(&source).cloned();
        known.unwrap_or_else(|| self.update(source, piece.default_appearance))
    }

    /// The one asset for a tint or fill. An app has only a few.
    pub(crate) fn flat(&mut self, wanted: FlatMaterial) -> Handle<FlatMaterial> {
        let known = self
            .cache
            .flats
            .iter()
            .find(|(material, _)| *material == wanted);
        known.map(|(_, handle)| handle.clone()).unwrap_or_else(|| {
            let handle = self.flat.add(wanted.clone());
            self.cache.flats.push((wanted, handle.clone()));
            handle
        })
    }

    fn update(&mut self, source: Source, appearance: &Appearance) -> MaterialPair {
        let pair = self
            .cache
            .pairs
            .entry(source)
            .or_insert_with(|| MaterialPair {
                faces: self.faces.reserve_handle(),
                edges: self.flat.reserve_handle(),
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
        self.faces.insert(&pair.faces, faces).ok();
        self.flat
            .insert(&pair.edges, FlatMaterial::line(color))
            .ok();
        pair.clone()
    }
}

pub(crate) fn follow_appearances(
    mut materials: Materials,
    changed: Query<(&Identity, &Appearance), Changed<Appearance>>,
    mut closed: RemovedComponents<Project>,
) {
    for project in closed.read() {
        materials
            .cache
            .pairs
            .retain(|source, _| !matches!(source, Source::Material(of, _) if *of == project));
    }
    for (identity, appearance) in &changed {
        materials.update(Source::Material(identity.project, identity.id), appearance);
    }
}
