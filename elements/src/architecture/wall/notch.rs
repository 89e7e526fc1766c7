//! Fills the notch where a stem stops at a part of its host's face that a mitre has cut away.
//!
//! The host fills it, since it can see both the stem and the mitre, and the stem only the host.

use corbel_kernel::{
    Aabb, Profile, Recipe,
    plan::{self, Bow},
    tolerance,
};
use corbel_scene::Context;
use glam::DVec2;

use super::{
    Wall, WallEnd,
    arm::{Arm, NearNode},
    footprint,
    node::Node,
    stop::NEAR_END,
};

/// The solids to add to a wall near one of its ends, in its frame.
pub(super) fn fillers(node: &Node, cx: Context<'_>) -> Vec<Recipe> {
    let Some(zone) = zone(node) else {
        return Vec::new();
    };
    let (host, mut fillers) = (&node.own, Vec::new());
    for stem in stems(node, zone, cx) {
        let Some(tongue) = tongue(&stem, host) else {
            continue;
        };
        let (bottom, top) = (stem.run.bottom, stem.run.top);
        let elevations = node.elevations().chain([bottom, top]);
        for band in footprint::breaks(&host.run, elevations).windows(2) {
            let middle = band[0].midpoint(band[1]);
            let outlines = node.outlines(middle);
            let is_notch = !outlines.is_empty()
                && plan::remaining_area(&tongue, &outlines) > tolerance::LENGTH;
            if is_notch && (bottom..top).contains(&middle) {
                let prism = |corners: &Vec<DVec2>| {
                    let named = corners
                        .iter()
                        .map(|&it| (node.in_wall(it), host.end.name()));
                    let [low, high] = [band[0], band[1]].map(|it| it - host.run.bottom);
                    Recipe::extrusion(Profile::named(named), low, high)
                };
                fillers.push(prism(&tongue).minus(outlines.iter().map(prism)));
            }
        }
    }
    // Neighbours come in no set order.
    fillers.sort_by_key(Recipe::key);
    fillers
}

/// The box in which a stem may leave a notch, if the node has a mitre that can make one.
pub(super) fn zone(node: &Node) -> Option<Aabb> {
    node.joins_unlike_walls().then_some(())?;
    let host = &node.own.run;
    let length = (NEAR_END * host.thickness + node.reach()).min(host.length());
    let line = host.track_from(node.own.end, DVec2::ZERO);
    let near = Bow {
        start: line.point,
        end: line.at(length),
        sweep: line.curvature * length,
    };
    Some(host.body_reach(near.bounds()))
}

/// The walls that end against this one in a zone, and do not fill a notch themselves.
fn stems(node: &Node, zone: Aabb, cx: Context<'_>) -> Vec<Arm> {
    let host = &node.own.run;
    let ends = (cx.neighbours::<Wall>(zone).into_iter())
        .filter_map(|(_, wall)| wall.run(cx).ok())
        .flat_map(|run| WallEnd::BOTH.map(|end| (run, end)))
        .filter(|(run, end)| run.extension(*end).is_none())
        .filter(|(run, end)| host.passes_through(run.point(*end)) || run.stops_in(*end, host))
        .filter(|(run, _)| !run.gives_way_to(host));
    Vec::from_iter(ends.map(|(run, end)| Arm::new(&run, end, node.origin)))
}

/// What the stem would take up from its host's near face to its centre, as far as the host's end.
fn tongue(stem: &Arm, host: &Arm) -> Option<Vec<DVec2>> {
    let beside = Arm {
        centre: host.centre.advanced(host.along(stem.centre.point)),
        ..*host
    };
    let ([face, _], [left, right]) = (beside.near_and_far_face(stem), stem.faces());
    let pairs = [
        (left, face),
        (left, beside.centre),
        (right, beside.centre),
        (right, face),
    ];
    let corners = pairs.into_iter().map(|(a, b)| a.meet(b));
    let corners = corners.collect::<Option<Vec<_>>>()?;
    let corners = plan::clipped(&corners, |point| host.along(point));
    let corners = plan::clipped(&corners, |point| host.length / 2.0 - host.along(point));
    (!stem.runs_along(&beside) && plan::is_simple(&corners)).then_some(corners)
}
