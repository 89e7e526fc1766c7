//! Stairs.
//!
//! [`layout`] arranges one or two [`flight`]s and a landing. Each solid is made of extrusions that
//! run one way, so a stair never waits for OpenCascade.

mod flight;
mod layout;
mod symbol;
mod tools;

use std::collections::BTreeSet;

use corbel_model::{Error, Id, Range, Relationship, Result, Unit};
use corbel_scene::{
    Context, Contract, Description, Dimension, Element, Facets, Grip, Ifc, Link, Motion, Parameter,
    Pick, Sight, Slots, Symbol, Tool,
    facet::{HasHeights, Heights},
};
use flight::StepSizes;
use glam::{DAffine3, DVec2};
use layout::Layout;

use crate::{
    architecture::{
        Infill,
        railing::balustrade::{Balustrade, divisions},
    },
    shared::{Material, frames, lengths},
    site::{Level, level},
};

const POST_SPACING: f64 = 1.2;

/// How a stair runs in plan.
#[derive(Parameter, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StairShape {
    /// One flight.
    Straight,
    /// Two flights at a right angle, with a square landing.
    L,
    /// Two flights side by side, with a landing across both.
    U,
}

/// Which way someone going up turns at a landing.
#[derive(Parameter, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Turn {
    /// Counter-clockwise from above.
    #[default]
    Left,
    /// Clockwise from above.
    Right,
}

/// What stairs of one design share.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "stair_type")]
#[non_exhaustive]
pub struct StairType {
    /// How it runs in plan.
    pub shape: StairShape,
    /// The greatest height of a step. A stair has as few as that allows, all equal.
    #[param(label = "Highest riser")]
    pub max_riser: f64,
    /// From one nosing to the next, in plan.
    pub tread: f64,
    /// The width of a flight, stringers included.
    pub width: f64,
    /// From the nosings to the top of the handrails, or 0 for no railings.
    #[param(range = Range::new(0.0, Range::SIZE.max))]
    pub railing_height: f64,
    /// What is between the railings' posts. By default, rails.
    #[param(default = Infill::Rails)]
    pub infill: Option<Infill>,
    /// What it is made of.
    #[param(
        slots = ["treads", "stringers", "railing", "glass"],
        relationship = Relationship::USES_MATERIAL
    )]
    pub materials: Slots<Material>,
}

impl StairType {
    /// Lower than this, a handrail would lie in the stringer.
    const LOWEST_RAILING: f64 = 0.2;

    fn railing(&self, steps: StepSizes) -> Option<Balustrade> {
        (self.railing_height >= Self::LOWEST_RAILING).then(|| Balustrade {
            height: self.railing_height,
            post_spacing: POST_SPACING,
            infill: self.infill.unwrap_or_default(),
            bar: steps.board(),
            footing: 0.0,
            has_end_posts: true,
        })
    }
}

impl Element for StairType {
    fn describe(&self, _: Context<'_>) -> Result<Description> {
        let (height, lowest) = (self.railing_height, Self::LOWEST_RAILING);
        match height == 0.0 || height >= lowest {
            true => Ok(Description::default()),
            false => Err(Error::invalid(format!(
                "`railing_height` must be 0 for none, or at least {lowest} m, not {height}"
            ))),
        }
    }

    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        let shape = match self.shape {
            StairShape::Straight => "STRAIGHT_RUN_STAIR",
            StairShape::L => "QUARTER_TURN_STAIR",
            StairShape::U => "HALF_TURN_STAIR",
        };
        Ok(Ifc::new("IfcStairType").attribute("PredefinedType", shape))
    }
}

/// Steps from one level up to another. What it cuts gets a well, and not the shape of the steps.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "stair")]
#[non_exhaustive]
pub struct Stair {
    /// Its type.
    #[param(name = "type", relationship = Relationship::INSTANCE_OF)]
    pub stair_type: Link<StairType>,
    /// The level it starts from.
    #[param(relationship = Relationship::ON_LEVEL)]
    pub level: Link<Level>,
    /// The level it arrives at.
    #[param(relationship = Relationship::CONSTRAINED_TO_LEVEL, unset = "By height")]
    pub top_level: Option<Link<Level>>,
    /// The middle of its first nosing.
    pub start: DVec2,
    /// Any point that its first flight heads for.
    #[param(label = "Heads for")]
    pub end: DVec2,
    /// Which way it turns at its landing. By default, left.
    #[param(default = Turn::Left)]
    pub turn: Option<Turn>,
    /// How far it climbs, if it has no top level.
    #[param(overruled_by = ["top_level"])]
    pub height: Option<f64>,
    /// Its width, in place of the type's.
    pub width: Option<f64>,
    /// Its tread, in place of the type's.
    pub tread: Option<f64>,
}

