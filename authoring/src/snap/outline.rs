//! The faces and corners beside the pointer, in plan.
//!
//! They are read from the edges of the solids when they are asked for. So they are as built, with
//! joins, jambs and wells, and need no index of their own.

use std::collections::BTreeSet;

use corbel_kernel::{Aabb, plan::Bow, tolerance};
use corbel_model::Id;
use corbel_scene::{Body, ProjectRef, Snap};
use glam::{DVec2, DVec3};

use super::{line::Line, query::SnapQuery};
use crate::camera::Camera;

/// With more elements than this beside the pointer, their faces are too small to tell apart.
const MOST_ELEMENTS: usize = 32;
/// A mesh with more edges than this is not searched.
const MOST_EDGES: usize = 20_000;
/// A point this near to a wall's face is on it. The facets of a curve stray that far.
const ON_FACE: f64 = 2.0 * tolerance::DEFLECTION;

#[derive(Default)]
pub(super) struct Outline {
    pub faces: Vec<Line>,
    /// Each is a point.
    pub corners: Vec<Line>,
}

impl Outline {
    /// Of all that is within a box in plan, between the work plane and a plan's cut. Furniture and
    /// other fittings are left out.
    pub(super) fn within(
        project: ProjectRef<'_>,
        query: &SnapQuery<'_>,
        levels: &BTreeSet<Id>,
        [min, max]: [DVec2; 2],
    ) -> Self {
        let within = Aabb {
            min: min.extend(query.elevation - tolerance::JOIN),
            max: max.extend(query.elevation + Camera::CUT_HEIGHT),
        };
        let counts = |&id: &Id| {
            !query.reshaped.contains(&id)
                && !project.bounds_no_rooms(id)
                && project.level_of(id).is_none_or(|it| levels.contains(&it))
                && query.scope.shows(project, id)
        };
        let mut outline = Self::default();
        for id in few_within(project, within).into_iter().filter(counts) {
            let wall = match project.snaps(id) {
                [line] if line.faces != [0.0; 2] => Some(line),
                _ => None,
            };
            for edge in edges_within(project, id, down_to_foot(project, id, within)) {
                outline.add(id, edge.map(DVec3::truncate), wall);
            }
        }
        outline
    }

    /// An upright edge is a corner, and any other is a face. What runs between faces, as a wall
    /// does, gives those and its square ends, but not its mitres or the seams between its layers.
    fn add(&mut self, element: Id, [start, end]: [DVec2; 2], wall: Option<&Snap>) {
        let edge = |start, end| {
            Line::of(
                element,
                Bow {
                    start,
                    end,
                    sweep: 0.0,
                },
            )
        };
        let is_upright = start.distance(end) <= tolerance::LENGTH;
        let Some(wall) = wall else {
            return match is_upright {
                true => self.corners.push(edge(start, start)),
                false => self.faces.push(edge(start, end)),
            };
        };
        let line = Line::of(element, wall.bow());
        let is_on = |face: &f64| {
            [start, end]
                .iter()
                .all(|&it| (line.side(it) - face).abs() <= ON_FACE)
        };
        let is_across = (line.along(start) - line.along(end)).abs() <= tolerance::JOIN;
        match (wall.faces.into_iter().find(is_on), is_upright) {
            (Some(_), true) => self.corners.push(edge(start, start)),
            (Some(left), false) if line.is_arc() => self.faces.push(line.beside(left)),
            (Some(_), false) => self.faces.push(edge(start, end)),
            (None, false) if is_across => self.faces.push(edge(start, end)),
            (None, _) => {}
        }
    }
}

/// The elements that reach into a box, in id order. There are none if they are a crowd.
pub(super) fn few_within(project: ProjectRef<'_>, within: Aabb) -> Vec<Id> {
    let mut found = Vec::from_iter(project.near(within).take(MOST_ELEMENTS + 1));
    found.sort_unstable();
    if found.len() > MOST_ELEMENTS {
        Vec::new()
    } else {
        found
    }
}

/// What stands on the work plane may have its foot below it, so the box goes down to that.
fn down_to_foot(project: ProjectRef<'_>, id: Id, mut within: Aabb) -> Aabb {
    let rises = |it: &Aabb| it.max.z > within.min.z + 2.0 * tolerance::JOIN;
    if let Some(bounds) = project.bounds(id).filter(rises) {
        within.min.z = within.min.z.min(bounds.min.z - tolerance::JOIN);
    }
    within
}

/// The edges of an element's solids whose boxes meet a box.
pub(super) fn edges_within(
    project: ProjectRef<'_>,
    id: Id,
    within: Aabb,
) -> impl Iterator<Item = [DVec3; 2]> {
    let edges = project.get::<Body>(id).into_iter().flat_map(|body| {
        let meshes = body.pieces.iter().map(|piece| piece.solid.mesh());
        (meshes.filter(|mesh| mesh.edges().len() <= MOST_EDGES)).flat_map(|mesh| {
            let placed =
                |it: u32| (body.world_from_local).transform_point3(mesh.positions()[it as usize]);
            mesh.edges().iter().map(move |edge| edge.map(placed))
        })
    });
    edges.filter(move |&[a, b]| {
        within.intersects(&Aabb {
            min: a.min(b),
            max: a.max(b),
        })
    })
}
