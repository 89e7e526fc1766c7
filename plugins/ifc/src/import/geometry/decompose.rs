//! Breaks solids, or the space around them, into few convex cells. It gives up on intricate ones.

use std::f64::consts::TAU;

use corbel_kernel::Aabb;
use glam::{DAffine3, DVec3};

use super::{Cell, Cutter, FLUSH, Mesh, Plane, mesh::triangulate};

const MOST_TRIANGLES: usize = 1200;
const MOST_SPLITS: usize = 300;
const MOST_CELLS: usize = 48;

impl Cutter {
    /// The cells of a block that it fills, where the block is in a frame of its own.
    pub(crate) fn cells(&self, block: &Cell, local_from_world: DAffine3) -> Option<Vec<Cell>> {
        let (plane, boundary) = match self {
            Self::Mesh(mesh) => return inside(&mesh.clone().placed(local_from_world), block),
            Self::HalfSpace(plane, boundary) => (plane.placed(local_from_world), boundary),
        };
        let half = block.within([plane]);
        let (Some(half), Some((frame, corners))) = (&half, boundary) else {
            return Some(Vec::from_iter(half));
        };
        let frame = local_from_world * *frame;
        let mut ring = Vec::from_iter(corners.iter().map(|it| it.truncate()));
        ring.dedup_by(|a, b| a.abs_diff_eq(*b, FLUSH));
        if matches!(ring[..], [first, .., last] if first.abs_diff_eq(last, FLUSH)) {
            ring.pop();
        }
        let cells = triangulate(&vec![ring.clone()])?
            .into_iter()
            .filter_map(|triangle| {
                let [a, b, c] =
                    triangle.map(|it| frame.transform_point3(ring[it as usize].extend(0.0)));
                let side = |from: DVec3, to: DVec3, opposite: DVec3| {
                    let normal = (to - from).cross(frame.matrix3.z_axis).try_normalize()?;
                    let plane = Plane::through(from, normal);
                    Some(if plane.distance(opposite) > 0.0 {
                        plane.reversed()
                    } else {
                        plane
                    })
                };
                half.within([side(a, b, c)?, side(b, c, a)?, side(c, a, b)?])
            });
        merged(cells.collect(), block)
    }
}

/// What it may take to break up a mesh, in the steps of a file's allowance.
pub(crate) fn effort(mesh: &Mesh) -> usize {
    mesh.triangles.len().min(MOST_TRIANGLES).pow(2) / 50
}

/// The cells of `block` that a solid fills.
pub(crate) fn inside(solid: &Mesh, block: &Cell) -> Option<Vec<Cell>> {
    let overlaps = |(a, b): (Aabb, _)| a.intersects(&b);
    if !solid.bounds().zip(block.bounds()).is_some_and(overlaps) {
        return Some(Vec::new());
    }
    let solids = std::slice::from_ref(solid);
    let (hull, dents) = planes(solids)?;
    match block.within(hull) {
        Some(cell) if !dents.is_empty() => merged(partition(cell, dents, solids, true)?, block),
        convex => Some(Vec::from_iter(convex)),
    }
}

/// The cells of `block` that none of the solids fills. They may overlap.
pub(crate) fn outside(solids: &[Mesh], block: &Cell) -> Option<Vec<Cell>> {
    let (hull, dents) = planes(solids)?;
    let beyond = hull.iter().filter_map(|it| block.within([it.reversed()]));
    let mut cells = Vec::from_iter(beyond);
    if !dents.is_empty() {
        let mut hull = block.within(hull)?;
        // What lies beyond the hull is taken already, so a hollow need not stop there.
        hull.faces.iter_mut().for_each(|it| it.is_cut = false);
        let hollows = merged(partition(hull.clone(), dents, solids, false)?, &hull)?;
        cells.extend(hollows.iter().filter_map(|it| block.within(it.cuts())));
    }
    (cells.len() <= MOST_CELLS).then_some(cells)
}

/// A triangle, or the part of it that is in some cell.
type Dent = (Plane, Vec<DVec3>);

