//! Recognises the cuts that are sloping planes, which IFC says as half-spaces.

use corbel_kernel::{Aabb, Form, Recipe, tolerance};
use corbel_scene::Body;
use glam::{DAffine3, DVec2, DVec3, dvec2};

use super::{Section, Sweep};

/// Each clip nests a level deeper in the file, and readers recurse.
const MOST_CLIPS: usize = 64;

/// How far a sweep runs on past a plane that ends it, in metres.
const OVERRUN: f64 = 0.01;

/// Takes away what lies in front of a plane.
pub(crate) struct Clip {
    pub(super) plane: Plane,
    /// An outline in plan outside which it takes nothing, and a height below the whole solid.
    pub(super) within: Option<(Vec<DVec2>, f64)>,
}

#[derive(Clone, Copy)]
pub(super) struct Plane {
    pub point: DVec3,
    /// Of length 1, toward the waste.
    pub normal: DVec3,
}

impl Plane {
    fn distance(self, point: DVec3) -> f64 {
        self.normal.dot(point - self.point)
    }

    /// Whether nothing of a body lies in front of it.
    fn spares(self, body: &Body) -> bool {
        let mut corners = (body.pieces.iter()).flat_map(|it| it.solid.mesh().positions());
        corners.all(|&it| self.distance(it) < tolerance::LENGTH)
    }

    fn is_same(self, other: Self) -> bool {
        self.normal.abs_diff_eq(other.normal, tolerance::PARALLEL)
            && self.distance(other.point).abs() < tolerance::LENGTH
    }
}

/// A recipe without its clips, and those.
pub(super) fn split(recipe: Recipe) -> (Recipe, Vec<Clip>) {
    let (frame, Form::Difference([base, cutters @ ..])) = recipe.form() else {
        return (recipe, Vec::new());
    };
    let (mut others, mut clips, bounds) = (Vec::new(), Vec::new(), base.bounds_in(frame));
    for cutter in cutters {
        match bounds.and_then(|bounds| Clip::of(faces(cutter, frame)?, bounds)) {
            Some(clip) => clips.push(clip),
            None => others.push(cutter.clone()),
        }
    }
    match clips.len() {
        1..=MOST_CLIPS => (base.clone().minus(others).placed(frame), clips),
        _ => (recipe, Vec::new()),
    }
}

/// The same cut of a body, by whole half-spaces wherever they take no more than the bounded ones.
/// Readers cut by those many times faster, and they are all that a gable or a hip needs.
pub(super) fn simplified(clips: Vec<Clip>, body: &Body) -> Vec<Clip> {
    let mut kept: Vec<Clip> = Vec::new();
    for mut clip in clips {
        let plane = clip.plane;
        clip.within.take_if(|_| plane.spares(body));
        if !(kept.iter()).any(|it| it.within.is_none() && it.plane.is_same(plane)) {
            kept.push(clip);
        }
    }
    kept
}

/// A void without its clips, if it then takes the same from a body. Of two walls that cross under
/// one roof, each is thereby cut by a plain prism, and stays swept.
pub(super) fn unclipped(void: &Recipe, body: &Body) -> Option<Recipe> {
    let (plain, clips) = split(void.clone());
    (!clips.is_empty() && clips.iter().all(|it| it.plane.spares(body))).then_some(plain)
}

impl Clip {
    /// What a convex cutter does within `bounds`, if one sloping face and any upright ones do it.
    fn of(mut faces: Vec<Plane>, bounds: Aabb) -> Option<Self> {
        let (centre, half) = (bounds.center(), bounds.size() / 2.0);
        faces.retain(|it| it.distance(centre) - it.normal.abs().dot(half) < -tolerance::LENGTH);
        let (upright, others): (Vec<Plane>, Vec<Plane>) =
            (faces.into_iter()).partition(|it| it.normal.z.abs() < tolerance::PARALLEL);
        let [Plane { normal, point }] = others[..] else {
            return None;
        };
        if normal.truncate().length() < tolerance::PARALLEL {
            return None;
        }
        let point = centre - normal * normal.dot(centre - point);
        let Aabb { min, max } = bounds.grown(half.min_element());
        let around = [
            (min.x, min.y),
            (max.x, min.y),
            (max.x, max.y),
            (min.x, max.y),
        ];
        let around = Vec::from(around.map(|(x, y)| dvec2(x, y)));
        let outline = upright.iter().fold(around, |it, face| in_front(&it, *face));
        (outline.len() >= 3).then(|| Self {
            plane: Plane { point, normal },
            within: (!upright.is_empty()).then_some((outline, min.z)),
        })
    }

    /// Whether it surely leaves nothing of a sweep.
    pub(super) fn swallows(&self, sweep: &Sweep) -> bool {
        self.takes_section(sweep, 0.0) && self.takes_section(sweep, sweep.depth)
    }

    /// Runs a sweep on into the waste, if its far end is there anyway. A plane that passes exactly
    /// through an edge leaves a hole in the mesh of a reader that works in single precision.
    pub(super) fn clear_edges_of(&self, sweep: &mut Sweep) {
        let leads_into_waste = self.plane.normal.dot(sweep.frame.matrix3.z_axis) > 0.0;
        if leads_into_waste && self.takes_section(sweep, sweep.depth) {
            sweep.depth += OVERRUN;
        }
    }

    /// Whether it surely takes the whole of a sweep's section at this depth.
    fn takes_section(&self, sweep: &Sweep, depth: f64) -> bool {
        let (Section::Polygon(outline, _), None) = (&sweep.section, &self.within) else {
            return false;
        };
        let place = |corner: &DVec2| sweep.frame.transform_point3(corner.extend(depth));
        (outline.iter().map(place)).all(|it| self.plane.distance(it) > -tolerance::LENGTH)
    }
}

/// The faces of a convex solid, looking inward.
fn faces(recipe: &Recipe, parent: DAffine3) -> Option<Vec<Plane>> {
    let (frame, form) = recipe.form();
    let frame = parent * frame;
    let plane = |point, normal| Plane {
        point: frame.transform_point3(point),
        normal: frame.transform_vector3(normal),
    };
    match form {
        Form::Extrusion(profile, [bottom, top]) => {
            let corners = profile.as_polygon()?;
            let mut all = vec![
                plane(DVec3::Z * bottom, DVec3::Z),
                plane(DVec3::Z * top, -DVec3::Z),
            ];
            for (index, &from) in corners.iter().enumerate() {
                let [to, next] = [1, 2].map(|step| corners[(index + step) % corners.len()]);
                let inward = (to - from).try_normalize()?.perp();
                if inward.dot(next - to) < -tolerance::LENGTH {
                    return None;
                }
                all.push(plane(from.extend(0.0), inward.extend(0.0)));
            }
            Some(all)
        }
        Form::Intersection(operands) => {
            let each = operands.iter().map(|it| faces(it, frame));
            Some(each.collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}

/// The part of a convex outline that lies in front of an upright plane.
fn in_front(outline: &[DVec2], plane: Plane) -> Vec<DVec2> {
    let mut kept = Vec::new();
    for (&from, &to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let [a, b] = [from, to].map(|it| plane.distance(it.extend(plane.point.z)));
        kept.extend((a > -tolerance::LENGTH).then_some(from));
        if a.min(b) <= -tolerance::LENGTH && a.max(b) >= tolerance::LENGTH {
            kept.push(from.lerp(to, a / (a - b)));
        }
    }
    kept
}
