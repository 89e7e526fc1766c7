//! What a wall offers to openings, to roofs and to the engine.

use corbel_kernel::{Aabb, plan::Bow};
use corbel_model::{Id, Result};
use corbel_scene::{
    Command, Context,
    facet::{HasHeights, Heeds, Heights},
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
