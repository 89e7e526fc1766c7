//! The general evaluator, which has OpenCascade model the recipe.

use corbel_occt::{Error, Extent, Patch, Shape};
use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use crate::mesh::{Draft, Triangle};
use crate::recipe::{Extrusion, Operation, Outline};
use crate::tolerance::{DEFLECTION, DEFLECTION_ANGLE, LENGTH};
use crate::tree::{FaceId, Leaf, Term, Tree};
use crate::{GeometryError, Solid};

pub(crate) fn evaluate(key: u128, tree: &Tree) -> Result<Solid, GeometryError> {
    let survey = model(&tree.root, &tree.leaves)
        .and_then(|shape| shape.survey(DEFLECTION, DEFLECTION_ANGLE))
        .map_err(GeometryError::modelling)?;
    let mesh = weld(&survey.patches)
        .finish(tree)
        .ok_or_else(|| GeometryError::modelling("the surface is not closed"))?;
    Ok(Solid::new(key, survey.volume, mesh, survey.conics))
}

fn model(term: &Term, leaves: &[Leaf]) -> Result<Shape, Error> {
    let (operation, operands) = match term {
        Term::Leaf(leaf) => return extrude(&leaves[*leaf]),
        Term::Boolean {
            operation,
            operands,
            ..
        } => (operation, operands),
    };
    let shapes: Result<Vec<_>, _> = operands
        .iter()
        .map(|operand| model(operand, leaves))
        .collect();
    let mut shapes = shapes?.into_iter();
    match (operation, shapes.next()) {
        (Operation::Difference, Some(first)) => first.minus(shapes, LENGTH),
        (Operation::Intersection, Some(first)) => {
            shapes.try_fold(first, |a, b| a.intersect(b, LENGTH))
        }
        (_, first) => Shape::union(first.into_iter().chain(shapes), LENGTH),
    }
}

fn extrude(leaf: &Leaf) -> Result<Shape, Error> {
    let Extrusion {
        profile,
        bottom,
        top,
    } = leaf.extrusion;
    let frame = leaf.root_from_leaf;
    let extent = |origin: DVec2| Extent {
        origin: frame.transform_point3(origin.extend(*bottom)).into(),
        x_axis: frame.matrix3.x_axis.into(),
        z_axis: frame.matrix3.z_axis.into(),
        height: top - bottom,
    };
    let first_tag = leaf.bottom_face().0.cast_signed();
    match &profile.0 {
        Outline::Polygon { corners, .. } => {
            let corners: Vec<_> = corners.iter().map(DVec2::to_array).collect();
            Shape::prism(&extent(DVec2::ZERO), &corners, first_tag)
        }
        Outline::Circle { centre, radius } => Shape::cylinder(&extent(*centre), *radius, first_tag),
    }
}

/// Joins the faces' separate meshes at the nodes that they share.
fn weld(patches: &[Patch]) -> Draft {
    let bits = |position: [f64; 3]| position.map(|x| (x + 0.0).to_bits());
    let mut positions = Vec::new();
    let mut vertices = FxHashMap::default();
    for node in patches.iter().flat_map(|patch| &patch.nodes) {
        vertices.entry(bits(node.position)).or_insert_with(|| {
            positions.push(DVec3::from(node.position));
            positions.len() as u32 - 1
        });
    }

    let mut draft = Draft::new(positions);
    for patch in patches {
        let triangles = patch.triangles.iter().filter_map(|triangle| {
            let nodes = triangle.nodes.map(|node| patch.nodes[node as usize]);
            let corners @ [a, b, c] = nodes.map(|node| vertices[&bits(node.position)]);
            let normals = nodes.map(|node| DVec3::from(node.normal).normalize_or_zero());
            (a != b && b != c && c != a).then_some(Triangle { corners, normals })
        });
        draft.add(FaceId(patch.tag.cast_unsigned()), patch.area, triangles);
    }
    draft
}
