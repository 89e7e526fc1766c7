//! How high a room is, part by part, under the floors and roofs above it.
//!
//! ```text
//!   ┌──────────┬──────┐   Convex zones tile the outline, each under one plane.
//!   │   slab   │ open │   What stands in the room divides no zone. It is
//!   │    ●     ├──────┤   taken off their measures, and cut from the solid.
//!   │          │ slab │
//!   └──────────┴──────┘
//! ```

use corbel_kernel::{
    Incline, Profile, Recipe, Slab,
    plan::{self, Rect},
    tolerance,
};
use corbel_scene::Soffit;
use glam::DVec2;

use super::{
    floor_plan::{FloorPlan, is_simple},
    polygon::Polygon,
    undersides::Undersides,
};

/// No larger area counts. Rounding leaves such slivers between two undersides.
const SLIVER: f64 = tolerance::JOIN * tolerance::JOIN;
/// Holes are cut this far beyond an uneven solid, so that they share no face with it.
const OVERCUT: f64 = 1.0;

/// The air over a room's plan, relative to a point of its floor.
pub(super) struct Air<'a> {
    plan: &'a FloorPlan,
    ceiling: Ceiling,
    /// Its ceiling where nothing is above it.
    sky: Incline,
}

enum Ceiling {
    /// One level plane is over all of the plan.
    Level(Incline),
    Zones(Vec<Zone>),
}

/// A convex part of the outline. Its measures leave out the holes.
struct Zone {
    soffit: Soffit,
    area: f64,
    volume: f64,
}

impl<'a> Air<'a> {
    /// What is left below undersides of the air up to a height.
    pub(super) fn new(plan: &'a FloorPlan, height: f64, above: &Undersides) -> Self {
        let sky = Incline::level(height);
        let open = |outline| Soffit {
            outline,
            plane: sky,
        };
        // Most rooms have a level ceiling, which shows without dividing their outlines.
        let is_convex = plan::is_convex(&plan.outline);
        let parts = above.lower([open(match is_convex {
            true => plan.outline.clone(),
            false => Rect::around(plan.outline.iter().copied()).corners().into(),
        })]);
        let ceiling = match common_level(parts.iter(), sky) {
            Some(level) => Ceiling::Level(level),
            None if is_convex => Ceiling::of(parts, plan, sky),
            None => {
                let parts = plan::convex_parts(&plan.outline, &[]).into_iter();
                Ceiling::of(above.lower(parts.map(open)), plan, sky)
            }
        };
        Self { plan, ceiling, sky }
    }

    /// Closes the holes in sloping roofs that have nothing above them, since the air over a skylight
    /// is outdoors. `roofs` are their undersides with no holes.
    pub(super) fn close_to_the_sky(&mut self, roofs: &Undersides) {
        match &mut self.ceiling {
            _ if roofs.is_empty() => {}
            Ceiling::Level(plane) if *plane != self.sky => {}
            Ceiling::Level(_) => *self = Self::new(self.plan, self.sky.origin.z, roofs),
            Ceiling::Zones(zones) => {
                let open = zones.extract_if(.., |it| it.soffit.plane == self.sky);
                let closed = roofs.lower(open.map(|it| it.soffit));
                zones.extend(closed.into_iter().map(|it| Zone::new(it, self.plan)));
            }
        }
    }

    /// Whether floors and roofs are over all of it, so that higher walls would add nothing.
    pub(super) fn is_covered(&self) -> bool {
        !self.has_plane(|it| it == self.sky)
    }

    /// Whether a floor or roof is over any of it.
    pub(super) fn has_ceiling(&self) -> bool {
        self.has_plane(|it| it != self.sky)
    }

    fn has_plane(&self, test: impl Fn(Incline) -> bool) -> bool {
        match &self.ceiling {
            Ceiling::Level(plane) => test(*plane),
            Ceiling::Zones(zones) => without_slivers(zones).any(|it| test(it.plane)),
        }
    }

    pub(super) fn mean_height(&self) -> f64 {
        match &self.ceiling {
            Ceiling::Level(plane) => plane.origin.z,
            Ceiling::Zones(zones) => {
                let area: f64 = zones.iter().map(|it| it.area).sum();
                let volume: f64 = zones.iter().map(|it| it.volume).sum();
                if area > 0.0 { volume / area } else { 0.0 }
            }
        }
    }

    pub(super) fn greatest_height(&self) -> f64 {
        match &self.ceiling {
            Ceiling::Level(plane) => plane.origin.z,
            Ceiling::Zones(zones) => without_slivers(zones)
                .map(|it| highest_outside_holes(it, self.plan))
                .fold(0.0, f64::max),
        }
    }

