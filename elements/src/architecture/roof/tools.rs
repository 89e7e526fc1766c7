//! Drawing roofs by hand.

use corbel_kernel::{Aabb, plan, tolerance};
use corbel_model::{Id, Result};
use corbel_scene::{Command, Icon, Input, Offered, Parameter, Placement, Step, Tool};
use glam::DVec2;

use super::{
    Roof,
    pitch::{self, Eave},
};
use crate::{
    architecture::{Corner, Upright, underside::Support},
    shared::lengths,
};

pub(super) const USUAL_DEG: f64 = 30.0;
const SHED_DEG: f64 = 10.0;
const OVERHANG: f64 = 0.5;

const OUTLINE: &[Step] = &[Step::new(
    "Click the corners; on a wall's end, a corner stays with it",
    Input::Outline,
)];
const FROM_LOW_EDGE: &[Step] = &[Step::new(
    "Click the corners, starting with the two of the low edge",
    Input::Outline,
)];
const ICON: Icon = &[
    &[[0, 12], [4, 4], [12, 4], [16, 12], [0, 12]],
    &[[4, 4], [7, 12]],
];

const fn tool(
    name: &'static str,
    steps: &'static [Step],
    command: fn(&Placement<'_>) -> Result<Command>,
) -> Tool {
    Tool::new(name, steps, command).icon(ICON).in_menu("Roof")
}

pub(super) const TOOLS: &[Tool] = &[
    tool("Hip roof", OUTLINE, |it| Ok(roof(it, |_| Some(USUAL_DEG))))
        .for_trade(crate::trade::ARCHITECTURE)
        .shortcut('O'),
    tool("Gable roof", OUTLINE, |placement| {
        let ends = wing_ends(&plan_of(placement));
        Ok(roof(placement, |it| {
            (!ends.contains(&it)).then_some(USUAL_DEG)
        }))
    }),
    tool("Shed roof", FROM_LOW_EDGE, |it| {
        Ok(roof(it, |edge| (edge == 0).then_some(SHED_DEG)))
    }),
    tool("Flat roof", OUTLINE, |it| Ok(roof(it, |_| Some(0.0)))),
];

fn plan_of(placement: &Placement<'_>) -> Vec<DVec2> {
    (placement.picks.iter().map(|it| it.point.truncate())).collect()
}

/// A roof on the highest supports of the active level that are under it, or else on that level itself.
/// Those that run from one of its corners to another are attached to it, which closes its gables.
fn roof(placement: &Placement<'_>, slope: impl Fn(usize) -> Option<f64>) -> Command {
    let (picks, level, id) = (placement.picks, placement.level, Id::random());
    let supports = supports_under(placement);
    let top = (supports.iter().map(|it| it.1.top).reduce(f64::max)).unwrap_or(level.elevation);
    let storeys = placement.project().storeys().into_iter().rev();
    let mut below = storeys.filter(|it| it.elevation <= top + tolerance::JOIN);
    let below = (below.next().filter(|it| it.elevation > level.elevation)).unwrap_or(level);
    let offset = lengths::rounded(top - below.elevation);
    let corners = picks
        .iter()
        .map(|&it| Corner::picked(it, placement.context()));
    let roof = (placement.create::<Roof>().with_id(id))
        .with("level", below.id.to_string())
        .with("offset", (offset != 0.0).then_some(offset))
        .with("overhang", OVERHANG)
        .with(
            "slopes",
            Vec::from_iter((0..picks.len()).map(slope)).write(),
        )
        .with("boundary", Vec::from_iter(corners).write());
    let is_corner =
        |end: DVec2| (picks.iter()).any(|it| it.point.truncate().distance(end) <= tolerance::JOIN);
    let outer = supports.iter().filter(|(support, upright)| {
        placement.project().generator_of(support.id()).is_none()
            && upright.top + tolerance::JOIN >= top
            && is_corner(upright.start)
            && is_corner(upright.end)
    });
    let attach = outer.map(|(support, _)| support.attach_to(id, support.context()));
    Command::batch([roof].into_iter().chain(attach))
}

/// Those of the active level that have no roof yet.
fn supports_under<'w>(placement: &Placement<'w>) -> Vec<(Offered<'w, dyn Support>, Upright)> {
    let (project, level) = (placement.project(), placement.level.id);
    let within = Aabb::around(placement.picks.iter().map(|it| it.point));
    let near = (within.into_iter()).flat_map(|it| project.near(it.grown(tolerance::JOIN)));
    let unroofed = |id| {
        let support = project.facet::<dyn Support>(id)?;
        let upright = support.unroofed_on(level, support.context())?;
        Some((support, upright))
    };
    near.filter_map(unroofed).collect()
}

/// The edges that end a wing: those under a triangle of the hip roof, but no two in a row.
fn wing_ends(corners: &[DVec2]) -> Vec<usize> {
    if !plan::is_simple(corners) || corners.len() > super::MOST_CORNERS {
        return Vec::new();
    }
    let eave = |(index, &corner): (usize, &DVec2)| Eave {
        start: corner - corners[0],
        index,
        number: index,
        gradient: Some(1.0),
    };
    let eaves = pitch::tidied(corners.iter().enumerate().map(eave).collect());
    let mut faces = pitch::faces(&eaves, 0.0, corners[0]).unwrap_or_default();
    faces.retain(|it| it.outline.len() == 3);
    faces.sort_by(|a, b| plan::signed_area(&a.outline).total_cmp(&plan::signed_area(&b.outline)));
    let (count, mut ends) = (corners.len(), Vec::new());
    for edge in faces.iter().filter_map(|it| it.name.parse::<usize>().ok()) {
        let beside = [(edge + 1) % count, (edge + count - 1) % count];
        if !beside.iter().any(|it| ends.contains(it)) {
            ends.push(edge);
        }
    }
    ends
}
