//! Shares a wall out among several roofs, so that each point of it is under just one.
//!
//! ```text
//!      /\
//!     /  \___          Each roof has the length of wall that is within its boundary.
//!    /    |  ''--.     The overhang of one does not count within the boundary of another.
//!   | main | lean |    Where two have the same claim, the lower prevails.
//! ```

use std::sync::Arc;

use corbel_kernel::{plan, tolerance};
use corbel_model::Id;
use corbel_scene::Context;
use glam::DVec2;

use super::{Cover, sides, within};
use crate::architecture::{
    Underside, UndersideFace,
    wall::{Run, WallEnd, arm::Arm},
};

/// No join takes a wall further than this beyond its body.
const SURROUNDINGS: f64 = 5.0;

/// From where to where along the middle of a wall.
type Span = [f64; 2];

/// The undersides of several roofs near a wall, as convex faces that do not overlap in plan.
pub(super) fn shared(
    covers: &[Arc<Cover>],
    run: &Run,
    cx: Context<'_>,
) -> Vec<(Id, UndersideFace)> {
    let reach = run.body_reach(run.bow().bounds()).grown(SURROUNDINGS);
    let around = [reach.min.truncate(), reach.max.truncate()];
    let claims = Vec::from_iter(covers.iter().map(|it| claim(it.roofs[0], run, cx)));
    let mut parts = Vec::new();
    for (cover, own) in covers.iter().zip(&claims) {
        let foreign = (own.iter()).fold(claims.concat(), |all, &own| without(all, own));
        let foreign = Vec::from_iter(foreign.into_iter().flat_map(|it| ground(run, it)));
        for (roof, face) in cover.parts_near(&around) {
            let kept = outside(face, foreign.iter().cloned());
            parts.extend(kept.map(|it| (roof, it)));
        }
    }
    let uncovered = parts.iter().enumerate().flat_map(|(index, (roof, face))| {
        let others = (parts.iter().enumerate()).filter(|(_, other)| other.0 != *roof);
        let lower = others.map(move |(at, (_, other))| {
            let rise = |point| face.plane.height_at(point) - other.plane.height_at(point);
            // Of two in one plane, the first prevails.
            match (other.outline.iter()).all(|&it| rise(it).abs() <= tolerance::LENGTH) {
                true if at < index => other.outline.clone(),
                true => Vec::new(),
                false => plan::straightened(&plan::clipped(&other.outline, rise)),
            }
        });
        outside(face, lower).map(|it| (*roof, it))
    });
    uncovered.collect()
}

/// The stretches of a wall that are within a roof's boundary. One that reaches an end of the wall
/// goes on over the join there.
pub(in crate::architecture::wall) fn claim(roof: Id, run: &Run, cx: Context<'_>) -> Vec<Span> {
    let underside = cx.facet::<dyn Underside>(roof);
    let faces = (underside.and_then(|it| it.faces(it.context()).ok())).unwrap_or_default();
    let length = Arm::new(run, WallEnd::Start, run.start).length;
    let (body, join) = (ground(run, [0.0, length]), 4.0 * run.thickness);
    let mut spans: Vec<Span> = Vec::new();
    for part in faces.iter().flat_map(UndersideFace::convex_parts) {
        for shared in body.iter().filter_map(|quad| overlap(quad, &part)) {
            let alongs = (shared.into_iter()).map(|it| run.along(it) * length / run.length());
            spans.push(alongs.fold([f64::MAX, f64::MIN], |[a, b], it| [a.min(it), b.max(it)]));
        }
    }
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    spans.dedup_by(|next, span| {
        let goes_on = next[0] <= span[1] + tolerance::JOIN;
        if goes_on {
            span[1] = span[1].max(next[1]);
        }
        goes_on
    });
    for [from, to] in &mut spans {
        *from -= if *from <= tolerance::JOIN { join } else { 0.0 };
        *to += if *to >= length - tolerance::JOIN {
            join
        } else {
            0.0
        };
    }
    spans
}

/// Convex polygons that tile a stretch of a wall, and a little to either side of it.
fn ground(run: &Run, span: Span) -> Vec<Vec<DVec2>> {
    let mut wider = *run;
    wider.thickness += (20.0 * tolerance::JOIN).min(run.inner_radius());
    let quads = Arm::new(&wider, WallEnd::Start, run.start).quads(span);
    Vec::from_iter((quads.into_iter()).map(|quad| quad.map(|it| run.start + it).into()))
}

fn without(spans: Vec<Span>, [from, to]: Span) -> Vec<Span> {
    let ends = (spans.iter()).flat_map(|&[a, b]| [[a, from.min(b)], [to.max(a), b]]);
    ends.filter(|[a, b]| b - a > tolerance::JOIN).collect()
}

/// The convex pieces of a convex face that lie in none of some convex polygons.
fn outside<H: Iterator<Item = Vec<DVec2>>>(
    face: &UndersideFace,
    holes: H,
) -> impl Iterator<Item = UndersideFace> + use<'_, H> {
    let mut pieces = vec![face.outline.clone()];
    for hole in holes.filter(|it| it.len() >= 3) {
        for mut rest in std::mem::take(&mut pieces) {
            if overlap(&rest, &hole).is_none() {
                pieces.push(rest);
                continue;
            }
            for side in sides(&hole) {
                let beyond = plan::straightened(&plan::clipped(&rest, |it| -side(it)));
                pieces.extend((beyond.len() >= 3).then_some(beyond));
                rest = plan::clipped(&rest, side);
            }
        }
    }
    pieces.into_iter().map(|outline| UndersideFace {
        outline,
        ..face.clone()
    })
}

/// What two convex polygons share, unless they only touch.
fn overlap(a: &[DVec2], b: &[DVec2]) -> Option<Vec<DVec2>> {
    Some(within(a, b)).filter(|it| plan::signed_area(it) > tolerance::LENGTH * tolerance::JOIN)
}
