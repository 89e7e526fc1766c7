//! From a boundary and its slopes to the planes of a roof.

use std::collections::BTreeMap;

use corbel_kernel::{Incline, plan, tolerance};
use corbel_model::{Code, Error, Result};
use glam::DVec2;

use super::wavefront::{self, Edge, Failure, Skeleton};
use crate::architecture::UndersideFace;

/// A knot of features as small as one weld is gone, or is plain, at the next.
pub(super) const WELDS: [f64; 3] = [
    tolerance::SEAM,
    7.0 * tolerance::SEAM,
    tolerance::SEAM / 7.0,
];

/// One edge of a roof's boundary.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Eave {
    pub start: DVec2,
    /// Its place in `slopes`.
    pub index: usize,
    /// The number in its faces' names.
    pub number: usize,
    /// The rise in each metre, or nothing for a gable.
    pub gradient: Option<f64>,
}

/// The eaves counter-clockwise, without those that have no length.
pub(super) fn tidied(mut eaves: Vec<Eave>) -> Vec<Eave> {
    let corners = Vec::from_iter(eaves.iter().map(|it| it.start));
    let mut ends = corners.iter().cycle().skip(1);
    if plan::signed_area(&corners) < 0.0 {
        (eaves.iter_mut().zip(&mut ends)).for_each(|(eave, &end)| eave.start = end);
        eaves.reverse();
    }
    let kept = pairs(&eaves).filter(|(a, b)| a.start.distance(b.start) > tolerance::LENGTH);
    kept.map(|(eave, _)| *eave).collect()
}

/// The planes over an outline, whose eaves lie `drop` below the boundary. `origin` is for messages.
pub(super) fn faces(eaves: &[Eave], drop: f64, origin: DVec2) -> Result<Vec<UndersideFace>> {
    let Some(least) = least_gradient(eaves) else {
        return Ok(vec![UndersideFace {
            outline: eaves.iter().map(|it| it.start).collect(),
            plane: Incline::level(0.0),
            name: "flat".into(),
        }]);
    };
    for weld in WELDS {
        let (edges, names) = with_returns(eaves, weld);
        let skeleton = match wavefront::sweep(&edges, weld) {
            Ok(skeleton) => skeleton,
            Err(Failure::Knotted) => continue,
            Err(Failure::Unreached(corner)) => return Err(unreached(origin + corner)),
        };
        let sloping = (0..edges.len()).filter(|&it| edges[it].speed > 0.0);
        let each = sloping.map(|index| {
            let (edge, name) = (edges[index], &names[index]);
            let plane = Incline {
                origin: edge.start.extend(-drop),
                gradient: edge.normal() * least / edge.speed,
            };
            let face = move |outline| UndersideFace {
                name: name.clone(),
                outline,
                plane,
            };
            Some(outlines(&skeleton, index, weld)?.into_iter().map(face))
        });
        if let Some(all) = each.collect::<Option<Vec<_>>>() {
            return Ok(all.into_iter().flatten().collect());
        }
    }
    let message = "its planes cannot be made to meet; move corners that are almost in line";
    Err(Error::new(Code::GEOMETRY_FAILED, message))
}

pub(super) fn least_gradient(eaves: &[Eave]) -> Option<f64> {
    eaves.iter().filter_map(|it| it.gradient).reduce(f64::min)
}

fn unreached(corner: DVec2) -> Error {
    let DVec2 { x, y } = (corner / tolerance::JOIN).round() * tolerance::JOIN + 0.0;
    Error::invalid(format!(
        "no slope reaches the part of `boundary` at [{x:.3}, {y:.3}], which has only gables; \
         give one of its edges a slope"
    ))
}

/// The shallowest moves at speed 1, so that time is a distance in plan.
pub(super) fn edges(eaves: &[Eave]) -> Vec<Edge> {
    let least = least_gradient(eaves);
    let edge = |(eave, next): (&Eave, &Eave)| Edge {
        start: eave.start,
        direction: (next.start - eave.start).normalize_or_zero(),
        speed: least
            .zip(eave.gradient)
            .map_or(0.0, |(least, own)| least / own),
    };
    pairs(eaves).map(edge).collect()
}

/// Whether an edge and the next are in line.
pub(super) fn is_straight(edges: &[Edge], index: usize, weld: f64) -> bool {
    let [a, b, c] = [0, 1, 2].map(|step| &edges[(index + step) % edges.len()]);
    let length = a.start.distance(b.start).max(b.start.distance(c.start));
    a.continues(b, length, weld)
}

/// The edges and their names. Where two in line differ in slope, the shallower turns the corner, as
/// beside a gable in the middle of a wall.
fn with_returns(eaves: &[Eave], weld: f64) -> (Vec<Edge>, Vec<String>) {
    let (edges, mut all) = (edges(eaves), Vec::new());
    for (index, (edge, next)) in pairs(&edges).enumerate() {
        let [own, theirs] = [index, (index + 1) % eaves.len()].map(|it| eaves[it].number);
        all.push((*edge, own.to_string()));
        if edge.speed != next.speed && is_straight(&edges, index, weld) {
            let turn = Edge {
                start: next.start,
                direction: edge.normal() * (next.speed - edge.speed).signum(),
                speed: edge.speed.max(next.speed),
            };
            all.push((turn, format!("{}-{}", own.min(theirs), own.max(theirs))));
        }
    }
    all.into_iter().unzip()
}

/// The simple outlines of what an edge has swept, or nothing if its border is unsound.
fn outlines(skeleton: &Skeleton, edge: usize, weld: f64) -> Option<Vec<Vec<DVec2>>> {
    let mut leaving: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for &[from, to] in &skeleton.borders[edge] {
        leaving.entry(from).or_default().push(to);
    }
    let mut found = Vec::new();
    while let Some(&start) = leaving.keys().next() {
        let mut path = vec![start];
        while let Some(next) = path.last().and_then(|it| leaving.get_mut(it)?.pop()) {
            if let Some(met) = path.iter().position(|&it| it == next) {
                let ring = path.drain(met..).map(|it| skeleton.nodes[it]);
                found.push(plan::straightened(&Vec::from_iter(ring)));
            }
            path.push(next);
        }
        leaving.retain(|_, ends| !ends.is_empty());
    }
    let is_sliver = |corners: &Vec<DVec2>| {
        let perimeter: f64 = pairs(corners).map(|(a, b)| a.distance(*b)).sum();
        plan::signed_area(corners).abs() <= weld * perimeter
    };
    let is_sound = |it: &Vec<DVec2>| plan::signed_area(it) > 0.0 && plan::is_simple(it);
    found.retain(|it| is_sound(it) || !is_sliver(it));
    found.iter().all(is_sound).then_some(found)
}

/// Each item of a ring with the next.
pub(super) fn pairs<T>(ring: &[T]) -> impl Iterator<Item = (&T, &T)> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}
