//! What a wall offers to openings and to roofs.

use corbel_kernel::plan::Bow;
use corbel_model::{Id, Result};
use corbel_scene::{
    Command, Context,
    facet::{HasHeights, Heights},
};
use glam::DVec2;

use super::{Wall, cover::Cover};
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
