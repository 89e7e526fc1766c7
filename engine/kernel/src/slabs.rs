//! Solids that lie between two planes over each part of a plan, as a roof does.
//!
//! Above each vertex of the plan is a column of the heights at which planes pass. Upright faces
//! take in every height of their columns, so the surface is closed however the planes meet.

use std::collections::BTreeMap;
use std::{iter, mem};

use glam::{DVec2, DVec3};

use crate::mesh::MeshBuilder;
use crate::plan::{self, Arrangement};
use crate::tolerance::{LENGTH, SEAM};
use crate::tree::FaceId;
use crate::{Mesh, Profile};

/// Heights this close are one. Planes that meet within a seam in plan differ by some seams.
const LEVEL: f64 = 8.0 * SEAM;

/// A plane that is not upright.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Incline {
    /// One of its points.
    pub origin: DVec3,
    /// How far it rises in a metre along x, and along y.
    pub gradient: DVec2,
}

impl Incline {
    /// The level plane at this height.
    pub fn level(height: f64) -> Self {
        Self {
            origin: DVec3::Z * height,
            gradient: DVec2::ZERO,
        }
    }

    /// Its height above a point in plan.
    pub fn height_at(&self, point: DVec2) -> f64 {
        self.origin.z + self.gradient.dot(point - self.origin.truncate())
    }

    /// The same plane, moved.
    #[must_use]
    pub fn moved(mut self, by: DVec3) -> Self {
        self.origin += by;
        self
    }

    /// Its area over each square metre of plan.
    pub fn stretch(&self) -> f64 {
        self.gradient.length().hypot(1.0)
    }
}

/// What lies between two planes over a polygon. See [`Recipe::slabs`](crate::Recipe::slabs).
#[derive(Clone, Debug, PartialEq)]
pub struct Slab {
    /// The last part of its faces' names.
    pub name: String,
    /// Its plan, either way round.
    pub outline: Vec<DVec2>,
    /// Its bottom, and its top, which is nowhere below that.
    pub planes: [Incline; 2],
}

impl Slab {
    pub(crate) fn is_inverted(&self) -> bool {
        let [bottom, top] = self.planes;
        (self.outline.iter()).any(|&at| bottom.height_at(at) - top.height_at(at) > LEVEL)
    }
}

/// An edge of the plan.
#[derive(Clone, Copy)]
struct PlanEdge {
    ends: [u32; 2],
    /// The slabs on its left and right.
    slabs: [Option<usize>; 2],
    /// The side of the footprint that it lies along.
    side: Option<usize>,
}

struct SlabMesher<'a> {
    slabs: &'a [Slab],
    points: Vec<DVec2>,
    seams: Vec<PlanEdge>,
    /// For each point, the heights of its vertices from the lowest up, and the number of that one.
    columns: Vec<(Vec<f64>, u32)>,
    positions: Vec<DVec3>,
}

/// A face's name, and a flat part of it with its outward normal.
type Patch = (String, DVec3, Vec<[u32; 3]>);

/// The surface, or `None` if the slabs make no closed one.
pub(crate) fn mesh(footprint: &Profile, slabs: &[Slab]) -> Option<Mesh> {
    let mut builder = SlabMesher::new(footprint, slabs)?;
    builder.raise_columns();
    builder.split_at_crossings();
    builder.raise_columns();
    let mut patches = builder.caps()?;
    patches.extend((builder.seams.iter()).flat_map(|seam| builder.uprights(seam, footprint)));
    let mut surface = MeshBuilder::new(builder.positions);
    for (face, (_, normal, triangles)) in (0..).zip(&patches) {
        surface.add_flat_unchecked(FaceId(face), *normal, triangles);
    }
    surface.finish_named(|face, name| name.push_str(&patches[face.0 as usize].0))
}

impl<'a> SlabMesher<'a> {
    fn new(footprint: &Profile, slabs: &'a [Slab]) -> Option<Self> {
        let outlines = slabs.iter().map(|it| &it.outline[..]);
        let loops = iter::once(footprint.corners()?).chain(outlines);
        let arrangement = Arrangement::new(loops.map(|it| it.iter().copied()))?;
        let slab = |loops: &[u32]| loops.iter().find_map(|&it| (it as usize).checked_sub(1));
        let seams = arrangement.edges().map(|edge| PlanEdge {
            ends: edge.ends,
            slabs: [edge.left, edge.right].map(slab),
            side: edge.side_of(0),
        });
        Some(Self {
            slabs,
            points: arrangement.points().into(),
            seams: seams.filter(|it| it.slabs[0] != it.slabs[1]).collect(),
            columns: Vec::new(),
            positions: Vec::new(),
        })
    }

    fn planes(&self, seam: &PlanEdge) -> impl Iterator<Item = &'a Incline> + use<'a> {
        let slabs = self.slabs;
        (seam.slabs.into_iter().flatten()).flat_map(move |it| &slabs[it].planes)
    }