impl Stair {
    fn rise(&self, cx: Context<'_>) -> Result<f64> {
        match (self.top_level, self.height) {
            (Some(top), _) => level::height_to(top, cx.get(self.level)?.elevation, cx),
            (None, Some(height)) => Ok(height),
            (None, None) => Err(Error::invalid(
                "`top_level` is needed; give the level it arrives at, or else a `height`",
            )),
        }
    }

    /// Where it is in the model, and its arrangement there.
    fn layout(&self, cx: Context<'_>) -> Result<(DAffine3, Layout)> {
        let (model, rise) = (cx.get(self.stair_type)?, self.rise(cx)?);
        let ahead =
            (self.end - self.start) / lengths::checked_length(self.start.distance(self.end))?;
        let foot = self.start.extend(cx.get(self.level)?.elevation);
        let risers = divisions(rise, model.max_riser);
        let steps = StepSizes {
            riser: rise / risers,
            going: self.tread.unwrap_or(model.tread),
            width: self.width.unwrap_or(model.width),
        };
        Ok((
            frames::heading(foot, ahead),
            Layout::new(model.shape, self.turn.unwrap_or_default(), steps, risers)?,
        ))
    }
}

impl HasHeights for Stair {
    fn heights(&self, cx: Context<'_>) -> Option<Heights> {
        let (model, floor) = (cx.get(self.stair_type).ok()?, cx.get(self.level).ok()?);
        let rise = self.rise(cx).ok()?;
        // A landing's frame may hang below the first step, and a railing ends above the last.
        let spare = 2.0 * model.max_riser.min(rise);
        let top = rise + model.railing_height + spare;
        Some(Heights::around(
            [-spare, top].map(|it| floor.elevation + it),
        ))
    }
}

impl Element for Stair {
    const TOOLS: &[Tool] = &[tools::DRAW];

    fn facets(facets: &mut Facets<Self>) {
        facets.bound_no_rooms();
        facets.offer::<dyn HasHeights>(|it| it);
    }

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (model, (world_from_stair, layout)) = (cx.get(self.stair_type)?, self.layout(cx)?);
        let steps = layout.first.steps;
        let risers: u32 = layout.flights().map(|flight| flight.risers).sum();
        let stair = Description::at(world_from_stair)
            .void(layout.well())
            .quantity("risers", risers.into(), Unit::Ratio)
            .quantity("riser_height", steps.riser, Unit::Length)
            .quantity("height", self.rise(cx)?, Unit::Length);
        let stair = (layout.parts(model.railing(steps))?.into_iter())
            .map(|part| part.material_from(&model.materials))
            .fold(stair, Description::part);
        Ok(tools::snaps(world_from_stair, &layout).fold(stair, Description::snap))
    }

    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        let (_, layout) = self.layout(cx)?;
        let count = |less: u32| layout.flights().map(|it| it.risers - less).sum::<u32>();
        Ok(Ifc::new("IfcStair")
            .property("NumberOfRiser", count(0))
            .property("NumberOfTreads", count(1))
            .property("RiserHeight", layout.first.steps.riser)
            .property("TreadLength", layout.first.steps.going))
    }

    fn symbol(&self, sight: &Sight, cx: Context<'_>) -> Symbol {
        self.layout(cx)
            .map(|(frame, layout)| symbol::symbol(frame, &layout, sight))
            .unwrap_or_default()
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        self.layout(cx)
            .map(|(frame, layout)| tools::grips(frame, &layout))
            .unwrap_or_default()
    }

    fn drag(&mut self, grip: usize, to: Pick, _: Context<'_>) {
        tools::drag(self, grip, to.point.truncate());
    }

    fn dimensions(&self, cx: Context<'_>) -> Vec<Dimension> {
        self.layout(cx)
            .map(|(frame, layout)| tools::dimensions(frame, &layout))
            .unwrap_or_default()
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        (self.start, self.end) = (motion.apply(self.start), motion.apply(self.end));
    }

    /// A stair that loses its top level keeps the height it had.
    fn detach(&mut self, deleted: &BTreeSet<Id>, cx: Context<'_>) {
        if level::loses(self.top_level, deleted) {
            self.height = self.rise(cx).ok().or(self.height);
        }
    }
}
