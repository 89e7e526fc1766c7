//! Cuts a project open. An element that is wholly beyond a plane is not drawn, and one that a plane
//! passes through is drawn from a clipped copy of its body. So no shader knows of the planes, and
//! what is cut away casts no shadow.

use std::mem;

use bevy::{
    ecs::entity::{EntityHashMap, EntityHashSet},
    prelude::*,
};
use corbel_kernel::ClippingPlane;
use corbel_scene::{Body, Identity, Piece};
use rayon::prelude::*;

use crate::{bodies::DrawnElements, styles::StyleLayer};

pub(crate) fn plugin(app: &mut App) {
    fn note<E: EntityEvent>(on: On<E, ClippingPlanes>, mut clipped: ResMut<Clipped>) {
        clipped.changed_projects.insert(on.event_target());
    }
    app.init_resource::<Clipped>()
        .add_observer(note::<Insert>)
        .add_observer(note::<Remove>);
}

/// Put on a project, it takes away all that is beyond any of these planes, and fills the cuts.
#[derive(Component, Clone, Debug, Default, PartialEq)]
#[component(immutable)]
pub struct ClippingPlanes(pub Vec<ClippingPlane>);

/// Which part of an element is meant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Portion {
    Whole,
    /// What the planes leave of it.
    Kept,
    /// The faces of its cuts.
    Caps,
}

#[derive(Resource, Default)]
pub(crate) struct Clipped {
    /// An element that no plane reaches has none.
    remnants: EntityHashMap<Remnant>,
    changed_projects: EntityHashSet,
}

struct Remnant {
    fate: Fate,
    kept: Body,
    caps: Body,
}

#[derive(PartialEq)]
enum Fate {
    Removed,
    CutBy(Vec<ClippingPlane>),
}

impl Clipped {
    /// The portion of an element that is in view.
    pub(crate) fn shown(&self, element: Entity) -> Portion {
        match self.remnants.contains_key(&element) {
            true => Portion::Kept,
            false => Portion::Whole,
        }
    }

    /// A portion of an element, as a body. It may have no pieces.
    pub(crate) fn body<'a>(
        &'a self,
        element: Entity,
        whole: &'a Body,
        portion: Portion,
    ) -> Option<&'a Body> {
        match portion {
            Portion::Whole => Some(whole),
            Portion::Kept => Some(&self.remnants.get(&element)?.kept),
            Portion::Caps => Some(&self.remnants.get(&element)?.caps),
        }
    }
}

impl Fate {
    /// There is none for a body that is spared.
    fn of(body: &Body, planes: &[ClippingPlane]) -> Option<Self> {
        let bounds = planes.first().and_then(|_| body.bounds())?;
        if planes.iter().any(|it| it.removes(&bounds)) {
            return Some(Self::Removed);
        }
        let cutting = Vec::from_iter(planes.iter().copied().filter(|it| !it.spares(&bounds)));
        (!cutting.is_empty()).then_some(Self::CutBy(cutting))
    }
}

impl Remnant {
    fn new(body: &Body, fate: Fate) -> Self {
        let mut portions = [Vec::new(), Vec::new()];
        if let Fate::CutBy(planes) = &fate {
            let planes =
                Vec::from_iter(planes.iter().map(|it| it.seen_from(body.world_from_local)));
            for piece in &body.pieces {
                for (pieces, solid) in portions.iter_mut().zip(piece.solid.clipped(&planes)) {
                    let mut piece = piece.clone();
                    piece.solid = solid.into();
                    pieces.extend((!piece.solid.is_empty()).then_some(piece));
                }
            }
        }
        let [kept, caps] = portions.map(|pieces: Vec<Piece>| {
            let mut body = body.clone();
            body.pieces = pieces.into_iter().collect();
            body
        });
        Self { fate, kept, caps }
    }
}

/// Clips the bodies that are new, and those for which the planes have changed.
pub(crate) fn clip(
    mut clipped: ResMut<Clipped>,
    mut record: ResMut<DrawnElements>,
    elements: Query<(Entity, &Identity, &Body)>,
    planes: Query<&ClippingPlanes>,
) {
    let projects = mem::take(&mut clipped.changed_projects);
    let mut doubtful = Vec::new();
    for element in record.with_stale_bodies() {
        clipped.remnants.remove(&element);
        let found = elements.get(element).ok();
        doubtful.extend(found.filter(|it| !projects.contains(&it.1.project)));
    }
    if !projects.is_empty() {
        doubtful.extend(
            elements
                .iter()
                .filter(|it| projects.contains(&it.1.project)),
        );
    }
    let change = |(element, identity, body): (Entity, &Identity, &Body)| {
        let fate = (planes.get(identity.project).ok()).and_then(|it| Fate::of(body, &it.0));
        let before = clipped.remnants.get(&element).map(|it| &it.fate);
        (fate.as_ref() != before).then(|| (element, fate.map(|it| Remnant::new(body, it))))
    };
    let changes: Vec<_> = doubtful.into_par_iter().filter_map(change).collect();
    for (element, remnant) in changes {
        record.note(element, StyleLayer::Base);
        match remnant {
            Some(remnant) => _ = clipped.remnants.insert(element, remnant),
            None => _ = clipped.remnants.remove(&element),
        }
    }
}
