//! How high a room is, part by part, under the floors and roofs above it.

use std::cmp::Ordering;

use corbel_kernel::{Incline, Profile, Recipe, Slab, plan, tolerance};
use corbel_scene::Soffit;
use glam::{DVec2, DVec3};

use super::polygon::Rect;

/// A level slab whose underside is lower than this is a dais, and no ceiling.
const LEAST_HEADROOM: f64 = 1.0;

/// A room's plan, relative to its point.
pub(super) struct Plan {
    pub outline: Vec<DVec2>,
    pub holes: Vec<Vec<DVec2>>,
}

impl Plan {
    /// Whether no loop touches itself, as one does where a column just touches a wall.
    fn is_simple(&self) -> bool {
        let mut loops = self.holes.iter().chain([&self.outline]);
        loops.all(|it| plan::is_convex(it) || plan::is_simple(it))
    }
}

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

    /// Divides convex parts until each has the lowest of these that is over it for its ceiling.
    ///
    /// They are in order along the room, and the middle one goes first. That leaves about half of
    /// them over each piece, so a corridor under n slabs takes n log n.
    fn lower(&self, parts: impl IntoIterator<Item = Soffit>) -> Vec<Soffit> {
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

/// The air over a room's plan, relative to a point of its floor.
pub(super) struct Air {
    ceiling: Ceiling,
    /// How high it is where nothing is above it.
    open_height: f64,
}

enum Ceiling {
    /// One plane, which is level, is over all of the plan.
    Level(Incline),
    /// Convex parts of the plan, each with its plane.
    Parts(Vec<Soffit>),
}

impl Air {
    /// What is left below undersides of the air up to a height.
    pub(super) fn new(plan: &Plan, height: f64, above: &Undersides) -> Self {
        let plane = Incline::level(height);
        let open = |outline| Soffit { outline, plane };
        // Most rooms have a level ceiling, which shows without dividing their plans.
        let is_convex = plan::is_convex(&plan.outline);
        let parts = above.lower([open(match is_convex {
            true => plan.outline.clone(),
            false => Rect::around(plan.outline.iter().copied()).corners().into(),
        })]);
        let ceiling = match common_level(&parts, plane) {
            Some(level) => Ceiling::Level(level),
            None if is_convex && plan.holes.is_empty() => Ceiling::Parts(parts),
            None => {
                let parts = plan::convex_parts(&plan.outline, &plan.holes);
                Ceiling::of(above.lower(parts.into_iter().map(open)), plane)
            }
        };
        Self {
            ceiling,
            open_height: height,
        }
    }

    /// Closes the holes in sloping roofs that have nothing above them, since the air over a skylight
    /// is outdoors. `roofs` are their undersides with no holes.
    pub(super) fn close_to_the_sky(&mut self, plan: &Plan, roofs: &Undersides) {
        if roofs.0.is_empty() {
            return;
        }
        let sky = Incline::level(self.open_height);
        match &mut self.ceiling {
            Ceiling::Level(plane) if *plane != sky => {}
            Ceiling::Level(_) => *self = Self::new(plan, self.open_height, roofs),
            Ceiling::Parts(parts) => {
                let open = Vec::from_iter(parts.extract_if(.., |it| it.plane == sky));
                parts.extend(roofs.lower(open));
            }
        }
    }

    /// Whether floors and roofs are over all of it, so that higher walls would add nothing.
    pub(super) fn is_covered(&self) -> bool {
        let sky = Incline::level(self.open_height);
        match &self.ceiling {
            Ceiling::Level(plane) => *plane != sky,
            Ceiling::Parts(parts) => parts.iter().all(|it| it.plane != sky),
        }
    }

    /// Whether a floor or roof is over any of it.
    pub(super) fn has_ceiling(&self) -> bool {
        let sky = Incline::level(self.open_height);
        match &self.ceiling {
            Ceiling::Level(plane) => *plane != sky,
            Ceiling::Parts(parts) => without_slivers(parts).any(|it| it.plane != sky),
        }
    }

    pub(super) fn mean_height(&self) -> f64 {
        let parts = match &self.ceiling {
            Ceiling::Level(plane) => return plane.origin.z,
            Ceiling::Parts(parts) => parts,
        };
        let (mut area, mut volume) = (0.0, 0.0);
        for Soffit { outline, plane } in parts {
            for pair in outline[1..].windows(2) {
                let triangle = [outline[0], pair[0], pair[1]];
                let part = plan::signed_area(&triangle);
                area += part;
                volume += part * plane.height_at(triangle.iter().sum::<DVec2>() / 3.0);
            }
        }
        if area > 0.0 { volume / area } else { 0.0 }
    }

    pub(super) fn greatest_height(&self) -> f64 {
        match &self.ceiling {
            Ceiling::Level(plane) => plane.origin.z,
            Ceiling::Parts(parts) => without_slivers(parts)
                .flat_map(|part| part.outline.iter().map(|&it| part.plane.height_at(it)))
                .fold(0.0, f64::max),
        }
    }

    /// Under a level ceiling it is an extrusion, which is equal for equal rooms.
    pub(super) fn into_solid(self, plan: &Plan) -> Recipe {
        let profile = |corners: &Vec<DVec2>| Profile::polygon(corners.iter().copied());
        let parts = match self.ceiling {
            Ceiling::Level(plane) if plan.is_simple() => {
                let prism = |corners| Recipe::extrusion(profile(corners), 0.0, plane.origin.z);
                return prism(&plan.outline).minus(plan.holes.iter().map(prism));
            }
            Ceiling::Level(plane) => (plan::convex_parts(&plan.outline, &plan.holes).into_iter())
                .map(|outline| Soffit { outline, plane })
                .collect(),
            Ceiling::Parts(parts) => parts,
        };
        let mut slabs = Vec::with_capacity(parts.len());
        slabs.extend(parts.into_iter().map(|part| Slab {
            name: "air".into(),
            outline: part.outline,
            planes: [Incline::level(0.0), part.plane],
        }));
        Recipe::slabs(profile(&plan.outline), slabs)
    }
}

impl Ceiling {
    fn of(parts: Vec<Soffit>, sky: Incline) -> Self {
        common_level(&parts, sky).map_or(Self::Parts(parts), Self::Level)
    }
}

/// The level plane that all the parts have, if there is one and all or none are open to the sky.
fn common_level(parts: &[Soffit], sky: Incline) -> Option<Incline> {
    let first = parts.first()?.plane;
    let agrees = |Soffit { plane, .. }: &Soffit| {
        plane.gradient == DVec2::ZERO
            && (plane.origin.z - first.origin.z).abs() <= tolerance::LENGTH
            && (*plane == sky) == (first == sky)
    };
    parts.iter().all(agrees).then_some(first)
}

/// All but the slivers that rounding leaves between two undersides.
fn without_slivers(parts: &[Soffit]) -> impl Iterator<Item = &Soffit> {
    (parts.iter()).filter(|it| plan::signed_area(&it.outline) > tolerance::JOIN.powi(2))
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
