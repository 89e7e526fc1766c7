//! Works out what it will cost ifc-lite to cut or unite meshes.
//!
//! Each triangle is split along the lines in which another mesh passes through it, and the time for
//! that grows with the square of those lines and their crossings.

use corbel_kernel::Aabb;
use glam::{DVec2, DVec3};
use rstar::{
    AABB, RTree,
    primitives::{GeomWithData, Rectangle},
};

use super::{FLUSH, Mesh, Plane, crossings};
use crate::import::file::Entity;

/// The sum of those squares that takes a few seconds: a hole of 500 corners through a wall has it.
const MOST_EFFORT: usize = 1_000_000;
const STEPS_PER_EFFORT: usize = 4;
/// How many pairs of triangles are compared in one step of the file's allowance.
const PAIRS_PER_STEP: usize = 4;

/// A reason to decline a record.
pub(super) const TOO_INTRICATE: &str = "has a cut or union that is too intricate";

type Triangle = [DVec3; 3];

/// Whether these meshes of `record` may be combined. The work counts against the file's allowance.
pub(super) fn check(meshes: &[&Mesh], record: Entity<'_>) -> Option<()> {
    let boxed = |(index, mesh): (usize, &&Mesh)| {
        let each = mesh.corners().filter_map(move |corners| {
            let Aabb { min, max } = Aabb::around(corners)?.grown(FLUSH);
            let bounds = Rectangle::from_corners(min.to_array(), max.to_array());
            Some(GeomWithData::new(bounds, (index, corners)))
        });
        Vec::from_iter(each)
    };
    let tree = RTree::bulk_load(meshes.iter().enumerate().flat_map(boxed).collect());
    let (file, mut effort) = (record.file, 0);
    for one in tree.iter() {
        let (own, triangle) = one.data;
        let bounds = AABB::from_corners(one.geom().lower(), one.geom().upper());
        let mut near = Vec::from_iter(
            tree.locate_in_envelope_intersecting(bounds)
                .map(|it| &it.data),
        );
        file.spend(1 + near.len() / PAIRS_PER_STEP)?;
        near.retain(|it| it.0 != own);
        near.sort_by_key(|it| it.0);
        for others in near.chunk_by(|a, b| a.0 == b.0) {
            let lines = lines_on(triangle, others.iter().map(|it| it.1)).unwrap_or_default();
            effort += splits(&lines).saturating_pow(2).min(MOST_EFFORT + 1);
            if effort > MOST_EFFORT {
                file.spend(STEPS_PER_EFFORT * MOST_EFFORT / 10)?;
                return file.decline(record, TOO_INTRICATE);
            }
        }
    }
    file.spend(STEPS_PER_EFFORT * effort)
}

/// The lines and their crossings, unless the lines alone are too many.
fn splits(lines: &[[DVec2; 2]]) -> usize {
    let crossings = |(index, &line): (usize, &[DVec2; 2])| {
        let earlier = lines[..index].iter();
        earlier.filter(|&&it| crossings::cross(line, it)).count()
    };
    match lines.len() > MOST_EFFORT.isqrt() {
        true => lines.len(),
        false => lines.len() + lines.iter().enumerate().map(crossings).sum::<usize>(),
    }
}

/// Where other triangles meet one, in that one's plane.
fn lines_on(triangle: Triangle, others: impl Iterator<Item = Triangle>) -> Option<Vec<[DVec2; 2]>> {
    let [a, b, c] = triangle;
    let plane = Plane::through(a, (b - a).cross(c - a).try_normalize()?);
    let rims = sides(triangle).map(|[from, to]| {
        Plane::through(from, (to - from).cross(plane.normal).normalize_or_zero())
    });
    let (across, up) = plane.normal.any_orthonormal_pair();
    let flat = |point: DVec3| DVec2::new((point - a).dot(across), (point - a).dot(up));
    let (mut lines, mut rim) = (Vec::new(), Vec::new());
    for other in others {
        rim.clear();
        plane.clip(&other, &mut rim);
        let meetings = match rim[..] {
            [from, to] => &[[from, to]][..],
            // It lies in the plane.
            [_, _, _] => &sides(other),
            _ => &[],
        };
        let within = |&line: &[DVec3; 2]| rims.into_iter().try_fold(line, behind);
        lines.extend(meetings.iter().filter_map(within).map(|it| it.map(flat)));
    }
    Some(lines)
}

fn sides([a, b, c]: Triangle) -> [[DVec3; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// The part of a line that is behind a plane.
fn behind([from, to]: [DVec3; 2], plane: Plane) -> Option<[DVec3; 2]> {
    let (start, end) = (plane.distance(from), plane.distance(to));
    let crossing = || from.lerp(to, start / (start - end));
    match (start < 0.0, end < 0.0) {
        (true, true) => Some([from, to]),
        (true, false) => Some([from, crossing()]),
        (false, true) => Some([crossing(), to]),
        (false, false) => None,
    }
}
