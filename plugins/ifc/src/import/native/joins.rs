//! Makes imported walls meet as drawn ones do, wherever that leaves their shapes as they are.
//!
//! Each end is taken to where its centre line crosses its neighbour's, so that the two hold on to
//! each other. The walls are then built in a scratch project and measured against the file's. An end
//! that the join rules shape otherwise is fixed, and a wall that still differs keeps its overlaps.

use corbel_elements::{Level, Wall, WallType};
use corbel_kernel::{Aabb, tolerance};
use corbel_model::{Id, Result};
use corbel_scene::{Body, Command, Contract, Engine, ProjectRef};
use glam::{DVec2, Vec3Swizzles};
use rayon::prelude::*;
use rstar::{
    RTree,
    primitives::{GeomWithData, Rectangle},
};
use rustc_hash::FxHashSet;
use serde_json::json;

use super::{
    WallShape,
    comparison::{Comparison, DEVIATION},
    wall::End,
};
use crate::import::{entries::entry, geometry::FLUSH, trial};

/// Fixing one end may spoil the join of the next, but hardly ever more often than this.
const MOST_ROUNDS: usize = 6;
/// Below this sine, walls run along each other and cannot be said to cross.
const PARALLEL: f64 = 0.05;
/// A wall that touches more than this is in a heap of copies, which would take too long to join.
const MOST_NEIGHBOURS: usize = 400;
/// One that runs through more than this keeps its overlaps without being tried.
const MOST_OVERLAPS: usize = 8;

