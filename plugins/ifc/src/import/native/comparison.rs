//! Measures a wall as it was built against the file's, along lines through both.

use corbel_kernel::{Aabb, tolerance};
use corbel_scene::Body;
use glam::{DVec2, DVec3, Vec3Swizzles};

use super::WallShape;
use crate::import::geometry::Cell;

/// How far a joined wall may be from the file's, along any line through it.
pub(super) const DEVIATION: f64 = 2e-3;

/// From where to where along a wall.
type Span = [f64; 2];

/// How a wall as it was built compares with the file's.
pub(super) struct Comparison {
    /// Whether they differ at the start, at the end, and between.
    pub differs: [bool; 3],
    /// For each clip, whether the joins have left it anything to do.
    pub needs_clip: Vec<bool>,
}

impl Comparison {
    pub(super) fn of(wall: &WallShape<'_>, body: Option<&Body>) -> Self {
        let mut comparison = Self {
            differs: [false; 3],
            needs_clip: vec![true; wall.clips.len()],
        };
        if wall.is_alone() {
            return comparison;
        }
        let mut triangles = Vec::new();
        for (body, piece) in body
            .iter()
            .flat_map(|body| body.pieces.iter().map(move |it| (body, it)))
        {
            let (frame, mesh) = (
                wall.world_from_wall.inverse() * body.world_from_local,
                piece.solid.mesh(),
            );
            let corner = |vertex: u32| frame.transform_point3(mesh.positions()[vertex as usize]);
            triangles.extend(mesh.triangles().iter().map(|it| it.map(corner)));
        }
        let block = wall.block;
        let whole = vec![[block.min.x, block.max.x]];
        let zone = (2.0 * wall.thickness()).max(0.5).min(block.size().x / 2.0);
        // For each clip, the most that it takes from the block, and from the wall as built.
        let mut taken = vec![[0.0_f64; 2]; wall.clips.len()];
        for line in lines(wall, &triangles) {
            let built = within(&triangles, line);
            for (clip, taken) in wall.clips.iter().zip(&mut taken) {
                if let Some(cut) = crossing(clip, line) {
                    for (spans, most) in [&whole, &built].into_iter().zip(taken) {
                        let each = spans.iter().map(|it| it[1].min(cut[1]) - it[0].max(cut[0]));
                        *most = each.fold(*most, f64::max);
                    }
                }
            }
            let (theirs, ours) = (wall.spans(line, whole.clone()), wall.spans(line, built));
            let only = |a: &Vec<Span>, b: &Vec<Span>| b.iter().copied().fold(a.clone(), without);
            for [from, to] in [only(&theirs, &ours), only(&ours, &theirs)].concat() {
                if to - from > DEVIATION {
                    comparison.differs[0] |= from < block.min.x + zone;
                    comparison.differs[1] |= to > block.max.x - zone;
                    comparison.differs[2] = true;
                }
            }
        }
        let is_needed =
            |[of_block, of_built]: [f64; 2]| of_block <= DEVIATION || of_built > DEVIATION / 2.0;
        comparison.needs_clip = taken.into_iter().map(is_needed).collect();
        comparison
    }
}

/// The y and z of lines along a wall: near each face and between, at both ends of each band of its
/// height. Odd fractions keep them off the edges of triangles.
fn lines(wall: &WallShape<'_>, triangles: &[[DVec3; 3]]) -> impl Iterator<Item = DVec2> {
    let corners = wall.clips.iter().flat_map(Cell::corners);
    let corners = corners.chain(triangles.as_flattened().iter().copied());
    let Aabb { min, max } = wall.block;
    let mut heights = Vec::from_iter(corners.chain([min, max]).map(|it| it.z));
    heights.sort_by(f64::total_cmp);
    heights.dedup_by(|above, below| *above - *below < DEVIATION);
    let bands = heights.windows(2);
    let heights = bands.flat_map(|it| [0.0317, 0.9643].map(|part| it[0] + (it[1] - it[0]) * part));
    let across = [0.0113, 0.2591, 0.5171, 0.7457, 0.9871].map(|it| min.y + (max.y - min.y) * it);
    (Vec::from_iter(heights).into_iter()).flat_map(move |z| across.map(|y| DVec2::new(y, z)))
}

/// Where a line is inside a closed mesh.
fn within(triangles: &[[DVec3; 3]], line: DVec2) -> Vec<Span> {
    let hit = |corners: &[DVec3; 3]| {
        let [a, b, c] = corners.map(|it| it.yz() - line);
        let weights = DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
        let is_inside = weights.min_element() > 0.0 || weights.max_element() < 0.0;
        is_inside.then(|| weights.dot(corners.map(|it| it.x).into()) / weights.element_sum())
    };
    let mut hits = Vec::from_iter(triangles.iter().filter_map(hit));
    hits.sort_by(f64::total_cmp);
    hits.as_chunks().0.into()
}

/// Where a line is inside a clip, which reaches as far beyond the block as its planes allow.
fn crossing(clip: &Cell, line: DVec2) -> Option<Span> {
    let [mut from, mut to] = [f64::NEG_INFINITY, f64::INFINITY];
    for plane in clip.cuts() {
        let distance = plane.distance(DVec3::new(0.0, line.x, line.y));
        match plane.normal.x {
            rate if rate > tolerance::PARALLEL => to = to.min(-distance / rate),
            rate if rate < -tolerance::PARALLEL => from = from.max(-distance / rate),
            _ => (distance <= 0.0).then_some(())?,
        }
    }
    (from < to).then_some([from, to])
}

fn without(spans: Vec<Span>, [from, to]: Span) -> Vec<Span> {
    let parts = (spans.into_iter()).flat_map(|[a, b]| [[a, b.min(from)], [a.max(to), b]]);
    parts.filter(|[a, b]| a < b).collect()
}

impl WallShape<'_> {
    /// What the clips leave of some spans of a line along the wall.
    pub(super) fn spans(&self, line: DVec2, spans: Vec<Span>) -> Vec<Span> {
        let cuts = self.clips.iter().filter_map(|it| crossing(it, line));
        cuts.fold(spans, without)
    }
}
