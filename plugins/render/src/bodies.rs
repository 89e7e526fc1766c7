//! Draws each element's [`Body`] again when it changes: as children of its entity, or in batches.

use std::mem;

use bevy::{ecs::entity::EntityHashMap, prelude::*};
use corbel_scene::{Body, Identity};

use crate::{
    Anchor, Batched, Hidden, Section, Tint, Unbatched,
    anchor::Placed,
    batches::{Batches, Shelf},
    coats::{Coat, Layer, Look},
    materials::Paints,
    meshes::SolidMeshes,
};

pub(crate) fn plugin(app: &mut App) {
    // An observer costs nothing in a frame without changes, which a query for them would.
    fn body<E: EntityEvent>(on: On<E, (Body, Hidden, Unbatched)>, mut drawing: ResMut<Drawing>) {
        drawing.note(on.event_target(), Layer::Base);
    }
    fn tint<E: EntityEvent>(on: On<E, Tint>, mut drawing: ResMut<Drawing>) {
        drawing.note(on.event_target(), Layer::Highlight);
    }
    fn project<E: EntityEvent>(
        on: On<E, Batched>,
        elements: Query<(Entity, &Identity), With<Body>>,
        mut drawing: ResMut<Drawing>,
    ) {
        let own = (elements.iter()).filter(|(_, it)| it.project == on.event_target());
        own.for_each(|(element, _)| drawing.note(element, Layer::Base));
    }
    app.init_resource::<Drawing>()
        .add_observer(body::<Insert>)
        .add_observer(body::<Remove>)
        .add_observer(tint::<Insert>)
        .add_observer(tint::<Remove>)
        .add_observer(project::<Add>)
        .add_observer(project::<Remove>);
}

#[derive(Resource, Default)]
pub(crate) struct Drawing {
    /// For each element, the lowest layer that is out of date. Those above it are too.
    stale: EntityHashMap<usize>,
    /// It is no component, since it must outlast the element's entity.
    drawn: EntityHashMap<Drawn>,
}

#[derive(Default)]
struct Drawn {
    layers: [Vec<Stroke>; Layer::ALL.len()],
    is_cut: bool,
}

/// Where one of an element's coats is.
#[derive(PartialEq)]
enum Stroke {
    Child(Entity),
    Batch(Shelf),
}

impl Drawing {
    fn note(&mut self, element: Entity, layer: Layer) {
        let lowest = self.stale.entry(element).or_insert(layer as usize);
        *lowest = (layer as usize).min(*lowest);
    }
}

type Element = (
    &'static Identity,
    &'static Body,
    Option<&'static Tint>,
    Has<Unbatched>,
);
type Setting = (
    Option<&'static Anchor>,
    Option<&'static Section>,
    Has<Batched>,
);

pub(crate) fn redraw(
    mut commands: Commands,
    mut drawing: ResMut<Drawing>,
    mut batches: ResMut<Batches>,
    mut meshes: SolidMeshes,
    mut paints: Paints,
    elements: Query<Element, Without<Hidden>>,
    projects: Query<Setting>,
) {
    for (element, lowest) in mem::take(&mut drawing.stale) {
        let mut drawn = drawing.drawn.remove(&element).unwrap_or_default();
        for stroke in drawn.layers[lowest..].iter_mut().flat_map(mem::take) {
            match stroke {
                Stroke::Child(child) => commands.entity(child).try_despawn(),
                Stroke::Batch(shelf) => batches.remove(shelf, element),
            }
        }
        let Ok((identity, body, tint, is_unbatched)) = elements.get(element) else {
            continue;
        };
        let (anchor, section, is_batched) = projects.get(identity.project).unwrap_or_default();
        let is_batched = is_batched && !is_unbatched;
        if !is_batched && lowest == Layer::Base as usize {
            let place = Placed::at(body.world_from_local, anchor);
            (commands.entity(element).insert(place))
                .insert_if_new((Visibility::Inherited, ChildOf(identity.project)));
        }
        drawn.is_cut = section.is_some_and(|it| it.cuts(body));
        let look = Look {
            project: identity.project,
            tint: tint.map(|it| it.0.to_linear()),
            is_cut: drawn.is_cut,
        };
        for (layer, strokes) in Layer::ALL.into_iter().zip(&mut drawn.layers).skip(lowest) {
            for (index, piece) in body.pieces.iter().enumerate() {
                for coat in layer.coats(piece, look, &mut paints).into_iter().flatten() {
                    let stroke = if is_batched {
                        let shelf = Shelf::new(look.project, coat, body);
                        batches.add(&shelf, element, index);
                        Stroke::Batch(shelf)
                    } else {
                        let [faces, edges] = meshes.of(&piece.solid);
                        let is_lines = matches!(coat, Coat::Edges(_));
                        let mesh = Mesh3d(if is_lines { edges } else { faces });
                        Stroke::Child(coat.spawn(&mut commands, (mesh, ChildOf(element))))
                    };
                    strokes.extend((!is_batched || !strokes.contains(&stroke)).then_some(stroke));
                }
            }
        }
        drawing.drawn.insert(element, drawn);
    }
}

pub(crate) fn follow_sections(
    sections: Query<(Entity, &Section), Changed<Section>>,
    elements: Query<(Entity, &Identity, &Body)>,
    mut drawing: ResMut<Drawing>,
) {
    for (project, section) in &sections {
        for (element, _, body) in elements.iter().filter(|it| it.1.project == project) {
            if (drawing.drawn.get(&element)).is_some_and(|it| it.is_cut != section.cuts(body)) {
                drawing.note(element, Layer::Cut);
            }
        }
    }
}
