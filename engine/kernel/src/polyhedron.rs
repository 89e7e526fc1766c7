//! Solids with flat faces, each kept as the directed edges around it.

use glam::DVec3;

use crate::tolerance::LENGTH;
use crate::{Aabb, Mesh};

pub(crate) type Edge = [u32; 2];

#[derive(Clone, Copy)]
pub(crate) struct Plane {
    /// Of length 1, and pointing out of the solid.
    pub(crate) normal: DVec3,
    pub(crate) offset: f64,
}

/// A flat part of a face. It may have holes, and be in several pieces.
#[derive(Clone)]
pub(crate) struct Facet {
    /// The number of its face.
    pub(crate) name: usize,
    pub(crate) plane: Plane,
    /// In any order, each with the facet on its left as seen from outside.
    pub(crate) edges: Vec<Edge>,
}

/// A solid's surface, as flat facets.
#[derive(Default)]
pub(crate) struct Polyhedron {
    pub(crate) points: Vec<DVec3>,
    /// By the numbers of faces.
    pub(crate) names: Vec<String>,
    pub(crate) facets: Vec<Facet>,
}

impl Plane {
    /// How far a point is in front of it.
    pub(crate) fn distance(self, point: DVec3) -> f64 {
        self.normal.dot(point) - self.offset
    }

    /// The same, but 0 for a point that is within tolerance of it.
    pub(crate) fn height(self, point: DVec3) -> f64 {
        let distance = self.distance(point);
        if distance.abs() > LENGTH {
            distance
        } else {
            0.0
        }
    }

    pub(crate) fn reversed(self) -> Self {
        Self {
            normal: -self.normal,
            offset: -self.offset,
        }
    }
}

impl Polyhedron {
    pub(crate) fn of(mesh: &Mesh) -> Option<Self> {
        let faces = mesh.faces().iter();
        let faces = faces.map(|it| (it.name(), &mesh.triangles()[it.triangles()]));
        Self::new(mesh.positions(), faces)
    }

    pub(crate) fn new<'a>(
        points: &[DVec3],
        faces: impl IntoIterator<Item = (&'a str, &'a [[u32; 3]])>,
    ) -> Option<Self> {
        let (mut facets, mut names) = (Vec::<Facet>::new(), Vec::new());
        for (name, (text, triangles)) in faces.into_iter().enumerate() {
            names.push(text.to_owned());
            let measured = triangles.iter().map(|&corners| {
                let [a, b, c] = corners.map(|it| points[it as usize]);
                (corners, [a, b, c], (b - a).cross(c - a))
            });
            // The largest triangles tell the planes best.
            let mut triangles = Vec::from_iter(measured);
            triangles.sort_by(|a, b| b.2.length_squared().total_cmp(&a.2.length_squared()));
            let first = facets.len();
            for ([a, b, c], places, area) in triangles {
                let holds = |facet: &&mut Facet| {
                    let is_on = |&place: &DVec3| facet.plane.distance(place).abs() <= LENGTH;
                    facet.plane.normal.dot(area) >= 0.0 && places.iter().all(is_on)
                };
                let edges = [[a, b], [b, c], [c, a]];
                if let Some(facet) = facets[first..].iter_mut().find(holds) {
                    facet.edges.extend(edges);
                } else {
                    let normal = area.try_normalize()?;
                    let offset = normal.dot(places[0]);
                    facets.push(Facet {
                        name,
                        plane: Plane { normal, offset },
                        edges: edges.into(),
                    });
                }
            }
        }
        facets.iter_mut().for_each(|it| cancel(&mut it.edges));
        Some(Self {
            points: points.into(),
            names,
            facets,
        })
    }

    pub(crate) fn corners(&self, facet: &Facet) -> impl Iterator<Item = DVec3> {
        facet.edges.iter().map(|edge| self.points[edge[0] as usize])
    }

    pub(crate) fn bounds_of(&self, facet: &Facet) -> Option<Aabb> {
        Aabb::around(self.corners(facet))
    }
}

pub(crate) fn reversed([from, to]: Edge) -> Edge {
    [to, from]
}

pub(crate) fn sorted([a, b]: Edge) -> Edge {
    [a.min(b), a.max(b)]
}

/// The points that some edges join. The edges then index those.
pub(crate) fn renumbered<'a>(
    points: &[DVec3],
    edges: impl Iterator<Item = &'a mut Edge>,
) -> Vec<DVec3> {
    let (mut used, mut numbers) = (Vec::new(), vec![None; points.len()]);
    for end in edges.flatten() {
        *end = *numbers[*end as usize].get_or_insert_with(|| {
            used.push(points[*end as usize]);
            used.len() as u32 - 1
        });
    }
    used
}

/// Drops each pair of edges that undo each other.
pub(crate) fn cancel(edges: &mut Vec<Edge>) {
    edges.sort_unstable_by_key(|&edge| sorted(edge));
    let left = edges.chunk_by(|&a, &b| sorted(a) == sorted(b));
    let left = left.flat_map(|same| {
        let edge = sorted(same[0]);
        let up = same.iter().filter(|&&it| it == edge).count();
        let down = same.len() - up;
        let edge = if up > down { edge } else { reversed(edge) };
        std::iter::repeat_n(edge, up.abs_diff(down))
    });
    *edges = left.collect();
}
