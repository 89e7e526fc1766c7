//! The general evaluator, which has OpenCascade model the recipe.

use corbel_occt::{Error, Extent, Node, Patch, Shape};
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
    let mesh = draft(&survey.patches)
        .and_then(|draft| draft.finish(tree))
        .ok_or_else(|| GeometryError::modelling("the surface is not closed"))?;
    // The mesh is within the deflection of the surface, unless one of the two is malformed.
    let area: f64 = survey.patches.iter().map(|patch| patch.area).sum();
    let is_plausible =
        survey.volume >= 0.0 && (survey.volume - mesh.volume()).abs() <= 2.0 * DEFLECTION * area;
    if !is_plausible {
        return Err(GeometryError::modelling("the surface and its mesh differ"));
    }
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

/// Joins the faces at the nodes that they share, and fills those that are only outlined.
fn draft(patches: &[Patch]) -> Option<Draft> {
    let (positions, vertices) = weld(patches);
    let mut draft = Draft::new(positions);
    for (patch, vertices) in patches.iter().zip(vertices) {
        let face = FaceId(patch.tag.cast_unsigned());
        let vertex = |node: u32| vertices[node as usize];
        let normal = |node: u32| DVec3::from(patch.nodes[node as usize].normal).normalize_or_zero();
        if patch.outline.is_empty() {
            let triangles = patch.triangles.iter().filter_map(|triangle| {
                let corners @ [a, b, c] = triangle.nodes.map(vertex);
                let normals = triangle.nodes.map(normal);
                (a != b && b != c && c != a).then_some(Triangle { corners, normals })
            });
            draft.add(face, patch.area, triangles);
        } else {
            let outline: Vec<_> = patch
                .outline
                .iter()
                .map(|edge| edge.nodes.map(vertex))
                .collect();
            draft.add_outlined(face, normal(0), &outline)?;
        }
    }
    Some(draft)
}

/// The distinct positions, and for each patch, which of them each of its nodes is at.
fn weld(patches: &[Patch]) -> (Vec<DVec3>, Vec<Vec<u32>>) {
    let mut positions = Vec::new();
    let mut seen = FxHashMap::default();
    let mut vertex = |node: &Node| {
        *seen
            .entry(node.position.map(|x| (x + 0.0).to_bits()))
            .or_insert_with(|| {
                positions.push(DVec3::from(node.position));
                positions.len() as u32 - 1
            })
    };
    let vertices = patches
        .iter()
        .map(|patch| patch.nodes.iter().map(&mut vertex).collect())
        .collect();
    (positions, vertices)
}
