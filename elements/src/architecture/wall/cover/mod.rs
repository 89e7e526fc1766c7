//! The roofs that a wall is attached to, and what they take off the wall's top.

pub(super) mod share;

use corbel_kernel::{Aabb, Incline, Profile, Recipe, plan, tolerance};
use corbel_model::{OnChange, OnDelete, Relationship};
use corbel_scene::{Context, Link};
use glam::{DAffine3, DVec2, DVec3, dvec2};

use super::{ClipPlane, Run, Wall, WallEnd, arm::Arm};
use crate::architecture::{Roof, roof::Facet};

/// A wall's doors and neighbours must hear of it when its roof changes.
pub(super) const ATTACHED_TO: Relationship =
    Relationship::new("attached_to", OnDelete::Detach, OnChange::Redefine);

/// A roof's planes are carried on this far beyond its boundary, over the outer half of a wall that
/// stands on it. The later ones are for a boundary with narrow recesses.
const MARGINS: [f64; 3] = [0.5, 0.25, 0.125];

/// For the sake of its steepest edge, a roof's margin grows by at most this factor.
const MOST_WIDENING: f64 = 4.0;

/// How far a cutter reaches beyond the wall.
const CLEARANCE: f64 = 1.0;

/// The underside of one roof or several, with a margin.
pub(super) struct Cover {
    pub roofs: Vec<Link<Roof>>,
    /// No two overlap in plan.
    facets: Vec<(Link<Roof>, Facet)>,
}

impl Cover {
    /// That of those of a wall's roofs which can be built. Of several, only those above it count.
    pub(super) fn of(wall: &Wall, run: &Run, cx: Context<'_>) -> Option<Self> {
        let mut covers = Vec::from_iter(wall.all_roofs().filter_map(|it| Self::of_one(it, cx)));
        if covers.len() > 1 {
            covers.retain(|it| it.attached(run).is_some());
        }
        match covers.len() {
            0 | 1 => covers.pop(),
            _ => Some(Self {
                roofs: covers.iter().map(|it| it.roofs[0]).collect(),
                facets: share::shared(&covers, run, cx),
            }),
        }
    }

    fn of_one(roof: Link<Roof>, cx: Context<'_>) -> Option<Self> {
        let facets = widened(cx.get(roof).ok()?, cx)?.into_iter();
        Some(Self {
            roofs: vec![roof],
            facets: facets.map(|it| (roof, it)).collect(),
        })
    }

    /// The roofs that shape a wall's top, some of them more than once.
    pub(super) fn roofs_over(&self, run: &Run) -> impl Iterator<Item = Link<Roof>> + use<> {
        self.over(run, 0.0).facets.into_iter().map(|it| it.0)
    }

    /// The elevation of the underside above a point, if there is any.
    fn height_at(&self, point: DVec2) -> Option<f64> {
        // Rounding can leave a point of a ridge or a valley outside the facets on both sides.
        let beside = [DVec2::ZERO, DVec2::X, DVec2::Y].map(|it| point + it * tolerance::LENGTH);
        let covering = |at| (self.facets.iter()).find(|(_, it)| plan::contains(&it.outline, at));
        let over = beside.into_iter().find_map(covering);
        over.map(|(_, it)| it.plane.height_at(point))
    }

    /// The convex parts of those facets whose boxes meet that around some points.
    fn parts_near(&self, points: &[DVec2]) -> impl Iterator<Item = (Link<Roof>, Facet)> + use<'_> {
        let around = |points: &[DVec2]| Aabb::around(points.iter().map(|it| it.extend(0.0)));
        let near = around(points);
        let is_near = move |(_, it): &&(Link<Roof>, Facet)| {
            near.zip(around(&it.outline))
                .is_some_and(|(a, b)| a.intersects(&b))
        };
        self.facets
            .iter()
            .filter(is_near)
            .flat_map(|(roof, facet)| {
                let part = |outline| Facet {
                    outline,
                    ..facet.clone()
                };
                (facet.convex_parts().into_iter()).map(move |it| (*roof, part(it)))
            })
    }

    /// What lies over a wall that is made longer by `overrun` at both ends.
    fn over(&self, run: &Run, overrun: f64) -> Overhead {
        let arm = Arm::new(run, WallEnd::Start, run.start);
        let mut quads = arm.quads([-overrun, arm.length + overrun]);
        (quads.as_flattened_mut().iter_mut()).for_each(|it| *it += run.start);
        let mut bare: f64 = quads.iter().map(|it| plan::signed_area(it)).sum();
        let (mut facets, mut highest) = (Vec::new(), f64::MIN);
        let sliver = tolerance::LENGTH * run.thickness;
        for (roof, facet) in self.parts_near(quads.as_flattened()) {
            let shared = quads.iter().map(|quad| within(quad, &facet.outline));
            let shared = Vec::from_iter(shared.filter(|it| plan::signed_area(it) > sliver));
            bare -= shared.iter().map(|it| plan::signed_area(it)).sum::<f64>();
            let heights = shared.iter().flatten().map(|&it| facet.plane.height_at(it));
            highest = heights.fold(highest, f64::max);
            facets.extend((!shared.is_empty()).then_some((roof, facet)));
        }
        Overhead {
            facets,
            highest,
            is_whole: bare <= tolerance::JOIN * run.thickness,
        }
    }

    /// The wall brought up or down to the roof, unless none of the roof is above it.
    pub(super) fn attached(&self, run: &Run) -> Option<Run> {
        let Overhead {
            highest, is_whole, ..
        } = self.over(run, 0.0);
        let mut attached = *run;
        attached.top = if is_whole {
            highest
        } else {
            highest.max(run.top)
        };
        attached.end_tops = [run.start, run.end].map(|it| self.height_at(it).unwrap_or(run.top));
        (attached.is_attached, attached.is_solid) = (true, false);
        (highest > run.bottom + tolerance::JOIN).then_some(attached)
    }

    /// The elevation to which a wall must be built for its joins, which reach so far, to meet the roof.
    pub(super) fn top_with_joins(&self, run: &Run, reach: f64) -> f64 {
        self.over(run, reach).highest.max(run.top)
    }

    /// What must go from `body`: all above the roof, and beyond that all above the wall's own top.
    pub(super) fn waste(&self, body: &Recipe, run: &Run, reach: f64) -> Vec<Recipe> {
        let Some(bounds) = body.bounds_in(DAffine3::IDENTITY) else {
            return Vec::new();
        };
        let (overhead, around) = (self.over(run, reach), bounds.grown(CLEARANCE));
        let shafts = Vec::from_iter((overhead.facets.iter()).map(|(_, it)| shaft(it, run, around)));
        let cutters = overhead.facets.iter().zip(&shafts);
        let mut waste = Vec::from_iter(cutters.filter_map(|((roof, facet), shaft)| {
            let above = clip_plane(facet.plane, run).above(run, bounds)?;
            let label = format!("roof/<{}>/{}", roof.id(), facet.name);
            Some(above.intersect(shaft.clone()?).labelled(label))
        }));
        let own_top = run.own_top - run.bottom;
        if !overhead.is_whole && own_top < bounds.max.z - tolerance::LENGTH {
            let above = Recipe::cuboid(around.min.with_z(own_top), around.max);
            waste.push(
                above
                    .minus(shafts.into_iter().flatten())
                    .labelled("unroofed"),
            );
        }
        waste
    }
}

