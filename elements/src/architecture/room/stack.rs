//! How high a room's walls reach, where they stand on each other.
//!
//! ```text
//!   ━━━━━━━━━━━━━━   a floor, which ends the room
//!   ┃            ┃   walls with a `base_offset`
//!   ╂    room    ╂
//!   ┃            ┃   a plinth
//! ```
//!
//! Walls of the room's own level always count. Those of higher levels count only in a hall of
//! several storeys: where they go on all round, past no floor or other room, up to a ceiling.

use corbel_kernel::{Aabb, plan, tolerance};
use corbel_model::Id;
use corbel_scene::{Context, Footprint};
use glam::{DVec2, DVec3};

use super::search::Enclosure;

/// A wall that starts within this of another's top stands on it.
pub(super) const JOINT: f64 = 2.0 * tolerance::JOIN;
/// No storey is lower than this, so walls that start below it count, whatever their level.
pub(super) const LOWEST_STOREY: f64 = 2.0;
/// The part of a room's outline along which walls must go on, to go on all round.
const ALL_ROUND: f64 = 0.75;
/// A wall is probed at steps of this through its thickness, since the one on it may be thinner.
const PROBE_STEP: f64 = 0.025;
const MOST_PROBES: u8 = 40;

/// One wall of a room's outline, with those that have been found on it.
struct Stack {
    /// Points of the model's plan that lie in the lowest.
    probes: Vec<DVec2>,
    /// How much of the outline it makes up.
    length: f64,
    top: f64,
}

pub(super) struct Stacks {
    all: Vec<Stack>,
    floor: f64,
    /// The box around all places where something was looked for.
    pub looked: Option<Aabb>,
}

impl Stacks {
    pub(super) fn new(found: &Enclosure, foot: DVec3) -> Self {
        let mut sides = vec![Vec::new(); found.obstacles.len()];
        let outline = &found.borders[0];
        for (&(from, obstacle), &(to, _)) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            sides[obstacle].push([from, to]);
        }
        let length = |[from, to]: &[DVec2; 2]| from.distance(*to);
        let all = (found.obstacles.iter().zip(sides)).filter_map(|(wall, sides)| {
            let &[from, to] = (sides.iter()).max_by(|a, b| length(a).total_cmp(&length(b)))?;
            let step = (from - to).normalize_or_zero().perp() * PROBE_STEP;
            let probes =
                (0..MOST_PROBES).map(|it| from.midpoint(to) + step * (f64::from(it) + 0.5));
            let inside = probes.take_while(|&it| wall.outline.contains(it));
            Some(Stack {
                top: wall.top?,
                probes: inside.map(|it| it + foot.truncate()).collect(),
                length: sides.iter().map(length).sum(),
            })
        });
        Self {
            all: all.collect(),
            floor: foot.z,
            looked: None,
        }
    }

    /// Climbs the walls of a level, and returns the elevation that the highest reaches.
    pub(super) fn climb_level(&mut self, level: Id, cx: Context<'_>) -> f64 {
        while self.climb(Some(level), cx) {}
        self.top()
    }

    /// Climbs to the top of the next storey's walls, if they go on all round.
    pub(super) fn climb_storey(&mut self, cx: Context<'_>) -> Option<f64> {
        let before = self.top() + JOINT;
        let length = |stacks: &Self, above: f64| -> f64 {
            let higher = stacks.all.iter().filter(|it| it.top > above);
            higher.map(|it| it.length).sum()
        };
        self.climb(None, cx);
        // Three walls of a square are not enough, however their lengths were rounded.
        let needed = ALL_ROUND * length(self, f64::NEG_INFINITY) + tolerance::LENGTH;
        (length(self, before) > needed).then(|| self.top())
    }

    /// Adds a box to those that were [looked](Self::looked) in.
    pub(super) fn note(&mut self, within: Aabb) {
        self.looked = Some(self.looked.map_or(within, |it| it.union(within)));
    }

    pub(super) fn top(&self) -> f64 {
        self.all.iter().map(|it| it.top).fold(self.floor, f64::max)
    }

    /// Adds one wall to each stack that has another, and says whether any has.
    fn climb(&mut self, level: Option<Id>, cx: Context<'_>) -> bool {
        let mut has_risen = false;
        for stack in &mut self.all {
            let joint = stack.top + JOINT;
            let Some(within) = Aabb::around(stack.probes.iter().map(|it| it.extend(joint))) else {
                continue;
            };
            self.looked = Some(self.looked.map_or(within, |it| it.union(within)));
            let walls: Vec<Footprint> = match level {
                Some(level) if joint >= self.floor + LOWEST_STOREY => {
                    cx.footprints_on(level, within).collect()
                }
                _ => cx.footprints(within).collect(),
            };
            let is_probed = |it: &Vec<DVec2>| stack.probes.iter().any(|&at| plan::contains(it, at));
            let standing = walls.iter().filter(|it| it.outlines.iter().any(is_probed));
            let top = standing.filter_map(|it| it.top).fold(joint, f64::max);
            if top > joint {
                (stack.top, has_risen) = (top, true);
            }
        }
        has_risen
    }
}
