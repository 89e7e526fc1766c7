//! What a wall offers to openings, to roofs, to the editor and to the engine.

use corbel_kernel::{Aabb, plan::Bow};
use corbel_model::{Id, Result};
use corbel_scene::{
    Command, Context, Snap,
    facet::{Flip, FlipAxis, Flippable, HasHeights, Heeds, Heights},
};
use glam::DVec2;

use super::{Wall, WallEnd, cover::Cover, crowd, node::Node, notch};
use crate::architecture::{Host, Upright, underside::Support};

impl Host for Wall {
    fn line(&self) -> Bow {
        self.bow()
    }

    fn upright(&self, cx: Context<'_>) -> Result<Upright> {
        self.run(cx).map(|run| *run)
    }

    fn uneven_top(&self, cx: Context<'_>) -> Option<Box<dyn Fn(DVec2) -> f64>> {
        self.all_roofs().next()?;
        let run = self.run(cx).ok().filter(|it| it.is_attached)?;
        let cover = Cover::of(self, &run, cx)?;
        Some(Box::new(move |at| {
            cover.height_at(at).unwrap_or(run.own_top)
        }))
    }
}

impl Support for Wall {
    fn unroofed_on(&self, level: Id, cx: Context<'_>) -> Option<Upright> {
        (self.level.id() == level && self.roof.is_none()).then_some(())?;
        self.upright(cx).ok()
    }

    fn attach_to(&self, underside: Id, cx: Context<'_>) -> Command {
        Command::set(cx.id()).with("roof", underside.to_string())
    }
}

/// A wall's outside is the face of its first layer. A flip reverses only the layers, so its line,
/// its faces and all that depends on them stay where they are.
impl Flippable for Wall {
    fn flips(&self, cx: Context<'_>) -> Vec<Flip> {
        /// How far along the face its arrows stand, clear of the dimension in the middle.
        const PLACE: f64 = 0.72;
        let is_flipped = self.flipped == Some(true);
        let command = Command::set(cx.id()).with("flipped", (!is_flipped).then_some(true));
        Vec::from_iter(self.outside(cx).map(|face| {
            let (bow, bottom) = (face.bow(), face.ends[0].z);
            let place = bow.track().advanced(bow.length() * PLACE);
            let (at, outward) = (
                place.point.extend(bottom),
                place.direction.perp().extend(0.0),
            );
            Flip::new(FlipAxis::Side, "Flip the outside", at, outward, command)
        }))
    }

    fn outside(&self, cx: Context<'_>) -> Option<Snap> {
        let run = self.run(cx).ok()?;
        let side = if run.is_flipped { -1.0 } else { 1.0 };
        let (line, left) = (run.bow().track(), run.offset + side * run.thickness / 2.0);
        let ends = [0.0, run.length()].map(|it| line.advanced(it).beside(left).point);
        let [start, end] = if run.is_flipped {
            [ends[1], ends[0]]
        } else {
            ends
        };
        let sweep = side * run.sweep + 0.0;
        Some(Snap::arc(Bow { start, end, sweep }, run.bottom))
    }
}

impl HasHeights for Wall {
    fn heights(&self, cx: Context<'_>) -> Option<Heights> {
        let run = self.run(cx).ok()?;
        // Its joins reach further up a roof than it does, and it encloses rooms up to the ridge.
        let top = if run.is_attached {
            f64::INFINITY
        } else {
            run.top
        };
        Some(Heights::around([run.bottom, top]))
    }
}

/// The walls that stand against a long one, or cross it, leave its description as it is.
impl Heeds for Wall {
    fn heeds(&self, reach: Aabb, cx: Context<'_>) -> bool {
        let Ok(run) = self.run(cx) else {
            return true;
        };
        let is_at = |&end: &WallEnd| run.reach([run.point(end); 2]).intersects(&reach);
        let may_leave_notch =
            |node: &Node| notch::zone(node).is_some_and(|it| it.intersects(&reach));
        WallEnd::BOTH.iter().any(is_at)
            || crowd::may_crowd(&run, reach, cx)
            || Node::of(&run, cx).map_or(true, |nodes| nodes.iter().any(may_leave_notch))
    }
}
