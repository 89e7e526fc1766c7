//! Walls.
//!
//! Joins are solved in plan: [`node`] finds what meets at an end, [`cap`] shapes the end, and
//! [`footprint`] makes the prisms, with [`segments`] for a curve. Whatever overlap those leave, at a
//! crossing or a wall too short for its mitre, goes to the wall of greater rank. [`layers`] then
//! divides the wall, and [`clip`] and [`cover`] cut it down to its planes and its roof.

mod arm;
mod cap;
mod clip;
mod connect;
mod construction;
mod contact;
mod cover;
mod crowd;
mod curve;
mod description;
mod footprint;
mod ifc;
mod layers;
mod node;
mod notch;
mod offers;
mod run;
mod segments;
mod seniority;
mod stop;
mod tools;

use std::collections::BTreeSet;

pub use clip::{Clip, ClipPlane};
pub use construction::{Layer, WallType};
use corbel_kernel::{
    Aabb,
    plan::{self, Bow},
};
use corbel_model::{Id, Range, Relationship, Result};
use corbel_scene::{
    Changes, Context, Contract, Description, Dimension, Element, Facets, Footprint, Grip, Ifc,
    Link, Motion, Parameter, Pick, Tool, Union,
    facet::{Flippable, HasHeights, Heeds},
};
use glam::DVec2;
use node::Node;
use run::Run;

use crate::{
    architecture::{Host, Roof, Underside, underside::Support},
    site::{Level, level},
};

/// An upright wall, straight or along an arc.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "wall")]
#[non_exhaustive]
pub struct Wall {
    /// Its type.
    #[param(name = "type", relationship = Relationship::INSTANCE_OF)]
    pub wall_type: Link<WallType>,
    /// The level it stands on.
    #[param(relationship = Relationship::ON_LEVEL)]
    pub level: Link<Level>,
    /// Where its line starts.
    pub start: DVec2,
    /// Where its line ends.
    pub end: DVec2,
    /// A point of the arc that its line follows, if it is curved.
    #[param(label = "Arc through")]
    pub through: Option<Box<DVec2>>,
    /// Its height above its base, in place of the type's.
    #[param(overruled_by = ["roof", "roofs", "top_level"])]
    pub height: Option<f64>,
    /// The level that it reaches up to, whatever its height.
    #[param(relationship = Relationship::CONSTRAINED_TO_LEVEL, unset = "By height")]
    pub top_level: Option<Link<Level>>,
    /// The roof whose underside it reaches up to, whatever its height and top level.
    #[param(relationship = cover::ATTACHED_TO, offering = dyn Underside, unset = "Not attached")]
    pub roof: Option<Box<Link<Roof>>>,
    /// The roofs that it reaches up to, if they are several. They count together with `roof`.
    #[param(relationship = cover::ATTACHED_TO, offering = dyn Underside, label = "More roofs")]
    pub roofs: Option<Box<Union<Link<Roof>>>>,
    /// How far its body lies to the left of its line.
    #[param(range = Range::OFFSET, label = "Side offset", advanced, default = 0.0)]
    pub offset: Option<f64>,
    /// How far its base lies above its level.
    #[param(range = Range::OFFSET, default = 0.0)]
    pub base_offset: Option<f64>,
    /// Whether its type's layers run from its right face to its left.
    #[param(label = "Flip layers")]
    pub flipped: Option<bool>,
    /// How its start meets other walls' ends.
    #[param(advanced, default = Join::Mitre)]
    pub start_join: Option<Join>,
    /// How its end meets other walls' ends.
    #[param(advanced, default = Join::Mitre)]
    pub end_join: Option<Join>,
    /// Ends the wall square, this far beyond `start`, whatever it meets there.
    #[param(range = Range::OFFSET, label = "Extend start", advanced, unset = "As joined")]
    pub start_extension: Option<Box<f64>>,
    /// Ends the wall square, this far beyond `end`, whatever it meets there.
    #[param(range = Range::OFFSET, label = "Extend end", advanced, unset = "As joined")]
    pub end_extension: Option<Box<f64>>,
    /// Whether it and the walls that it overlaps all stay whole. By default one gives way.
    #[param(advanced)]
    pub keep_overlaps: Option<bool>,
    /// The planes above which it is cut away.
    pub clips: Option<Box<Vec<Clip>>>,
    /// The wall against which its start stands in a T. Commands keep this up to date.
    #[param(hidden)]
    pub start_host: Option<Box<Link<Wall>>>,
    /// The wall against which its end stands in a T. Commands keep this up to date.
    #[param(hidden)]
    pub end_host: Option<Box<Link<Wall>>>,
}

impl Wall {
    /// Where one end of its line is.
    pub fn point(&self, end: WallEnd) -> DVec2 {
        end.pick(self.start, self.end)
    }

    /// Its line.
    pub fn bow(&self) -> Bow {
        let (start, end, sweep) = (self.start, self.end, 0.0);
        (self.through.as_deref()).map_or(Bow { start, end, sweep }, |&it| {
            Bow::through(start, it, end)
        })
    }

