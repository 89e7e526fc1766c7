//! Finds the rings that bound the free ground around a point: its outline, and its islands.
//!
//! ```text
//!   ┌───────────────────────────┐   1. Go east to the first obstacle, and walk round it.
//!   │          ┌───┐            │   2. If that was clockwise, it is an island. Go on from its
//!   │   • ────►│   ├───────────►│      east end, until a ring is the outline.
//!   │  ┌─┐     └───┘            │   3. Whatever is within that and was not met is another
//!   │  └─┘                      │      island. Walk round it from its east end.
//!   └───────────────────────────┘
//! ```
//!
//! Ground from which a ray meets nothing is open. Only a change on the way to that ray, or along it,
//! can enclose the point.

use corbel_kernel::plan::{self, Rect, Track};
use glam::DVec2;

use super::{
    super::polygon::Polygon,
    surroundings::Surroundings,
    walk::{Lost, Precision, Side, Walker, far_along},
};

/// A walk that leaves through a gap turns right round the end of a wall. After this many right
/// turns it looks for a way out, and then ever more rarely.
const FIRST_GLANCES: usize = 4;
/// It does so this far past the corner, at most.
const PAST_THE_CORNER: f64 = 0.05;
/// If the point is in an obstacle, that must be an island which reaches no further than this.
const MOST_COVER: f64 = 4.0;
/// A larger obstacle is walked round, since looking at all that is in its box could cost more.
const WIDEST_COLUMN: f64 = 2.0;

/// Why there is no outline.
pub(super) enum Failure {
    Open,
    /// The point is in an obstacle that is no small island.
    Covered,
    Lost(Lost),
}

impl<T: Into<Lost>> From<T> for Failure {
    fn from(cause: T) -> Self {
        Self::Lost(cause.into())
    }
}

/// A loop with the free ground on its left.
pub(super) struct Ring {
    pub polygon: Polygon,
    /// The obstacle along the side that leaves each corner.
    pub obstacles: Vec<usize>,
}

impl Ring {
    /// Steps along one side become one, so that what touches that from behind leaves no trace.
    fn of(mut steps: Vec<(DVec2, Side)>) -> Self {
        steps.dedup_by_key(|it| it.1);
        if matches!(steps[..], [first, .., last] if first.1 == last.1) {
            steps.remove(0);
        }
        Self {
            polygon: Polygon::new(steps.iter().map(|it| it.0).collect()),
            obstacles: steps.iter().map(|it| it.1.obstacle).collect(),
        }
    }

    fn is_island(&self) -> bool {
        plan::signed_area(self.polygon.corners()) <= 0.0
    }

    fn passes(&self, point: DVec2, distance: f64) -> bool {
        let (obstacle, mut passes) = (0, false);
        (self.polygon).for_sides_in(Rect::around([point]).grown(distance), |[from, to]| {
            passes |= Side { obstacle, from, to }.is_within(distance, point);
        });
        passes
    }
}

pub(super) struct Search<'a, 'w> {
    walker: Walker<'a, 'w>,
    /// Every place whose content has had a say in the result.
    pub looked: Vec<Rect>,
}

impl<'a, 'w> Search<'a, 'w> {
    pub(super) fn new(around: &'a mut Surroundings<'w>, precision: Precision) -> Self {
        Self {
            walker: Walker::new(around, precision),
            looked: Vec::with_capacity(8),
        }
    }

    /// The outline and then the islands.
    pub(super) fn rings(&mut self) -> Result<Vec<Ring>, Failure> {
        let (mut from, mut islands) = (self.free_point()?, Vec::new());
        let outline = loop {
            let hit = self.ray(from, DVec2::X)?.ok_or(Failure::Open)?;
            let ring = self.ring(hit, DVec2::X, true)?;
            if !ring.is_island() {
                break ring;
            }
            let beyond = ring.polygon.eastmost();
            if beyond.x <= from.x {
                return Err(Lost::Knotted.into());
            }
            from = beyond;
            islands.push(ring);
        };
        self.add_islands(&outline.polygon, &mut islands)?;
        islands.insert(0, outline);
        Ok(islands)
    }

