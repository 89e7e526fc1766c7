//! Rooms.
//!
//! A room stores only a point. [`search`] finds the walls around that, and [`attic`] any roofs that
//! close it. [`measure`] gives the area within, and [`stack`] how high its walls reach. [`ceiling`]
//! is the air that is left between its [`floor_plan`] and the [`undersides`] of floors and roofs.

mod attic;
mod ceiling;
mod floor_plan;
mod heights;
mod measure;
mod polygon;
mod search;
mod stack;
mod undersides;

use corbel_kernel::{Aabb, plan, tolerance};
use corbel_model::{Code, Error, Range, Relationship, Result, Unit};
use corbel_scene::{
    Command, Context, Contract, Description, Element, Grip, Ifc, IfcQuantity, Link, Motion, Pick,
    Placement, Space, Step, Tool,
};
use glam::{DAffine3, DVec2, DVec3};

use self::{ceiling::Air, floor_plan::FloorPlan, undersides::Undersides};
use crate::site::Level;

/// How far above its floor a room looks for walls: above kerbs, and below knee walls.
const BOUNDED_AT: f64 = 0.3;

/// The space that walls, and roofs that come down to its floor, enclose around a point.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "room")]
#[non_exhaustive]
pub struct Room {
    /// What plans and schedules know it by.
    #[param(unset = "No number")]
    pub number: Option<String>,
    /// The level that it is on.
    #[param(relationship = Relationship::ON_LEVEL)]
    pub level: Link<Level>,
    /// Any point inside it. Its tag goes there.
    #[param(label = "Tag at")]
    pub at: DVec2,
    /// Its height where no floor or roof is lower. By default as high as its walls, or their roof.
    #[param(unset = "Automatic")]
    pub height: Option<f64>,
    /// How far its floor lies above its level.
    #[param(range = Range::OFFSET, default = 0.0)]
    pub base_offset: Option<f64>,
}

/// What is found of an enclosed room.
struct Survey {
    space: Space,
    perimeter: f64,
    volume: f64,
    /// Its box, from the height at which it is bounded.
    within: Aabb,
    /// The other boxes in which something matters to it.
    looked: Vec<Aabb>,
}

/// A room's air, if it goes no higher than some height.
struct Rise<'a> {
    air: Air<'a>,
    /// Whether floors and roofs, as they are built, are over all of it below that height.
    is_covered: bool,
    /// Where those were sought.
    within: Aabb,
}

impl<'a> Rise<'a> {
    fn new(
        found: &search::Enclosure,
        plan: &'a FloorPlan,
        height: f64,
        foot: DVec3,
        cx: Context<'_>,
    ) -> Self {
        let mut within = found.within;
        within.max.z = within.max.z.max(foot.z + height - tolerance::LENGTH);
        let mut air = Air::new(plan, height, &Undersides::new(cx.ceilings(within), foot));
        let is_covered = air.is_covered();
        if !is_covered {
            let roofs = (cx.soffits_in(within)).filter(|it| it.plane.gradient != DVec2::ZERO);
            air.close_to_the_sky(&Undersides::new(roofs, foot));
        }
        Self {
            air,
            is_covered,
            within,
        }
    }
}

impl Room {
    /// Its point, on its floor.
    fn foot(&self, cx: Context<'_>) -> Result<DVec3> {
        let floor = cx.get(self.level)?.elevation + self.base_offset.unwrap_or(0.0);
        Ok(self.at.extend(floor))
    }

    /// All that there is of it while it is not enclosed.
    fn bare_space(&self, foot: DVec3) -> Space {
        let mut space = Space::at(foot);
        space.number.clone_from(&self.number);
        space
    }

    fn survey(&self, foot: DVec3, cx: Context<'_>) -> Result<Survey, search::Unenclosed> {
        let found = attic::enclosure(foot, cx)?;
        let (area, perimeter) = measure::area_and_perimeter(&found);
        let plan = FloorPlan::of(&found);
        let (rise, climbed) = self.rise(&found, &plan, foot, cx);
        let placed = |corners: &[DVec2]| corners.iter().map(|&it| it + self.at).collect();
        let volume = area * rise.air.mean_height();
        let mut space = self.bare_space(foot);
        space.outline = placed(&plan.outline);
        space.holes = plan
            .holes
            .iter()
            .map(|it| placed(it.polygon.corners()))
            .collect();
        space.top = foot.z + rise.air.greatest_height();
        space.area = area;
        space.solid = Some(rise.air.into_solid());
        Ok(Survey {
            perimeter,
            volume,
            within: rise.within,
            looked: found.looked.into_iter().chain(climbed).collect(),
            space,
        })
    }

