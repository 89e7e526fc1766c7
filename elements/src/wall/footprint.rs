//! A wall's solid: one prism for each part of its height over which its ends keep their shape.

use corbel_kernel::{Profile, Recipe, plan, tolerance};
use glam::{DVec2, dvec2};

use super::{
    Run, WallEnd,
    arm::Line,
    node::{Ending, Node},
};

/// Corners in the wall's frame, each with the name of the edge that leaves it.
type Footprint = Vec<(DVec2, &'static str)>;

pub(super) fn recipe(run: &Run, nodes: &[Node; 2]) -> Recipe {
    let inside = run.bottom + tolerance::LENGTH..run.top - tolerance::LENGTH;
    let mut breaks: Vec<f64> = nodes.iter().flat_map(Node::elevations).collect();
    breaks.retain(|elevation| inside.contains(elevation));
    breaks.extend([run.bottom, run.top]);
    breaks.sort_by(f64::total_cmp);
    breaks.dedup_by(|above, below| *above - *below < tolerance::LENGTH);

    let mut bands: Vec<([f64; 2], [Ending; 2])> = Vec::new();
    for band in breaks.windows(2) {
        let endings = nodes
            .each_ref()
            .map(|node| node.ending(band[0].midpoint(band[1])));
        let [bottom, top] = [band[0] - run.bottom, band[1] - run.bottom];
        match bands.last_mut() {
            Some((heights, same)) if *same == endings => heights[1] = top,
            _ => bands.push(([bottom, top], endings)),
        }
    }
    Recipe::union(
        bands
            .iter()
            .map(|(heights, endings)| prism(run, nodes, endings, *heights)),
    )
}

fn prism(run: &Run, nodes: &[Node; 2], endings: &[Ending; 2], [bottom, top]: [f64; 2]) -> Recipe {
    let wall_from_model = run.direction() * dvec2(1.0, -1.0);
    let (mut caps, mut trims, mut obstacles) =
        ([const { Footprint::new() }; 2], Vec::new(), Vec::new());
    for ((end, node), ending) in WallEnd::BOTH.into_iter().zip(nodes).zip(endings) {
        let local = |point: &DVec2| wall_from_model.rotate(node.origin - run.start + *point);
        let cap = &mut caps[end.pick(0, 1)];
        cap.extend(ending.cap.iter().map(|point| (local(point), end.name())));
        if let Some((_, name)) = cap.last_mut() {
            *name = end.pick("right", "left");
        }
        trims.extend(ending.trims.iter().map(|trim| {
            (
                Line::new(local(&trim.point), wall_from_model.rotate(trim.direction)),
                end.name(),
            )
        }));
        obstacles.extend(ending.obstacles.iter().map(|outline| {
            let profile = Profile::named(outline.iter().map(|point| (local(point), end.name())));
            Recipe::extrusion(profile, bottom, top)
        }));
    }
    let extrusion = |corners| Recipe::extrusion(Profile::named(corners), bottom, top);
    let (mut footprint, mut mask) = (caps.concat(), None);
    let [start, end] = caps
        .each_ref()
        .map(|cap| cap.iter().map(|(point, _)| point.x));
    let (start, end) = (start.fold(f64::MIN, f64::max), end.fold(f64::MAX, f64::min));
    if start >= end - tolerance::LENGTH && !is_simple(&footprint) {
        // The ends of a short wall cross, so it is what lies beyond both.
        let far = footprint
            .iter()
            .map(|(point, _)| point.x.abs())
            .fold(1.0, f64::max)
            * 2.0;
        mask = Some(extrusion(open_ended(&caps[1], -far)));
        footprint = open_ended(&caps[0], far);
    }
    for (line, name) in trims {
        let kept = trimmed(&footprint, line, name);
        if is_simple(&kept) {
            footprint = kept;
        } else {
            // Nothing is left, or two pieces. The kernel can tell which.
            obstacles.push(extrusion(right_of(line, &footprint, name)));
        }
    }
    mask.into_iter()
        .fold(extrusion(footprint), Recipe::intersect)
        .minus(obstacles)
}

fn is_simple(footprint: &Footprint) -> bool {
    plan::is_simple(&Vec::from_iter(footprint.iter().map(|&(point, _)| point)))
}

/// The wall with only this end, and its other far away.
fn open_ended(cap: &Footprint, far: f64) -> Footprint {
    let ((first, _), (last, face)) = (cap[0], cap[cap.len() - 1]);
    let other_face = if face == "left" { "right" } else { "left" };
    let far_end = [
        (dvec2(far, last.y), face),
        (dvec2(far, first.y), other_face),
    ];
    cap.iter().copied().chain(far_end).collect()
}

/// What lies to the left of a line.
fn trimmed(footprint: &Footprint, line: Line, cut_name: &'static str) -> Footprint {
    let side = |point| {
        Some(line.side(point))
            .filter(|it| it.abs() > tolerance::LENGTH)
            .unwrap_or(0.0)
    };
    let mut kept = Footprint::new();
    for (&(from, name), &(to, _)) in footprint.iter().zip(footprint.iter().cycle().skip(1)) {
        let (a, b) = (side(from), side(to));
        if a >= 0.0 {
            kept.push((from, if a == 0.0 && b < 0.0 { cut_name } else { name }));
        }
        if a * b < 0.0 {
            kept.push((
                from.lerp(to, a / (a - b)),
                if a > 0.0 { cut_name } else { name },
            ));
        }
    }
    kept
}

/// A rectangle that covers all of a footprint that lies to the right of a line.
fn right_of(line: Line, footprint: &Footprint, name: &'static str) -> Footprint {
    let size = footprint
        .iter()
        .map(|(point, _)| point.distance(line.point))
        .fold(1.0, f64::max)
        * 2.0;
    let depth = -line.direction.perp() * size;
    let (a, b) = (line.at(-size), line.at(size));
    [a, a + depth, b + depth, b]
        .map(|point| (point, name))
        .into()
}
