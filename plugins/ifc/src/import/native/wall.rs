//! A wall as a block, what is clipped from that, and the holes through it.

use corbel_kernel::{Aabb, tolerance};
use corbel_model::Range;
use glam::{DAffine3, DVec2, DVec3};

use super::{Hole, Void};
use crate::import::{
    file::Entity,
    geometry::{self, ALIGNED, Body, Cell, CutItem, Mesh, SAME_VOLUME},
    rounding::to_micrometre,
};

/// A wall that needs more than this is no easier to edit than its mesh.
const MOST_CLIPS: usize = 24;
const MOST_PLANES: usize = 160;
const MOST_PIECES: usize = 400;
/// Trying to do without each of a clip's planes takes time with the square of their number.
const MOST_PLANES_TRIED: usize = 8;

pub(in crate::import) struct WallShape<'a> {
    /// Upright, at elevation 0, with x along the wall.
    pub world_from_wall: DAffine3,
    /// The smallest box around it.
    pub block: Aabb,
    pub holes: Vec<Hole<'a>>,
    pub(super) clips: Vec<Cell>,
    pub(super) ends: [End; 2],
    pub(super) keeps_overlaps: bool,
}

/// Where a wall's line ends, and how.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct End {
    pub x: f64,
    pub butts: bool,
    /// Whether the wall stops at the end of its block, whatever it meets.
    pub is_fixed: bool,
}

