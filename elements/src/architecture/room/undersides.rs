//! Finds which of the floors and roofs over a room is the lowest, part by part.

use std::cmp::Ordering;

use corbel_kernel::{
    Incline,
    plan::{self, Rect},
    tolerance,
};
use corbel_scene::Soffit;
use glam::{DVec2, DVec3};

/// A level slab whose underside is lower than this is a dais, and no ceiling.
const LEAST_HEADROOM: f64 = 1.0;

/// Undersides, relative to a point of a room's floor, in an order that only their shapes decide.
pub(super) struct Undersides(Vec<(Rect, Soffit)>);

impl Undersides {
    /// From soffits in the model, for a room whose origin is `foot`.
    pub(super) fn new(soffits: impl Iterator<Item = Soffit>, foot: DVec3) -> Self {
        let mut all = Vec::from_iter(soffits.filter_map(|Soffit { mut outline, plane }| {
            let plane = plane.moved(-foot);
            (plane.gradient != DVec2::ZERO || plane.origin.z >= LEAST_HEADROOM).then_some(())?;
            outline.iter_mut().for_each(|it| *it -= foot.truncate());
            let bounds = Rect::around(outline.iter().copied());
            Some((bounds, Soffit { outline, plane }))
        }));
        let spread = Rect::around(all.iter().map(|it| it.0.center()));
        let axis = (spread.max - spread.min).max_position();
        all.sort_by(|a, b| {
            let [first, second] = [a, b].map(|it| it.0.center()[axis]);
            first.total_cmp(&second).then_with(|| order(&a.1, &b.1))
        });
        Self(all)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Divides convex parts until each has the lowest of these that is over it for its ceiling.
    ///
    /// They are in order along the room, and the middle one goes first. That leaves about half of
    /// them over each piece, so a corridor under n slabs takes n log n.
    pub(super) fn lower(&self, parts: impl IntoIterator<Item = Soffit>) -> Vec<Soffit> {
        let (mut done, mut waiting, mut pieces) = (Vec::new(), Vec::new(), Vec::new());
        let all = Vec::from_iter(&self.0);
        for part in parts {
            waiting.push((over(&part, &all), part));
            while let Some((mut above, part)) = waiting.pop() {
                if above.is_empty() {
                    done.push(part);
                    continue;
                }
                let (_, soffit) = above.remove(above.len() / 2);
                if divide(&part, soffit, &mut pieces) {
                    waiting.extend(pieces.drain(..).map(|it| (over(&it, &above), it)));
                } else {
                    waiting.push((above, part));
                }
            }
        }
        done
    }
}

fn over<'a>(part: &Soffit, among: &[&'a (Rect, Soffit)]) -> Vec<&'a (Rect, Soffit)> {
    let bounds = Rect::around(part.outline.iter().copied());
    Vec::from_iter(among.iter().copied().filter(|it| it.0.meets(bounds)))
}

fn order(a: &Soffit, b: &Soffit) -> Ordering {
    let [a, b] = [a, b].map(|it| {
        let plane = (it.plane.origin.to_array().into_iter()).chain(it.plane.gradient.to_array());
        (plane.chain(it.outline.iter().flat_map(DVec2::to_array))).map(f64::to_bits)
    });
    a.cmp(b)
}

/// It keeps the points at which it is not negative.
type HalfPlane = Incline;

/// Divides a part into `pieces`, if an underside is anywhere below its ceiling and above its floor.
fn divide(part: &Soffit, soffit: &Soffit, pieces: &mut Vec<Soffit>) -> bool {
    let corners = &soffit.outline;
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    let sides = sides.map(|(&from, &to)| HalfPlane {
        origin: from.extend(0.0),
        gradient: (to - from).normalize_or_zero().perp(),
    });
    let [own, theirs] = [part.plane, soffit.plane];
    let lower = HalfPlane {
        origin: DVec3::Z * (own.height_at(DVec2::ZERO) - theirs.height_at(DVec2::ZERO)),
        gradient: own.gradient - theirs.gradient,
    };
    let bounds = sides.chain([lower, theirs]);
    let excludes = |bound: HalfPlane, corners: &[DVec2]| {
        (corners.iter()).all(|&it| bound.height_at(it) <= tolerance::LENGTH)
    };
    if excludes(lower, &part.outline) || bounds.clone().any(|it| excludes(it, &part.outline)) {
        return false;
    }
    let mut inside = part.outline.clone();
    for bound in bounds {
        if excludes(bound, &inside) {
            pieces.clear();
            return false;
        }
        if (inside.iter()).any(|&it| bound.height_at(it) < -tolerance::LENGTH) {
            pieces.push(Soffit {
                outline: plan::clipped(&inside, |it| -bound.height_at(it)),
                plane: own,
            });
            inside = plan::clipped(&inside, |it| bound.height_at(it));
        }
    }
    pieces.push(Soffit {
        outline: inside,
        plane: theirs,
    });
    true
}