    fn raise_columns(&mut self) {
        let mut heights = vec![Vec::new(); self.points.len()];
        for seam in &self.seams {
            for end in seam.ends.map(|it| it as usize) {
                heights[end].extend(self.planes(seam).map(|it| it.height_at(self.points[end])));
            }
        }
        self.positions.clear();
        let columns = heights
            .into_iter()
            .zip(&self.points)
            .map(|(mut all, point)| {
                all.sort_by(f64::total_cmp);
                let column = Vec::from_iter(all.chunk_by(|a, b| b - a <= LEVEL).map(|it| it[0]));
                let first = self.positions.len() as u32;
                (self.positions).extend(column.iter().map(|&it| point.extend(it)));
                (column, first)
            });
        self.columns = columns.collect();
    }

    /// The vertex at which a plane passes over a point.
    fn vertex(&self, point: u32, plane: &Incline) -> u32 {
        let (column, first) = &self.columns[point as usize];
        let height = plane.height_at(self.points[point as usize]);
        first + column.partition_point(|&it| it <= height).saturating_sub(1) as u32
    }

    /// Breaks each seam where a plane on one side of it passes one on the other.
    fn split_at_crossings(&mut self) {
        for seam @ PlanEdge { ends, .. } in mem::take(&mut self.seams) {
            let [from, to] = ends.map(|it| self.points[it as usize]);
            let mut crossings = Vec::new();
            for (a, b) in (self.planes(&seam)).flat_map(|a| self.planes(&seam).map(move |b| (a, b)))
            {
                if self.vertex(ends[0], a) < self.vertex(ends[0], b)
                    && self.vertex(ends[1], a) > self.vertex(ends[1], b)
                {
                    let [start, end] = [from, to].map(|it| a.height_at(it) - b.height_at(it));
                    crossings.push(start / (start - end));
                }
            }
            crossings.sort_by(f64::total_cmp);
            crossings.dedup_by(|b, a| (*b - *a) * from.distance(to) <= LENGTH);
            let first = self.points.len() as u32;
            (self.points).extend(crossings.iter().map(|&it| from.lerp(to, it)));
            let mut start = ends[0];
            for end in (first..self.points.len() as u32).chain([ends[1]]) {
                let ends = [mem::replace(&mut start, end), end];
                self.seams.push(PlanEdge { ends, ..seam });
            }
        }
    }

    fn caps(&self) -> Option<Vec<Patch>> {
        let mut borders: BTreeMap<usize, Vec<[u32; 2]>> = BTreeMap::new();
        for seam in &self.seams {
            let [from, to] = seam.ends;
            for (slab, edge) in seam.slabs.into_iter().zip([[from, to], [to, from]]) {
                slab.into_iter()
                    .for_each(|it| borders.entry(it).or_default().push(edge));
            }
        }
        let mut patches = Vec::new();
        for (slab, border) in borders {
            let Slab { name, planes, .. } = &self.slabs[slab];
            let triangles = plan::triangulate(&self.points, &border)?;
            for (plane, cap, facing) in [(&planes[0], "start", -1.0), (&planes[1], "end", 1.0)] {
                let lifted = triangles.iter().map(|&[a, b, c]| {
                    let corners = if facing > 0.0 { [a, b, c] } else { [c, b, a] };
                    corners.map(|it| self.vertex(it, plane))
                });
                let normal = (-plane.gradient).extend(1.0).normalize() * facing;
                patches.push((format!("cap.{cap}.{name}"), normal, lifted.collect()));
            }
        }
        Some(patches)
    }

    /// The faces over a seam, wherever there is matter on just one side of it.
    fn uprights(&self, seam: &PlanEdge, footprint: &Profile) -> Vec<Patch> {
        let line = |plane: &Incline| seam.ends.map(|end| self.vertex(end, plane));
        let mut lines = Vec::from_iter(self.planes(seam).map(line));
        lines.sort_unstable();
        lines.dedup();
        let [from, to] = seam.ends.map(|it| self.points[it as usize]);
        let rightward = -(to - from).perp().normalize().extend(0.0);
        let band = |pair: &[[u32; 2]]| {
            let fills = |&slab: &usize| {
                let [bottom, top] = self.slabs[slab].planes.each_ref().map(line);
                bottom <= pair[0] && pair[1] <= top
            };
            let mut triangles = ladder(pair[0], pair[1]);
            let (slab, normal) = match seam.slabs.map(|it| it.filter(fills)) {
                [Some(left), None] => (left, rightward),
                [None, Some(right)] => {
                    triangles.iter_mut().for_each(|it| it.reverse());
                    (right, -rightward)
                }
                _ => return None,
            };
            let name = match seam.side {
                Some(side) => format!("side.{}", footprint.edge_name(side)),
                None => format!("step.{}", self.slabs[slab].name),
            };
            Some((name, normal, triangles))
        };
        lines.windows(2).filter_map(band).collect()
    }
}

/// Triangles between two columns' runs of vertices, facing to the right of the way between them.
fn ladder([from_low, to_low]: [u32; 2], [from_high, to_high]: [u32; 2]) -> Vec<[u32; 3]> {
    let far = (to_low..to_high).map(|it| [from_low, it, it + 1]);
    let near = (from_low..from_high).map(|it| [it, to_high, it + 1]);
    far.chain(near).collect()
}
