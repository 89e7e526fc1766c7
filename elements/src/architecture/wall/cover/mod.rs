//! The roofs that a wall is attached to, and what they take off the wall's top. A roof is
//! anything that offers an [`Underside`].

pub(super) mod share;

use std::{
    borrow::Cow,
    sync::{Arc, OnceLock, PoisonError, RwLock},
};

use corbel_kernel::{Aabb, Incline, Profile, Recipe, plan, tolerance};
use corbel_model::{Id, OnChange, OnDelete, Relationship};
use corbel_scene::Context;
use glam::{DAffine3, DVec2, dvec2};
use rustc_hash::FxHashMap;

use super::{ClipPlane, Run, Wall, WallEnd, arm::Arm};
use crate::architecture::{Underside, UndersideFace};

/// A wall's doors and neighbours must hear of it when its roof changes.
pub(super) const ATTACHED_TO: Relationship =
    Relationship::new("attached_to", OnDelete::Detach, OnChange::Redefine);

/// How far a cutter reaches beyond the wall.
const CLEARANCE: f64 = 1.0;

/// The underside of one roof or several, with a margin.
pub(super) struct Cover {
    pub roofs: Vec<Id>,
    /// The elevation of the highest point of any of them.
    pub ridge: Option<f64>,
    /// No two overlap in plan.
    faces: Vec<CoverFace>,
    /// What is over the walls that have been asked about, by their plans. All that is near a wall asks.
    known: RwLock<FxHashMap<[u64; 7], Extent>>,
}

/// One face of a [`Cover`].
struct CoverFace {
    roof: Id,
    whole: UndersideFace,
    /// Its box in plan.
    bounds: Option<Aabb>,
    /// They are found when a wall first comes near.
    convex_parts: OnceLock<Vec<UndersideFace>>,
}

impl CoverFace {
    fn new(roof: Id, whole: UndersideFace) -> Self {
        Self {
            roof,
            bounds: box_in_plan(&whole.outline),
            whole,
            convex_parts: OnceLock::new(),
        }
    }

    fn convex_parts(&self) -> &[UndersideFace] {
        let part = |outline| UndersideFace {
            outline,
            ..self.whole.clone()
        };
        (self.convex_parts)
            .get_or_init(|| self.whole.convex_parts().into_iter().map(part).collect())
    }
}

impl Cover {
    /// That of those of a wall's roofs which can be built. Of several, only those above it count.
    pub(super) fn of(wall: &Wall, run: &Run, cx: Context<'_>) -> Option<Arc<Self>> {
        let mut covers = Vec::from_iter(wall.all_roofs().filter_map(|it| Self::of_one(it, cx)));
        if covers.len() > 1 {
            covers.retain(|it| it.attached(run).is_some());
        }
        if covers.len() <= 1 {
            return covers.pop();
        }
        let faces = share::shared(&covers, run, cx).into_iter();
        Some(Arc::new(Self {
            roofs: covers.iter().map(|it| it.roofs[0]).collect(),
            ridge: covers.iter().filter_map(|it| it.ridge).reduce(f64::max),
            faces: faces.map(|(roof, it)| CoverFace::new(roof, it)).collect(),
            known: RwLock::default(),
        }))
    }

    /// All the walls under a roof share it, with all that looks at one of them.
    fn of_one(roof: Id, cx: Context<'_>) -> Option<Arc<Self>> {
        let underside = cx.facet::<dyn Underside>(roof)?;
        let roof_cx = underside.context();
        let cover = roof_cx.memoised(|| {
            let faces = underside.extended_faces(roof_cx).ok()?;
            let is_finite = |face: &UndersideFace| face.corner_heights().all(f64::is_finite);
            faces.iter().all(is_finite).then_some(())?;
            Some(Arc::new(Self {
                roofs: vec![roof],
                ridge: underside.highest(roof_cx).ok(),
                faces: Vec::from_iter(faces.into_iter().map(|it| CoverFace::new(roof, it))),
                known: RwLock::default(),
            }))
        });
        Option::clone(&cover)
    }

