//! Closes meshes that are solids but for how they were written, so that they have a volume and
//! can be cut.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::{FLUSH, Mesh};

/// Every loose edge is tried against every loose vertex.
const MOST_LOOSE_EDGES: usize = 2000;

/// The triangles along each edge, each with whether it walks the edge from its lower vertex.
type TrianglesByEdge = FxHashMap<[u32; 2], Vec<(usize, bool)>>;

impl Mesh {
    /// Whether every edge is walked as often one way as the other.
    pub(crate) fn is_closed(&self) -> bool {
        let walks = || self.triangles.iter().flat_map(|&it| sides(it));
        let key = |[from, to]: [u32; 2]| u64::from(from) << 32 | u64::from(to);
        let mut there = Vec::from_iter(walks().map(key));
        let mut back = Vec::from_iter(walks().map(|[from, to]| key([to, from])));
        there.sort_unstable();
        back.sort_unstable();
        there == back
    }

    /// The same surface, welded, and closed if that takes no new area.
    pub(super) fn mended(self) -> Self {
        let mesh = self.welded();
        if mesh.is_closed() {
            return mesh;
        }
        let mut mended = mesh.clone();
        mended.split_loose_edges();
        mended.face_one_way();
        if mended.is_closed() { mended } else { mesh }
    }

    fn hinges(&self) -> TrianglesByEdge {
        let mut hinges = TrianglesByEdge::default();
        for (index, &triangle) in self.triangles.iter().enumerate() {
            for [from, to] in sides(triangle) {
                let edge = [from.min(to), from.max(to)];
                hinges.entry(edge).or_default().push((index, from < to));
            }
        }
        hinges
    }

    /// Gives an edge a vertex wherever a neighbouring face has a corner on it.
    fn split_loose_edges(&mut self) {
        let hinges = self.hinges();
        let loose = hinges.iter().filter(|(_, users)| users.len() % 2 == 1);
        let loose = Vec::from_iter(loose.map(|(&edge, _)| edge));
        if loose.len() > MOST_LOOSE_EDGES {
            return;
        }
        let mut vertices = loose.concat();
        vertices.sort_unstable();
        vertices.dedup();
        let mut stops: FxHashMap<[u32; 2], Vec<u32>> = FxHashMap::default();
        for edge in loose {
            let [from, to] = edge.map(|it| self.points[it as usize]);
            let on_edge = |&it: &u32| Some((fraction(self.points[it as usize], from, to)?, it));
            let mut found = Vec::from_iter(vertices.iter().filter_map(on_edge));
            found.sort_by(|a, b| a.0.total_cmp(&b.0));
            if !found.is_empty() {
                stops.insert(edge, found.into_iter().map(|it| it.1).collect());
            }
        }
        for triangle in std::mem::take(&mut self.triangles) {
            let mut ring = Vec::new();
            for [from, to] in sides(triangle) {
                ring.push(from);
                let between = stops.get(&[from.min(to), from.max(to)]);
                let start = ring.len();
                ring.extend(between.into_iter().flatten());
                if from > to {
                    ring[start..].reverse();
                }
            }
            if ring.len() == 3 {
                self.triangles.push(triangle);
                continue;
            }
            let corners = triangle.map(|it| self.points[it as usize]);
            let centre = self.points.len() as u32;
            self.points.push(corners.iter().sum::<DVec3>() / 3.0);
            let fan = ring.iter().zip(ring.iter().cycle().skip(1));
            self.triangles.extend(fan.map(|(&a, &b)| [a, b, centre]));
        }
    }

    /// Turns triangles to face as most of those that they are connected to do.
    fn face_one_way(&mut self) {
        let hinges = self.hinges();
        let mut turns: Vec<Option<bool>> = vec![None; self.triangles.len()];
        for seed in 0..self.triangles.len() {
            if turns[seed].is_some() {
                continue;
            }
            turns[seed] = Some(false);
            let (mut patch, mut visited) = (vec![seed], 0);
            while let Some(&index) = patch.get(visited) {
                visited += 1;
                for [from, to] in sides(self.triangles[index]) {
                    if let [a, b] = hinges[&[from.min(to), from.max(to)]][..] {
                        let other = if a.0 == index { b.0 } else { a.0 };
                        if turns[other].is_none() {
                            turns[other] = turns[index].map(|it| it != (a.1 == b.1));
                            patch.push(other);
                        }
                    }
                }
            }
            let turned = patch.iter().filter(|&&it| turns[it] == Some(true)).count();
            let is_minority = Some(2 * turned <= patch.len());
            for index in patch.into_iter().filter(|&it| turns[it] == is_minority) {
                self.triangles[index].swap(1, 2);
            }
        }
    }
}

fn sides([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// How far from one end of a line to the other a point is, if it lies between them.
fn fraction(point: DVec3, from: DVec3, to: DVec3) -> Option<f64> {
    let along = to - from;
    let fraction = (point - from).dot(along) / along.length_squared();
    let is_between = fraction > 0.0 && fraction < 1.0 && point != to;
    (is_between && point.distance(from + along * fraction) < FLUSH / 10.0).then_some(fraction)
}
