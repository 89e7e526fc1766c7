//! Recognises the cuts that are sloping planes, which IFC says as half-spaces.

use corbel_kernel::{Aabb, Form, Recipe, tolerance};
use glam::{DAffine3, DVec2, DVec3, dvec2};

use super::{Section, Sweep};

/// Each clip nests a level deeper in the file, and readers recurse.
const MOST_CLIPS: usize = 64;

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
        let (Section::Polygon(outline, _), None) = (&sweep.section, &self.within) else {
            return false;
        };
        let mut corners = outline
            .iter()
            .flat_map(|it| [0.0, sweep.depth].map(|z| it.extend(z)));
        corners.all(|it| self.plane.distance(sweep.frame.transform_point3(it)) > -tolerance::LENGTH)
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
