//! What a cut shows where it lies exactly on a face.
//!
//! ```text
//!              cut                           cut
//!   viewer →    ┃▒▒▒▒▒           viewer → ▒▒▒▒▒┃
//!               ┃▒▒▒▒▒                    ▒▒▒▒▒┃
//!   behind the cut: seen whole    before the cut: left out
//! ```
//!
//! Neither wall is cut. The first needs only that the cut is made a hair in front of its plane. That
//! would slice the second, so its face is moved further to the front.

use corbel_kernel::{Solid, tolerance};
use glam::DVec3;

/// The cut is made this far in front of its plane.
pub(super) const GRAZE: f64 = 10.0 * tolerance::LENGTH;

/// A face with less than this part of a solid's surface is one of its ends, and no broad side.
const END_ON: f64 = 0.25;

/// Moves the faces that lie in the plane, with their solid before it, to the front of the cut. The
/// points are those of the solid's mesh, with the cut at z = 0.
pub(super) fn clear(points: &mut [DVec3], solid: &Solid) {
    let is_flush = |point: &DVec3| (-2.0 * GRAZE..=0.0).contains(&point.z);
    if !points.iter().any(is_flush) || points.iter().all(is_flush) {
        return;
    }
    let mesh = solid.mesh();
    let corners = |triangle: &[u32; 3]| triangle.map(|it| points[it as usize]);
    let outward = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a) / 2.0;
    let flush = (mesh.triangles().iter()).filter(|it| corners(it).iter().all(is_flush));
    let moved: Vec<usize> = if points.iter().all(|it| it.z >= -2.0 * GRAZE) {
        let base: f64 = flush.map(|it| outward(corners(it)).length()).sum();
        let surface: f64 = mesh.faces().iter().map(|it| it.area()).sum();
        // What meets the plane end on is cut as usual: a partition, or a wall in a plan at floor level.
        if base > 0.0 && base < END_ON * surface {
            return;
        }
        (0..points.len())
            .filter(|&it| is_flush(&points[it]))
            .collect()
    } else {
        let averted = flush.filter(|it| solid.is_closed() && outward(corners(it)).z < 0.0);
        averted.flatten().map(|&it| it as usize).collect()
    };
    moved.into_iter().for_each(|it| points[it].z = GRAZE);
}
