//! What one element says of itself, in the form that is kept.

use std::{
    hash::{DefaultHasher, Hasher},
    num::NonZero,
    sync::Arc,
};

use bevy_ecs::entity::Entity;
use corbel_kernel::Aabb;
use corbel_model::{Code, Error, Id};
use glam::DAffine3;

use crate::{Description, Diagnostic, Identity, ProjectRef, Snap, facet::Rank, index, kind::Shape};

/// Its shape is empty if the element could not say.
#[derive(Debug, PartialEq)]
pub(crate) struct Described {
    pub world_from_local: DAffine3,
    pub snaps: Box<[Snap]>,
    /// The level that its snaps are indexed under.
    pub level: Option<Entity>,
    pub shape: Arc<Shape>,
    /// A hash of its rank, which tells when that changes.
    pub rank: Option<NonZero<u64>>,
}

impl Described {
    /// Asks an element now. Whatever is wrong with it becomes a diagnostic.
    pub(in crate::pipeline) fn of(view: ProjectRef<'_>, id: Id) -> Self {
        let mut diagnostics = Vec::from_iter(duplicate_mark(view, id).map(Diagnostic::warning));
        let description = match view.description(id) {
            Ok(description) => {
                diagnostics.extend(dangling_links(view, id).map(Diagnostic::warning));
                description
            }
            // The element itself is sound; it is this program that lacks a plugin.
            Err(cause) if [Code::UNKNOWN_KIND, Code::NEWER_VERSION].contains(&cause.code()) => {
                diagnostics.push(Diagnostic::warning(cause));
                Description::default()
            }
            Err(cause) => {
                diagnostics.push(Diagnostic::error(cause));
                Description::default()
            }
        };
        let mut shape = description.shape;
        shape.diagnostics.extend(diagnostics);
        let hint = (shape.parts.first()).map(|part| (part.recipe.key(), part.material));
        Self {
            world_from_local: description.world_from_local,
            snaps: description.snaps.into(),
            level: view.level_of(id).and_then(|level| view.entity(level)),
            shape: view.pipeline().descriptions.shapes.share(hint, shape),
            rank: view.rank(id).as_ref().map(hash),
        }
    }

    /// The box under which it is in the index of bounds.
    pub(crate) fn bounds(&self) -> Option<Aabb> {
        let parts = self.shape.parts.iter();
        let solids = parts.filter_map(|it| it.recipe.bounds_in(self.world_from_local));
        let snaps = Aabb::around(self.snaps.iter().flat_map(|snap| snap.ends));
        let all = solids.chain(snaps).chain(self.shape.intangible());
        all.reduce(Aabb::union).filter(index::is_indexable)
    }

    /// The box of what it cuts from others, unless that is just its own shape.
    pub(crate) fn void_bounds(&self) -> Option<Aabb> {
        (self.shape.void.as_ref())?.bounds_in(self.world_from_local)
    }
}

fn duplicate_mark(view: ProjectRef<'_>, id: Id) -> Option<Error> {
    let mark = view.get::<Identity>(id)?.mark.as_ref()?;
    let other = view.marked(mark).iter().find(|&&other| other != id)?;
    let message = format!("{other} has the mark {mark:?} too; give one of them another");
    Some(Error::new(Code::DUPLICATE_MARK, message))
}

fn dangling_links(view: ProjectRef<'_>, id: Id) -> impl Iterator<Item = Error> {
    let edges = view.edges(id).iter();
    let dangling = edges.filter(move |it| !view.may_refer_to(it.reference, it.target));
    dangling.map(|edge| {
        let (kind, name) = (edge.reference.noun(), edge.reference.relationship.name);
        let missing = format!("the {kind} {} ({name}) is missing", edge.target);
        Error::new(
            Code::MISSING_REFERENCE,
            missing + "; choose another or clear it",
        )
    })
}

fn hash(rank: &Rank) -> NonZero<u64> {
    let mut hasher = DefaultHasher::new();
    hasher.write(rank.contest.as_bytes());
    rank.order
        .iter()
        .for_each(|it| hasher.write_u64(it.to_bits()));
    NonZero::<u64>::MIN | hasher.finish()
}
