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
    let (mut footprint, mut trims, mut obstacles) = (Footprint::new(), Vec::new(), Vec::new());
    for ((end, node), ending) in WallEnd::BOTH.into_iter().zip(nodes).zip(endings) {
        let local = |point: &DVec2| wall_from_model.rotate(node.origin - run.start + *point);
        footprint.extend(ending.cap.iter().map(|point| (local(point), end.name())));
        if let Some((_, name)) = footprint.last_mut() {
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
    for (line, name) in trims {
        let kept = trimmed(&footprint, line, name);
        if plan::is_simple(&Vec::from_iter(kept.iter().map(|&(point, _)| point))) {
            footprint = kept;
        } else {
            // Nothing is left, or two pieces. The kernel can tell which.
            obstacles.push(extrusion(right_of(line, &footprint, name)));
        }
    }
    extrusion(footprint).minus(obstacles)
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