/// The planes of the solids' faces that have everything behind them, and the other triangles.
fn planes(solids: &[Mesh]) -> Option<(Vec<Plane>, Vec<Dent>)> {
    let measured = |corners: [DVec3; 3]| {
        let [a, b, c] = corners;
        let (area, longest) = ((b - a).cross(c - a), a.distance(b).max(a.distance(c)));
        (area.length() > FLUSH * longest).then_some((area, corners))
    };
    let count: usize = solids.iter().map(|it| it.triangles.len()).sum();
    (count <= MOST_TRIANGLES).then_some(())?;
    let mut triangles = Vec::from_iter(solids.iter().flat_map(Mesh::corners).filter_map(measured));
    // The largest triangles tell the planes best.
    triangles.sort_by(|a, b| b.0.length_squared().total_cmp(&a.0.length_squared()));
    let (mut hull, mut dents) = (Vec::<Plane>::new(), Vec::new());
    for (area, corners) in triangles {
        let holds = |plane: &Plane| corners.iter().all(|&it| plane.distance(it).abs() <= FLUSH);
        if hull.iter().any(holds) {
            continue;
        }
        let plane = Plane::through(corners[0], area.normalize());
        match plane.span(solids.iter().flat_map(|it| &it.points).copied()) {
            // A film has nothing behind both of its sides.
            (low, high) if low >= -FLUSH && high <= FLUSH => {
                return Some((vec![plane, plane.reversed()], Vec::new()));
            }
            (_, high) if high <= FLUSH => hull.push(plane),
            (low, _) if low >= -FLUSH => hull.push(plane.reversed()),
            _ => dents.push((plane, corners.into())),
        }
    }
    (!hull.is_empty() || !dents.is_empty()).then_some((hull, dents))
}

/// Splits a cell until no dent runs through a piece, and keeps those inside the solids, or outside.
fn partition(cell: Cell, dents: Vec<Dent>, solids: &[Mesh], is_inside: bool) -> Option<Vec<Cell>> {
    let (mut open, mut kept) = (vec![(cell, dents)], Vec::new());
    for _ in 0..MOST_SPLITS {
        let Some((cell, mut dents)) = open.pop() else {
            return Some(kept);
        };
        // Upright slices first, which leaves a row of windows whole.
        let across = |index: &usize| dents[*index].0.normal.x.abs();
        let Some(index) = (0..dents.len()).max_by(|a, b| across(a).total_cmp(&across(b))) else {
            let centre = cell.centre();
            if solids.iter().any(|it| encloses(it, centre)) == is_inside {
                kept.push(cell);
            }
            continue;
        };
        let (plane, _) = dents.swap_remove(index);
        for side in [plane, plane.reversed()] {
            let reaching = dents.iter().filter_map(|(own, corners)| {
                let is_behind = side.span(corners.iter().copied()).0 < -FLUSH;
                is_behind.then(|| (*own, side.clip(corners, &mut Vec::new())))
            });
            open.extend(cell.within([side]).map(|it| (it, reaching.collect())));
        }
    }
    None
}

/// Whether a surface winds round a point, going by the solid angle that it fills there.
fn encloses(mesh: &Mesh, point: DVec3) -> bool {
    let half_angle = |corners: [DVec3; 3]| {
        let [a, b, c] = corners.map(|it| (it - point).normalize_or_zero());
        a.dot(b.cross(c))
            .atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
    };
    (mesh.corners().map(half_angle).sum::<f64>() / TAU).abs() > 0.5
}

/// The same space in as few cells as joining pairs of them gives.
pub(crate) fn merged(cells: Vec<Cell>, block: &Cell) -> Option<Vec<Cell>> {
    (cells.len() <= MOST_SPLITS).then_some(())?;
    let mut done: Vec<Cell> = Vec::new();
    for mut cell in cells {
        while let Some((index, both)) =
            (done.iter().enumerate()).find_map(|(at, it)| Some((at, union(it, &cell, block)?)))
        {
            done.remove(index);
            cell = both;
        }
        done.push(cell);
    }
    (done.len() <= MOST_CELLS).then_some(done)
}

/// The two as one, if that is convex.
fn union(a: &Cell, b: &Cell, block: &Cell) -> Option<Cell> {
    (a.bounds()?.grown(FLUSH).intersects(&b.bounds()?)).then_some(())?;
    let holding = |of: &Cell, other: &Cell| {
        Vec::from_iter(of.cuts().filter(|it| it.span(other.corners()).1 <= FLUSH))
    };
    let both = block.within([holding(a, b), holding(b, a)].concat())?;
    both.is_covered_by([a, b]).then_some(both)
}
