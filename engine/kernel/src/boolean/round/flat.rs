//! The faces that are truly flat, whose edges decide where a cylinder needs rulings.

use super::STEPS;
use super::cylinder::Cylinder;
use super::strip::{self, Strip};
use crate::Aabb;
use crate::boolean::Budget;
use crate::boolean::operand::Operand;
use crate::boxes::BoxIndex;
use crate::polyhedron::{Plane, Polyhedron, sorted};
use crate::tolerance::{CREASE, DEFLECTION, WELD};

/// The plane of each face that is truly flat, and a box around the face.
pub(super) struct FlatFaces {
    pub(super) faces: Vec<(Plane, Aabb)>,
    pub(super) boxes: BoxIndex,
}

impl FlatFaces {
    /// There are none unless there are strips, since nothing else needs them.
    pub(super) fn new(operands: &[Operand], strips: &[Strip]) -> Option<Self> {
        let mut faces = Vec::new();
        for (index, operand) in operands.iter().enumerate().filter(|_| !strips.is_empty()) {
            // The end of a round operand reaches beyond its polygon.
            let is_round = strips.binary_search_by_key(&index, |it| it.operand).is_ok();
            let margin = WELD + if is_round { DEFLECTION } else { 0.0 };
            for (number, facet) in operand.shape.facets.iter().enumerate() {
                if strip::find(strips, index, number).is_none() {
                    faces.push((facet.plane, operand.shape.bounds_of(facet)?.grown(margin)));
                }
            }
            faces.extend(seams(&operand.shape));
        }
        let boxes = BoxIndex::new(faces.iter().map(|it| it.1).enumerate());
        Some(Self { faces, boxes })
    }

    /// Gives a cylinder rulings wherever two faces may meet on the part of it within `bounds`.
    pub(super) fn mark_edges(
        &self,
        cylinder: &mut Cylinder,
        bounds: Aabb,
        budget: &Budget,
    ) -> Option<()> {
        for face in self.boxes.meeting(bounds) {
            let (plane, own_box) = self.faces[face];
            let region = own_box.intersection(bounds)?;
            let others = self.boxes.meeting(region);
            budget.spend(STEPS * others.len())?;
            for (other, other_box) in others
                .iter()
                .filter(|&&it| it > face)
                .map(|&it| self.faces[it])
            {
                cylinder.mark_edge([plane, other], region.intersection(other_box)?)?;
            }
        }
        Some(())
    }
}

/// Two faces that lie side by side in one plane have an edge that their planes do not tell. This
/// gives each such edge a face of its own, square to theirs.
fn seams(shape: &Polyhedron) -> Vec<(Plane, Aabb)> {
    let sides =
        (shape.facets.iter()).flat_map(|it| it.edges.iter().map(move |&edge| (sorted(edge), it)));
    let mut sides = Vec::from_iter(sides);
    sides.sort_by_key(|it| it.0);
    let seams = sides.windows(2).filter_map(|pair| {
        let ((edge, ours), (other_edge, theirs)) = (pair[0], pair[1]);
        let fold = ours.plane.normal.cross(theirs.plane.normal).length();
        (edge == other_edge && ours.name != theirs.name && fold <= CREASE).then_some(())?;
        let [from, to] = edge.map(|it| shape.points[it as usize]);
        let normal = (to - from).cross(ours.plane.normal).try_normalize()?;
        let offset = normal.dot(from);
        Some((
            Plane { normal, offset },
            Aabb::around([from, to])?.grown(WELD),
        ))
    });
    seams.collect()
}
