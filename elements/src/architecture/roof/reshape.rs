//! Changing a roof by hand.

use corbel_kernel::plan;
use corbel_model::{Error, Result};
use corbel_scene::{Command, Context, Grip, Input, Link, Parameter, Pick, Placement, Step, Tool};
use glam::{DVec2, DVec3};

use super::{Roof, Slope, pitch::pairs, tools::USUAL_DEG};
use crate::{
    architecture::{Corner, corner},
    shared::Numbered,
};

/// How far inside its edge the grip for a slope is.
const LEVER: f64 = 1.0;
/// The whole degrees that a grip can give.
const DRAGGED_DEG: [f64; 2] = [1.0, 80.0];

const NEAR_EDGE: &[Step] = &[Step::new("Click the roof near an edge", Input::Face)];
const NEAR_CORNER: &[Step] = &[Step::new("Click the roof near a corner", Input::Face)];

pub(super) const TOOLS: &[Tool] = &[
    Tool::new("Gable or slope", NEAR_EDGE, |it| edit(it, toggle_gable)),
    Tool::new("Add a corner", NEAR_EDGE, |it| edit(it, add_corner)),
    Tool::new("Remove a corner", NEAR_CORNER, |it| edit(it, remove_corner)),
];

/// The place on a roof's boundary that is nearest to a click.
#[derive(Clone, Copy)]
struct BoundaryPoint {
    edge: usize,
    at: DVec2,
    /// The nearer end of the edge.
    corner: usize,
}

/// The command that changes the corners and the slopes together, since they must stay in step.
fn edit(placement: &Placement<'_>, change: fn(&mut Roof, BoundaryPoint)) -> Result<Command> {
    let (cx, point) = (placement.context(), placement.point(0));
    let unselected = || Error::invalid("select a roof first");
    let id = placement.subject.ok_or_else(unselected)?;
    let mut roof = cx.get(Link::<Roof>::new(id))?.clone();
    let corners = corner::outline(&roof.boundary, cx)?;
    let spots = pairs(&corners).enumerate().map(|(edge, (&from, &to))| {
        let (direction, length) = (to - from).normalize_and_length();
        let along = direction.dot(point - from).clamp(0.0, length);
        let corner = (edge + usize::from(along > length / 2.0)) % corners.len();
        let at = plan::rounded(from + direction * along);
        BoundaryPoint { edge, at, corner }
    });
    let nearest = spots.min_by(|a, b| a.at.distance(point).total_cmp(&b.at.distance(point)));
    // A merge can leave too few or too many, and this mends that.
    roof.slopes.resize(corners.len(), Slope(None));
    change(&mut roof, nearest.ok_or_else(unselected)?);
    let set = Command::set(id).with("slopes", roof.slopes.write());
    Ok(set.with("boundary", roof.boundary.write()))
}

fn toggle_gable(roof: &mut Roof, spot: BoundaryPoint) {
    if roof.is_flat() {
        roof.slopes.fill(Slope(None));
    }
    let usual = roof.slopes.iter().find_map(|it| it.0);
    let slope = &mut roof.slopes[spot.edge].0;
    *slope = slope.xor(usual.or(Some(USUAL_DEG)));
}

fn add_corner(roof: &mut Roof, BoundaryPoint { edge, at, .. }: BoundaryPoint) {
    roof.boundary.insert(edge + 1, Corner::Free(at).into());
    roof.slopes.insert(edge + 1, roof.slopes[edge]);
}

fn remove_corner(roof: &mut Roof, spot: BoundaryPoint) {
    roof.boundary.remove(spot.corner);
    roof.slopes.remove(spot.corner);
}

/// One for each corner, and then one on the plane of each sloping edge.
pub(super) fn grips(roof: &Roof, cx: Context<'_>) -> Result<Vec<Grip>> {
    let elevation = roof.elevation(cx)?;
    let corner = |it: &Numbered<Corner>| Ok(Grip::in_plan(it.point(cx)?.extend(elevation)));
    let mut grips = roof
        .boundary
        .iter()
        .map(corner)
        .collect::<Result<Vec<_>>>()?;
    let corners = Vec::from_iter(grips.iter().map(|it| it.at.truncate()));
    let inward = plan::signed_area(&corners).signum() * LEVER;
    for ((&from, &to), slope) in pairs(&corners).zip(&roof.slopes) {
        if let Some(degrees) = slope.0.filter(|&it| it > 0.0) {
            let at = from.midpoint(to) + (to - from).normalize_or_zero().perp() * inward;
            let height = elevation + degrees.to_radians().tan() * LEVER;
            grips.push(Grip::sliding(at.extend(height), DVec3::Z));
        }
    }
    Ok(grips)
}

pub(super) fn drag(roof: &mut Roof, grip: usize, to: Pick, cx: Context<'_>) {
    let (corners, elevation) = (roof.boundary.len(), roof.elevation(cx));
    let mut sloping =
        (roof.slopes.iter_mut()).filter_map(|it| it.0.as_mut().filter(|it| **it > 0.0));
    if let Some(it) = roof.boundary.get_mut(grip) {
        it.corner = Corner::picked(to, cx);
    } else if let (Some(degrees), Ok(elevation)) = (sloping.nth(grip - corners), elevation) {
        let [least, most] = DRAGGED_DEG;
        let angle = (to.point.z - elevation).atan2(LEVER).to_degrees();
        *degrees = angle.round().clamp(least, most);
    }
}
