//! The surface of one item.

use glam::DVec3;
use ifc_lite_core::IfcType;
use rustc_hash::FxHashMap;

use super::{Mesh, lite, placement, profile};
use crate::import::file::{Attribute, Entity};

/// What it costs to keep a triangle, once it is part of a solid.
const STEPS_PER_TRIANGLE: usize = 4;

/// An item's separate shells in its own coordinates, or `None` if it cannot be read.
pub(super) fn meshes(item: Entity<'_>) -> Option<Vec<Mesh>> {
    item.file.spend(1)?;
    let meshes = faceted(item).or_else(|| Some(vec![lite::mesh(item)?]))?;
    let finished = |mesh: Mesh| {
        item.file.spend(STEPS_PER_TRIANGLE * mesh.triangles.len())?;
        mesh.is_in_range().then(|| mesh.mended())
    };
    meshes.into_iter().map(finished).collect()
}

/// The shells of an item, if it is of a kind that has flat faces only.
pub(super) fn faceted(item: Entity<'_>) -> Option<Vec<Mesh>> {
    let [first, second, third, fourth, fifth] = item.attributes();
    let mut meshes = match item.class {
        IfcType::IfcExtrudedAreaSolid => {
            let (sweep, frame) = (
                third.direction()? * fourth.length()?,
                placement::axes(second)?,
            );
            let regions = profile::regions(first.entity()?)?;
            let extruded = |it| Some(Mesh::extrusion(it, sweep)?.placed(frame));
            regions.iter().map(extruded).collect::<Option<_>>()?
        }
        IfcType::IfcFacetedBrep | IfcType::IfcFacetedBrepWithVoids => {
            vec![shell(first.entities().chain(second.entities()))?]
        }
        IfcType::IfcShellBasedSurfaceModel | IfcType::IfcFaceBasedSurfaceModel => {
            let shells = first.list().map(|it| shell([it.entity()?]));
            shells.collect::<Option<_>>()?
        }
        IfcType::IfcTriangulatedFaceSet | IfcType::IfcTriangulatedIrregularNetwork => {
            let points = indexed_points(first, fifth)?;
            let triangles = fourth.list().map(|it| triangle(it, &points));
            let triangles = triangles.collect::<Option<_>>()?;
            vec![Mesh { points, triangles }]
        }
        IfcType::IfcPolygonalFaceSet => {
            let (points, triangles) = (indexed_points(first, fourth)?, Vec::new());
            let mut mesh = Mesh { points, triangles };
            for face in third.list() {
                let [outline, holes] = face.entity()?.attributes();
                let rings = [outline].into_iter().chain(holes.list());
                let rings: Vec<_> = rings
                    .map(|it| ring(it, &mesh.points))
                    .collect::<Option<_>>()?;
                item.file.spend(rings.iter().map(Vec::len).sum())?;
                mesh.add_face(&rings, item)?;
            }
            vec![mesh]
        }
        _ => return None,
    };
    meshes.retain(|it| !it.triangles.is_empty());
    (!meshes.is_empty()).then_some(meshes)
}

/// The faces of some face sets, as one mesh.
fn shell<'a>(sets: impl IntoIterator<Item = Entity<'a>>) -> Option<Mesh> {
    let (mut mesh, mut vertices) = Default::default();
    for face in sets.into_iter().flat_map(|it| it.at(0).list()) {
        add_face(&mut mesh, &mut vertices, face.entity()?)?;
    }
    Some(mesh)
}

/// Declines a face that is bounded by tangled polygons.
pub(super) fn check_face(face: Entity<'_>) {
    _ = add_face(&mut Mesh::default(), &mut FxHashMap::default(), face);
}

/// Adds an `IfcFace`, if it is bounded by polygons. `vertices` has the points that were met so far.
fn add_face(mesh: &mut Mesh, vertices: &mut FxHashMap<u32, u32>, face: Entity<'_>) -> Option<()> {
    let mut rings = Vec::new();
    for bound in face.at(0).list() {
        let [outline, is_forward] = bound.entity()?.attributes();
        let outline = (outline.entity()).filter(|it| *it.class == IfcType::IfcPolyLoop)?;
        let mut ring = Vec::new();
        for corner in outline.at(0).list() {
            let id = corner.reference()?;
            if let Some(&vertex) = vertices.get(&id) {
                ring.push(vertex);
            } else {
                ring.push(mesh.points.len() as u32);
                vertices.insert(id, mesh.points.len() as u32);
                mesh.points.push(corner.point()?);
            }
        }
        face.file.spend(ring.len())?;
        if is_forward.flag() == Some(false) {
            ring.reverse();
        }
        rings.push(ring);
    }
    if rings.len() > 1 {
        // Not every program marks the outer bound, but it is always the largest.
        let size = |ring: &Vec<u32>| mesh.area(ring).length_squared();
        rings.sort_by(|a, b| size(b).total_cmp(&size(a)));
    }
    mesh.add_face(&rings, face)
}

/// The points of a face set, in the order of its `PnIndex` if it has one.
fn indexed_points(list: Attribute<'_>, order: Attribute<'_>) -> Option<Vec<DVec3>> {
    let points = profile::point_list(list.entity()?)?;
    // Where the first edition of IFC4 has its normals' indices, those are lists.
    match order.list().next().and_then(Attribute::index) {
        Some(_) => (order.list())
            .map(|it| points.get(it.index()?).copied())
            .collect(),
        None => Some(points),
    }
}

fn ring(indices: Attribute<'_>, points: &[DVec3]) -> Option<Vec<u32>> {
    indices.list().map(|it| vertex(it, points)).collect()
}

fn triangle(indices: Attribute<'_>, points: &[DVec3]) -> Option<[u32; 3]> {
    let mut vertices = indices.list().map(|it| vertex(it, points));
    let corners = [vertices.next()??, vertices.next()??, vertices.next()??];
    vertices.next().is_none().then_some(corners)
}

fn vertex(index: Attribute<'_>, points: &[DVec3]) -> Option<u32> {
    Some(index.index().filter(|&it| it < points.len())? as u32)
}