/// The part of a roof that is over a wall.
struct Overhead {
    /// Each is convex.
    facets: Vec<(Link<Roof>, Facet)>,
    /// The greatest elevation of its underside there.
    highest: f64,
    /// Whether it covers the whole wall.
    is_whole: bool,
}

impl Run {
    pub(crate) fn is_attached(&self) -> bool {
        self.is_attached
    }

    /// How far the highest of some points in an attached wall is above its top there, if at all.
    pub(crate) fn most_above_roof(
        &self,
        wall: &Wall,
        points: impl Iterator<Item = DVec3>,
        cx: Context<'_>,
    ) -> f64 {
        let cover = Cover::of(wall, self, cx);
        let top = |at: DVec2| cover.as_ref().and_then(|it| it.height_at(at));
        let heights = points.map(|it| it.z - top(it.truncate()).unwrap_or(self.own_top));
        heights.fold(0.0, f64::max)
    }
}

/// A roof's underside with a margin, or nothing if the roof cannot be built.
fn widened(roof: &Roof, cx: Context<'_>) -> Option<Vec<Facet>> {
    let own = roof.underside(cx).ok()?;
    let gradients = own.iter().map(|it| it.plane.gradient.length());
    let [least, most] = gradients.fold([f64::MAX, 0.0], |[a, b], it| [a.min(it), f64::max(b, it)]);
    let widening = if least > 0.0 {
        (most / least).min(MOST_WIDENING)
    } else {
        1.0
    };
    let mut overhangs =
        (MARGINS.iter().map(|it| Some(it * widening))).filter(|&overhang| overhang > roof.overhang);
    let wider = overhangs.find_map(|overhang| roof.wider_underside(overhang?, cx));
    wider.or(Some(own))
}

/// For each side of a counter-clockwise polygon, how far inside it a point is.
fn sides(corners: &[DVec2]) -> impl Iterator<Item = impl Fn(DVec2) -> f64> {
    let ends = corners.iter().zip(corners.iter().cycle().skip(1));
    let tracks = ends.filter_map(|(&from, &to)| plan::Track::through(from, to));
    tracks.map(|track| move |point| track.side(point))
}

/// What two convex polygons share.
fn within(corners: &[DVec2], other: &[DVec2]) -> Vec<DVec2> {
    match sides(other).any(|side| corners.iter().all(|&it| side(it) <= 0.0)) {
        true => Vec::new(),
        false => sides(other).fold(corners.into(), |kept, side| plan::clipped(&kept, side)),
    }
}

/// All of a box in the wall's frame that is right under or over a facet, if any is.
fn shaft(facet: &Facet, run: &Run, Aabb { min, max }: Aabb) -> Option<Recipe> {
    let outline = facet.outline.iter().map(|&it| run.turned(it - run.start));
    let (low, high) = (min.truncate(), max.truncate());
    let around = [low, dvec2(high.x, low.y), high, dvec2(low.x, high.y)];
    let corners = plan::straightened(&within(&around, &Vec::from_iter(outline)));
    (corners.len() >= 3).then_some(())?;
    let profile = Profile::named(corners.into_iter().map(|it| (it, "step")));
    Some(Recipe::extrusion(profile, min.z, max.z))
}

fn clip_plane(plane: Incline, run: &Run) -> ClipPlane {
    ClipPlane {
        from: None,
        along: None,
        left: None,
        height: Some(plane.height_at(run.start) - run.level),
        slope: plane.gradient.length().atan().to_degrees(),
        direction: Some(run.turned(plane.gradient).to_angle().to_degrees()),
        name: None,
    }
}