    /// Its `roof` and its `roofs`, each once.
    fn all_roofs(&self) -> impl Iterator<Item = Id> {
        let first = self.roof.as_deref().map(|it| it.id());
        let others = self.roofs.iter().flat_map(|it| &it.0).map(|it| it.id());
        (first.into_iter()).chain(others.filter(move |&it| Some(it) != first))
    }

    fn clips(&self) -> &[Clip] {
        self.clips.as_deref().map_or(&[], Vec::as_slice)
    }

    /// Moves one end, and gives a curved wall this sweep.
    fn move_end(&mut self, end: WallEnd, to: DVec2, sweep: f64) {
        *end.pick(&mut self.start, &mut self.end) = to;
        let (start, end) = (self.start, self.end);
        if let Some(through) = &mut self.through {
            **through = plan::rounded(Bow { start, end, sweep }.middle());
        }
    }
}

impl Element for Wall {
    const TOOLS: &[Tool] = &[
        tools::CHAIN,
        tools::RECTANGLE,
        tools::CURVE,
        tools::ATTACH,
        tools::BEND,
    ];

    fn facets(facets: &mut Facets<Self>) {
        facets.offer::<dyn Host>(|wall| wall);
        facets.offer::<dyn Support>(|wall| wall);
        facets.offer::<dyn Flippable>(|wall| wall);
        facets.offer::<dyn Heeds>(|wall| wall);
        facets.offer::<dyn HasHeights>(|wall| wall);
    }

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        description::of(self, cx)
    }

    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        ifc::mapping(self, cx)
    }

    fn reach(&self, cx: Context<'_>) -> Option<Aabb> {
        (self.run(cx).ok()).map(|run| run.body_reach(run.bow().bounds()))
    }

    fn footprint(&self, elevation: f64, cx: Context<'_>) -> Option<Footprint> {
        let run = self.run(cx).ok()?;
        (run.bottom..run.top).contains(&elevation).then_some(())?;
        let outline = footprint::outline(&run, &Node::of(&run, cx).ok()?, elevation);
        let roofs = run
            .is_attached
            .then(|| cover::Cover::of(self, &run, cx))
            .flatten();
        let mut footprint = Footprint::new(outline);
        footprint.circles = run.face_circles();
        footprint.top = roofs.and_then(|it| it.ridge).or(Some(run.top));
        Some(footprint)
    }

    fn rank(&self, cx: Context<'_>) -> Option<Vec<f64>> {
        let run = self
            .run(cx)
            .ok()
            .filter(|_| self.keep_overlaps != Some(true));
        run.map(|run| run.rank().into())
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        self.run(cx)
            .map(|run| tools::grips(&run))
            .unwrap_or_default()
    }

    fn drag(&mut self, grip: usize, to: Pick, cx: Context<'_>) {
        tools::drag(self, grip, to, cx);
    }

    fn dimensions(&self, cx: Context<'_>) -> Vec<Dimension> {
        self.run(cx)
            .map(|run| tools::dimensions(&run))
            .unwrap_or_default()
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        (self.start, self.end) = (motion.apply(self.start), motion.apply(self.end));
        if let Some(through) = &mut self.through {
            **through = motion.apply(**through);
        }
    }

    fn stretch(&mut self, motion: &Motion, cx: Context<'_>) {
        for end in WallEnd::BOTH {
            if Self::carries(Link::new(cx.id()), end, motion, cx) {
                self.carry(end, motion, cx);
            }
        }
    }

    fn revise(&mut self, before: &Self, _: Context<'_>) {
        if let Some(clips) = &mut self.clips {
            clip::keep_names(clips, before.clips());
        }
    }

    fn settle(&mut self, changes: &Changes, cx: Context<'_>) {
        for end in WallEnd::BOTH {
            self.follow_hosts(end, changes, cx);
        }
        for end in WallEnd::BOTH {
            self.record_host(end, cx);
        }
    }

    /// A wall that loses its top level keeps the height it had.
    fn detach(&mut self, deleted: &BTreeSet<Id>, cx: Context<'_>) {
        if level::loses(self.top_level, deleted)
            && let Ok(run) = self.run(cx)
        {
            self.height = Some(run.own_top - run.bottom);
        }
    }
}

/// One of a wall's two ends.
#[derive(Parameter, Clone, Copy, Debug, PartialEq, Eq)]
pub enum WallEnd {
    /// At `start`.
    Start,
    /// At `end`.
    End,
}

impl WallEnd {
    pub(crate) const BOTH: [Self; 2] = [Self::Start, Self::End];

    fn pick<T>(self, at_start: T, at_end: T) -> T {
        match self {
            Self::Start => at_start,
            Self::End => at_end,
        }
    }

    fn other(self) -> Self {
        self.pick(Self::End, Self::Start)
    }

    fn name(self) -> &'static str {
        self.pick("start", "end")
    }
}

/// How a wall's end meets other walls' ends.
#[derive(Parameter, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Join {
    /// The walls share the corner.
    #[default]
    #[param(name = "miter")]
    Mitre,
    /// It stops at the other wall's face.
    Butt,
}
