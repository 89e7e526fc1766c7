//! Gives each element with a [`Body`] children that draw it.

use std::mem;

use bevy::{ecs::entity::EntityHashSet, light::NotShadowCaster, prelude::*};
use corbel_scene::{Body, Identity};

use crate::{Anchor, flat::FlatMaterial, materials::Paints, meshes::SolidMeshes};

const CUT_FILL: Color = Color::srgb(0.24, 0.26, 0.29);

/// Highlights the element that it is put on: its edges get the colour, and its faces as much of it
/// as its alpha says.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
#[component(immutable)]
pub struct Tint(pub Color);

/// Put on a project, it fills the solids that pass through this elevation, for a camera whose near
/// plane is there. With none, nothing is filled.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
pub struct Section(pub Option<f64>);

impl Section {
    fn cuts(self, body: &Body) -> bool {
        self.0.is_some_and(|cut| {
            body.bounds()
                .is_some_and(|it| it.min.z < cut && cut < it.max.z)
        })
    }
}

pub(crate) fn plugin(app: &mut App) {
    // An observer costs nothing in a frame without changes, which a query for them would.
    fn note<E: EntityEvent>(event: On<E, (Body, Tint)>, mut stale: ResMut<Stale>) {
        stale.0.insert(event.event_target());
    }
    app.init_resource::<Stale>()
        .add_observer(note::<Insert>)
        .add_observer(note::<Remove>);
}

#[derive(Resource, Default)]
pub(crate) struct Stale(EntityHashSet);

#[derive(Component)]
pub(crate) struct Drawn {
    /// The app may have given the element other children.
    children: Vec<Entity>,
    is_cut: bool,
}

type Element = (
    &'static Identity,
    Option<&'static Body>,
    Option<&'static Tint>,
    Option<&'static Drawn>,
);

pub(crate) fn redraw(
    mut commands: Commands,
    mut stale: ResMut<Stale>,
    mut meshes: SolidMeshes,
    mut paints: Paints,
    elements: Query<Element>,
    projects: Query<(Option<&Anchor>, Option<&Section>)>,
) {
    for element in mem::take(&mut stale.0) {
        let Ok((identity, body, tint, drawn)) = elements.get(element) else {
            continue;
        };
        for &child in drawn.into_iter().flat_map(|drawn| &drawn.children) {
            commands.entity(child).try_despawn();
        }
        let Some(body) = body else {
            commands.entity(element).remove::<Drawn>();
            continue;
        };
        let (anchor, section) = projects.get(identity.project).unwrap_or_default();
        let place = anchor
            .copied()
            .unwrap_or_default()
            .place(body.world_from_local);
        commands
            .entity(element)
            .insert(place)
            .insert_if_new((Visibility::Inherited, ChildOf(identity.project)));

        let (tint, is_cut) = (
            tint.map(|it| it.0.to_linear()),
            section.is_some_and(|it| it.cuts(body)),
        );
        let mut children = Vec::new();
        for piece in &body.pieces {
            let ([faces, edges], paint) =
                (meshes.of(&piece.solid), paints.of(identity.project, piece));
            let line = tint.map_or(paint.edges, |tint| {
                paints.flat(FlatMaterial::line(tint.with_alpha(1.0)))
            });
            let wash = tint.map(FlatMaterial::tint);
            let is_filled = is_cut && piece.default_appearance.opacity == 1.0;
            let fill = is_filled
                .then(|| FlatMaterial::fill(tint.unwrap_or(CUT_FILL.into()).with_alpha(1.0)));
            let coats = wash
                .into_iter()
                .chain(fill)
                .map(|coat| (faces.clone(), paints.flat(coat)));
            for (mesh, material) in coats.chain([(edges, line)]) {
                let coat = (
                    Mesh3d(mesh),
                    MeshMaterial3d(material),
                    NotShadowCaster,
                    ChildOf(element),
                );
                children.push(commands.spawn(coat).id());
            }
            children.push(
                commands
                    .spawn((Mesh3d(faces), MeshMaterial3d(paint.faces), ChildOf(element)))
                    .id(),
            );
        }
        commands.entity(element).insert(Drawn { children, is_cut });
    }
}

pub(crate) fn follow_sections(
    sections: Query<(&Section, &Children), Changed<Section>>,
    elements: Query<(Entity, &Body, &Drawn)>,
    mut stale: ResMut<Stale>,
) {
    for (section, children) in &sections {
        let changed = elements
            .iter_many(children)
            .filter(|(_, body, drawn)| section.cuts(body) != drawn.is_cut);
        stale.0.extend(changed.map(|(element, ..)| element));
    }
}

pub(crate) fn follow_anchors(
    anchors: Query<(&Anchor, &Children), Changed<Anchor>>,
    mut elements: Query<(&Body, &mut Transform)>,
) {
    for (anchor, children) in &anchors {
        let mut elements = elements.iter_many_mut(children);
        while let Some((body, mut transform)) = elements.fetch_next() {
            *transform = anchor.place(body.world_from_local);
        }
    }
}
