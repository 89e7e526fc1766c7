//! Shows some of a plan's elements in colour, such as those that are selected.

use std::collections::{BTreeMap, BTreeSet};

use corbel_kernel::tolerance;
use corbel_model::Id;
use corbel_scene::{Body, Bookmark, Figure, ProjectRef};
use glam::DVec2;

use super::canvas::{Canvas, Drawn};
use crate::{Group, output::raster::Rgb};

/// A solid with more triangles is no slab or roof, and its lines show it well enough.
const MOST_TRIANGLES: usize = 4000;

#[derive(Default)]
pub(super) struct Tints {
    pub colors: BTreeMap<Id, Rgb>,
    /// What each covers, unless it has a fill of its own. All of a floor's lines may be under walls.
    pub washes: BTreeMap<Id, Drawn>,
    /// When those were found.
    bookmark: Option<Bookmark>,
}

impl Canvas {
    /// Gives these elements their colours, and all others black.
    pub(super) fn tint(&mut self, project: ProjectRef<'_>, colors: BTreeMap<Id, Rgb>) {
        let old = std::mem::replace(&mut self.tints.colors, colors);
        let (new, since) = (
            &self.tints.colors,
            self.tints.bookmark.replace(project.bookmark()),
        );
        let touched = since.and_then(|it| project.touched_since(it));
        let is_touched = |id: &Id| (touched.as_ref()).is_none_or(|it| it.binary_search(id).is_ok());
        let changed = (old.keys().chain(new.keys()).copied())
            .filter(|id| old.get(id) != new.get(id) || is_touched(id));
        for id in BTreeSet::from_iter(changed) {
            let (color, drawn) = (self.tints.colors.get(&id), self.drawn.get(&id));
            let is_fill = |it: &Figure| matches!(it, Figure::Fill(..));
            let is_washed = color.is_some() && !drawn.is_some_and(|it| it.figures().any(is_fill));
            let before = self.tints.washes.remove(&id);
            let after = is_washed.then(|| wash(project, id)).flatten();
            let recolored = drawn.filter(|_| old.get(&id) != color);
            for drawn in before.iter().chain(&after).chain(recolored) {
                self.damage.add(drawn.bounds);
            }
            self.tints.washes.extend(after.map(|it| (id, it)));
        }
    }
}

/// A white fill of all that a room or a solid covers in plan.
fn wash(project: ProjectRef<'_>, id: Id) -> Option<Drawn> {
    let loops = match project.space(id) {
        Some(space) => corbel_kernel::plan::convex_parts(&space.outline, &space.holes),
        None => upper_triangles(project.get::<Body>(id)?),
    };
    let group = Group::of(Some(id), "", vec![Figure::Fill(loops, u8::MAX)])?;
    Drawn::new(vec![group], 1.0)
}

fn upper_triangles(body: &Body) -> Vec<Vec<DVec2>> {
    let meshes = || body.pieces.iter().map(|piece| piece.solid.mesh());
    if meshes().map(|it| it.triangles().len()).sum::<usize>() > MOST_TRIANGLES {
        return Vec::new();
    }
    let triangles = meshes().flat_map(|mesh| {
        let corner =
            |index| (body.world_from_local).transform_point3(mesh.positions()[index as usize]);
        (mesh.triangles().iter()).map(move |it| it.map(|index| corner(index).truncate()))
    });
    let faces_up = |[a, b, c]: &[DVec2; 3]| (b - a).perp_dot(c - a) > tolerance::LENGTH;
    triangles.filter(faces_up).map(Vec::from).collect()
}
