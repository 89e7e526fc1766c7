//! One solid or surface of a body.

use glam::{DAffine3, DVec3};
use ifc_lite_core::IfcType;
use rustc_hash::FxHashMap;

use super::{Mesh, Plane, lite, placement, profile};
use crate::import::file::{Attribute, Entity};

/// A longer chain of cuts is not worth taking apart.
const MOST_CUTS: usize = 200;

/// An item as what it starts from and what is cut from that, in the model's coordinates.
pub(crate) struct Solid {
    pub stock: Mesh,
    pub cutters: Vec<Cutter>,
}

pub(crate) enum Cutter {
    /// All that is behind a plane, or only where that is within a boundary.
    HalfSpace(Plane, Option<Boundary>),
    Mesh(Mesh),
}

/// A polygon in the xy plane of a frame, which stands for all that lies above and below it.
pub(crate) type Boundary = (DAffine3, Vec<DVec3>);

impl Solid {
    pub(crate) fn of(mut item: Entity<'_>, world_from_item: DAffine3) -> Option<Self> {
        let mut cutters = Vec::new();
        for _ in 0..MOST_CUTS {
            let [first, second, third] = item.attributes();
            if item.is(IfcType::IfcCsgSolid) {
                item = first.entity()?;
            } else if item.is(IfcType::IfcBooleanResult) && first.word()? == "DIFFERENCE" {
                cutters.push(Cutter::of(third.entity()?, world_from_item)?);
                item = second.entity()?;
            } else {
                let stock = mesh(item)?.placed(world_from_item);
                return Some(Self { stock, cutters });
            }
        }
        None
    }
}

impl Cutter {
    fn of(item: Entity<'_>, world_from_item: DAffine3) -> Option<Self> {
        if !item.is(IfcType::IfcHalfSpaceSolid) {
            return Some(Self::Mesh(mesh(item)?.placed(world_from_item)));
        }
        let [surface, is_behind, position, boundary] = item.attributes();
        let surface = surface.entity().filter(|it| it.is(IfcType::IfcPlane))?;
        let frame = world_from_item * placement::axes(surface.at(0))?;
        let normal = (frame.matrix3.inverse().transpose().z_axis).try_normalize()?;
        let normal = if is_behind.flag()? { normal } else { -normal };
        let boundary = match item.class {
            IfcType::IfcPolygonalBoundedHalfSpace => Some((
                world_from_item * placement::axes(position)?,
                profile::straight_curve(boundary.entity()?)?,
            )),
            _ => None,
        };
        let plane = Plane::through(frame.translation, normal);
        Some(Self::HalfSpace(plane, boundary))
    }
}

/// An item's surface in its own coordinates, or `None` if it cannot be read.
pub(crate) fn mesh(item: Entity<'_>) -> Option<Mesh> {
    item.file.spend(1)?;
    let mesh = faceted(item).or_else(|| lite::mesh(item))?;
    item.file.spend(mesh.triangles.len())?;
    mesh.is_in_range().then(|| mesh.welded())
}

/// The surface of an item, if it is of a kind that has flat faces only.
fn faceted(item: Entity<'_>) -> Option<Mesh> {
    let [first, second, third, fourth, fifth] = item.attributes();
    let mut mesh = Mesh::default();
    match item.class {
        IfcType::IfcExtrudedAreaSolid => {
            let sweep = third.direction()? * fourth.length()?;
            for region in profile::regions(first.entity()?)? {
                mesh.extrude(&region, sweep)?;
            }
            mesh = mesh.placed(placement::axes(second)?);
        }
        IfcType::IfcFacetedBrep
        | IfcType::IfcFacetedBrepWithVoids
        | IfcType::IfcShellBasedSurfaceModel
        | IfcType::IfcFaceBasedSurfaceModel => {
            let mut vertices = FxHashMap::default();
            let shells = first.entities().chain(second.entities());
            for face in shells.flat_map(|shell| shell.at(0).list()) {
                add_face(&mut mesh, &mut vertices, face.entity()?)?;
            }
        }
        IfcType::IfcTriangulatedFaceSet | IfcType::IfcTriangulatedIrregularNetwork => {
            mesh.points = indexed_points(first, fifth)?;
            for triangle in fourth.list() {
                let corners = ring(triangle, &mesh)?;
                mesh.triangles.push(corners.try_into().ok()?);
            }
        }
        IfcType::IfcPolygonalFaceSet => {
            mesh.points = indexed_points(first, fourth)?;
            for face in third.list() {
                let [outline, holes] = face.entity()?.attributes();
                let rings = [outline].into_iter().chain(holes.list());
                let rings: Vec<_> = rings.map(|it| ring(it, &mesh)).collect::<Option<_>>()?;
                item.file.spend(rings.iter().map(Vec::len).sum())?;
                mesh.add_face(&rings)?;
            }
        }
        _ => return None,
    }
    (!mesh.triangles.is_empty()).then_some(mesh)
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
    mesh.add_face(&rings)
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

fn ring(indices: Attribute<'_>, mesh: &Mesh) -> Option<Vec<u32>> {
    let vertex = |it: Attribute<'_>| Some(it.index().filter(|&it| it < mesh.points.len())? as u32);
    indices.list().map(vertex).collect()
}