pub(in crate::import) fn join(walls: &mut [&mut WallShape<'_>]) -> Result<()> {
    if walls.is_empty() {
        return Ok(());
    }
    meet(walls);
    let mut engine = trial::engine()?;
    for round in 1.. {
        let mut comparisons = compare(&mut engine, walls, &FxHashSet::default())?;
        // A wall that yields to another keeps what the other's clips take, so those are tried too.
        let cutters = clipped_cutters(engine.project(), walls);
        if are_all_alike(&comparisons) && !cutters.is_empty() {
            let with_clips = compare(&mut engine, walls, &cutters)?;
            if !are_all_alike(&with_clips) {
                comparisons = with_clips;
            }
        }
        if are_all_alike(&comparisons) {
            for (wall, comparison) in walls.iter_mut().zip(comparisons) {
                let mut is_needed = comparison.needs_clip.into_iter();
                wall.clips.retain(|_| is_needed.next() != Some(false));
            }
            break;
        }
        for (wall, comparison) in walls.iter_mut().zip(comparisons) {
            match round < MOST_ROUNDS {
                true => wall.give_up(comparison.differs),
                false => wall.stand_alone(),
            }
        }
        if round >= MOST_ROUNDS {
            break;
        }
    }
    Ok(())
}

/// Builds the walls, and measures each against the file's. Only the `clipped` get their clips.
fn compare(
    engine: &mut Engine,
    walls: &[&mut WallShape<'_>],
    clipped: &FxHashSet<Id>,
) -> Result<Vec<Comparison>> {
    engine.project_mut().preview(&insertion(walls, clipped))?;
    let project = engine.project();
    let judge = |(index, wall): (usize, &&mut WallShape<'_>)| {
        Comparison::of(wall, project.get::<Body>(wall_id(index)))
    };
    Ok(walls.par_iter().enumerate().map(judge).collect())
}

fn are_all_alike(comparisons: &[Comparison]) -> bool {
    comparisons.iter().all(|it| it.differs == [false; 3])
}

/// The walls that have clips, and that are cut from others.
fn clipped_cutters(project: ProjectRef<'_>, walls: &[&mut WallShape<'_>]) -> FxHashSet<Id> {
    let bodies = (0..walls.len()).filter_map(|index| project.get::<Body>(wall_id(index)));
    let cutters = FxHashSet::from_iter(bodies.flat_map(|it| it.cut_by.iter().copied()));
    let clipped = (0..walls.len()).filter(|&index| !walls[index].clips.is_empty());
    (clipped.map(wall_id).filter(|it| cutters.contains(it))).collect()
}

/// Takes each end to the wall that it meets.
fn meet(walls: &mut [&mut WallShape<'_>]) {
    let boxed = |(index, wall): (usize, &&mut WallShape<'_>)| {
        let [a, b] = wall.ends.map(|it| wall.point(it.x));
        let margin = wall.thickness() + tolerance::JOIN;
        let min = (a.min(b) - margin).extend(wall.block.min.z + FLUSH);
        let max = (a.max(b) + margin).extend(wall.block.max.z - FLUSH);
        GeomWithData::new(
            Rectangle::from_corners(min.to_array(), max.to_array()),
            index,
        )
    };
    let tree = RTree::bulk_load(walls.iter().enumerate().map(boxed).collect());
    let ends = walls.par_iter().enumerate().map(|(index, wall)| {
        let envelope = rstar::RTreeObject::envelope(&boxed((index, wall)));
        let near = tree.locate_in_envelope_intersecting(envelope);
        let near = near
            .filter(|it| it.data != index)
            .map(|it| &*walls[it.data]);
        let near = Vec::from_iter(near.take(MOST_NEIGHBOURS));
        let overlaps = near.iter().filter(|it| wall.runs_through(it)).count();
        (near.len() < MOST_NEIGHBOURS && overlaps <= MOST_OVERLAPS)
            .then(|| [0, 1].map(|end| wall.node(end, &near)))
    });
    let ends: Vec<_> = ends.collect();
    for (wall, ends) in walls.iter_mut().zip(ends) {
        match ends {
            Some(ends) if ends[1].x - ends[0].x > 2.0 * tolerance::JOIN => wall.ends = ends,
            Some(_) => {}
            None => wall.stand_alone(),
        }
    }
}

fn wall_id(index: usize) -> Id {
    Id::from_u128(index as u128)
}

/// The command that makes the walls, without their holes, on one level.
fn insertion(walls: &[&mut WallShape<'_>], clipped: &FxHashSet<Id>) -> Command {
    let level = Id::from_u128(u128::MAX);
    let mut types = std::collections::BTreeMap::new();
    let mut entries = vec![entry(level, Level::KIND, json!({"elevation": 0.0}))];
    // A wall that stands alone has its shape, and no effect on any other but as a host.
    for (index, wall) in walls.iter().enumerate().filter(|(_, it)| !it.is_alone()) {
        let id = Id::from_u128(1 << 64 | u128::from(wall.thickness().to_bits()));
        types.insert(id, wall.thickness());
        let mut params = wall.params(0.0);
        (params["type"], params["level"]) = (json!(id), json!(level));
        if clipped.contains(&wall_id(index)) {
            params["clips"] = wall.clip_params(0.0);
        }
        entries.push(entry(wall_id(index), Wall::KIND, params));
    }
    entries.extend(types.into_iter().map(|(id, thickness)| {
        entry(
            id,
            WallType::KIND,
            json!({"thickness": thickness, "height": 1.0}),
        )
    }));
    Command::insert(entries)
}

impl WallShape<'_> {
    /// Where one end, 0 or 1, meets the likeliest of these walls: at a corner, or else in a T.
    fn node(&self, end: usize, near: &[&WallShape<'_>]) -> End {
        let (free, outward) = (self.ends[end], if end == 0 { -1.0 } else { 1.0 });
        let point = self.point(free.x);
        let meetings = near.iter().filter_map(|other| {
            let (ahead, theirs) = (self.direction(), other.direction());
            let (sine, cosine) = (ahead.perp_dot(theirs), ahead.dot(theirs).abs());
            (sine.abs() > PARALLEL).then_some(())?;
            let to_other = other.point(0.0) - point;
            let (shift, along) = (
                to_other.perp_dot(theirs) / sine,
                to_other.perp_dot(ahead) / sine,
            );
            // How far the corner of one wall can be from the crossing, in a join with the other.
            let reach = |own: f64, other: f64| {
                ((other + own * cosine) / 2.0 / sine.abs()).min(2.0 * own.max(other)) + DEVIATION
            };
            let (own, others) = (self.thickness(), other.thickness());
            (shift.abs() <= reach(own, others)).then_some(())?;
            let beyond = (other.block.min.x - along).max(along - other.block.max.x);
            (beyond <= reach(others, own)).then_some(())?;
            let x = free.x + shift;
            let is_clear =
                |hole: &Aabb| (x - hole.center().x) * outward >= hole.size().x / 2.0 - FLUSH / 1e3;
            self.holes
                .iter()
                .all(|it| is_clear(&it.bounds))
                .then_some(())?;
            let is_corner = -beyond <= reach(others, own);
            let shared =
                self.block.max.z.min(other.block.max.z) - self.block.min.z.max(other.block.min.z);
            let is_alongside = shared > self.block.size().z / 2.0;
            Some(((is_alongside, is_corner, -shift.abs(), x), is_corner))
        });
        let best = meetings.reduce(|a, b| if b.0 > a.0 { b } else { a });
        best.map_or(free, |((.., x), is_corner)| End {
            x,
            butts: is_corner && (x - self.centre_line_end(end)) * outward > DEVIATION,
            is_fixed: false,
        })
    }

    /// Whether the two overlap in plan, away from the ends where they may be joined.
    fn runs_through(&self, other: &Self) -> bool {
        let between = other.point(other.block.center().x) - self.point(self.block.center().x);
        let reach = |wall: &Self, axis: DVec2| {
            let (half, ahead) = (wall.block.size() / 2.0, wall.direction());
            let along = (half.x - 2.0 * half.y).max(0.0) * ahead.dot(axis).abs();
            along + (half.y - DEVIATION) * ahead.perp_dot(axis).abs()
        };
        let axes = [self, other].map(|it| [it.direction(), it.direction().perp()]);
        let overlap =
            |&axis: &DVec2| between.dot(axis).abs() < reach(self, axis) + reach(other, axis);
        axes.as_flattened().iter().all(overlap)
    }

    /// Where the wall's body ends on its centre line, near its base.
    fn centre_line_end(&self, end: usize) -> f64 {
        let low = self
            .block
            .center()
            .with_z(self.block.min.z + self.block.size().z / 100.0);
        let spans = self.spans(low.yz(), vec![[self.block.min.x, self.block.max.x]]);
        let found = [spans.first().map(|it| it[0]), spans.last().map(|it| it[1])];
        found[end].unwrap_or(self.ends[end].x)
    }

    /// Takes the next step toward standing alone, given which of start, end and middle differ.
    fn give_up(&mut self, differs: [bool; 3]) {
        let before = self.ends;
        for (end, differs) in self.ends.iter_mut().zip(differs) {
            end.is_fixed |= differs;
        }
        if before == self.ends && differs.contains(&true) {
            match self.keeps_overlaps {
                false => self.keeps_overlaps = true,
                true => self.stand_alone(),
            }
        }
    }

    fn stand_alone(&mut self) {
        self.ends.iter_mut().for_each(|it| it.is_fixed = true);
        self.keeps_overlaps = true;
    }

    pub(super) fn is_alone(&self) -> bool {
        self.keeps_overlaps && self.ends.iter().all(|it| it.is_fixed)
    }
}