impl<'a> WallShape<'a> {
    pub(in crate::import) fn of(
        wall: Entity<'_>,
        body: &Body<'_>,
        voids: &[Void<'a>],
    ) -> Option<Self> {
        let solids = CutItem::all(body)?;
        let meshes = solids
            .iter()
            .flat_map(CutItem::meshes)
            .chain(voids.iter().flat_map(|it| &it.meshes));
        wall.file.spend(meshes.map(geometry::effort).sum())?;
        let frame = body.world_from_object;
        let axis = geometry::axis(wall).map(|it| frame.transform_vector3(it).truncate());
        let attempt = |ahead: DVec2| Self::along(ahead.try_normalize()?, &solids, voids);
        axis.and_then(attempt).or_else(|| {
            let ahead = broadside(&solids)?.perp();
            attempt(ahead * ahead.dot(frame.matrix3.x_axis.truncate()).signum())
        })
    }

    fn along(ahead: DVec2, solids: &[CutItem], voids: &[Void<'a>]) -> Option<Self> {
        let origin = solids.first()?.stocks.first()?.points.first()?.with_z(0.0);
        let (x, y) = (ahead.extend(0.0), ahead.perp().extend(0.0));
        let world_from_wall = DAffine3::from_cols(x, y, DVec3::Z, origin);
        let wall_from_world = world_from_wall.inverse();
        let stocks = solids.iter().flat_map(|it| &it.stocks);
        let stocks = Vec::from_iter(stocks.map(|it| it.clone().placed(wall_from_world)));
        let whole = Cell::block(Aabb::around(
            stocks.iter().flat_map(|it| &it.points).copied(),
        )?);

        let mut waste = geometry::outside(&stocks, &whole)?;
        let mut pieces = remainder(vec![whole.clone()], &waste)?;
        let volume: f64 = stocks.iter().map(|it| it.volume().abs()).sum();
        ((volume_of(&pieces) / volume - 1.0).abs() < 2.0 * SAME_VOLUME).then_some(())?;
        for cutter in solids.iter().flat_map(|it| &it.cutters) {
            let cells = cutter.cells(&whole, wall_from_world)?;
            pieces = remainder(pieces, &cells)?;
            waste.extend(cells);
        }

        let mut block = Aabb::around(pieces.iter().flat_map(Cell::corners))?;
        (block.min.z, block.max.z) = (to_micrometre(block.min.z), to_micrometre(block.max.z));
        is_wall_like(block, &pieces).then_some(())?;
        let whole = Cell::block(block);
        let waste = Vec::from_iter(waste.iter().filter_map(|it| whole.within(it.cuts())));
        let (mut holes, mut recesses) = (Vec::new(), Vec::new());
        for void in voids {
            let mut cells = Vec::new();
            for mesh in &void.meshes {
                cells.extend(geometry::inside(
                    &mesh.clone().placed(wall_from_world),
                    &whole,
                )?);
            }
            let mut cells = geometry::merged(cells, &whole)?;
            cells.retain(|it| !void.is_reference || it.is_covered_by(&waste));
            Hole::keep_enclosed(void.entity, cells, &whole, &mut holes, &mut recesses);
        }

        let mut clips = Vec::new();
        for cell in waste {
            if !cell.is_covered_by(holes.iter().map(|it| &it.cell)) {
                match Hole::in_body(&cell, block) {
                    Some(hole) => holes.push(hole),
                    None => clips.push(cell),
                }
            }
        }
        // The holes may be moved or closed, so no clip may grow into them.
        pieces.extend(
            holes
                .iter()
                .map(|it| it.cell.clone())
                .filter(|it| !it.is_covered_by(&clips)),
        );
        let mut clips = simplified(clips, &whole, &pieces);
        clips.extend(recesses);
        let planes: usize = clips.iter().map(|it| it.cuts().count()).sum();
        let end = |x| End {
            x,
            butts: false,
            is_fixed: false,
        };
        (clips.len() <= MOST_CLIPS && planes <= MOST_PLANES).then(|| Self {
            world_from_wall,
            block,
            holes,
            clips,
            ends: [end(block.min.x), end(block.max.x)],
            keeps_overlaps: false,
        })
    }

    pub(in crate::import) fn thickness(&self) -> f64 {
        to_micrometre(self.block.size().y)
    }

    /// The point of its centre line that is so far along, in the model.
    pub(super) fn point(&self, x: f64) -> DVec2 {
        let point = DVec3::new(x, self.block.center().y, 0.0);
        self.world_from_wall.transform_point3(point).truncate()
    }

    pub(super) fn direction(&self) -> DVec2 {
        self.world_from_wall.matrix3.x_axis.truncate()
    }
}

/// The level normal that the most upright surface has.
fn broadside(solids: &[CutItem]) -> Option<DVec2> {
    const MOST_DIRECTIONS: usize = 200;
    let mut areas: Vec<DVec2> = Vec::new();
    for [a, b, c] in solids
        .iter()
        .flat_map(|it| &it.stocks)
        .flat_map(Mesh::corners)
    {
        let area = (b - a).cross(c - a);
        if area.z.abs() < ALIGNED * area.length() {
            let area = area.truncate();
            let is_parallel = |sum: &&mut DVec2| {
                sum.perp_dot(area).abs() < ALIGNED * sum.length() * area.length()
            };
            match areas.iter_mut().find(is_parallel) {
                Some(sum) => *sum += area * sum.dot(area).signum(),
                None => areas.push(area),
            }
            (areas.len() <= MOST_DIRECTIONS).then_some(())?;
        }
    }
    (areas.into_iter()).max_by(|a, b| a.length().total_cmp(&b.length()))
}

fn remainder(mut pieces: Vec<Cell>, waste: &[Cell]) -> Option<Vec<Cell>> {
    for cell in waste {
        pieces = pieces.into_iter().flat_map(|it| it.minus(cell)).collect();
        (pieces.len() <= MOST_PIECES).then_some(())?;
    }
    Some(pieces)
}

fn volume_of(pieces: &[Cell]) -> f64 {
    pieces.iter().map(Cell::volume).sum()
}

/// Whether it has two flat faces with the wall between them, as one that bends or leans has not.
fn is_wall_like(block: Aabb, pieces: &[Cell]) -> bool {
    let size = block.size();
    let [right, left] = [(block.min.y, -1.0), (block.max.y, 1.0)].map(|(y, side)| {
        let faces = pieces.iter().flat_map(|it| &it.faces);
        let flush = faces.filter(|it| {
            it.plane.normal.abs_diff_eq(DVec3::Y * side, ALIGNED)
                && (it.corners.iter()).all(|it| (it.y - y).abs() <= tolerance::JOIN)
        });
        flush.map(|it| it.area()).sum::<f64>()
    });
    let (least, most) = (left.min(right), left.max(right));
    size.x > 2.0 * tolerance::JOIN
        && size
            .to_array()
            .iter()
            .all(|&it| Range::SIZE.contains(to_micrometre(it)))
        && block.min.z.abs().max(block.max.z.abs()) < Range::OFFSET.max / 2.0
        && least > most / 4.0
        && volume_of(pieces) > 0.75 * size.y * least
}

/// Clips that take as much with fewer planes: a gable's halves need not stop at its ridge.
fn simplified(mut clips: Vec<Cell>, whole: &Cell, pieces: &[Cell]) -> Vec<Cell> {
    for clip in &mut clips {
        let mut planes = Vec::from_iter(clip.cuts());
        if !(2..=MOST_PLANES_TRIED).contains(&planes.len()) {
            continue;
        }
        for index in (0..planes.len()).rev() {
            let plane = planes.remove(index);
            let bites = |piece: &Cell| piece.within(planes.iter().copied()).is_some();
            if pieces.iter().any(bites) {
                planes.insert(index, plane);
            }
        }
        if let Some(wider) = whole.within(planes) {
            *clip = wider;
        }
    }
    for index in (0..clips.len()).rev() {
        let clip = clips.remove(index);
        if !clip.is_covered_by(&clips) {
            clips.insert(index, clip);
        }
    }
    clips
}
