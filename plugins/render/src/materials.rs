//! One GPU material for each material element and each default appearance.

use bevy::{
    ecs::system::SystemParam, platform::collections::HashMap, prelude::*,
    render::render_resource::Face,
};
use corbel_model::Id;
use corbel_scene::{Appearance, Identity, Piece, Project};

use crate::flat::FlatMaterial;

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<Palette>();
}

/// How an [`Appearance`] is drawn. Changing the appearance changes these assets, and no entity.
#[derive(Clone)]
pub(crate) struct Paint {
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
struct Palette {
    paints: HashMap<Source, Paint>,
    flats: Vec<(FlatMaterial, Handle<FlatMaterial>)>,
}

#[derive(SystemParam)]
pub(crate) struct Paints<'w> {
    faces: ResMut<'w, Assets<StandardMaterial>>,
    flat: ResMut<'w, Assets<FlatMaterial>>,
    palette: ResMut<'w, Palette>,
}

impl Paints<'_> {
    /// A material that is missing looks like the piece's default until it turns up.
    pub(crate) fn of(&mut self, project: Entity, piece: &Piece) -> Paint {
        let source = match piece.material {
            Some(material) => Source::Material(project, material),
            None => Source::Default(std::ptr::from_ref(piece.default_appearance).addr()),
        };
        let known = self.palette.paints.get(&source).cloned();
        known.unwrap_or_else(|| self.mix(source, piece.default_appearance))
    }

    /// The one asset for a tint or fill. An app has only a few.
    pub(crate) fn flat(&mut self, wanted: FlatMaterial) -> Handle<FlatMaterial> {
        let known = self
            .palette
            .flats
            .iter()
            .find(|(material, _)| *material == wanted);
        known.map(|(_, handle)| handle.clone()).unwrap_or_else(|| {
            let handle = self.flat.add(wanted.clone());
            self.palette.flats.push((wanted, handle.clone()));
            handle
        })
    }

    fn mix(&mut self, source: Source, appearance: &Appearance) -> Paint {
        let paint = self.palette.paints.entry(source).or_insert_with(|| Paint {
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
        self.faces.insert(&paint.faces, faces).ok();
        self.flat
            .insert(&paint.edges, FlatMaterial::line(color))
            .ok();
        paint.clone()
    }
}

pub(crate) fn follow_appearances(
    mut paints: Paints,
    changed: Query<(&Identity, &Appearance), Changed<Appearance>>,
    mut closed: RemovedComponents<Project>,
) {
    for project in closed.read() {
        paints
            .palette
            .paints
            .retain(|source, _| !matches!(source, Source::Material(of, _) if *of == project));
    }
    for (identity, appearance) in &changed {
        paints.mix(Source::Material(identity.project, identity.id), appearance);
    }
}