    /// The roofs that shape a wall's top, some of them more than once.
    pub(super) fn roofs_over(&self, run: &Run) -> impl Iterator<Item = Id> + use<'_> {
        self.over(run, 0.0).faces.into_iter().map(|it| it.0)
    }

    /// The elevation of the underside above a point, if there is any.
    pub(super) fn height_at(&self, point: DVec2) -> Option<f64> {
        // Rounding can leave a point of a ridge or a valley outside the faces on both sides.
        let beside = [DVec2::ZERO, DVec2::X, DVec2::Y].map(|it| point + it * tolerance::LENGTH);
        let faces = || self.faces.iter().map(|it| &it.whole);
        let covering = |at| faces().find(|it| plan::contains(&it.outline, at));
        let over = beside.into_iter().find_map(covering);
        over.map(|it| it.plane.height_at(point))
    }

    /// The convex parts of those faces whose boxes meet that around some points.
    fn parts_near(&self, points: &[DVec2]) -> impl Iterator<Item = (Id, &UndersideFace)> + use<'_> {
        let near = box_in_plan(points);
        let is_near =
            move |it: &&CoverFace| near.zip(it.bounds).is_some_and(|(a, b)| a.intersects(&b));
        let faces = self.faces.iter().filter(is_near);
        faces.flat_map(|face| face.convex_parts().iter().map(|it| (face.roof, it)))
    }

    /// What lies over a wall that is made longer by `overrun` at both ends.
    fn over(&self, run: &Run, overrun: f64) -> Overhead<'_> {
        let arm = Arm::new(run, WallEnd::Start, run.start);
        let mut quads = arm.quads([-overrun, arm.length + overrun]);
        (quads.as_flattened_mut().iter_mut()).for_each(|it| *it += run.start);
        let mut bare: f64 = quads.iter().map(|it| plan::signed_area(it)).sum();
        let (mut faces, mut highest) = (Vec::new(), f64::MIN);
        let sliver = tolerance::LENGTH * run.thickness;
        for (roof, face) in self.parts_near(quads.as_flattened()) {
            let shared = quads.iter().map(|quad| within(quad, &face.outline));
            let shared = Vec::from_iter(shared.filter(|it| plan::signed_area(it) > sliver));
            bare -= shared.iter().map(|it| plan::signed_area(it)).sum::<f64>();
            let heights = shared.iter().flatten().map(|&it| face.plane.height_at(it));
            highest = heights.fold(highest, f64::max);
            faces.extend((!shared.is_empty()).then_some((roof, face)));
        }
        Overhead {
            faces,
            extent: Extent {
                highest,
                is_whole: bare <= tolerance::JOIN * run.thickness,
            },
        }
    }

    fn extent_over(&self, run: &Run) -> Extent {
        let (a, b) = (run.start, run.end);
        let plan = [a.x, a.y, b.x, b.y, run.sweep, run.thickness, run.offset].map(f64::to_bits);
        let known = self.known.read().unwrap_or_else(PoisonError::into_inner);
        let extent = known.get(&plan).copied();
        drop(known);
        extent.unwrap_or_else(|| {
            let extent = self.over(run, 0.0).extent;
            let mut known = self.known.write().unwrap_or_else(PoisonError::into_inner);
            *known.entry(plan).or_insert(extent)
        })
    }

    /// The wall brought up or down to the roof, unless none of the roof is above it.
    pub(super) fn attached(&self, run: &Run) -> Option<Run> {
        let Extent { highest, is_whole } = self.extent_over(run);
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
        self.over(run, reach).extent.highest.max(run.top)
    }

    /// What must go from `body`: all above the roof, and beyond that all above the wall's own top.
    pub(super) fn waste(&self, body: &Recipe, run: &Run, reach: f64) -> Vec<Recipe> {
        let Some(bounds) = body.bounds_in(DAffine3::IDENTITY) else {
            return Vec::new();
        };
        let (overhead, around) = (self.over(run, reach), bounds.grown(CLEARANCE));
        let shafts = Vec::from_iter((overhead.faces.iter()).map(|(_, it)| shaft(it, run, around)));
        let cutters = overhead.faces.iter().zip(&shafts);
        let mut waste = Vec::from_iter(cutters.filter_map(|((roof, face), shaft)| {
            let above = clip_plane(face.plane, run).above(run, bounds)?;
            let label = format!("roof/<{roof}>/{}", face.name);
            Some(above.intersect(shaft.clone()?).labelled(label))
        }));
        let own_top = run.own_top - run.bottom;
        if !overhead.extent.is_whole && own_top < bounds.max.z - tolerance::LENGTH {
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
struct Overhead<'a> {
    /// Each is convex.
    faces: Vec<(Id, &'a UndersideFace)>,
    extent: Extent,
}

/// How high and how far a roof goes over a wall.
#[derive(Clone, Copy)]
struct Extent {
    /// The greatest elevation of its underside there.
    highest: f64,
    /// Whether it covers the whole wall.
    is_whole: bool,
}

fn box_in_plan(points: &[DVec2]) -> Option<Aabb> {
    Aabb::around(points.iter().map(|it| it.extend(0.0)))
}

/// For each side of a counter-clockwise polygon, how far inside it a point is.
fn sides(corners: &[DVec2]) -> impl Iterator<Item = impl Fn(DVec2) -> f64> {
    let ends = corners.iter().zip(corners.iter().cycle().skip(1));
    let tracks = ends.filter_map(|(&from, &to)| plan::Track::through(from, to));
    tracks.map(|track| move |point| track.side(point))
}

/// What two convex polygons share.
fn within(corners: &[DVec2], other: &[DVec2]) -> Vec<DVec2> {
    let mut kept = Cow::Borrowed(corners);
    for side in sides(other) {
        if corners.iter().all(|&it| side(it) <= 0.0) {
            return Vec::new();
        }
        if kept.iter().any(|&it| side(it) < 0.0) {
            kept = plan::clipped(&kept, side).into();
        }
    }
    kept.into_owned()
}

/// All of a box in the wall's frame that is right under or over a face, if any is.
fn shaft(face: &UndersideFace, run: &Run, Aabb { min, max }: Aabb) -> Option<Recipe> {
    let outline = face.outline.iter().map(|&it| run.turned(it - run.start));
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
