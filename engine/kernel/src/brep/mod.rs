//! The general evaluator, which has OpenCascade model the recipe.
//!
//! OpenCascade can crash or hang, so only a [modeller's job](crate::modeller) calls anything here.

mod builder;
pub(crate) mod step;
mod treatment;

use corbel_occt::{Node, Patch, Survey};
use glam::DVec3;
use rustc_hash::FxHashMap;

use self::builder::ShapeBuilder;
use crate::conic::Conic;
use crate::mesh::{MeshBuilder, Triangle};
use crate::tolerance::{DEFLECTION, DEFLECTION_ANGLE};
use crate::tree::FaceId;
use crate::{GeometryError, Mesh, Recipe, Solid};

pub(crate) fn evaluate(recipe: &Recipe) -> Result<Solid, GeometryError> {
    let mut builder = ShapeBuilder::default();
    let shape = builder.model(recipe)?;
    let survey = shape.survey(DEFLECTION, DEFLECTION_ANGLE)?;
    solid_of(recipe.key(), survey, &builder)
}

fn solid_of(key: u128, survey: Survey, builder: &ShapeBuilder) -> Result<Solid, GeometryError> {
    let mesh = mesh_of(&survey, builder)?;
    // The mesh is within the deflection of the surface, unless one of the two is malformed.
    let area: f64 = survey.patches.iter().map(|patch| patch.area).sum();
    let is_plausible =
        survey.volume >= 0.0 && (survey.volume - mesh.volume()).abs() <= 2.0 * DEFLECTION * area;
    if !is_plausible {
        return Err(GeometryError::modelling("the surface and its mesh differ"));
    }
    let conics = survey.conics.iter().map(|it| Conic {
        centre: it.centre.into(),
        major: it.major.into(),
        minor: it.minor.into(),
        start: it.start,
        end: it.end,
    });
    Ok(Solid::new(key, survey.volume, mesh, conics.collect()))
}

fn mesh_of(survey: &Survey, builder: &ShapeBuilder) -> Result<Mesh, GeometryError> {
    joined(&survey.patches)
        .and_then(|surface| {
            surface.finish_named(|face, name| name.push_str(builder.name(face.0.cast_signed())))
        })
        .ok_or_else(|| GeometryError::modelling("the surface is not closed"))
}

/// A position as a key.
fn bits(position: [f64; 3]) -> [u64; 3] {
    position.map(|x| (x + 0.0).to_bits())
}

/// Joins the faces at the nodes that they share, and fills those that are only outlined.
fn joined(patches: &[Patch]) -> Option<MeshBuilder> {
    let (positions, vertices) = weld(patches);
    let mut surface = MeshBuilder::new(positions);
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
            surface.add_curved(face, patch.area, triangles);
        } else {
            let outline: Vec<_> = patch
                .outline
                .iter()
                .map(|edge| edge.nodes.map(vertex))
                .collect();
            surface.add_outlined(face, normal(0), &outline)?;
        }
    }
    Some(surface)
}

/// The distinct positions, and for each patch, which of them each of its nodes is at.
fn weld(patches: &[Patch]) -> (Vec<DVec3>, Vec<Vec<u32>>) {
    let mut positions = Vec::new();
    let mut seen = FxHashMap::default();
    let mut vertex = |node: &Node| {
        *seen.entry(bits(node.position)).or_insert_with(|| {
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