    /// Its air, and the box in which walls were sought that stand on its own, if any were.
    fn rise<'a>(
        &self,
        found: &search::Enclosure,
        plan: &'a FloorPlan,
        foot: DVec3,
        cx: Context<'_>,
    ) -> (Rise<'a>, Option<Aabb>) {
        let up_to = |top: f64| Rise::new(found, plan, top - foot.z, foot, cx);
        if let Some(height) = self.height {
            return (Rise::new(found, plan, height, foot, cx), None);
        }
        let mut own = up_to(found.top);
        if own.is_covered {
            return (own, None);
        }
        let mut stacks = stack::Stacks::new(found, foot);
        let top = stacks.climb_level(self.level.id(), cx);
        if top > found.top {
            own = up_to(top);
        }
        if !own.air.has_ceiling() {
            let has_ceiling = |top: f64| up_to(top).air.has_ceiling();
            let hall = self.top_of_hall(found, &mut stacks, has_ceiling, cx);
            own = hall.map_or(own, up_to);
        }
        (own, stacks.looked)
    }

    /// The elevation that higher storeys' walls reach, if the room rises between them to a ceiling.
    /// `has_ceiling` says whether a floor or roof is below an elevation.
    fn top_of_hall(
        &self,
        found: &search::Enclosure,
        stacks: &mut stack::Stacks,
        has_ceiling: impl Fn(f64) -> bool,
        cx: Context<'_>,
    ) -> Option<f64> {
        let outline = Vec::from_iter(found.borders[0].iter().map(|it| it.0 + self.at));
        let mut joint = stacks.top();
        let mut top = stacks.climb_storey(cx)?;
        loop {
            let mut storey = found.within;
            (storey.min.z, storey.max.z) = (joint, joint + 2.0 * BOUNDED_AT);
            stacks.note(storey.union(found.within));
            let mut rooms = cx.neighbours::<Self>(storey).into_iter();
            if has_ceiling(joint + stack::JOINT)
                || rooms.any(|(_, other)| plan::contains(&outline, other.at))
            {
                return None;
            }
            storey.max.z = top + stack::JOINT;
            stacks.note(storey);
            if has_ceiling(top + stack::JOINT) {
                return Some(top);
            }
            (joint, top) = (top, stacks.climb_storey(cx)?);
        }
    }

    /// A warning, if its area would be counted twice.
    fn sharing(survey: &Survey, cx: Context<'_>) -> Option<Error> {
        let is_inside = |(_, other): &(_, &Self)| {
            let level = |foot: DVec3| (foot.z - survey.space.bottom).abs() <= BOUNDED_AT;
            survey.space.contains(other.at) && other.foot(cx).is_ok_and(level)
        };
        let (other, _) = cx
            .neighbours::<Self>(survey.within)
            .into_iter()
            .find(is_inside)?;
        let message = format!(
            "{} is within the same walls; part the two with a wall, or delete one",
            other.id()
        );
        Some(Error::new(Code::new("duplicate_room"), message))
    }
}

const PLACE: Tool = Tool::new("Room", &[Step::point("Click inside a room")], place)
    .for_trade(crate::trade::ARCHITECTURE)
    .shortcut('T')
    .icon(&[
        &[[6, 14], [1, 14], [1, 2], [15, 2], [15, 14], [10, 14]],
        &[[5, 6], [11, 6]],
        &[[6, 9], [10, 9]],
    ]);

fn place(placement: &Placement<'_>) -> Result<Command> {
    Ok(placement.create::<Room>().with("at", placement.value(0)))
}

impl Element for Room {
    const FIRST_NUMBER: Option<&str> = Some("001");
    const COMMON_NAMES: &[&str] = &[
        "Living room",
        "Kitchen",
        "Bedroom",
        "Bathroom",
        "Hall",
        "WC",
        "Dining room",
        "Study",
        "Store",
        "Utility",
        "Corridor",
        "Landing",
        "Stair",
        "Office",
        "Meeting room",
        "Lobby",
        "Plant room",
        "Garage",
    ];
    const TOOLS: &[Tool] = &[PLACE];
    const SURVEYS: bool = true;

    fn facets(facets: &mut corbel_scene::Facets<Self>) {
        facets.offer::<dyn corbel_scene::facet::HasHeights>(|it| it);
    }

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let foot = self.foot(cx)?;
        let room = Description::at(DAffine3::from_translation(foot));
        let survey = match self.survey(foot, cx) {
            Ok(survey) => survey,
            Err(open) => {
                let room = room.space(self.bare_space(foot));
                return Ok(room.flaw(open.cause).watching(open.looked));
            }
        };
        let room = Self::sharing(&survey, cx)
            .into_iter()
            .fold(room, Description::warning);
        Ok(room
            .quantity("area", survey.space.area, Unit::Area)
            .quantity("perimeter", survey.perimeter, Unit::Length)
            .quantity("height", survey.space.top - foot.z, Unit::Length)
            .quantity("volume", survey.volume, Unit::Volume)
            .watching([survey.within].into_iter().chain(survey.looked))
            .space(survey.space))
    }

    /// By this other rooms see it.
    fn reach(&self, cx: Context<'_>) -> Option<Aabb> {
        Aabb::around(self.foot(cx).map(|it| it + DVec3::Z * BOUNDED_AT))
    }

    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        let measured = |name| {
            let unenclosed = || Error::invalid("nothing encloses it");
            cx.described_quantity(name).ok_or_else(unenclosed)
        };
        Ok(Ifc::new("IfcSpace")
            .attribute("CompositionType", "ELEMENT")
            .attribute("PredefinedType", "SPACE")
            .quantity(IfcQuantity::Length("Height", measured("height")?))
            .quantity(IfcQuantity::Length("NetPerimeter", measured("perimeter")?))
            .quantity(IfcQuantity::Area("NetFloorArea", measured("area")?))
            .quantity(IfcQuantity::Volume("NetVolume", measured("volume")?)))
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        Vec::from_iter(self.foot(cx).map(Grip::in_plan))
    }

    fn drag(&mut self, _: usize, to: Pick, _: Context<'_>) {
        self.at = to.point.truncate();
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        self.at = motion.apply(self.at);
    }
}
