//! Divides a wall into its layers.
//!
//! A layer is what the whole wall shares with a strip that reaches beyond it on every other side.
//! So layers fill their wall exactly, however it is joined, and its faces keep their names.

use std::f64::consts::TAU;

use corbel_kernel::{Profile, Recipe, plan};
use glam::DVec2;

use super::{
    Layer, Run, WallEnd,
    arm::{Arm, NearNode},
    footprint,
    node::Node,
};

/// By this part of the wall's thickness, the outermost strips reach beyond its faces.
const SPARE: f64 = 0.25;

/// The strip of each layer, in the wall's frame.
pub(super) fn strips(run: &Run, nodes: &[Node; 2], layers: &[Layer]) -> Vec<Recipe> {
    let divider = Divider {
        run,
        nodes,
        boundaries: boundaries(run, layers),
    };
    let is_symmetric = layers.iter().eq(layers.iter().rev());
    let corners = nodes.each_ref().map(|node| {
        let keeps_sides = |other: &&Arm| first_is_left(other) != first_is_left(&node.own);
        (node.butting())
            .filter(|it| it.run.wall_type == run.wall_type && (is_symmetric || keeps_sides(it)))
    });
    let elevations = corners
        .iter()
        .flatten()
        .flat_map(|it| [it.run.bottom, it.run.top]);
    let mut strips = vec![Vec::new(); layers.len()];
    for band in footprint::breaks(run, elevations).windows(2) {
        let is_there = |it: &&Arm| (it.run.bottom..it.run.top).contains(&band[0].midpoint(band[1]));
        let turning = divider.outlines(corners.map(|it| it.filter(is_there)));
        // A very short wall has no room to turn its layers at both ends.
        let outlines = match turning.iter().all(|it| plan::is_simple(it)) {
            true => turning,
            false => divider.outlines([None; 2]),
        };
        for (strip, outline) in strips.iter_mut().zip(outlines) {
            let profile = Profile::named(outline.into_iter().map(|it| (it, "layer")));
            let [bottom, top] = [band[0], band[1]].map(|it| it - run.bottom);
            strip.push(Recipe::extrusion(profile, bottom, top));
        }
    }
    strips.into_iter().map(Recipe::union).collect()
}

fn first_is_left(arm: &Arm) -> bool {
    (arm.end == WallEnd::Start) != arm.run.is_flipped
}

/// How far to the left of the wall's centre each layer starts, and the last ends.
fn boundaries(run: &Run, layers: &[Layer]) -> Vec<f64> {
    let spare = (SPARE * run.thickness).min(run.inner_radius() / 2.0);
    let mut all = vec![run.thickness / 2.0];
    for (index, layer) in layers.iter().enumerate() {
        all.push(all[index] - layer.thickness);
    }
    all[0] += spare;
    all[layers.len()] -= spare;
    let side = if run.is_flipped { -1.0 } else { 1.0 };
    all.into_iter().map(|it| it * side).collect()
}

struct Divider<'a> {
    run: &'a Run,
    nodes: &'a [Node; 2],
    boundaries: Vec<f64>,
}

impl Divider<'_> {
    /// Each strip in plan. At an end with a corner, they turn into the wall that butts there.
    fn outlines(&self, corners: [Option<&Arm>; 2]) -> Vec<Vec<DVec2>> {
        let lines = Vec::from_iter(self.boundaries.iter().map(|&it| self.line(it, corners)));
        let between = |pair: &[Vec<DVec2>]| {
            Vec::from_iter(pair[0].iter().chain(pair[1].iter().rev()).copied())
        };
        lines.windows(2).map(between).collect()
    }

    /// One boundary, from beyond the wall's start to beyond its end.
    fn line(&self, left: f64, corners: [Option<&Arm>; 2]) -> Vec<DVec2> {
        let [first, last] = self.nodes;
        let [before, after] = self.nodes.each_ref().map(|it| self.overrun(it));
        let bends = first.own.bends(left, [-before, first.own.length + after]);
        let start = leaving(&first.own, left, before, corners[0]).into_iter();
        let end = leaving(&last.own, -left, after, corners[1]).into_iter();
        let from_start = start.rev().chain(bends).map(|it| first.in_wall(it));
        from_start.chain(end.map(|it| last.in_wall(it))).collect()
    }

    /// How far beyond a node the strips must go, but never so far that a curved one meets itself.
    fn overrun(&self, node: &Node) -> f64 {
        const PART_OF_THE_GAP: f64 = 0.49;
        if !self.run.is_curved() {
            return node.reach();
        }
        let radius = node.own.centre.curvature.abs().recip();
        let gap = TAU * radius - node.own.length;
        (node.reach() * radius / self.run.inner_radius()).min(gap * PART_OF_THE_GAP)
    }
}

/// The points by which a boundary leaves an arm: straight on, or round the corner into another.
fn leaving(arm: &Arm, left: f64, overrun: f64, corner: Option<&Arm>) -> Vec<DVec2> {
    let turned = corner.and_then(|other| {
        let turn = arm.centre.beside(left).meet(other.centre.beside(-left))?;
        let clear = (1.0 + 2.0 * SPARE) * arm.run.thickness / arm.sine_to(other).abs();
        Some(vec![turn, turn + other.direction() * clear])
    });
    turned.unwrap_or_else(|| vec![arm.point(-overrun, left)])
}