    /// Under a level ceiling it is an extrusion, which is equal for equal rooms.
    pub(super) fn into_solid(self) -> Recipe {
        let outline = &self.plan.outline;
        let footprint = Profile::polygon(outline.iter().copied());
        let parts: Vec<Soffit> = match self.ceiling {
            Ceiling::Level(plane) if is_simple(outline) => {
                let whole = Recipe::extrusion(footprint, 0.0, plane.origin.z);
                return whole.minus(self.plan.hole_prisms([0.0, plane.origin.z]));
            }
            Ceiling::Level(plane) => (plan::convex_parts(outline, &[]).into_iter())
                .map(|outline| Soffit { outline, plane })
                .collect(),
            Ceiling::Zones(zones) => zones.into_iter().map(|it| it.soffit).collect(),
        };
        let mut slabs = Vec::with_capacity(parts.len());
        slabs.extend(parts.into_iter().map(|part| Slab {
            name: "air".into(),
            outline: part.outline,
            planes: [Incline::level(0.0), part.plane],
        }));
        let through = [-OVERCUT, self.sky.origin.z + OVERCUT];
        Recipe::slabs(footprint, slabs).minus(self.plan.hole_prisms(through))
    }
}

impl Ceiling {
    fn of(parts: Vec<Soffit>, plan: &FloorPlan, sky: Incline) -> Self {
        let zones = Vec::from_iter(parts.into_iter().map(|it| Zone::new(it, plan)));
        common_level(without_slivers(&zones), sky).map_or(Self::Zones(zones), Self::Level)
    }
}

impl Zone {
    fn new(soffit: Soffit, plan: &FloorPlan) -> Self {
        let (mut area, mut volume) = (0.0, 0.0);
        // A hole runs clockwise, and so counts against the outline.
        let mut add = |corners: &[DVec2]| {
            for pair in corners.windows(2).skip(1) {
                let triangle = [corners[0], pair[0], pair[1]];
                let part = plan::signed_area(&triangle);
                area += part;
                volume += part * soffit.plane.height_at(triangle.iter().sum::<DVec2>() / 3.0);
            }
        };
        add(&soffit.outline);
        (plan.holes_near(&soffit.outline)).for_each(|it| add(&part_within(it, &soffit.outline)));
        Self {
            soffit,
            area,
            volume,
        }
    }
}

/// The part of a polygon that is in a convex one. If that is several pieces, sides that run to and
/// fro join them.
fn part_within(polygon: &Polygon, convex: &[DVec2]) -> Vec<DVec2> {
    let mut kept = polygon.corners().to_vec();
    for (&from, &to) in convex.iter().zip(convex.iter().cycle().skip(1)) {
        let inward = (to - from).normalize_or_zero().perp();
        let depth = |at: DVec2| inward.dot(at - from);
        if polygon.bounds().corners().iter().any(|&it| depth(it) < 0.0) {
            kept = plan::clipped(&kept, depth);
        }
    }
    kept
}

fn highest_outside_holes(Soffit { outline, plane }: &Soffit, plan: &FloorPlan) -> f64 {
    let highest = |corners: &Vec<DVec2>| {
        let heights = corners.iter().map(|&it| plane.height_at(it));
        heights.fold(0.0, f64::max)
    };
    let holes = plan.holes_near(outline);
    let is_hidden = |&corner: &DVec2| holes.clone().any(|it| it.contains(corner));
    if plane.gradient == DVec2::ZERO || !outline.iter().any(is_hidden) {
        return highest(outline);
    }
    let holes = Vec::from_iter(holes.map(|it| it.corners().to_vec()));
    let parts = plan::convex_parts(outline, &holes);
    parts.iter().map(highest).fold(0.0, f64::max)
}

/// The level plane that all the parts have, if there is one and all or none are open to the sky.
fn common_level<'a>(mut parts: impl Iterator<Item = &'a Soffit>, sky: Incline) -> Option<Incline> {
    let first = parts.next()?.plane;
    let agrees = |plane: Incline| {
        plane.gradient == DVec2::ZERO
            && (plane.origin.z - first.origin.z).abs() <= tolerance::LENGTH
            && (plane == sky) == (first == sky)
    };
    (agrees(first) && parts.all(|it| agrees(it.plane))).then_some(first)
}

fn without_slivers(zones: &[Zone]) -> impl Iterator<Item = &Soffit> {
    (zones.iter().filter(|it| it.area > SLIVER)).map(|it| &it.soffit)
}
