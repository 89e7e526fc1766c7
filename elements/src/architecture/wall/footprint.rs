//! A wall's solid: one prism for each part of its height over which its ends keep their shape.

use corbel_kernel::{
    Profile, Recipe,
    plan::{self, Track},
    tolerance,
};
use glam::{DVec2, dvec2};

use super::{
    Run,
    cap::{self, Cap},
    node::{EndShape, Node},
};

/// Corners in the wall's frame, each with the name of the edge that leaves it.
type NamedOutline = Vec<(DVec2, &'static str)>;

/// A wall in plan, over a part of its height.
struct Slice {
    footprint: NamedOutline,
    /// It is only what lies within this too.
    mask: Option<NamedOutline>,
    obstacles: Vec<NamedOutline>,
}

pub(super) fn recipe(run: &Run, nodes: &[Node; 2]) -> Recipe {
    let mut bands: Vec<([f64; 2], [EndShape; 2])> = Vec::new();
    for band in breaks(run, nodes.iter().flat_map(Node::elevations)).windows(2) {
        let end_shapes = nodes
            .each_ref()
            .map(|node| node.end_shape(band[0].midpoint(band[1])));
        let [bottom, top] = [band[0] - run.bottom, band[1] - run.bottom];
        match bands.last_mut() {
            Some((heights, same)) if *same == end_shapes => heights[1] = top,
            _ => bands.push(([bottom, top], end_shapes)),
        }
    }
    let prisms =
        (bands.iter()).map(|(heights, end_shapes)| Slice::new(nodes, end_shapes).prism(*heights));
    Recipe::union(prisms)
}

/// The wall's bottom, those of some elevations that lie within it, and its top, in order.
pub(super) fn breaks(run: &Run, elevations: impl Iterator<Item = f64>) -> Vec<f64> {
    let inside = run.bottom + tolerance::LENGTH..run.top - tolerance::LENGTH;
    let mut breaks = Vec::from_iter(elevations.filter(|it| inside.contains(it)));
    breaks.extend([run.bottom, run.top]);
    breaks.sort_by(f64::total_cmp);
    breaks.dedup_by(|above, below| *above - *below < tolerance::LENGTH);
    breaks
}

/// The wall's corners in the model at an elevation. They may reach into a wall that it gives way to.
pub(super) fn outline(run: &Run, nodes: &[Node; 2], elevation: f64) -> Vec<DVec2> {
    let plan = Slice::new(nodes, &nodes.each_ref().map(|it| it.end_shape(elevation)));
    let in_model = |&(point, _): &(DVec2, _)| run.start + run.direction().rotate(point);
    match plan.mask {
        Some(_) => run.outline(),
        None => plan.footprint.iter().map(in_model).collect(),
    }
}

impl Slice {
    fn new(nodes: &[Node; 2], end_shapes: &[EndShape; 2]) -> Self {
        let caps = end_shapes.each_ref().map(|it| &it.cap);
        let mut plan = match nodes[0].own.is_curved() {
            true => Self::curved(nodes, caps),
            false => Self::straight([0, 1].map(|end| named(&nodes[end], caps[end]))),
        };
        for (node, end_shape) in nodes.iter().zip(end_shapes) {
            let name = node.own.end.name();
            let outlines = end_shape.obstacles.iter();
            let in_wall = |it: &Vec<DVec2>| it.iter().map(|&it| (node.in_wall(it), name)).collect();
            plan.obstacles.extend(outlines.map(in_wall));
        }
        for (node, end_shape) in nodes.iter().zip(end_shapes) {
            for trim in &end_shape.trims {
                let direction = node.own.run.turned(trim.direction);
                let line = Track::line(node.in_wall(trim.point), direction);
                plan.trim(line, node.own.end.name());
            }
        }
        plan
    }

    fn within(footprint: NamedOutline) -> Self {
        Self {
            footprint,
            mask: None,
            obstacles: Vec::new(),
        }
    }

    fn straight(caps: [NamedOutline; 2]) -> Self {
        let footprint = caps.concat();
        let [start, end] = caps
            .each_ref()
            .map(|cap| cap.iter().map(|(point, _)| point.x));
        let (start, end) = (start.fold(f64::MIN, f64::max), end.fold(f64::MAX, f64::min));
        if start < end - tolerance::LENGTH || is_simple(&footprint) {
            return Self::within(footprint);
        }
        // The ends of a short wall cross, so it is what lies beyond both.
        let far = footprint
            .iter()
            .map(|(point, _)| point.x.abs())
            .fold(1.0, f64::max)
            * 2.0;
        Self {
            mask: Some(open_ended(&caps[1], -far)),
            ..Self::within(open_ended(&caps[0], far))
        }
    }

    /// Where its ends would cross they are square, and rank settles what that overlaps.
    fn curved(nodes: &[Node; 2], caps: [&Cap; 2]) -> Self {
        let around = |caps: [&Cap; 2]| {
            let halves = [[0, 1], [1, 0]].map(|[ours, theirs]| {
                let (node, cap) = (&nodes[ours], caps[ours]);
                let (arm, face) = (&node.own, node.own.end.pick("right", "left"));
                let from = arm.along(cap[cap.len() - 1]);
                let to = arm.length - nodes[theirs].own.along(caps[theirs][0]);
                let mut half = named(node, cap);
                let bends = arm.bends(-arm.run.thickness / 2.0, [from, to]);
                half.extend(bends.map(|it| (node.in_wall(it), face)));
                half
            });
            halves.concat()
        };
        let joined = around(caps);
        let corners = Vec::from_iter(joined.iter().map(|&(point, _)| point));
        Self::within(
            match plan::signed_area(&corners) > 0.0 && plan::is_simple(&corners) {
                true => joined,
                false => around(nodes.each_ref().map(|it| cap::square(&it.own)).each_ref()),
            },
        )
    }

    fn trim(&mut self, line: Track, name: &'static str) {
        let kept = trimmed(&self.footprint, line, name);
        if is_simple(&kept) {
            self.footprint = kept;
        } else {
            // Nothing is left, or two pieces. The kernel can tell which.
            self.obstacles.push(right_of(line, &self.footprint, name));
        }
    }

    fn prism(self, [bottom, top]: [f64; 2]) -> Recipe {
        let extrusion =
            |corners: NamedOutline| Recipe::extrusion(Profile::named(corners), bottom, top);
        (self.mask.into_iter().map(extrusion))
            .fold(extrusion(self.footprint), Recipe::intersect)
            .minus(self.obstacles.into_iter().map(extrusion))
    }
}

/// A cap in the wall's frame. Its last corner starts one of the wall's faces.
fn named(node: &Node, cap: &Cap) -> NamedOutline {
    let end = node.own.end;
    let mut corners = NamedOutline::from_iter(cap.iter().map(|&it| (node.in_wall(it), end.name())));
    if let Some((_, name)) = corners.last_mut() {
        *name = end.pick("right", "left");
    }
    corners
}

fn is_simple(footprint: &NamedOutline) -> bool {
    plan::is_simple(&Vec::from_iter(footprint.iter().map(|&(point, _)| point)))
}

/// The wall with only this end, and its other far away.
fn open_ended(cap: &NamedOutline, far: f64) -> NamedOutline {
    let ((first, _), (last, face)) = (cap[0], cap[cap.len() - 1]);
    let other_face = if face == "left" { "right" } else { "left" };
    let far_end = [
        (dvec2(far, last.y), face),
        (dvec2(far, first.y), other_face),
    ];
    cap.iter().copied().chain(far_end).collect()
}

/// What lies to the left of a line.
fn trimmed(footprint: &NamedOutline, line: Track, cut_name: &'static str) -> NamedOutline {
    let side = |point| {
        Some(line.side(point))
            .filter(|it| it.abs() > tolerance::LENGTH)
            .unwrap_or(0.0)
    };
    let mut kept = NamedOutline::new();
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
fn right_of(line: Track, footprint: &NamedOutline, name: &'static str) -> NamedOutline {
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