    fn note(&mut self, places: impl IntoIterator<Item = DVec2>) {
        let margin = 2.0 * self.walker.precision.margin;
        self.looked.push(Rect::around(places).grown(margin));
    }

    /// The point itself, or one beside the column or the like that stands on it.
    fn free_point(&mut self) -> Result<DVec2, Failure> {
        let (point, touch) = (DVec2::ZERO, self.walker.precision.touch);
        self.note([point]);
        let sides = self.walker.stand_at(point, None)?;
        let is_touched = sides.iter().any(|it| it.is_within(touch, point));
        let mut obstacles = self.walker.around.obstacles.iter();
        if !is_touched && !obstacles.any(|it| it.outline.contains(point)) {
            return Ok(point);
        }
        let window = Rect::around([point]).grown(MOST_COVER);
        self.note(window.corners());
        let around = &mut *self.walker.around;
        let near = around.obstacles_in(window)?.into_iter();
        let mut near = Vec::from_iter(near.map(|it| &around.obstacles[it]));
        near.sort_by(|a, b| a.order(b));
        let outlines = Vec::from_iter(near.iter().map(|it| it.outline.corners().to_vec()));
        let borders = plan::clearing(point, &window.corners(), &outlines);
        borders.and_then(point_within).ok_or(Failure::Covered)
    }

    /// Where a ray stops, if it does.
    fn ray(&mut self, from: DVec2, way: DVec2) -> Result<Option<DVec2>, Lost> {
        let hit = self.walker.cross(from, way);
        let end = hit.as_ref().ok().copied().flatten();
        self.note([from, end.unwrap_or(far_along(from, way))]);
        hit
    }

    /// Walks round from where the walker has stopped, having come with this heading.
    fn ring(&mut self, start: DVec2, heading: DVec2, may_be_open: bool) -> Result<Ring, Failure> {
        let first = self.walker.turn(start, heading)?;
        if let Some(ring) = self.around_lone_column(first.obstacle)? {
            self.note(ring.polygon.bounds().corners());
            return Ok(ring);
        }
        let mut seen = Rect::around([start]);
        let steps = self.steps(start, first, may_be_open, &mut seen);
        self.note([seen.min, seen.max]);
        let ring = Ring::of(steps?);
        match ring.passes(start, 3.0 * self.walker.precision.touch) {
            true => Ok(ring),
            false => Err(Lost::Knotted.into()),
        }
    }

    /// A small convex obstacle that no other comes near is its own ring. That spares the many steps
    /// around a round column.
    fn around_lone_column(&mut self, obstacle: usize) -> Result<Option<Ring>, Lost> {
        let around = &mut *self.walker.around;
        let outline = &around.obstacles[obstacle].outline;
        let near = outline.bounds().grown(self.walker.precision.margin);
        if (near.max - near.min).max_element() > WIDEST_COLUMN
            || !plan::is_convex(outline.corners())
        {
            return Ok(None);
        }
        let mut is_alone = true;
        for other in around
            .obstacles_in(near)?
            .into_iter()
            .filter(|&it| it != obstacle)
        {
            (around.obstacles[other].outline).for_sides_in(near, |_| is_alone = false);
        }
        let column = &around.obstacles[obstacle];
        Ok(is_alone.then(|| {
            let mut corners = column.outline.corners().to_vec();
            if !column.is_clockwise {
                corners.reverse();
            }
            Ring {
                obstacles: vec![obstacle; corners.len()],
                polygon: Polygon::new(corners),
            }
        }))
    }

