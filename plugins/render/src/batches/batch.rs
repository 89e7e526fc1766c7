//! One mesh of many elements, and where each lies in it.

use std::ops::Range;

use bevy::{
    asset::RenderAssetUsages,
    camera::primitives::Aabb,
    ecs::entity::EntityHashMap,
    math::{DAffine3, DVec3},
    prelude::*,
};
use corbel_scene::Body;

use crate::{meshes::MeshBuilder, styles::DrawStyle};

/// Which of an element's pieces have the batch's style.
pub(super) type Pieces = Vec<u32>;

/// Each element's pieces, and their run of the mesh's indices.
type Contents = EntityHashMap<(Pieces, Range<u32>)>;

pub(super) struct Batch {
    pub entity: Entity,
    pub mesh: AssetId<Mesh>,
    contents: Contents,
    erased: usize,
}

impl Batch {
    pub(super) fn new(entity: Entity, mesh: AssetId<Mesh>, contents: Contents) -> Self {
        Self {
            entity,
            mesh,
            contents,
            erased: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.contents.len()
    }

    /// Whether most of it has been erased.
    pub(super) fn is_sparse(&self) -> bool {
        self.erased > self.len()
    }

    /// Returns the indices that are to be erased, if the element was here.
    pub(super) fn remove(&mut self, element: Entity) -> Option<Range<u32>> {
        let (_, indices) = self.contents.remove(&element)?;
        self.erased += 1;
        Some(indices)
    }

    pub(super) fn into_members(self) -> impl Iterator<Item = (Entity, Pieces)> {
        (self.contents.into_iter()).map(|(element, (pieces, _))| (element, pieces))
    }
}

/// An element on its way to a batch.
pub(super) struct Member<'a> {
    element: Entity,
    body: &'a Body,
    pieces: Pieces,
}

impl<'a> Member<'a> {
    pub(super) fn new(element: Entity, body: &'a Body, pieces: Pieces) -> Self {
        Self {
            element,
            body,
            pieces,
        }
    }

    pub(super) fn place(&self) -> DVec3 {
        self.body.world_from_local.translation
    }
}

/// The members as one mesh around `origin`, unless they have nothing to draw.
pub(super) fn merge(
    members: Vec<Member<'_>>,
    style: &DrawStyle,
    origin: DVec3,
) -> Option<(Mesh, Aabb, Contents)> {
    let mut builder = match style {
        DrawStyle::Shaded(_) => MeshBuilder::around(origin),
        _ => MeshBuilder::plain(),
    };
    let mut contents = Contents::default();
    for member in members {
        let frame = DAffine3 {
            translation: member.place() - origin,
            ..member.body.world_from_local
        };
        let start = builder.index_count();
        let pieces = (member.pieces.iter()).filter_map(|&it| member.body.pieces.get(it as usize));
        for mesh in pieces.map(|piece| piece.solid.mesh()) {
            match style {
                DrawStyle::Shaded(_) | DrawStyle::Flat(_) => builder.add_faces(mesh, frame),
                DrawStyle::Edges(_) => builder.add_edges(mesh, frame),
            }
        }
        let indices = start..builder.index_count();
        contents.insert(member.element, (member.pieces, indices));
    }
    let bounds = builder.bounds()?;
    Some((
        builder.finish(RenderAssetUsages::RENDER_WORLD),
        bounds,
        contents,
    ))
}
