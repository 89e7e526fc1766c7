//! Drawing and adjusting stairs by hand.

use corbel_kernel::{plan, tolerance};
use corbel_model::{Error, Id, Result, Schema};
use corbel_scene::{Command, Dimension, Drive, Grip, Link, Placement, Snap, Step, Tool};
use glam::{DAffine3, DVec2, dvec3};

use super::{Layout, Stair};
use crate::{architecture::Floor, site::level};

pub(super) const DRAW: Tool = Tool::new(
    "Stair",
    &[
        Step::point("Click the middle of the first step"),
        Step::point("Click to show which way the stair climbs"),
    ],
    with_well,
)
.for_trade(crate::trade::ARCHITECTURE)
.shortcut('S')
.icon(&[&[
    [1, 15],
    [1, 11],
    [5, 11],
    [5, 7],
    [10, 7],
    [10, 3],
    [15, 3],
    [15, 15],
    [1, 15],
]]);

/// Creates a stair up to the next level, which cuts the floors that it meets there.
fn with_well(placement: &Placement<'_>) -> Result<Command> {
    let model = placement
        .element_type
        .ok_or_else(|| Error::invalid("choose a type of stair"))?;
    let command = placement
        .create::<Stair>()
        .with("start", placement.value(0))
        .with("end", placement.value(1));
    let Some(above) = placement.storey_above() else {
        return Ok(command.with("height", level::storey_height(placement)));
    };
    let stair = Stair {
        stair_type: Link::new(model),
        level: Link::new(placement.level.id),
        top_level: Some(Link::new(above.id)),
        start: placement.point(0),
        end: placement.point(1),
        turn: None,
        height: None,
        width: None,
        tread: None,
    };
    let (project, (world_from_stair, layout)) =
        (placement.project(), stair.layout(placement.context())?);
    let is_above = |&id: &Id| {
        project
            .get::<Floor>(id)
            .is_some_and(|it| it.level.id() == above.id)
    };
    let floors = (layout.well().bounds_in(world_from_stair).into_iter())
        .flat_map(|well| project.near(well.grown(-tolerance::JOIN)))
        .filter(is_above)
        .map(|id| id.to_string());
    Ok(command
        .with("top_level", above.id.to_string())
        .with(Schema::CUTS, Vec::from_iter(floors)))
}

/// The outline of each flight: its foot and sides at the height where it starts, and its head where
/// it arrives.
pub(super) fn snaps(world_from_stair: DAffine3, layout: &Layout) -> impl Iterator<Item = Snap> {
    layout.flights().flat_map(move |flight| {
        let world_from_flight = world_from_stair * flight.stair_from_flight;
        let at = |x, side: f64, z| {
            world_from_flight.transform_point3(dvec3(x, side * flight.steps.width / 2.0, z))
        };
        let (run, rise) = (flight.run(), flight.rise());
        [
            Snap::line(at(0.0, -1.0, 0.0), at(0.0, 1.0, 0.0)),
            Snap::line(at(0.0, -1.0, 0.0), at(run, -1.0, 0.0)),
            Snap::line(at(0.0, 1.0, 0.0), at(run, 1.0, 0.0)),
            Snap::line(at(run, -1.0, rise), at(run, 1.0, rise)),
        ]
    })
}

/// One at the foot that moves it, and one at the far end of the first flight that aims it.
pub(super) fn grips(world_from_stair: DAffine3, layout: &Layout) -> Vec<Grip> {
    let aim = Grip::in_plan(world_from_stair.transform_point3(dvec3(layout.first.run(), 0.0, 0.0)));
    let turns = layout.flights().count() > 1;
    vec![
        Grip::in_plan(world_from_stair.translation),
        if turns { aim.with_menu("turn") } else { aim },
    ]
}

pub(super) fn drag(stair: &mut Stair, grip: usize, to: DVec2) {
    match grip {
        0 => (stair.start, stair.end) = (to, plan::rounded(stair.end - stair.start + to)),
        _ => stair.end = to,
    }
}

/// The width and depth of the first step.
pub(super) fn dimensions(world_from_stair: DAffine3, layout: &Layout) -> Vec<Dimension> {
    let steps = layout.first.steps;
    let at =
        |x, side: f64| world_from_stair.transform_point3(dvec3(x, side * steps.width / 2.0, 0.0));
    vec![
        Dimension::new(at(0.0, -1.0), at(0.0, 1.0), Drive::Param("width")),
        Dimension::new(at(0.0, 1.0), at(steps.going, 1.0), Drive::Param("tread")),
    ]
}
