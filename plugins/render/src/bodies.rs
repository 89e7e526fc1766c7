//! Draws each element's [`Body`] again when it changes: as children of its entity, or in batches.

use std::mem;

use bevy::{ecs::entity::EntityHashMap, prelude::*};
use corbel_scene::{Body, Identity};

use crate::{
    Anchor, Batched, Hidden, Section, ShowsThrough, Tint, Unbatched,
    anchor::Placed,
    batches::{BatchKey, Batches},
    clipping::Clipped,
    materials::Materials,
    meshes::SolidMeshes,
    styles::{DrawStyle, StyleInputs, StyleLayer},
};

pub(crate) fn plugin(app: &mut App) {
    // An observer costs nothing in a frame without changes, which a query for them would.
    fn body<E: EntityEvent>(
        on: On<E, (Body, Hidden, Unbatched)>,
        mut record: ResMut<DrawnElements>,
    ) {
        record.note(on.event_target(), StyleLayer::Base);
    }
    fn tint<E: EntityEvent>(on: On<E, (Tint, ShowsThrough)>, mut record: ResMut<DrawnElements>) {
        record.note(on.event_target(), StyleLayer::Highlight);
    }
    fn project<E: EntityEvent>(
        on: On<E, Batched>,
        elements: Query<(Entity, &Identity), With<Body>>,
        mut record: ResMut<DrawnElements>,
    ) {
        let own = (elements.iter()).filter(|(_, it)| it.project == on.event_target());
        own.for_each(|(element, _)| record.note(element, StyleLayer::Base));
    }
    app.init_resource::<DrawnElements>()
        .add_observer(body::<Insert>)
        .add_observer(body::<Remove>)
        .add_observer(tint::<Insert>)
        .add_observer(tint::<Remove>)
        .add_observer(project::<Add>)
        .add_observer(project::<Remove>);
}

#[derive(Resource, Default)]
pub(crate) struct DrawnElements {
    /// For each element, the lowest layer that is out of date. Those above it are too.
    stale: EntityHashMap<usize>,
    /// It is no component, since it must outlast the element's entity.
    drawn: EntityHashMap<Drawn>,
}

#[derive(Default)]
struct Drawn {
    layers: [Vec<DrawnAs>; StyleLayer::ALL.len()],
    is_cut: bool,
}

/// Where one of an element's styles is.
#[derive(PartialEq)]
enum DrawnAs {
    Child(Entity),
    Batch(BatchKey),
}

impl DrawnElements {
    /// The elements that are to be drawn afresh.
    pub(crate) fn with_stale_bodies(&self) -> impl Iterator<Item = Entity> {
        let bodies =
            (self.stale.iter()).filter(|&(_, &lowest)| lowest == StyleLayer::Base as usize);
        bodies.map(|(&element, _)| element)
    }

    pub(crate) fn note(&mut self, element: Entity, layer: StyleLayer) {
        let lowest = self.stale.entry(element).or_insert(layer as usize);
        *lowest = (layer as usize).min(*lowest);
    }
}

type ElementParts = (
    &'static Identity,
    &'static Body,
    Option<&'static Tint>,
    Has<ShowsThrough>,
    Has<Unbatched>,
);
type ProjectSettings = (
    Option<&'static Anchor>,
    Option<&'static Section>,
    Has<Batched>,
);

pub(crate) fn redraw(
    mut commands: Commands,
    mut record: ResMut<DrawnElements>,
    mut batches: ResMut<Batches>,
    (mut meshes, mut materials): (SolidMeshes, Materials),
    clipped: Res<Clipped>,
    elements: Query<ElementParts, Without<Hidden>>,
    projects: Query<ProjectSettings>,
) {
    for (element, lowest) in mem::take(&mut record.stale) {
        let mut drawn = record.drawn.remove(&element).unwrap_or_default();
        for place in drawn.layers[lowest..].iter_mut().flat_map(mem::take) {
            match place {
                DrawnAs::Child(child) => commands.entity(child).try_despawn(),
                DrawnAs::Batch(key) => batches.remove(key, element),
            }
        }
        let Ok((identity, body, tint, shows_through, is_unbatched)) = elements.get(element) else {
            continue;
        };
        let (anchor, section, is_batched) = projects.get(identity.project).unwrap_or_default();
        let is_batched = is_batched && !is_unbatched;
        if !is_batched && lowest == StyleLayer::Base as usize {
            let place = Placed::at(body.world_from_local, anchor);
            (commands.entity(element).insert(place))
                .insert_if_new((Visibility::Inherited, ChildOf(identity.project)));
        }
        drawn.is_cut = section.is_some_and(|it| it.cuts(body));
        let inputs = StyleInputs {
            project: identity.project,
            tint: tint.map(|it| it.0.to_linear()),
            is_cut: drawn.is_cut,
            shows_through,
        };
        for (layer, places) in StyleLayer::ALL
            .into_iter()
            .zip(&mut drawn.layers)
            .skip(lowest)
        {
            let portion = layer.portion(clipped.shown(element));
            let Some(body) = clipped.body(element, body, portion) else {
                continue;
            };
            for (index, piece) in body.pieces.iter().enumerate() {
                for style in layer
                    .styles(piece, inputs, &mut materials)
                    .into_iter()
                    .flatten()
                {
                    let place = if is_batched {
                        let key = BatchKey::new(inputs.project, style, portion, body);
                        batches.add(&key, element, index);
                        DrawnAs::Batch(key)
                    } else {
                        let [faces, edges] = meshes.of(&piece.solid);
                        let is_lines = matches!(style, DrawStyle::Edges(_));
                        let mesh = Mesh3d(if is_lines { edges } else { faces });
                        DrawnAs::Child(style.spawn(&mut commands, (mesh, ChildOf(element))))
                    };
                    places.extend((!is_batched || !places.contains(&place)).then_some(place));
                }
            }
        }
        record.drawn.insert(element, drawn);
    }
}

pub(crate) fn follow_sections(
    sections: Query<(Entity, &Section), Changed<Section>>,
    elements: Query<(Entity, &Identity, &Body)>,
    mut record: ResMut<DrawnElements>,
) {
    for (project, section) in &sections {
        for (element, _, body) in elements.iter().filter(|it| it.1.project == project) {
            if (record.drawn.get(&element)).is_some_and(|it| it.is_cut != section.cuts(body)) {
                record.note(element, StyleLayer::Cut);
            }
        }
    }
}
