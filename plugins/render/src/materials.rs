//! One GPU material for each material element and each default appearance.

use bevy::{
    ecs::system::SystemParam,
    light::NotShadowCaster,
    platform::collections::{HashMap, HashSet},
    prelude::*,
    render::render_resource::Face,
};
use corbel_model::Id;
use corbel_scene::{Appearance, Identity, Piece, Project, SurfacePattern};
use serde::{Deserialize, Serialize};

use crate::{
    flat::FlatMaterial,
    patterns::{self, TextureCache, Textures},
};

const WHITE: [f32; 3] = [0.95, 0.95, 0.94];
const WHITE_MODELS_GLASS: [f32; 3] = [0.66, 0.73, 0.78];

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<MaterialCache>()
        .init_resource::<TextureCache>()
        .init_resource::<SurfaceStyle>()
        .add_systems(
            Update,
            let_light_through.after(corbel_scene::CorbelSystems::Present),
        );
}

/// How much of their materials all projects show. Changing this resource makes no mesh again.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum SurfaceStyle {
    /// Like a card model: all is white, and glass stays clear.
    White,
    /// Each material's colour.
    Shaded,
    /// Its colour and its pattern, at true scale.
    #[default]
    Textured,
}

/// An appearance, and the pattern that its material's name suggests.
#[derive(Clone, Copy)]
struct Finish {
    appearance: Appearance,
    suggested: Option<SurfacePattern>,
}

impl Finish {
    fn of(appearance: Appearance, identity: &Identity) -> Self {
        let name = identity.name.as_deref().or(identity.mark.as_deref());
        let is_open = appearance.pattern.is_none() && appearance.opacity == 1.0;
        Self {
            appearance,
            suggested: name.filter(|_| is_open).map(patterns::suggested_by),
        }
    }

    fn in_style(self, style: SurfaceStyle) -> Appearance {
        let mut shown = self.appearance;
        shown.pattern =
            (shown.pattern.or(self.suggested)).filter(|_| style == SurfaceStyle::Textured);
        shown.color = match (style, self.suggested) {
            (SurfaceStyle::White, _) if shown.opacity < 1.0 => WHITE_MODELS_GLASS,
            (SurfaceStyle::White, _) => WHITE,
            (SurfaceStyle::Textured, Some(pattern)) => patterns::color_for(pattern, shown.color),
            _ => shown.color,
        };
        shown
    }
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
pub(crate) struct MaterialCache {
    finishes: HashMap<Source, Finish>,
    /// Only for those that something has been drawn with, since a texture takes time to make.
    pairs: HashMap<Source, MaterialPair>,
    flats: Vec<(FlatMaterial, Handle<FlatMaterial>)>,
    /// Those that light passes through.
    clear: HashSet<AssetId<StandardMaterial>>,
    /// Those that have joined or left these in this frame.
    newly_clear_or_opaque: HashSet<AssetId<StandardMaterial>>,
}

impl MaterialCache {
    pub(crate) fn edge_materials(&self) -> HashSet<AssetId<FlatMaterial>> {
        self.pairs.values().map(|it| it.edges.id()).collect()
    }
}

#[derive(SystemParam)]
pub(crate) struct Materials<'w> {
    faces: ResMut<'w, Assets<StandardMaterial>>,
    flat: ResMut<'w, Assets<FlatMaterial>>,
    textures: Textures<'w>,
    style: Res<'w, SurfaceStyle>,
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
        known.unwrap_or_else(|| {
            let finish = *self.cache.finishes.entry(source).or_insert(Finish {
                appearance: *piece.default_appearance,
                suggested: None,
            });
            self.update(source, finish)
        })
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

    fn update(&mut self, source: Source, finish: Finish) -> MaterialPair {
        let pair = self
            .cache
            .pairs
            .entry(source)
            .or_insert_with(|| MaterialPair {
                faces: self.faces.reserve_handle(),
                edges: self.flat.reserve_handle(),
            });
        let (pair, appearance) = (pair.clone(), finish.in_style(*self.style));
        let color = Color::srgb_from_array(appearance.color);
        let is_clear = appearance.opacity < 1.0;
        let mut faces = StandardMaterial {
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
        self.textures.apply(&appearance, &mut faces);
        let shade = if is_clear { 0.45 } else { 0.2 };
        let color = (color.to_linear() * shade).with_alpha(appearance.stroke.into());
        // Inserting fails only for a handle that has been dropped, and these are held.
        self.faces.insert(&pair.faces, faces).ok();
        self.flat
            .insert(&pair.edges, FlatMaterial::line(color))
            .ok();

        let is_news = match is_clear {
            true => self.cache.clear.insert(pair.faces.id()),
            false => self.cache.clear.remove(&pair.faces.id()),
        };
        (self.cache.newly_clear_or_opaque).extend(is_news.then_some(pair.faces.id()));
        pair
    }
}

type IsRestyled = Or<(Changed<Appearance>, Changed<Identity>)>;

pub(crate) fn follow_appearances(
    mut materials: Materials,
    changed: Query<(&Identity, &Appearance), IsRestyled>,
    mut closed: RemovedComponents<Project>,
) {
    for project in closed.read() {
        let is_kept =
            |source: &Source| !matches!(source, Source::Material(of, _) if *of == project);
        let MaterialCache {
            finishes,
            pairs,
            clear,
            ..
        } = &mut *materials.cache;
        finishes.retain(|source, _| is_kept(source));
        for (_, pair) in pairs.extract_if(|source, _| !is_kept(source)) {
            clear.remove(&pair.faces.id());
        }
    }
    let mut stale = Vec::new();
    for (identity, &appearance) in &changed {
        let source = Source::Material(identity.project, identity.id);
        (materials.cache.finishes).insert(source, Finish::of(appearance, identity));
        stale.extend(
            materials
                .cache
                .pairs
                .contains_key(&source)
                .then_some(source),
        );
    }
    if materials.style.is_changed() {
        stale = materials.cache.pairs.keys().copied().collect();
    }
    for source in stale {
        materials.update(source, materials.cache.finishes[&source]);
    }
}

/// Bevy would have glass cast a full shadow, so that no sun came in through a window.
fn let_light_through(
    mut commands: Commands,
    mut cache: ResMut<MaterialCache>,
    drawn: Query<(Entity, Ref<MeshMaterial3d<StandardMaterial>>)>,
) {
    let changed = std::mem::take(&mut cache.newly_clear_or_opaque);
    for (entity, material) in &drawn {
        let has_changed = changed.contains(&material.id());
        if (has_changed || material.is_added()) && cache.clear.contains(&material.id()) {
            commands.entity(entity).try_insert(NotShadowCaster);
        } else if has_changed {
            commands.entity(entity).try_remove::<NotShadowCaster>();
        }
    }
}
