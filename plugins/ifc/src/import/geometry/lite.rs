//! What is left to ifc-lite. Its meshes are in single precision, and a panic in it is a shape that
//! could not be read.

use std::panic::{AssertUnwindSafe, catch_unwind};

use glam::{DAffine3, DMat4, DVec2, DVec3, Vec3};
use ifc_lite_core::{DecodedEntity, EntityDecoder};
use ifc_lite_geometry::{
    ClippingProcessor, GeometryRouter, Point2, Point3, Profile2D, ProfileProcessor,
    TessellationQuality, Vector3, calculate_normals, kernel::budget, placement::resolve_chain,
};

use super::{
    FLUSH, Mesh,
    cost::check_cost,
    overlap::{self, TOO_INTRICATE},
    profile::Region,
};
use crate::import::file::Entity;

/// What a call costs before it makes anything.
const STEPS_PER_CALL: usize = 200;

fn guarded<T>(work: impl FnOnce() -> Option<T>) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()?
}

fn with<T>(
    entity: Entity<'_>,
    work: impl FnOnce(&DecodedEntity, &mut EntityDecoder<'_>) -> Option<T>,
) -> Option<T> {
    entity.file.spend(STEPS_PER_CALL)?;
    check_cost(entity)?;
    guarded(|| {
        let mut decoder = entity.file.decoder();
        work(&decoder.decode_by_id(entity.id).ok()?, &mut decoder)
    })
}

/// Where a placement on a grid or along an alignment is.
pub(super) fn placement(placement: Entity<'_>) -> Option<DAffine3> {
    let matrix = with(placement, |it, decoder| resolve_chain(it, decoder).ok())?;
    let mut frame = DAffine3::from_mat4(DMat4::from_cols_slice(matrix.as_slice()));
    frame.translation *= placement.file.units.metres;
    Some(frame)
}

pub(super) fn regions(profile: Entity<'_>) -> Option<Vec<Region>> {
    let regions = with(profile, |it, decoder| {
        let processor = ProfileProcessor::new(GeometryRouter::new().schema().clone());
        (processor.process_regions(it, decoder, TessellationQuality::Medium)).ok()
    })?;
    let point = |it: &Point2<f64>| DVec2::new(it.x, it.y) * profile.file.units.metres;
    let region = |it: &Profile2D| {
        let rings = [&it.outer].into_iter().chain(&it.holes);
        rings.map(|ring| ring.iter().map(point).collect()).collect()
    };
    let regions: Vec<Region> = regions.iter().map(region).collect();
    let corners = regions.iter().flatten().map(Vec::len).sum();
    profile.file.spend(corners).map(|()| regions)
}

pub(super) fn mesh(item: Entity<'_>) -> Option<Mesh> {
    let mesh = with(item, |it, decoder| {
        budget::begin_element();
        budget::begin();
        let router = GeometryRouter::with_scale(item.file.units.metres);
        let mesh = router.process_representation_item(it, decoder).ok();
        // Past its own budget, it leaves cuts undone without a word.
        match budget::tripped() {
            true => item.file.decline(item, TOO_INTRICATE),
            false => mesh,
        }
    })?;
    from_lite(&mesh, DVec3::ZERO).filter(|it| !it.triangles.is_empty())
}

pub(super) fn triangulate(region: &Region) -> Option<Vec<[u32; 3]>> {
    let ring = |ring: &Vec<DVec2>| ring.iter().map(|it| Point2::new(it.x, it.y)).collect();
    let mut profile = Profile2D::new(ring(region.first()?));
    profile.holes = region[1..].iter().map(ring).collect();
    let filled = guarded(|| profile.triangulate().ok())?;
    (filled.points.len() == region.iter().map(Vec::len).sum::<usize>()).then_some(())?;
    let (triangles, _) = filled.indices.as_chunks();
    Some(triangles.iter().map(|it| it.map(|at| at as u32)).collect())
}

/// Takes what is in `cutter` out of `host`, or leaves that as it is and gives `None`.
pub(super) fn subtract(host: &mut Mesh, cutter: &Mesh, item: Entity<'_>) -> Option<()> {
    let both = host.bounds().zip(cutter.bounds());
    let Some((bounds, _)) = both.filter(|(a, b)| a.grown(-FLUSH).intersects(b)) else {
        return Some(());
    };
    overlap::check(&[&*host, cutter], item)?;
    let origin = bounds.center();
    let [a, b] = [&*host, cutter].map(|it| to_lite(it, origin));
    let cut = guarded(|| {
        budget::begin_element();
        Some(ClippingProcessor::new().subtract_mesh(&a, &b))
    })?;
    if !cut.found_no_overlap() {
        *host = from_lite(&cut.into_mesh()?, origin)?.mended();
    }
    Some(())
}

fn to_lite(mesh: &Mesh, origin: DVec3) -> ifc_lite_geometry::Mesh {
    let mut lite = ifc_lite_geometry::Mesh::new();
    for point in mesh.points.iter().map(|&it| it - origin) {
        lite.add_vertex(Point3::new(point.x, point.y, point.z), Vector3::z());
    }
    lite.indices = mesh.triangles.concat();
    calculate_normals(&mut lite);
    lite
}

fn from_lite(mesh: &ifc_lite_geometry::Mesh, origin: DVec3) -> Option<Mesh> {
    let origin = origin + DVec3::from(mesh.origin);
    let points = mesh.positions.as_chunks().0.iter();
    let points = Vec::from_iter(points.map(|&it| origin + Vec3::from_array(it).as_dvec3()));
    let is_sound = mesh.indices.iter().all(|&it| (it as usize) < points.len());
    is_sound.then(|| Mesh {
        points,
        triangles: mesh.indices.as_chunks().0.into(),
    })
}