    /// Each place at which one round stops, with the side that it leaves by. `seen` grows to hold
    /// all that is walked.
    fn steps(
        &mut self,
        mut at: DVec2,
        mut side: Side,
        may_be_open: bool,
        seen: &mut Rect,
    ) -> Result<Vec<(DVec2, Side)>, Failure> {
        let (mut steps, mut right_turns, mut has_turned_right) = (Vec::new(), 0_usize, false);
        loop {
            let (heading, before) = (side.direction(), *seen);
            // The rest of the side has a say only if the walk is lost on it.
            *seen = Rect::around([before.min, before.max, side.to]);
            let stop = self.walker.follow(side, at)?;
            *seen = Rect::around([before.min, before.max, stop]);
            let next = self.walker.turn(stop, heading)?;
            if has_turned_right && may_be_open {
                right_turns += 1;
                let past = PAST_THE_CORNER.min(at.distance(stop) / 2.0);
                let line = Track::line(at, heading);
                if (right_turns <= FIRST_GLANCES || right_turns.is_power_of_two())
                    && self.sees_out(line.at(past), outward(heading))?
                {
                    *seen = Rect::around([before.min, before.max, line.at(2.0 * past)]);
                    return Err(Failure::Open);
                }
            }
            (at, side) = (stop, next);
            let onward = side.direction();
            has_turned_right =
                heading.perp_dot(onward) < 0.0 && outward(onward) != outward(heading);
            if steps.first() == Some(&(at, side)) {
                return Ok(steps);
            }
            // A round that misses the first step is found as Floyd's hare finds one, and walked anew.
            if steps.get(steps.len() / 2) == Some(&(at, side)) {
                steps.clear();
            }
            steps.push((at, side));
        }
    }

    fn sees_out(&mut self, from: DVec2, way: DVec2) -> Result<bool, Lost> {
        match self.ray(from, way) {
            Err(Lost::Knotted) => Ok(false),
            hit => Ok(hit?.is_none()),
        }
    }

    /// Going from east to west, the first corner that is seen of any island is on its shore.
    fn add_islands(&mut self, outline: &Polygon, islands: &mut Vec<Ring>) -> Result<(), Failure> {
        let around = &mut *self.walker.around;
        // An element whose box the outline passes through is known by now.
        let within = around.elements_in(outline.bounds());
        for (id, _) in Vec::from_iter(within.filter(|it| outline.contains(it.1.center()))) {
            around.obstacles_of(id)?;
        }
        let unmet = (0..around.obstacles.len()).filter(|&it| !self.walker.has_met(it));
        let eastmost = |it: usize| (self.walker.around.obstacles[it].outline.eastmost(), it);
        let mut starts = Vec::from_iter(unmet.map(eastmost).filter(|it| outline.contains(it.0)));
        starts.sort_unstable_by(|(a, _), (b, _)| (b.x.total_cmp(&a.x)).then(b.y.total_cmp(&a.y)));
        // The islands that reach as far west as the next start.
        let mut abreast = Vec::from_iter(0..islands.len());
        for (start, obstacle) in starts {
            abreast.retain(|&it| islands[it].polygon.bounds().min.x <= start.x);
            let covers = |island: &Polygon| {
                island.bounds().holds(Rect::around([start])) && island.contains(start)
            };
            if self.walker.has_met(obstacle)
                || abreast.iter().any(|&it| covers(&islands[it].polygon))
            {
                continue;
            }
            self.walker.stand_at(start, Some(obstacle))?;
            let ring = self.ring(start, DVec2::NEG_X, false)?;
            if !ring.is_island() {
                return Err(Lost::Knotted.into());
            }
            abreast.push(islands.len());
            islands.push(ring);
        }
        Ok(())
    }
}

/// The direction along an axis that is nearest to the left of a heading.
fn outward(heading: DVec2) -> DVec2 {
    let left = heading.perp();
    match left.x.abs() > left.y.abs() {
        true => DVec2::X * left.x.signum(),
        false => DVec2::Y * left.y.signum(),
    }
}

/// A point that is well inside an outline, and outside its holes.
fn point_within(borders: Vec<plan::Border>) -> Option<DVec2> {
    let corners = |border: plan::Border| Vec::from_iter(border.into_iter().map(|it| it.0));
    let mut loops = borders.into_iter().map(corners);
    let parts = plan::convex_parts(&loops.next()?, &Vec::from_iter(loops));
    let area = |part: &&Vec<DVec2>| plan::signed_area(part);
    let largest = parts.iter().max_by(|a, b| area(a).total_cmp(&area(b)))?;
    Some(largest.iter().sum::<DVec2>() / largest.len() as f64)
}
