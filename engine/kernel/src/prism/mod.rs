//! The fast evaluator, for booleans of polygonal extrusions that all run one way.
//!
//! They are first turned upright, if they are not, and the mesh is turned back at the end.
//!
//! All the footprints are overlaid once, in plan, and all the tops and bottoms are merged into
//! levels. Over any place in plan and between any two levels, the solid is then either wholly
//! present or wholly absent. [`skin`] finds where that changes, and [`stitch`] makes a mesh of it.

mod levels;
mod skin;
mod stitch;

use glam::{DAffine3, DMat3, DVec2, DVec3};

use self::levels::Levels;
use crate::mesh::MeshBuilder;
use crate::plan::{self, Arrangement, Tangle};
use crate::tolerance::PARALLEL;
use crate::tree::{Leaf, Term, Tree};
use crate::{GeometryError, Mesh};

/// A leaf, in coordinates where it stands upright.
struct Prism<'a> {
    leaf: &'a Leaf<'a>,
    /// Counter-clockwise.
    corners: Vec<DVec2>,
    bottom: f64,
    top: f64,
}

/// The mesh of `tree`, or `None` if this path does not apply or cannot vouch for its result.
/// What is too crowded for it is an error, since OpenCascade would fare worse.
pub(crate) fn evaluate(tree: &Tree) -> Result<Option<Mesh>, GeometryError> {
    let first = tree.leaves.first().map(|leaf| leaf.root_from_leaf.matrix3);
    let root_from_upright = first.filter(|&axes| !is_upright(axes));
    let upright_from_root =
        DAffine3::from_mat3(root_from_upright.unwrap_or(DMat3::IDENTITY).transpose());
    let prisms = tree
        .leaves
        .iter()
        .map(|leaf| Prism::new(leaf, upright_from_root * leaf.root_from_leaf));
    let Some(prisms) = prisms.collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let surface = match tree.root {
        Term::Leaf(leaf) => prisms[leaf].mesh(),
        Term::Boolean { .. } => {
            match Arrangement::checked(prisms.iter().map(|prism| prism.corners.iter().copied())) {
                Ok(plan) => combined(&tree.root, &prisms, &plan),
                Err(Tangle::Knotted) => None,
                Err(Tangle::Crowded) => return Err(GeometryError::TooCrowded),
            }
        }
    };
    let mut mesh = surface.and_then(|it| it.finish(tree));
    if let Some((mesh, rotation)) = mesh.as_mut().zip(root_from_upright) {
        mesh.turn(rotation);
    }
    Ok(mesh)
}

fn combined(root: &Term, prisms: &[Prism], plan: &Arrangement) -> Option<MeshBuilder> {
    let levels = Levels::new(prisms);
    stitch::stitch(&skin::find(root, prisms, plan, &levels)?, plan, &levels)
}

fn is_upright(axes: DMat3) -> bool {
    axes.z_axis.abs_diff_eq(DVec3::Z, PARALLEL)
}

impl<'a> Prism<'a> {
    fn new(leaf: &'a Leaf, frame: DAffine3) -> Option<Self> {
        let corners = leaf.extrusion.profile.corners()?;
        let place = |corner: &DVec2| frame.transform_point3(corner.extend(0.0)).truncate();
        is_upright(frame.matrix3).then(|| Self {
            leaf,
            corners: corners.iter().map(place).collect(),
            bottom: frame.translation.z + leaf.extrusion.bottom,
            top: frame.translation.z + leaf.extrusion.top,
        })
    }

    /// The unit normal of a side, pointing out of the prism.
    fn outward(&self, side: usize) -> DVec2 {
        let along = self.corners[(side + 1) % self.corners.len()] - self.corners[side];
        -along.perp().normalize_or_zero()
    }

    /// The mesh of this prism alone, which needs no booleans.
    fn mesh(&self) -> Option<MeshBuilder> {
        let ring = |height| self.corners.iter().map(move |corner| corner.extend(height));
        let mut surface = MeshBuilder::new(ring(self.bottom).chain(ring(self.top)).collect());
        let count = self.corners.len() as u32;
        let sides: Vec<_> = (0..count).map(|from| [from, (from + 1) % count]).collect();

        let cap = plan::triangulate(&self.corners, &sides)?;
        let bottom: Vec<_> = cap.iter().map(|&[a, b, c]| [a, c, b]).collect();
        let top: Vec<_> = cap
            .iter()
            .map(|triangle| triangle.map(|corner| corner + count))
            .collect();
        surface.add_flat(self.leaf.bottom_face(), DVec3::NEG_Z, &bottom)?;
        surface.add_flat(self.leaf.top_face(), DVec3::Z, &top)?;
        for (side, &[a, b]) in sides.iter().enumerate() {
            let halves = [[a, b, b + count], [a, b + count, a + count]];
            surface.add_flat(
                self.leaf.side_face(side),
                self.outward(side).extend(0.0),
                &halves,
            )?;
        }
        Some(surface)
    }
}
