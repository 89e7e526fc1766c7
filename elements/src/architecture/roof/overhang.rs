//! The outline of a roof that reaches beyond its boundary.
//!
//! ```text
//!   ┌───────────────────┐
//!   │ ┌───────────────┐ │
//!   │ │   boundary    │ │   Eaves close over a recess that is narrower than
//!   │ │     ┌─┐       │ │   twice their overhang. Its edges then have no planes.
//!   │ └─────┘ └───────┘ │
//!   └───────────────────┘
//! ```

use corbel_kernel::{plan, tolerance};
use corbel_model::{Error, Result};
use glam::DVec2;

use super::{
    pitch::{self, Eave, WELDS, pairs},
    wavefront::{self, Edge, Remains},
};

/// Steeper edges reach less far, so that the eaves stay level and their planes stay where they were.
pub(super) fn outline(eaves: &[Eave], overhang: f64) -> Result<Vec<Eave>> {
    if overhang == 0.0 {
        return Ok(eaves.into());
    }
    let edges = outward(eaves)?;
    let mut wider = eaves.to_vec();
    for (index, (before, edge)) in pairs(&edges).enumerate() {
        let next = (index + 1) % edges.len();
        wider[next].start -= before.corner_velocity(edge) * overhang;
    }
    let shifts = gable_shifts(eaves);
    (wider.iter_mut().zip(&shifts)).for_each(|(eave, &by)| eave.start += by * overhang);
    let is_forward = |((a, b), edge): ((&Eave, &Eave), &Edge)| {
        (b.start - a.start).dot(edge.direction) > tolerance::JOIN
    };
    if is_simple(&wider) && pairs(&wider).zip(&edges).all(is_forward) {
        return Ok(wider);
    }
    let shifted = edges.iter().zip(shifts).map(|(edge, by)| Edge {
        start: edge.start + by * overhang,
        ..*edge
    });
    closed(eaves, &Vec::from_iter(shifted), overhang)
}

/// The edges, each with the part of the overhang by which it moves outward as its speed.
fn outward(eaves: &[Eave]) -> Result<Vec<Edge>> {
    let mut edges = pitch::edges(eaves);
    for gable in edges.iter_mut().filter(|it| it.speed == 0.0) {
        gable.speed = 1.0;
    }
    for (index, (edge, next)) in pairs(&edges).enumerate() {
        if edge.speed != next.speed && pitch::is_straight(&edges, index, tolerance::SEAM) {
            let [first, second] = [index, (index + 1) % eaves.len()].map(|it| eaves[it].index);
            return Err(Error::invalid(format!(
                "edges {first} and {second} are in line, but their slopes would have them \
                 overhang unequally; clear `overhang`, and draw `boundary` at the eaves"
            )));
        }
    }
    Ok(edges)
}

/// How each corner slides for a metre of overhang. A gable in the middle of an eave grows wider.
fn gable_shifts(eaves: &[Eave]) -> Vec<DVec2> {
    let edges = pitch::edges(eaves);
    let mut shifts = Vec::from_iter(pairs(&edges).enumerate().map(|(index, (before, edge))| {
        match before.speed != edge.speed && pitch::is_straight(&edges, index, tolerance::SEAM) {
            true => edge.direction * (edge.speed - before.speed).signum(),
            false => DVec2::ZERO,
        }
    }));
    shifts.rotate_right(1);
    shifts
}

/// The outline where edges run into each other on their way out.
fn closed(eaves: &[Eave], edges: &[Edge], overhang: f64) -> Result<Vec<Eave>> {
    let refused = |why: &str| Error::invalid(format!("`overhang` {why}; make it smaller"));
    let mut clockwise = Vec::from_iter(pairs(edges).map(|(edge, next)| Edge {
        start: next.start,
        direction: -edge.direction,
        speed: edge.speed,
    }));
    clockwise.reverse();
    let eave_of = |edge: usize| eaves[eaves.len() - 1 - edge];
    for weld in WELDS {
        let Ok(Remains { rings, overtaken }) = wavefront::offset(&clockwise, overhang, weld) else {
            continue;
        };
        if let Some([slow, fast]) = overtaken.map(|it| it.map(|edge| eave_of(edge).index)) {
            return Err(refused(&format!(
                "would carry the eave of edge {fast} past that of the steeper edge {slow}"
            )));
        }
        let [ring] = &rings[..] else {
            return Err(refused(
                "closes the mouth of a courtyard, and a roof cannot have a hole",
            ));
        };
        let mut wider = Vec::from_iter(pairs(ring).map(|(&(_, edge), &(start, _))| Eave {
            start,
            ..eave_of(edge)
        }));
        wider.reverse();
        if pitch::least_gradient(&wider).is_none() && pitch::least_gradient(eaves).is_some() {
            return Err(refused("closes over every edge that has a slope"));
        }
        if is_simple(&wider) {
            return Ok(wider);
        }
    }
    Err(refused("leaves eaves that cannot be made to meet"))
}

fn is_simple(eaves: &[Eave]) -> bool {
    plan::is_simple(&Vec::from_iter(eaves.iter().map(|it| it.start)))
}
