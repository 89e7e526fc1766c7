//! Triangles.

use corbel_kernel::{Aabb, tolerance};
use glam::{DAffine3, DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::{crossings, lite, profile::Region};
use crate::import::file::Entity;

/// A surface, which need not be closed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    pub points: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// The solid that a region of the xy plane sweeps out.
    pub(super) fn extrusion(region: &Region, sweep: DVec3) -> Option<Self> {
        let corners = || region.iter().flatten().map(|it| it.extend(0.0));
        let (count, mut triangles) = (corners().count() as u32, Vec::new());
        for [a, b, c] in triangulate(region)? {
            triangles.extend([[a, c, b], [a + count, b + count, c + count]]);
        }
        let mut from = 0;
        for length in region.iter().map(|ring| ring.len() as u32) {
            for (a, b) in (0..length).map(|it| (from + it, from + (it + 1) % length)) {
                triangles.extend([[a, b, b + count], [a, b + count, a + count]]);
            }
            from += length;
        }
        if sweep.z < 0.0 {
            triangles.iter_mut().for_each(|it| it.swap(1, 2));
        }
        let points = corners().chain(corners().map(|it| it + sweep)).collect();
        Some(Self { points, triangles })
    }

    /// Adds a flat face, given as its outline and then those of its holes. One with no area adds nothing.
    /// If it is tangled, `record` is declined.
    pub(super) fn add_face(&mut self, rings: &[Vec<u32>], record: Entity<'_>) -> Option<()> {
        let outline = rings.first()?;
        if let ([_], &[a, b, c]) = (rings, &outline[..]) {
            self.triangles.push([a, b, c]);
            return Some(());
        }
        let Some(normal) = self.area(outline).try_normalize() else {
            return Some(());
        };
        let axis = normal.abs().max_position();
        let (across, up, handedness) = ((axis + 1) % 3, (axis + 2) % 3, normal[axis].signum());
        let origin = self.points[outline[0] as usize];
        let flat = |&vertex: &u32| {
            let point = self.points[vertex as usize] - origin;
            DVec2::new(point[across] * handedness, point[up])
        };
        let region = Vec::from_iter(rings.iter().map(|ring| ring.iter().map(flat).collect()));
        crossings::check(&region, record)?;
        let vertices = rings.concat();
        let triangles = triangulate(&region)?.into_iter();
        (self.triangles).extend(triangles.map(|it| it.map(|corner| vertices[corner as usize])));
        Some(())
    }

    /// The normal of a ring of vertices, as long as twice its area.
    pub(super) fn area(&self, ring: &[u32]) -> DVec3 {
        let at = |index: usize| self.points[ring[index] as usize] - self.points[ring[0] as usize];
        (2..ring.len()).map(|it| at(it - 1).cross(at(it))).sum()
    }

    /// The same surface, turned if it is inside out.
    pub(crate) fn facing_outward(mut self) -> Self {
        if self.volume() < 0.0 {
            self.triangles.iter_mut().for_each(|it| it.swap(1, 2));
        }
        self
    }

    pub(crate) fn append(&mut self, other: &Self) {
        let first = self.points.len() as u32;
        self.points.extend(&other.points);
        (self.triangles).extend(other.triangles.iter().map(|it| it.map(|at| at + first)));
    }

    /// The same surface elsewhere. A mirrored one still faces outward.
    pub(crate) fn placed(mut self, frame: DAffine3) -> Self {
        for point in &mut self.points {
            *point = frame.transform_point3(*point);
        }
        if frame.matrix3.determinant() < 0.0 {
            self.triangles.iter_mut().for_each(|it| it.swap(1, 2));
        }
        self
    }

    /// The same surface with one vertex at each place, and no triangle that has a vertex twice.
    pub(super) fn welded(self) -> Self {
        let (mut places, mut points) = (FxHashMap::default(), Vec::new());
        let mut numbers = vec![None; self.points.len()];
        let mut number = |vertex: u32| {
            *numbers[vertex as usize].get_or_insert_with(|| {
                let point = self.points[vertex as usize];
                let place = (point / tolerance::LENGTH).round().as_i64vec3();
                *places.entry(place).or_insert_with(|| {
                    points.push(point);
                    points.len() as u32 - 1
                })
            })
        };
        let triangles = self.triangles.iter().map(|it| it.map(&mut number));
        let triangles = Vec::from_iter(triangles.filter(|[a, b, c]| a != b && b != c && c != a));
        Self { points, triangles }
    }

    pub(crate) fn corners(&self) -> impl Iterator<Item = [DVec3; 3]> + '_ {
        (self.triangles.iter()).map(|it| it.map(|vertex| self.points[vertex as usize]))
    }

    pub(crate) fn bounds(&self) -> Option<Aabb> {
        Aabb::around(self.points.iter().copied())
    }

    /// What it encloses, if it is closed: positive if it faces outward.
    pub(crate) fn volume(&self) -> f64 {
        let apex = self.points.first().copied().unwrap_or_default();
        let cone = |[a, b, c]: [DVec3; 3]| (a - apex).dot((b - apex).cross(c - apex));
        self.corners().map(cone).sum::<f64>() / 6.0
    }

    /// Whether all its coordinates are ones that the kernel can work with.
    pub(super) fn is_in_range(&self) -> bool {
        let limit = DVec3::splat(tolerance::RANGE);
        self.points.iter().all(|it| it.abs().cmple(limit).all())
    }
}

/// Counter-clockwise triangles that fill a region, as indices into its rings laid end to end.
pub(super) fn triangulate(region: &Region) -> Option<Vec<[u32; 3]>> {
    if let [ring] = &region[..]
        && ring.len() <= 4
        && is_strictly_convex(ring)
    {
        return Some((2..ring.len() as u32).map(|it| [0, it - 1, it]).collect());
    }
    let points = region.concat();
    let mut triangles = lite::triangulate(region)?;
    let area = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|it| points[it as usize]);
        (b - a).perp_dot(c - a)
    };
    if triangles.iter().map(area).sum::<f64>() < 0.0 {
        triangles.iter_mut().for_each(|it| it.swap(1, 2));
    }
    Some(triangles)
}

fn is_strictly_convex(ring: &[DVec2]) -> bool {
    (0..ring.len()).all(|index| {
        let [a, b, c] = [0, 1, 2].map(|ahead| ring[(index + ahead) % ring.len()]);
        (b - a).perp_dot(c - b) > 0.0
    })
}
